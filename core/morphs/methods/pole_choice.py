"""Poles that are likely to sink well: those deep inside fat faces."""

import numpy as np

from ...geometry.arrays import Floats, Ints, angles, cross, norm, unit
from ...geometry.poles import UP, incentres
from ...geometry.rotations import upright
from ...geometry.triangulation import SphereTriangulation
from ..stages.rotation import about_z


def face_order(start: SphereTriangulation, end: SphereTriangulation) -> Ints:
    """The faces, best north face first: fat in both drawings and, among equals, facing up."""
    (centres, radii), (_, other_radii) = _inner_circles(start), _inner_circles(end)
    score = np.log(np.maximum(np.minimum(radii, other_radii), 1e-300)) + 0.3 * centres[:, 2]
    return np.argsort(-score, kind="stable")


def poles_in(
    t: SphereTriangulation, faces: Ints, count: int, random: np.random.Generator, spread: float
) -> Floats:
    """``count`` poles in each face, (f, count, 3): +Z or its middle first, then others around.

    The others lie up to ``spread`` of the way from the middle to the face's border.
    """
    centres, radii = (values[faces] for values in _inner_circles(t))
    corners = unit(t.vertices[t.faces[faces]])
    reach = np.concatenate([[0.02], random.uniform(0.1, spread, count - 1)])[:, None]
    spots = unit(random.dirichlet([0.7] * 3, (len(faces), count)) @ corners)
    spots[faces == t.everted] *= -1
    poles = unit((1 - reach) * centres[:, None] + reach * spots)
    poles[(angles(centres, np.array(UP)) < radii / 2) & (faces != t.everted), 0] = UP
    return poles


def _inner_circles(t: SphereTriangulation) -> tuple[Floats, Floats]:
    """An everted face's best pole is opposite the middle of the rest of the drawing."""
    centres, radii = incentres(t.vertices, t.faces)
    if t.everted is not None:
        corners = unit(t.vertices[t.faces[t.everted]])
        normal = cross(corners, corners[[1, 2, 0]]).sum(axis=0)
        nearly_hemisphere = norm(normal) > 1 and norm(corners.sum(axis=0)) < 1.2
        centres[t.everted] = unit(normal) if nearly_hemisphere else -centres[t.everted]
        radii[t.everted] = 1.0
    return centres, radii


def facing(t: SphereTriangulation, pole: Floats, like: Floats) -> Floats:
    """The rotation that takes ``pole`` to +Z and ``t``'s longitudes nearest those of ``like``."""
    rotation = upright(pole)
    ours, theirs = (
        unit(points) @ np.array([1, 1j, 0]) for points in (t.vertices @ rotation.T, like)
    )
    twist = float(np.angle(np.vdot(ours, theirs[: len(ours)])))
    if np.array_equal(rotation, np.eye(3)) and abs(twist) < 0.5:
        return rotation
    return about_z(twist) @ rotation

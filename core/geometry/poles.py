"""Poles: checking them, finding the polar faces, and nudging a pole off a vertex or an edge."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.transform import Rotation

from ..errors import InputError, SphereMorphError
from .arrays import Floats, Ints, angles, cross, dot, frozen, norm, unit
from .triangulation import SphereTriangulation

UP = (0.0, 0.0, 1.0)

LONGEST_NUDGE = 0.03
"""Radians. A pole that has barely left an edge gives a sink too thin for float32."""


@dataclass(frozen=True, eq=False)
class Poles:
    """A north pole that lies inside a face, as does its antipode.

    Attributes
    ----------
    pole : (3,)
        The caller's vector unchanged, or a unit vector near it if ``nudged``.
    north, south
        The polar faces. They are the same face only if that one is everted.
    eastward : (e,)
        For each edge, +1 if its head is east of its tail, −1 if west, 0 along a longitude.
    """

    pole: Floats
    nudged: bool
    north: int
    south: int
    eastward: Ints


def as_pole(pole: ArrayLike) -> Floats:
    """A finite non-zero vector of float64, exactly as given."""
    try:
        vector = np.array(pole, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError("The pole must be three numbers.") from error
    if vector.shape != (3,) or not np.isfinite(vector).all() or not vector.any():
        raise InputError("The pole must be three finite numbers, not all zero.")
    return vector


def poles_at(t: SphereTriangulation, pole: Floats, nudged: bool = False) -> Poles | None:
    """The polar faces, or ``None`` if either pole is exactly on a vertex or an edge."""
    eastward = t._circles.sides(pole)
    sides = t._side_signs(eastward)
    north, south = np.flatnonzero(t._holding(sides)), np.flatnonzero(t._holding(-sides))
    if len(north) == 0 or len(south) == 0:
        return None
    return Poles(frozen(pole), nudged, int(north[0]), int(south[0]), eastward)


def settle(t: SphereTriangulation, pole: ArrayLike = UP) -> Poles:
    """The polar faces for ``pole``, which is nudged if it or its antipode is on the graph."""
    vector = as_pole(pole)
    if found := poles_at(t, vector):
        return found
    for candidate in nudges(t, vector):
        if found := poles_at(t, candidate, nudged=True):
            return found
    raise SphereMorphError("No pole near this one is clear of the edges. Choose another pole.")


def nudges(t: SphereTriangulation, pole: Floats) -> Iterator[Floats]:
    """Unit vectors within ``LONGEST_NUDGE`` of ``pole``, those clearest of the edges first."""
    arcs = _arcs_near(t, unit(pole))
    step = np.arange(48)
    turn, reach = 0.3 + 2.399963 * step, LONGEST_NUDGE * 0.97**step
    offsets = np.column_stack([reach * np.cos(turn), reach * np.sin(turn), np.ones(len(step))])
    candidates = unit(offsets @ upright(pole))
    room = [min(_distance(c, *arcs), 3 * _distance(-c, *arcs)) for c in candidates]
    yield from candidates[np.argsort(-np.array(room), kind="stable")]


def clearance(t: SphereTriangulation, pole: Floats) -> float:
    """Roughly the angle from the pole's axis to the nearest edge, up to ``LONGEST_NUDGE``."""
    pole = unit(pole)
    arcs = _arcs_near(t, pole)
    return min(_distance(pole, *arcs), _distance(-pole, *arcs), LONGEST_NUDGE)


def _arcs_near(t: SphereTriangulation, pole: Floats) -> tuple[Floats, Floats, Floats]:
    """Ends and normals of the edges whose great circles a nudged pole could come close to."""
    tails, heads = unit(t.vertices)[t.edges.T]
    normals = unit(cross(tails, heads) + 1e-300)
    near = np.abs(normals @ pole) < 2 * LONGEST_NUDGE
    return tails[near], heads[near], normals[near]


def _distance(point: Floats, tails: Floats, heads: Floats, normals: Floats) -> float:
    beside = (dot(cross(tails, point), normals) > 0) & (dot(cross(point, heads), normals) > 0)
    ends = np.minimum(norm(tails - point), norm(heads - point))
    return float(np.where(beside, np.abs(normals @ point), ends).min(initial=1.0))


def upright(pole: Floats) -> Floats:
    """The matrix of the shortest rotation that takes ``pole`` to +Z."""
    pole = unit(pole)
    axis = np.array([pole[1], -pole[0], 0.0]) if pole[:2].any() else np.array([1.0, 0.0, 0.0])
    return Rotation.from_rotvec(unit(axis) * angles(pole, np.array(UP))).as_matrix()


def incentres(points: Floats, faces: Ints) -> tuple[Floats, Floats]:
    """For faces that are not everted, the centres of the inscribed circles and sin(radius)."""
    a, b, c = (unit(points[faces[:, corner]]) for corner in range(3))
    inner = sum(norm(cross(q, r))[:, None] * p for p, q, r in ((a, b, c), (b, c, a), (c, a, b)))
    size = np.maximum(norm(np.asarray(inner)), 1e-300)
    return inner / size[:, None], dot(a, cross(b - a, c - a)) / size


def best_rotation(points: Floats, onto: Floats) -> Floats:
    """The rotation matrix that moves the directions of ``points`` closest to those of ``onto``."""
    left, _, right = np.linalg.svd(unit(onto).T @ unit(points))
    return left @ np.diag([1.0, 1.0, np.linalg.det(left @ right)]) @ right

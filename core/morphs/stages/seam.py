"""Refining a triangulation along a longitude, which makes it shellable (Section 3.3)."""

from dataclasses import dataclass

import numpy as np

from ...errors import MeshError, MorphError
from ...geometry.arrays import Floats, Ints, angles, rounded, unit
from ...geometry.rotations import upright
from ...geometry.triangulation import SphereTriangulation, topology
from .rotation import about_z


@dataclass(frozen=True, eq=False)
class Refinement:
    """A drawing, turned and cut along the longitude x = 0, y < 0, which faces the front view.

    Attributes
    ----------
    refined
        The drawing's vertices, then one bend on each edge of ``cut``.
    seam
        The edges along the longitude.
    """

    rotation: Floats
    refined: SphereTriangulation
    cut: Ints
    seam: Ints

    def with_bends(self, key: Floats, like: Floats) -> Floats:
        """An unrefined key with bends added on its edges, about as far along as in ``like``."""
        bends, tails, heads = like[len(key) :], like[self.cut[:, 0]], like[self.cut[:, 1]]
        near, far = angles(tails, bends), angles(bends, heads)
        shares = np.clip(near / (near + far), 0.2, 0.8)[:, None]
        tails, heads = unit(key[self.cut[:, 0]]), unit(key[self.cut[:, 1]])
        return np.vstack([key, rounded(unit((1 - shares) * tails + shares * heads))])


def refine(t: SphereTriangulation, pole: Floats, through: int) -> Refinement:
    """Cut along the longitude from ``through``, a vertex of the north face, to the south face."""
    rotation = upright(pole)
    x, y, _ = rotation @ t.vertices[through]
    rotation = about_z(-np.pi / 2 - np.arctan2(y, x)) @ rotation
    points = rounded(t.vertices @ rotation.T)
    points[through, 0] = 0.0

    tails, heads = points[t.edges[:, 0]], points[t.edges[:, 1]]
    meets = np.abs(heads[:, :1]) * tails + np.abs(tails[:, :1]) * heads
    crossed = np.flatnonzero((tails[:, 0] * heads[:, 0] < 0) & (meets[:, 1] < 0))
    bends = rounded(unit(meets[crossed] * [0, 1, 1]))
    bend_on = np.full(len(t.edges), -1)
    bend_on[crossed] = len(points) + np.arange(len(crossed))
    points = np.vstack([points, bends])

    faces, owners = t.faces.copy(), t.face_polygons.tolist()
    added = []
    sides = bend_on[topology(t).face_edges]
    for face in np.flatnonzero((sides >= 0).any(axis=1)):
        faces[face], *others = _pieces(t.faces[face].tolist(), sides[face].tolist(), points)
        added += others
        owners += [owners[face]] * len(others)
    try:
        all_faces = np.vstack([faces, np.array(added, dtype=np.int64).reshape(-1, 3)])
        refined = SphereTriangulation(points, all_faces, owners)
    except MeshError as error:
        raise MorphError("The seam cuts faces too thin for float32.") from error
    on_seam = (points[:, 0] == 0) & (points[:, 1] < 0)
    if on_seam.sum() != 1 + len(bends):
        raise MorphError("The seam runs through a vertex.")
    seam = refined.edges[on_seam[refined.edges].all(axis=1)]
    return Refinement(rotation, refined, t.edges[crossed], seam)


def _pieces(corners: list[int], bends: list[int], points: Floats) -> list[tuple[int, int, int]]:
    """The two or three triangles of a face with a bend on one or two sides (−1 for none)."""
    while bends[0] < 0 or bends[2] >= 0:
        corners, bends = corners[1:] + corners[:1], bends[1:] + bends[:1]
    (a, b, c), (x, y, _) = corners, bends
    if y < 0:
        return [(a, x, c), (x, b, c)]
    if angles(points[x], points[c]) < angles(points[a], points[y]):
        return [(x, b, y), (a, x, c), (x, y, c)]
    return [(x, b, y), (a, x, y), (a, y, c)]

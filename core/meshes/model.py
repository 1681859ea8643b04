"""A mesh as a shape in space: coordinates free of units, and triangles for its polygons."""

import numpy as np

from ..geometry.arrays import Floats, Ints, cross, dot, norm
from ..geometry.polygons import Polygons, among, edge_codes
from ..geometry.rotations import upright
from ..progress import Progress
from .triangulate.diagonals import SMALL, cheapest, fan, in_order
from .triangulate.ears import cut_ears, fattened


class Frame:
    """Coordinates in which some points just fit in the cube from −1 to 1."""

    def __init__(self, points: Floats) -> None:
        low, high = points.min(axis=0) / 2, points.max(axis=0) / 2
        self.middle: Floats = low + high
        self.scale = float((high - low).max()) or 1.0

    def local(self, points: Floats) -> Floats:
        """From the caller's coordinates. Points that are very far away are brought nearer."""
        with np.errstate(over="ignore"):
            return np.clip((points - self.middle) / self.scale, -1e30, 1e30)

    def given(self, points: Floats) -> Floats:
        """Back to the caller's coordinates."""
        return points * self.scale + self.middle


def model_triangles(
    points: Floats, polygons: Polygons, progress: Progress
) -> tuple[Floats, Ints, Ints]:
    """Points, triangles and their polygons, following the shape and never repeating an edge.

    A polygon for which no such diagonals are found gets a helper vertex at its centre.
    """
    normals = polygons.normals(points)
    normals /= np.maximum(norm(normals), 1e-300)[:, None]
    sides = np.unique(edge_codes(polygons.corners, polygons.heads))
    taken = sides[:0]

    def cost(which: Ints, a: Ints, b: Ints, c: Ints) -> Floats:
        p, q, r = points[a], points[b], points[c]
        areas = dot(normals[which], cross(q - p, r - p))
        perimeters = norm(q - p) + norm(r - q) + norm(p - r) + 1e-30
        costs = perimeters / np.maximum(areas, 1e-9 * perimeters**2)
        chords = edge_codes(a, c)
        inner = (a != polygons.corners[polygons.starts[which]]) | (
            c != polygons.corners[polygons.starts[which] + polygons.sizes[which] - 1]
        )
        repeated = among(chords, sides) | (among(chords, taken) if len(taken) else False)
        return np.where(inner & repeated, np.inf, costs)

    parts: list[tuple[Ints, Ints]] = []
    fanned: list[int] = []
    for which, loops in polygons.by_size():
        size = loops.shape[1]
        if size == 3:
            parts.append((loops, which))
            continue
        # Polygons that chose the same diagonal choose again, all but the first.
        while len(which):
            if size <= SMALL:
                triangles, found = cheapest(which, loops, cost, progress)
            else:
                triangles = np.array(
                    [
                        loop[_in_plane(points[loop], normals[p], progress)]
                        for p, loop in zip(which, loops, strict=True)
                    ]
                )
                found = (triangles[:, :, 0] != triangles[:, :, 1]).all(axis=1)
            chords = _chords(triangles, loops)
            found &= ~(among(chords, sides) | np.isin(chords, taken)).any(axis=1)
            fanned += which[~found].tolist()
            which, loops, triangles, chords = (x[found] for x in (which, loops, triangles, chords))
            first = np.zeros(chords.size, dtype=bool)
            first[np.unique(chords, return_index=True)[1]] = True
            settled = first.reshape(chords.shape).all(axis=1)
            parts.append((triangles[settled], np.repeat(which[settled], size - 2)))
            taken = np.union1d(taken, chords[settled])
            which, loops = which[~settled], loops[~settled]
    for hub, polygon in enumerate(fanned, len(points)):
        parts.append((fan(polygons.loop(polygon), hub), np.full(polygons.sizes[polygon], polygon)))
    return np.vstack([points, polygons.centres(points)[fanned]]), *in_order(polygons, parts)


def _chords(triangles: Ints, loops: Ints) -> Ints:
    """(p, k − 3): the diagonals of triangles whose corners are each in their polygon's order."""
    chords = edge_codes(triangles[..., 0], triangles[..., 2])
    closing = chords == edge_codes(loops[:, :1], loops[:, -1:])
    return np.take_along_axis(chords, np.argsort(closing, axis=1, kind="stable")[:, :-1], axis=1)


def _in_plane(corners: Floats, normal: Floats, progress: Progress) -> Ints:
    """Triangles for a polygon seen along its normal; all zeros if it is not simple from there."""
    if normal.any():
        across = (corners - corners.mean(axis=0)) @ upright(normal)[:2].T
        view = np.column_stack([across, np.full(len(across), 4 * np.abs(across).max())])
        ears, rest = cut_ears(view, progress)
        if not len(rest):
            triangles = fattened(view, ears, progress)
            if len(triangles) == len(ears):
                return np.sort(triangles, axis=1)
    return np.zeros((len(corners) - 2, 3), dtype=np.int64)

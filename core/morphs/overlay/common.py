"""A common triangulation of two drawings, with few helpers and fat faces.

The overlay has many more helpers than it needs, and each costs time in the morph and takes room
from the graph. They are centred, and merged into their neighbours wherever both drawings allow.
"""

from math import dist

import numpy as np

from ...errors import MeshError, MorphError
from ...geometry.arrays import Floats, Ints, cross, rounded, unit, widths
from ...geometry.editable import Editable
from ...geometry.triangulation import SphereTriangulation, drawn_like
from ...meshes.kernel import kernel_centre
from ...meshes.sphere_map.refining import colour_classes, measured
from ...meshes.triangulate.constrained import both_ways, completed_afresh
from ...progress import Progress, part, report
from .chords import overlaid
from .joining import framed

_ROUNDS = 6

_THIN = 0.25
"""A merge may leave a face this share as wide as the drawing's own lower quartile."""

_LONGEST_CHORD = 1.8
"""No merge or flip makes an edge longer than 128°, whose faces would near a hemisphere."""

_LARGE_FAN = 100

Face = tuple[int, int, int]


def common_triangulation(
    source: SphereTriangulation, target: SphereTriangulation, progress: Progress = None
) -> tuple[SphereTriangulation, SphereTriangulation]:
    """Two drawings with one embedding, on the same triangles. The graph's vertices do not move."""
    own, edges = source.graph_vertices, source.graph_edges
    source, target = completed_afresh(source), completed_afresh(target)
    if np.array_equal(source.faces, target.faces):
        return source, source.moved(target.vertices)
    if (end := _carried_over(source, target)) is not None:
        return source, end
    if (start := _carried_over(target, source)) is not None:
        return drawn_like(start, source), drawn_like(target, source)
    *ends, faces = overlaid(*framed(source, target), part(progress, 0.0, 0.3))
    floors = [_THIN * np.quantile(widths(t.vertices, t.faces), 0.25) for t in (source, target)]
    fixed = both_ways(edges)
    random = np.random.default_rng(0)
    try:
        for done in range(_ROUNDS):
            report(progress, 0.3 + 0.7 * done / _ROUNDS, "Matching hidden edges")
            _centre_helpers(ends, faces, own, random)
            pair = _Pair(ends, faces, [float(floor) for floor in floors])
            merges = sum(pair.merge(helper) for helper in range(len(ends[0]) - 1, own - 1, -1))
            pair.fatten(fixed)
            used, faces = np.unique(pair.mesh.faces(), return_inverse=True)
            ends, faces = [points[used] for points in ends], faces.reshape(-1, 3)
            if merges <= len(used) // 50:
                break
        _centre_helpers(ends, faces, own, random)
        first, last = (
            np.vstack([t.vertices[:own], rounded(points[own:])])
            for t, points in zip((source, target), ends, strict=True)
        )
        start = drawn_like(SphereTriangulation(first, faces), source)
        return start, start.moved(last)
    except MeshError as error:
        raise MorphError(
            "Some vertices are too close to edges for float32 to hold the hidden edges between."
        ) from error


def _carried_over(t: SphereTriangulation, other: SphereTriangulation) -> SphereTriangulation | None:
    """The ``other`` drawing on the triangles of ``t``, if these have a large fan and suit it.

    Two fans of k edges can cross k² times in the overlay, as they do round a star.
    """
    own = t.graph_vertices
    if np.bincount(t.faces.ravel())[own:].max(initial=0) < _LARGE_FAN:
        return None
    points, cube = (
        np.vstack([other.vertices[:own], t.vertices[own:]]),
        np.vstack([np.eye(3), -np.eye(3)]),
    )
    for helper in range(own, len(points)):
        # It goes to the middle of the cone from which all of the polygon around it is seen.
        faces, places = np.nonzero(t.faces == helper)
        b, c = (points[t.faces[faces, (places + step) % 3]] for step in (1, 2))
        offsets = np.append(np.zeros(len(faces)), np.ones(6))
        if (found := kernel_centre(np.vstack([unit(cross(c, b)), cube]), offsets)) is None:
            return None
        points[helper] = rounded(unit(found[0]))
    if widths(points, t.faces).min() < _THIN * widths(other.vertices, other.faces).min():
        return None
    try:
        return t.moved(points)
    except MeshError:
        return None


def _centre_helpers(ends: list[Floats], faces: Ints, own: int, random: np.random.Generator) -> None:
    """Move each helper toward the middle of its neighbours, in place, in both drawings."""
    classes = colour_classes(faces, random, first=own)
    for points in ends:
        columns = points.T.copy()
        smallest, stiffness = measured(columns, faces)
        if smallest <= 0:
            raise MeshError("A hidden face is flat.")
        for stars in classes * 3:
            stars.relax(columns, stiffness)
        points[:] = columns.T


class _Pair:
    """One triangulation in two drawings, changed only in ways that suit both."""

    def __init__(self, ends: list[Floats], faces: Ints, floors: list[float]) -> None:
        self.mesh = Editable(ends[0], faces)
        self._ends = [(unit(p).tolist(), float(f)) for p, f in zip(ends, floors, strict=True)]
        self._rooms: dict[Face, float] = {}

    def room(self, a: int, b: int, c: int) -> float:
        """A triangle's width in the drawing where it is tighter, as a share of the floor there."""
        face = min((a, b, c), (b, c, a), (c, a, b))
        if face not in self._rooms:
            self._rooms[face] = min(
                _width(rows[a], rows[b], rows[c]) / floor for rows, floor in self._ends
            )
        return self._rooms[face]

    def merge(self, helper: int) -> bool:
        """Merge a helper into the neighbour that leaves most room, if that is enough."""
        links = self.mesh.links
        sides = list(links[helper].items())
        best, most = None, min(1.0, *(self.room(helper, b, c) for b, c in sides))
        for into in links[helper]:
            # With a third common neighbour, the merge would double an edge.
            if len(links[into].keys() & links[helper].keys()) != 2:
                continue
            least = np.inf
            for b, c in sides:
                if into not in (b, c) and (least := min(least, self.room(into, b, c))) <= most:
                    break
            if least > most:
                best, most = into, least
        if best is None or len(sides) == 3 == len(links[best]):
            return False
        self.mesh.merge(helper, best)
        return True

    def fatten(self, fixed: set[tuple[int, int]]) -> None:
        """Flip each hidden edge whose thinner triangle gains by it."""

        def gains(a: int, b: int, c: int, d: int) -> bool:
            if (a, b) in fixed or d in self.mesh.links[c]:
                return False
            enough = 1.05 * min(self.room(a, b, c), self.room(b, a, d))
            return self.room(a, d, c) > enough and self.room(b, c, d) > enough

        self.mesh.flip_while(gains)


def _width(a: list[float], b: list[float], c: list[float]) -> float:
    """Roughly a triangle's least height; next to nothing if a side is too long."""
    (ax, ay, az), (bx, by, bz), (cx, cy, cz) = a, b, c
    volume = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx)
    longest = max(dist(a, b), dist(b, c), dist(c, a))
    return volume / longest if longest < _LONGEST_CHORD else volume * 1e-6

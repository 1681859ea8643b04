"""Laying two triangulations of a frame's faces over each other, with no geometry.

The corners of each face are numbered along its rim. A chord of one triangulation crosses a chord of
the other exactly if their corners interleave, and each crossing becomes a helper vertex. In each
drawing the crossings are spaced evenly along that drawing's own chords, so every cell between the
chords is convex in both.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...errors import LimitError
from ...geometry.arrays import Floats, Ints, angles, unit, widths
from ...geometry.editable import Editable
from ...geometry.embedding import rims_of
from ...geometry.polygons import Polygons
from ...meshes.triangulate.diagonals import cheapest
from ...progress import Progress, report
from .joining import Frame

MAX_CROSSINGS = 500_000
"""Past this, the morph that follows would take hours."""

Chord = tuple[int, int]
"""Two corners, the lower first."""


def overlaid(
    start: Editable, end: Editable, frame: Frame, progress: Progress
) -> tuple[Floats, Floats, Ints]:
    """The vertices in the two drawings, the frame's first, and triangles that suit both."""
    rims = rims_of([[w for w in start.neighbours(v) if w in frame[v]] for v in range(len(frame))])
    vertex_at = np.array([vertex for rim in rims for vertex in rim], dtype=np.int64)
    meshes = [_on_corners(mesh, frame, rims) for mesh in (start, end)]
    size = len(vertex_at)

    # For each drawing, each chord's path: its first corner, its crossings, its last corner.
    crossings: dict[tuple[Chord, Chord], int] = {}
    paths: list[dict[Chord, list[int]]] = [{}, {}]
    for side, (mesh, other) in enumerate((meshes, meshes[::-1])):
        for done, chord in enumerate(_sides(mesh)):
            if done % 256 == 0:
                report(progress, (side + done / (3 * size)) / 2, "Matching hidden edges")
            pairs = ((met, chord) if side else (chord, met) for met in _crossed(other, chord))
            inner = [crossings.setdefault(pair, size + len(crossings)) for pair in pairs]
            paths[side][chord] = [chord[0], *inner, chord[1]]
            if len(crossings) > MAX_CROSSINGS:
                raise LimitError(
                    f"The two drawings differ so much that over {MAX_CROSSINGS:,} hidden vertices "
                    "would be needed. Morph through drawings that are more alike."
                )

    names = np.append(vertex_at, len(frame) + np.arange(len(crossings), dtype=np.int64))
    first, last = (
        _spaced(unit(np.array(mesh.points)), along, names)
        for mesh, along in zip((start, end), paths, strict=True)
    )
    cells = _cells(paths[0] | paths[1], size, len(names))
    return (
        first,
        last,
        _triangles(Polygons.of(cells, range(len(cells))).renamed(names), first, last),
    )


def _on_corners(mesh: Editable, frame: Frame, rims: list[list[int]]) -> list[dict[int, int]]:
    """The triangulation's ``links``, with a corner of the frame in place of each vertex."""
    corner_of, count = {}, 0
    for rim in rims:
        for vertex, neighbour in zip(rim, rim[1:] + rim[:1], strict=True):
            corner_of[vertex, neighbour] = count
            while (neighbour := mesh.links[vertex][neighbour]) not in frame[vertex]:
                corner_of[vertex, neighbour] = count
            count += 1
    links: list[dict[int, int]] = [{} for _ in range(count)]
    for (a, b), corner in corner_of.items():
        c = mesh.links[a][b]
        links[corner][corner_of[b, c]] = corner_of[c, a]
    return links


def _sides(links: list[dict[int, int]]) -> list[Chord]:
    """The chords, and the frame's own edges once for each face that they border."""
    return sorted({(min(a, b), max(a, b)) for a, link in enumerate(links) for b in link})


def _crossed(links: list[dict[int, int]], chord: Chord) -> Iterator[Chord]:
    """The chords of a triangulation that cross another chord, from its first corner to its last."""
    first, last = chord
    if last in links[first] or first in links[last]:
        return

    def is_right(corner: int) -> bool:
        return first < corner < last

    right, left = next((b, c) for b, c in links[first].items() if is_right(b) and not is_right(c))
    while True:
        yield min(right, left), max(right, left)
        beyond = links[left][right]
        if beyond == last:
            return
        right, left = (beyond, left) if is_right(beyond) else (right, beyond)


def _spaced(points: Floats, paths: dict[Chord, list[int]], names: Ints) -> Floats:
    """One drawing's vertices, then the crossings at equal angles along its chords."""
    rows = [
        (path[0], path[-1], node, place, len(path) - 1)
        for path in paths.values()
        for place, node in enumerate(path[1:-1], 1)
    ]
    tails, heads, nodes, places, steps = np.array(rows, dtype=np.int64).reshape(-1, 5).T
    a, b = points[names[tails]], points[names[heads]]
    step = angles(a, b) / steps
    spaced = np.vstack([points, a])
    spaced[names[nodes]] = unit(
        np.sin(step * (steps - places))[:, None] * a + np.sin(step * places)[:, None] * b
    )
    return spaced


def _cells(paths: dict[Chord, list[int]], corners: int, nodes: int) -> list[list[int]]:
    """The regions between all the chords, counter-clockwise."""
    # Around any node, the ways out are in the order of the corners that they lead to.
    ways: list[list[tuple[int, int]]] = [[] for _ in range(nodes)]
    for path in paths.values():
        for walk in (path, path[::-1]):
            ways[walk[0]].append(((walk[-1] - walk[0]) % corners, walk[1]))
            for node, onward in pairwise(walk[1:]):
                ways[node].append((walk[-1], onward))
    around = [[onward for _, onward in sorted(out)] for out in ways]
    # The walk round the outside of each face leaves every corner by its last way out.
    return [
        cell for cell in rims_of(around) if cell[0] >= corners or cell[1] != around[cell[0]][-1]
    ]


def _triangles(cells: Polygons, first: Floats, last: Floats) -> Ints:
    """The cells' triangulations whose thinner end is fattest."""

    def cost(_: Ints, a: Ints, b: Ints, c: Ints) -> Floats:
        faces = np.column_stack([a.ravel(), b.ravel(), c.ravel()])
        room = np.minimum(widths(first, faces), widths(last, faces))
        return (1 / np.maximum(room, 1e-30)).reshape(a.shape)

    parts = [cheapest(which, loops, cost, None)[0] for which, loops in cells.by_size()]
    return np.concatenate([triangles.reshape(-1, 3) for triangles in parts])

"""Keeping the faces' colours through an edit."""

from collections import Counter

import numpy as np

from ... import core
from .arrays import Ints, Paint
from .colours import BLANK, Colours

_SWATCHES = 7
"""How many colours ``core.face_colours`` uses."""


def sides_of(t: "core.SphereTriangulation") -> tuple[Ints, Ints]:
    """Each triangle's sides, (3f, 2), and the polygon on the left of each."""
    sides = np.stack([t.faces, np.roll(t.faces, -1, axis=1)], axis=-1).reshape(-1, 2)
    return sides, np.repeat(t.face_polygons, 3)


def carried(
    colours: Colours, sides: Ints, owners: Ints, numbers: Ints, t: "core.SphereTriangulation"
) -> Colours:
    """The colours for ``t``, an edit of the drawing that had these sides and polygons.

    ``numbers`` gives each old vertex's number in ``t``, or −1. A face is the heir of the one whose
    border it has most of.
    """
    owner_of = dict(zip(map(tuple, numbers[sides].tolist()), owners.tolist(), strict=True))
    new_sides, new_owners = sides_of(t)
    left_of = dict(zip(map(tuple, new_sides.tolist()), new_owners.tolist(), strict=True))
    count = int(t.face_polygons.max()) + 1
    votes: list[Counter[int | None]] = [Counter() for _ in range(count)]
    beside: list[set[int]] = [set() for _ in range(count)]
    for edge in t.graph_edges.tolist():
        for a, b in (edge, edge[::-1]):
            votes[left_of[a, b]][owner_of.get((a, b))] += 1
            beside[left_of[a, b]].add(left_of[b, a])
    origins = [max(vote.keys() - {None}, key=vote.__getitem__, default=0) or 0 for vote in votes]
    swatches = colours.swatches
    if swatches is not None:
        # Untouched faces choose first, and of a divided face's parts the largest.
        areas = np.bincount(t.face_polygons, np.abs(np.linalg.det(t.vertices[t.faces])))
        heirs = Counter(origins)
        claims = [(len(votes[p]) == heirs[origins[p]] == 1, areas[p]) for p in range(count)]
        order = sorted(range(count), key=claims.__getitem__, reverse=True)
        swatches = _granted(swatches[origins].tolist(), order, beside)
    new, drawn = numbers.tolist(), set(map(tuple, t.graph_edges.tolist()))
    edges = {(min(new[a], new[b]), max(new[a], new[b])): c for (a, b), c in colours.edges.items()}
    return Colours(
        swatches,
        colours.paint and _repainted(colours.paint, np.array(origins, dtype=np.int64), numbers, t),
        {face: colours.faces[old] for face, old in enumerate(origins) if old in colours.faces},
        {edge: colour for edge, colour in edges.items() if edge in drawn},
        {new[old]: colour for old, colour in colours.vertices.items() if new[old] >= 0},
    )


def _repainted(paint: Paint, origins: Ints, numbers: Ints, t: "core.SphereTriangulation") -> Paint:
    sides, owners = sides_of(t)
    corners = np.unique(np.column_stack([owners, sides[:, 0]]), axis=0)
    old = np.full(len(t.vertices), len(numbers), dtype=np.int64)
    old[numbers[numbers >= 0]] = np.flatnonzero(numbers >= 0)
    return Paint(corners, *paint.at(origins[corners[:, 0]], old[corners[:, 1]]), paint.image)


def _granted(wishes: list[int], order: list[int], beside: list[set[int]]) -> Ints:
    """Each face's wish if no neighbour before it has that, and else the rarest colour around it."""
    given: dict[int, int] = {}
    for face in order:
        if wishes[face] == BLANK or all(given.get(other) != wishes[face] for other in beside[face]):
            given[face] = wishes[face]
    uses = Counter(given.values())
    for face in (face for face in order if face not in given):
        around = Counter(given.get(other) for other in beside[face])
        given[face] = min((around[colour], uses[colour], colour) for colour in range(_SWATCHES))[2]
        uses[given[face]] += 1
    return np.array([given[face] for face in range(len(wishes))], dtype=np.int64)

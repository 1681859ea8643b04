"""How a planar graph lies on the sphere, with no coordinates."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from .arrays import Ints
from .editable import Editable

if TYPE_CHECKING:
    from .triangulation import SphereTriangulation

Rim = list[int]
"""The vertices met on a walk along one border of a face, which is on the left. The walk passes
both sides of a bridge, and an isolated vertex is a rim by itself."""


@dataclass(frozen=True, eq=False)
class Embedding:
    """Two drawings morph into each other exactly when they have the same embedding.

    Attributes
    ----------
    around
        Each vertex's neighbours, counter-clockwise.
    faces
        Each face's rims: one for each component that it touches, the longest first.
    """

    around: list[list[int]]
    faces: list[list[Rim]]

    @property
    def edges(self) -> Ints:
        """Every edge once, (e, 2), lower vertex first."""
        pairs = [(a, b) for a, heads in enumerate(self.around) for b in sorted(heads) if a < b]
        return np.array(pairs, dtype=np.int64).reshape(-1, 2)

    @property
    def is_connected(self) -> bool:
        """Whether the graph is in one piece."""
        return all(len(rims) == 1 for rims in self.faces)


def embedding_of(t: "SphereTriangulation") -> Embedding:
    """The embedding of ``t``'s own graph. Face ``p`` is ``t``'s polygon ``p``."""
    count = t.graph_vertices
    drawn: list[set[int]] = [set() for _ in range(count)]
    for a, b in t.graph_edges.tolist():
        drawn[a].add(b)
        drawn[b].add(a)
    mesh = Editable(t.vertices, t.faces)
    around = [[w for w in mesh.neighbours(v) if w in drawn[v]] for v in range(count)]

    # An isolated vertex has no edge to lie beside, so its "edge" leads to itself.
    face_beside = {}
    for (a, b, c), polygon in zip(t.faces.tolist(), t.face_polygons.tolist(), strict=True):
        for side in ((a, b), (b, c), (c, a), (a, a), (b, b), (c, c)):
            face_beside[side] = polygon
    faces: list[list[Rim]] = [[] for _ in range(int(t.face_polygons.max()) + 1)]
    for rim in sorted(rims_of(around), key=len, reverse=True):
        faces[face_beside[first_side(rim)]].append(rim)
    return Embedding(around, faces)


def side_by_side(around: list[list[int]]) -> Embedding:
    """The embedding with these neighbours in which no component encloses another."""
    component = components(around)
    outer: dict[int, Rim] = {}
    faces: list[list[Rim]] = []
    for rim in sorted(rims_of(around), key=len, reverse=True):
        if outer.setdefault(component[rim[0]], rim) is not rim:
            faces.append([rim])
    return Embedding(around, [list(outer.values()), *faces])


def rims_of(around: list[list[int]]) -> list[Rim]:
    """The walks that turn as far left as they can at each vertex."""
    onward = {
        (tail, vertex): heads[place - 1]
        for vertex, heads in enumerate(around)
        for place, tail in enumerate(heads)
    }
    rims = []
    for vertex, heads in enumerate(around):
        if not heads:
            rims.append([vertex])
        for head in heads:
            rim, side = [], (vertex, head)
            while side in onward:
                rim.append(side[0])
                side = side[1], onward.pop(side)
            if rim:
                rims.append(rim)
    return rims


def first_side(rim: Rim) -> tuple[int, int]:
    """The first step of a rim. That of an isolated vertex leads to itself."""
    return rim[0], rim[1 % len(rim)]


def components(around: list[list[int]]) -> list[int]:
    """For each vertex, the lowest vertex of its component."""
    lowest = [-1] * len(around)
    for start in range(len(around)):
        waiting = [start]
        while waiting:
            vertex = waiting.pop()
            if lowest[vertex] < 0:
                lowest[vertex] = start
                waiting += around[vertex]
    return lowest

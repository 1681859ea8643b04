"""Polygons of any sizes, held in flat arrays: the core's one structure for whole-array work.

``topology.Topology`` is the case of triangles that close up. For one edit at a time, see
``editable.Editable``.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from .arrays import Bools, Floats, Ints, cross, pair_codes, pairs_of, wide


@dataclass(frozen=True, eq=False)
class Polygons:
    """Side (or dart) ``c`` runs from corner ``c`` to the next corner of its polygon.

    Attributes
    ----------
    corners : (c,)
        The vertex at each corner, polygon after polygon.
    sizes : (f,)
        The number of corners of each polygon.
    sources : (f,)
        Each polygon's number as the caller gave it, or −1 if it was added.
    """

    corners: Ints
    sizes: Ints
    sources: Ints

    @classmethod
    def of(cls, loops: Sequence[Iterable[int]], sources: Sequence[int] | None = None) -> "Polygons":
        """From lists of vertices, numbered in order unless ``sources`` says otherwise."""
        lists = [list(loop) for loop in loops]
        return cls(
            np.fromiter(chain.from_iterable(lists), np.int64),
            np.fromiter(map(len, lists), np.int64),
            wide(np.arange(len(lists)) if sources is None else sources),
        )

    @classmethod
    def of_rows(cls, rows: Ints) -> Self:
        """From an array (f, k) of polygons of one size."""
        count, size = rows.shape
        return cls.of_sizes(rows.ravel(), np.full(count, size))

    @classmethod
    def of_sizes(cls, corners: Ints, sizes: Ints) -> Self:
        """From all the corners in a row, and how many each polygon takes."""
        return cls(wide(corners), wide(sizes), np.arange(len(sizes), dtype=np.int64))

    def __len__(self) -> int:
        return len(self.sizes)

    def __add__(self, other: "Polygons") -> "Polygons":
        return Polygons(
            np.concatenate([self.corners, other.corners]),
            np.concatenate([self.sizes, other.sizes]),
            np.concatenate([self.sources, other.sources]),
        )

    @cached_property
    def starts(self) -> Ints:
        """Each polygon's first corner."""
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def owners(self) -> Ints:
        """Each corner's polygon."""
        return np.repeat(np.arange(len(self), dtype=np.int64), self.sizes)

    @cached_property
    def following(self) -> Ints:
        """Each corner's next corner."""
        following = np.arange(1, len(self.corners) + 1, dtype=np.int64)
        present = self.sizes > 0
        following[(self.starts + self.sizes - 1)[present]] = self.starts[present]
        return following

    @cached_property
    def heads(self) -> Ints:
        """The vertex at which each side ends."""
        return self.corners[self.following]

    @cached_property
    def by_edge(self) -> Ints:
        """All sides, sorted by their edges. Along one edge, those from its lower end lead."""
        return np.argsort(2 * edge_codes(self.corners, self.heads) + (self.corners > self.heads))

    @cached_property
    def side_edges(self) -> Ints:
        """Each side's edge, numbered from 0 in the order of ``edge_codes``."""
        codes = edge_codes(self.corners, self.heads)[self.by_edge]
        edges = np.empty_like(codes)
        edges[self.by_edge] = np.cumsum(np.diff(codes, prepend=codes[:1]) > 0)
        return edges

    @cached_property
    def uses(self) -> Ints:
        """How many sides lie along each side's edge."""
        return np.bincount(self.side_edges)[self.side_edges]

    @cached_property
    def side_pairs(self) -> Ints:
        """(e, 2): the two sides of each edge that has exactly two."""
        return self.by_edge[self.uses[self.by_edge] == 2].reshape(-1, 2)

    @cached_property
    def twins(self) -> Ints:
        """For each side, the other side along its edge; −1 unless there is exactly one."""
        twins = np.full(len(self.corners), -1, dtype=np.int64)
        twins[self.side_pairs] = self.side_pairs[:, ::-1]
        return twins

    def loop(self, polygon: int) -> Ints:
        """One polygon's vertices."""
        return self.corners[self.starts[polygon] : self.starts[polygon] + self.sizes[polygon]]

    def edges_of(self, sides: Ints | Bools) -> Ints:
        """The edges of some sides, each once."""
        return edge_ends(np.unique(edge_codes(self.corners[sides], self.heads[sides])))

    def by_size(self) -> Iterator[tuple[Ints, Ints]]:
        """For each size k, the polygons of that size and their vertices, (p, k)."""
        for size in np.unique(self.sizes):
            which = np.flatnonzero(self.sizes == size)
            yield which, self.corners[self.starts[which, None] + np.arange(size)]

    def only(self, keep: Bools) -> "Polygons":
        """Some of the polygons."""
        if keep.all():
            return self
        return Polygons(self.corners[keep[self.owners]], self.sizes[keep], self.sources[keep])

    def renamed(self, names: Ints) -> "Polygons":
        """The same polygons, with vertex ``v`` called ``names[v]``."""
        return Polygons(names[self.corners], self.sizes, self.sources)

    def turned(self, which: Bools) -> "Polygons":
        """With some polygons wound the other way, from the same first corner."""
        if not which.any():
            return self
        here, first = np.arange(len(self.corners)), self.starts[self.owners]
        mirrored = first + (first - here) % self.sizes[self.owners]
        corners = self.corners[np.where(which[self.owners], mirrored, here)]
        return Polygons(corners, self.sizes, self.sources)

    def sums(self, values: Floats) -> Floats:
        """The sum over each polygon of a value at each corner."""
        return np.add.reduceat(values, self.starts, axis=0)

    def centres(self, points: Floats) -> Floats:
        """The mean of each polygon's corners."""
        return self.sums(points[self.corners]) / self.sizes[:, None]

    def normals(self, points: Floats) -> Floats:
        """Newell's normals: perpendicular to each polygon, and as long as its area."""
        first = points[self.corners[self.starts]][self.owners]
        return self.sums(cross(points[self.corners] - first, points[self.heads] - first)) / 2


def edge_codes(tails: Ints, heads: Ints) -> Ints:
    """One number for each pair of vertices, whichever comes first."""
    return pair_codes(np.minimum(tails, heads), np.maximum(tails, heads))


def edge_ends(codes: Ints) -> Ints:
    """The pairs of vertices, (e, 2), that ``edge_codes`` stand for."""
    return np.column_stack(pairs_of(codes))


def among(codes: Ints, ordered: Ints) -> Bools:
    """Which of ``codes`` are in the sorted, non-empty array ``ordered``."""
    return ordered[np.minimum(np.searchsorted(ordered, codes), len(ordered) - 1)] == codes


def components(count: int, first: Ints, second: Ints) -> Ints:
    """The connected component of each of ``count`` items, once the given pairs are joined."""
    links = coo_array((np.ones(len(first), dtype=bool), (first, second)), shape=(count, count))
    return connected_components(links, directed=False)[1].astype(np.int64)


def lowest_joined(count: int, first: Ints, second: Ints) -> Ints:
    """The lowest item that each item is joined to, once the given pairs are joined."""
    labels = components(count, first, second)
    return np.unique(labels, return_index=True)[1][labels]

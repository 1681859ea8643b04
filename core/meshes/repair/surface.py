"""What kind of surface some polygons make: its pieces, holes, handles and sides."""

from functools import cached_property

import numpy as np

from ...geometry.arrays import Bools, Ints, pair_codes, pairs_of
from ...geometry.polygons import Polygons, components


class Surface:
    """The topology of polygons that each have three corners or more."""

    def __init__(self, polygons: Polygons) -> None:
        self.polygons = polygons

    @cached_property
    def vertices(self) -> Ints:
        """The vertices in use."""
        return np.flatnonzero(np.bincount(self.polygons.corners))

    @cached_property
    def faulty(self) -> Ints:
        """The polygons that visit a vertex twice."""
        visits = np.sort(pair_codes(self.polygons.owners, self.polygons.corners))
        return np.unique(pairs_of(visits[1:][visits[1:] == visits[:-1]])[0])

    @cached_property
    def rim(self) -> Ints:
        """The sides that have no face beyond them."""
        return np.flatnonzero(self.polygons.uses == 1)

    @cached_property
    def crowded(self) -> Ints:
        """The sides along non-manifold edges."""
        return np.flatnonzero(self.polygons.uses > 2)

    @cached_property
    def clashing(self) -> Bools:
        """For each pair of twin sides, whether their faces are wound against each other."""
        first, second = self.polygons.corners[self.polygons.side_pairs].T
        return first == second

    @cached_property
    def _sheets(self) -> Ints:
        """(2, f): which connected sheet the front and the back of each polygon are part of."""
        count = len(self.polygons)
        left, right = self.polygons.owners[self.polygons.side_pairs].T
        swap = count * self.clashing
        return components(
            2 * count, np.append(left, left + count), np.append(right + swap, right + count - swap)
        ).reshape(2, count)

    @cached_property
    def patches(self) -> Ints:
        """For each polygon, its part of the surface, cut at pinches and non-manifold edges."""
        return np.unique(self._sheets.min(axis=0), return_inverse=True)[1]

    @cached_property
    def one_sided(self) -> Bools:
        """The polygons of the patches that have only one side."""
        return self._sheets[0] == self._sheets[1]

    @cached_property
    def misturned(self) -> Bools:
        """The polygons that are wound against most of their patch."""
        front, back = self._sheets
        votes = np.bincount(front, minlength=int(self._sheets.max()) + 1)
        return (votes[front] < votes[back]) | ((votes[front] == votes[back]) & (front > back))

    @cached_property
    def pieces(self) -> Ints:
        """For each polygon, its connected piece."""
        p = self.polygons
        labels = components(int(self.vertices[-1]) + 1, p.corners, p.heads)
        return np.unique(labels[p.corners[p.starts]], return_inverse=True)[1]

    @cached_property
    def fans(self) -> Ints:
        """For each corner, the fan of faces about its vertex that it is part of."""
        return self.fans_between(np.empty(0, dtype=np.int64))

    def fans_between(self, cuts: Ints) -> Ints:
        """The same, once the surface is cut along some sides."""
        p = self.polygons
        whole = ~np.isin(p.side_pairs, cuts).any(axis=1)
        (one, other), clashing = p.side_pairs[whole].T, self.clashing[whole]
        at_tail = np.where(clashing, other, p.following[other])
        at_head = np.where(clashing, p.following[other], other)
        return components(
            len(p.corners), np.append(one, p.following[one]), np.append(at_tail, at_head)
        )

    @cached_property
    def pinched(self) -> Ints:
        """The vertices at which fans meet that share no edge."""
        p = self.polygons
        vertex_of_fan = np.empty(int(self.fans.max()) + 1, dtype=np.int64)
        vertex_of_fan[self.fans] = p.corners
        fans = np.bincount(vertex_of_fan)
        fans[p.edges_of(self.crowded)] = 1
        fans[p.corners[np.isin(p.owners, self.faulty)]] = 1
        return np.flatnonzero(fans > 1)

    @cached_property
    def rim_holes(self) -> Ints:
        """For each side of the rim, its hole."""
        tails, heads = self.fans[self.rim], self.fans[self.polygons.following[self.rim]]
        labels = components(int(self.fans.max()) + 1, tails, heads)
        return np.unique(labels[tails], return_inverse=True)[1]

    @cached_property
    def faults(self) -> dict[str, int]:
        """How many there are of each thing that keeps the surface from being a sphere."""
        holes = int(self.rim_holes.max(initial=-1)) + 1
        patches = int(self.patches.max()) + 1
        pieces = int(self.pieces.max()) + 1 if patches > 1 else 1
        one_sided = len(np.unique(self.patches[self.one_sided]))
        handles = 0
        if not (one_sided or len(self.crowded) or len(self.faulty)):
            edges = len(self.polygons.side_pairs) + len(self.rim)
            euler = int(self.fans.max()) + 1 - edges + len(self.polygons) + holes
            handles = patches - euler // 2
        counts = {
            "holes": holes,
            "pieces": pieces if pieces > 1 else 0,
            "handles": handles,
            "pinched vertices": len(self.pinched),
            "non-manifold edges": len(self.polygons.edges_of(self.crowded)),
            "one-sided": one_sided,
            "faulty faces": len(self.faulty),
        }
        return {cause: count for cause, count in counts.items() if count}

    @property
    def is_sphere(self) -> bool:
        """Whether the polygons close up into one sphere, however they are wound."""
        closed = len(self.vertices) >= 4 and not len(self.rim) and not len(self.crowded)
        return closed and not self.faults

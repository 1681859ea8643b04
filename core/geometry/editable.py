"""Triangles that can be edited one edge at a time: the core's one structure for such work.

Whatever is made with it is validated afterwards, as a ``SphereTriangulation``.
"""

from collections import deque
from collections.abc import Callable, Iterator

import numpy as np
from scipy.spatial import ConvexHull

from .arrays import Floats, Ints, determinants
from .predicates import orientations

_DOUBT = 1e-14
"""A determinant of vectors about 1 long may have the wrong sign if it is smaller than this."""


class Stuck(Exception):
    """An edit met a degenerate position."""


def hull_faces(points: Floats) -> Ints:
    """The faces of the convex hull of points that surround the origin, in a repeatable order."""
    faces = np.sort(ConvexHull(points).simplices, axis=1).astype(np.int64)
    faces = faces[np.lexsort(faces.T[::-1])]
    return np.where(determinants(points, faces)[:, None] > 0, faces, faces[:, ::-1])


class Editable:
    """``links[a][b]`` is the third vertex of the face on the left of the edge from a to b.

    The faces need not close up: on a rim, only one of ``links[a][b]`` and ``links[b][a]`` exists.
    """

    def __init__(self, points: Floats, faces: Ints) -> None:
        self.points: list[list[float]] = points.tolist()
        self.links: list[dict[int, int]] = [{} for _ in self.points]
        for a, b, c in faces.tolist():
            self._add(a, b, c)

    def faces(self) -> Ints:
        """Every face once, lowest vertex first."""
        return np.array(
            [
                (a, b, c)
                for a, link in enumerate(self.links)
                for b, c in link.items()
                if a < b and a < c
            ],
            dtype=np.int64,
        )

    def det(self, a: int, b: int, c: int) -> float:
        """The determinant of three vertices. Its sign is exact if they are about 1 long."""
        (ax, ay, az), (bx, by, bz), (cx, cy, cz) = self.points[a], self.points[b], self.points[c]
        value = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx)
        if abs(value) > _DOUBT:
            return value
        sign = int(orientations(*np.array([[self.points[vertex]] for vertex in (a, b, c)]))[0])
        return sign * max(abs(value), 1e-300)

    def neighbours(self, vertex: int) -> Iterator[int]:
        """The neighbours of a vertex that is on no rim, counter-clockwise from the lowest."""
        link = self.links[vertex]
        neighbour = min(link, default=-1)
        for _ in range(len(link)):
            yield neighbour
            neighbour = link[neighbour]

    def can_flip(self, a: int, b: int) -> bool:
        """Whether the other diagonal of the edge's two faces is new, and leaves both open."""
        c, d = self.links[a][b], self.links[b][a]
        return d not in self.links[c] and self.det(a, d, c) > 0 and self.det(b, c, d) > 0

    def flip(self, a: int, b: int) -> None:
        """Replace the edge ab by the other diagonal of its two faces."""
        link_a, link_b = self.links[a], self.links[b]
        c, d = link_a.pop(b), link_b.pop(a)
        link_c, link_d = self.links[c], self.links[d]
        link_a[d], link_d[c], link_c[a] = c, a, d
        link_b[c], link_c[d], link_d[b] = d, b, c

    def flip_while(
        self,
        gains: Callable[[int, int, int, int], bool],
        edges: list[tuple[int, int]] | None = None,
    ) -> int:
        """Flip edges ab between faces abc and bad while ``gains(a, b, c, d)``. Counts the flips.

        It looks at ``edges``, by default all, and at those that each flip disturbs (Lawson).
        """
        links, flips = self.links, 0
        if edges is None:
            edges = [(a, b) for a, link in enumerate(links) for b in link if a < b]
        while edges:
            a, b = edges.pop()
            if b not in links[a] or a not in links[b]:
                continue  # It is on a rim, or has been flipped since.
            c, d = links[a][b], links[b][a]
            if gains(a, b, c, d):
                self.flip(a, b)
                edges += [(a, c), (c, b), (b, d), (d, a)]
                flips += 1
        return flips

    def split(self, a: int, b: int, c: int, point: Floats, vertex: int | None = None) -> int:
        """Add a vertex inside the face abc: a new one, or a ``vertex`` that is in no face."""
        new = self._new_vertex() if vertex is None else vertex
        self.points[new] = point.tolist()
        for tail, head in ((a, b), (b, c), (c, a)):
            self._add(tail, head, new)
        return new

    def split_edge(self, a: int, b: int, point: Floats) -> int:
        """Add a vertex on the edge ab."""
        c, d = self.links[a].pop(b), self.links[b].pop(a)
        new = self._new_vertex()
        self.points[new] = point.tolist()
        for tail, head in ((b, c), (c, a), (a, d), (d, b)):
            self._add(tail, head, new)
        return new

    def merge(self, vertex: int, into: int) -> None:
        """Contract the edge between two vertices that have only two neighbours in common."""
        link, self.links[vertex] = self.links[vertex], {}
        for neighbour in link:
            del self.links[neighbour][vertex]
        for b, c in link.items():
            if into not in (b, c):
                self._add(into, b, c)

    def crossing(self, p: int, q: int) -> list[tuple[int, int]]:
        """The edges that cross the arc from p to q, in order, each as its right and left end."""
        if q in self.links[p]:
            return []
        for right, left in self.links[p].items():
            if self.det(p, q, right) < 0 < self.det(p, q, left):
                break
        else:
            raise Stuck
        edges = [(right, left)]
        while (beyond := self.links[left][right]) != q:
            right, left = (right, beyond) if self.det(p, q, beyond) > 0 else (beyond, left)
            edges.append((right, left))
            if len(edges) > 3 * len(self.points):
                raise Stuck
        return edges

    def join_by_flips(self, p: int, q: int) -> None:
        """Make pq an edge by flipping the edges that cross it, in turn (Sloan's method)."""
        queue = deque(self.crossing(p, q))
        sides = {end: side for edge in queue for end, side in zip(edge, (-1, 1), strict=True)}
        sides[p] = sides[q] = 0
        # Each round of the queue flips some edge, and the method needs quadratically many turns.
        # If either fails to hold, rounding has given a wrong sign.
        patience, idle = 10 * len(queue) ** 2, 0
        while queue:
            a, b = queue.popleft()
            c, d = self.links[a][b], self.links[b][a]
            patience, idle = patience - 1, idle + 1
            if self.det(a, d, c) > 0 and self.det(b, c, d) > 0:
                self.flip(a, b)
                a, b, idle = c, d, 0
            if sides[a] * sides[b] < 0:
                queue.append((a, b))
            if patience < 0 or idle > len(queue):
                raise Stuck

    def join_by_ears(self, p: int, q: int, random: np.random.Generator | None) -> None:
        """Make pq an edge by removing the edges that cross it and cutting ears off both sides.

        The ears are taken at random, or without ``random`` always the first along the boundary.
        """
        edges = self.crossing(p, q)
        for right, left in edges:
            del self.links[right][left], self.links[left][right]
        for path in ([p, *(e[0] for e in edges), q], [q, *(e[1] for e in edges[::-1]), p]):
            chain = [v for v, before in zip(path, [-1, *path], strict=False) if v != before]
            while (inner := len(chain) - 2) > 0:
                # The whole polygon can be seen from pq, so every convex corner is an ear.
                for i in range(inner) if random is None else random.permutation(inner).tolist():
                    if chain[i] != chain[i + 2] and self.det(*chain[i : i + 3]) > 0:
                        self._add(*chain[i : i + 3])
                        del chain[i + 1]
                        break
                else:
                    raise Stuck

    def _new_vertex(self) -> int:
        self.points.append([])
        self.links.append({})
        return len(self.points) - 1

    def _add(self, a: int, b: int, c: int) -> None:
        self.links[a][b], self.links[b][c], self.links[c][a] = c, a, b

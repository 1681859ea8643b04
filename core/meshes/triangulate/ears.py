"""Triangulating one spherical polygon of any shape and size by cutting off ears."""

import heapq
import math
from itertools import count

import numpy as np

from ...geometry.arrays import Floats, Ints, unit
from ...geometry.editable import Editable
from ...geometry.predicates import face_signs, orientations
from ...progress import Progress, report

Triangle = tuple[int, int, int]

_SURE = 1e-14
"""A determinant of unit vectors that is further from zero has the sign that floats give it."""

_WORTH_A_FLIP = 1.01
"""A flip must fatten the thinner triangle by this factor, so that ties cannot flip for ever."""


class _Polygon(Editable):
    """A polygon's corners as unit vectors, and the triangles on them so far."""

    def __init__(self, points: Floats, triangles: Ints) -> None:
        super().__init__(unit(points), triangles)
        self._exact = points

    def width(self, triangle: Triangle) -> float:
        """Roughly the least height: positive exactly when the triangle is counter-clockwise."""
        value = self.det(*triangle)
        if abs(value) < _SURE:
            return 1e-30 * float(face_signs(self._exact, np.array([triangle]))[0])
        a, b, c = (self.points[v] for v in triangle)
        return value / max(math.dist(a, b), math.dist(b, c), math.dist(c, a))


def cut_ears(points: Floats, progress: Progress) -> tuple[Ints, Ints]:
    """The ears of the polygon with these corners, and the corners left once it has no more.

    A simple polygon that has a convex corner has an ear. So either nothing is left, or what is
    left has no convex corner and holds a hemisphere (Erickson and Howard, Section 2.5).
    """
    size, corners, directions = (
        len(points),
        _Polygon(points, np.empty((0, 3), np.int64)),
        unit(points),
    )
    before = [(v - 1) % size for v in range(size)]
    after = [(v + 1) % size for v in range(size)]
    left, blocking = np.ones(size, dtype=bool), np.zeros(size, dtype=bool)
    ears: list[Triangle] = []
    queue: list[tuple[float, Triangle]] = []

    def consider(vertex: int) -> None:
        ear = (before[vertex], vertex, after[vertex])
        width = corners.width(ear)
        blocking[vertex] = width <= 0
        if width > 0:
            chord = math.dist(corners.points[ear[0]], corners.points[ear[2]])
            # Short chords first, which keeps the triangles local; nearly flat ears last.
            heapq.heappush(queue, (chord * (1 + 1e-3 * chord / width), ear))

    def is_empty(ear: Triangle) -> bool:
        others = np.flatnonzero(blocking)
        others = others[(others != ear[0]) & (others != ear[2])]
        if not len(others):
            return True
        tails, heads = list(ear), [*ear[1:], ear[0]]
        sides = directions[others] @ np.cross(directions[tails], directions[heads]).T
        near = points[others[(sides > -_SURE).all(axis=1)], None]
        return not len(near) or not (
            (orientations(near, points[tails], points[heads]) >= 0).all(axis=1).any()
        )

    while len(ears) < size - 2:
        # An ear that was blocked may be free now, so each round looks at every corner again.
        before_round = len(ears)
        for vertex in np.flatnonzero(left).tolist():
            consider(vertex)
        while queue and len(ears) < size - 2:
            a, b, c = ear = heapq.heappop(queue)[1]
            if left[b] and (before[b], after[b]) == (a, c) and is_empty(ear):
                if len(ears) % 256 == 0:
                    report(progress, len(ears) / size, "Triangulating the faces")
                ears.append(ear)
                left[b], after[a], before[c] = False, c, a
                if len(ears) < size - 2:
                    consider(a)
                    consider(c)
        if len(ears) == before_round:
            break
    rest = np.flatnonzero(left & (len(ears) < size - 2))
    return np.array(ears, dtype=np.int64).reshape(-1, 3), rest


def fattened(points: Floats, triangles: Ints, progress: Progress) -> Ints:
    """A polygon's triangles, after flipping each diagonal whose thinner triangle gains by it."""
    polygon = _Polygon(points, triangles)
    width, tried = polygon.width, count(1)

    def gains(a: int, b: int, c: int, d: int) -> bool:
        if next(tried) % 16384 == 0:
            report(progress, 1.0, "Triangulating the faces")
        now = min(width((a, b, c)), width((b, a, d)))
        return c != d and min(width((c, a, d)), width((d, b, c))) > _WORTH_A_FLIP * abs(now)

    polygon.flip_while(gains)
    return polygon.faces()

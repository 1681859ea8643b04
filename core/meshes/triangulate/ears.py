"""Triangulating one spherical polygon of any shape and size by cutting off ears."""

import heapq
import math

import numpy as np

from ...geometry.arrays import Floats, Ints, unit
from ...geometry.predicates import face_signs, orientations
from ...progress import Progress, report

Triangle = tuple[int, int, int]

_SURE = 1e-14
"""A determinant of unit vectors that is further from zero has the sign that floats give it."""


class _Corners:
    """Measures of one triangle at a time, in plain floats."""

    def __init__(self, points: Floats) -> None:
        self.points = points
        self.rows = unit(points).tolist()

    def determinant(self, triangle: Triangle) -> float:
        (ax, ay, az), (bx, by, bz), (cx, cy, cz) = (self.rows[v] for v in triangle)
        return ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx)

    def width(self, triangle: Triangle) -> float:
        """Roughly the least height: positive exactly when the triangle is counter-clockwise."""
        value = self.determinant(triangle)
        if abs(value) < _SURE:
            return 1e-30 * float(face_signs(self.points, np.array([triangle]))[0])
        a, b, c = (self.rows[v] for v in triangle)
        return value / max(math.dist(a, b), math.dist(b, c), math.dist(c, a))


def cut_ears(points: Floats, progress: Progress) -> tuple[Ints, Ints]:
    """The ears of the polygon with these corners, and the corners left once it has no more.

    A simple polygon that has a convex corner has an ear. So either nothing is left, or what is
    left has no convex corner and holds a hemisphere (Erickson and Howard, Section 2.5).
    """
    size, corners, directions = len(points), _Corners(points), unit(points)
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
            chord = math.dist(corners.rows[ear[0]], corners.rows[ear[2]])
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

    cut = -1
    while cut < len(ears) < size - 2:
        cut = len(ears)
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
    rest = np.flatnonzero(left & (len(ears) < size - 2))
    return np.array(ears, dtype=np.int64).reshape(-1, 3), rest


def fattened(points: Floats, triangles: Ints, progress: Progress) -> Ints:
    """A polygon's triangles, after flipping each diagonal whose thinner triangle gains by it."""
    corners = _Corners(points)
    apex = {}
    for a, b, c in triangles.tolist():
        apex.update({(a, b): c, (b, c): a, (c, a): b})
    waiting = [(a, b) for a, b in apex if a < b]
    flips = 0
    while waiting:
        a, b = waiting.pop()
        if (a, b) not in apex or (b, a) not in apex:
            continue
        c, d = apex[a, b], apex[b, a]
        now = min(corners.width((a, b, c)), corners.width((b, a, d)))
        if c != d and min(corners.width((c, a, d)), corners.width((d, b, c))) > 1.01 * abs(now):
            del apex[a, b], apex[b, a]
            apex.update({(c, a): d, (a, d): c, (d, c): a, (d, b): c, (b, c): d, (c, d): b})
            waiting += [(c, a), (a, d), (d, b), (b, c)]
            if (flips := flips + 1) % 4096 == 0:
                report(progress, 1.0, "Triangulating the faces")
    return np.array([(a, b, c) for (a, b), c in apex.items() if a < b and a < c], dtype=np.int64)

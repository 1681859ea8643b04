"""Moving vertices one at a time, each inside the polygon of its neighbours.

The energy is the sum over faces of k L / 2 + 2 √(m / det), where L and k are as in
``geometry.relaxation`` and m is the mean determinant. That barrier is steeper than the relaxation's
logarithm, which lets a long limb crowd into a small cap.

Vectors here are columns, (3, n): NumPy is much faster on three long rows than on many short ones.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...geometry.arrays import Bools, Floats, Ints
from ...geometry.springs import spring_stiffness
from .coarsening import Level, corners_at, edges_once, independent

_BLOCK = 2048
"""Vertices that move in one call: enough to hide Python's overhead, few enough for the cache."""

_SETTLING_STEPS = 6
"""Newton steps that take a restored vertex from beside its target to the middle of its star."""


class Stars:
    """The faces about each of some vertices, the hubs, no two of which are adjacent.

    It is made from ``corners_at``: each face is its hub, the following corner and the previous one.
    """

    def __init__(self, hubs: Ints, following: Ints, previous: Ints) -> None:
        self.following, self.previous = following, previous
        self.starts = np.flatnonzero(np.diff(hubs, prepend=-1))
        self.hubs = hubs[self.starts]
        self._sizes = np.diff(self.starts, append=len(hubs))

    def sums(self, values: Floats) -> Floats:
        """The sum over each star of a value on each of its faces."""
        return np.add.reduceat(values, self.starts, axis=-1)

    def spread(self, values: NDArray[Any]) -> NDArray[Any]:
        """A value on each star, repeated on each of its faces."""
        return values.repeat(self._sizes, axis=-1)

    def rims(self, points: Floats) -> tuple[Floats, Floats]:
        """Each face's following corner, and the normal whose product with the hub is its det."""
        following = points.take(self.following, axis=1)
        return following, _cross(following, points.take(self.previous, axis=1) - following)

    def relax(self, points: Floats, stiffness: float, steps: int = 1) -> None:
        """Newton steps for the hubs alone, in place.

        No face loses over half its area in a step, so none folds.
        """
        neighbours, normals = self.rims(points)
        pull = 2 * stiffness * self.sums(neighbours)
        here, landmarks = points.take(self.hubs, axis=1), neighbours.take(self.starts, axis=1)
        mean_volume = 4 * np.pi / points.shape[1]
        for _ in range(steps):
            east = _unit(_cross(here, landmarks - here))
            north = _cross(here, east)
            # (x, y) is the gradient of each face's log det, as the hub moves east and north.
            inverses = 1 / _dot(normals, self.spread(here))
            x = _dot(normals, self.spread(east)) * inverses
            y = _dot(normals, self.spread(north)) * inverses
            # The barrier is a weighted log det, with the weights that give it the right slope.
            weights = np.sqrt(mean_volume * inverses)
            wx, wy = weights * x, weights * y
            force_x, force_y = self.sums(wx) + _dot(pull, east), self.sums(wy) + _dot(pull, north)
            # Solve with the 2 × 2 Hessian, which is [[xx, xy], [xy, yy]] plus ``firm`` times I.
            firm = np.abs(_dot(pull, here)) + self.sums(weights)
            xx, xy, yy = self.sums(wx * x), self.sums(wx * y), self.sums(wy * y)
            det = np.maximum(xx * yy - xy * xy, 0) + firm * (xx + yy + firm)
            dx = ((yy + firm) * force_x - xy * force_y) / det
            dy = ((xx + firm) * force_y - xy * force_x) / det
            # The largest share of its area that the step takes from a face.
            loss = -np.minimum.reduceat(x * self.spread(dx) + y * self.spread(dy), self.starts)
            length = 1 / np.maximum(1, 2 * loss)
            here = _unit(here + length * dx * east + length * dy * north)
        for row, moved in zip(points, here, strict=True):
            row[self.hubs] = moved


def stars_about(faces: Ints, chosen: Bools) -> list[Stars]:
    """The stars of some vertices, no two of which are adjacent, in blocks."""
    corners = corners_at(faces, chosen)
    cuts = np.searchsorted(corners[0], np.flatnonzero(chosen)[_BLOCK::_BLOCK])
    return list(map(Stars, *(np.split(column, cuts) for column in corners)))


def colour_classes(faces: Ints, random: np.random.Generator, first: int = 0) -> list[Stars]:
    """Every vertex from ``first`` on, in groups that can each move at once."""
    tails, heads = edges_once(faces)
    left = np.arange(len(faces) // 2 + 2, dtype=np.int64) >= first
    priority = random.permutation(len(left)).astype(np.float64)
    classes = []
    while left.any():
        chosen = independent(tails, heads, priority, left)
        classes += stars_about(faces, chosen)
        left &= ~chosen
        live = np.flatnonzero(left[tails] & left[heads])
        tails, heads = tails[live], heads[live]
    return classes


def measured(points: Floats, faces: Ints) -> tuple[float, float]:
    """The smallest determinant of any face, and the stiffness that suits the drawing."""
    smallest, squares = [], []
    for block in np.array_split(faces, len(faces) // (4 * _BLOCK) + 1):
        a, b, c = (points.take(corners, axis=1) for corners in block.T)
        ab, ac, bc = b - a, c - a, c - b
        smallest.append(_dot(a, _cross(ab, ac)).min())
        squares.append(_dot(ab, ab) + _dot(ac, ac) + _dot(bc, bc))
    return float(np.min(smallest)), spring_stiffness(np.concatenate(squares))


def refined(coarse: Floats, level: Level) -> Floats:
    """A full drawing of a level, from one of the next coarser level."""
    count = len(level.kept) + len(level.removed)
    points = np.empty((3, count))
    points[:, level.kept] = coarse
    targets = np.full(count, -1)
    targets[level.removed] = level.targets
    blocks = stars_about(level.faces, targets >= 0)
    for stars in blocks:
        points[:, stars.hubs] = _beside_targets(points, stars, targets[stars.hubs])
    _, stiffness = measured(points, level.faces)
    for stars in blocks:
        stars.relax(points, stiffness, _SETTLING_STEPS)
    return points


def _beside_targets(points: Floats, stars: Stars, targets: Ints) -> Floats:
    """A place for each hub from which its whole star is counter-clockwise.

    The target sees the whole of the star, so a point just inside the target's corner does too.
    """
    target, start = stars.spread(targets), points.take(targets, axis=1)
    neighbours, normals = stars.rims(points)
    touching = (stars.following == target) | (stars.previous == target)
    inward = _unit(stars.sums(_unit(normals) * touching))
    # Go half way to the nearest neighbour, or to where one of the other faces would close.
    volumes = np.where(touching, 1.0, _dot(normals, stars.spread(start)))
    closing = np.where(touching, 0.0, -_dot(normals, stars.spread(inward)) / volumes)
    chords = neighbours - stars.spread(start)
    distances = np.where(stars.following == target, 1.0, np.sqrt(_dot(chords, chords)))
    step = 0.5 / np.maximum.reduceat(np.maximum(closing, 1 / distances), stars.starts)
    return _unit(start + step * inward)


def _dot(a: Floats, b: Floats) -> Floats:
    return np.einsum("in,in->n", a, b)


def _cross(a: Floats, b: Floats) -> Floats:
    result = np.empty_like(a)
    for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
        np.subtract(a[j] * b[k], a[k] * b[j], out=result[i])
    return result


def _unit(vectors: Floats) -> Floats:
    return vectors / np.sqrt(_dot(vectors, vectors))

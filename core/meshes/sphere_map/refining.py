"""Moving vertices one at a time, each inside the polygon of its neighbours.

The energy is the sum over faces of L / (2 s) + 2 √(m / det), where L and s are as in
``geometry.relaxation`` and m is the mean determinant. That barrier is steeper than the relaxation's
logarithm, which lets a long limb crowd into a small cap.
"""

import numpy as np

from ...geometry.arrays import Bools, Floats, Ints, cross, dot, norm, unit
from ...geometry.springs import spring_stiffness, squared_sides
from .coarsening import Level, independent


class Stars:
    """The faces about each of some vertices, no two of which are adjacent."""

    def __init__(self, faces: Ints, chosen: Bools) -> None:
        face, corner = np.nonzero(chosen[faces])
        order = np.argsort(faces[face, corner], kind="stable")
        face, corner = face[order], corner[order]
        self.ahead, self.behind = faces[face, (corner + 1) % 3], faces[face, (corner + 2) % 3]
        self.hubs, self.starts, self.star = np.unique(
            faces[face, corner], return_index=True, return_inverse=True
        )

    def sums(self, values: Floats) -> Floats:
        """The sum over each star of a value on each of its faces."""
        return np.add.reduceat(values, self.starts, axis=0)

    def normals(self, points: Floats) -> Floats:
        """For each face, the vector whose product with the hub is the face's determinant."""
        ahead = points[self.ahead]
        return cross(ahead, points[self.behind] - ahead)

    def relax(self, points: Floats, stiffness: float, steps: int = 1) -> None:
        """Damped Newton steps for the hubs alone, in place. No face loses over half its area."""
        normals = self.normals(points)
        neighbours = points[self.ahead]
        pull = 2 * stiffness * self.sums(neighbours)
        here = points[self.hubs]
        for _ in range(steps):
            east = unit(cross(here, neighbours[self.starts] - here))
            north = cross(here, east)
            volumes = dot(normals, here[self.star])
            x, y = dot(normals, east[self.star]) / volumes, dot(normals, north[self.star]) / volumes
            # The barrier is a weighted log det, with the weights that give it the right slope.
            weights = np.sqrt(4 * np.pi / len(points) / volumes)
            wx, wy = weights * x, weights * y
            gx, gy = self.sums(wx) + dot(pull, east), self.sums(wy) + dot(pull, north)
            firm = np.abs(dot(pull, here)) + self.sums(weights)
            xx, xy, yy = self.sums(wx * x), self.sums(wx * y), self.sums(wy * y)
            det = np.maximum(xx * yy - xy * xy, 0) + firm * (xx + yy + firm)
            dx, dy = ((yy + firm) * gx - xy * gy) / det, ((xx + firm) * gy - xy * gx) / det
            loss = np.maximum.reduceat(-x * dx[self.star] - y * dy[self.star], self.starts)
            length = 1 / np.maximum(1, 2 * loss)
            here = unit(here + (length * dx)[:, None] * east + (length * dy)[:, None] * north)
        points[self.hubs] = here


def refined(coarse: Floats, level: Level) -> Floats:
    """A full drawing of a level, from one of the next coarser level.

    A removed vertex's target sees the whole of its star, so a point just inside the target's
    corner does too. It starts there, and then moves to the middle.
    """
    points = np.empty((len(level.kept) + len(level.removed), 3))
    points[level.kept] = coarse
    points[level.removed] = points[level.targets]
    removed = np.zeros(len(points), dtype=bool)
    removed[level.removed] = True
    stars = Stars(level.faces, removed)
    target = level.targets[stars.star]
    touching = (stars.ahead == target) | (stars.behind == target)
    normals = stars.normals(points)
    inward = unit(stars.sums(unit(normals) * touching[:, None]))
    volumes = np.where(touching, 1.0, dot(normals, points[target]))
    closing = np.where(touching, 0.0, -dot(normals, inward[stars.star]) / volumes)
    reach = np.minimum.reduceat(
        np.where(stars.ahead == target, 1.0, norm(points[stars.ahead] - points[target])),
        stars.starts,
    )
    step = 0.5 / np.maximum(np.maximum.reduceat(closing, stars.starts), 1 / reach)
    points[level.removed] = unit(points[level.targets] + step[:, None] * inward)
    stars.relax(points, spring_stiffness(squared_sides(points, level.faces)), steps=6)
    return points


def colour_classes(faces: Ints, random: np.random.Generator) -> list[Stars]:
    """Every vertex, in groups that can each move at once."""
    tails, heads = faces.ravel(), faces[:, [1, 2, 0]].ravel()
    left = np.ones(len(faces) // 2 + 2, dtype=bool)
    priority = random.permutation(len(left)).astype(np.float64)
    classes = []
    while left.any():
        chosen = independent(tails, heads, priority, left)
        classes.append(Stars(faces, chosen))
        left &= ~chosen
        live = left[tails] & left[heads]
        tails, heads = tails[live], heads[live]
    return classes

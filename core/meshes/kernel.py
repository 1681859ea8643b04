"""The kernel of a mesh: the points that see every face from behind."""

import numpy as np
from scipy.optimize import linprog

from ..geometry.arrays import Floats, dot, norm
from ..geometry.optimise import line_search, longest_step
from ..geometry.polygons import Polygons

THINNEST = 1e-5
"""A kernel whose radius is a smaller share of the mesh's size gives no useful drawing."""

_BATCH = 64
"""Faces added to the linear program at a time, of the worst crossed and again of all crossed."""

_BALL_SHARE = 0.9
"""The centre is chosen among the balls with this share of the largest radius."""

_NEWTON_STEPS = 100
"""A bound on the search for that centre, which converges quadratically."""


def face_planes(points: Floats, polygons: Polygons) -> tuple[Floats, Floats]:
    """Unit normals and offsets: ``offsets - normals @ x`` is how far x lies behind each face."""
    normals = polygons.normals(points)
    normals /= np.maximum(norm(normals), 1e-300)[:, None]
    return normals, dot(normals, polygons.centres(points))


def kernel_centre(normals: Floats, offsets: Floats) -> tuple[Floats, float] | None:
    """The middle of the kernel and the radius of its largest ball, for a mesh of size about 1.

    The linear program for the largest ball has four unknowns, so it is solved on a few faces at a
    time, adding those that the last ball crossed.
    """
    chosen = np.arange(0, len(offsets), len(offsets) // _BATCH + 1)
    while True:
        # The unknowns are the centre and the radius; each face keeps the centre a radius away.
        rows = np.column_stack([normals[chosen], np.ones(len(chosen))])
        best = linprog([0, 0, 0, -1], rows, offsets[chosen], bounds=[(-2, 2)] * 3 + [(None, 2)])
        if not best.success or best.x[3] < THINNEST:
            return None
        centre, room = best.x[:3], offsets - normals @ best.x[:3]
        crossed = np.setdiff1d(np.flatnonzero(room < best.x[3] * (1 - 1e-7)), chosen)
        if not len(crossed):
            break
        crossed = crossed[np.argsort(room[crossed])]
        spread = crossed[:: len(crossed) // _BATCH + 1]
        chosen = np.union1d(chosen, np.append(crossed[:_BATCH], spread))
    radius = float(room.min())
    if radius < THINNEST:
        return None
    return _analytic_centre(normals, offsets - _BALL_SHARE * radius, centre), radius


def _analytic_centre(normals: Floats, offsets: Floats, point: Floats) -> Floats:
    """Maximise the product of the distances to the planes, from a point behind them all.

    The largest ball can slide along a box or a cylinder. This point is unique, so it has every
    symmetry that the mesh has.
    """

    def attempt(length: float) -> Floats | None:
        return point + length * step if np.log1p(-length * used).sum() >= -1e-12 else None

    for _ in range(_NEWTON_STEPS):
        pulls = normals / (offsets - normals @ point)[:, None]
        step = -np.linalg.lstsq(pulls.T @ pulls, pulls.sum(axis=0), rcond=None)[0]
        used = pulls @ step  # The share of the distance to each plane that the step takes.
        better = line_search(attempt, 20, first=longest_step(-used, 0.7))
        if used @ used < 1e-18 or better is None:
            break
        point = better
    return point

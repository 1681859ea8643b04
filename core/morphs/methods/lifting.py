"""A full morph from a morph in the southern hemisphere.

With every x and y fixed, the heights that keep all faces open form a convex cone. A drawing that
has sunk can float, so its cone has full drawings, and one blend joins any two of them. Each key of
a planar stage is lifted to the centre of its cone, which moves as smoothly as the key does.
"""

from itertools import pairwise

import numpy as np

from ...errors import MorphError
from ...geometry.arrays import Floats, Ints, determinants, rounded, summed, unit
from ...geometry.sparse import BlockSystem
from ...limits import check_keys
from ...progress import Progress, report
from .corridor import Corridor, blend

_MAX_STEPS = 120
"""From cold a lift takes 20 to 40 steps, and from a neighbour's heights under ten."""

_CLOSE_ENOUGH = 1e-3
"""A lift is done when a step would add less than this to the mean logarithm."""

_ROOM = 0.02
"""As ``corridor.ROOM``, but less: the path is pulled taut afterwards."""

_MAX_HALVINGS = 14
_MAX_KEYS = 600

_TOO_THIN = "The lifted drawings have faces too thin for float32."


class _Lifter:
    """Maximises the sum of log det over all faces, less z² / 2 at each corner of each face."""

    def __init__(self, faces: Ints, count: int, progress: Progress) -> None:
        self._faces, self._system = faces, BlockSystem(faces, count)
        self._degrees = np.bincount(faces.ravel()).astype(np.float64)
        self._progress, self.done = progress, 0.0

    def lifted(self, southern: Floats, guess: Floats | None) -> Floats:
        """A full drawing with the x and y of the unit vectors ``southern``.

        The ``guess`` at its heights may fold faces. They are lent some volume, and each step pays
        back the share of every loan that is its length.
        """
        faces, (x, y, sunk) = self._faces, southern.T
        ahead, behind = faces[:, [1, 2, 0]], faces[:, [2, 0, 1]]
        slopes = x[ahead] * y[behind] - y[ahead] * x[behind]
        z = sunk if guess is None else guess
        own = (slopes * z[faces]).sum(axis=1)
        volumes = np.where(own > 0, own, np.maximum(-own, np.abs(determinants(southern, faces))))
        loans, duals = volumes - own, 1 / volumes
        for _ in range(_MAX_STEPS):
            report(self._progress, self.done, "Lifting a sunk morph")
            blocks = slopes[:, :, None] * (slopes * (duals / volumes)[:, None])[:, None, :]
            pressures = (1 + duals * loans) / volumes
            force = summed(faces, slopes * pressures[:, None]) - self._degrees * z
            step = self._system.solve(blocks, self._degrees, force)
            growth = ((slopes * step[faces]).sum(axis=1) - loans) / volumes
            if not np.isfinite(growth).all():
                break
            if not loans.any() and force @ step < _CLOSE_ENOUGH * len(faces):
                return np.column_stack([x, y, z])
            length = 0.9 / max(0.9, float(-growth.min()))
            duals = np.maximum(1 / volumes - duals * growth, 0.1 * duals)
            z, loans = z + length * step, loans * (1 - length)
            volumes = volumes * (1 + length * growth)
            if ((own := (slopes * z[faces]).sum(axis=1)) > 0.2 * volumes).all():
                volumes, loans = own, 0 * loans
            duals = np.clip(duals, 0.3 / volumes, 100 / volumes)
        raise MorphError(_TOO_THIN)


def lifted_path(
    start: Floats, planar: list[Floats], end: Floats, faces: Ints, progress: Progress
) -> list[Floats]:
    """Full keys from ``start`` to ``end``, which sink to the first and the last ``planar`` key."""
    lifter, corridor = _Lifter(faces, len(start), progress), Corridor([faces])
    southern = [unit(key) for key in planar]
    here = lifter.lifted(southern[0], None)
    keys = [rounded(unit(here))]
    for index, (before, after) in enumerate(pairwise(southern)):
        lifter.done = index / len(southern)
        share, waiting = 0.0, [(1.0, lifter.lifted(after, here[:, 2]))]
        while waiting:
            later, there = waiting[-1]
            if corridor.allows(keys[-1], key := rounded(unit(there)), _ROOM):
                share, here = waiting.pop()
                keys.append(key)
                continue
            if later - share < 0.5**_MAX_HALVINGS or len(keys) > _MAX_KEYS:
                raise MorphError(_TOO_THIN)
            check_keys(len(keys), len(start))
            middle, guess = (share + later) / 2, (here[:, 2] + there[:, 2]) / 2
            waiting.append((middle, lifter.lifted(blend(before, after, middle), guess)))
    return [
        *_joined(start, keys[0], corridor),
        *keys[1:-1],
        *_joined(end, keys[-1], corridor)[::-1],
    ]


def _joined(key: Floats, lift: Floats, corridor: Corridor) -> list[Floats]:
    """From one full drawing to another on the same longitudes.

    In the blend between their vectors at equal x and y, every determinant is linear.
    """
    scales = np.hypot(*key[:, :2].T) / np.hypot(*lift[:, :2].T)
    far = lift * scales[:, None]
    keys, share, waiting = [key], 0.0, [1.0]
    while waiting:
        following = lift if len(waiting) == 1 else blend(key, far, waiting[-1])
        if corridor.allows(keys[-1], following, _ROOM):
            keys.append(following)
            share = waiting.pop()
        elif waiting[-1] - share < 0.5**_MAX_HALVINGS:
            raise MorphError(_TOO_THIN)
        else:
            waiting.append((share + waiting[-1]) / 2)
    return keys

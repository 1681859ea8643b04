"""A full morph from a morph in the southern hemisphere.

With every x and y fixed, the heights that keep all faces open form a convex cone. A drawing that
has sunk can float, so its cone has full drawings, and one blend joins any two of them. Each key of
a planar stage is lifted to the centre of its cone, which moves as smoothly as the key does.
"""

import numpy as np

from ...errors import MorphError
from ...geometry.arrays import Floats, Ints, rounded, unit
from ...geometry.optimise import Blocked, subdivided
from ...geometry.sparse import Solver
from ...limits import check_keys
from ...progress import Progress, part
from ..stages.barrier import Barrier, climbed, unfolded
from .corridor import Corridor, blend

_ROOM = 0.02
"""As ``corridor.ROOM``, but less: the path is pulled taut afterwards."""

_SHORTEST = 0.5**14
"""The least share of a blend that may become a blend of its own."""

_MAX_KEYS = 600


class _Floating(Barrier):
    """The sum of log det over all faces, less z² / 2 at each corner of each face."""

    label = "Lifting a sunk morph"
    unfolding_steps = 120

    def cost(self, z: Floats) -> float:
        return float(self.degrees @ z**2) / 2

    def cost_derivatives(self, z: Floats) -> tuple[Floats, Floats]:
        return self.degrees * z, self.degrees * 1.0

    def solver(self, z: Floats, volumes: Floats, duals: Floats, rough: bool) -> Solver:
        # A planar stage's faces are too thin for rough factors.
        return super().solver(z, volumes, duals, False)


def _lifted(southern: Floats, guess: Floats, faces: Ints, progress: Progress) -> Floats:
    """A full drawing with the x and y of ``southern``. The ``guess`` at its z may fold faces."""
    barrier = _Floating(southern, faces, None, faces[:0])
    if (start := unfolded(barrier, guess, progress)) is None:
        raise Blocked
    return np.column_stack([southern[:, :2], climbed(barrier, *start, progress)])


def lifted_path(
    start: Floats, planar: list[Floats], end: Floats, faces: Ints, progress: Progress
) -> list[Floats]:
    """Full keys from ``start`` to ``end``, which sink to the first and the last ``planar`` key."""
    corridor = Corridor([faces])
    try:
        keys = _lifts([unit(key) for key in planar], corridor, progress)
        return [
            *_joined(start, keys[0], corridor),
            *keys[1:-1],
            *_joined(end, keys[-1], corridor)[::-1],
        ]
    except Blocked:
        raise MorphError("The lifted drawings have faces too thin for float32.") from None


def _lifts(southern: list[Floats], corridor: Corridor, progress: Progress) -> list[Floats]:
    """The lift of each southern key, and of enough blends between them."""

    def lifted(key: Floats, guess: Floats) -> Floats:
        done = index / len(southern)
        return _lifted(key, guess[:, 2], corridor.layouts[0], part(progress, done, done))

    def allows(_: object, later: tuple[float, Floats]) -> bool:
        return corridor.allows(keys[-1], rounded(unit(later[1])), _ROOM)

    def halfway(share: float, early: Floats, late: Floats) -> Floats:
        if len(keys) > _MAX_KEYS:
            raise Blocked
        check_keys(len(keys), len(early))
        return lifted(blend(southern[index], southern[index + 1], share), (early + late) / 2)

    index = 0
    here = lifted(southern[0], southern[0])
    keys = [rounded(unit(here))]
    for index in range(len(southern) - 1):
        there = lifted(southern[index + 1], here)
        for _, lift in subdivided([(0.0, here), (1.0, there)], allows, halfway, _SHORTEST):
            keys.append(rounded(unit(lift)))
        here = there
    return keys


def _joined(key: Floats, lift: Floats, corridor: Corridor) -> list[Floats]:
    """From one full drawing to another on the same longitudes.

    In the blend between their vectors at equal x and y, every determinant is linear.
    """
    scales = np.hypot(*key[:, :2].T) / np.hypot(*lift[:, :2].T)
    far = lift * scales[:, None]
    path = subdivided(
        [(0.0, key), (1.0, lift)],
        lambda early, late: corridor.allows(early[1], late[1], _ROOM),
        lambda share, *_: blend(key, far, share),
        _SHORTEST,
    )
    return [key, *(following for _, following in path)]

"""Which blends a full morph may use, and the measures of a path of keys."""

from itertools import pairwise

import numpy as np

from ...errors import MorphError
from ...geometry.arrays import Floats, Ints, rounded, unit
from ...geometry.optimise import Blocked, subdivided
from ...progress import Pulse
from ..certificate import stays_roomy
from ..stages.rotation import partly

ROOM = 0.25
"""No face may shrink below this share of its lesser size at the two ends of a blend."""

_SHORT = 32
"""Keys, up to which every shortcut is tried."""


def blend(start: Floats, end: Floats, t: float) -> Floats:
    """The key that the blend passes at ``t``, as unit vectors in float32."""
    return rounded(unit((1 - t) * start + t * end + 1e-300))


def distance(start: Floats, end: Floats) -> float:
    """How far the vertices are from their other places, as a root mean square."""
    return float(np.linalg.norm(end - start)) / len(start) ** 0.5


class Corridor:
    """The blends that keep every face of at least one layout (a triangulation) open."""

    def __init__(self, layouts: list[Ints], pulse: Pulse | None = None) -> None:
        self.layouts, self._pulse = layouts, pulse

    def layout_for(self, start: Floats, end: Floats, room: float = ROOM, first: int = 0) -> int:
        """A layout that the blend suits, ``first`` if possible, or −1."""
        if self._pulse is not None:
            self._pulse.beat()
        for index in sorted(range(len(self.layouts)), key=lambda index: index != first):
            if stays_roomy(start, end, self.layouts[index], room).all():
                return index
        return -1

    def allows(self, start: Floats, end: Floats, room: float = ROOM) -> bool:
        """Whether the blend keeps room to spare. The finished morph is certified exactly."""
        return self.layout_for(start, end, room) >= 0

    def layouts_along(self, keys: list[Floats]) -> list[int]:
        """A layout for each blend of a path, changing as seldom as possible."""
        if len(self.layouts) == 1:
            return [0] * (len(keys) - 1)
        chosen = [0]
        for start, end in pairwise(keys):
            chosen.append(self.layout_for(start, end, 0.0, chosen[-1]))
        if min(chosen) < 0:
            raise MorphError("Some faces are too thin for float32.")
        return chosen[1:]

    def pruned(self, keys: list[Floats]) -> list[Floats]:
        """The path without the keys that it can do without."""
        kept, index = [keys[0]], 0
        while index < len(keys) - 1:
            index = self._furthest(keys, index)
            kept.append(keys[index])
        return kept

    def _furthest(self, keys: list[Floats], index: int) -> int:
        """A late key that one blend reaches. On a long path, jumps double until one fails."""
        if len(keys) - index <= _SHORT:
            reach = range(len(keys) - 1, index + 1, -1)
            return next((i for i in reach if self.allows(keys[index], keys[i])), index + 1)
        jump = 1
        while index + 2 * jump < len(keys) and self.allows(keys[index], keys[index + 2 * jump]):
            jump *= 2
        return index + jump

    def turning(
        self, shapes: list[Floats], rotation: Floats, end: Floats, seen: int | None = None
    ) -> list[Floats] | None:
        """A path with a rotation spread evenly over it, so that the two read as one motion.

        ``end`` is the last shape, turned. Only the first ``seen`` vertices set the pace.
        """
        lengths = [distance(a[:seen], b[:seen]) + 1e-9 for a, b in pairwise(shapes)]
        steps = np.cumsum([0.0, *lengths])
        marks = list(zip(steps / steps[-1], shapes, strict=True))

        def key(share: float, shape: Floats) -> Floats:
            if share in (0, 1):
                return end if share else shapes[0]
            return rounded(shape @ partly(rotation, share).T)

        path = subdivided(
            marks,
            lambda a, b: self.allows(key(*a), key(*b)),
            lambda _, a, b: blend(a, b, 0.5),
            1e-3,
        )
        try:
            return [shapes[0], *(key(*mark) for mark in path)]
        except Blocked:
            return None

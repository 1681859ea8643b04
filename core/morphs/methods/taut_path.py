"""Making a valid path of keys short and smooth, so that it looks like one motion.

The path is pulled taut like a string: each key moves toward the blend of its neighbours, while a
weak barrier on the determinants steers it around the faces that would close. The corners that are
left are then cut. A change is kept only if its blends keep every face open.
"""

from functools import partial
from itertools import pairwise

import numpy as np

from ...geometry.arrays import Floats, determinants, rounded, tangent_bases, unit
from ...geometry.optimise import line_search
from ...geometry.relaxation import Tangents, in_bases, log_det_gradients
from ...progress import Progress, report
from .corridor import ROOM, Corridor, blend, distance

GENTLE = np.radians(8)
"""A turn of the path at a key, taken over all vertices at once, that the eye does not notice."""

_BARRIER = 0.004
_PULLS = 200_000
"""The budget for pulling keys, in vertices moved."""
_MAX_KEYS = 256


def smoothed(keys: list[Floats], corridor: Corridor, progress: Progress) -> list[Floats]:
    """A shorter path between the same ends, with no corner at a key."""
    puller = _Puller(corridor, len(keys[0]))
    budget = _PULLS // len(keys[0])
    keys = corridor.pruned(keys)
    for level, sweeps in enumerate((4, 4, 3, 3)):
        if level == 1:
            keys = corridor.pruned(keys)
        elif level > 1 and len(keys) < 12 and 2 * len(keys) < budget:
            keys = _halved(keys, corridor)
        for _ in range(min(sweeps, budget // max(1, len(keys) - 2))):
            length = _length(keys)
            for index in range(1, len(keys) - 1):
                report(progress, (level + index / len(keys)) / 5, "Shortening the path")
                keys[index] = puller.pulled(*keys[index - 1 : index + 2])
                budget -= 1
            if _length(keys) > 0.995 * length:
                break
    return _corners_cut(keys, corridor, progress)


def _length(keys: list[Floats]) -> float:
    return sum(distance(start, end) for start, end in pairwise(keys))


def turn(before: Floats, key: Floats, after: Floats) -> float:
    """The angle between the velocities with which the vertices reach ``key`` and leave it."""
    here = unit(key)
    into, out = (
        move - here * (move * here).sum(axis=1, keepdims=True) for move in (-before, after)
    )
    sizes = np.linalg.norm(into), np.linalg.norm(out)
    if min(sizes) < 1e-6 * len(key) ** 0.5:
        return 0.0
    return float(np.arccos(np.clip(np.vdot(into, out) / sizes[0] / sizes[1], -1, 1)))


class _Puller:
    """Moves one key toward the blend of its neighbours, by one damped Gauss–Newton step."""

    def __init__(self, corridor: Corridor, count: int) -> None:
        self._corridor, self._count = corridor, count
        self._tangents: dict[frozenset[int], Tangents] = {}

    def pulled(self, before: Floats, key: Floats, after: Floats) -> Floats:
        corridor = self._corridor
        layouts = frozenset(corridor.layouts_along([before, key, after]))
        if layouts not in self._tangents:
            faces = np.vstack([corridor.layouts[index] for index in layouts])
            self._tangents[layouts] = Tangents(faces, self._count)
        tangents = self._tangents[layouts]
        near, far = distance(before, key) + 1e-9, distance(key, after) + 1e-9
        goal = blend(before, after, near / (near + far))
        strength = _BARRIER * near * far
        points, faces = unit(key), tangents.faces
        bases = tangent_bases(points)
        volumes = determinants(points, faces)
        opening = in_bases(bases[faces], log_det_gradients(points[faces], volumes))
        gradient = np.einsum("nki,ni->nk", bases, -goal).ravel()
        gradient -= strength * tangents.gather(opening)
        blocks = strength * opening[:, :, None] * opening[:, None, :]
        step = tangents.step(bases, blocks, np.ones(len(gradient)), gradient)
        if not np.isfinite(step).all():
            return key

        def attempt(length: float) -> Floats | None:
            trial = rounded(unit(points + length * step))
            is_open = (determinants(trial, faces) > 0.2 * volumes).all()
            fits = is_open and corridor.allows(before, trial) and corridor.allows(trial, after)
            return trial if fits else None

        pulled = line_search(attempt, 4)
        return key if pulled is None else pulled


def _halved(keys: list[Floats], corridor: Corridor) -> list[Floats]:
    """The same path with a key in the middle of each longer blend."""
    lengths = [distance(start, end) for start, end in pairwise(keys)]
    result = [keys[0]]
    for (start, end), length in zip(pairwise(keys), lengths, strict=True):
        middle = blend(start, end, 0.5)
        if length > max(lengths) / 3 and _allowed([start, middle, end], corridor):
            result.append(middle)
        result.append(end)
    return result


def _corners_cut(keys: list[Floats], corridor: Corridor, progress: Progress) -> list[Floats]:
    """Chaikin's corner cutting, at the keys where the path turns noticeably."""
    for done in range(8):
        result = [keys[0]]
        for before, key, after in zip(keys, keys[1:], keys[2:], strict=False):
            report(progress, 0.8 + done / 40, "Smoothing the path")
            is_corner = len(keys) < _MAX_KEYS and turn(before, key, after) > GENTLE
            cut = partial(_cut, corridor, result[-1], (before, key, after))
            result += (is_corner and line_search(cut, 6, first=0.27)) or [key]
        if len(result) + 1 == len(keys):
            break
        keys = [*result, keys[-1]]
    return keys


def _cut(
    corridor: Corridor, last: Floats, corner: tuple[Floats, Floats, Floats], share: float
) -> list[Floats] | None:
    """Two keys for a corner's middle one, each a ``share`` of the way to a neighbour."""
    before, key, after = corner
    cut = [blend(key, before, share), blend(key, after, share)]
    return cut if _allowed([last, *cut, after], corridor) else None


def _allowed(keys: list[Floats], corridor: Corridor) -> bool:
    return all(corridor.allows(start, end, ROOM / 2) for start, end in pairwise(keys))

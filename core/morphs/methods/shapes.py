"""A full morph that blends a graph's shape, and not its positions.

Relaxing all the triangles alike would let the hidden ones crumple the graph. Here the drawing
follows the minimum of a ``ShapeEnergy`` as its aim goes from the source's shape to the target's. The
last minimum is the target up to a rotation, which is then spread over the whole way.
"""

from itertools import pairwise

import numpy as np

from ...geometry.arrays import Floats, norm, rounded, unit
from ...geometry.rotations import best_rotation
from ...geometry.triangulation import SphereTriangulation
from ...progress import Progress, report
from ..stages.rotation import partly
from .corridor import Corridor, blend, distance
from .shape_energy import ShapeEnergy

_STRIDE = 0.15
"""Radians. The graph's fastest vertex should go about this far from key to key."""

_SHORTEST_SHARE, _LONGEST_SHARE = 1 / 100, 1 / 10

_MAX_KEYS = 150


def shape_path(
    start: SphereTriangulation, end: SphereTriangulation, progress: Progress
) -> list[Floats] | None:
    """Keys from one drawing to another on the same triangles; ``None`` if the way is blocked."""
    energy, corridor, own = ShapeEnergy(start, end), Corridor([start.faces]), start.graph_vertices
    goal, keys = unit(end.vertices), [rounded(unit(start.vertices))]
    share, stride = 0.0, _LONGEST_SHARE / 2
    while len(keys) < _MAX_KEYS:
        report(progress, share, "Blending the shapes")
        share = min(1.0, share + stride)
        energy.aim(share)
        key = _downhill(keys[-1], energy, corridor)
        moved = float(norm(key - keys[-1])[:own].max())
        if share == 1:
            rotation = best_rotation(key, goal)
            last = rounded(goal @ rotation)
            if norm(key - last)[:own].max() < _STRIDE and corridor.allows(key, last):
                shapes = _evened([*keys, key, last], corridor)
                return _turned(shapes, rotation, start, end, corridor)
            if distance(key, keys[-1]) < 1e-4:
                return None
        stride *= float(np.clip(_STRIDE / max(moved, 1e-9), 0.5, 1.5))
        stride = float(np.clip(stride, _SHORTEST_SHARE, _LONGEST_SHARE))
        keys.append(key)
    return None


def _downhill(key: Floats, energy: ShapeEnergy, corridor: Corridor) -> Floats:
    """The next key: a few steps downhill, as far as one blend from ``key`` reaches."""
    points, value = key, energy.at(key)
    for _ in range(3):
        step = energy.step(points)
        if not np.isfinite(step).all():
            break
        step *= min(1.0, 3 * _STRIDE / max(norm(step).max(), 1e-300))
        for length in 0.5 ** np.arange(10, dtype=np.float64):
            trial = rounded(unit(points + length * step))
            if corridor.allows(key, trial) and (lower := energy.at(trial)) < value:
                points, value = trial, lower
                break
        else:
            break
        if norm(step).max() < _STRIDE / 3:
            break
    return points


def _evened(keys: list[Floats], corridor: Corridor) -> list[Floats]:
    """The same path without the jitter that unfinished descents leave."""
    for _ in range(2):
        for index in range(1, len(keys) - 1):
            before, key, after = keys[index - 1 : index + 2]
            trial = blend(key, blend(before, after, 0.5), 0.5)
            if corridor.allows(before, trial) and corridor.allows(trial, after):
                keys[index] = trial
    return keys


def _turned(
    shapes: list[Floats],
    rotation: Floats,
    start: SphereTriangulation,
    end: SphereTriangulation,
    corridor: Corridor,
) -> list[Floats] | None:
    own = start.graph_vertices
    steps = np.cumsum([0.0] + [distance(a[:own], b[:own]) + 1e-3 for a, b in pairwise(shapes)])
    marks = list(zip(steps / steps[-1], shapes, strict=True))
    keys, last, waiting = [shapes[0]], marks[0], marks[:0:-1]
    while waiting:
        share, shape = waiting[-1]
        key = rounded(unit(end.vertices)) if len(waiting) == 1 else rounded(shape @ partly(rotation, share).T)
        if corridor.allows(keys[-1], key):
            keys.append(key)
            last = waiting.pop()
        elif share - last[0] < 1e-3:
            return None
        else:
            waiting.append(((last[0] + share) / 2, blend(last[1], shape, 0.5)))
    return keys

"""A full morph that blends a graph's shape, and not its positions.

Relaxing all the triangles alike would let the hidden ones crumple the graph. Here the drawing
follows the minimum of a ``ShapeEnergy`` as its aim goes from the source's shape to the target's.
The last minimum is the target up to a rotation, which is then spread over the whole way.
"""

import numpy as np

from ...geometry.arrays import Floats, norm, rounded, unit
from ...geometry.optimise import line_search
from ...geometry.rotations import best_rotation
from ...geometry.triangulation import SphereTriangulation
from ...progress import Progress, report
from ..segments import Segment
from .corridor import Corridor, blend, distance
from .shape_energy import ShapeEnergy

_STRIDE = 0.15
"""Radians. The graph's fastest vertex should go about this far from key to key."""

_SHORTEST_SHARE, _LONGEST_SHARE = 1 / 100, 1 / 10

_MAX_KEYS = 150


def shape_blend(
    start: SphereTriangulation, end: SphereTriangulation, progress: Progress
) -> list[Segment] | None:
    """A stage that moves ``bare(start)`` to ``bare(end)``; ``None`` if the way is blocked."""
    keys = _keys(start, end, progress)
    if keys is None:
        return None
    return [Segment("full", keys, start.faces, np.arange(len(start.faces), dtype=np.int64))]


def _keys(
    start: SphereTriangulation, end: SphereTriangulation, progress: Progress
) -> list[Floats] | None:
    energy, corridor, own = ShapeEnergy(start, end), Corridor([start.faces]), start.graph_vertices
    goal, keys = unit(end.vertices), [start.vertices]
    if not corridor.allows(keys[0], rounded(unit(keys[0]))):
        return None
    share, stride = 0.0, _LONGEST_SHARE / 2
    while len(keys) < _MAX_KEYS:
        report(progress, share, "Blending the shapes")
        share = min(1.0, share + stride)
        energy.aim(share)
        key = _downhill(keys[-1], energy, corridor)
        moved = float(norm(key - unit(keys[-1]))[:own].max())
        if share == 1:
            rotation = best_rotation(key, goal)
            last = rounded(goal @ rotation)
            if norm(key - last)[:own].max() < _STRIDE and corridor.allows(key, last):
                shapes = _evened([*keys, key, last], corridor)
                return corridor.turning(shapes, rotation, end.vertices, own)
            if distance(key, keys[-1]) < 1e-4:
                return None
        stride *= float(np.clip(_STRIDE / max(moved, 1e-9), 0.5, 1.5))
        stride = float(np.clip(stride, _SHORTEST_SHARE, _LONGEST_SHARE))
        keys.append(key)
    return None


def _downhill(key: Floats, energy: ShapeEnergy, corridor: Corridor) -> Floats:
    """The next key: a few steps downhill, as far as one blend from ``key`` reaches."""
    points = rounded(unit(key))
    value = energy.at(points)

    def attempt(length: float) -> tuple[Floats, float] | None:
        trial = rounded(unit(points + length * step))
        is_lower = corridor.allows(key, trial) and (lower := energy.at(trial)) < value
        return (trial, lower) if is_lower else None

    for _ in range(3):
        step = energy.step(points)
        if not np.isfinite(step).all():
            break
        step *= min(1.0, 3 * _STRIDE / max(norm(step).max(), 1e-300))
        if (found := line_search(attempt, 10)) is None:
            break
        points, value = found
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

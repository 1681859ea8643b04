"""The sink by size, the three methods' success on the ugly families, and large morphs."""

from collections.abc import Callable, Sequence
from functools import partial
from statistics import median
from typing import Literal

import numpy as np

import spheremorph as sm

from .harness import duration, measure, row, table

PAIRS = 200
METHODS: dict[Literal["sink", "one_bend", "full"], str] = {
    "sink": "Sink",
    "one_bend": "One Bend",
    "full": "Stay Full",
}


def run(sizes: Sequence[int]) -> None:
    """Print the tables."""
    _sinks(sizes)
    _large_morphs([size for size in sizes if size <= 10_000])
    _ugly_pairs()


def _sinks(sizes: Sequence[int]) -> None:
    title = "Sink, centred and certified (random hull)"
    table(title, "Vertices", "Time", "Memory", "Time over the row above", "Memory over it")
    sm.sink(sm.examples.random_hull(100, 0))
    before = None
    for size in sizes:
        now = measure(partial(sm.sink, sm.examples.random_hull(size, 0)), 1 if size > 10_000 else 3)
        ratios = ["", ""]
        if before is not None:
            memory = now.peak_bytes / max(before.peak_bytes, 1)
            ratios = [f"{now.seconds / before.seconds:.1f}×", f"{memory:.1f}×"]
        row(size, now.time, now.memory, *ratios)
        before = now


def _attempt(work: Callable[[], sm.Morph]) -> int:
    """The number of keys, or 0 for a refusal."""
    try:
        return len(work().keys)
    except sm.MorphError:
        return 0


def _large_morphs(sizes: Sequence[int]) -> None:
    title = "Morphs from a stretched random hull"
    table(title, "Vertices", "Target", "Method", "Time", "Memory", "Keys")
    for size in sizes:
        hull = sm.examples.random_hull(size, 0)
        source = hull.moved(hull.vertices @ np.array([(3, 1, 0), (0, 1, 0), (0, 0.5, 0.4)]))
        turned = hull.moved(hull.vertices * (-1, 0.3, -2))
        for goal, target in (("Round", None), ("Half a turn away", turned)):
            for method, name in METHODS.items():
                result = measure(partial(_attempt, partial(sm.morph, source, target, method)))
                row(size, goal, name, result.time, result.memory, result.result or "refused")


def _ugly_pairs() -> None:
    columns = "Family", "Method", "Certified", "Median time", "Longest", "Median keys"
    table(f"Morphs of {PAIRS} ugly pairs, seeds 0 to {PAIRS - 1}", *columns)
    for family, make in (
        ("Flipped, 100 vertices", sm.examples.flipped_pair),
        ("Antipodal, 100 pairs", sm.examples.antipodal_pair),
    ):
        pairs = [make(100, seed) for seed in range(PAIRS)]
        for method, name in METHODS.items():
            works = (partial(sm.morph, *pair, method) for pair in pairs)
            runs = [measure(partial(_attempt, work)) for work in works]
            seconds = [each.seconds for each in runs]
            keys = [each.result for each in runs if each.result]
            times = duration(median(seconds)), duration(max(seconds))
            row(family, name, f"{len(keys)} of {PAIRS}", *times, round(median(keys or [0])))

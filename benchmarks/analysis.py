"""The verdicts, with their exact witnesses, beside plain NetworkX, HiGHS and SciPy."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

import spheremorph as sm
from benchmarks._plain import networkx_order, paper_program, scipy_verdicts
from benchmarks.harness import measure, row, table

POLE = (0.0, 0.0, 1.0)

LARGEST_PROGRAM = 10_000
"""Vertices. HiGHS is not run on more."""

COLUMNS = ("Input", "Vertices", "Time", "Memory", "Baseline", "Its memory", "Faster by")


def run(sizes: Sequence[int]) -> None:
    """Print a table each for shellability, sinkability, the survey and coherence."""
    hulls = [("random hull", sm.examples.random_hull(n)) for n in sizes]
    rotors = [("flipped", _unshellable(n)) for n in sizes if 100 <= n <= LARGEST_PROGRAM]

    table("Shellability, beside NetworkX on the directed dual graph", *COLUMNS)
    for name, t in hulls + rotors:
        _compare(name, t, partial(sm.shellability, t, POLE), partial(networkx_order, t, POLE))

    table("Sinkability, beside the paper's linear program in HiGHS", *COLUMNS)
    for name, t in hulls + rotors:
        baseline = partial(paper_program, t, POLE) if len(t.vertices) <= LARGEST_PROGRAM else None
        _compare(name, t, partial(sm.sinkability, t, POLE), baseline)

    table("Survey of 5,000 directions, beside a SciPy loop", *COLUMNS)
    poles = np.random.default_rng(1).normal(size=(5000, 3))
    for name, t in (
        ("random hull", sm.examples.random_hull(100)),
        ("flipped", sm.examples.flipped(100)),
        ("antipodal", sm.examples.antipodal(48)),
    ):
        _compare(name, t, partial(sm.survey, t, poles), partial(_loop, t, poles))

    table("Coherence, where the unit sphere is not the polyhedron", *COLUMNS[:4])
    for _, t in hulls:
        if len(t.vertices) <= LARGEST_PROGRAM:
            squashed = t.vertices * (1, 2, 0.3)
            moved = t.moved(squashed / np.linalg.norm(squashed, axis=1, keepdims=True))
            ours = measure(partial(sm.coherence, moved))
            row("squashed hull", len(t.vertices), ours.time, ours.memory)


def _unshellable(n: int) -> sm.SphereTriangulation:
    """The first flipped triangulation with cycles, which give sinkability a system to solve."""
    members = (sm.examples.flipped(n, seed) for seed in range(100))
    return next(t for t in members if not sm.shellability(t, POLE).shellable)


def _loop(t: sm.SphereTriangulation, poles: np.ndarray) -> list[tuple[bool, bool]]:
    return [scipy_verdicts(t, pole) for pole in poles]


def _compare(
    name: str,
    t: sm.SphereTriangulation,
    work: Callable[[], object],
    baseline: Callable[[], object] | None,
) -> None:
    ours = measure(work, repeats=5)
    cells = ["not run", "", ""]
    if baseline:
        theirs = measure(baseline)
        cells = [theirs.time, theirs.memory, f"{theirs.seconds / ours.seconds:,.0f}×"]
    row(name, len(t.vertices), ours.time, ours.memory, *cells)

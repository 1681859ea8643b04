"""When each key is reached: motion paced by angle, and eased within each stage.

The lengths of a vertex in two keys can differ by a factor of a million, so a blend at a constant
rate would jump. Each frame's place is chosen by the angle that the vertices have travelled.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from numbers import Integral

import numpy as np

from ..errors import InputError
from ..geometry.arrays import Floats, Ints, frozen, norm, unit
from .morph import Morph
from .stage import ROTATIONS, Stage

TICKS = 32
"""Times are multiples of 1/32 frame, which float32 holds exactly up to frame 524,288."""

_SAMPLE = 1000
"""Vertices that stand for all the others when motion is measured."""


@dataclass(frozen=True, eq=False)
class Timing:
    """A morph laid on a timeline that starts at frame 0.

    Attributes
    ----------
    times, positions
        At ``times[i]`` the morph is at the fractional key index ``positions[i]``, and between them
        it moves linearly. Every key is among the positions, so only two keys are ever blended.
    stage_frames
        The first and last frame of each stage.
    """

    times: Floats
    positions: Floats
    stage_frames: tuple[tuple[int, int], ...]


def pace(morph: Morph, length: int, *, holds: int | Sequence[int] = 0) -> Timing:
    """Lay ``morph`` on frames 0 to ``length``, or more if its keys and holds need more.

    Parameters
    ----------
    holds
        Frames of rest between stages: one number, or one for each join.

    Examples
    --------
    >>> sm.pace(sm.sink(sm.examples.schonhardt(0.3)), 48).stage_frames
    ((0, 48),)
    """
    joins = len(morph.stages) - 1
    rests = [holds] * joins if np.ndim(holds) == 0 else list(np.asarray(holds))
    if len(rests) != joins or not all(isinstance(r, Integral) and int(r) >= 0 for r in rests):
        raise InputError(f"The holds must be a whole number of frames, or {joins} of them.")
    if not isinstance(length, Integral) or length < 1:
        raise InputError("The length must be a whole number of frames, at least 1.")
    pauses = np.array([*rests, 0], dtype=np.int64)
    flowing = np.array([*(_flows(morph.keys, *pair) for pair in pairwise(morph.stages)), False])
    if np.ndim(holds) == 0:
        pauses[flowing] = 0
    tables = [_travel(morph.keys, stage) for stage in morph.stages]
    motions = np.concatenate([[0], np.cumsum(~flowing | (pauses > 0))[:-1]])
    lengths = np.array([distances[-1] for _, distances in tables])
    totals = np.bincount(motions, lengths)[motions]
    before = np.cumsum(lengths) - lengths
    before -= before[np.searchsorted(motions, motions)]
    tables = [(p, (b + d) / total) for (p, d), b, total in zip(tables, before, totals, strict=True)]
    # A rotation is easy to follow, so it may go faster; the root keeps short stages visible.
    weights = totals**0.7 * [np.ptp(_phase(done)) for _, done in tables]
    weights *= [0.6 if stage.kind in ROTATIONS else 1.0 for stage in morph.stages]
    least = np.array([2 + 2 * (stage.last - stage.first) // TICKS for stage in morph.stages])
    spans = _share(int(length) - int(pauses.sum()), weights, least)
    starts = np.concatenate([[0], np.cumsum(spans + pauses)[:-1]])
    ticks, positions = [], []
    for stage, table, start, span in zip(morph.stages, tables, starts, spans, strict=True):
        when, where = _schedule(stage, *table, int(span))
        ticks.append(when + start * TICKS)
        positions.append(where)
    distinct, first = np.unique(np.concatenate(ticks), return_index=True)
    return Timing(
        frozen(distinct / TICKS),
        frozen(np.concatenate(positions)[first]),
        tuple(zip(starts.tolist(), (starts + spans).tolist(), strict=True)),
    )


def _flows(keys: Floats, before: Stage, after: Stage) -> bool:
    """Whether two stages are one motion that merely changes its triangles on the way."""
    if before.kind != after.kind or np.array_equal(before.faces, after.faces):
        return False
    used = np.intersect1d(before.faces, after.faces)
    into, out = np.diff(unit(keys[after.first - 1 : after.first + 2, used]), axis=0)
    return bool(np.vdot(into, out) > 0.7 * np.linalg.norm(into) * np.linalg.norm(out))


def _phase(done: Floats) -> Floats:
    """When an eased motion has done a share of its way, as an angle from 0 to π."""
    return np.arccos(1 - 2 * np.clip(done, 0, 1))


def _travel(keys: Floats, stage: Stage) -> tuple[Floats, Floats]:
    """Places along a stage, and the angle travelled to each: part typical, part fastest vertex."""
    used = np.flatnonzero(np.bincount(stage.faces.ravel()))
    spread = used[:: -(-len(used) // _SAMPLE)]
    places, steps = [np.array([float(stage.first)])], [np.zeros(1)]
    for index in range(stage.first, stage.last):
        start, end = keys[index], keys[index + 1]
        ratios = np.log(norm(end.astype(np.float64)) / norm(start.astype(np.float64)))[used]
        farthest = np.argsort(norm(unit(end) - unit(start))[used])[-_SAMPLE // 10 :]
        extreme = np.concatenate([farthest, [ratios.argmin(), ratios.argmax()]])
        watched = np.concatenate([spread, used[extreme]])
        start, end = start[watched].astype(np.float64), end[watched].astype(np.float64)
        shares = _shares(start, end, float(np.abs(ratios).max()))
        path = unit((1 - shares)[:, None, None] * start + shares[:, None, None] * end)
        moves = norm(np.diff(path, axis=0))
        steps.append(
            np.sqrt((moves[:, : len(spread)] ** 2).mean(axis=1)) + moves.max(axis=1) + 1e-12
        )
        places.append(index + shares[1:])
    return np.concatenate(places), np.cumsum(np.concatenate(steps))


def _shares(start: Floats, end: Floats, stretch: float) -> Floats:
    """Where to sample a blend, halving until no vertex moves far from one sample to the next."""
    shares = np.array([0.0, 1.0])
    if stretch > 0.1:
        reach = stretch + 4
        shares = np.array([0.0, *1 / (1 + np.exp(-np.linspace(-reach, reach, 25))), 1.0])
    for _ in range(20):
        path = unit((1 - shares)[:, None, None] * start + shares[:, None, None] * end)
        long = norm(np.diff(path, axis=0)).max(axis=1) > 0.1
        if not long.any():
            break
        shares = np.sort(np.concatenate([shares, (shares[:-1] + shares[1:])[long] / 2]))
    return shares


def _share(total: int, weights: Floats, least: Ints) -> Ints:
    """Whole numbers, at least ``least``, that share out what is left of ``total`` by weight."""
    spare = max(0, total - int(least.sum()))
    ends = np.rint(spare * np.cumsum(weights) / weights.sum()).astype(np.int64)
    return least + np.diff(ends, prepend=0)


def _schedule(stage: Stage, places: Floats, done: Floats, span: int) -> tuple[Ints, Floats]:
    """Ticks and positions for one stage: every key, and every frame that falls between keys."""
    keys = np.arange(stage.first, stage.last + 1)
    order = keys - stage.first
    phases = _phase(np.interp(keys, places, done))
    phase_a_tick = max(phases[-1] - phases[0], 1e-300) / (span * TICKS)
    key_ticks = np.rint((phases - phases[0]) / phase_a_tick).astype(np.int64)
    key_ticks[-1] = span * TICKS
    key_ticks = np.minimum(np.maximum.accumulate(key_ticks - order), span * TICKS - order[-1])
    key_ticks += order
    frames = np.setdiff1d(np.arange(span) * TICKS, key_ticks)
    eased = (1 - np.cos(phases[0] + frames * phase_a_tick)) / 2
    after = keys[np.searchsorted(key_ticks, frames)]
    between = np.clip(np.interp(eased, done, places), after - 1, after)
    return np.concatenate([key_ticks, frames]), np.concatenate([keys, between])

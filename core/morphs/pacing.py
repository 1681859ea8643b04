"""When each key is reached: motion paced by angle, and eased within each stage.

The lengths of a vertex in two keys can differ by a factor of a million, so a blend at a constant
rate would jump. Each frame's place is chosen by the angle that the vertices have travelled.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil

import numpy as np

from ..arguments import whole
from ..errors import InputError, LimitError
from ..geometry.arrays import Bools, Floats, Ints, frozen, norm, unit
from .morph import Morph, check_morph
from .stage import ROTATIONS, Stage

TICKS = 32
"""Times are multiples of 1/32 frame, so that many keys fit between two frames."""

MAX_FRAMES = 2**24 // TICKS
"""Past this frame, float32 no longer tells one tick from the next."""

_SAMPLE = 1000
"""Vertices that stand for all the others when motion is measured."""

_LONGEST_MOVE = 0.1
"""Radians between two samples of a vertex's path. Over so little its speed is nearly even."""

_STRAIGHT_ON = 0.7
"""The cosine of the sharpest turn, 45°, at which two stages still read as one motion."""

_LEVELLING = 0.7
"""A motion's frames grow as this power of its angle, which keeps a short one visible."""

_ROTATION_SHARE = 0.6
"""A rotation is easy to follow, so it gets this share of the frames that its angle would."""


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


@dataclass(frozen=True, eq=False)
class _Travel:
    """How far a stage has come, ``done``, at some fractional key indices, ``places``."""

    places: Floats
    done: Floats


def pace(morph: Morph, length: int, *, holds: int | Sequence[int] = 0) -> Timing:
    """Lay ``morph`` on frames 0 to ``length``, or more if its keys and holds need more.

    Parameters
    ----------
    morph
        Any morph.
    length
        The last frame.
    holds
        Frames of rest between stages: one number, or one for each join.

    Returns
    -------
    Timing
        The keyframes, and each stage's frames.

    Raises
    ------
    LimitError
        If the morph would end after frame 524,288.

    Examples
    --------
    >>> sm.pace(sm.sink(sm.examples.schonhardt(0.3)), 48).stage_frames
    ((0, 48),)
    """
    check_morph(morph)
    return pace_stages(morph.keys, morph.stages, whole(length, "length", 1), holds)


def least_frames(stage: Stage) -> int:
    """Every key needs a tick of its own; twice as many leave room to ease."""
    return 2 + 2 * (stage.last - stage.first) // TICKS


def pace_stages(
    keys: Floats, stages: Sequence[Stage], length: int, holds: int | Sequence[int] = 0
) -> Timing:
    """The work of ``pace``, for any run of a morph's stages."""
    # Each of these arrays has an entry for each stage, about what follows it.
    flowing = np.array([*(_flows(keys, *pair) for pair in pairwise(stages)), False])
    rests = _rests(holds, flowing)
    _check_frames(max(length, sum(rests)))
    pauses = np.array(rests, dtype=np.int64)

    in_radians = [_travel(keys, stage) for stage in stages]
    travels, motion_angles = _as_shares(in_radians, stops=~flowing | (pauses > 0))
    weights = motion_angles**_LEVELLING * [np.ptp(_phase(travel.done)) for travel in travels]
    weights *= [_ROTATION_SHARE if stage.kind in ROTATIONS else 1.0 for stage in stages]
    least = np.array([least_frames(stage) for stage in stages], dtype=np.int64)
    spans = share_out(length - sum(rests), weights, least)
    starts = np.concatenate([[0], np.cumsum(spans + pauses)[:-1]])
    _check_frames(int(starts[-1] + spans[-1]))

    ticks, positions = [], []
    for stage, travel, start, span in zip(stages, travels, starts, spans, strict=True):
        when, where = _schedule(stage, travel, int(span))
        ticks.append(when + start * TICKS)
        positions.append(where)
    # With no pause, one stage's last tick is the next one's first.
    distinct, first = np.unique(np.concatenate(ticks), return_index=True)
    return Timing(
        frozen(distinct / TICKS),
        frozen(np.concatenate(positions)[first]),
        tuple(zip(starts.tolist(), (starts + spans).tolist(), strict=True)),
    )


def _rests(holds: object, flowing: Bools) -> list[int]:
    """The frames of rest after each stage. One number for all leaves out the joins that flow."""
    joins = len(flowing) - 1
    if isinstance(holds, np.ndarray):
        holds = holds.tolist()
    if not isinstance(holds, Sequence) or isinstance(holds, str):
        hold = whole(holds, "hold", 0)
        return [0 if flows else hold for flows in flowing[:-1]] + [0]
    if len(holds) != joins:
        raise InputError(f"The holds must be a whole number of frames, or {joins} of them.")
    return [whole(hold, "hold", 0) for hold in holds] + [0]


def _check_frames(count: int) -> None:
    if count > MAX_FRAMES:
        raise LimitError(
            f"The morph would take {count:,} frames and the limit is {MAX_FRAMES:,}. "
            "Shorten it or its holds."
        )


def _flows(keys: Floats, before: Stage, after: Stage) -> bool:
    """Whether two stages are one motion that merely changes its triangles on the way."""
    if before.kind != after.kind or before.name != after.name:
        return False
    if np.array_equal(before.faces, after.faces):
        return False
    used = np.intersect1d(before.faces, after.faces)
    into, out = np.diff(unit(keys[after.first - 1 : after.first + 2, used]), axis=0)
    return bool(np.vdot(into, out) > _STRAIGHT_ON * np.linalg.norm(into) * np.linalg.norm(out))


def _as_shares(travels: list[_Travel], stops: Bools) -> tuple[list[_Travel], Floats]:
    """Each stage's travel as a share of its motion, and that motion's whole angle.

    A motion is a run of stages from one stop to the next, and is eased as a whole.
    """
    motions = np.concatenate([[0], np.cumsum(stops)[:-1]])
    angles = np.array([travel.done[-1] for travel in travels])
    totals = np.bincount(motions, angles)[motions]
    since_start = np.cumsum(angles) - angles
    since_stop = since_start - since_start[np.searchsorted(motions, motions)]
    shares = [
        _Travel(travel.places, (before + travel.done) / total)
        for travel, before, total in zip(travels, since_stop, totals, strict=True)
    ]
    return shares, totals


def _phase(done: Floats) -> Floats:
    """When an eased motion has done a share of its way, as an angle from 0 to π."""
    return np.arccos(1 - 2 * np.clip(done, 0, 1))


def _travel(keys: Floats, stage: Stage) -> _Travel:
    """The angle travelled along a stage: that of a typical vertex plus that of the fastest."""
    used = np.flatnonzero(np.bincount(stage.faces.ravel()))
    typical = used[:: ceil(len(used) / _SAMPLE)]
    places, steps = [np.array([float(stage.first)])], [np.zeros(1)]
    for index in range(stage.first, stage.last):
        start, end = keys[index].astype(np.float64), keys[index + 1].astype(np.float64)
        # The fastest vertex goes far, or changes its length most and so moves all at once.
        stretches = np.log(norm(end) / norm(start))[used]
        farthest = np.argsort(norm(unit(end) - unit(start))[used])[-_SAMPLE // 10 :]
        extreme = np.concatenate([farthest, [stretches.argmin(), stretches.argmax()]])
        watched = np.concatenate([typical, used[extreme]])
        shares = _samples(start[watched], end[watched], float(np.abs(stretches).max()))
        moves = _moves(start[watched], end[watched], shares)
        root_mean_square = np.sqrt((moves[:, : len(typical)] ** 2).mean(axis=1))
        # The tiny term keeps the angle rising through a stage in which nothing moves.
        steps.append(root_mean_square + moves.max(axis=1) + 1e-12)
        places.append(index + shares[1:])
    return _Travel(np.concatenate(places), np.cumsum(np.concatenate(steps)))


def _moves(start: Floats, end: Floats, shares: Floats) -> Floats:
    """How far each vertex goes on the sphere from each share of a blend to the next."""
    gone: Floats = shares[:, None, None]
    path = unit((1.0 - gone) * start + gone * end)
    return norm(np.diff(path, axis=0))


def _samples(start: Floats, end: Floats, stretch: float) -> Floats:
    """Where to sample a blend, halving until no vertex moves far from one sample to the next."""
    shares = np.array([0.0, 1.0])
    if stretch > 0.1:
        # A vertex that grows e^s times moves while log(t / (1 − t)) is within about 4 of −s.
        log_odds = np.linspace(-stretch - 4, stretch + 4, 25)
        shares = np.array([0.0, *1 / (1 + np.exp(-log_odds)), 1.0])
    for _ in range(20):
        long = _moves(start, end, shares).max(axis=1) > _LONGEST_MOVE
        if not long.any():
            break
        shares = np.sort(np.concatenate([shares, (shares[:-1] + shares[1:])[long] / 2]))
    return shares


def share_out(total: int, weights: Floats, least: Ints) -> Ints:
    """Whole numbers, at least ``least``, that share out what is left of ``total`` by weight."""
    spare = max(0, total - int(least.sum()))
    ends = np.rint(spare * np.cumsum(weights) / weights.sum()).astype(np.int64)
    return least + np.diff(ends, prepend=0)


def _schedule(stage: Stage, travel: _Travel, span: int) -> tuple[Ints, Floats]:
    """Ticks and positions for one stage: every key, and every frame that falls between keys."""
    keys = np.arange(stage.first, stage.last + 1)
    last_tick = span * TICKS
    # The phase runs evenly in time, so a key's phase says when it is reached.
    phases = _phase(np.interp(keys, travel.places, travel.done))
    phase_a_tick = max(phases[-1] - phases[0], 1e-300) / last_tick
    key_ticks = np.rint((phases - phases[0]) / phase_a_tick).astype(np.int64)
    key_ticks[-1] = last_tick
    key_ticks = _apart(key_ticks, last_tick)

    frame_ticks = np.setdiff1d(np.arange(span) * TICKS, key_ticks)
    done = (1 - np.cos(phases[0] + frame_ticks * phase_a_tick)) / 2
    # Keys were moved to whole ticks, so a frame is held between the two that it falls between.
    next_keys = keys[np.searchsorted(key_ticks, frame_ticks)]
    between = np.clip(np.interp(done, travel.done, travel.places), next_keys - 1, next_keys)
    return np.concatenate([key_ticks, frame_ticks]), np.concatenate([keys, between])


def _apart(ticks: Ints, last: int) -> Ints:
    """Ticks made to rise strictly, and to end by ``last``."""
    # A sequence rises strictly exactly if, less 0, 1, 2, …, it never falls.
    order = np.arange(len(ticks))
    return np.minimum(np.maximum.accumulate(ticks - order), last - order[-1]) + order

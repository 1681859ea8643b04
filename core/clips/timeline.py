"""Laying a clip's steps on frames: their lengths, the place between the keys, and the axis."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np
from scipy.spatial.transform import Rotation

from ..errors import InputError
from ..geometry.arrays import Floats, angles, frozen, rounded, unit
from ..geometry.poles import UP
from ..geometry.rotations import upright
from ..morphs.morph import Morph
from ..morphs.pacing import MAX_FRAMES, Timing, least_frames, pace_stages, share_out
from ..morphs.stage import Stage
from .attempts import eased
from .findings import Findings
from .steps import Step, kind_of

Runs = Sequence[Sequence[Stage]]
"""The stages that each step plays."""

Detours = dict[int, tuple[Floats, Floats]]
"""By the number of a step: shares of its length, and the places among the clip's keys then."""

_FRAMES_A_FACE, _SHORTEST_SHELLING, _LONGEST_SHELLING = 10, 60, 160

CUT = 3 / 256
"""Frames in which a detour cuts away or back. A slide's last picture is 1/64 frame early, and
Blender merges keyframes that are within 0.01."""


def lengths_of(
    morph: Morph,
    steps: Sequence[Step],
    runs: Runs,
    findings: Sequence[Findings | None],
    total: int | None,
) -> list[int]:
    """Each step's frames: as given, or else natural; stretched to ``total``; never too few."""
    least = np.array([sum(map(least_frames, run)) or 1 for run in runs], dtype=np.int64)
    lengths = np.array([min(step.length, MAX_FRAMES + 1) for step in steps], dtype=np.int64)
    moving = np.array([bool(run) for run in runs])
    for index in np.flatnonzero(~moving & (lengths == 0)):
        lengths[index] = kind_of(steps[index]).length or _shelling_length(findings[index])
    # Motions that were all squeezed to their least have lost their proportions.
    squeezed = total is not None and (lengths <= least)[moving].all()
    unset = moving if squeezed else moving & (lengths == 0)
    if unset.any():
        if total is not None:
            unset = moving
        usual = 120 if unset.sum() <= 2 else 240
        chosen = [run for run, is_open in zip(runs, unset, strict=True) if is_open]
        lengths[unset] = _by_distance(morph, chosen, total if total and unset.all() else usual)
    lengths = np.maximum(lengths, least)
    free = np.array([not kind_of(step).is_swing for step in steps])
    if total is not None and lengths[free].sum() != total:
        scaled = share_out(total, lengths[free] * 1.0, 0 * least[free])
        if (scaled < least[free]).any():
            scaled = share_out(total, (lengths - least)[free] + 1e-9, least[free])
        lengths[free] = scaled
    return lengths.tolist()


def _shelling_length(found: Findings | None) -> int:
    faces = len(found.order) if found else 0
    return min(max(_FRAMES_A_FACE * faces, _SHORTEST_SHELLING), _LONGEST_SHELLING)


def _by_distance(morph: Morph, runs: Runs, total: int) -> list[int]:
    """``total`` frames, shared among runs of stages by how far their vertices go."""
    if len(runs) == 1:
        return [total]
    frames = pace_stages(morph.keys, [stage for run in runs for stage in run], total).stage_frames
    ends = [frames[count - 1][1] for count in accumulate(map(len, runs))]
    return [b - a for a, b in pairwise([0, *ends])]


def timing_of(morph: Morph, steps: Sequence[Step], runs: Runs) -> Timing:
    """Each motion is paced on its own, so a change to one leaves the others as they were."""
    times, positions = [np.zeros(1)], [np.zeros(1)]
    stage_frames: list[tuple[int, int]] = []
    for step, run in zip(steps, runs, strict=True):
        if run:
            paced = pace_stages(morph.keys, run, step.length)
            times.append(step.start + paced.times)
            positions.append(paced.positions)
            stage_frames += [(step.start + a, step.start + b) for a, b in paced.stage_frames]
    distinct, first = np.unique(np.concatenate(times), return_index=True)
    places = np.concatenate(positions)[first]
    return Timing(frozen(distinct), frozen(places), tuple(stage_frames or [(0, 0)]))


def with_detours(timing: Timing, steps: Sequence[Step], detours: Detours) -> Timing:
    """The morph's timing, with a cut to each detour just before its step, and one back after it."""
    if not detours:
        return timing
    rows = np.column_stack([timing.times, timing.positions])
    for index, (shares, positions) in detours.items():
        step, rest = steps[index], np.interp(steps[index].start, timing.times, timing.positions)
        over = step.end + step.hold
        added = [np.column_stack([step.start + shares * step.length, positions])]
        if index and index - 1 not in detours:
            added.append(np.array([[step.start - CUT, rest]]))
        if index + 1 < len(steps):
            added.append(np.array([[over - CUT, positions[-1]]]))
            added += [] if index + 1 in detours else [np.array([[over, rest]])]
        # A motion that ends on this step's first frame ends just before it instead.
        rows = np.concatenate([rows[rows[:, 0] != step.start], *added])
    rows = rows[np.unique(rows[:, 0], return_index=True)[1]]
    return Timing(frozen(rows[:, 0]), frozen(rows[:, 1]), timing.stage_frames)


def poles_of(steps: Sequence[Step], runs: Runs, pole: Floats) -> list[Floats]:
    """The north pole as each step begins, and after the last. Every sink goes down +Z."""
    first = next((index for index, run in enumerate(runs) if run), len(steps))
    if first < len(steps) and not any(kind_of(step).shows for step in steps[:first]):
        # Nothing was said of the given pole, so show the one that is about to be turned up.
        turns = steps[first].kind == "rotate"
        pole = _turn(runs[first], runs[first][-1].last)[2] if turns else np.array(UP)
    poles = []
    for step in steps:
        if step.kind in ("sink", "unsink"):
            pole = np.array(UP)
        poles.append(pole)
        if step.kind in ("rotate", "pole"):
            pole = np.array(UP if step.goal is None else step.goal)
    return [*poles, pole]


def axis_of(steps: Sequence[Step], runs: Runs, poles: Sequence[Floats], timing: Timing) -> Floats:
    """Rows of a frame and the north pole then."""
    rows = [np.array([[0.0, *unit(poles[0])]])]
    for step, run, (pole, following) in zip(steps, runs, pairwise(poles), strict=True):
        if step.kind == "pole":
            frames = np.arange(step.length + 1, dtype=np.float64)
            path = _along_the_arc(pole, following, eased(frames / step.length))
            rows.append(np.column_stack([step.start + frames, path]))
        elif step.kind == "rotate" and not np.array_equal(unit(pole), UP):
            during = (timing.times >= step.start) & (timing.times <= step.end)
            path = _righted(pole, run, timing.positions[during])
            rows.append(np.column_stack([timing.times[during], path]))
        elif not np.array_equal(pole, following):
            rows.append(np.array([[step.end - 1, *unit(pole)], [step.end, *following]]))
    table = np.concatenate(rows)
    return frozen(table[np.unique(table[:, 0], return_index=True)[1]])


def _along_the_arc(start: Floats, end: Floats, shares: Floats) -> Floats:
    """Poles on the shortest arc, in float32 as Blender keys them, so that verdicts are of those."""
    start, end = unit(start), unit(end)
    angle = max(float(angles(start, end)), 1e-9)
    if angle > np.pi - 1e-6:
        raise InputError("The pole cannot move straight to its antipode. Give a pole in between.")
    path = np.outer(np.sin((1 - shares) * angle), start) + np.outer(np.sin(shares * angle), end)
    return rounded(unit(np.asarray(path, dtype=np.float64)))


def _righted(pole: Floats, run: Sequence[Stage], positions: Floats) -> Floats:
    """A tilted axis at some places of a rotation: it turns along, and drifts to end upright."""
    first, last = run[0].first, run[-1].last
    start = unit(pole)
    drift = Rotation.from_matrix(upright(_turn(run, last) @ start)).as_rotvec()
    carried = np.array([_turn(run, float(place)) @ start for place in positions])
    shares = (positions - first) / (last - first)
    return Rotation.from_rotvec(shares[:, None] * drift).apply(carried)


def _turn(run: Sequence[Stage], position: float) -> Floats:
    matrix = np.eye(3)
    for stage in run:
        matrix = stage.rotation_at(position) @ matrix
    return matrix

"""When a baked morph plays: its keyframes, its stages' frames, and their markers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from ... import core
from ..limits import LAST_FRAME
from ..progress import Progress, part
from . import drawings, look, shape_keys, transforms
from .meshes import Array

INFLATE = "Inflate (not certified)"


@dataclass(frozen=True)
class Part:
    """One morph of a chain: its first stage, its frames of motion, and the rest before it."""

    first_stage: int
    length: int
    pause: int = 0


@dataclass(frozen=True)
class Tempo:
    """What the user asks for. ``hold`` frames of rest between stages add to the length."""

    start: int
    parts: tuple[Part, ...]
    hold: int = 0
    inflate: bool = False

    @property
    def length(self) -> int:
        """The frames of motion."""
        return sum(one.length for one in self.parts)

    def stretched(self, length: int) -> "Tempo":
        """The same parts, in the same proportions, over another length."""
        ends = np.cumsum([0, *(one.length for one in self.parts)]) * length / self.length
        lengths = np.maximum(np.diff(np.round(ends)), 1)
        parts = (replace(p, length=int(n)) for p, n in zip(self.parts, lengths, strict=True))
        return replace(self, parts=tuple(parts))


@dataclass(frozen=True, eq=False)
class Schedule:
    """A timing worked out: the key index at each keyframe, and each stage's frames."""

    timing: Tempo
    frames: Array
    positions: Array
    stage_frames: list[tuple[int, int]]
    inflate_end: int
    poles: list[tuple[float, Array]]


def plan(morph: "core.Morph", timing: Tempo, progress: Progress = None) -> Schedule:
    """Pace each part on its own, so that appending one leaves the others as they were."""
    opening = max(timing.parts[0].length // 5, 1) if timing.inflate else 0
    frame = timing.start + (opening + timing.hold if timing.inflate else 0)
    frames, positions, stage_frames = [], [], []
    bounds = [*(one.first_stage for one in timing.parts), len(morph.stages)]
    for index, (one, (first, last)) in enumerate(zip(timing.parts, pairwise(bounds), strict=True)):
        step = part(progress, index / len(timing.parts), (index + 1) / len(timing.parts))
        piece = _piece(morph, first, last, step)
        motion = max(one.length - (0 if index else opening), 1)
        pacing = core.pace(piece, motion + timing.hold * (last - first - 1), holds=timing.hold)
        frame += one.pause
        skip = 1 if index and not one.pause else 0
        frames.append(frame + np.asarray(pacing.times, dtype=np.float64)[skip:])
        positions.append(morph.stages[first].first + np.asarray(pacing.positions)[skip:])
        stage_frames += [(frame + int(a), frame + int(b)) for a, b in pacing.stage_frames]
        frame = stage_frames[-1][1]
    if max(frame, -timing.start) > LAST_FRAME:
        raise core.LimitError(
            f"The morph would end at frame {frame:,} and the limit is {LAST_FRAME:,}. "
            "Start it earlier or shorten it."
        )
    times, places = np.concatenate(frames), np.concatenate(positions)
    poles = _poles(morph, times, places)
    return Schedule(timing, times, places, stage_frames, timing.start + opening, poles)


def _piece(morph: "core.Morph", first: int, last: int, progress: Progress) -> "core.Morph":
    if last - first == len(morph.stages):
        return morph
    start, end = morph.stages[first].first, morph.stages[last - 1].last
    stages = [
        replace(stage, first=stage.first - start, last=stage.last - start)
        for stage in morph.stages[first:last]
    ]
    return core.Morph(morph.keys[start : end + 1], stages, progress=progress)


def _poles(morph: "core.Morph", frames: Array, positions: Array) -> list[tuple[float, Array]]:
    """Keyframes that carry the axis along with an opening rotation, which leaves it upright."""
    stage = morph.stages[0]
    if stage.name != "Rotate":
        return [(float(frames[0]), transforms.UP)]
    keys = transforms.unit(morph.keys[: stage.last + 1, np.unique(stage.faces)[:2000]])
    poles = np.array([np.linalg.lstsq(keys[-1], key, rcond=None)[0][2] for key in keys])
    count = int(np.searchsorted(positions, stage.last)) + 1
    blended = [np.interp(positions[:count], np.arange(len(poles)), axis) for axis in poles.T]
    return list(zip(frames[:count].tolist(), np.column_stack(blended), strict=True))


def apply(obj: Any, scene: Any, schedule: Schedule) -> None:
    """Write the keyframes and the markers, and remember the timing."""
    timing, stored = schedule.timing, obj.spheremorph
    if obj.data.users > 1:
        obj.data = obj.data.copy()  # A linked duplicate keeps its own timing.
    stored.wanted_start, stored.wanted_hold = timing.start, timing.hold
    stored.wanted_length = timing.length
    stored.frame_start, stored.hold, stored.inflate = timing.start, timing.hold, timing.inflate
    stored.inflate_end = schedule.inflate_end
    stored.parts.clear()
    for one in timing.parts:
        item = stored.parts.add()
        item.first_stage, item.length, item.pause = one.first_stage, one.length, one.pause
    for stage, frames in zip(stored.stages, schedule.stage_frames, strict=True):
        stage.first_frame, stage.last_frame = frames
    shape_keys.animate(obj, schedule.frames, schedule.positions)
    if look.modifier_of(obj) is not None:
        layouts = [(stage.first_frame, stage.layout) for stage in stored.stages]
        look.key_input(obj, "Layout", layouts, "CONSTANT")
        look.key_input(obj, "Pole", [(f, tuple(pole)) for f, pole in schedule.poles], "LINEAR")
        if timing.inflate:
            swell = [(timing.start, 0.0), (schedule.inflate_end, 1.0)]
            look.key_input(obj, "Inflate", swell, "BEZIER")
    _mark(scene, stages_of(obj))


def _mark(scene: Any, stages: Sequence[tuple[str, int, int]]) -> None:
    """Replace our markers. One that the user has moved, renamed or bound to a camera is theirs."""
    markers, ours = scene.timeline_markers, scene.spheremorph.markers
    for mine in ours:
        same = [m for m in markers if (m.name, m.frame, m.camera) == (mine.name, mine.frame, None)]
        if same:
            markers.remove(same[-1])
    ours.clear()
    for name, first, _ in stages:
        markers.new(name, frame=first).select = False
        mine = ours.add()
        mine.name, mine.frame = name, first


def timing_of(obj: Any) -> Tempo:
    """The timing that a baked morph has now."""
    stored = obj.spheremorph
    parts = tuple(Part(one.first_stage, one.length, one.pause) for one in stored.parts)
    return Tempo(stored.frame_start, parts, stored.hold, stored.inflate)


def stages_of(obj: Any) -> list[tuple[str, int, int]]:
    """Each stage's name, first frame and last frame; none if the object is not baked."""
    if not drawings.is_baked(obj):
        return []
    stored = obj.spheremorph
    stages = [(INFLATE, stored.frame_start, stored.inflate_end)] if stored.inflate else []
    starts = {one.first_stage for one in stored.parts}
    for index, stage in enumerate(stored.stages):
        # A stage that only changes its hidden triangles on the way is one stage to the viewer.
        goes_on = index not in starts and stages[-1][::2] == (stage.name, stage.first_frame)
        first = stages.pop()[1] if goes_on else stage.first_frame
        stages.append((stage.name, first, stage.last_frame))
    return stages


def changed_timing(obj: Any, start: int | None, length: int | None, hold: int | None) -> Tempo:
    """The object's timing with whichever of these are given."""
    timing = timing_of(obj)
    if length is not None:
        timing = timing.stretched(length)
    start = timing.start if start is None else start
    return replace(timing, start=start, hold=timing.hold if hold is None else hold)


def retime(
    obj: Any,
    scene: Any,
    *,
    start: int | None = None,
    length: int | None = None,
    hold: int | None = None,
) -> None:
    """Give a baked morph another start, length or hold. Its shape keys stay as they are."""
    morph = drawings.read_morph(obj)(None)
    apply(obj, scene, plan(morph, changed_timing(obj, start, length, hold)))

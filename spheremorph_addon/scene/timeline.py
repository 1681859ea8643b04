"""When a baked morph plays: its keyframes, its stages' frames, and their markers."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..tasks.timing import Part, Schedule, Tempo, plan
from . import drawings, look, shape_keys

INFLATE = "Inflate (not certified)"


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

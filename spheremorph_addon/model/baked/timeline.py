"""When a baked clip plays: its keyframes, and the frames of its stages."""

from bpy.types import Object, Scene

from .... import core
from ...blender import meshes, shape_keys
from ...properties.access import stored_on
from ...tasks.timing import Schedule, plan
from .. import drawings, look
from . import clips, findings, markers, uncertified_edits


def apply(obj: Object, scene: Scene, schedule: Schedule) -> None:
    """Write the keyframes and the markers, and remember the tempo."""
    uncertified_edits.check_can_be_keyed(obj)
    clip, start = schedule.clip, schedule.tempo.start
    if meshes.of(obj).users > 1:
        obj.data = meshes.of(obj).copy()  # A linked duplicate keeps its own timing.
    was_inflated = stored_on(obj).inflate
    _remember(obj, schedule)
    shape_keys.animate(obj, start + clip.timing.times, schedule.playable.positions)
    stored = stored_on(obj)
    stored.curves_digest = uncertified_edits.curves_digest(obj)
    if look.modifier_of(obj) is not None:
        layouts = [(stage.first_frame, stage.layout) for stage in stored.stages]
        look.key_input(obj, "Layout", layouts, "CONSTANT")
        poles = [(start + frame, tuple(pole)) for frame, *pole in clip.axis.tolist()]
        look.key_input(obj, "Pole", poles, "LINEAR")
        if stored.inflate:
            look.key_input(obj, "Inflate", [(start, 0.0), (stored.inflate_end, 1.0)], "BEZIER")
        elif was_inflated:
            look.key_input(obj, "Inflate", [])
            look.set_input(obj, "Inflate", 1.0)
        findings.show(obj, clip, start)
    markers.mark(scene, obj)


def _remember(obj: Object, schedule: Schedule) -> None:
    tempo, clip, stored = schedule.tempo, schedule.clip, stored_on(obj)
    clips.store(obj, clip.steps, tempo.start)
    stored.wanted_start = stored.frame_start = tempo.start
    stored.wanted_hold = stored.hold = tempo.hold
    stored.wanted_length, stored.staged = clips.length_of(obj), tempo.staged
    stored.inflate = clip.steps[0].kind == "inflate"
    stored.inflate_end = tempo.start + (clip.steps[0].end if stored.inflate else 0)
    for stage, (first, last) in zip(stored.stages, clip.timing.stage_frames, strict=True):
        stage.first_frame, stage.last_frame = tempo.start + first, tempo.start + last
    stored.parts.clear()
    for first, after in zip(tempo.parts, [*tempo.parts[1:], len(stored.stages)], strict=True):
        item, frames = stored.parts.add(), clip.timing.stage_frames
        item.first_stage, item.length = first, sum(b - a for a, b in frames[first:after])
        item.pause = frames[first][0] - frames[first - 1][1] if first else 0


def stages_of(obj: Object) -> list[tuple[str, int, int]]:
    """Each step's title, first frame and last frame; none if the object is not baked."""
    beats = clips.beats_of(obj) if drawings.is_baked(obj) else []
    return [(beat.title, beat.first, beat.last) for beat in beats]


def retime(obj: Object, scene: Scene) -> "core.Clip":
    """Key a baked clip afresh, as its list asks, in Blender's own process."""
    stored = clips.read(obj)
    schedule = plan(stored.morph(None), stored.tempo)
    apply(obj, scene, schedule)
    return schedule.clip

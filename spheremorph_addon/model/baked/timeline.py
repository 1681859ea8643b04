"""When a baked clip plays: its keyframes, and the frames of its stages."""

from itertools import pairwise

from bpy.types import Object, Scene

from .... import core
from ...blender import meshes, shape_keys
from ...properties.access import stored_on
from ...tasks.clips import SceneClip
from .. import direction_maps, drawings, look
from . import baking, clips, findings, markers, uncertified_edits


def apply(obj: Object, scene: Scene, timed: SceneClip) -> None:
    """Write a clip's steps, attempts, keyframes and markers. The object has its morph already."""
    uncertified_edits.check_can_be_keyed(obj)
    clip, start = timed.clip, timed.settings.start
    if meshes.of(obj).users > 1:
        obj.data = meshes.of(obj).copy()  # A linked duplicate keeps its own timing.
    was_inflated = stored_on(obj).inflate
    _remember(obj, timed)
    baking.write_attempts(obj, clip)
    shape_keys.animate(obj, start + timed.timing.times, timed.timing.positions)
    stored = stored_on(obj)
    stored.curves_digest = uncertified_edits.curves_digest(obj)
    if look.modifier_of(obj) is not None:
        look.key_input(obj, "Layout", _layouts(obj, clip), "CONSTANT")
        poles = [(start + frame, tuple(pole)) for frame, *pole in clip.axis.tolist()]
        look.key_input(obj, "Pole", poles, "LINEAR")
        if stored.inflate:
            look.key_input(obj, "Inflate", [(start, 0.0), (stored.inflate_end, 1.0)], "BEZIER")
        elif was_inflated:
            look.key_input(obj, "Inflate", [])
            look.set_input(obj, "Inflate", 1.0)
        findings.show(obj, clip, start)
        direction_maps.show_pole(obj, poles)
    markers.mark(scene, obj)


def _layouts(obj: Object, clip: "core.Clip") -> list[tuple[int, int]]:
    """The layout from each of some frames: the playing stage's, unless a cue names another."""
    stored = stored_on(obj)
    starts = [stage.first_frame for stage in stored.stages]
    for index, (before, after) in enumerate(pairwise(clip.morph.stages), 1):
        if bool(len(before.seam)) != bool(len(after.seam)):  # The hold shows the seam come or go.
            starts[index] = stored.stages[index - 1].last_frame
    keys = {start: stage.layout for start, stage in zip(starts, stored.stages, strict=True)}
    for cue in clip.cues if any(cue.stage is not None for cue in clip.cues) else ():
        frame = stored.frame_start + cue.frame
        playing = sum(start <= frame for start in starts[1:])
        keys[frame] = stored.stages[playing if cue.stage is None else cue.stage].layout
    return sorted(keys.items())


def _remember(obj: Object, timed: SceneClip) -> None:
    settings, clip, stored = timed.settings, timed.clip, stored_on(obj)
    clips.store(obj, clip.steps, settings.start)
    stored.wanted_start = stored.frame_start = settings.start
    stored.wanted_hold = stored.hold = settings.hold
    stored.wanted_length, stored.staged = clips.length_of(obj), settings.staged
    stored.inflate = clip.steps[0].kind == "inflate"
    stored.inflate_end = settings.start + (clip.steps[0].end if stored.inflate else 0)
    for stage, (first, last) in zip(stored.stages, clip.timing.stage_frames, strict=True):
        stage.first_frame, stage.last_frame = settings.start + first, settings.start + last
    stored.parts.clear()
    for first, after in zip(settings.parts, [*settings.parts[1:], len(stored.stages)], strict=True):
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
    timed = SceneClip(stored(None), stored.settings)
    apply(obj, scene, timed)
    return timed.clip

"""Building a clip: adding, removing and moving its steps, and following edits to its list."""

from contextlib import suppress
from functools import partial
from typing import Any, cast

import bpy
from bpy.types import Context, Object

from ... import core
from .. import dependencies, render
from ..blender import meshes, shape_keys
from ..model import drawings, sources
from ..model.baked import markers, timeline, uncertified_edits
from ..properties import options, steps
from ..properties.access import session_of, settings_of, stored_on
from ..properties.fields import props
from ..tasks import sequences
from ..tasks.timing import Tempo
from .animate import Animation, not_baked, read_clip
from .base import required_subject, subject, unusable
from .jobs import Work

_FRESH: Any = {"SKIP_SAVE"}

_KINDS = (
    ("SHOW", "Pause", "The drawing as it is, under a caption of yours"),
    ("SHELLING", "Shelling", "Colour the faces in from north to south, until done or stuck"),
    ("SHELLED", "Shelled", "The finished shelling, if the drawing is shellable"),
    ("CYCLE", "Cycle", "The faces that block the shelling, if the drawing is not shellable"),
    ("RING", "Cannot Sink", "The faces that forbid a sink, if the drawing is not sinkable"),
    ("SUNK", "Sunk", "The camera goes under a drawing that has sunk"),
    None,
    ("TURN", "Turn to a Good Pole", "At the end, turn to a pole that shells, or else that sinks"),
    ("SINK", "Sink", "At the end, sink the drawing"),
    ("MORPH", "Morph", "At the end, morph as the Morph panel says"),
)

_HOLD, _TURN_LENGTH = 12, 72

_QUICK = 500_000
"""Vertices in all keys up to which a clip keeps up with a dragged length. Above, Retime does it."""


class SPHEREMORPH_OT_add_step(Animation):
    bl_idname = "spheremorph.add_step"
    bl_label = "Add Step"
    bl_description = "Add a step to this clip. On a drawing, start a new clip with it"
    fits_scene = True

    kind: str = props.EnumProperty(name="Step", items=_KINDS, options=_FRESH)
    method: str = options.method()
    target: str = props.StringProperty(
        name="Target", description="The name of the object that a morph ends at", options=_FRESH
    )
    unidirectional: bool = options.unidirectional()
    via_coherent: bool = options.via_coherent()

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        obj = subject(context)
        return not_baked(context) if obj and drawings.is_baked(obj) else unusable(obj)

    def _addition(self, context: Context, clip: Object | None) -> sequences.Addition:
        settings = settings_of(context.scene)
        pause = stored_on(clip).steps[-1].hold if clip and stored_on(clip).steps else _HOLD
        if self.kind == "TURN":
            return sequences.Addition(None, sequences.turning, _TURN_LENGTH, pause)
        if self.kind == "SINK":
            sinking = partial(sequences.sinking, cast(Any, settings.solution.lower()))
            return sequences.Addition(None, sinking, settings.sink_length, pause)
        if self.kind == "MORPH":
            morphing = self.morphing(context, clip, self.target)
            return sequences.Addition(None, morphing, settings.morph_length, pause)
        return sequences.Addition(self.kind.lower())

    def prepare(self, context: Context) -> Work:
        obj = self.obj = required_subject(context)
        if not drawings.is_baked(obj):
            tempo = Tempo(settings_of(context.scene).frame_start, hold=_HOLD, staged=True)
            source = sources.read(context, obj)
            return partial(sequences.begin, source, tempo, self._addition(context, None))
        stored = read_clip(obj)
        self.after = min(stored_on(obj).active_step, len(stored.tempo.steps) - 1)
        return partial(sequences.add, stored, self._addition(context, obj), self.after)

    def finish(self, context: Context, result: Any) -> None:
        if isinstance(result, sequences.Edited):
            self.change(context, self.obj, result)
            stored = stored_on(self.obj)
            stored.active_step = len(stored.steps) - 1 if result.start else self.after + 1
        else:
            self.bake(context, self.obj, *result)
            stored = stored_on(required_subject(context))
            stored.active_step = len(stored.steps) - 1


class _StepJob(Animation):
    obj: Object

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return not_baked(context)

    def chosen(self, count: int) -> int:
        """The step that was named, or else the list's."""
        given = self.properties.is_property_set("index")
        index = self.properties.index if given else stored_on(self.obj).active_step
        if index >= count:
            raise core.InputError(f"“{self.obj.name}” has only the steps 0 to {count - 1}.")
        return int(index)


def _index() -> Any:
    return props.IntProperty(
        name="Step", description="From 0; by default the list's", min=0, options=_FRESH
    )


class SPHEREMORPH_OT_remove_step(_StepJob):
    bl_idname = "spheremorph.remove_step"
    bl_label = "Remove Step"
    bl_description = "Remove this step. Of the motions only the last can go, with what follows it"

    index: int = _index()

    def prepare(self, context: Context) -> Work:
        self.obj = required_subject(context)
        stored = read_clip(self.obj)
        return partial(sequences.remove, stored, self.chosen(len(stored.tempo.steps)))

    def finish(self, context: Context, result: sequences.Edited) -> None:
        self.change(context, self.obj, result)


class SPHEREMORPH_OT_move_step(_StepJob):
    bl_idname = "spheremorph.move_step"
    bl_label = "Move Step"
    bl_description = "Move this step earlier or later. Motions keep their order"

    index: int = _index()
    direction: str = props.EnumProperty(
        name="Direction", items=[("UP", "Earlier", ""), ("DOWN", "Later", "")], options=_FRESH
    )

    def prepare(self, context: Context) -> Work:
        self.obj = required_subject(context)
        stored = read_clip(self.obj)
        index = self.chosen(len(stored.tempo.steps))
        self.goal = index + (1 if self.direction == "DOWN" else -1)
        if not 0 <= self.goal < len(stored.tempo.steps):
            raise core.InputError(
                f"That step is the {'last' if self.goal > 0 else 'first'} already."
            )
        return partial(sequences.swap, stored, min(index, self.goal))

    def finish(self, context: Context, result: sequences.Edited) -> None:
        self.change(context, self.obj, result)
        stored_on(self.obj).active_step = self.goal


def _words_changed(obj: Object) -> None:
    frames = [step.first_frame for step in stored_on(obj).steps]
    for scene in obj.users_scene:
        if frames and frames == [marker.frame for marker in settings_of(scene).markers]:
            markers.mark(scene, obj)
    render.recaption(obj)


def _frames_changed(obj: Object) -> None:
    """Key a small clip at once. Where that cannot be done, Retime lights up and says why."""
    context = bpy.context
    if not drawings.is_baked(obj) or obj.mode != "OBJECT" or session_of(context).running:
        return
    if len(meshes.of(obj).vertices) * shape_keys.count(obj) > _QUICK or dependencies.load():
        return
    with suppress(core.SphereMorphError):
        uncertified_edits.check_plays(obj)
        scene = context.scene if context.scene in obj.users_scene else None
        if scene is not None:
            render.follow(obj, timeline.retime(obj, scene))


CLASSES = (SPHEREMORPH_OT_add_step, SPHEREMORPH_OT_remove_step, SPHEREMORPH_OT_move_step)


def register() -> None:
    steps.caption_watchers.append(_words_changed)
    steps.timing_watchers.append(_frames_changed)


def unregister() -> None:
    steps.caption_watchers.remove(_words_changed)
    steps.timing_watchers.remove(_frames_changed)

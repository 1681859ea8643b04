"""Building a clip: adding, removing and moving its steps, and following edits to its list."""

from contextlib import suppress
from functools import partial
from operator import methodcaller
from typing import Any, cast

import bpy
from bpy.types import Context, Object

from ... import core
from .. import dependencies, render
from ..blender import meshes, shape_keys
from ..model import drawings, sources
from ..model.baked import clips, markers, timeline, uncertified_edits
from ..properties import options, steps
from ..properties.access import session_of, settings_of, stored_on
from ..properties.fields import props
from ..tasks import clips as tasks
from ..tasks.clips import ClipSettings, Motion, SceneClip
from .animate import Animation, not_baked, read_clip
from .base import required_subject, subject, unusable
from .jobs import Work

_FRESH: Any = {"SKIP_SAVE"}

_MOTIONS = (
    ("TURN", "Turn to a Good Pole", "At the end, turn to a pole that shells, or else that sinks"),
    ("SINK", "Sink", "At the end, sink the drawing"),
    ("MORPH", "Morph", "At the end, morph by the method and to the target in the sidebar"),
)

_STILL = [(name.upper(), k.title, k.offer) for name, k in core.STEP_KINDS.items() if k.offer]

_HOLD, _TURN_LENGTH = 12, 72

_QUICK = 500_000
"""Vertices in all keys up to which a clip keeps up with a dragged length. Above, Retime does it."""


class SPHEREMORPH_OT_add_step(Animation):
    bl_idname = "spheremorph.add_step"
    bl_label = "Add Step"
    bl_description = "Add a step to this clip. On a drawing, start a new clip with it"

    kind: str = props.EnumProperty(name="Step", items=[*_STILL, None, *_MOTIONS], options=_FRESH)
    method: str = options.method()
    target: str = options.target()
    unidirectional: bool = options.unidirectional()
    via_coherent: bool = options.via_coherent()

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        obj = subject(context)
        return not_baked(context) if obj and drawings.is_baked(obj) else unusable(obj)

    def _motion(self, context: Context, clip: Object | None) -> tuple[Motion, int | None]:
        """What the kind adds, and its length."""
        settings = settings_of(context.scene)
        if self.kind == "TURN":
            return tasks.turning, _TURN_LENGTH
        if self.kind == "SINK":
            return partial(
                tasks.sinking, cast(Any, settings.solution.lower())
            ), settings.sink_length
        if self.kind == "MORPH":
            return self.morphing(context, clip, self.target), settings.morph_length
        return partial(tasks.standing, self.kind.lower()), None

    def prepare(self, context: Context) -> Work:
        obj = self.obj = required_subject(context)
        self.place = -1
        if not drawings.is_baked(obj):
            settings = ClipSettings(settings_of(context.scene).frame_start, _HOLD, staged=True)
            source, (motion, length) = sources.read(context, obj), self._motion(context, None)
            return partial(tasks.new, source, motion, settings, length, False)
        stored = read_clip(obj)
        if any(self.kind == name for name, _, _ in _MOTIONS):
            pause = stored.steps[-1].hold if stored_on(obj).steps else _HOLD
            return partial(tasks.append, stored, *self._motion(context, obj), pause)
        self.place = min(stored_on(obj).active_step + 1, len(stored.steps))
        step = core.Step(self.kind.lower(), hold=stored.settings.hold)
        return partial(tasks.edit, stored, methodcaller("inserted", self.place, step))

    def finish(self, context: Context, result: Any) -> None:
        if isinstance(result, SceneClip):
            self.change(context, self.obj, result)
        else:
            self.obj = self.bake(context, self.obj, *result)
        with clips.writing(self.obj) as stored:
            stored.active_step = self.place % len(stored.steps)


class _StepJob(Animation):
    """A job that edits a clip's list of steps."""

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


class SPHEREMORPH_OT_remove_step(_StepJob):
    bl_idname = "spheremorph.remove_step"
    bl_label = "Remove Step"
    bl_description = "Remove this step. Of the motions only the last can go, with what follows it"

    index: int = options.list_index("Step")

    def prepare(self, context: Context) -> Work:
        self.obj = required_subject(context)
        stored = read_clip(self.obj)
        return partial(tasks.edit, stored, methodcaller("removed", self.chosen(len(stored.steps))))

    def finish(self, context: Context, result: SceneClip) -> None:
        self.change(context, self.obj, result)


class SPHEREMORPH_OT_move_step(_StepJob):
    bl_idname = "spheremorph.move_step"
    bl_label = "Move Step"
    bl_description = "Move this step earlier or later. Motions keep their order"

    index: int = options.list_index("Step")
    direction: str = props.EnumProperty(
        name="Direction", items=[("UP", "Earlier", ""), ("DOWN", "Later", "")], options=_FRESH
    )

    def prepare(self, context: Context) -> Work:
        self.obj = required_subject(context)
        stored = read_clip(self.obj)
        index = self.chosen(len(stored.steps))
        self.goal = index + (1 if self.direction == "DOWN" else -1)
        if not 0 <= self.goal < len(stored.steps):
            raise core.InputError(
                f"That step is the {'last' if self.goal > 0 else 'first'} already."
            )
        return partial(tasks.edit, stored, methodcaller("moved", index, self.goal))

    def finish(self, context: Context, result: SceneClip) -> None:
        self.change(context, self.obj, result)
        with clips.writing(self.obj) as stored:
            stored.active_step = self.goal


def _words_changed(obj: Object) -> None:
    frames = [step.first_frame for step in stored_on(obj).steps]
    for scene in obj.users_scene:
        if frames and frames == [marker.frame for marker in settings_of(scene).markers]:
            markers.mark(scene, obj)
    render.recaption(obj)


def _step_chosen(obj: Object) -> None:
    """Go to the middle of the step, where its caption and its picture are both to be seen."""
    stored, scene = stored_on(obj), bpy.context.scene
    if stored.active_step < len(stored.steps) and scene in obj.users_scene:
        step = stored.steps[stored.active_step]
        scene.frame_current = (step.first_frame + step.last_frame) // 2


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
    steps.choice_watchers.append(_step_chosen)


def unregister() -> None:
    steps.caption_watchers.remove(_words_changed)
    steps.timing_watchers.remove(_frames_changed)
    steps.choice_watchers.remove(_step_chosen)

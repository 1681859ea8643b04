"""Sink and Morph, which bake a new clip, and Append Morph and Retime, which change one."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from bpy.types import Context, Object

from ... import core
from .. import render
from ..blender import transforms
from ..model import drawings, look, sources
from ..model.baked import baking, clips, timeline, uncertified_edits
from ..properties import options
from ..properties.access import settings_of, stored_on
from ..properties.fields import props
from ..scene import placement, viewport
from ..tasks import clips as tasks
from ..tasks.clips import ClipSettings, Motion, SceneClip, StoredClip
from ..tasks.sources import Drawing, Source, blaming
from .base import drawing_of_map, named_or_subject, required_subject, subject, unusable
from .jobs import Job, Work


def targets(context: Context) -> list[Object]:
    """The target picked in the sidebar, or else the other selected meshes."""
    source, picked = subject(context), drawing_of_map(context, settings_of(context.scene).target)
    if picked is not None and picked != source and context.scene in picked.users_scene:
        return [picked]
    selected = dict.fromkeys(drawing_of_map(context, obj) for obj in context.selected_objects)
    return [obj for obj in selected if obj is not None and obj != source and not unusable(obj)]


def original_of(context: Context, obj: Object | None) -> Object | None:
    """What a pose is a copy of, if that is still in the scene."""
    original = stored_on(obj).posed_from if obj and drawings.is_drawing(obj) else None
    return original if original and context.scene in original.users_scene else None


def read_target(context: Context, name: str) -> Source | None:
    found = [named_or_subject(context, name)] if name else targets(context)
    if len(found) > 1:
        raise core.InputError(
            f"{len(found) + 1} meshes are selected. Select the target and then the source, or "
            "pick a target in the sidebar."
        )
    for obj in found:
        with blaming(obj.session_uid):
            if reason := unusable(obj):
                raise core.InputError(f"{reason}.")
            return sources.read(context, obj)
    return None


def not_baked(context: Context) -> str | None:
    """Why the subject is no clip that can be changed, if it is none."""
    obj = subject(context)
    if obj is None or not drawings.is_baked(obj):
        return "Select an object that Sink, Morph or Explain has made"
    if not sources.is_editable(obj):
        return f"“{obj.name}” is linked from another file: make it local first"
    return unusable(obj)


def read_clip(obj: Object) -> StoredClip:
    """A baked clip that is about to be keyed afresh."""
    if obj.mode == "EDIT":
        obj.update_from_editmode()
    uncertified_edits.check_can_be_keyed(obj)
    return clips.read(obj)


class Animation(Job):
    """A job that makes a clip, or changes one."""

    suffix = "Clip"

    page = "ANIMATE"

    def bake(self, context: Context, source: Object, drawing: Drawing, timed: SceneClip) -> Object:
        """Put a new clip beside its source."""
        name, clip = drawings.name_from(source, self.suffix), timed.clip
        obj = baking.new_morph(name, clip.morph, drawing)
        baking.inherit_style(source, obj)
        timeline.apply(obj, context.scene, timed)
        if any(clip.findings) or len(clip.keys) > len(clip.morph.keys):
            look.set_input(obj, "Show Witness", False)  # The steps show each witness in its turn.
        if look.defaults(obj)["Show Seam"]:
            look.set_input(obj, "Show Seam", True)
        placement.add(context, obj, source)
        placement.select_only(context, [obj])
        viewport.face(context, obj, clip)
        self._announce(context, obj, clip)
        if self.interactive:  # A script's scene stays at its frame.
            placement.show_clip(context, obj)
        return obj

    def change(self, context: Context, obj: Object, timed: SceneClip) -> None:
        """Give a clip other steps, and maybe another morph."""
        if not baking.has_morph(obj, timed.clip.morph):
            baking.replace_morph(obj, timed.clip.morph)
            placement.select_only(context, [obj])
            viewport.face(context, obj, timed.clip)
        timeline.apply(obj, context.scene, timed)
        self._announce(context, obj, timed.clip)

    def _announce(self, context: Context, obj: Object, clip: "core.Clip") -> None:
        """Keep a render set-up in step, and say where the clip is on the timeline."""
        scene, stages = context.scene, timeline.stages_of(obj)
        render.follow(obj, clip)
        first, last = stages[0][1], stages[-1][2]
        text = f"“{obj.name}” plays from frame {first} to {last}. {stored_on(obj).notes}".strip()
        # So that Space plays all of it. A script's range is left alone for a plain sink or morph.
        if self.interactive or any(not step.stages for step in clip.steps):
            scene.frame_end = max(scene.frame_end, last)
        if clip.steps[-1].kind == "ring":
            text += " It does not sink from this pole."
        if clip.steps[-1].kind == "blend":
            text += f" {clip.steps[-1].note}."
        self.report({"INFO"}, text)

    def morphing(self, context: Context, obj: Object | None, target: str) -> Motion:
        """The morph to a target, in the space of the clip ``obj`` or else of a new one."""
        to_local = None if obj is None else np.linalg.inv(transforms.linear_part(obj)[0])
        how = self.method_options(context)
        return partial(tasks.morphing, read_target(context, target), to_local, how)

    def method_options(self, context: Context) -> dict[str, Any]:
        """The arguments for ``core.morph``. The sidebar's greyed-out checkbox does not count."""
        method = self.option(context, "method").lower()
        asked = method != "full" or self.properties.is_property_set("unidirectional")
        return {
            "method": method,
            "unidirectional": asked and self.option(context, "unidirectional"),
            "via_coherent": self.option(context, "via_coherent"),
        }


class NewClip(Animation):
    """A job that bakes a clip beside its ``source``."""

    source: Source

    def work(self, context: Context, motion: Motion) -> Work:
        """With the start, the length and the opening that were asked for."""
        length = self.option(context, "length", f"{self.suffix.lower()}_length")
        settings, inflate = (
            ClipSettings(self.option(context, "frame_start")),
            self.option(context, "inflate"),
        )
        return partial(tasks.new, self.source, motion, settings, length, inflate)

    def finish(self, context: Context, result: tuple[Drawing, SceneClip]) -> None:
        self.bake(context, sources.owner(self.source), *result)


class SPHEREMORPH_OT_sink(NewClip):
    bl_idname = "spheremorph.sink"
    bl_label = "Sink"
    bl_description = (
        "Make an animated copy in which every vertex slides along its line of longitude until the "
        "whole drawing is in the southern hemisphere. No edges ever cross"
    )
    suffix = "Sink"

    frame_start: int = options.frame_start()
    length: int = options.length(120)
    solution: str = options.solution()
    inflate: bool = options.inflate()

    def prepare(self, context: Context) -> Work:
        self.source = sources.read(context, required_subject(context))
        solution = self.option(context, "solution").lower()
        return self.work(context, partial(tasks.sinking, solution))


class SPHEREMORPH_OT_morph(NewClip):
    bl_idname = "spheremorph.morph"
    bl_label = "Morph"
    bl_description = (
        "Make an animated copy that turns into another drawing of the same graph, with no edges "
        "ever crossing. With no target it becomes round and even"
    )
    suffix = "Morph"

    method: str = options.method()
    target: str = options.target()
    unidirectional: bool = options.unidirectional()
    via_coherent: bool = options.via_coherent()
    frame_start: int = options.frame_start()
    length: int = options.length(240)
    inflate: bool = options.inflate()

    pose: str = props.EnumProperty(
        name="Pose",
        items=[
            ("NONE", "None", "Start at the active object"),
            ("TO", "To Pose", "Make an animation from the original to this pose"),
            ("BACK", "Back", "Make an animation from this pose back to the original"),
        ],
        options={"SKIP_SAVE"},
    )

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        item = properties.bl_rna.properties["pose"].enum_items[properties.pose]
        return cls.bl_description if properties.pose == "NONE" else str(item.description)

    def prepare(self, context: Context) -> Work:
        start, end = required_subject(context), self.target
        if self.pose != "NONE":
            if (original := original_of(context, start)) is None:
                raise core.InputError("Select a copy that Pose a Morph has made.")
            start, end = (original, start.name) if self.pose == "TO" else (start, original.name)
        self.source = sources.read(context, start)
        return self.work(context, self.morphing(context, None, end))


class SPHEREMORPH_OT_append_morph(Animation):
    bl_idname = "spheremorph.append_morph"
    bl_label = "Append Morph"
    bl_description = (
        "Continue this animation: rest at its end, then morph on to the target. "
        "What is already there keeps its frames"
    )

    method: str = options.method()
    target: str = options.target()
    unidirectional: bool = options.unidirectional()
    via_coherent: bool = options.via_coherent()
    hold: int = options.pause()
    length: int = options.length(240)

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return not_baked(context)

    def prepare(self, context: Context) -> Work:
        self.obj = required_subject(context)
        stored, motion = read_clip(self.obj), self.morphing(context, self.obj, self.target)
        length = self.option(context, "length", "morph_length")
        return partial(tasks.append, stored, motion, length, self.option(context, "hold", "pause"))

    def finish(self, context: Context, result: SceneClip) -> None:
        self.change(context, self.obj, result)


class SPHEREMORPH_OT_retime(Animation):
    bl_idname = "spheremorph.retime"
    bl_label = "Retime"
    bl_description = "Change when this animation starts and how long it takes. Its path stays"

    frame_start: int = options.frame_start()
    length: int = options.length(120)
    hold: int = options.hold()

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return not_baked(context)

    def _wanted(self, obj: Object, name: str) -> int:
        if self.properties.is_property_set(name):
            return int(getattr(self, name))
        return int(getattr(stored_on(obj), f"wanted_{name.removeprefix('frame_')}"))

    def prepare(self, context: Context) -> Work:
        obj = self.obj = required_subject(context)
        stored = read_clip(obj)
        start, length, hold = (self._wanted(obj, n) for n in ("frame_start", "length", "hold"))
        # What is left as it was keeps the lengths and holds that the steps have been given.
        given = self.properties.is_property_set
        stretch = given("length") or length != clips.length_of(obj)
        new_hold = hold if given("hold") or hold != stored.settings.hold else None
        stored = replace(stored, settings=replace(stored.settings, start=start))
        return partial(tasks.retime, stored, length if stretch else None, new_hold)

    def finish(self, context: Context, result: SceneClip) -> None:
        self.change(context, self.obj, result)


CLASSES = (
    SPHEREMORPH_OT_sink,
    SPHEREMORPH_OT_morph,
    SPHEREMORPH_OT_append_morph,
    SPHEREMORPH_OT_retime,
)

"""Sink and Morph, which bake a new object, and Append Morph and Retime, which change one."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from bpy.types import Context, Object

from ... import core
from ..properties import options
from ..properties.access import settings_of, stored_on
from ..properties.fields import props
from ..scene import baking, drawings, placement, render, sources, timeline, transforms
from ..tasks import animations
from ..tasks.sources import Source, blaming
from ..tasks.timing import Part, Schedule, Tempo
from .base import behind, named_or_subject, required_subject, subject, unusable
from .jobs import Job, Work

_TARGET = "The name of the object to end at, instead of the sidebar's or the other selected mesh"


def targets(context: Context) -> list[Object]:
    """The target picked in the sidebar, or else the other selected meshes."""
    source, picked = subject(context), behind(context, settings_of(context.scene).target)
    if picked is not None and picked != source and context.scene in picked.users_scene:
        return [picked]
    selected = dict.fromkeys(behind(context, obj) for obj in context.selected_objects)
    return [obj for obj in selected if obj is not None and obj != source and not unusable(obj)]


def original_of(context: Context, obj: Object | None) -> Object | None:
    """What a pose is a copy of, if that is still in the scene."""
    original = stored_on(obj).posed_from if obj and drawings.is_drawing(obj) else None
    return original if original and context.scene in original.users_scene else None


def _read_target(context: Context, name: str) -> Source | None:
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


def _not_baked(context: Context) -> str | None:
    obj = subject(context)
    if obj is None or not drawings.is_baked(obj):
        return "Select an object that Sink or Morph has made"
    if not sources.is_editable(obj):
        return f"“{obj.name}” is linked from another file: make it local first"
    return unusable(obj)


class _Animation(Job):
    def announce(self, context: Context, obj: Object) -> None:
        """Keep a render set-up in step, and say where the morph is on the timeline."""
        scene, stages = context.scene, timeline.stages_of(obj)
        render.follow(scene, obj)
        first, last = stages[0][1], stages[-1][2]
        text = f"“{obj.name}” plays from frame {first} to {last}. {stored_on(obj).notes}".strip()
        if last > scene.frame_end:
            text += f" The scene ends at frame {scene.frame_end}; Set Up Render fits it."
        self.report({"INFO"}, text)

    def method_options(self, context: Context) -> dict[str, Any]:
        """The arguments for ``core.morph``. The sidebar's greyed-out checkbox does not count."""
        method = self.option(context, "method").lower()
        asked = method != "full" or self.properties.is_property_set("unidirectional")
        return {
            "method": method,
            "unidirectional": asked and self.option(context, "unidirectional"),
            "via_coherent": self.option(context, "via_coherent"),
        }


class _NewAnimation(_Animation):
    suffix = ""
    source: Source

    def timing(self, context: Context) -> Tempo:
        """The start, length and opening that were asked for."""
        length = self.option(context, "length", f"{self.suffix.lower()}_length")
        start, inflate = self.option(context, "frame_start"), self.option(context, "inflate")
        return Tempo(start, (Part(0, length),), inflate=inflate)

    def finish(self, context: Context, result: animations.Animation) -> None:
        source = sources.owner(self.source)
        name = drawings.name_from(source, self.suffix)
        obj = baking.new_morph(name, result.morph, result.drawing)
        baking.inherit_style(source, obj)
        timeline.apply(obj, context.scene, result.schedule)
        placement.add(context, obj, source)
        placement.select_only(context, [obj])
        self.announce(context, obj)


class SPHEREMORPH_OT_sink(_NewAnimation):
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
        return partial(animations.sink, self.source, solution, self.timing(context))


class SPHEREMORPH_OT_morph(_NewAnimation):
    bl_idname = "spheremorph.morph"
    bl_label = "Morph"
    bl_description = (
        "Make an animated copy that turns into another drawing of the same graph, with no edges "
        "ever crossing. With no target it becomes round and even"
    )
    suffix = "Morph"

    method: str = options.method()
    target: str = props.StringProperty(name="Target", description=_TARGET, options={"SKIP_SAVE"})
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
        target, how = _read_target(context, end), self.method_options(context)
        return partial(animations.morph, self.source, target, how, self.timing(context))


class SPHEREMORPH_OT_append_morph(_Animation):
    bl_idname = "spheremorph.append_morph"
    bl_label = "Append Morph"
    bl_description = (
        "Continue this animation: rest at its end, then morph on to the target. "
        "What is already there keeps its frames"
    )

    method: str = options.method()
    target: str = props.StringProperty(name="Target", description=_TARGET, options={"SKIP_SAVE"})
    unidirectional: bool = options.unidirectional()
    via_coherent: bool = options.via_coherent()
    hold: int = options.pause()
    length: int = options.length(240)

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return _not_baked(context)

    def prepare(self, context: Context) -> Work:
        obj = self.obj = required_subject(context)
        if obj.mode == "EDIT":
            obj.update_from_editmode()
        stored, timing = drawings.read_morph(obj), timeline.timing_of(obj)
        target, how = _read_target(context, self.target), self.method_options(context)
        to_local = np.linalg.inv(transforms.linear_part(obj)[0])
        length = self.option(context, "length", "morph_length")
        added = Part(len(stored_on(obj).stages), length, self.option(context, "hold", "pause"))
        timing = replace(timing, parts=(*timing.parts, added))
        return partial(animations.append, stored, target, to_local, how, timing)

    def finish(
        self, context: Context, result: tuple["core.Morph", "core.SphereTriangulation", Schedule]
    ) -> None:
        obj, (morph, start, schedule) = self.obj, result
        baking.replace_morph(obj, morph, start)
        timeline.apply(obj, context.scene, schedule)
        placement.select_only(context, [obj])
        self.announce(context, obj)


class SPHEREMORPH_OT_retime(_Animation):
    bl_idname = "spheremorph.retime"
    bl_label = "Retime"
    bl_description = "Change when this animation starts and how long it takes. Its path stays"

    frame_start: int = options.frame_start()
    length: int = options.length(120)
    hold: int = options.hold()

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return _not_baked(context)

    def _timing(self, obj: Object) -> Tempo:
        start, length, hold = (
            getattr(self, name)
            if self.properties.is_property_set(name)
            else getattr(stored_on(obj), f"wanted_{name.removeprefix('frame_')}")
            for name in ("frame_start", "length", "hold")
        )
        return timeline.changed_timing(obj, start, length, hold)

    def prepare(self, context: Context) -> Work:
        obj = self.obj = required_subject(context)
        if obj.mode == "EDIT":
            obj.update_from_editmode()
        return partial(animations.retime, drawings.read_morph(obj), self._timing(obj))

    def finish(self, context: Context, result: Schedule) -> None:
        timeline.apply(self.obj, context.scene, result)
        self.announce(context, self.obj)


CLASSES = (
    SPHEREMORPH_OT_sink,
    SPHEREMORPH_OT_morph,
    SPHEREMORPH_OT_append_morph,
    SPHEREMORPH_OT_retime,
)

"""Sink and Morph, which bake a new object, and Append Morph and Retime, which change one."""

from dataclasses import replace
from typing import Any

import numpy as np
from bpy.props import StringProperty

from ... import core
from ..progress import Progress, part
from ..properties import options
from ..scene import baking, drawings, placement, render, sources, timeline, transforms
from ..scene.drawings import Drawing
from ..scene.timeline import Part, Schedule, Tempo
from .base import behind, blaming, named_or_subject, subject, unusable
from .jobs import Job, Work

_TARGET = "The name of the object to end at, instead of the sidebar's or the other selected mesh"


def targets(context: Any) -> list[Any]:
    """The target picked in the sidebar, or else the other selected meshes."""
    source, picked = subject(context), behind(context, context.scene.spheremorph.target)
    if picked not in (None, source) and context.scene in picked.users_scene:
        return [picked]
    selected = dict.fromkeys(behind(context, obj) for obj in context.selected_objects)
    return [obj for obj in selected if obj != source and not unusable(obj)]


def _read_target(context: Any, name: str) -> sources.Source | None:
    found = [named_or_subject(context, name)] if name else targets(context)
    if len(found) > 1:
        raise core.InputError(
            f"{len(found) + 1} meshes are selected. Select the target and then the source, or "
            "pick a target in the sidebar."
        )
    for obj in found:
        with blaming(obj):
            if reason := unusable(obj):
                raise core.InputError(f"{reason}.")
            return sources.read(context, obj)
    return None


def _load_target(target: sources.Source | None, progress: Progress) -> Drawing | None:
    if target is None:
        return None
    with blaming(target.obj):
        return target.load_as_seen(progress)


def _not_baked(context: Any) -> str | None:
    obj = subject(context)
    if not drawings.is_baked(obj):
        return "Select an object that Sink or Morph has made"
    if not sources.is_editable(obj):
        return f"“{obj.name}” is linked from another file: make it local first"
    return unusable(obj)


class _Animation(Job):
    def announce(self, context: Any, obj: Any) -> None:
        """Keep a render set-up in step, and say where the morph is on the timeline."""
        scene, stages = context.scene, timeline.stages_of(obj)
        render.follow(scene, obj)
        first, last = stages[0][1], stages[-1][2]
        text = f"“{obj.name}” plays from frame {first} to {last}. {obj.spheremorph.notes}".strip()
        if last > scene.frame_end:
            text += f" The scene ends at frame {scene.frame_end}; Set Up Render fits it."
        self.report({"INFO"}, text)

    def method_options(self, context: Any) -> dict[str, Any]:
        """The arguments for ``core.morph``. The sidebar's greyed-out checkbox does not count."""
        method = self.option(context, "method").lower()
        asked = method != "full" or self.properties.is_property_set("unidirectional")
        return {
            "method": method,
            "unidirectional": asked and self.option(context, "unidirectional"),
        }


class _NewAnimation(_Animation):
    suffix = ""

    def timing(self, context: Any) -> Tempo:
        """The start, length and opening that were asked for."""
        length = self.option(context, "length", f"{self.suffix.lower()}_length")
        start, inflate = self.option(context, "frame_start"), self.option(context, "inflate")
        return Tempo(start, (Part(0, length),), inflate=inflate)

    def finish(self, context: Any, result: tuple[Any, Drawing, "core.Morph", Schedule]) -> None:
        source, drawing, morph, schedule = result
        name = drawings.name_from(source, self.suffix)
        obj = baking.new_morph(name, morph, drawing)
        baking.inherit_style(source, obj)
        timeline.apply(obj, context.scene, schedule)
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

    frame_start: options.frame_start()
    length: options.length(120)
    solution: options.solution()
    inflate: options.inflate()

    def prepare(self, context: Any) -> Work:
        source = sources.read(context, subject(context))
        timing, solution = self.timing(context), self.option(context, "solution").lower()

        def work(progress: Progress) -> tuple[Any, ...]:
            drawing = source.load_as_seen(part(progress, 0.0, 0.3))
            pole = transforms.UP if drawing.pole is None else drawing.pole
            step = part(progress, 0.3, 0.95)
            morph = core.sink(drawing.triangulation, pole, solution=solution, progress=step)
            schedule = timeline.plan(morph, timing, part(progress, 0.95, 1.0))
            return source.obj, drawing, morph, schedule

        return work


class SPHEREMORPH_OT_morph(_NewAnimation):
    bl_idname = "spheremorph.morph"
    bl_label = "Morph"
    bl_description = (
        "Make an animated copy that turns into another drawing of the same graph, with no edges "
        "ever crossing. With no target it becomes round and even"
    )
    suffix = "Morph"

    method: options.method()
    target: StringProperty(name="Target", description=_TARGET, options={"SKIP_SAVE"})
    unidirectional: options.unidirectional()
    frame_start: options.frame_start()
    length: options.length(240)
    inflate: options.inflate()

    def prepare(self, context: Any) -> Work:
        source = sources.read(context, subject(context))
        target = _read_target(context, self.target)
        timing, how = self.timing(context), self.method_options(context)

        def work(progress: Progress) -> tuple[Any, ...]:
            drawing = source.load_as_seen(part(progress, 0.0, 0.15))
            goal = _load_target(target, part(progress, 0.15, 0.3))
            end = goal.triangulation if goal else None
            step = part(progress, 0.3, 0.95)
            morph = core.morph(drawing.triangulation, end, progress=step, **how)
            schedule = timeline.plan(morph, timing, part(progress, 0.95, 1.0))
            return source.obj, drawing, morph, schedule

        return work


class SPHEREMORPH_OT_append_morph(_Animation):
    bl_idname = "spheremorph.append_morph"
    bl_label = "Append Morph"
    bl_description = (
        "Continue this animation: rest at its end, then morph on to the target. "
        "What is already there keeps its frames"
    )

    method: options.method()
    target: StringProperty(name="Target", description=_TARGET, options={"SKIP_SAVE"})
    unidirectional: options.unidirectional()
    hold: options.pause()
    length: options.length(240)

    @classmethod
    def obstacle(cls, context: Any) -> str | None:
        return _not_baked(context)

    def prepare(self, context: Any) -> Work:
        obj = subject(context)
        if obj.mode == "EDIT":
            obj.update_from_editmode()
        rebuild, timing = drawings.read_morph(obj), timeline.timing_of(obj)
        target, how = _read_target(context, self.target), self.method_options(context)
        to_local = np.linalg.inv(transforms.linear_part(obj)[0])
        length = self.option(context, "length", "morph_length")
        added = Part(len(obj.spheremorph.stages), length, self.option(context, "hold", "pause"))
        timing = replace(timing, parts=(*timing.parts, added))

        def work(progress: Progress) -> tuple[Any, ...]:
            first = rebuild(part(progress, 0.0, 0.1))
            goal = _load_target(target, part(progress, 0.1, 0.2))
            end = goal.transformed(to_local).triangulation if goal else None
            start = core.drawing_at(first, -1)
            second = core.morph(start, end, progress=part(progress, 0.2, 0.85), **how)
            morph = core.chain(first, second)
            schedule = timeline.plan(morph, timing, part(progress, 0.9, 1.0))
            return obj, morph, core.drawing_at(first, 0), schedule

        return work

    def finish(self, context: Any, result: tuple[Any, ...]) -> None:
        obj, morph, start, schedule = result
        baking.replace_morph(obj, morph, start)
        timeline.apply(obj, context.scene, schedule)
        placement.select_only(context, [obj])
        self.announce(context, obj)


class SPHEREMORPH_OT_retime(_Animation):
    bl_idname = "spheremorph.retime"
    bl_label = "Retime"
    bl_description = "Change when this animation starts and how long it takes. Its path stays"

    frame_start: options.frame_start()
    length: options.length(120)
    hold: options.hold()

    @classmethod
    def obstacle(cls, context: Any) -> str | None:
        return _not_baked(context)

    def _timing(self, obj: Any) -> Tempo:
        start, length, hold = (
            getattr(self, name)
            if self.properties.is_property_set(name)
            else getattr(obj.spheremorph, f"wanted_{name.removeprefix('frame_')}")
            for name in ("frame_start", "length", "hold")
        )
        return timeline.changed_timing(obj, start, length, hold)

    def prepare(self, context: Any) -> Work:
        obj = subject(context)
        if obj.mode == "EDIT":
            obj.update_from_editmode()
        rebuild, timing = drawings.read_morph(obj), self._timing(obj)

        def work(progress: Progress) -> tuple[Any, Schedule]:
            morph = rebuild(part(progress, 0.0, 0.6))
            return obj, timeline.plan(morph, timing, part(progress, 0.6, 1.0))

        return work

    def finish(self, context: Any, result: tuple[Any, Schedule]) -> None:
        obj, schedule = result
        timeline.apply(obj, context.scene, schedule)
        self.announce(context, obj)


CLASSES = (
    SPHEREMORPH_OT_sink,
    SPHEREMORPH_OT_morph,
    SPHEREMORPH_OT_append_morph,
    SPHEREMORPH_OT_retime,
)

"""The sidebar's third page: making a clip, and editing its steps."""

from typing import Any

import bpy
from bpy.types import Context, Object, UILayout

from ..model import drawings
from ..model.baked import clips, timeline
from ..operators.animate import original_of, targets
from ..operators.base import subject
from ..properties.access import settings_of, stored_on
from ..render import captions
from .widgets import list_buttons, paragraph, section


class SPHEREMORPH_UL_steps(bpy.types.UIList):
    def draw_item(
        self,
        context: Context,
        layout: UILayout,
        data: Any,
        item: Any,
        icon: Any,
        active_data: Any,
        active_property: Any,
        index: Any = 0,
        flt_flag: Any = 0,
    ) -> None:
        now = item.first_frame <= context.scene.frame_current < item.held_until
        split = layout.split(factor=0.74)
        split.prop(item, "title", text="", emboss=False, icon="MARKER_HLT" if now else "MARKER")
        frame = split.row()
        frame.alignment, frame.active = "RIGHT", False
        frame.label(text=str(item.first_frame))

    def draw_filter(self, context: Context, layout: UILayout) -> None:
        """Steps have one order."""


class SPHEREMORPH_MT_lessons(bpy.types.Menu):
    """Other clips that each make one point"""

    bl_label = "More"

    def draw(self, context: Context) -> None:
        self.layout.operator_context = "INVOKE_REGION_WIN"
        for name in ("straight_blend", "twist", "move_pole", "animate_shelling"):
            self.layout.operator(f"spheremorph.{name}")
        self.layout.separator()
        self.layout.operator_menu_enum("spheremorph.add_step", "kind", text="One Step")


def draw(context: Context, layout: UILayout, step: str | None) -> None:
    """The page. A clip's steps come first, since those are what is left to do."""
    obj = subject(context)
    if drawings.is_drawing(obj) and (stored_on(obj).steps or drawings.is_baked(obj)):
        _steps(context, layout, obj)
    row = layout.row(align=True)
    row.operator("spheremorph.explain", icon="SEQUENCE")
    row.menu("SPHEREMORPH_MT_lessons")
    if body := section(layout, "Morph To", is_open=not drawings.is_baked(obj)):
        _morph(context, body, obj)
    if drawings.is_baked(obj) and (body := section(layout, "This Clip's Timing")):
        stored, column = stored_on(obj), body.column(align=True)
        column.prop(stored, "wanted_start")
        column.prop(stored, "wanted_length", text="Motion")
        column.prop(stored, "wanted_hold", text="Every Hold")
        beats = clips.beats_of(obj)
        text = f"With its holds it runs from frame {beats[0].first} to {beats[-1].last}."
        paragraph(context, body, f"{text} {stored.notes}")
        body.operator("spheremorph.retime", icon="TIME", depress=clips.awaits_retime(obj))
    if body := section(layout, "Options for New Clips"):
        settings, column = settings_of(context.scene), body.column(align=True)
        column.prop(settings, "frame_start")
        column.prop(settings, "sink_length", text="Sink Length")
        column.prop(settings, "morph_length", text="Morph Length")
        body.prop(settings, "solution")
        body.use_property_split = False
        body.prop(settings, "inflate")
        body.prop(settings, "via_coherent")
        row = body.row()
        row.active = settings.method != "FULL"
        row.prop(settings, "unidirectional")


def _steps(context: Context, layout: UILayout, obj: Object) -> None:
    stored, is_baked = stored_on(obj), drawings.is_baked(obj)
    if not stored.steps:
        column = layout.box().column(align=True)
        for name, first, last in timeline.stages_of(obj):
            column.label(text=f"{name}: {first}–{last}", icon="MARKER")
        paragraph(context, layout, "Retime makes these steps that you can edit.")
        return
    row = layout.row()
    row.template_list("SPHEREMORPH_UL_steps", "", stored, "steps", stored, "active_step", rows=4)
    if is_baked:
        side = row.column(align=True)
        side.operator_menu_enum("spheremorph.add_step", "kind", text="", icon="ADD")
        list_buttons(side, "step")
    place = min(stored.active_step, len(stored.steps) - 1)
    step, column = stored.steps[place], layout.column(align=True)
    column.prop(step, "title", text="")
    column.prop(step, "note", text="")
    row = column.row(align=True)
    row.prop(step, "maths", toggle=True)
    if is_baked:
        row.prop(step, "flat", toggle=True)
        row = column.row(align=True)
        row.prop(step, "length")
        row.prop(step, "hold")
    for problem in captions.problems_of(obj, [clips.beats_of(obj)[place]]):
        paragraph(context, layout, problem, "ERROR")
    if is_baked and clips.awaits_retime(obj):
        layout.operator("spheremorph.retime", icon="TIME", depress=True)


def _morph(context: Context, layout: UILayout, obj: Object | None) -> None:
    settings = settings_of(context.scene)
    layout.prop(settings, "target")
    layout.prop(settings, "method")
    found, original = targets(context), original_of(context, obj)
    if original is not None and not found:
        paragraph(context, layout, f"A pose of “{original.name}”.")
        row = layout.row(align=True)
        row.operator("spheremorph.morph", text="Morph to Pose", depress=True).pose = "TO"
        row.operator("spheremorph.morph", text="Morph Back").pose = "BACK"
        return
    if len(found) > 1:
        paragraph(context, layout, "Select two meshes, or pick a target.", "ERROR")
    elif found != [settings.target]:
        goal = f"“{found[0].name}”" if found else "a round drawing"
        paragraph(context, layout, f"Morph ends at {goal}.")
    layout.operator(
        "spheremorph.append_morph" if drawings.is_baked(obj) else "spheremorph.pose_morph"
    )


CLASSES = (SPHEREMORPH_UL_steps, SPHEREMORPH_MT_lessons)

"""The list of a clip's steps, with their frames and captions."""

from typing import Any

import bpy
from bpy.types import Context, Object, UILayout

from ..model import drawings
from ..model.baked import clips, timeline
from ..operators.base import subject
from ..properties.access import stored_on
from .widgets import Icon, Panel, paragraph

_ARROWS: dict[str, Icon] = {"UP": "TRIA_UP", "DOWN": "TRIA_DOWN"}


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


class SPHEREMORPH_PT_timing(Panel):
    bl_label = "Steps"
    bl_order = 2
    bl_options = {"DEFAULT_CLOSED"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        obj = subject(context)
        return super().poll(context) and obj is not None and drawings.is_drawing(obj)

    def draw(self, context: Context) -> None:
        obj, layout = subject(context), self.settings()
        assert obj is not None
        stored, baked = stored_on(obj), drawings.is_baked(obj)
        if stored.steps:
            _list(layout, obj, baked)
        elif baked:
            column = layout.box().column(align=True)
            for name, first, last in timeline.stages_of(obj):
                column.label(text=f"{name}: {first}–{last}", icon="MARKER")
            paragraph(context, layout, "Retime makes these steps that you can edit.")
        if not baked:
            layout.operator_menu_enum("spheremorph.add_step", "kind", text="Start a Clip With")
        layout.prop(stored, "title", text="Side Title", placeholder=drawings.stem_of(obj))
        if not baked:
            return
        if stored.notes:
            paragraph(context, layout, stored.notes)
        column = layout.column(align=True)
        column.prop(stored, "wanted_start")
        column.prop(stored, "wanted_length", text="Whole Length")
        column.prop(stored, "wanted_hold", text="Every Hold")
        layout.operator("spheremorph.retime", icon="TIME", depress=clips.awaits_retime(obj))


def _list(layout: UILayout, obj: Object, baked: bool) -> None:
    stored, row = stored_on(obj), layout.row()
    rows = min(max(len(stored.steps), 4 if baked else 2), 8)
    row.template_list("SPHEREMORPH_UL_steps", "", stored, "steps", stored, "active_step", rows=rows)
    if baked:
        side = row.column(align=True)
        side.operator_menu_enum("spheremorph.add_step", "kind", text="", icon="ADD")
        side.operator("spheremorph.remove_step", text="", icon="REMOVE")
        side.separator()
        for direction, icon in _ARROWS.items():
            button = side.operator("spheremorph.move_step", text="", icon=icon)
            button.direction = direction
    step = stored.steps[min(stored.active_step, len(stored.steps) - 1)]
    column = layout.column(align=True)
    column.use_property_split = False
    column.prop(step, "title", text="")
    column.prop(step, "note", text="")
    if baked:
        frames = column.row(align=True)
        frames.prop(step, "length")
        frames.prop(step, "hold")


CLASSES = (SPHEREMORPH_UL_steps, SPHEREMORPH_PT_timing)

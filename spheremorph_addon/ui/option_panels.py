"""The panels below the first: the pole, options, morphing, and the map."""

from typing import Any

from bpy.types import Context

from ..model import direction_maps, drawings, live
from ..operators.animate import original_of, targets
from ..operators.base import required_subject, subject
from ..operators.edit import TOOL
from ..operators.examples import is_applied, is_example
from ..operators.survey import shown_map
from ..properties.access import example_of, session_of, settings_of, stored_on
from ..properties.objects import pole_watchers
from .widgets import Panel, big_button, paragraph

_FOLDED: Any = {"DEFAULT_CLOSED"}


class SPHEREMORPH_PT_example(Panel):
    bl_label = "Example"
    bl_parent_id = "SPHEREMORPH_PT_main"
    bl_options = _FOLDED

    @classmethod
    def poll(cls, context: Context) -> bool:
        return super().poll(context) and is_example(subject(context))

    def draw(self, context: Context) -> None:
        obj, layout = required_subject(context), self.settings()
        layout.enabled = not session_of(context).running
        example_of(obj).lay_out(layout)
        if not is_applied(obj):
            layout.operator("spheremorph.adjust_example", depress=True)


class SPHEREMORPH_PT_pole(Panel):
    bl_label = "Pole"
    bl_parent_id = "SPHEREMORPH_PT_main"
    bl_options = _FOLDED

    def draw(self, context: Context) -> None:
        obj = subject(context)
        if drawings.is_baked(obj):
            paragraph(context, self.layout, "A baked morph keeps its pole.")
        elif drawings.is_drawing(obj):
            self.layout.row().prop(stored_on(obj), "pole_mode", expand=True)
            if stored_on(obj).pole_mode == "CUSTOM":
                self.layout.column().prop(stored_on(obj), "pole", text="")
            self.layout.operator("wm.tool_set_by_id", text="Drag It in the Viewport").name = TOOL
        else:
            text = "World up. To set another, use Make Sphere Triangulation first."
            paragraph(context, self.layout, text)
        self.layout.operator("spheremorph.find_sinking_direction")


class SPHEREMORPH_PT_sink_options(Panel):
    bl_label = "Sink Options"
    bl_parent_id = "SPHEREMORPH_PT_main"
    bl_options = _FOLDED

    def draw(self, context: Context) -> None:
        layout, settings = self.settings(), settings_of(context.scene)
        column = layout.column(align=True)
        column.prop(settings, "frame_start")
        column.prop(settings, "sink_length")
        layout.prop(settings, "solution")
        layout.prop(settings, "inflate")


class SPHEREMORPH_PT_morph(Panel):
    bl_label = "Morph"
    bl_order = 1

    def draw(self, context: Context) -> None:
        layout, settings = self.settings(), settings_of(context.scene)
        layout.prop(settings, "method")
        layout.prop(settings, "target")
        found, original = targets(context), original_of(context, subject(context))
        if original is not None and not found:
            paragraph(context, layout, f"A pose of “{original.name}”.")
            row = layout.row(align=True)
            row.scale_y = 1.4
            row.operator("spheremorph.morph", text="Morph to Pose", depress=True).pose = "TO"
            row.operator("spheremorph.morph", text="Morph Back").pose = "BACK"
            return
        if len(found) > 1:
            paragraph(context, layout, "Select two meshes, or pick a target.", "ERROR")
        elif found != [settings.target]:
            goal = f"“{found[0].name}”" if found else "a round drawing"
            paragraph(context, layout, f"Ends at {goal}.")
        row = layout.row(align=True)
        big_button(row, "morph", "IPO_EASE_IN_OUT")
        big_button(row, "pose_morph", "NONE")
        if drawings.is_baked(subject(context)):
            column = self.layout.column(align=True)
            column.operator("spheremorph.append_morph", icon="ADD")
            column.use_property_split = False
            column.prop(settings, "pause", text="Hold Before It")


class SPHEREMORPH_PT_morph_options(Panel):
    bl_label = "Morph Options"
    bl_parent_id = "SPHEREMORPH_PT_morph"
    bl_options = _FOLDED

    def draw(self, context: Context) -> None:
        layout, settings = self.settings(), settings_of(context.scene)
        column = layout.column(align=True)
        column.prop(settings, "frame_start")
        column.prop(settings, "morph_length")
        layout.prop(settings, "inflate")
        row = layout.row()
        row.active = settings.method != "FULL"
        row.prop(settings, "unidirectional", text="Unidirectional")
        layout.prop(settings, "via_coherent")


class SPHEREMORPH_PT_direction_map(Panel):
    bl_label = "Direction Map"
    bl_order = 3
    bl_options = _FOLDED

    def draw(self, context: Context) -> None:
        layout, obj = self.settings(), shown_map(context)
        layout.prop(settings_of(context.scene), "detail", text="Detail")
        layout.operator("spheremorph.direction_map", icon="WORLD")
        if obj is None:
            return
        if not direction_maps.is_current(obj):
            paragraph(context, layout, "The drawing has changed: make the map again.")
            return
        legend, column = direction_maps.legend_of(obj), layout.box().column(align=True)
        for (name, share, _), colour in zip(legend.rows, legend.swatches, strict=True):
            split = column.split(factor=0.68)
            row = split.row()
            row.template_node_socket(color=[*(n / 255 for n in bytes.fromhex(colour[1:])), 1])
            row.label(text=name)
            split.label(text=share)
        layout.operator("spheremorph.pole_from_map", icon="EYEDROPPER")


CLASSES = (
    SPHEREMORPH_PT_example,
    SPHEREMORPH_PT_pole,
    SPHEREMORPH_PT_sink_options,
    SPHEREMORPH_PT_morph,
    SPHEREMORPH_PT_morph_options,
    SPHEREMORPH_PT_direction_map,
)


def register() -> None:
    pole_watchers.append(live.show_pole)


def unregister() -> None:
    pole_watchers.remove(live.show_pole)

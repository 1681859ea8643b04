"""The panels for a drawing's view, colours and overlays. Each setting can be keyed."""

from typing import Any

from ..operators.base import subject
from ..scene import compat, drawings, look
from .widgets import Panel, paragraph


def _show(layout: Any, obj: Any, name: str, text: str | None = None) -> None:
    owner, key = compat.input_property(look.modifier_of(obj), name)
    layout.prop(owner, key, text=name if text is None else text)


class _LookPanel(Panel):
    bl_options = {"DEFAULT_CLOSED"}

    def keyable(self) -> Any:
        """The layout, with a keyframe button beside each setting."""
        layout = self.settings()
        layout.use_property_decorate = True
        return layout


class SPHEREMORPH_PT_view(_LookPanel):
    bl_label = "View"
    bl_order = 10

    def draw(self, context: Any) -> None:
        obj, layout = subject(context), self.keyable()
        if not drawings.is_drawing(obj):
            paragraph(context, layout, "Select a sphere triangulation or a morph.")
            return
        if look.modifier_of(obj) is None:
            paragraph(context, layout, "The modifier that draws it was deleted.", "ERROR")
            layout.operator("spheremorph.restore_look")
            return
        view = look.get_input(obj, "View")
        _show(layout, obj, "View")
        if view == "Side by Side":
            _show(layout, obj, "Flat View")
        if view in ("Sphere", "Side by Side"):
            _show(layout, obj, "Fade Far Side")
        if view not in ("Sphere", "Polyhedron"):
            _show(layout, obj, "Zoom")
        composed = view not in ("Sphere", "Polyhedron") or look.get_input(obj, "Fade Far Side")
        if composed and context.space_data.region_3d.view_perspective != "CAMERA":
            hint = "Composed for the camera: look through it, or use Set Up Render."
            paragraph(context, layout, hint, "INFO")


class _Section(_LookPanel):
    bl_parent_id = "SPHEREMORPH_PT_view"

    @classmethod
    def poll(cls, context: Any) -> bool:
        obj = subject(context)
        return drawings.is_drawing(obj) and look.modifier_of(obj) is not None


class SPHEREMORPH_PT_colours(_Section):
    bl_label = "Colours and Lines"

    def draw(self, context: Any) -> None:
        obj, layout = subject(context), self.keyable()
        for name in ("Colour By", "Palette", "Line Width", "Dot Size"):
            _show(layout, obj, name)
        shading = context.space_data.shading
        if shading.type == "SOLID" and shading.color_type != "VERTEX":
            layout.prop_enum(shading, "color_type", "VERTEX", text="Show Colours in This Viewport")
        layout.operator("spheremorph.restore_look")


class SPHEREMORPH_PT_overlays(_Section):
    bl_label = "Overlays"

    def draw(self, context: Any) -> None:
        obj, column = subject(context), self.keyable().column(heading="Show")
        for name in look.INPUTS:
            if name.startswith("Show "):
                _show(column, obj, name, name.removeprefix("Show "))
        if look.keyed_frames(obj, "Shelled"):
            _show(column, obj, "Shelling")


CLASSES = (SPHEREMORPH_PT_view, SPHEREMORPH_PT_colours, SPHEREMORPH_PT_overlays)

"""The panels for a drawing's view, colours and overlays. Each setting can be keyed."""

from bpy.types import Context, Object, UILayout

from ..blender import compat, meshes
from ..model import drawings, look
from ..model.look.inputs import OWN_COLOURS, SKETCHED
from ..operators.base import required_subject, subject
from ..properties.access import settings_of
from .widgets import Panel, paragraph, viewport


def _show(layout: UILayout, obj: Object, name: str, text: str | None = None) -> None:
    if not compat.has_input(look.modifier_of(obj), name):
        return
    owner, key = compat.input_property(look.modifier_of(obj), name)
    layout.prop(owner, key, text=name if text is None else text)


class _LookPanel(Panel):
    bl_options = {"DEFAULT_CLOSED"}

    def keyable(self) -> UILayout:
        """The layout, with a keyframe button beside each setting."""
        layout = self.settings()
        layout.use_property_decorate = True
        return layout


class SPHEREMORPH_PT_view(_LookPanel):
    bl_label = "View"
    bl_order = 10

    def draw(self, context: Context) -> None:
        obj, layout = subject(context), self.keyable()
        if not drawings.is_drawing(obj):
            paragraph(context, layout, "Select a sphere triangulation or a morph.")
            return
        if look.modifier_of(obj) is None:
            paragraph(context, layout, "The modifier that draws it was deleted.", "ERROR")
            layout.operator("spheremorph.restore_look")
            return
        if look.is_outdated(obj):
            layout.operator("spheremorph.update_look", icon="FILE_REFRESH")
        view = look.get_input(obj, "View")
        _show(layout, obj, "View")
        if view == "Side by Side":
            _show(layout, obj, "Flat View")
        if view in ("Sphere", "Side by Side"):
            _show(layout, obj, "Fade Far Side")
        if view not in ("Sphere", "Polyhedron"):
            _show(layout, obj, "Zoom")
        if len(meshes.of(obj).vertices) > SKETCHED:
            _show(layout, obj, "Quick Viewport")
        composed = view not in ("Sphere", "Polyhedron") or look.get_input(obj, "Fade Far Side")
        if composed and viewport(context).region_3d.view_perspective != "CAMERA":
            hint = "Composed for the camera: look through it, or use Set Up Render."
            paragraph(context, layout, hint, "INFO")


class _Section(_LookPanel):
    bl_parent_id = "SPHEREMORPH_PT_view"

    @classmethod
    def poll(cls, context: Context) -> bool:
        obj = subject(context)
        return drawings.is_drawing(obj) and look.modifier_of(obj) is not None


class SPHEREMORPH_PT_colours(_Section):
    bl_label = "Colours and Lines"

    def draw(self, context: Context) -> None:
        obj, layout = required_subject(context), self.keyable()
        for name in ("Colour By", "Palette"):
            _show(layout, obj, name)
        if look.get_input(obj, "Palette") == "Your Own":
            row = self.layout.row(align=True)
            row.use_property_split = False
            for name in OWN_COLOURS:
                _show(row, obj, name, "")
            _show(layout, obj, "Line Colour")
        for name in ("Line Width", "Dot Size"):
            _show(layout, obj, name)
        shading = viewport(context).shading
        if shading.type == "SOLID" and shading.color_type != "VERTEX":
            layout.prop_enum(shading, "color_type", "VERTEX", text="Show Colours in This Viewport")
        elif shading.type == "SOLID":
            row = layout.row(align=True)
            row.prop_enum(shading, "light", "STUDIO", text="Lit Viewport")
            row.prop_enum(shading, "light", "FLAT", text="As Rendered")
        layout.operator("spheremorph.restore_look")


class SPHEREMORPH_PT_chosen(_Section):
    bl_label = "Highlight"

    def draw(self, context: Context) -> None:
        obj, layout = required_subject(context), self.layout
        row = layout.split(factor=0.22, align=True)
        row.prop(settings_of(context.scene), "colour", text="")
        if obj.mode == "EDIT" or drawings.is_baked(obj):
            row.operator("spheremorph.colour_selected", icon="BRUSH_DATA")
        else:
            row.operator("spheremorph.colour_by_clicking", icon="BRUSH_DATA")
        if obj.mode != "EDIT" and drawings.is_baked(obj):
            paragraph(context, layout, "Select faces, edges or vertices in Edit Mode.")
        layout.operator("spheremorph.clear_colours")
        _show(self.keyable(), obj, "Pale the Rest")


class SPHEREMORPH_PT_overlays(_Section):
    bl_label = "Overlays"

    def draw(self, context: Context) -> None:
        obj, column = required_subject(context), self.keyable().column(heading="Show")
        for name in look.INPUTS:
            if name.startswith("Show "):
                _show(column, obj, name, name.removeprefix("Show "))
        if look.keyed_frames(obj, "Shelled"):
            _show(column, obj, "Shelling")


CLASSES = (
    SPHEREMORPH_PT_view,
    SPHEREMORPH_PT_colours,
    SPHEREMORPH_PT_chosen,
    SPHEREMORPH_PT_overlays,
)

"""The panel for a drawing's view, colours and overlays. Each setting can be keyed."""

from bpy.types import Context, Object, UILayout

from ..blender import compat, meshes
from ..model import drawings, look
from ..model.look.inputs import OWN_COLOURS, SKETCHED
from ..operators.base import subject
from ..properties.access import settings_of
from .widgets import Panel, paragraph, section, viewport


def show_input(layout: UILayout, obj: Object, name: str, text: str | None = None) -> None:
    """One of the modifier's inputs, if its node group has that."""
    if not compat.has_input(look.modifier_of(obj), name):
        return
    owner, key = compat.input_property(look.modifier_of(obj), name)
    layout.prop(owner, key, text=name if text is None else text)


class SPHEREMORPH_PT_view(Panel):
    bl_label = "Look"
    bl_order = 1
    bl_options = {"DEFAULT_CLOSED"}

    def draw(self, context: Context) -> None:
        obj, layout = subject(context), self.layout
        layout.use_property_split = True
        if not drawings.is_drawing(obj):
            paragraph(context, layout, "Select a drawing or a clip.")
            return
        if look.modifier_of(obj) is None:
            paragraph(context, layout, "The modifier that draws it was deleted.", "ERROR")
            layout.operator("spheremorph.restore_look")
            return
        if look.is_outdated(obj):
            layout.operator("spheremorph.update_look", icon="FILE_REFRESH")
        _view(context, layout, obj)
        for title, draw in (
            ("Colours and Lines", _colours),
            ("Highlight", _highlight),
            ("Overlays", _overlays),
        ):
            if body := section(layout, title):
                body.use_property_decorate = True
                draw(context, body, obj)


def _view(context: Context, layout: UILayout, obj: Object) -> None:
    view = look.get_input(obj, "View")
    show_input(layout, obj, "View")
    if view == "Side by Side":
        show_input(layout, obj, "Flat View", "Beside It")
    if view in ("Sphere", "Side by Side"):
        show_input(layout, obj, "Fade Far Side")
    if view not in ("Sphere", "Polyhedron"):
        show_input(layout, obj, "Zoom")
    if len(meshes.of(obj).vertices) > SKETCHED:
        show_input(layout, obj, "Quick Viewport")
    composed = view not in ("Sphere", "Polyhedron") or look.get_input(obj, "Fade Far Side")
    if composed and viewport(context).region_3d.view_perspective != "CAMERA":
        hint = "Composed for the camera: look through it, or use Set Up Render."
        paragraph(context, layout, hint, "INFO")


def _colours(context: Context, layout: UILayout, obj: Object) -> None:
    for name in ("Colour By", "Palette"):
        show_input(layout, obj, name)
    if look.get_input(obj, "Palette") == "Your Own":
        row = layout.row(align=True)
        row.use_property_split = False
        for name in OWN_COLOURS:
            show_input(row, obj, name, "")
        show_input(layout, obj, "Line Colour")
    for name in ("Line Width", "Dot Size"):
        show_input(layout, obj, name)
    shading = viewport(context).shading
    if shading.type == "SOLID" and shading.color_type != "VERTEX":
        layout.prop_enum(shading, "color_type", "VERTEX", text="Show Colours in This Viewport")
    elif shading.type == "SOLID":
        row = layout.row(align=True)
        row.prop_enum(shading, "light", "STUDIO", text="Lit Viewport")
        row.prop_enum(shading, "light", "FLAT", text="As Rendered")
    layout.operator("spheremorph.restore_look")


def _highlight(context: Context, layout: UILayout, obj: Object) -> None:
    row = layout.split(factor=0.22, align=True)
    row.use_property_split = False
    row.prop(settings_of(context.scene), "colour", text="")
    if obj.mode == "EDIT" or drawings.is_baked(obj):
        row.operator("spheremorph.colour_selected", icon="BRUSH_DATA")
    else:
        row.operator("spheremorph.colour_by_clicking", icon="BRUSH_DATA")
    if obj.mode != "EDIT" and drawings.is_baked(obj):
        paragraph(context, layout, "Select faces, edges or vertices in Edit Mode.")
    layout.operator("spheremorph.clear_colours")
    show_input(layout, obj, "Pale the Rest")


def _overlays(context: Context, layout: UILayout, obj: Object) -> None:
    column = layout.column(heading="Show")
    for name in look.INPUTS:
        if name.startswith("Show "):
            show_input(column, obj, name, name.removeprefix("Show "))
    if look.keyed_frames(obj, "Shelled"):
        show_input(column, obj, "Shelling")


CLASSES = (SPHEREMORPH_PT_view,)

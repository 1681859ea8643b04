"""The sidebar's last page: the film, the exports, and the deck."""

import bpy
from bpy.types import Context, Object, UILayout

from .. import render
from ..model import drawings
from ..properties.access import render_options_of, settings_of, stored_on
from ..render import rig
from .widgets import big_button, list_buttons, paragraph, section


class SPHEREMORPH_MT_export(bpy.types.Menu):
    """Take what is selected into a slide, a web page, a paper or another program"""

    bl_label = "Export"

    def draw(self, context: Context) -> None:
        layout = self.layout
        layout.operator_context = "INVOKE_REGION_WIN"
        layout.operator("spheremorph.export_film", text="Film…", icon="FILE_MOVIE")
        layout.operator("spheremorph.export_slides", text="Slides…", icon="RENDER_ANIMATION")
        layout.operator("spheremorph.export_player", text="Player…", icon="URL")
        layout.operator("spheremorph.export_figure", text="Figure…", icon="IMAGE_DATA")
        layout.separator()
        layout.operator("spheremorph.export_graph", text="Graph…", icon="FILE_TEXT")
        layout.operator("spheremorph.export_certificate", text="Certificate…", icon="CHECKMARK")
        layout.operator("spheremorph.bake_for_export", icon="MESH_DATA")


def is_ready(context: Context, obj: Object | None) -> bool:
    """Whether the scene is set up for an object, and at the quality that the sidebar shows."""
    settings, options = rig.settings_of(context.scene), render_options_of(context.scene)
    if settings is None or obj not in render.subjects_of(context.scene):
        return False
    return settings.quality == options.quality or not options.is_property_set("quality")


def render_button(layout: UILayout, depress: bool) -> None:
    """Blender's own Render Animation."""
    layout.operator("render.render", text="Render Animation", depress=depress).animation = True


def draw(context: Context, layout: UILayout, step: str | None) -> None:
    """The page, with the operator ``step`` highlighted."""
    options, obj = render_options_of(context.scene), context.view_layer.objects.active
    layout.row().prop(options, "quality", expand=True)
    big_button(layout, "setup_render", "OUTLINER_OB_CAMERA", step)
    row = layout.row()
    row.enabled = is_ready(context, obj)
    render_button(row, step == "render")
    row = layout.row(align=True)
    row.operator("spheremorph.save_picture", text="Save Picture…")
    row.menu("SPHEREMORPH_MT_export")
    if body := section(layout, "Deck", is_open=bool(settings_of(context.scene).slides)):
        _deck(context, body)
    if obj and drawings.kind_of(obj) and (body := section(layout, "Title")):
        body.use_property_split = False
        body.prop(stored_on(obj), "title", text="", placeholder=drawings.stem_of(obj))
        if not drawings.is_baked(obj):
            body.prop(stored_on(obj), "note", text="", placeholder="Note")
            body.prop(stored_on(obj), "maths")
    if body := section(layout, "Film Options"):
        for name in ("camera", "theme", "aspect", "words", "output", "engine"):
            body.prop(options, name)
        for name in ("caption", "loop", "isolate"):
            body.prop(options, name)
        paragraph(context, body, "Set Up Render applies these.")
        body.prop(context.scene.render, "filepath", text="")


def _deck(context: Context, layout: UILayout) -> None:
    settings, row = settings_of(context.scene), layout.row()
    row.template_list(
        "UI_UL_list", "spheremorph", settings, "slides", settings, "active_slide", rows=4
    )
    side = row.column(align=True)
    side.operator("spheremorph.add_slide", text="", icon="ADD")
    list_buttons(side, "slide")
    row = layout.row(align=True)
    row.enabled = bool(settings.slides)
    row.operator("spheremorph.export_player", text="As Player…").deck = True
    row.operator("spheremorph.export_slides", text="As Slides…").deck = True


CLASSES = (SPHEREMORPH_MT_export,)

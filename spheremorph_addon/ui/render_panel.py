"""The panels for Set Up Render and Animate Shelling, and the menu of exports."""

import bpy
from bpy.types import Context

from .. import render
from ..properties.access import render_options_of
from .widgets import Panel, film_buttons, paragraph


class SPHEREMORPH_MT_export(bpy.types.Menu):
    """Take it into a slide, a web page, a paper or another program"""

    bl_label = "Export"

    def draw(self, context: bpy.types.Context) -> None:
        layout = self.layout
        layout.operator_context = "INVOKE_REGION_WIN"
        layout.operator("spheremorph.export_slides", text="Slides…", icon="RENDER_ANIMATION")
        layout.operator("spheremorph.export_player", text="Player…", icon="URL")
        layout.operator("spheremorph.export_figure", text="Figure…", icon="IMAGE_DATA")
        layout.separator()
        layout.operator("spheremorph.export_graph", text="Graph…", icon="FILE_TEXT")
        layout.operator("spheremorph.export_certificate", text="Certificate…", icon="CHECKMARK")
        layout.operator("spheremorph.bake_for_export", icon="MESH_DATA")


class SPHEREMORPH_PT_render(Panel):
    bl_label = "Render"
    bl_order = 11

    def draw(self, context: Context) -> None:
        layout = self.layout
        film_buttons(context, layout)
        if render.subjects_of(context.scene):
            layout.prop(context.scene.render, "filepath", text="")
        layout.operator("spheremorph.animate_shelling", icon="MOD_BUILD")


class SPHEREMORPH_PT_render_options(Panel):
    bl_label = "Render Options"
    bl_parent_id = "SPHEREMORPH_PT_render"
    bl_options = {"DEFAULT_CLOSED"}

    def draw(self, context: Context) -> None:
        layout, stored = self.settings(), render_options_of(context.scene)
        for name in ("camera", "theme", "aspect", "words", "quality"):
            layout.prop(stored, name)
        row = layout.row()
        row.active = stored.theme != "TRANSPARENT"
        row.prop(stored, "output")
        for name in ("engine", "hold", "caption", "loop", "isolate"):
            layout.prop(stored, name)
        paragraph(context, layout, "Set Up Render applies these.")


CLASSES = (SPHEREMORPH_MT_export, SPHEREMORPH_PT_render, SPHEREMORPH_PT_render_options)

"""The panels for Animate Shelling, Set Up Render and Export Figure."""

from typing import Any

from ..scene import render
from .widgets import Panel, big_button, paragraph


class SPHEREMORPH_PT_render(Panel):
    bl_label = "Render"
    bl_order = 11

    def draw(self, context: Any) -> None:
        layout = self.layout
        big_button(layout, "setup_render", "OUTLINER_OB_CAMERA")
        if render.subjects_of(context.scene):
            button = layout.operator(
                "render.render", text="Render Animation", icon="RENDER_ANIMATION"
            )
            button.animation = True
            layout.prop(context.scene.render, "filepath", text="")
        column = layout.column(align=True)
        column.operator("spheremorph.animate_shelling", icon="MOD_BUILD")
        column.operator("spheremorph.export_figure", text="Export Figure…", icon="EXPORT")


class SPHEREMORPH_PT_render_options(Panel):
    bl_label = "Render Options"
    bl_parent_id = "SPHEREMORPH_PT_render"
    bl_options = {"DEFAULT_CLOSED"}

    def draw(self, context: Any) -> None:
        layout, stored = self.settings(), context.scene.spheremorph_render
        for name in ("camera", "theme", "aspect", "quality"):
            layout.prop(stored, name)
        row = layout.row()
        row.active = stored.theme != "TRANSPARENT"
        row.prop(stored, "output")
        for name in ("engine", "hold", "caption", "loop", "isolate"):
            layout.prop(stored, name)
        paragraph(context, layout, "Set Up Render applies these.")


CLASSES = (SPHEREMORPH_PT_render, SPHEREMORPH_PT_render_options)

"""Pieces that the sidebar's panels share."""

from typing import TYPE_CHECKING, Any, cast

import blf
import bpy
from bpy.types import Context, UILayout

from .. import dependencies, render
from ..tasks.verdicts import Verdict

if TYPE_CHECKING:
    from bpy.stub_internal.rna_enums import IconItems as Icon
else:
    Icon = str


def viewport(context: Context) -> bpy.types.SpaceView3D:
    """The viewport whose sidebar is being drawn."""
    return cast(bpy.types.SpaceView3D, context.space_data)


class Panel(bpy.types.Panel):
    """A panel in the sidebar's tab."""

    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "SphereMorph"

    @classmethod
    def poll(cls, context: Context) -> bool:
        return dependencies.problem() is None

    def settings(self) -> UILayout:
        """The layout, with labels in a column of their own as Blender's settings have."""
        self.layout.use_property_split = True
        self.layout.use_property_decorate = False
        return self.layout


def paragraph(
    context: Context, layout: UILayout, text: str, icon: Icon = "NONE", width: int | None = None
) -> None:
    """Text wrapped to the sidebar's width or to another, which a label does not do."""
    scale = context.preferences.system.ui_scale or 1.0
    room = (width or context.region.width / scale) - (62 if icon == "NONE" else 88)
    font: Any = blf
    font.size(0, context.preferences.ui_styles[0].widget.points)
    lines = [""]
    for word in text.split():
        longer = f"{lines[-1]} {word}".strip()
        if lines[-1] and font.dimensions(0, longer)[0] > room:
            lines.append(word)
        else:
            lines[-1] = longer
    column = layout.column(align=True)
    column.scale_y = 0.8
    for index, line in enumerate(lines):
        column.label(
            text=line, icon="BLANK1" if index and icon != "NONE" else icon, translate=False
        )


def big_button(layout: UILayout, operator: str, icon: Icon, suggested: bool = False) -> None:
    """A main step. The one to take next is highlighted."""
    row = layout.row()
    row.scale_y = 1.4
    row.operator(f"spheremorph.{operator}", icon=icon, depress=suggested)


def film_buttons(context: Context, layout: UILayout, suggested: bool = False) -> None:
    """Set Up Render; Render Animation, once that has framed the active object; and the exports."""
    is_framed = context.view_layer.objects.active in render.subjects_of(context.scene)
    big_button(layout, "setup_render", "OUTLINER_OB_CAMERA", suggested and not is_framed)
    row = layout.split(factor=0.62, align=True)
    film = row.row(align=True)
    film.enabled = is_framed
    wanted = suggested and is_framed
    film.operator("render.render", text="Render Animation", depress=wanted).animation = True
    row.menu("SPHEREMORPH_MT_export")


def radius_words(sinking: Verdict) -> str:
    """The spectral radius beside its threshold. Rounding never takes it to the wrong side."""
    if sinking.answer:
        return f"Spectral radius {min(sinking.radius, 0.999):.3f} < 1"
    return f"Spectral radius {max(sinking.radius, 1):.3f} ≥ 1"

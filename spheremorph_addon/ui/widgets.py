"""Pieces that the sidebar's panels and pages share."""

from typing import TYPE_CHECKING, Any, cast

import blf
import bpy
from bpy.types import Context, UILayout

from .. import dependencies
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


def section(layout: UILayout, title: str, is_open: bool = False) -> UILayout | None:
    """A part that folds away: the layout of its settings, or ``None`` while it is folded."""
    # Blender remembers a fold by its name, so one that is to open by itself needs another.
    header, body = cast(Any, layout).panel(
        f"SPHEREMORPH_{title}_{is_open}", default_closed=not is_open
    )
    header.label(text=title)
    if body is not None:
        body.use_property_split, body.use_property_decorate = True, False
    return body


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


def big_button(layout: UILayout, operator: str, icon: Icon, step: str | None) -> None:
    """A main button, which is highlighted if it is the next ``step``."""
    row = layout.row(align=True)
    row.scale_y = 1.3
    row.operator(f"spheremorph.{operator}", icon=icon, depress=step == operator)


def list_buttons(column: UILayout, item: str) -> None:
    """Beside a list of steps or slides: remove the chosen one, and move it."""
    column.operator(f"spheremorph.remove_{item}", text="", icon="REMOVE")
    column.separator()
    column.operator(f"spheremorph.move_{item}", text="", icon="TRIA_UP").direction = "UP"
    column.operator(f"spheremorph.move_{item}", text="", icon="TRIA_DOWN").direction = "DOWN"


def radius_words(sinking: Verdict) -> str:
    """The spectral radius beside its threshold. Rounding never takes it to the wrong side."""
    if sinking.answer:
        return f"Spectral radius {min(sinking.radius, 0.999):.3f} < 1"
    return f"Spectral radius {max(sinking.radius, 1):.3f} ≥ 1"

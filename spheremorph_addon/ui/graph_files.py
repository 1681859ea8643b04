"""Graph files in the File menu and the sidebar: stepping, and the offers after a refusal."""

import re
from typing import Any

import bpy
from bpy.types import Context, Object, UILayout

from ..properties.access import session_of, stored_on
from ..properties.objects import GraphFile
from ..properties.session import Refusal
from ..scene import imported
from .widgets import paragraph


def _place(file: GraphFile) -> str:
    return f"Graph {file.number:,} of {file.count:,}{'+' if file.has_more else ''}"


def _button(layout: UILayout, name: str, enabled: bool = True, **look: Any) -> Any:
    cell = layout.row(align=True)
    cell.enabled = enabled
    return cell.operator(f"spheremorph.{name}", **look)


def stepper(context: Context, layout: UILayout, obj: Object | None) -> None:
    """Arrows for a drawing from a file of many graphs, and a box for each graph that is refused.

    Both are at the same place, so that one can click on through the file.
    """
    refused = [item for item in session_of(context).refusals if item.of_file]
    for index, item in enumerate(refused[:3]):
        _refusal(context, layout, item, index)
    if not refused and obj is not None and imported.is_one_of_many(obj):
        file, row = stored_on(obj).file, layout.row(align=True)
        back = _button(row, "step_graph", file.number > 1, text="", icon="TRIA_LEFT")
        _button(row, "step_graph", text=_place(file))
        on = _button(row, "step_graph", file.number < file.count, text="", icon="TRIA_RIGHT")
        back.number, on.number = file.number - 1, file.number + 1


def _refusal(
    context: Context, layout: UILayout, item: Refusal, index: int, width: int | None = None
) -> None:
    def offer(where: UILayout, action: str, enabled: bool = True, **look: Any) -> Any:
        button = _button(where, "retry_graph", enabled, **look)
        button.action, button.refusal = action, index
        return button

    file = item.file
    if file.count > 1 and file.number <= file.count:
        row = layout.row(align=True)
        offer(row, "PREVIOUS", file.number > 1, text="", icon="TRIA_LEFT")
        offer(row, "NEXT", False, text=_place(file))
        offer(row, "NEXT", file.number < file.count, text="", icon="TRIA_RIGHT")
    box = layout.box()
    title = box.row()
    title.alert = True
    title.label(text=item.name, icon="ERROR", translate=False)
    # The options in the message are for scripts. Here each reading has its button.
    paragraph(context, box, re.sub(r"; format=[^)]*", "", item.message), width=width)
    for number, reading in enumerate(item.readings):
        offer(box, "READ_AS", text=f"As {reading.name}").reading = number
    if item.can_draw_afresh:
        offer(box, "AFRESH", text="Draw Afresh", depress=True)
    if item.can_show_faults:
        offer(box, "FAULTS", text="Show Faults", icon="EDITMODE_HLT")


class SPHEREMORPH_PT_graph_refusal(bpy.types.Panel):
    """The same box at the mouse, for a file that came by way of a menu or was dropped."""

    bl_label = "Import Graph"
    bl_space_type = "TOPBAR"
    bl_region_type = "HEADER"
    bl_ui_units_x = 18

    def draw(self, context: Context) -> None:
        self.layout.operator_context = "INVOKE_DEFAULT"
        refused = [item for item in session_of(context).refusals if item.of_file]
        for index, item in enumerate(refused[:3]):
            _refusal(context, self.layout, item, index, 20 * self.bl_ui_units_x + 30)


def _draw_import(menu: bpy.types.Menu, context: Context) -> None:
    menu.layout.operator("spheremorph.import_graph", text="Planar Graph (SphereMorph)")


def _draw_export(menu: bpy.types.Menu, context: Context) -> None:
    menu.layout.operator("spheremorph.export_graph", text="Planar Graph (SphereMorph)")


CLASSES = (SPHEREMORPH_PT_graph_refusal,)


def register() -> None:
    bpy.types.TOPBAR_MT_file_import.append(_draw_import)
    bpy.types.TOPBAR_MT_file_export.append(_draw_export)


def unregister() -> None:
    bpy.types.TOPBAR_MT_file_import.remove(_draw_import)
    bpy.types.TOPBAR_MT_file_export.remove(_draw_export)

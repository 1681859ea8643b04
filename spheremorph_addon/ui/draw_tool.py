"""Draw on Sphere: its place in the toolbar, and its keys."""

from typing import Any

import bpy
from bpy.types import Context, UILayout

from ..operators.edit import TOOL
from ..properties.access import session_of
from . import overlay


class DrawTool(bpy.types.WorkSpaceTool):
    bl_space_type = "VIEW_3D"
    bl_context_mode = "OBJECT"
    bl_idname = TOOL
    bl_label = "Draw on Sphere"
    bl_description = (
        "Edit a graph on its sphere, while the verdicts follow.\n"
        "Drag a vertex or the pole. Click a face to add a vertex, and an edge to flip it.\n"
        "Ctrl-drag from a vertex to draw an edge. X deletes"
    )
    bl_icon = "ops.mesh.polybuild_hover"
    bl_keymap = (
        ("spheremorph.hover", {"type": "MOUSEMOVE", "value": "ANY", "any": True}, None),
        *(
            ("spheremorph.draw", {"type": "LEFTMOUSE", "value": "PRESS", **held}, None)
            for held in ({}, {"ctrl": True}, {"oskey": True}, {"shift": True})
        ),
        *(("spheremorph.erase", {"type": key, "value": "PRESS"}, None) for key in ("X", "DEL")),
    )

    @staticmethod
    def draw_settings(context: Context, layout: UILayout, tool: Any) -> None:
        layout.operator("spheremorph.new_drawing", icon="ADD")
        layout.prop(session_of(context), "show_hidden")


CLASSES = ()

_painters: list[Any] = []


def register() -> None:
    bpy.utils.register_tool(DrawTool, separator=True)
    space: Any = bpy.types.SpaceView3D
    _painters.append(space.draw_handler_add(overlay.paint, (), "WINDOW", "POST_PIXEL"))


def unregister() -> None:
    bpy.types.SpaceView3D.draw_handler_remove(_painters.pop(), "WINDOW")
    bpy.utils.unregister_tool(DrawTool)

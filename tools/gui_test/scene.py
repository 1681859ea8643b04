"""Setting scenes up for ``gui-test``, and looking at them."""

from importlib import import_module
from typing import Any

import bpy
from bpy_extras.view3d_utils import location_3d_to_region_2d
from mathutils import Vector

from .window import BLENDER, Steps, Window

EXTENSION = "bl_ext.user_default.spheremorph"

ui = Window()


def addon(name: str) -> Any:
    """A module of the add-on."""
    return import_module(f"{EXTENSION}.spheremorph_addon.{name}")


def active() -> Any:
    """The active object."""
    return ui.window.view_layer.objects.active


def answers(obj: Any) -> dict[str, bool]:
    """The verdicts that the sidebar shows."""
    found = addon("model.verdicts").current(obj)
    return {name: verdict.answer for name, verdict in found.items()}


def contents() -> list[list[str]]:
    """The names of the file's objects, meshes and actions."""
    return [
        sorted(blocks.keys()) for blocks in (bpy.data.objects, bpy.data.meshes, bpy.data.actions)
    ]


def on_screen(point: Any) -> Any:
    """Where a point of the scene is in the window, or ``None`` if it is out of sight."""
    region = ui.region("WINDOW")
    seen = location_3d_to_region_2d(region, region.data, point)
    width = region.width - ui.region("UI").width
    inside = seen is not None and 0 < seen.x < width and 0 < seen.y < region.height
    return seen + Vector((region.x, region.y)) if inside else None


def in_viewport(operator: Any, **options: Any) -> None:
    """Run one of Blender's own operators, to set a scene up."""
    context = BLENDER.context
    with context.temp_override(window=ui.window, area=ui.area, region=ui.region("WINDOW")):
        operator("EXEC_DEFAULT", True, **options)


def start_with(add: Any = None, **options: Any) -> Steps:
    """Clear the scene, and add a mesh."""
    in_viewport(bpy.ops.object.select_all, action="SELECT")
    in_viewport(bpy.ops.object.delete)
    ui.window.scene.timeline_markers.clear()
    ui.area.spaces.active.region_3d.view_location = (0, 0, 0)
    ui.area.spaces.active.region_3d.view_distance = 11
    if add is not None:
        in_viewport(add, **options)
    yield 0.2

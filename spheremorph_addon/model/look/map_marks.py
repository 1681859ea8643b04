"""The second modifier of a direction map, which shows the graph and the pole."""

from typing import Any

from bpy.types import Object

from .... import core
from ...blender import compat
from ...blender.meshes import Array
from .shared import MARKS_ROLE, role_of


def _modifier(obj: Object) -> Any:
    ours = (m for m in obj.modifiers if role_of(getattr(m, "node_group", None)) == MARKS_ROLE)
    return next(ours, None)


def attach(obj: Object, vertices: int) -> None:
    """Add the modifier if it is missing, with lines to suit a graph of so many vertices."""
    if _modifier(obj) is None:
        from .nodes.map_marks import marks_group

        modifier: Any = obj.modifiers.new("SphereMorph Marks", "NODES")
        modifier.node_group = marks_group()
    picture = core.PICTURE
    width = min(picture.line_scale * vertices**picture.line_power, picture.line_most)
    compat.set_input(_modifier(obj), "Line Width", width * picture.helper_line)


def set_pole(obj: Object, pole: Array) -> None:
    """Move the pin, if the map has one. ``pole`` is along the map's own axes."""
    if modifier := _modifier(obj):
        compat.set_input(modifier, "Pole", pole)

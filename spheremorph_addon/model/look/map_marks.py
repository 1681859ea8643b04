"""The second modifier of a direction map, which shows the graph and the pole."""

from collections.abc import Sequence
from typing import Any

from bpy.types import Object

from .... import core
from ...blender import compat
from ...blender.meshes import Floats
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
    width = core.picture_rules.line_radius(core.picture_rules.NUMPY, vertices)
    compat.set_input(_modifier(obj), "Line Width", width * core.PICTURE.helper_line)


def set_pole(obj: Object, keys: Sequence[tuple[float, Floats]]) -> None:
    """Move the pin, if the map has one, through poles along its own axes at some frames."""
    if modifier := _modifier(obj):
        path = compat.input_path(modifier, "Pole")
        compat.remove_fcurves(obj, path)
        compat.set_input(modifier, "Pole", keys[0][1])
        for axis in range(3) if len(keys) > 1 else ():
            curve = compat.new_fcurve(obj, path, axis)
            compat.set_keys(curve, [f for f, _ in keys], [pole[axis] for _, pole in keys], "LINEAR")

"""What a drawing's modifier shows, in the terms of the core's figures and player."""

from collections.abc import Mapping
from math import radians
from typing import Any

import numpy as np
from bpy.types import Object
from mathutils import Euler

from ... import core
from ..tasks.arrays import Array
from . import drawings, look
from .look.inputs import COLOURINGS

OVERLAYS = {
    "equator": "Show Equator",
    "poles": "Show Poles",
    "longitudes": "Show Longitudes",
    "dual": "Show Dual Graph",
    "primal": "Show Primal Graph",
    "legs": "Show Legs",
    "witness": "Show Witness",
    "seam": "Show Seam",
}
"""The input behind each of ``FigureStyle``'s switches."""

_COLOURINGS = dict(zip(COLOURINGS, ("neighbours", "kind", "order", "plain"), strict=False))
_FRONT = Euler((radians(70), 0.0, 0.0))


def has_look(obj: Object) -> bool:
    """Whether the object is a drawing that our modifier shows as it was made."""
    return bool(drawings.is_drawing(obj) and look.modifier_of(obj) and drawings.has_own_faces(obj))


def shown(obj: Object) -> dict[str, Any]:
    """The modifier's inputs at the current frame; for any other mesh, their defaults."""
    if has_look(obj):
        return {name: look.get_input(obj, name) for name in look.INPUTS}
    return {name: entry.default for name, entry in look.INPUTS.items()}


def style_of(obj: Object) -> "core.FigureStyle":
    """The object's colours, sizes and overlays at the current frame."""
    inputs = shown(obj)
    return core.FigureStyle(
        palette=inputs["Palette"],
        colouring=_COLOURINGS[inputs["Colour By"]],
        line_width=inputs["Line Width"],
        dot_size=inputs["Dot Size"],
        zoom=inputs["Zoom"],
        **{switch: inputs[name] for switch, name in OVERLAYS.items()},
    )


def view_of(inputs: Mapping[str, Any]) -> str:
    """The one view of a figure that is nearest to what the inputs show."""
    nearest = {"Side by Side": inputs["Flat View"], "Polyhedron": "Sphere"}
    return str(nearest.get(inputs["View"], inputs["View"])).lower()


def viewpoint(camera: Object | None, to_world: Array) -> dict[str, Array]:
    """The camera's ``eye`` and ``up`` in a drawing's space; without a camera, from the front."""
    axes = np.array(camera.matrix_world if camera else _FRONT.to_matrix(), dtype=np.float64)
    local = np.linalg.solve(to_world, axes[:3, :3])
    return {"eye": local[:, 2], "up": local[:, 1]}

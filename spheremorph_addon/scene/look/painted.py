"""Colour attributes on plain meshes, and in the viewport."""

from typing import Any

import bpy
import numpy as np

from .. import attributes
from .shared import COLOUR, face_material


def attach_direction_map(obj: Any) -> None:
    """Show a plain mesh in its active (or only) colour attribute, in every engine."""
    mesh = obj.data
    colours = mesh.color_attributes.active_color or mesh.color_attributes[0]
    if colours.name != COLOUR:
        values = np.empty(4 * len(colours.data), dtype=np.float32)
        colours.data.foreach_get("color", values)
        attributes.write(mesh, COLOUR, colours.domain, "FLOAT_COLOR", values)
    offer_colours(mesh)
    mesh.materials.clear()
    mesh.materials.append(face_material())
    show_in_viewports()


def offer_colours(mesh: Any) -> None:
    """Workbench shows a modifier's colours only under the name of the mesh's active colours."""
    if COLOUR not in mesh.attributes:
        mesh.attributes.new(COLOUR, "FLOAT_COLOR", "POINT")
    mesh.attributes.active_color_name = mesh.attributes.default_color_name = COLOUR


def show_in_viewports() -> None:
    """Switch the window's solid viewports from material colours, which show no attribute."""
    screen = bpy.context.screen
    for area in screen.areas if screen else ():
        space: Any = area.spaces.active
        if area.type == "VIEW_3D" and space.shading.color_type == "MATERIAL":
            space.shading.color_type = "VERTEX"

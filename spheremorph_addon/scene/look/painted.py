"""Colour attributes on plain meshes, and in the viewport."""

from typing import Any

import bpy

from .shared import COLOUR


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

"""Colour attributes on plain meshes, and in the viewport."""

from contextlib import suppress

import bpy
from bpy.types import Mesh

from .shared import COLOUR


def offer_colours(mesh: Mesh) -> None:
    """Workbench shows a modifier's colours only under the name of the mesh's active colours."""
    if COLOUR not in mesh.attributes:
        mesh.attributes.new(COLOUR, "FLOAT_COLOR", "POINT")
    mesh.attributes.active_color_name = mesh.attributes.default_color_name = COLOUR


def show_in_viewports() -> None:
    """Have the window's solid viewports show our colours as a render does.

    Blender's first light dims them by half. Its light for painting keeps them, but for a little
    at the rim, and still shades the user's own objects.
    """
    screen = bpy.context.screen
    for area in screen.areas if screen else ():
        space = area.spaces.active
        if not isinstance(space, bpy.types.SpaceView3D):
            continue
        shading = space.shading
        if shading.color_type == "MATERIAL":
            shading.color_type = "VERTEX"
        if shading.type != "SOLID":
            continue
        if shading.light == "STUDIO" and shading.studio_light == "Default":
            with suppress(TypeError):  # A build may come without its data files.
                shading.studio_light, shading.show_specular_highlight = "paint.sl", False

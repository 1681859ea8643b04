"""A drawing's ``Colours``, as attributes of its mesh."""

import numpy as np
from bpy.types import Mesh

from ..tasks.colours import Colours
from . import attributes

SWATCH = "sm_swatch"
"""Face, int: the polygon's colour in the palette; −1 leaves it blank."""


def write(mesh: Mesh, colours: Colours) -> None:
    """Colour every layout of a mesh that ``layouts.new_mesh`` made."""
    polygons = attributes.required(mesh, attributes.POLYGON)
    if colours.swatches is not None and len(colours.swatches) == polygons.max() + 1:
        attributes.write(mesh, SWATCH, "FACE", "INT", colours.swatches[polygons])


def read(mesh: Mesh) -> Colours:
    """What ``write`` has stored."""
    if SWATCH not in mesh.attributes:
        return Colours()
    polygons = attributes.required(mesh, attributes.POLYGON)
    swatches = np.zeros(polygons.max() + 1, dtype=np.int64)
    swatches[polygons] = attributes.required(mesh, SWATCH)
    return Colours(swatches)

"""Shading, worked into the colours so that it needs no lamp and every engine agrees."""

from .....core import PICTURE, picture_rules
from ..shared import COLOUR
from . import formulas
from .compiler import Field, Geometry, Rotation, Vector, group, node
from .formulas import UP, least, rotate, unit
from .geometry import position, triple
from .lens import camera_view


@group
def shaded(tint: Vector, normal: Vector, view: Rotation) -> Field:
    """A colour under a soft lamp beside the camera. The inside is lit like the outside."""
    eye = rotate(UP, view)
    facing = normal - eye * (2 * least(normal @ eye, 0))
    return picture_rules.shaded(formulas, tint, facing @ rotate(PICTURE.lamp, view))


@group
def lit_ball(mesh: Geometry) -> Field:
    """The same mesh, with its colours shaded as a sphere's."""
    colour = shaded(triple(COLOUR), unit(position()), camera_view())
    return node(
        "GeometryNodeStoreNamedAttribute",
        mesh,
        Name=COLOUR,
        Value=colour,
        domain="CORNER",
        data_type="FLOAT_COLOR",
    )

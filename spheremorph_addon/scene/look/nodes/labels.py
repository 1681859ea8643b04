"""Text: vertex numbers, and the glyphs that captions use too."""

from ... import compat
from ..shared import font, ink_material
from .compiler import Field, Geometry, Value, arithmetic, group, node
from .formulas import clamp, most, rotate, vector
from .geometry import (
    copies,
    index,
    keep,
    move,
    number,
    only,
    paint,
    sample,
    scatter,
    triple,
    whole,
)
from .lens import Lens, eye, place
from .marks import mark_size

_DIGIT_WIDTH = 0.42
_DIGIT_HEIGHT = 0.5


def glyphs(text: Value, size: Value = 1.0) -> Field:
    """Centred text, with one filled instance for each character."""
    curves = node("GeometryNodeStringToCurves", text, size)
    compat.set_font(curves.socket.node, font())
    compat.centre_text(curves.socket.node)
    coarser = node("GeometryNodeSetSplineResolution", curves, Resolution=4)
    return node("GeometryNodeFillCurve", coarser)


def digit_count(value: Field) -> Field:
    """How many digits a whole number has."""
    return arithmetic("LOGARITHM", most(value, 1) + 0.5, 10) // 1 + 1


@group
def numbers(lens: Lens, dots: Geometry) -> Field:
    """Each dot's ``label``, in white across it and facing the camera. A label of 0 is none."""
    label = whole("label") - 1
    places = digit_count(label)
    digits, rank = copies(keep(dots, label > -0.5), places)
    point = triple("a")
    radius = mark_size(lens, point, number("width"), number("room_a"))
    size = radius * 2.3 / most(places, 1.45) ** 0.8
    offset = vector((places - 1) / 2 - rank, 0, 0) * _DIGIT_WIDTH - (0, _DIGIT_HEIGHT / 2, 0)
    # On the sphere a label floats clear of the surface, and shrinks as it goes over the horizon.
    on_ball = lens.roundness * ~lens.flat
    size = size * (1 - on_ball * clamp(-(point @ eye(lens)) * 12))
    spot = place(lens, point, triple("sa")) + rotate(offset * size, lens.view)
    spot = spot + eye(lens) * (radius * 1.05 + on_ball * 0.4)
    shapes = node("GeometryNodeGeometryToInstance")
    for digit in "9876543210":
        shape = node("GeometryNodeRealizeInstances", glyphs(digit))
        shapes.socket.id_data.links.new(shape.socket, shapes.socket.node.inputs[0])
    mesh = scatter(
        shapes,
        only(move(digits, spot)),
        Pick_Instance=True,
        Instance_Index=sample(digits, ((label + 0.5) // 10**rank) % 10, index()),
        Rotation=lens.view,
        Scale=sample(digits, size, index()),
    )
    return paint(mesh, (1.0, 1.0, 1.0), ink_material())

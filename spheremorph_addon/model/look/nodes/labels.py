"""Text: vertex numbers and names, and the glyphs that captions use too."""

from ....blender import compat
from ..font import font
from ..shared import ink_material
from .compiler import Field, Geometry, Text, Value, arithmetic, group, node
from .formulas import clamp, most, rotate, vector, where
from .geometry import (
    at,
    copies,
    count,
    index,
    join,
    keep,
    move,
    number,
    only,
    paint,
    position,
    sample,
    scatter,
    store,
    triple,
    whole,
)
from .lens import Lens, eye, place
from .marks import mark_size

_DIGIT_WIDTH = 0.42
_DIGIT_HEIGHT = 0.5
_NAME_SIZE = 1.65
"""The font's size, in radii of the dot."""
_WHITE = (1.0, 1.0, 1.0)


def glyphs(text: Value, size: Value = 1.0, centred: bool = True) -> Field:
    """Text, with one filled instance for each character."""
    return _filled(node("GeometryNodeStringToCurves", text, size, label=str(centred)), centred)


def _filled(curves: Field, centred: bool = True) -> Field:
    compat.set_font(curves.socket.node, font())
    if centred:
        compat.centre_text(curves.socket.node)
    return node("GeometryNodeFillCurve", curves)


def digit_count(value: Field) -> Field:
    """How many digits a whole number has."""
    return arithmetic("LOGARITHM", most(value, 1) + 0.5, 10) // 1 + 1


def _floating(lens: Lens, radius: Field) -> tuple[Field, Field]:
    """Where a dot's label is, and its share of its full size.

    On the sphere a label floats clear of the surface, and shrinks as it goes over the horizon.
    """
    point, on_ball = triple("a"), lens.roundness * ~lens.flat
    spot = place(lens, point, triple("sa")) + eye(lens) * (radius * 1.05 + on_ball * 0.4)
    return spot, 1 - on_ball * clamp(-(point @ eye(lens)) * 12)


@group
def labels(lens: Lens, dots: Geometry, names: Text) -> Field:
    """Each dot's line of ``names``, or its number if there are none."""
    named = node("FunctionNodeStringLength", names) > 0
    return where(named, _names(lens, dots, names), _numbers(lens, dots))


@group
def _names(lens: Lens, dots: Geometry, names: Text) -> Field:
    """White on a dark plate, which is the dot made as wide as the name."""
    radius = mark_size(lens, triple("a"), number("width"), number("room_a"))
    spot, share = _floating(lens, radius)
    dots = store(keep(dots, whole("label") > 0), spot=spot, size=radius * share)
    text = node("GeometryNodeStringToCurves", names, 1.0)
    line = text.output("Line")
    letters = store(_filled(text), "INSTANCE", line=line)
    # Vertices are labelled in order, so a line's number is its dot's row.
    letters = keep(letters, whole("line") < count(dots), "INSTANCE")
    first = index() - node(
        "GeometryNodeAccumulateField", 1, whole("line"), data_type="INT", domain="INSTANCE"
    ).output("Trailing")
    start = at(position(), "INSTANCE", first)
    letters = store(letters, "INSTANCE", start=start, first=first.equals(index()))

    def placed(shapes: Field, local: Field, lift: float) -> Field:
        size, spot = (sample(dots, v, whole("line")) for v in (number("size"), triple("spot")))
        depth = (whole("line") % 16) * 0.02 + lift  # Of two that overlap, one stays legible.
        return move(shapes, spot + rotate((local + vector(0, 0, depth)) * size, lens.view))

    mesh = node("GeometryNodeRealizeInstances", letters)
    # Lines are centred, so a line's first letter is half its width to the left.
    drop = triple("start") * (0, 1, 0) + (0, _DIGIT_HEIGHT / 2, 0)
    words = placed(mesh, (position() - drop) * _NAME_SIZE, 0.01)
    firsts = node("GeometryNodeInstancesToPoints", keep(letters, number("first") > 0.5, "INSTANCE"))
    plates = scatter(node("GeometryNodeMeshCircle", 26, fill_type="NGON"), move(firsts, (0, 0, 0)))
    half = most(triple("start") @ (-_NAME_SIZE, 0, 0) - 0.55, 0)
    sideways = arithmetic("SIGN", position() @ (1, 0, 0))
    plates = placed(plates, position() + vector(half * sideways, 0, 0), 0.0)
    return join(
        paint(plates, sample(dots, triple("tint"), whole("line")), ink_material()),
        paint(words, _WHITE, ink_material()),
    )


@group
def _numbers(lens: Lens, dots: Geometry) -> Field:
    """Each dot's ``label``, in white across it and facing the camera. A label of 0 is none."""
    label = whole("label") - 1
    places = digit_count(label)
    digits, rank = copies(keep(dots, label > -0.5), places)
    radius = mark_size(lens, triple("a"), number("width"), number("room_a"))
    spot, share = _floating(lens, radius)
    size = share * radius * 2.3 / most(places, 1.45) ** 0.8
    offset = vector((places - 1) / 2 - rank, 0, 0) * _DIGIT_WIDTH - (0, _DIGIT_HEIGHT / 2, 0)
    spot = spot + rotate(offset * size, lens.view)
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
    return paint(mesh, _WHITE, ink_material())

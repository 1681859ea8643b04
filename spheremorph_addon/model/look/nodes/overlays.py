"""The equator, the longitudes, the great circles of Section 4.1 and the graphs of Section 3.1."""

from math import pi

from .....core import PICTURE
from ..inputs import MAX_CIRCLES
from .colours import face_kind, pen
from .compiler import Bool, Field, Float, Geometry, Value, group, node
from .drawing import SOLID, eastward, inner, is_own_vertex
from .formulas import cos, cross, sin, unit, vector, where
from .geometry import at, beside, count, end, index, join, on, position, sample, table, triple
from .graph_marks import room
from .marks import guides


@group
def equator(width: Float) -> Field:
    """The equator, in dashes."""
    dashes = 48

    def point(step: Field) -> Field:
        return vector(cos(step * (2 * pi / dashes)), sin(step * (2 * pi / dashes)), 0)

    return guides(dashes, point(index()), point(index() + 0.6), pen("guide"), width)


@group
def longitudes(mesh: Geometry, width: Float) -> Field:
    """For each vertex, two strokes from the equator to the poles."""
    rows = table(mesh, "POINT", is_own_vertex(), a=unit(position() * (1, 1, 0)))
    pole = vector(0, 0, 1 - 2 * (index() % 2))
    return guides(
        2 * count(rows), sample(rows, triple("a"), index() // 2), pole, pen("guide"), width
    )


@group
def great_circles(mesh: Geometry, width: Float) -> Field:
    """The circle through each edge, hidden ones too, in four strokes."""
    a, b = end(position(), 0), end(position(), 1)
    rows = table(mesh, "EDGE", None, a=a, b=unit(cross(cross(a, b - a), a)))
    first, ahead = (sample(rows, triple(name), index() // 4) for name in "ab")

    def quarter(step: Field) -> Field:
        return first * cos(step * (pi / 2)) + ahead * sin(step * (pi / 2))

    turn = index() % 4
    strokes = guides(4 * count(rows), quarter(turn), quarter(turn + 1), pen("legs"), width)
    return where(count(mesh, "EDGE") < MAX_CIRCLES + 1, strokes)


def following(value: Field, offset: int = 1) -> Field:
    """On a face corner, ``value`` at the face's next vertex, or another."""
    corner = node("GeometryNodeOffsetCornerInFace", Offset=offset)
    return at(value, "POINT", node("GeometryNodeVertexOfCorner", corner))


def across(value: Field) -> Field:
    """On a face corner, a face's ``value`` on the other side of the edge that starts there."""
    both = beside(value, 0) + beside(value, 1)
    return at(both, "EDGE", node("GeometryNodeEdgesOfCorner")) - on(value, "FACE")


def leaves_southward() -> Field:
    """On a face corner, whether the dual graph leaves the face across the edge from there."""
    return eastward(position(), following(position())) > 0


@group
def crossings(mesh: Geometry, outward: Bool, inward: Bool, base: Float, width: Float) -> Field:
    """Arrows between faces, by way of the middle of their edge. The flags are on face corners."""
    middle = unit(position() + following(position()))
    edge = (middle, (triple(SOLID) + following(triple(SOLID))) / 2)
    face = (inner(), on(triple(SOLID), "FACE"))
    space = on(room(base), "FACE")
    columns: dict[str, Value] = {"room_a": space, "room_b": space, "tint": pen("dual")}

    def half(
        selection: Field, a: tuple[Field, Field], b: tuple[Field, Field], arrow: float
    ) -> Field:
        ends = {"a": a[0], "sa": a[1], "b": b[0], "sb": b[1]}
        return table(mesh, "CORNER", selection, width=width, arrow=arrow, **ends, **columns)

    return join(half(outward, face, edge, 0.0), half(inward, edge, face, PICTURE.dual_arrow))


@group
def face_dots(mesh: Geometry, selection: Bool, base: Float, width: Float) -> Field:
    """The dual graph's nodes."""
    solid = on(triple(SOLID), "FACE")
    columns = {"a": inner(), "sa": solid, "room_a": room(base), "width": width * PICTURE.face_dot}
    return table(mesh, "FACE", selection, tint=pen("dual"), **columns)


@group
def dual_graph(mesh: Geometry, base: Float, width: Float) -> Field:
    """An arrow across each edge that is not along a longitude, from north to south."""
    east = eastward(position(), following(position()))
    return crossings(mesh, east > 0, east < 0, base, width)


@group
def legs(mesh: Geometry, base: Float, width: Float) -> Field:
    """The legs of each down-face, directed to its apex: the corner between its eastward sides."""
    down = on(face_kind(), "FACE").equals(3) & leaves_southward()
    ends_at_apex = eastward(following(position(), -1), position()) < 0
    columns: dict[str, Value] = {"tint": pen("legs"), "width": width, "arrow": PICTURE.leg_arrow}
    for name, value in (("{}", position()), ("s{}", triple(SOLID)), ("room_{}", room(base))):
        columns[name.format("a")] = where(ends_at_apex, value, following(value))
        columns[name.format("b")] = where(ends_at_apex, following(value), value)
    return table(mesh, "CORNER", down, **columns)

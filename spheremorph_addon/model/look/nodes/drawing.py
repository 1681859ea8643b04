"""The drawing at the current frame: one layout, on the unit sphere, with its pole up."""

from math import pi

from .....core import PICTURE, picture_rules
from ... import attributes
from ..data import RADIUS
from . import formulas
from .compiler import Bool, Field, Float, Geometry, Int, Rotation, Vector, arithmetic, group, node
from .formulas import UP, atan2, cross, length, mix, most, rotate, unit, where
from .geometry import (
    end,
    index,
    keep,
    move,
    number,
    on,
    own_corner,
    position,
    statistic,
    store,
    triple,
    whole,
)
from .lens import latitude_radius

LABEL = "sm_label"
"""Point: the vertex's number in the whole mesh."""
SOLID = "sm_solid"
"""Point: the vertex's place on the polyhedron."""
ROOM = "sm_room"
"""Point: the mean length of the vertex's drawn edges."""
DRAWN = "sm_drawn"
"""Edge: whether it is one of the graph's own."""
LONG = "sm_long"
"""Edge: whether it is too long to pass for straight."""
LARGE = "sm_large"
"""Face: whether it has a long side or is clockwise. Only these need care."""
AREA = "sm_area"
"""Face: the area, negative for a face that is clockwise or everted."""
EVERTED = "sm_everted"
"""Face: whether it holds a hemisphere."""
FOLDED = "sm_folded"
"""Face: whether it is clockwise by more than rounding, as after an edit by hand."""
INNER = "sm_inner"
"""Face: its ``inner_point``, where an overlay needs that."""

COARSE_STEP = 0.17
"""The longest straight piece of a curve in the viewport, in radians."""

_SPAN = "sm_span"


def is_own_vertex() -> Field:
    """Whether a vertex is one of the graph's."""
    return whole(attributes.VERTEX_KIND).equals(attributes.OWN)


@group
def eastward(a: Vector, b: Vector) -> Field:
    """1 if ``b`` is east of ``a``, −1 if west, and 0 if float32 cannot tell."""
    return picture_rules.eastward(formulas, a, b)


def _area(a: Field, b: Field, c: Field) -> Field:
    """Van Oosterom and Strackee's formula, arranged to stay accurate for small triangles."""
    return 2 * atan2(a @ cross(b - a, c - a), (a + b) @ (a + c))


@group
def _with_faces(mesh: Geometry) -> Field:
    """Signed areas sum to 4π, or to 0 if one face is everted: a sliver's sign cannot mislead."""
    outward = node("GeometryNodeInputNormal") @ own_corner(position(), 0) > 0.5
    is_large = (on(number(LONG), "EDGE") > 0) | ~outward
    mesh = store(mesh, "FACE", **{LARGE: is_large, AREA: node("GeometryNodeInputMeshFaceArea")})
    large, area = number(LARGE) > 0.5, number(AREA)
    a, b, c = (own_corner(position(), i) for i in range(3))
    mesh = store(mesh, "FACE", large, **{AREA: _area(a, b, c)})
    least_area = statistic("Min", mesh, "FACE", area, large)
    everted = (statistic("Sum", mesh, "FACE", area) < 2 * pi) & ~(area > least_area) & (area < 0)
    clockwise = picture_rules.is_clockwise(formulas, a, b, c)
    return store(
        mesh, "FACE", large, **{EVERTED: everted, FOLDED: clockwise & (area < 0) & ~everted}
    )


@group
def inner_point(a: Vector, b: Vector, c: Vector, everted: Bool) -> Field:
    """A point inside a face, from which the whole face can be seen."""
    return picture_rules.inner_point(formulas, a, b, c, everted)


def with_inner_points(mesh: Field) -> Field:
    """The mesh with ``INNER``."""
    a, b, c = (own_corner(position(), i) for i in range(3))
    return store(mesh, "FACE", **{INNER: inner_point(a, b, c, number(EVERTED))})


@group
def _polyhedron(mesh: Geometry) -> Field:
    """Each vertex at its distance in the model; a helper on the chord or face that it divides."""
    solid = position() * number(RADIUS)
    own = is_own_vertex()
    far = where(end(own, 0), end(solid, 0), end(solid, 1))
    counts = (end(own, 0) + end(own, 1)).equals(1) * (number(DRAWN) + 1e-4)
    weight = counts / most(length(cross(end(solid, 0), end(solid, 1))), 1e-9)
    weight = weight * where(end(own, 0), length(end(solid, 1)), length(end(solid, 0)))
    between = on(far * weight, "EDGE") / on(weight, "EDGE")
    helper = position() * where(length(between) > 0, most(length(between), 0.01), 1.0)
    return store(mesh, "POINT", **{SOLID: where(own, solid, helper)})


def _has_bit(name: str, layout: Field) -> Field:
    return (whole(name) // 2**layout) % 2 > 0.5


@group
def drawing(
    mesh: Geometry, layout: Int, upright: Rotation, inflate: Float, polyhedron: Bool
) -> Field:
    """The faces of one layout, with this module's attributes."""
    mesh = store(mesh, "POINT", **{LABEL: index()})
    mesh = move(
        keep(mesh, _has_bit(attributes.LAYOUTS, layout), "FACE"), rotate(unit(position()), upright)
    )
    mesh = store(mesh, "EDGE", **{DRAWN: ~_has_bit(attributes.HIDDEN_IN, layout)})
    ends = node("GeometryNodeInputMeshEdgeVertices")
    chord = arithmetic("DISTANCE", ends.output("Position 1"), ends.output("Position 2"))
    drawn, span = number(DRAWN), number(_SPAN)
    mesh = store(mesh, "EDGE", **{_SPAN: chord, LONG: span > COARSE_STEP})
    model = rotate(triple(attributes.MODEL), upright)
    mesh = where(polyhedron, _polyhedron(mesh), store(mesh, "POINT", **{SOLID: model}))
    degree = on(drawn, "EDGE") * node("GeometryNodeInputMeshVertexNeighbors")
    slack = where(degree > 2.5, 1.0, PICTURE.chain_room)
    columns = {
        SOLID: mix(model, triple(SOLID), inflate),
        ROOM: on(span * drawn, "EDGE") / on(drawn, "EDGE") * slack,
    }
    return _with_faces(store(mesh, "POINT", **columns))


@group
def summit(mesh: Geometry, curved: Geometry) -> Field:
    """The greatest height of the graph. Only the edges in ``curved`` can rise above their ends."""
    a, b = end(position(), 0), end(position(), 1)
    normal = unit(cross(a, b - a))
    crests = (cross(normal, a) @ UP > 0) & (cross(normal, b) @ UP < 0)
    top = where(crests, latitude_radius(normal.z), most(a.z, b.z))
    # Measured from the south pole, since the greatest of no numbers is 0.
    edges = statistic("Max", curved, "EDGE", top + 1, number(DRAWN) > 0.5)
    return most(edges, statistic("Max", mesh, "POINT", position().z + 1, is_own_vertex())) - 1

"""The strokes and dots of the graph itself: edges, vertices, and the seam."""

from ... import attributes
from ..inputs import MAX_LABELS
from .colours import pen
from .compiler import Bool, Field, Float, Geometry, Value, group
from .drawing import DRAWN, LABEL, ROOM, SOLID, eastward, is_own_vertex
from .formulas import least, most, where
from .geometry import end, number, on, position, table, triple, whole
from .labels import digit_count


def edge_strokes(
    mesh: Field, selection: Field, backward: Value, base: Field, **columns: Value
) -> Field:
    """A table of strokes along some edges. ``base`` is the radius of the graph's own lines."""
    for name, value in (("{}", position()), ("s{}", triple(SOLID)), ("room_{}", room(base))):
        first, second = end(value, 0), end(value, 1)
        columns[name.format("a")] = where(backward, second, first)
        columns[name.format("b")] = where(backward, first, second)
    return table(mesh, "EDGE", selection, **columns)


def room(base: Field) -> Field:
    """The room around a vertex, in line radii."""
    return where(number(ROOM) > 0, number(ROOM), 1.0) / base


def is_seam() -> Field:
    """Whether an edge is a helper along the seam."""
    return whole(attributes.EDGE_KIND).equals(attributes.SEAM) & (number(DRAWN) < 0.5)


@group
def edges(
    mesh: Geometry, base: Float, width: Float, primal: Bool, helpers: Bool, seam: Bool
) -> Field:
    """The graph's edges. ``helpers`` adds the diagonals, which the directed graphs use too."""
    drawn, on_seam = number(DRAWN) > 0.5, seam & is_seam()
    east = where(primal, eastward(end(position(), 0), end(position(), 1)), 0)
    return edge_strokes(
        mesh,
        drawn | helpers | on_seam,
        east < 0,
        base,
        tint=where(drawn, pen("ink"), where(on_seam, pen("dual"), pen("guide"))),
        width=width * where(drawn, 1.0, where(on_seam, 1.25, 0.6)),
        arrow=abs(east) * 0.62,
    )


@group
def vertices(mesh: Geometry, base: Float, size: Float, labels: Bool, seam: Bool) -> Field:
    """The graph's vertices, large enough for their labels if they have them, and the bends."""
    own, label = is_own_vertex(), whole(LABEL)
    labelled = labels & own & (label < MAX_LABELS)
    bend = seam & (on(is_seam() * 1.0, "EDGE") > 0)
    roomy = least(base * 7.5, 0.07) * most(digit_count(label), 2) ** 0.5 / 2**0.5
    return table(
        mesh,
        "POINT",
        own | bend,
        a=position(),
        sa=triple(SOLID),
        room_a=room(base) * where(labelled, 1.5, 1.0),
        tint=where(own, pen("ink"), pen("dual")),
        width=size * where(labelled, roomy, base * where(own, 3.1, 2.5)),
        label=where(labelled, label + 1, 0),
    )

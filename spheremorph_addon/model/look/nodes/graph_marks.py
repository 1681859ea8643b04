"""The strokes and dots of the graph itself: edges, vertices, and the seam."""

from dataclasses import dataclass

from .....core import PICTURE
from ... import attributes
from ..inputs import MAX_LABELS
from .colours import chosen, pen
from .compiler import Bool, Field, Float, Geometry, Value, Vector, group
from .drawing import DRAWN, LABEL, LONG, ROOM, SOLID, eastward, is_own_vertex
from .formulas import least, most, where
from .geometry import end, number, on, position, table, triple, whole
from .labels import digit_count
from .marks import AMPLE

_BOLD_LINE, _BOLD_DOT = 2.0, 1.5
"""How much larger a mark is when the user has coloured it."""

_SLIGHTEST = 0.003
"""In a dense drawing, such a mark is sized as if lines were this thick."""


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


@dataclass(frozen=True)
class Pen:
    """How the graph is drawn."""

    base: Float
    """The radius of a line, before the user's factor."""
    ink: Vector
    seam: Bool
    sketched: Bool
    """Whether ``sketch`` draws the short edges, and dots are few."""


@group
def edges(mesh: Geometry, style: Pen, width: Float, primal: Bool, helpers: Bool) -> Field:
    """The graph's edges. ``helpers`` adds the diagonals, which the directed graphs use too."""
    drawn, on_seam = number(DRAWN) > 0.5, where(style.seam, is_seam(), False)
    east = where(primal, eastward(end(position(), 0), end(position(), 1)), 0)
    is_chosen, choice = chosen("EDGE")
    tint = where(drawn, style.ink, where(on_seam, pen("dual"), pen("guide")))
    weight = where(drawn, 1.0, where(on_seam, PICTURE.seam_line, PICTURE.helper_line))
    return edge_strokes(
        mesh,
        (drawn | helpers | on_seam) & where(style.sketched, is_chosen | number(LONG), True),
        east < 0,
        style.base,
        tint=where(is_chosen, choice, tint),
        width=where(is_chosen, most(width, _SLIGHTEST) * _BOLD_LINE, width * weight),
        arrow=abs(east) * PICTURE.primal_arrow,
    )


@group
def vertices(mesh: Geometry, style: Pen, size: Float, labels: Bool) -> Field:
    """The graph's vertices, large enough for their labels if they have them, and the bends."""
    own, label, base = is_own_vertex(), whole(LABEL), style.base
    labelled = labels & own & (label < MAX_LABELS)
    bend = where(style.seam, on(is_seam() * 1.0, "EDGE") > 0, False)
    is_chosen, choice = chosen("POINT")
    roomy = least(base * 7.5, 0.07) * most(digit_count(label), 2) ** 0.5 / 2**0.5
    plain = base * where(own, PICTURE.dot, PICTURE.bend_dot)
    bold = most(base, _SLIGHTEST) * (PICTURE.dot * _BOLD_DOT)
    return table(
        mesh,
        "POINT",
        (own | bend) & where(style.sketched, is_chosen | ~(number(ROOM) > 0), True),
        a=position(),
        sa=triple(SOLID),
        room_a=where(is_chosen, AMPLE, room(base) * where(labelled, 1.5, 1.0)),
        tint=where(is_chosen, choice, where(own, style.ink, pen("dual"))),
        width=size * where(labelled, roomy, where(is_chosen, bold, plain)),
        label=where(labelled, label + 1, 0),
    )

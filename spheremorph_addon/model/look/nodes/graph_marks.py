"""The strokes and dots of the graph itself."""

from dataclasses import dataclass

from .....core import PICTURE
from ..inputs import MAX_LABELS
from .colours import chosen
from .compiler import Bool, Field, Float, Geometry, Vector, group
from .drawing import DRAWN, LABEL, LONG, ROOM, SOLID, is_own_vertex
from .formulas import least, most, where
from .geometry import end, number, position, table, triple, whole
from .labels import digit_count
from .marks import AMPLE


def room(base: Field) -> Field:
    """The room around a vertex, in line radii."""
    return where(number(ROOM) > 0, number(ROOM), 1.0) / base


@dataclass(frozen=True)
class Pen:
    """How the graph is drawn."""

    base: Float
    """The radius of a line, before the user's factor."""
    ink: Vector
    sketched: Bool
    """Whether ``sketch`` draws the short edges, and dots are few."""


@group
def edges(mesh: Geometry, style: Pen, width: Float) -> Field:
    """The graph's edges."""
    is_chosen, choice = chosen("EDGE")
    ends = {"": position(), "s": triple(SOLID), "room_": room(style.base)}
    return table(
        mesh,
        "EDGE",
        (number(DRAWN) > 0.5) & where(style.sketched, is_chosen | number(LONG), True),
        tint=where(is_chosen, choice, style.ink),
        width=where(is_chosen, most(width, PICTURE.hairline) * PICTURE.chosen_line, width),
        **{name + "ab"[i]: end(value, i) for name, value in ends.items() for i in (0, 1)},
    )


@group
def vertices(mesh: Geometry, style: Pen, size: Float, labels: Bool) -> Field:
    """The graph's vertices, large enough for their labels if they have them."""
    own, label, base = is_own_vertex(), whole(LABEL), style.base
    labelled = labels & own & (label < MAX_LABELS)
    is_chosen, choice = chosen("POINT")
    roomy = least(base * 7.5, 0.07) * most(digit_count(label), 2) ** 0.5 / 2**0.5
    plain = base * PICTURE.dot
    bold = most(base, PICTURE.hairline) * (PICTURE.dot * PICTURE.chosen_dot)
    return table(
        mesh,
        "POINT",
        own & where(style.sketched, is_chosen | ~(number(ROOM) > 0), True),
        a=position(),
        sa=triple(SOLID),
        room_a=where(is_chosen, AMPLE, room(base) * where(labelled, 1.5, 1.0)),
        tint=where(is_chosen, choice, style.ink),
        width=size * where(labelled, roomy, where(is_chosen, bold, plain)),
        label=where(labelled, label + 1, 0),
    )

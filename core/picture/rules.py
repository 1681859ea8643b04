"""The picture's formulas, each written once for all three outputs.

A formula takes an ``Algebra`` as ``m``, and uses only that and Python's operators. The figures run
it on NumPy arrays, the add-on runs it to make Geometry Nodes, and the player runs it to write
JavaScript. So it has no ``if`` on its values. The north pole is +Z throughout.
"""

from math import pi

from .algebra import NUMPY as NUMPY
from .algebra import Algebra, Value
from .sizes import PICTURE

NORTH, SOUTH = (0.0, 0.0, 1.0), (0.0, 0.0, -1.0)

FILLS = {
    "cycle": PICTURE.cycle_fill,
    "ring": PICTURE.ring_fill,
    "lit": PICTURE.highlight_fill,
    "folded": PICTURE.folded_fill,
}
"""The colours of the faces on a cycle, on a chase's ring, in another witness, or folded over.

A face that is several of these takes the last.
"""


def line_radius(m: Algebra, vertices: Value) -> Value:
    """The radius of the lines of a graph with so many vertices, on the unit sphere."""
    return m.least(PICTURE.line_scale * vertices**PICTURE.line_power, PICTURE.line_most)


def thinning(m: Algebra, room: Value) -> Value:
    """The share of its size that a mark keeps, where edges are ``room`` line radii long."""
    return m.clamp(room / PICTURE.room, PICTURE.thinnest, 1.0)


def rim_height(m: Algebra, summit: Value, vertices: Value, source: Value, zoom: Value) -> Value:
    """The height of the circle at which a flat view ends: just outside the graph, if within reach.

    ``summit`` is the graph's greatest height, and ``source`` the height that is projected from.
    """
    needed = m.most(1 - summit * summit, 1e-12) ** 0.5 / m.most(source - summit, 1e-9)
    stereographic = source > 0.5
    needed = PICTURE.margin * m.most(m.where(summit < source - 1e-6, needed, 1e6), source)
    # To take in a graph that nears the north pole, a stereographic view would crowd the rest into
    # its middle. Past this reach it gives up, and closes in again.
    most = m.least(PICTURE.crowd_reach * vertices**-0.5, PICTURE.most_reach)
    # The gnomonic view draws back as the last vertex comes below the equator, to take in all.
    limit = m.where(
        stereographic,
        m.most(most * most / needed, PICTURE.least_reach),
        PICTURE.most_reach + PICTURE.sunk_reach * m.most(-summit, 0.0),
    )
    squared = (m.least(needed, limit) / zoom) ** 2
    return m.where(stereographic, 1 - 2 / (squared + 1), -((squared + 1) ** -0.5))


def eastward(m: Algebra, a: Value, b: Value) -> Value:
    """1 if ``b`` is east of ``a``, −1 if west, and 0 if float32 cannot tell."""
    turn = m.dot(m.cross(a, b - a), NORTH)
    noise = 2e-6 * m.length(b - a) + 2e-7
    return m.where(turn > noise, 1, m.where(turn < -noise, -1, 0))


def face_kind(m: Algebra, eastward_sides: Value, everted: Value) -> Value:
    """0 north, 1 south, 2 up-face or 3 down-face, from the sum of ``eastward`` over the sides."""
    holds_north = (eastward_sides > 2.5) | (everted & (eastward_sides > -2.5))
    others = m.where(eastward_sides < -2.5, 1, m.where(eastward_sides > 0.5, 3, 2))
    return m.where(holds_north, 0, others)


def is_clockwise(m: Algebra, a: Value, b: Value, c: Value) -> Value:
    """Whether a triangle is clockwise by more than float32's rounding."""
    return m.dot(a, m.cross(b - a, c - a)) < -2e-6 * (m.length(b - a) + m.length(c - a))


def inner_point(m: Algebra, a: Value, b: Value, c: Value, everted: Value) -> Value:
    """A point inside a face, from which all of it can be seen: as a rule, its incentre."""
    ab, bc, ca = m.cross(a, b - a), m.cross(b, c - b), m.cross(c, a - c)
    incentre = m.unit(a * m.length(bc) + b * m.length(ca) + c * m.length(ab))
    # Near a hemisphere that sum vanishes, but the three sides' normals agree.
    ab, bc, ca = m.unit(ab), m.unit(bc), m.unit(ca)
    is_wide = m.least(m.least(m.dot(ab, bc), m.dot(bc, ca)), m.dot(ca, ab)) > 0
    return m.where(is_wide, m.unit(ab + bc + ca), m.where(everted, -incentre, incentre))


def arrival(m: Algebra, turn: Value, turns: Value, shelled: Value) -> Value:
    """From 0 to 1 as a face takes its ``turn`` of all the ``turns``, while ``shelled`` does too."""
    return m.where(turn > 0, m.clamp((shelled * turns - turn + 1) * 1.6, 0.0, 1.0), 0.0)


def strength(m: Algebra, area: Value, chosen: Value, pale: Value, lit: Value) -> Value:
    """A face's share of its own colour. The rest is the blank colour, mixed in linear light.

    A polygon pales as its ``area`` grows to a hemisphere, and when the user has asked for ``pale``
    faces, unless the user has ``chosen`` its colour. All pale while a witness is ``lit``.
    """
    grown = m.clamp((area - PICTURE.pale_from) / (2 * pi - PICTURE.pale_from), 0.0, 1.0)
    own = m.where(chosen, 1.0, 1 - grown * PICTURE.palest)
    return own * m.where(lit | (pale & ~chosen), 1 - PICTURE.paled, 1.0)


def shaded(m: Algebra, colour: Value, facing: Value) -> Value:
    """A colour in linear light under the lamp. ``facing`` is the cosine from the normal to it."""
    light = m.clamp(PICTURE.ambient + PICTURE.diffuse * facing, 0.0, 1.0)
    return colour * (light + (1 - light) * (colour * 0.28 + 0.32))


def swept_longitude(m: Algebra, eye: Value, shelled: Value) -> Value:
    """Where the longitude that a shelling shows meets the equator. It sways before the camera."""
    front = m.unit(m.cross(m.cross(NORTH, eye + m.vector(1e-6, 0.0, 0.0)), NORTH))
    turn = 0.7 * m.sin(2 * pi * shelled + 0.6)
    return front * m.cos(turn) + m.cross(NORTH, front) * m.sin(turn)

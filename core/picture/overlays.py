"""Everything that is drawn over a drawing's faces beside the graph itself, as one table.

An overlay is some marks. A mark is drawn once for each element of a domain, and its formula says
whether it is there and through which points it goes. See ``rules.py`` for what a formula may do.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import pi
from types import MappingProxyType
from typing import Any, Literal

from .rules import NORTH, SOUTH, Algebra, Value
from .sizes import PICTURE as P

Element = Any
"""What a formula can read of the thing that it is drawn for. Points are unit vectors.

=============  ==================================================================================
``vertices``   ``a``; ``is_own`` if it is the graph's; ``is_bend`` if it is a bend on the seam
``edges``      its ends ``a`` and ``b``; ``east``, as ``rules.eastward``; ``is_drawn`` if it is the
               graph's; ``on_seam`` if it is a hidden one along the seam
``sides``      of a face: ``a``, ``b`` and ``east``; ``east_before``, of the side before; its
               ``middle``; the ``inner`` point of its face, and that of the face ``across``;
               ``is_down``, ``is_folded``; ``to_next`` if the cycle leaves across it; ``is_front``
               if it has a shelled face behind it and none ahead; and, if ``a`` is a corner of just
               one folded face, that face's opposite side from ``fold_a`` to ``fold_b``
``faces``      ``inner``; ``on_cycle``
``region``     a side of the cycle's polar region: ``a`` and ``b``
a number       so many copies: ``index``; ``in_region(point)``
any            ``longitude``, as ``rules.swept_longitude``
=============  ==================================================================================
"""

Path = tuple[Value, Sequence[Value]]
"""Whether a mark is there, and its points. One point is a dot, and more are joined by arcs."""


@dataclass(frozen=True)
class Mark:
    """A line, an arrow or a dot.

    Attributes
    ----------
    domain, formula
        What it is drawn for, and where.
    colour
        An attribute of ``Palette``.
    radius, least
        In radii of the graph's lines, and at least so many radii of the sphere. A mark with a
        ``least`` does not thin where the graph is crowded.
    arrow
        How far along its last arc it has an arrowhead, if not 0.
    has_line
        False for an arrowhead alone.
    """

    domain: Literal["vertices", "edges", "sides", "faces", "region"] | int
    formula: Callable[[Algebra, Element], Path]
    colour: str
    radius: float
    least: float = 0.0
    arrow: float = 0.0
    has_line: bool = True


@dataclass(frozen=True)
class Overlay:
    """Marks that are switched on and off together.

    Attributes
    ----------
    label, description, default
        Its switch in the sidebar. One with no label comes on when the picture needs it.
    layer
        A ``"guide"`` belongs to the sphere: it keeps its width where the graph is crowded, and a
        polyhedron has none. The others lie ``"under"`` the graph's edges, or ``"over"`` them.
    see_through
        Whether a figure shows its far side too.
    needs_triangles, needs_helpers
        Whether it reads more than the graph's own vertices, and whether the hidden edges must be
        shown with it.
    most_edges
        Blender leaves it out for a drawing with more.
    """

    marks: tuple[Mark, ...]
    label: str = ""
    description: str = ""
    default: bool = False
    layer: Literal["guide", "under", "over"] = "over"
    see_through: bool = False
    needs_triangles: bool = True
    needs_helpers: bool = False
    most_edges: int | None = None


_DASHES = 48


def _equator_dash(m: Algebra, e: Element) -> Path:
    turns = [(e.index + step) * (2 * pi / _DASHES) for step in (0.0, 0.6)]
    return True, [m.vector(m.cos(turn), m.sin(turn), 0.0) for turn in turns]


def _longitude(m: Algebra, e: Element) -> Path:
    level = m.cross(m.cross(NORTH, e.a), NORTH)
    return e.is_own & (m.length(level) > 1e-7), (NORTH, m.unit(level), SOUTH)


def _great_circle(m: Algebra, e: Element) -> Path:
    ahead = m.unit(m.cross(m.cross(e.a, e.b - e.a), e.a))
    return True, (e.a, ahead, -e.a, -ahead, e.a)


def _stipple(m: Algebra, e: Element) -> Path:
    """The points of a Fibonacci lattice that lie in the polar region."""
    height, turn = 1 - (2 * e.index + 1) / P.stipples, e.index * (pi * (3 - 5**0.5))
    level = (1 - height * height) ** 0.5
    point = m.vector(level * m.cos(turn), level * m.sin(turn), height)
    return e.in_region(point), [point]


def _shelled_arc(m: Algebra, e: Element) -> Path:
    """From the north pole to where the swept longitude leaves the shelled faces."""
    east = m.cross(NORTH, e.longitude)
    before, after = m.dot(e.a, east), m.dot(e.b, east)
    crossing = m.unit(e.a * after - e.b * before)
    is_there = e.is_front & (before < 0) & (after > 0) & (m.dot(crossing, e.longitude) > 0)
    return is_there, (NORTH, crossing)


def _shelled_end(m: Algebra, e: Element) -> Path:
    is_there, stops = _shelled_arc(m, e)
    return is_there, stops[1:]


def _primal_arc(is_drawn: bool) -> Callable[[Algebra, Element], Path]:
    def formula(m: Algebra, e: Element) -> Path:
        ends = m.where(e.east > 0, e.a, e.b), m.where(e.east > 0, e.b, e.a)
        return (abs(e.east) > 0) & (e.is_drawn if is_drawn else ~e.is_drawn), ends

    return formula


def _dual_arc(m: Algebra, e: Element) -> Path:
    """A face lies north of its eastward sides."""
    return e.east > 0, (e.inner, e.middle, e.across)


def _cycle_arc(m: Algebra, e: Element) -> Path:
    return e.to_next, (e.inner, e.middle, e.across)


def _leg(m: Algebra, e: Element) -> Path:
    """A down-face's apex is the corner between its two eastward sides, which are its legs."""
    to_b = e.east_before < 0
    return e.is_down & (e.east > 0), (m.where(to_b, e.a, e.b), m.where(to_b, e.b, e.a))


def _crossing_edge(m: Algebra, e: Element) -> Path:
    """An edge from a corner of a folded face that passes through the opposite side."""
    ours, theirs = m.unit(m.cross(e.a, e.b)), m.unit(m.cross(e.fold_a, e.fold_b))
    p, q, a, b = (
        m.dot(ours, e.fold_a),
        m.dot(ours, e.fold_b),
        m.dot(theirs, e.a),
        m.dot(theirs, e.b),
    )
    # The last sign rules out two arcs that meet only by their antipodes.
    is_clear = m.least(abs(p), abs(q)) > 1e-5
    return is_clear & (p * q < 0) & (a * b < 0) & (q * a > 0), (e.a, e.b)


def _crossing_point(m: Algebra, e: Element) -> Path:
    theirs = m.cross(e.fold_a, e.fold_b)
    point = m.unit(e.a * abs(m.dot(theirs, e.b)) + e.b * abs(m.dot(theirs, e.a)))
    return _crossing_edge(m, e)[0], [point]


# fmt: off
OVERLAYS = MappingProxyType({
    "poles": Overlay(  # The axis leaves the sphere, so each output draws it in its own way.
        (), "Poles", "Draw the poles, and the axis through them", True, needs_triangles=False,
    ),
    "equator": Overlay(
        (Mark(_DASHES, _equator_dash, "guide", P.guide_line, P.hairline),),
        "Equator", "Draw the equator", True, "guide", needs_triangles=False,
    ),
    "longitudes": Overlay(
        (Mark("vertices", _longitude, "guide", P.longitude_line),),
        "Longitudes", "Draw each vertex's longitude: its path in a sink",
        layer="guide", needs_triangles=False,
    ),
    "great_circles": Overlay(
        (Mark("edges", _great_circle, "legs", P.circle_line),),
        "Great Circles",
        "Draw the great circle through each edge, for up to 1,500 edges. All poles in one cell "
        "between them have the same shelling orders",
        layer="guide", most_edges=1500,
    ),
    "polar_region": Overlay(
        (
            Mark("region", lambda m, e: (True, (e.a, e.b)), "dual", P.guide_line, P.hairline),
            Mark(P.stipples, _stipple, "dual", 0.0, P.stipple_radius),
        ),
        layer="guide",
    ),
    "sweep": Overlay(
        (
            Mark(1, lambda m, e: (True, (NORTH, e.longitude, SOUTH)), "legs", 0.4, 0.003),
            Mark("sides", _shelled_arc, "legs", 1.5, 0.01),
            Mark("sides", _shelled_end, "legs", 2.8, 0.02),
        ),
        layer="guide",
    ),
    "helpers": Overlay(
        (Mark("edges", lambda m, e: (~e.is_drawn, (e.a, e.b)), "guide", P.helper_line),),
        layer="under",
    ),
    "seam": Overlay(
        (
            Mark("edges", lambda m, e: (e.on_seam, (e.a, e.b)), "dual", P.seam_line),
            Mark("vertices", lambda m, e: (e.is_bend, [e.a]), "dual", P.bend_dot),
        ),
        "Seam", "In a one-bend morph, draw the seam and the bends along it", see_through=True,
    ),
    "primal": Overlay(
        (
            Mark("edges", _primal_arc(True), "ink", 1.0, 0.0, P.primal_arrow, False),
            Mark("edges", _primal_arc(False), "guide", P.helper_line, 0.0, P.primal_arrow, False),
        ),
        "Primal Graph", "Draw an arrowhead on each edge, from west to east", needs_helpers=True,
    ),
    "legs": Overlay(
        (Mark("sides", _leg, "legs", P.leg_line, arrow=P.leg_arrow),),
        "Legs", "Draw blue arrows down the legs of each down-face, to its apex",
        see_through=True, needs_helpers=True,
    ),
    "dual": Overlay(
        (
            Mark("sides", _dual_arc, "dual", P.dual_line, arrow=P.dual_arrow),
            Mark("faces", lambda m, e: (True, [e.inner]), "dual", P.face_dot * P.dual_line),
        ),
        "Dual Graph", "Draw a red arrow across each edge, from north to south", needs_helpers=True,
    ),
    "witness": Overlay(
        (
            Mark("sides", _cycle_arc, "dual", P.cycle_line, arrow=P.dual_arrow),
            Mark("faces", lambda m, e: (e.on_cycle, [e.inner]), "dual", P.face_dot),
        ),
        "Witness",
        "If the drawing is not shellable, draw a cycle of faces, each north of the next, and dot "
        "its polar region: all the north poles that this cycle rules out",
        see_through=True, needs_helpers=True,
    ),
    "folds": Overlay(  # Bold however crowded it is, since a folded face may be too thin to see.
        (
            Mark("sides", lambda m, e: (e.is_folded, (e.a, e.b)), "dual", 1.3, 0.009),
            Mark("sides", _crossing_edge, "dual", 1.3, 0.009),
            Mark("sides", _crossing_point, "blank", 1.9, 0.013),
        ),
    ),
})
"""Each overlay by its name, from back to front within its layer."""
# fmt: on

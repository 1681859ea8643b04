"""The core's table of overlays as tables of strokes and dots."""

from dataclasses import dataclass
from typing import Any

from .....core import OVERLAYS, picture_rules
from ... import attributes
from .. import data
from . import formulas
from .colours import face_kind, pen
from .compiler import Field, Float, Geometry, Value, Vector, group, node
from .drawing import DRAWN, FOLDED, INNER, SOLID, eastward, is_own_vertex
from .formulas import most, unit, where
from .geometry import (
    across,
    count,
    end,
    following,
    index,
    join,
    keep,
    number,
    on,
    points,
    position,
    sample,
    statistic,
    table,
    triple,
    whole,
)
from .graph_marks import room
from .marks import AMPLE
from .witness import in_region, leads_to_next

_DOMAINS = {"vertices": "POINT", "edges": "EDGE", "sides": "CORNER", "faces": "FACE"}


@dataclass(frozen=True)
class Setting:
    """What the overlays are drawn on, and with what."""

    mesh: Geometry
    region: Geometry
    """The polar region's corners."""
    base: Float
    """The radius of a line, before the user's factor ``line_width``."""
    line_width: Float
    ink: Vector
    eye: Vector
    shelled: Float


class _Element:
    """The fields of one domain, by the names in the core's ``overlays.Element``.

    With ``on_solid`` its points are their places on the polyhedron.
    """

    def __init__(self, domain: str | int, setting: Setting, on_solid: bool = False) -> None:
        self.domain, self.setting, self.on_solid = domain, setting, on_solid

    def _end(self, value: Field, which: int) -> Field:
        if self.domain == "edges":
            return end(value, which)
        return following(value) if which else value

    def _point(self, which: int) -> Field:
        if self.domain == "region":
            corners = self.setting.region
            return sample(corners, triple("a"), (index() + which) % count(corners))
        return self._end(triple(SOLID) if self.on_solid else position(), which)

    def _fold_corner(self, step: int) -> Field:
        folded = on(number(FOLDED), "CORNER")
        degree = node("GeometryNodeInputMeshVertexNeighbors")
        is_single = abs(on(folded, "POINT") * degree - 1) < 0.5
        mean = on(on(folded * following(position(), step), "CORNER"), "POINT")
        return on(unit(mean) * is_single, "POINT")

    def _has_turn(self) -> Field:
        rank = whole(data.RANK)
        turns = statistic("Max", self.setting.mesh, "FACE", rank)
        return (picture_rules.arrival(formulas, rank, turns, self.setting.shelled) > 0) * 1.0

    def in_region(self, point: Field) -> Field:
        return in_region(self.setting.region, point)

    def room(self) -> Field:
        """The mean of its vertices'."""
        own = room(self.setting.base)
        return (own + following(own)) / 2 if self.domain == "sides" else on(own, "POINT")

    def __getattr__(self, name: str) -> Field:
        setting, is_drawn = self.setting, number(DRAWN) > 0.5
        along_seam = whole(attributes.EDGE_KIND).equals(attributes.SEAM) & ~is_drawn
        fields = {
            "index": index,
            "a": lambda: self._point(0),
            "b": lambda: self._point(1),
            "middle": lambda: (self.a + self.b) / 2 if self.on_solid else unit(self.a + self.b),
            "inner": lambda: (
                on(triple(SOLID), "FACE") if self.on_solid else on(triple(INNER), "FACE")
            ),
            "across": lambda: across(self.inner),
            "fold_a": lambda: self._fold_corner(1),
            "fold_b": lambda: self._fold_corner(2),
            "east": lambda: eastward(self._end(position(), 0), self._end(position(), 1)),
            "east_before": lambda: eastward(following(position(), -1), position()),
            "is_own": is_own_vertex,
            "is_bend": lambda: (on(along_seam * 1.0, "EDGE") > 0) & ~is_own_vertex(),
            "is_drawn": lambda: is_drawn,
            "on_seam": lambda: along_seam,
            "is_down": lambda: on(face_kind(), "FACE").equals(3),
            "is_folded": lambda: number(FOLDED) > 0.5,
            "is_front": lambda: on(self._has_turn(), "FACE") - across(self._has_turn()) > 0.5,
            "to_next": lambda: leads_to_next(setting.mesh),
            "on_cycle": lambda: whole(data.CYCLE) > 0,
            "longitude": lambda: picture_rules.swept_longitude(
                formulas, setting.eye, setting.shelled
            ),
        }
        return fields[name]()


def _tables(mark: Any, is_guide: bool, setting: Setting, dots: bool) -> list[Field]:
    """A mark's table of dots, or a table of strokes for each of its arcs."""
    element = _Element(mark.domain, setting)
    is_there, stops = mark.formula(formulas, element)
    if dots != (len(stops) == 1):
        return []
    solids = stops if is_guide else mark.formula(formulas, _Element(mark.domain, setting, True))[1]
    space = AMPLE if is_guide or mark.least else element.room()
    shared: dict[str, Value] = {
        "tint": setting.ink if mark.colour == "ink" else pen(mark.colour),
        "width": most(setting.base * mark.radius, mark.least) * setting.line_width,
        "room_a": space,
    }
    tables = []
    for first in range(max(len(stops) - 1, 1)):
        columns = shared | {"a": stops[first], "sa": solids[first]}
        if not dots:
            columns |= {"b": stops[first + 1], "sb": solids[first + 1], "room_b": space}
        if mark.arrow and first == len(stops) - 2:
            columns |= {"arrow": mark.arrow, "no_line": not mark.has_line}
        if mark.domain in _DOMAINS:
            selection = None if is_there is True else is_there
            tables.append(table(setting.mesh, _DOMAINS[mark.domain], selection, **columns))
        else:
            rows = points(
                count(setting.region) if mark.domain == "region" else mark.domain, **columns
            )
            tables.append(rows if is_there is True else keep(rows, is_there))
    return tables


def rows_of(name: str, setting: Setting, dots: bool) -> Field:
    """One overlay's dots, or its strokes, from a node group of its own."""
    overlay = OVERLAYS[name]

    def build(setting: Setting) -> Field:
        is_guide = overlay.layer == "guide"
        rows = join(*(t for mark in overlay.marks for t in _tables(mark, is_guide, setting, dots)))
        if overlay.most_edges is None:
            return rows
        return where(count(setting.mesh, "EDGE") < overlay.most_edges + 1, rows)

    build.__name__ = f"{name}_{'dots' if dots else 'strokes'}"
    return group(build)(setting)

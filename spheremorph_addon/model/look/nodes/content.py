"""Gathers the graph and the overlays that are switched on into the tables that pictures show."""

from collections.abc import Iterable, Mapping
from functools import reduce
from operator import or_

from .....core import OVERLAYS, PICTURE, picture_rules
from ... import colours
from .. import data
from ..inputs import OWN_COLOURS, PALETTES, SKETCHED
from ..shared import linear
from . import formulas, graph_marks, overlays, sketch, witness
from .colours import Colouring, OwnPalette, pen, shows_model, tinted, varies
from .compiler import Field, node
from .drawing import COARSE_STEP, FOLDED, LARGE, ROOM, is_own_vertex, summit, with_inner_points
from .faces import triangles
from .formulas import length, rotate, unit, where
from .geometry import count, join, keep, number, sample, statistic, triple, whole
from .pictures import Content

_FINE_STEP = 0.075
"""The longest straight piece of a curve in a render, in radians."""

_DENSE = 600
"""Vertices above which lines and dots have fewer sides."""


def _witnesses(inputs: Mapping[str, Field], mesh: Field, upright: Field) -> tuple[Field, Field]:
    """Whether to show the cycle, and whether the highlighted faces. Neither outlasts its truth."""
    asked = inputs["Show Witness"]
    has_lit = where(asked, statistic("Sum", mesh, "FACE", whole(data.HIGHLIGHT)) > 0, False)
    same_pole = length(rotate(unit(inputs["Pole"]), upright) - (0, 0, 1)) < 1e-4
    lit = where(has_lit & same_pole, witness.is_unmoved(inputs["Geometry"]), False)
    stuck = inputs["Shelling"] & (inputs["Shelled"] > 0.9999)
    cycle = where((asked & ~has_lit) | stuck, witness.cycle_holds(mesh), False)
    return cycle, lit | inputs["Highlight"]


def _has_chosen(mesh: Field, domain: str) -> Field:
    return sample(mesh, triple(colours.CHOSEN[domain]).output("Exists"), 0)


def _has_special_dots(mesh: Field) -> Field:
    """Whether any vertex has a colour of its own, or no edge by which it could be seen."""
    alone = statistic("Sum", mesh, "POINT", (is_own_vertex() & ~(number(ROOM) > 0)) * 1.0)
    return _has_chosen(mesh, "POINT") | (alone > 0)


def _any(switches: Iterable[Field]) -> Field:
    return reduce(or_, switches)


def gather(inputs: Mapping[str, Field], mesh: Field, upright: Field, eye: Field) -> Content:
    """From the modifier's inputs and the drawing at the current frame."""
    size = statistic("Sum", mesh, "POINT", is_own_vertex() * 1.0)
    base = picture_rules.line_radius(formulas, size)
    width, labels = base * inputs["Line Width"], inputs["Show Labels"]
    cycle, lit = _witnesses(inputs, mesh, upright)
    corners = witness.region_corners(inputs["Geometry"], upright)
    folded = statistic("Sum", mesh, "FACE", number(FOLDED)) > 0
    on = {name: inputs[f"Show {one.label}"] for name, one in OVERLAYS.items() if one.label}
    on |= {
        "witness": cycle,
        "polar_region": where(cycle, count(corners) > 2, False),
        "folds": folded,
    }
    on["sweep"] = inputs["Shelling"] & (inputs["Shelled"] < 0.999) & (inputs["Shelled"] > 0)
    directed = [name for name in on if OVERLAYS[name].needs_helpers]
    on |= {name: on[name] & ~folded for name in directed}  # A folded drawing has none.
    on["helpers"] = _any([lit, *(on[name] for name in directed)])
    arrows = _any(on[name] for name in on if any(mark.arrow for mark in OVERLAYS[name].marks))

    mode, palette, pale = inputs["Colour By"], inputs["Palette"], inputs["Pale the Rest"]
    has_image = node("GeometryNodeImageInfo", inputs["Texture"]) > 0
    textured = where(shows_model(mode, mesh), has_image, False)
    colouring = Colouring(
        mode, palette, inputs["Shelling"], inputs["Shelled"], pale, cycle, lit, textured
    )
    coloured = tinted(mesh, colouring, OwnPalette(*(inputs[name] for name in OWN_COLOURS)))
    ink = where(palette.equals(PALETTES.index("Your Own")), inputs["Line Colour"], pen("ink"))

    quick, dense = node("GeometryNodeIsViewport"), size > _DENSE
    # Zoomed out, a flat view can take in a small face around the north pole, which is not flat.
    needs_all = labels | inputs["Fade Far Side"] | (inputs["Zoom"] < 1)
    sketched = quick & inputs["Quick Viewport"] & (size > SKETCHED) & ~needs_all
    style = graph_marks.Pen(base, where(pale, linear(PICTURE.pale_ink), ink), sketched)
    tabled = where(sketched, keep(coloured, number(LARGE) > 0.5, "FACE"), coloured)
    setting = overlays.Setting(
        with_inner_points(mesh), corners, base, inputs["Line Width"], ink, eye, inputs["Shelled"]
    )

    def rows(layers: tuple[str, ...], dots: bool) -> list[Field]:
        names = [name for name, one in OVERLAYS.items() if one.layer in layers and one.marks]
        return [where(on[name], overlays.rows_of(name, setting, dots)) for name in names]

    has_dots = (inputs["Dot Size"] > 0) & where(sketched, _has_special_dots(mesh), True)
    return Content(
        triangles=triangles(tabled, varies(mode)),
        strokes=join(
            graph_marks.edges(where(_has_chosen(mesh, "EDGE"), mesh, tabled), style, width),
            *rows(("under", "over"), dots=False),
        ),
        dots=join(
            where(has_dots, graph_marks.vertices(mesh, style, inputs["Dot Size"], labels)),
            *rows(("guide", "under", "over"), dots=True),
        ),
        guides=join(*rows(("guide",), dots=False)),
        summit=summit(mesh, tabled),
        vertices=size,
        poles=inputs["Show Poles"],
        arrows=arrows,
        labels=labels,
        names=inputs["Names"],
        varies=varies(mode),
        textured=textured,
        image=inputs["Texture"],
        sketched=sketched,
        mesh=coloured,
        ribbons=sketch.ribbons(mesh),
        base=base,
        width=width,
        ink=style.ink,
        step=where(quick, COARSE_STEP, _FINE_STEP),
        sides=where(dense, where(quick, 3, 4), where(quick, 6, 8)),
        detail=where(dense, where(quick, 0, 1), where(quick | (size > 100), 2, 3)),
    )

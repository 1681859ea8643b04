"""Gathers the graph and the overlays that are switched on into the tables that pictures show."""

from collections.abc import Mapping

from .....core import PICTURE
from ... import colours
from .. import data
from ..inputs import OWN_COLOURS, PALETTES, SKETCHED
from . import graph_marks, overlays, sketch, witness
from .colours import Colouring, OwnPalette, pen, shows_model, tinted, varies
from .compiler import Field, node
from .drawing import COARSE_STEP, LARGE, ROOM, is_own_vertex, summit
from .faces import triangles
from .formulas import clamp, fixed, least, length, mix, rotate, unit, where
from .geometry import join, keep, number, sample, statistic, triple, whole
from .pictures import Content

_FINE_STEP = 0.075
"""The longest straight piece of a curve in a render, in radians."""

_DENSE = 600
"""Vertices above which lines and dots have fewer sides."""

_PALE_INK = (0.55, 0.58, 0.66)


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


def gather(inputs: Mapping[str, Field], mesh: Field, upright: Field) -> Content:
    """From the modifier's inputs and the drawing at the current frame."""
    size = statistic("Sum", mesh, "POINT", is_own_vertex() * 1.0)
    base = least(PICTURE.line_scale * size**PICTURE.line_power, PICTURE.line_most)
    width = base * inputs["Line Width"]
    hairline = clamp(base * 0.45, 0.0028, 1) * inputs["Line Width"]
    primal, dual, legs, seam, labels = (
        inputs[f"Show {name}"] for name in ("Primal Graph", "Dual Graph", "Legs", "Seam", "Labels")
    )
    cycle, lit = _witnesses(inputs, mesh, upright)
    arrows = primal | dual | legs | cycle
    corners = witness.region_corners(inputs["Geometry"], upright)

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
    needs_all = arrows | lit | labels | seam | inputs["Fade Far Side"] | (inputs["Zoom"] < 1)
    sketched = quick & inputs["Quick Viewport"] & (size > SKETCHED) & ~needs_all
    style = graph_marks.Pen(base, mix(ink, _PALE_INK, pale * 0.8), seam, sketched)
    tabled = where(sketched, keep(coloured, number(LARGE) > 0.5, "FACE"), coloured)
    dual_width, cycle_width = width * PICTURE.dual_line, width * PICTURE.cycle_line
    return Content(
        triangles=triangles(tabled, varies(mode)),
        strokes=join(
            graph_marks.edges(
                where(_has_chosen(mesh, "EDGE"), mesh, tabled), style, width, primal, arrows | lit
            ),
            where(dual, overlays.dual_graph(mesh, base, dual_width)),
            where(legs, overlays.legs(mesh, base, width * PICTURE.leg_line)),
            where(cycle, witness.cycle(mesh, base, cycle_width)),
        ),
        dots=join(
            where(
                (inputs["Dot Size"] > 0) & where(sketched, _has_special_dots(mesh), True),
                graph_marks.vertices(mesh, style, inputs["Dot Size"], labels),
            ),
            where(dual, overlays.face_dots(mesh, fixed(True), base, dual_width)),
            where(cycle, overlays.face_dots(mesh, whole(data.CYCLE) > 0, base, width)),
            where(cycle, witness.region_stipple(corners)),
        ),
        guides=join(
            where(inputs["Show Equator"], overlays.equator(hairline)),
            where(
                inputs["Show Longitudes"],
                overlays.longitudes(mesh, width * PICTURE.longitude_line),
            ),
            where(inputs["Show Great Circles"], overlays.great_circles(mesh, width * 0.25)),
            where(cycle, witness.region_outline(corners, hairline)),
        ),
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

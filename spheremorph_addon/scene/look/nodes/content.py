"""Gathers the graph and the overlays that are switched on into the tables that pictures show."""

from collections.abc import Mapping

from .. import data
from . import graph_marks, overlays, witness
from .colours import Colouring, face_tint
from .compiler import Field, node
from .drawing import is_own_vertex, summit
from .faces import triangles
from .formulas import clamp, fixed, least, where
from .geometry import join, statistic, whole
from .pictures import Content


def gather(inputs: Mapping[str, Field], mesh: Field, upright: Field) -> Content:
    """From the modifier's inputs and the drawing at the current frame."""
    size = statistic("Sum", mesh, "POINT", is_own_vertex() * 1.0)
    base = least(0.0275 * size**-0.34, 0.0115)
    width = base * inputs["Line Width"]
    hairline = clamp(base * 0.45, 0.0028, 1) * inputs["Line Width"]
    primal, dual, legs, seam, labels = (
        inputs[f"Show {name}"] for name in ("Primal Graph", "Dual Graph", "Legs", "Seam", "Labels")
    )
    stuck = inputs["Shelling"] & (inputs["Shelled"] > 0.9999)
    shown = where(inputs["Show Witness"] | stuck, witness.cycle_holds(mesh), False)
    arrows = primal | dual | legs | shown
    corners = witness.region_corners(inputs["Geometry"], upright)
    colouring = Colouring(
        inputs["Colour By"], inputs["Palette"], inputs["Shelling"], inputs["Shelled"]
    )
    quick = node("GeometryNodeIsViewport")
    dense = size > 600
    return Content(
        triangles=triangles(mesh, face_tint(colouring, mesh, shown)),
        strokes=join(
            graph_marks.edges(mesh, base, width, primal, arrows, seam),
            where(dual, overlays.dual_graph(mesh, base, width * 0.7)),
            where(legs, overlays.legs(mesh, base, width * 1.2)),
            where(shown, witness.cycle(mesh, base, width * 1.15)),
        ),
        dots=join(
            where(
                inputs["Dot Size"] > 0,
                graph_marks.vertices(mesh, base, inputs["Dot Size"], labels, seam),
            ),
            where(dual, overlays.face_dots(mesh, fixed(True), base, width * 0.7)),
            where(shown, overlays.face_dots(mesh, whole(data.CYCLE) > 0, base, width)),
            where(shown, witness.region_stipple(corners)),
        ),
        guides=join(
            where(inputs["Show Equator"], overlays.equator(hairline)),
            where(inputs["Show Longitudes"], overlays.longitudes(mesh, width * 0.35)),
            where(shown, witness.region_outline(corners, hairline)),
        ),
        summit=summit(mesh),
        vertices=size,
        poles=inputs["Show Poles"],
        arrows=arrows,
        labels=labels,
        names=inputs["Names"],
        step=where(quick, 0.17, 0.075),
        sides=where(dense, where(quick, 3, 4), where(quick, 6, 8)),
        detail=where(dense, where(quick, 0, 1), where(quick | (size > 100), 2, 3)),
    )

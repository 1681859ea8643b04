"""What is under the mouse: a vertex, the pole, an edge, a face or a direction map."""

from dataclasses import dataclass
from typing import Literal, cast

import numpy as np
from bpy.types import Context, Object, SpaceView3D

from ... import core
from ..blender import meshes
from ..model import attributes, direction_maps, drawings, look, verdicts
from ..properties.access import session_of
from ..tasks.arrays import Bools, Floats, Ints, unit
from . import panes
from .panes import Ball, Pane

_VERTEX_REACH, _POLE_REACH, _EDGE_REACH = 13.0, 13.0, 7.0
"""Pixels within which the mouse takes hold, before the interface's scale."""

_HANDLE = core.PICTURE.axis_length - 0.04
"""From the centre to the middle of the arrowhead."""


@dataclass(frozen=True, eq=False)
class Target:
    """The vertex, edge, face or pole that is under the mouse.

    Attributes
    ----------
    point
        Its direction; of an edge, a face or a map, that of the place under the mouse.
    vertices
        The vertex, or the ends of the edge.
    height
        Of a handle on the axis, how far north of the centre it is.
    """

    kind: Literal["VERTEX", "POLE", "EDGE", "FACE", "MAP"]
    pane: Pane
    point: Floats
    vertices: tuple[int, ...] = ()
    height: float = 1.0


_last: dict[tuple[str, str], "core.SphereTriangulation"] = {}
"""The drawing that was read last, by its fingerprints: the mouse asks again at every move."""


def triangulation(obj: Object) -> "core.SphereTriangulation":
    """``drawings.triangulation_of``, remembered."""
    key = verdicts.mesh_digest(obj), hidden_digest(obj)
    if key not in _last:
        _last.clear()
        _last[key] = drawings.triangulation_of(obj)
    return _last[key]


def hidden_digest(obj: Object) -> str:
    """A fingerprint of which edges are hidden. No verdict depends on that."""
    hidden = attributes.read(meshes.of(obj), attributes.HIDDEN_IN)
    return "" if hidden is None else meshes.digest(hidden)


def to_pixels(context: Context) -> Floats:
    """The matrix from the scene to the pixels of the viewport's region."""
    x, y = context.region.width / 2, context.region.height / 2
    viewport = np.array([(x, 0, 0, x), (0, y, 0, y), (0, 0, 1, 0), (0, 0, 0, 1)])
    view = context.region_data
    return viewport @ np.array(view.window_matrix) @ np.array(view.view_matrix, dtype=np.float64)


def panes_of(context: Context, obj: Object) -> list[Pane]:
    """The drawing's pictures in this viewport."""
    if not obj.visible_get(viewport=cast(SpaceView3D, context.space_data)):
        return []
    return panes.panes(obj, triangulation(obj), to_pixels(context), context.scene.camera)


def under(context: Context, obj: Object, pixel: Floats) -> Target | None:
    """What the mouse would take hold of, on the drawing or on its map."""
    t, scale = triangulation(obj), context.preferences.system.ui_scale or 1.0
    edges = t.edges[t.edges[:, 1] < t.graph_vertices]
    edges = edges if session_of(context).show_hidden else t.graph_edges
    for pane in panes_of(context, obj):
        near = [_vertex(pane, t, pixel, _VERTEX_REACH * scale)]
        if look.get_input(obj, "Show Poles"):
            near.append(_pole(pane, panes.shown_pole(obj), pixel, _POLE_REACH * scale))
        if found := [one for one in near if one]:
            return min(found, key=lambda one: one[0])[1]
        point, inside = pane.point(pixel)
        if edge := _edge(pane, unit(t.vertices), edges, point, pixel, _EDGE_REACH * scale):
            return edge
        if inside:
            return Target("FACE", pane, point)
    chart = direction_maps.map_of(context, obj)
    if (
        chart
        and chart.visible_get(viewport=context.space_data)
        and direction_maps.is_current(chart)
    ):
        ball = map_pane(context, chart)
        point, inside = ball.point(pixel)
        return Target("MAP", ball, point) if inside else None
    return None


def map_pane(context: Context, chart: Object) -> Ball:
    """A direction map as a picture. Its points are along the map's own axes."""
    return Ball(to_pixels(context) @ np.array(chart.matrix_world))


def _nearest(pixels: Floats, seen: Bools, pixel: Floats, reach: float) -> tuple[float, int] | None:
    distances = np.where(seen, np.hypot(*(pixels - pixel).T), np.inf)
    if distances.min(initial=np.inf) > reach:
        return None
    return float(distances.min()), int(distances.argmin())


def _vertex(
    pane: Pane, t: "core.SphereTriangulation", pixel: Floats, reach: float
) -> tuple[float, Target] | None:
    points = unit(t.vertices[: t.graph_vertices])
    found = _nearest(*pane.pixels(points), pixel, reach)
    return found and (found[0], Target("VERTEX", pane, points[found[1]], (found[1],)))


def _pole(pane: Pane, pole: Floats, pixel: Floats, reach: float) -> tuple[float, Target] | None:
    """On the sphere either end of the axis; in a flat view the south pole, at its centre."""
    heights = np.array([_HANDLE, 1.0, -1.0, -_HANDLE] if isinstance(pane, Ball) else [-1.0])
    pixels, seen = pane.pixels(heights[:, None] * pole)
    if isinstance(pane, Ball):  # An end shows from behind, where it stands out past the sphere.
        seen |= (np.abs(heights) > 1) & [not pane.point(end)[1] for end in pixels]
    found = _nearest(pixels, seen, pixel, reach)
    return found and (found[0], Target("POLE", pane, pole, height=float(heights[found[1]])))


def _edge(
    pane: Pane, points: Floats, edges: Ints, point: Floats, pixel: Floats, reach: float
) -> Target | None:
    tails, heads = points[edges.T]
    normals = unit(np.cross(tails, heads - tails))
    beside = (np.cross(normals, tails) @ point > 0) & (np.cross(heads, normals) @ point > 0)
    feet = unit(point - (normals[beside] @ point)[:, None] * normals[beside])
    found = _nearest(*pane.pixels(feet), pixel, reach)
    return found and Target("EDGE", pane, feet[found[1]], tuple(edges[beside][found[1]].tolist()))

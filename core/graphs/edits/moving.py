"""Moving one vertex as far toward a point as it can go with no edge crossing.

The places where a vertex keeps all its triangles open make a convex polygon, the kernel of its
star. In the gnomonic chart about the vertex that polygon's sides are straight, and the vertex goes
to its point nearest the goal. So it slides along an edge instead of sticking to it.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import flag
from ...errors import MeshError
from ...geometry.arrays import Floats, Ints, angles, cross, dot, norm, tangent_bases, unit
from ...geometry.editable import Editable
from ...geometry.triangulation import SphereTriangulation
from ...meshes.triangulate.constrained import flip_to_delaunay
from .elements import as_place, as_vertex, faces_with, matching
from .redrawing import hidden_outside, holding, redrawn

_GAP, _WIDEST_GAP = 0.02, 0.015
"""A vertex stops this share of an edge's length before it, and at most so many radians. The face
then stays visible, and thick enough for a morph in float32."""

_STRIDE = 0.5
"""Radians. The chart serves for a step this long."""

_STRIDES = 12
"""Enough for half a turn with a detour."""

_PUSHES = 200
"""A bound on the rounds of flips in one move."""

_STILL = 1e-6
"""Radians. A shorter step is no progress."""


@dataclass(frozen=True, eq=False)
class Move:
    """Where a vertex got to, and what stopped it.

    Attributes
    ----------
    triangulation
        The drawing after the move.
    obstacle
        The ends of the edge that would have crossed a vertex, or ``None`` if the vertex arrived.
    hidden
        Whether the obstacle is no part of the graph, so that ``push`` may get past it.
    """

    triangulation: SphereTriangulation
    obstacle: tuple[int, int] | None = None
    hidden: bool = False


def move_vertex(
    t: SphereTriangulation, vertex: int, point: ArrayLike, *, push: bool = False
) -> Move:
    """Move a vertex toward a point, and stop before an edge would cross.

    Parameters
    ----------
    t
        The drawing.
    vertex
        The number of one of the graph's vertices.
    point : (3,)
        The direction to go to. The vertex's new place is rounded to float32.
    push
        Whether to get past hidden edges, by flipping them. The graph's own edges always stop it.

    Returns
    -------
    Move
        Its drawing has the same graph in the same embedding, and without ``push`` the same
        triangles.

    Examples
    --------
    >>> t = sm.examples.schonhardt(0.0)
    >>> sm.move_vertex(t, 0, t.vertices[0] + 0.1).obstacle is None
    True
    >>> sm.move_vertex(t, 0, -t.vertices[0]).obstacle is None
    False
    """
    vertex, goal, push = as_vertex(t, vertex), as_place(point), flag(push, "push")
    move = _slide(t, vertex, goal)
    renewed_at = np.inf
    for _ in range(_PUSHES if push else 0):
        if not move.hidden:
            break
        t = move.triangulation
        cleared = _flipped(t, vertex)
        if cleared is None:
            # A helper vertex is in the way. New ones keep clear of the graph's edges.
            left = float(angles(unit(t.vertices[vertex]), goal))
            if left > renewed_at - _STILL or (cleared := _renewed(t, vertex)) is None:
                break
            renewed_at = left
        move = _slide(cleared, vertex, goal)
    return move


def _slide(t: SphereTriangulation, vertex: int, goal: Floats) -> Move:
    """The move that keeps every triangle."""
    star = faces_with(t, vertex)
    star = star[star != t.everted]
    rims = _rims(t.faces[star], vertex)
    tails, heads = unit(t.vertices[rims[:, 0]]), unit(t.vertices[rims[:, 1]])
    start = place = unit(t.vertices[vertex])
    for _ in range(_STRIDES):
        before, (place, walls) = place, _stride(place, goal, tails, heads)
        if place is goal or angles(before, place) < _STILL:
            break
    if len(walls) and not t.general:
        # A face that grows past a hemisphere turns inside out, but nothing crosses.
        with suppress(MeshError):
            if (whole_way := _with(t, vertex, goal)).everted is not None:
                return Move(whole_way)
    obstacles = [_obstacle(t, vertex, place, rim) for rim in rims[walls]]
    edge, hidden = max(obstacles, key=lambda found: found[1], default=(None, False))
    while angles(start, place) >= _STILL:
        with suppress(MeshError):
            return Move(_with(t, vertex, place), edge, hidden)
        # Rounding, or an everted face, has folded one. Go half as far.
        place = unit(start + place)
        edge = edge or _obstacle(t, vertex, place, rims[0])[0]
    return Move(t, edge, hidden)


def _rims(faces: Ints, vertex: int) -> Ints:
    """The side of each triangle that is opposite the vertex, counter-clockwise."""
    after = (faces == vertex).argmax(axis=1)[:, None] + np.arange(1, 3, dtype=np.int64)
    return np.take_along_axis(faces, after % 3, axis=1)


def _with(t: SphereTriangulation, vertex: int, place: Floats) -> SphereTriangulation:
    points = t.vertices.copy()
    points[vertex] = as_place(place)
    return t.moved(points)


def _stride(here: Floats, goal: Floats, tails: Floats, heads: Floats) -> tuple[Floats, Ints]:
    """The next place, left of every arc from a tail to a head, and the arcs that it is against."""
    axes = tangent_bases(here[None])[0]
    way, distance = axes @ goal, float(angles(here, goal))
    way = way / length if (length := float(np.hypot(*way))) > 0 else np.array([1.0, 0.0])
    wish = way * np.tan(min(distance, _STRIDE))
    normals = unit(cross(tails, heads - tails))
    gaps = np.minimum(_GAP * norm(heads - tails), _WIDEST_GAP)
    # A point x of the chart is allowed if slopes @ x + room >= 0 in every row.
    slopes, room = normals @ axes.T, np.maximum(normals @ here - gaps, 0.0)
    broken = np.flatnonzero(slopes @ wish + room < 0)
    if not len(broken):
        return goal if distance <= _STRIDE else unit(here + wish @ axes), broken
    spot = _nearest(wish, slopes, room, broken)
    return unit(here + spot @ axes), np.flatnonzero(slopes @ spot + room < 1e-9)


def _nearest(wish: Floats, slopes: Floats, room: Floats, broken: Ints) -> Floats:
    """The polygon's point nearest to ``wish``. It is on a side that ``wish`` is beyond."""
    best = np.zeros(2)
    for side in broken:
        slope = slopes[side]
        foot = wish - slope * (slope @ wish + room[side]) / (slope @ slope)
        along = np.array([-slope[1], slope[0]])
        rates, slack = slopes @ along, slopes @ foot + room
        rising, falling = rates > 1e-12, rates < -1e-12
        least = (-slack[rising] / rates[rising]).max(initial=-np.inf)
        most = (-slack[falling] / rates[falling]).min(initial=np.inf)
        spot = foot + along * min(max(0.0, least), most)
        if (slopes @ spot + room > -1e-12).all() and np.hypot(*spot - wish) < np.hypot(
            *best - wish
        ):
            best = spot
    return best


def _obstacle(
    t: SphereTriangulation, vertex: int, place: Floats, rim: Ints
) -> tuple[tuple[int, int], bool]:
    """A flat triangle's longest side, which its third corner nears; and if either is hidden."""
    corners, points = [vertex, *rim.tolist()], np.vstack([place, unit(t.vertices[rim])])
    third = int(dot(points[[1, 2, 0]], points[[2, 0, 1]]).argmin())
    crosser = corners.pop(third)
    a, b = sorted(corners)
    return (a, b), crosser >= t.graph_vertices or not matching(t.graph_edges, a, b).any()


def _flipped(t: SphereTriangulation, vertex: int) -> SphereTriangulation | None:
    """With the hidden edges around the vertex flipped to Delaunay's, if they are not that yet."""
    mesh, pairs = Editable(t.vertices, t.faces), t.graph_edges.tolist()
    fixed = {(a, b) for a, b in pairs} | {(b, a) for a, b in pairs}
    near = [edge for a, b in mesh.links[vertex].items() for edge in ((a, b), (vertex, a))]
    if flip_to_delaunay(mesh, fixed, near):
        with suppress(MeshError):
            return holding(t.vertices, mesh.faces(), t.graph_edges, t.graph_vertices, t.names)
    return None


def _renewed(t: SphereTriangulation, vertex: int) -> SphereTriangulation | None:
    """With new helper vertices, and new hidden edges around the vertex."""
    hidden = hidden_outside(t, t.face_polygons[faces_with(t, vertex)])
    with suppress(MeshError):
        return redrawn(t, t.vertices[: t.graph_vertices], t.graph_edges, hidden, t.names)
    return None

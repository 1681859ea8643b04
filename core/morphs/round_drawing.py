"""A round, coherent drawing of any graph on the sphere.

A template is a fat drawing, which need not be coherent. Its edge lengths become the rest
lengths of a cable net, whose equilibrium is coherent, has convex faces, and is nearly as fat.
"""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array, diags_array

from ..errors import MeshError, MorphError
from ..geometry.arrays import Floats, Ints, rounded, unit, widths
from ..geometry.poles import best_rotation
from ..geometry.predicates import face_signs
from ..geometry.sparse import factorise
from ..geometry.topology import polygon_loops
from ..geometry.triangulation import SphereTriangulation
from ..progress import Progress, part, report
from .matching_darts import Darts
from .round_cables import POWER, lifts_to_convex
from .round_templates import net_along, templates

_RECIPES = ((POWER, 2), (4 * POWER, 2), (POWER / 2, 0))
"""The cables' power, and how often their pull is corrected, in the order to try. Stiff cables grip
the sphere better; soft, uncorrected ones leave the widest margin of convexity."""

_THIN = 1e-4
"""Radians. While some corner is thinner than this, every template is worth a try."""

_SMALL = 2000
"""Edges up to which a second template is always tried."""


def round_embedding(t: SphereTriangulation, *, progress: Progress = None) -> SphereTriangulation:
    """A round, full, coherent drawing with ``t``'s faces, in float32 values, turned toward ``t``.

    If the graph is 3-connected, every polygon is strictly convex and the drawing does not depend
    on the diagonals. Otherwise the polygons at fault are drawn as their triangles.
    """
    progress = _rising(progress)
    darts = _polyhedral(t)
    corners, tails = np.unique(darts.tails, return_inverse=True)
    graph = Darts(tails, darts.polygons, darts.following, darts.twins)
    turns = np.column_stack([darts.tails, darts.heads, darts.heads[darts.following]])
    best, best_width = None, 0.0
    for tried, template in enumerate(
        templates(graph, t.vertices[corners], part(progress, 0.0, 0.6))
    ):
        for points, tensions in _equilibria(graph, template, part(progress, 0.6, 1.0)):
            if drawing := _stored(t, corners, turns, points, tensions):
                if (width := widths(points, np.searchsorted(corners, turns)).min()) > best_width:
                    best, best_width = drawing, width
                break
        if best_width > _THIN and (tried or len(tails) > 2 * _SMALL):
            break
    if best:
        return best
    raise MorphError(
        "No round drawing of this graph was found whose faces stay convex in float32, as happens "
        "with very long limbs or polygons of thousands of sides. Simplify the mesh, or give a "
        "target and use the method Stay Full."
    )


def _rising(progress: Progress) -> Progress:
    """The same callback, with a fraction that does not fall when a step is tried again."""
    furthest = 0.0

    def rising(fraction: float, label: str) -> None:
        nonlocal furthest
        furthest = max(furthest, fraction)
        report(progress, furthest, label)

    return rising


def _polyhedral(t: SphereTriangulation) -> Darts:
    """The darts of ``t``'s polygons, with those that cannot all be convex split into triangles.

    Two convex polygons share nothing, one vertex or one edge.
    """
    darts = Darts.of(t.polygons)
    ones = np.ones(len(darts.tails), np.int64)
    large = np.flatnonzero(np.bincount(darts.polygons) > 3)
    incidence = csr_array((ones, (darts.polygons, darts.tails)))
    shared_edges = csr_array((ones, (darts.polygons, darts.polygons[darts.twins])))[large]
    meetings = (incidence[large] @ incidence.T - shared_edges.minimum(1)).tocoo()
    first, second = large[meetings.row], meetings.col
    split = np.isin(t.face_polygons, first[(meetings.data > 1) & (first != second)])
    if not split.any():
        return darts
    owners = np.where(split, len(t.polygons) + np.arange(len(t.faces)), t.face_polygons)
    owners = np.unique(owners, return_inverse=True)[1]
    return Darts.of(polygon_loops(t.faces, t._topology.neighbours, owners))


def _equilibria(
    graph: Darts, template: Floats, progress: Progress
) -> Iterator[tuple[Floats, Floats]]:
    """Drawings in equilibrium near ``template``, each with the tensions of the sorted edges."""
    for power, corrections in _RECIPES:
        net, guess = net_along(graph, template, power)
        state: tuple[Floats, Floats] | None = (template, guess)
        # Taking the tensions as the next pull draws the net closer to its rest lengths.
        for done, tolerance in enumerate([0.03] * corrections + [1e-10]):
            share = part(progress, done / (corrections + 1), (done + 1) / (corrections + 1))
            state = state and net.settle(*state, tolerance, share)
        if state:
            yield state


def _stored(
    t: SphereTriangulation, corners: Ints, turns: Ints, points: Floats, tensions: Floats
) -> SphereTriangulation | None:
    """``t`` with its ``corners`` at ``points``, turned and rounded, if it passes the exact checks.

    Each of ``turns``, three corners in a row of one polygon, must turn left. Only a graph of
    triangles is tested for coherence, since rounding leaves no larger face exactly flat.
    """
    own = ~np.isin(corners, t.added_vertices)
    points = points @ best_rotation(points[own], t.vertices[corners[own]]).T
    vertices = _with_helpers(t, corners, points)
    try:
        drawing = t.moved(rounded(vertices))
    except MeshError:
        return None
    if drawing.everted is not None or (face_signs(drawing.vertices, turns) <= 0).any():
        return None
    if len(tensions) == len(t.edges) and not lifts_to_convex(drawing, vertices, tensions):
        return None
    return drawing


def _with_helpers(t: SphereTriangulation, corners: Ints, points: Floats) -> Floats:
    """All of ``t``'s vertices: ``corners`` at ``points``, the others amid their neighbours."""
    vertices = np.zeros_like(t.vertices)
    vertices[corners] = points
    helpers = np.setdiff1d(np.arange(len(vertices)), corners)
    if len(helpers):
        both_ways = np.concatenate([t.edges, t.edges[:, ::-1]])
        adjacent = csr_array((np.ones(len(both_ways)), tuple(both_ways.T)))[helpers]
        laplacian = diags_array(adjacent.sum(axis=1)) - adjacent[:, helpers]
        vertices[helpers] = unit(factorise(laplacian.tocsc()).solve(adjacent @ vertices))
    return vertices

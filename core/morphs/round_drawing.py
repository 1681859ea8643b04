"""A round, coherent drawing of any graph on the sphere.

The relaxation gives a fat drawing, which need not be coherent. Its edge lengths become the rest
lengths of a cable net, whose equilibrium is coherent, has convex faces, and is nearly as fat.
"""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array, diags_array

from ..errors import MeshError, MorphError
from ..geometry.arrays import Floats, Ints, angles, rounded, unit
from ..geometry.poles import best_rotation
from ..geometry.predicates import face_signs
from ..geometry.relaxation import relaxation_steps
from ..geometry.sparse import factorise
from ..geometry.topology import polygon_loops, topology_of
from ..geometry.triangulation import SphereTriangulation
from ..meshes.sphere_map import sphere_map
from ..progress import Progress, part, report
from .matching_darts import Darts
from .round_cables import LABEL, CableNet, lifts_to_convex

_WIDEST = 1.0
"""Radians. A polygon of a larger radius is pulled in, to keep it well inside a hemisphere."""

_RECIPES = ((8.0, 2), (32.0, 2), (4.0, 0))
"""The cables' power, and how often their pull is corrected. Stiff cables grip the sphere better;
soft, uncorrected ones leave the widest margin of convexity."""


def round_embedding(t: SphereTriangulation, *, progress: Progress = None) -> SphereTriangulation:
    """A round, full, coherent drawing with ``t``'s faces, in float32 values, turned toward ``t``.

    If the graph is 3-connected, every polygon is strictly convex and the drawing does not depend
    on the diagonals. Otherwise the polygons at fault are drawn as their triangles.
    """
    darts = _polyhedral(t)
    corners, tails = np.unique(darts.tails, return_inverse=True)
    graph = Darts(tails, darts.polygons, darts.following, darts.twins)
    turns = np.column_stack([darts.tails, darts.heads, darts.heads[darts.following]])
    own = ~np.isin(corners, t.added_vertices)
    for points, tensions in _equilibria(graph, progress):
        points = points @ best_rotation(points[own], t.vertices[corners[own]]).T
        vertices = _with_helpers(t, corners, points)
        try:
            drawing = t.moved(rounded(vertices))
        except MeshError:
            continue
        if (face_signs(drawing.vertices, turns) > 0).all() and (
            len(tensions) < len(t.edges) or lifts_to_convex(drawing, vertices, tensions)
        ):
            return drawing
    raise MorphError(
        "No round drawing of this graph was found whose faces stay convex in float32, as happens "
        "with very long limbs or polygons of thousands of sides. Simplify the mesh, or give a "
        "target and use the method Stay Full."
    )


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


def _equilibria(graph: Darts, progress: Progress) -> Iterator[tuple[Floats, Floats]]:
    """Drawings in equilibrium, each with the tensions of the edges in sorted order."""
    fat, middles = _fat_drawing(graph, part(progress, 0.0, 0.6))
    forward = np.flatnonzero(graph.tails < graph.heads)
    forward = forward[np.lexsort((graph.heads[forward], graph.tails[forward]))]
    edges = np.column_stack([graph.tails[forward], graph.heads[forward]])
    # A tension is the length of an edge of the polar polyhedron.
    guess = angles(middles[graph.polygons[forward]], middles[graph.polygons[graph.twins[forward]]])
    for power, corrections in _RECIPES:
        net = CableNet(edges, angles(fat[edges[:, 0]], fat[edges[:, 1]]), power)
        state: tuple[Floats, Floats] | None = (fat, guess)
        # Taking the tensions as the next pull draws the net closer to its rest lengths.
        for done, tolerance in enumerate([0.03] * corrections + [1e-10]):
            share = part(
                progress, *(0.6 + 0.4 * (done + end) / (corrections + 1) for end in (0, 1))
            )
            state = state and net.settle(*state, tolerance, share)
        if state:
            yield state


def _fat_drawing(graph: Darts, progress: Progress) -> tuple[Floats, Floats]:
    """The vertices and the polygons' middles, relaxed with a hub in each polygon but triangles."""
    count, heads = int(graph.tails.max()) + 1, graph.heads
    large = np.bincount(graph.polygons) > 3
    hubs = (count - 1 + np.cumsum(large))[graph.polygons]
    apexes = np.where(large[graph.polygons], hubs, heads[graph.following])
    faces = np.column_stack([graph.tails, heads, apexes])
    faces = np.unique(faces[large[graph.polygons] | (faces.argmin(axis=1) == 0)], axis=0)
    points = unit(sphere_map(faces, progress=part(progress, 0.0, 0.7)))
    # A small graph is relaxed to the last digit, so that its symmetries show.
    steps = relaxation_steps(points, faces, tolerance=min(1e-17 * len(points) ** 3, 1e-3))
    for done, relaxed in enumerate(steps):
        report(progress, 1 - 0.3 * 0.9**done, LABEL)
        points = relaxed
    points = _pulled_in(points, faces, count, part(progress, 1.0, 1.0))[:count]
    middles = csr_array((np.ones(len(heads)), (graph.polygons, heads))) @ points
    return points, unit(middles)


def _pulled_in(points: Floats, faces: Ints, count: int, progress: Progress) -> Floats:
    """The drawing with no polygon much wider than ``_WIDEST``; the hubs start at ``count``."""
    topology = topology_of(faces)
    tails, heads = topology.edges.T
    rest = angles(points[tails], points[heads])
    wide = (heads >= count) & (rest > _WIDEST)
    if not wide.any():
        return points
    left, right = points[faces].sum(axis=1)[topology.edge_faces.T]
    net = CableNet(topology.edges, np.where(wide, _WIDEST, rest), _RECIPES[0][0])
    state = net.settle(points, angles(left, right), 1e-10, progress)
    return state[0] if state else points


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

"""Fat drawings of a graph, not always coherent, whose edge lengths a cable net can copy."""

from collections.abc import Iterator

import numpy as np

from ..geometry.arrays import Floats, Ints, angles, determinants, unit
from ..geometry.relaxation import relaxation_steps
from ..geometry.topology import topology_of
from ..meshes.sphere_map import sphere_map
from ..progress import Progress, part, report
from .matching_darts import Darts
from .round_cables import LABEL, POWER, CableNet

_WIDEST = 1.0
"""Radians. A polygon of a larger radius is pulled in, to keep it well inside a hemisphere."""


def templates(graph: Darts, progress: Progress) -> Iterator[Floats]:
    """Up to three drawings of the graph's vertices. Only the first reports a fraction done.

    1. The relaxation's minimum, which gives thin limbs their share of the sphere.
    2. A cable net with rest lengths from the degrees. It keeps the symmetry of a cone or a prism,
       which the relaxation breaks.
    3. The relaxation of the second, for a long tube that the first left twisted.
    """
    count = int(graph.tails.max()) + 1
    faces = _with_hubs(graph)
    start = unit(sphere_map(faces, progress=part(progress, 0.0, 0.4)))
    waiting = part(progress, 1.0, 1.0)
    yield _pulled_in(_relaxed(start, faces, part(progress, 0.4, 1.0)), faces, count, waiting)
    if (even := _even(start, faces, waiting)) is not None:
        yield _pulled_in(even, faces, count, waiting)
        yield _pulled_in(_relaxed(even, faces, waiting), faces, count, waiting)


def _with_hubs(graph: Darts) -> Ints:
    """The graph's triangles, and a fan from a new vertex in each larger polygon, sorted."""
    large = np.bincount(graph.polygons) > 3
    hubs = (graph.tails.max() + np.cumsum(large))[graph.polygons]
    apexes = np.where(large[graph.polygons], hubs, graph.heads[graph.following])
    faces = np.column_stack([graph.tails, graph.heads, apexes])
    return np.unique(faces[large[graph.polygons] | (faces.argmin(axis=1) == 0)], axis=0)


def _relaxed(points: Floats, faces: Ints, progress: Progress) -> Floats:
    # A small graph is relaxed to the last digit, so that its symmetries are exact.
    tolerance = min(1e-17 * len(points) ** 4, 1e-3)
    for done, relaxed in enumerate(
        relaxation_steps(points, faces, tolerance=tolerance, max_steps=40)
    ):
        report(progress, 1 - 0.8**done, LABEL)
        points = relaxed
    return points


def _even(points: Floats, faces: Ints, progress: Progress) -> Floats | None:
    """The equilibrium in which each vertex claims a disc that grows with its degree."""
    edges = topology_of(faces).edges
    rest = (np.bincount(edges.ravel()) - 2.0)[edges].sum(axis=1)
    rest *= angles(points[edges[:, 0]], points[edges[:, 1]]).mean() / rest.mean()
    state = CableNet(edges, rest, POWER).settle(points, 1 / rest, 1e-10, progress)
    return state[0] if state and (determinants(state[0], faces) > 0).all() else None


def _pulled_in(points: Floats, faces: Ints, count: int, progress: Progress) -> Floats:
    """The ``count`` vertices before the hubs, with no polygon much wider than ``_WIDEST``."""
    topology = topology_of(faces)
    tails, heads = topology.edges.T
    rest = angles(points[tails], points[heads])
    if (wide := (heads >= count) & (rest > _WIDEST)).any():
        left, right = points[faces].sum(axis=1)[topology.edge_faces.T]
        net = CableNet(topology.edges, np.where(wide, _WIDEST, rest), POWER)
        if state := net.settle(points, angles(left, right), 1e-10, progress):
            points = state[0]
    return points[:count]

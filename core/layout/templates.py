"""Fat drawings of a graph, not always coherent, whose edge lengths a cable net can copy."""

from collections.abc import Iterator

import numpy as np

from ..geometry.arrays import Floats, Ints, angles, determinants, unit
from ..geometry.polygons import Polygons
from ..geometry.relaxation import relaxation_steps
from ..geometry.topology import topology_of
from ..meshes.sphere_map.mapping import sphere_map
from ..progress import Progress, part, report
from .cables import LABEL, POWER, CableNet

_WIDEST = 1.0
"""Radians. A polygon of a larger radius is pulled in, to keep it well inside a hemisphere."""

_SOFT = 2.5
"""Cables of this power forget a twist. At 2 or less they would slip off the sphere."""


def templates(
    graph: Polygons, given: Floats, from_given: bool, progress: Progress
) -> Iterator[Floats]:
    """Up to five drawings of the graph's vertices. Only the first reports a fraction done.

    1. The relaxation's minimum, which gives thin limbs their share of the sphere. It starts at the
       sphere map, or ``from_given``.
    2. A cable net with rest lengths from the degrees. It keeps the symmetry of a cone or a prism,
       which the relaxation breaks.
    3. The relaxation of the ``given`` drawing, for a long tube that the first leaves twisted.
    4. The first, untwisted by turns of soft cables and relaxation; and that once more.
    """
    count = len(given)
    faces = _with_hubs(graph)
    waiting = part(progress, 1.0, 1.0)
    own = _with_middles(graph, given)
    is_full = bool((determinants(own, faces) > 0).all())
    from_given = from_given and is_full
    start = own if from_given else unit(sphere_map(faces, progress=part(progress, 0.0, 0.4)))
    relaxed = _relaxed(start, faces, part(progress, 0.4, 1.0))
    yield _pulled_in(relaxed, faces, count, waiting)
    if (even := _even(start, faces, waiting)) is not None:
        yield _pulled_in(even, faces, count, waiting)
    if is_full and not from_given:
        yield _pulled_in(_relaxed(own, faces, waiting), faces, count, waiting)
    for turn in range(4):
        net, pull = net_along(graph, relaxed[:count], _SOFT)
        if not (state := net.settle(relaxed[:count], pull, 1e-4, waiting)):
            return
        relaxed = _relaxed(_with_middles(graph, state[0]), faces, waiting)
        if turn % 2:
            yield _pulled_in(relaxed, faces, count, waiting)


def net_along(
    graph: Polygons, points: Floats, power: float, longest: Floats | float = np.pi
) -> tuple[CableNet, Floats]:
    """Cables on the graph's sorted edges, at rest in this drawing, and a first guess at their pull.

    No cable rests longer than ``longest``, which is one angle or one for each edge's head.
    """
    forward = np.flatnonzero(graph.corners < graph.heads)
    forward = forward[np.lexsort((graph.heads[forward], graph.corners[forward]))]
    tails, heads = graph.corners[forward], graph.heads[forward]
    caps = np.broadcast_to(longest, len(points))[heads]
    rest = np.minimum(angles(points[tails], points[heads]), caps)
    # A tension is the length of an edge of the polar polyhedron, which joins two faces.
    left, right = graph.sums(points[graph.corners])[graph.owners[[forward, graph.twins[forward]]]]
    return CableNet(np.column_stack([tails, heads]), rest, power), angles(left, right)


def _with_middles(graph: Polygons, points: Floats) -> Floats:
    """The graph's vertices, then a hub in the middle of each polygon that has one."""
    return unit(np.vstack([points, graph.sums(unit(points)[graph.corners])[graph.sizes > 3]]))


def _with_hubs(graph: Polygons) -> Ints:
    """The graph's triangles, and a fan from a new vertex in each larger polygon, sorted."""
    large = graph.sizes > 3
    hubs = (graph.corners.max() + np.cumsum(large))[graph.owners]
    apexes = np.where(large[graph.owners], hubs, graph.heads[graph.following])
    faces = np.column_stack([graph.corners, graph.heads, apexes])
    return np.unique(faces[large[graph.owners] | (faces.argmin(axis=1) == 0)], axis=0)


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
    longest = np.where(np.arange(len(points)) < count, np.pi, _WIDEST)
    if (angles(points[faces[:, 0]], points[faces[:, 2]]) > longest[faces[:, 2]]).any():
        net, pull = net_along(Polygons.of_rows(faces), points, POWER, longest)
        if state := net.settle(points, pull, 1e-10, progress):
            points = state[0]
    return points[:count]

"""A round, coherent drawing of any graph on the sphere.

A template is a fat drawing, which need not be coherent. Its edge lengths become the rest
lengths of a cable net, whose equilibrium is coherent, has convex faces, and is nearly as fat.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from scipy.sparse import csr_array

from ..errors import MeshError, MorphError
from ..geometry.arrays import Floats, Ints, rounded, unit, widths
from ..geometry.helpers import amid_neighbours
from ..geometry.polygons import Polygons
from ..geometry.predicates import face_signs
from ..geometry.rotations import best_rotation
from ..geometry.topology import polygon_loops
from ..geometry.triangulation import SphereTriangulation, topology
from ..progress import Progress, part, report
from .cables import LABEL, POWER, lifts_to_convex
from .templates import net_along, templates

_POWERS = (POWER, 3 * POWER, POWER / 2)
"""The cables' powers, in the order to try. Stiff cables grip the sphere better; soft ones leave
the widest margin of convexity."""

_SMALL = 2000
"""Edges up to which more is tried even if the drawing is fat enough already."""

_ROUGHLY = 2e-3
"""The share of the tension that may stay unbalanced in all but the last equilibrium."""

_WORK = 350_000
"""Newton's steps times vertices that a search may take. It is a few seconds at any size."""

_LEAST_STEPS = 400
"""What a caller who asks for the round drawing itself is given, however large the graph."""


def round_embedding(t: SphereTriangulation, *, progress: Progress = None) -> SphereTriangulation:
    """A round, full, coherent drawing with ``t``'s faces, in float32 values, turned toward ``t``.

    If the graph is 3-connected, every polygon is strictly convex and the drawing does not depend
    on the diagonals. Otherwise the polygons at fault are drawn as their triangles.
    """
    found = searched(t, max(affordable_steps(t), _LEAST_STEPS), False, progress)
    if found is None:
        raise MorphError(
            "No round drawing of this graph was found whose faces stay convex in float32, as "
            "happens with very long limbs or polygons of thousands of sides. Simplify the mesh."
        )
    return found


def affordable_steps(t: SphereTriangulation) -> int:
    """How many of Newton's steps on this graph make a short wait."""
    return _WORK // len(t.vertices)


def searched(
    t: SphereTriangulation, steps: int, from_own: bool, progress: Progress
) -> SphereTriangulation | None:
    """The fattest round drawing that so many of Newton's steps find, if they find any.

    With ``from_own`` the search starts at ``t`` itself, and so ends near it.
    """
    found: list[tuple[float, SphereTriangulation]] = []
    with suppress(_OutOfSteps):
        for candidate in _candidates(t, from_own, _metered(progress, steps)):
            found.append(candidate)  # One by one, so that they outlast the exception.
    return max(found, key=lambda pair: pair[0])[1] if found else None


def _candidates(
    t: SphereTriangulation, from_own: bool, progress: Progress
) -> Iterator[tuple[float, SphereTriangulation]]:
    """Round drawings, each with the width of its thinnest corner, until one is fat enough."""
    darts = _polyhedral(t)
    corners, tails = np.unique(darts.corners, return_inverse=True)
    graph = Polygons.of_sizes(tails, darts.sizes)
    # Rounding leaves no polygon exactly flat, so only a graph of triangles is tested for coherence.
    polygonal = len(tails) < 2 * len(t.edges)
    small = len(tails) <= 2 * _SMALL
    widest, wanted = 0.0, max(1e-4, 0.3 / len(tails))
    starts = templates(graph, t.vertices[corners], from_own, part(progress, 0, 0.6))
    for tried, template in enumerate(starts):
        for power in _POWERS:
            state = _equilibrium(graph, template, power, wanted, part(progress, 0.6, 1.0))
            drawing = state and _stored(t, graph, corners, state[0])
            if state and drawing and (polygonal or lifts_to_convex(drawing, *state)):
                yield (width := _width(graph, state[0])), drawing
                if (widest := max(widest, width)) > wanted:
                    break
        if widest > wanted and (tried or not small or from_own):
            return


class _OutOfSteps(Exception):
    """The search has taken all the Newton steps that it was given."""


def _metered(progress: Progress, steps: int) -> Progress:
    """A callback that ends the search after so many steps: each reports under ``LABEL``.

    Its fraction does not fall when something is tried again, and grows with every step.
    """
    furthest, used = 0.0, 0

    def metered(fraction: float, label: str) -> None:
        nonlocal furthest, used
        used += label == LABEL
        if used > steps:
            raise _OutOfSteps
        furthest = max(furthest, fraction)
        report(progress, 1 - (1 - furthest) * (1 - used / steps), label)

    return metered


def _polyhedral(t: SphereTriangulation) -> Polygons:
    """The darts of ``t``'s polygons, with those that cannot all be convex split into triangles.

    Two convex polygons share nothing, one vertex or one edge.
    """
    darts = Polygons.of(t.polygons)
    ones = np.ones(len(darts.corners), np.int64)
    large = np.flatnonzero(darts.sizes > 3)
    incidence = csr_array((ones, (darts.owners, darts.corners)))
    shared_edges = csr_array((ones, (darts.owners, darts.owners[darts.twins])))[large]
    meetings = (incidence[large] @ incidence.T - shared_edges.minimum(1)).tocoo()
    first, second = large[meetings.row], meetings.col
    split = np.isin(t.face_polygons, first[(meetings.data > 1) & (first != second)])
    if not split.any():
        return darts
    owners = np.where(split, len(t.polygons) + np.arange(len(t.faces)), t.face_polygons)
    owners = np.unique(owners, return_inverse=True)[1]
    return Polygons.of(polygon_loops(t.faces, topology(t).neighbours, owners))


def _equilibrium(
    graph: Polygons, template: Floats, power: float, wanted: float, progress: Progress
) -> tuple[Floats, Floats] | None:
    """A drawing in equilibrium near ``template``, with the tensions of the sorted edges.

    Two moves can fatten it, and each is kept only if it does. Taking the tensions as the next pull
    draws the net closer to its rest lengths. A new net, at rest in the present drawing, tightens
    the cables that went slack where the template is far from coherent.
    """
    net, pull = net_along(graph, template, power)
    state = net.settle(template, pull, _ROUGHLY, part(progress, 0.0, 0.3))
    if state is None:
        return None
    width, renew, misses = _width(graph, state[0]), False, 0
    for move in range(6):
        if misses == 2 or (move >= 2 and len(pull) > _SMALL and width > wanted):
            break
        other, next_pull = net_along(graph, state[0], power) if renew else (net, state[1])
        trial = other.settle(
            state[0], next_pull, _ROUGHLY, part(progress, 1 - 0.7 ** (move + 1), 0.9)
        )
        if trial and (gained := _width(graph, trial[0])) > 1.02 * max(width, 0.0):
            net, pull, state, width, misses = other, next_pull, trial, gained, 0
        else:
            renew, misses = not renew, misses + 1
    return net.settle(state[0], pull, 1e-10, part(progress, 0.9, 1.0))


def _turns(graph: Polygons) -> Ints:
    """Every three corners in a row of one polygon."""
    return np.column_stack([graph.corners, graph.heads, graph.heads[graph.following]])


def _width(graph: Polygons, points: Floats) -> float:
    """How wide the thinnest corner is, in radians; negative if one is reflex."""
    return float(widths(points, _turns(graph)).min())


def _stored(
    t: SphereTriangulation, graph: Polygons, corners: Ints, points: Floats
) -> SphereTriangulation | None:
    """``t`` with its ``corners`` at ``points``, turned and rounded, if it is still convex."""
    own = ~np.isin(corners, t.added_vertices)
    points = points @ best_rotation(points[own], t.vertices[corners[own]]).T
    vertices = np.zeros_like(t.vertices)
    vertices[corners] = points
    helpers = np.setdiff1d(np.arange(len(vertices)), corners)
    vertices[helpers] = unit(amid_neighbours(vertices, t.edges, helpers))
    try:
        drawing = t.moved(rounded(vertices))
    except MeshError:
        return None
    if (
        drawing.everted is not None
        or (face_signs(drawing.vertices[corners], _turns(graph)) <= 0).any()
    ):
        return None
    return drawing

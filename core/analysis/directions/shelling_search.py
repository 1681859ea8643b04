"""Polar regions (Section 4.2), and the complete search for a shelling direction that uses them.

A pole is either a shelling direction or has a directed dual cycle, whose polar region is then cut
out of the sphere. Regions are open and cells keep their boundaries, so directions on the edges'
great circles count.
"""

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError, LimitError
from ...geometry.arrays import Floats, Ints, cross, frozen, norm, unit
from ...geometry.poles import poles_at
from ...geometry.predicates import integers
from ...geometry.triangulation import SphereTriangulation, check_triangulation, topology
from ...progress import Progress
from ..components import cycle_through, on_cycles, strong_components
from ..shelling import dual_table
from .cells import (
    Region,
    Vector,
    as_floats,
    as_unit,
    clip,
    cover_sphere,
    inner,
    lowest_terms,
    outer,
)


def polar_region(t: SphereTriangulation, cycle: ArrayLike) -> Floats:
    """The corners of the convex spherical polygon of poles from which ``cycle`` runs southward.

    The region is open: it does not include its boundary. It is found exactly, then rounded.

    Parameters
    ----------
    t
        The triangulation.
    cycle : (k,)
        Faces, each next to the one before, and the last next to the first.

    Returns
    -------
    (c, 3)
        Unit vectors, counter-clockwise. There are none if the region is empty.

    References
    ----------
    Erickson and Howard, Lemma 4.2.

    Examples
    --------
    >>> twisted = sm.examples.schonhardt(0.3)
    >>> sm.polar_region(twisted, sm.shellability(twisted).cycle).shape
    (3, 3)
    """
    check_triangulation(t)
    normals = cycle_normals(t, _checked(t, cycle))
    corners = _first_triangle(normals)
    for normal in normals:
        values = [inner(normal, corner) for corner in corners]
        corners = clip(corners, values) if max(values, default=0) > 0 else ()
    return np.array([as_unit(corner) for corner in corners]).reshape(-1, 3)


def cycle_normals(t: SphereTriangulation, cycle: Ints) -> list[Vector]:
    """For each step of a dual cycle, the normal of the hemisphere of poles that make it an arc."""
    sides = (topology(t).neighbours[cycle] == np.roll(cycle, -1)[:, None]).argmax(axis=1)
    tails, heads = (integers(t.vertices[t.faces[cycle, (sides + k) % 3]]) for k in (0, 1))
    return [lowest_terms(tuple(normal)) for normal in cross(tails, heads)]


def _first_triangle(normals: list[Vector]) -> tuple[Vector, ...]:
    """The triangle that three independent hemispheres share.

    The edges of a dual cycle have circles through one point only if they meet at a vertex, and no
    pole makes those a directed cycle; so without three the region is empty.
    """
    a = normals[0]
    b = next((normal for normal in normals if any(outer(a, normal))), a)
    apex = outer(a, b)
    for c in normals:
        if volume := inner(apex, c):
            a, b = (a, b) if volume > 0 else (b, a)
            return outer(b, c), outer(c, a), outer(a, b)
    return ()


def _checked(t: SphereTriangulation, cycle: ArrayLike) -> Ints:
    try:
        faces = np.array(cycle)
    except ValueError as error:
        raise InputError("The cycle must be a list of face numbers.") from error
    if faces.ndim != 1 or len(faces) < 3 or faces.dtype.kind not in "iu":
        raise InputError("The cycle must be a list of at least three face numbers.")
    if faces.min() < 0 or faces.max() >= len(t.faces):
        raise InputError(f"The cycle's faces must be numbered from 0 to {len(t.faces) - 1}.")
    following = np.roll(faces, -1)
    adjacent = (topology(t).neighbours[faces] == following[:, None]).any(axis=1)
    if not adjacent.all():
        k = adjacent.argmin()
        raise InputError(f"Faces {faces[k]} and {following[k]} of the cycle share no edge.")
    return faces


def cover_or_direction(
    t: SphereTriangulation, progress: Progress
) -> tuple[Floats | None, tuple[Ints, ...]]:
    """A shelling direction, or else dual cycles whose polar regions cover the sphere."""
    points = unit(t.vertices)
    circles = cross(points[t.edges[:, 0]], points[t.edges[:, 1]])
    lengths = np.maximum(norm(circles), 1e-300)

    def probe(point: Vector) -> Region | Floats | None:
        values = circles @ as_unit(point)
        cycle = _widest_cycle(t, _exact_signs(t, point, values), np.abs(values) / lengths)
        if cycle is not None:
            return Region(cycle_normals(t, cycle), frozen(cycle))
        # A point with no cycle may still be on the graph, or between float64 values.
        return next((pole for pole in (as_unit(point), as_floats(point)) if _shells(t, pole)), None)

    found = cover_sphere(probe, progress, keep_borders=True)
    if found.pole is None and not found.complete:
        raise LimitError(
            "The only directions without a dual cycle lie on the graph or between float64 values, "
            "so none can serve as a pole. Use Find Sinking Direction."
        )
    return found.pole, found.witnesses


def _shells(t: SphereTriangulation, pole: Floats) -> bool:
    poles = poles_at(t, pole)
    if poles is None:
        return False
    return strong_components(dual_table(t, poles.eastward, poles.north))[0] == len(t.faces)


def _exact_signs(t: SphereTriangulation, point: Vector, values: Floats) -> Ints:
    """Which way each edge runs, from its determinant with the pole in rounded unit vectors."""
    signs = np.sign(values).astype(np.int8)
    unsure = np.flatnonzero(np.abs(values) < 1e-14)
    if len(unsure):
        tails, heads = (integers(t.vertices[t.edges[unsure, end]]) for end in (0, 1))
        signs[unsure] = np.sign(cross(tails, heads) @ np.array(point, dtype=object))
    return signs


def _widest_cycle(t: SphereTriangulation, eastward: Ints, margins: Floats) -> Ints | None:
    """The directed dual cycle whose edges' circles stay farthest from the pole, if there is one."""

    def without_edges_below(margin: float) -> tuple[Ints, Ints]:
        table = dual_table(t, eastward * (margins >= margin), t.everted)
        return table, np.flatnonzero(on_cycles(strong_components(table)[1]))

    steps = np.sort(margins)
    low, high = 0, len(steps)
    table, looped = without_edges_below(0.0)
    while len(looped) and high - low > 1:
        middle = (low + high) // 2
        fewer, still = without_edges_below(steps[middle])
        if len(still):
            low, table, looped = middle, fewer, still
        else:
            high = middle
    return cycle_through(table, int(looped[0])) if len(looped) else None

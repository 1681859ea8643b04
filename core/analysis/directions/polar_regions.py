"""The polar region of a dual cycle (Section 4.2): the poles for which it is a directed cycle."""

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ...geometry.arrays import Floats, Ints, cross
from ...geometry.predicates import integers
from ...geometry.triangulation import SphereTriangulation, check_triangulation, topology
from .cells import Vector, as_unit, clip, inner, lowest_terms, outer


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

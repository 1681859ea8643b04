"""The vertices and edges that a caller points at: checking them, and naming them in a refusal."""

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import as_floats, as_pole, whole
from ...errors import InputError
from ...geometry.arrays import Bools, Floats, Ints, cross, dot, unit
from ...geometry.rounding import rounded_directions
from ...geometry.triangulation import SphereTriangulation, check_triangulation, names_of

TOUCHING = 1e-6
"""Radians. Float32 holds no face between things that are closer than this."""


def check_editable(t: SphereTriangulation) -> None:
    """Refuse anything but a triangulation whose helpers come after the graph's vertices."""
    check_triangulation(t)
    if (t.added_vertices < t.graph_vertices).any():
        raise InputError("To edit a drawing, number its helper vertices after the graph's own.")


def as_vertex(t: SphereTriangulation, vertex: object) -> int:
    """The number of one of the graph's vertices."""
    check_editable(t)
    number = whole(vertex, "vertex", 0)
    if number >= t.graph_vertices:
        raise InputError(f"There is no vertex {number}: the last is {t.graph_vertices - 1}.")
    return number


def as_place(point: ArrayLike) -> Floats:
    """A caller's direction, as Blender would store it."""
    vector = as_floats(point, "The point must be three numbers.")
    return rounded_directions(as_pole(vector, "point")[None])[0]


def matching(edges: Ints, a: int, b: int) -> Bools:
    """Which of some edges, each with its lower vertex first, joins these two."""
    return np.logical_and(edges[:, 0] == min(a, b), edges[:, 1] == max(a, b))


def as_drawn_edge(t: SphereTriangulation, a: object, b: object) -> tuple[int, int]:
    """The ends of one of the graph's edges."""
    a, b = as_vertex(t, a), as_vertex(t, b)
    if not matching(t.graph_edges, a, b).any():
        raise InputError(f"There is no edge {edge_name(t, a, b)}.")
    return a, b


def touches(points: Floats, tails: Floats, heads: Floats) -> Bools:
    """Whether points are on arcs, as far as float32 can tell. The three broadcast together."""
    points, tails, heads = unit(points), unit(tails), unit(heads)
    normals = unit(cross(tails, heads))
    beside = np.minimum(dot(cross(tails, points), normals), dot(cross(points, heads), normals))
    return np.logical_and(beside >= 0, np.abs(dot(points, normals)) < TOUCHING)


def faces_with(t: SphereTriangulation, *vertices: int) -> Ints:
    """The triangles that have all these corners."""
    return np.flatnonzero(np.isin(t.faces, vertices).sum(axis=1) == len(vertices))


def edge_name(t: SphereTriangulation, a: int, b: int) -> str:
    """Such as "2–5"."""
    names = names_of(t)
    return f"{names[a]}–{names[b]}"

"""Adding and deleting a vertex."""

from itertools import count

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError, MeshError
from ...geometry.arrays import Floats, Ints, cross, dot, norm, unit
from ...geometry.triangulation import (
    SphereTriangulation,
    edge_circles,
    faces_holding,
    side_signs,
)
from ...meshes.from_edges import drawing_of_edges
from .elements import (
    TOUCHING,
    as_drawn_edge,
    as_place,
    as_vertex,
    check_editable,
    edge_name,
    faces_with,
    matching,
    touches,
)
from .redrawing import Names, hidden_outside, redrawn


def add_vertex(t: SphereTriangulation | None, point: ArrayLike) -> SphereTriangulation:
    """Add a vertex with no edges, inside a face.

    Parameters
    ----------
    t
        The drawing, or ``None`` to begin one.
    point : (3,)
        The vertex's direction. It is rounded to float32.

    Returns
    -------
    SphereTriangulation
        The new vertex is the graph's last. Hidden edges change only in the face that holds it.

    Raises
    ------
    MeshError
        If the point is on a vertex or on an edge.

    Examples
    --------
    >>> sm.add_vertex(sm.add_vertex(None, (1, 0, 0)), (0, 1, 0)).graph_vertices
    2
    """
    place = as_place(point)
    if t is None:
        return drawing_of_edges(place[None], np.empty((0, 2), dtype=np.int64))
    check_editable(t)
    signs = side_signs(t, edge_circles(t).sides(place))
    holders = faces_holding(t, signs) | (signs >= 0).all(axis=1)
    if touches(place, *t.vertices[t.graph_edges.T]).any():
        raise MeshError("The point is on an edge. Choose one inside a face, or split the edge.")
    return _with_vertex(t, place, t.graph_edges, t.face_polygons[holders])


def split_edge(
    t: SphereTriangulation, a: int, b: int, point: ArrayLike | None = None
) -> SphereTriangulation:
    """Put a new vertex on an edge, which becomes two.

    Parameters
    ----------
    t
        The drawing.
    a, b
        The numbers of the edge's ends.
    point : (3,), optional
        The vertex goes to the place on the edge that is beside it; by default, to the middle.

    Returns
    -------
    SphereTriangulation
        The new vertex is the graph's last. Hidden edges change only beside the edge.

    Examples
    --------
    >>> len(sm.split_edge(sm.examples.schonhardt(0.3), 0, 1).graph_edges)
    13
    """
    a, b = as_drawn_edge(t, a, b)
    tail, head = unit(t.vertices[[a, b]])
    normal = unit(cross(tail, head))
    spot = tail + head if point is None else as_place(point)
    spot = spot - dot(spot, normal) * normal
    if min(dot(cross(tail, spot), normal), dot(cross(spot, head), normal)) <= 0:
        raise InputError(f"The point is not beside the edge {edge_name(t, a, b)}.")
    halves = np.array([(a, t.graph_vertices), (b, t.graph_vertices)], dtype=np.int64)
    edges = np.vstack([t.graph_edges[~matching(t.graph_edges, a, b)], halves])
    return _with_vertex(t, as_place(spot), edges, t.face_polygons[faces_with(t, a, b)])


def _with_vertex(
    t: SphereTriangulation, place: Floats, edges: Ints, touched: Ints
) -> SphereTriangulation:
    points = np.vstack([t.vertices[: t.graph_vertices], place])
    if len(taken := np.flatnonzero(norm(unit(points[:-1]) - place) < TOUCHING)):
        raise MeshError("There is a vertex at this point already. Choose another.", vertices=taken)
    return redrawn(t, points, edges, hidden_outside(t, touched), _one_more(t.names))


def _one_more(names: Names) -> Names:
    """Among named vertices, a new one is called by the next number that is free."""
    if names is None:
        return None
    taken = set(map(str, names))
    return (*names, next(number for number in count(len(names)) if str(number) not in taken))


def delete_vertex(t: SphereTriangulation, vertex: int) -> SphereTriangulation:
    """Delete a vertex with its edges. The faces around it become one.

    Parameters
    ----------
    t
        The drawing, with at least two vertices.
    vertex
        The vertex's number.

    Returns
    -------
    SphereTriangulation
        Later vertices are numbered one lower, and keep their names.

    Examples
    --------
    >>> sorted(map(len, sm.delete_vertex(sm.examples.schonhardt(0.3), 0).polygons))
    [3, 3, 3, 3, 4]
    """
    vertex = as_vertex(t, vertex)
    if t.graph_vertices == 1:
        raise InputError("A drawing needs one vertex. Add another before you delete this one.")

    def without(edges: Ints) -> Ints:
        rest: Ints = edges[(edges != vertex).all(axis=1)]
        return np.where(rest > vertex, rest - 1, rest)

    points = np.delete(t.vertices[: t.graph_vertices], vertex, axis=0)
    hidden = hidden_outside(t, t.face_polygons[faces_with(t, vertex)])
    names = t.names and t.names[:vertex] + t.names[vertex + 1 :]
    return redrawn(t, points, without(t.graph_edges), without(hidden), names)

"""Adding, deleting and flipping an edge."""

import numpy as np

from ...errors import InputError, MeshError
from ...geometry.arrays import norm, unit
from ...geometry.triangulation import SphereTriangulation, names_of
from ...phrases import listed
from .elements import TOUCHING, as_drawn_edge, as_vertex, edge_name, faces_with, matching, touches
from .redrawing import hidden_outside, holding, redrawn

_NAMED = 3
"""How many crossed edges a refusal names."""


def add_edge(t: SphereTriangulation, a: int, b: int) -> SphereTriangulation:
    """Join two vertices by the shortest arc between them.

    Parameters
    ----------
    t
        The drawing.
    a, b
        The numbers of two of the graph's vertices.

    Returns
    -------
    SphereTriangulation
        With the same vertices. Hidden edges change only in the face that is divided.

    Raises
    ------
    MeshError
        If the arc would cross an edge or pass through a vertex, which the error names.

    Examples
    --------
    >>> t = sm.add_vertex(sm.add_vertex(None, (1, 0, 0)), (0, 1, 0))
    >>> sm.add_edge(t, 0, 1).graph_edges.tolist()
    [[0, 1]]
    """
    a, b = as_vertex(t, a), as_vertex(t, b)
    if a == b:
        raise InputError("An edge needs two different vertices.")
    if matching(t.graph_edges, a, b).any():
        raise InputError(f"There is already an edge {edge_name(t, a, b)}.")
    _check_clear(t, a, b)
    edges = np.vstack([t.graph_edges, np.array([sorted((a, b))], dtype=np.int64)])
    shared = np.intersect1d(t.face_polygons[faces_with(t, a)], t.face_polygons[faces_with(t, b)])
    try:
        return redrawn(t, t.vertices[: t.graph_vertices], edges, hidden_outside(t, shared), t.names)
    except MeshError as error:
        raise _crossing(t, a, b, error) from None


def _check_clear(t: SphereTriangulation, a: int, b: int) -> None:
    points, name = unit(t.vertices[: t.graph_vertices]), edge_name(t, a, b)
    if norm(points[a] + points[b]) < TOUCHING:
        raise MeshError(
            f"The edge {name} has no shortest way to go: its ends are exactly opposite. Move one.",
            vertices=(a, b),
        )
    passed = np.setdiff1d(np.flatnonzero(touches(points, points[a], points[b])), (a, b))
    if len(passed):
        raise MeshError(
            f"The edge {name} would pass through vertex {names_of(t)[passed[0]]}. Move it aside.",
            vertices=passed,
        )


def _crossing(t: SphereTriangulation, a: int, b: int, error: MeshError) -> MeshError:
    crossed = [edge for edge in error.edges if set(edge) != {a, b}]
    if not crossed:
        return error
    more = [f"{len(crossed) - _NAMED:,} more"] if len(crossed) > _NAMED else []
    names = listed([*(edge_name(t, *edge) for edge in crossed[:_NAMED]), *more])
    return MeshError(
        f"The edge {edge_name(t, a, b)} would cross {names}. Move a vertex, or delete an edge.",
        causes=error.causes,
        edges=crossed,
    )


def delete_edge(t: SphereTriangulation, a: int, b: int) -> SphereTriangulation:
    """Delete an edge from the graph. It stays as a hidden edge, so no verdict changes.

    Parameters
    ----------
    t
        The drawing.
    a, b
        The numbers of the edge's ends.

    Returns
    -------
    SphereTriangulation
        With the same vertices and triangles.

    Examples
    --------
    >>> t = sm.examples.schonhardt(0.3)
    >>> len(sm.delete_edge(t, 0, 1).polygons)
    7
    """
    a, b = as_drawn_edge(t, a, b)
    edges = t.graph_edges[~matching(t.graph_edges, a, b)]
    return holding(t.vertices, t.faces, edges, t.graph_vertices, t.names)


def flip_edge(t: SphereTriangulation, a: int, b: int) -> SphereTriangulation:
    """Replace an edge by the other diagonal of the two triangles beside it.

    Parameters
    ----------
    t
        The drawing.
    a, b
        The numbers of the edge's ends. A hidden edge may be flipped too, and stays hidden.

    Returns
    -------
    SphereTriangulation
        With the same vertices, and all other triangles as they were.

    Raises
    ------
    MeshError
        If the two triangles do not make a convex quadrilateral, or its other diagonal exists.

    Examples
    --------
    >>> t = sm.examples.random_hull(20)
    >>> flipped = sm.flip_edge(t, *t.edges[1])
    >>> int((flipped.faces != t.faces).any(axis=1).sum())
    2
    """
    a, b = as_vertex(t, a), as_vertex(t, b)
    name = edge_name(t, a, b)
    if not matching(t.edges, a, b).any():
        raise InputError(f"There is no edge {name}.")

    def refusal(reason: str) -> MeshError:
        message = f"The edge {name} cannot be flipped: {reason}."
        return MeshError(message, edges=[(a, b)], faces=t.face_polygons[pair])

    pair = faces_with(t, a, b)
    c, d = (int(corner) for corner in t.faces[pair].sum(axis=1) - a - b)
    drawn = matching(t.graph_edges, a, b)
    if drawn.any() and max(c, d) >= t.graph_vertices:
        raise refusal("the graph has no triangle on one side of it")
    if matching(t.edges, c, d).any():
        raise refusal("the corners on either side of it are joined already")
    faces, edges = t.faces.copy(), t.graph_edges.copy()
    first, second = faces[pair]
    faces[pair] = np.where(first == b, d, first), np.where(second == a, c, second)
    edges[drawn] = sorted((c, d))
    try:
        return holding(t.vertices, faces, edges, t.graph_vertices, t.names)
    except MeshError:
        raise refusal("its two triangles are not convex together, so a face would fold") from None

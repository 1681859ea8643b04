"""A drawing from its vertices and edges alone, whatever planar graph they make."""

from contextlib import suppress

import numpy as np
from scipy.sparse import coo_array, triu

from ..errors import MeshError
from ..geometry.arrays import Floats, Ints, norm, rescaled, rounded, unit
from ..geometry.editable import Stuck
from ..geometry.embedding import Embedding, embedding_of
from ..geometry.polygons import Polygons
from ..geometry.triangulation import SphereTriangulation
from ..progress import Progress, part
from .crossings import check_apart, check_crossings
from .from_drawing import check_directions, triangulated
from .triangulate.constrained import completed

_DEPTH = 0.8
"""A plane drawing stands this many of its radii from the centre, and so fills a cap of 51°: most
of what one view shows, with little foreshortening at its rim."""


def drawing_of_edges(
    points: Floats, edges: Ints, progress: Progress = None, *, may_evert: bool = False
) -> SphereTriangulation:
    """The graph on exactly these points; a ``MeshError`` names any edges that cross.

    A 3-connected graph gets as few helpers as can be, so a triangulation stays as it is. Only if
    ``may_evert`` can one of its triangles hold a hemisphere and have no helper inside.
    """
    t = _completed(points, edges, part(progress, 0.0, 0.7))
    if len(edges) >= 1.5 * len(points) and is_polyhedral(embedding := embedding_of(t)):
        with suppress(MeshError):
            polygons = _polygons(embedding)
            plain = triangulated(points, polygons, part(progress, 0.7, 1.0)).triangulation
            if may_evert or plain.everted is None:
                return plain
        return SphereTriangulation(t.vertices, t.faces, t.face_polygons)
    return t


def drawing_in_plane(
    spots: Floats, axes: Floats, edges: Ints, progress: Progress = None
) -> tuple[SphereTriangulation, Floats]:
    """A plane drawing (n, 2) projected from the centre, and its vertices in their plane.

    The rows of ``axes`` are where the plane's x, its y and its normal point.
    """
    spots = spots / 2 - (spots.min(axis=0) / 4 + spots.max(axis=0) / 4)
    spots = np.ldexp(spots, -np.frexp(np.abs(spots).max())[1])
    radius = float(norm(spots).max()) or 1.0
    rays = np.column_stack([spots, np.full(len(spots), _DEPTH * radius)])
    # So far nothing was rounded. A vertex that is exactly on an edge must be seen before it is.
    _completed(rescaled(rays), edges, part(progress, 0.0, 0.5))
    flat = rays @ axes / radius
    return drawing_of_edges(rounded(unit(flat)), edges, part(progress, 0.5, 1.0)), flat


def _completed(points: Floats, edges: Ints, progress: Progress) -> SphereTriangulation:
    check_directions(points)
    try:
        return completed(points, edges, part(progress, 0.0, 0.8))
    except Stuck:
        check_apart(points, edges)
        check_crossings(points, edges, part(progress, 0.8, 1.0))
        raise MeshError(
            "Some edges are too close together to tell the faces apart. Spread the vertices out.",
            causes={"overlapping edges": 1},
        ) from None


def _polygons(embedding: Embedding) -> Polygons:
    return Polygons.of([rims[0] for rims in embedding.faces], range(len(embedding.faces)))


def is_polyhedral(embedding: Embedding) -> bool:
    """Whether the graph is 3-connected, and so that of a convex polyhedron (Steinitz).

    With simple faces it is, unless two vertices share two faces that are not the sides of an edge
    between them. Such a pair is a 4-cycle in the graph that joins each face to its vertices, and
    each edge is one too. So the 4-cycles are counted, by Chiba and Nishizeki's method.
    """
    if not embedding.is_connected or min(map(len, embedding.around)) < 3:
        return False
    if any(len(set(rim)) < len(rim) for (rim,) in embedding.faces):
        return False
    polygons = _polygons(embedding)
    # Nodes are ranked by falling degree, and a cycle is found from its first node: linear time.
    degrees = np.append(np.bincount(polygons.corners), polygons.sizes)
    rank = np.argsort(np.argsort(-degrees, kind="stable"))
    ends = (rank[polygons.corners], rank[len(embedding.around) + polygons.owners])
    touching = coo_array((np.ones(len(ends[0])), ends), shape=(len(rank),) * 2).tocsr()
    touching = touching + touching.T
    two_steps = triu(triu(touching, format="csr") @ touching, k=1).data
    return bool((two_steps * (two_steps - 1) / 2).sum() == len(polygons.corners) // 2)

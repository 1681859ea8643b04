"""New hidden edges for the faces that an edit touches. The other faces keep theirs."""

from collections.abc import Hashable, Sequence
from contextlib import suppress

import numpy as np

from ...errors import MeshError
from ...geometry.arrays import Floats, Ints
from ...geometry.embedding import embedding_of
from ...geometry.triangulation import SphereTriangulation, topology
from ...meshes.from_edges import drawing_of_edges, is_polyhedral

Names = Sequence[Hashable] | None


def hidden_outside(t: SphereTriangulation, polygons: Ints) -> Ints:
    """The hidden edges between the graph's own vertices, in all polygons but these.

    The verdicts depend on them, so an edit should not change those that it has nothing to do with.
    """
    left, right = t.face_polygons[topology(t).edge_faces].T
    own = t.edges[:, 1] < t.graph_vertices
    return t.edges[(left == right) & own & ~np.isin(left, polygons)]


def redrawn(
    t: SphereTriangulation, points: Floats, edges: Ints, hidden: Ints, names: Names
) -> SphereTriangulation:
    """An edit of ``t``: the graph with these edges, and ``hidden`` among its hidden ones."""
    may_evert = t.everted is not None
    if len(hidden):
        with suppress(MeshError):  # If the edit is at fault, the graph alone will show it.
            whole = drawing_of_edges(points, np.vstack([edges, hidden]), may_evert=may_evert)
            return holding(whole.vertices, whole.faces, edges, len(points), names)
    whole = drawing_of_edges(points, edges, may_evert=may_evert)
    return holding(whole.vertices, whole.faces, edges, len(points), names)


def holding(
    vertices: Floats, faces: Ints, edges: Ints, own: int, names: Names
) -> SphereTriangulation:
    """The triangles with this graph drawn in them. It is ``general`` only if it has to be."""
    if len(edges) == 3 * len(vertices) - 6:
        return SphereTriangulation(vertices, faces, names=names)
    t = SphereTriangulation(vertices, faces, graph_edges=edges, graph_vertices=own, names=names)
    if len(edges) >= 1.5 * own and is_polyhedral(embedding_of(t)):
        return SphereTriangulation(vertices, faces, t.face_polygons, names=names)
    return t

"""Splitting a morph into parts whose two ends have the same triangles (Section 2.5)."""

import numpy as np

from ...errors import MeshError, MorphError
from ...geometry.arrays import Floats, rounded, unit, widths
from ...geometry.helpers import amid_neighbours
from ...geometry.rotations import best_rotation
from ...geometry.triangulation import SphereTriangulation
from ...layout.drawing import round_embedding
from ...progress import Progress
from ..stages.rotation import partly

Ends = tuple[SphereTriangulation, SphereTriangulation]
"""The source and the target of a morph, or of one part of it, on the same triangles."""


def common_triangles(source: SphereTriangulation, target: SphereTriangulation) -> Ends | None:
    """Both drawings on one triangulation, if each polygon has diagonals that suit both ends."""
    if np.array_equal(source.faces, target.faces):
        return source, target
    if len(source.added_vertices) or len(target.added_vertices):
        return None
    rooms = np.array(
        [[_polygon_rooms(t, end.vertices) for end in (source, target)] for t in (source, target)]
    )
    shared = rooms.min(axis=1)
    cramped = shared.max(axis=0) < 0.05 * np.minimum(rooms[0, 0], rooms[1, 1])
    if cramped[np.bincount(source.face_polygons) > 1].any():
        return None
    from_target = shared[1] > 4 * np.maximum(shared[0], 0)
    ours, theirs = ~from_target[source.face_polygons], from_target[target.face_polygons]
    faces = np.vstack([source.faces[ours], target.faces[theirs]])
    owners = np.concatenate([source.face_polygons[ours], target.face_polygons[theirs]])
    try:
        start = SphereTriangulation(source.vertices, faces, owners)
        return start, start.moved(target.vertices)
    except MeshError:
        return None


def _polygon_rooms(t: SphereTriangulation, points: Floats) -> Floats:
    rooms = np.full(int(t.face_polygons.max()) + 1, np.inf)
    np.minimum.at(rooms, t.face_polygons, widths(points, t.faces))
    return rooms


def through_round(
    source: SphereTriangulation, target: SphereTriangulation, progress: Progress = None
) -> list[Ends]:
    """Two parts that meet at a round, coherent drawing, whose convex faces take any diagonals."""
    own = source.graph_vertices
    points = round_embedding(source, progress=progress).vertices
    halfway = partly(best_rotation(points[:own], target.vertices[:own]), 0.5)
    points = rounded(points @ halfway.T)
    try:
        middle = source.moved(points)
        if np.array_equal(source.faces, target.faces):
            return [(source, middle), (middle, target)]
        arrival = np.vstack([points[:own], target.vertices[own:]])
        helpers = np.arange(own, len(arrival))
        arrival[own:] = rounded(unit(amid_neighbours(arrival, target.edges, helpers)))
        return [(source, middle), (target.moved(arrival), target)]
    except MeshError as error:
        raise MorphError(
            "The two ends need different diagonals, and no drawing with convex faces was found "
            "to change them in. Check that the graph is 3-connected."
        ) from error

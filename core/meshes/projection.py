"""Choosing the point from which a mesh is projected onto the sphere."""

from typing import Literal, NamedTuple

import numpy as np

from ..errors import MeshError
from ..geometry.arrays import Floats, dot, norm, widths
from ..geometry.polygons import Polygons
from ..geometry.rounding import rounded_directions
from ..progress import Progress
from .from_drawing import Triangulated, triangulated
from .kernel import THINNEST, face_planes, kernel_centre
from .model import Frame, model_triangles

HAIR = 1e-3
"""An origin that is nearer a face's plane than this share of the kernel's radius is not used."""

ROUNDING = 1e-7
"""Radians. A face that is thinner cannot move in float32, so a model is not projected to one."""

WIDE = 1.0
"""Steradians. A model that fills less of the view from its origin is not taken for a drawing."""


class Projection(NamedTuple):
    """A drawing, the point that it was seen from, and whether the polygons had to be reversed."""

    method: Literal["origin", "kernel", "map", "drawing", "plane"]
    drawing: Triangulated
    centre: Floats
    reversed: bool


def rays_from(centre: Floats, points: Floats) -> Floats:
    """Vectors in the directions of the points, halved where subtracting might overflow."""
    return points / 2 - centre / 2 if centre.any() else points


def on_sphere(vectors: Floats) -> bool:
    """Whether the vectors are equally long, next to the size of the figure that they make."""
    vectors = vectors / max(np.abs(vectors).max(), 1e-300)
    return bool(np.ptp(norm(vectors)) <= 1e-4 * np.ptp(vectors, axis=0).max())


def edge_on(directions: Floats) -> bool:
    """Whether unit vectors all lie on one great circle, or very nearly."""
    return bool(np.linalg.svd(directions, compute_uv=False)[-1] < THINNEST * len(directions) ** 0.5)


def from_origin(
    points: Floats, polygons: Polygons, origin: Floats, progress: Progress
) -> Projection | None:
    """The mesh seen from its origin, if that is an embedding and is what the mesh stands for."""
    rays = rays_from(origin, points)
    directions = rounded_directions(rays)
    facing = dot(polygons.normals(directions), polygons.centres(directions))
    inward = bool((facing < 0).sum() > (facing > 0).sum())
    polygons = polygons.turned(np.full(len(polygons), inward))
    drawing = _drawn(directions, polygons, progress)
    if drawing is None:
        return None
    seen = Projection("origin" if drawing.outer is None else "drawing", drawing, origin, inward)
    if on_sphere(rays):
        return seen
    if drawing.outer is None and thinnest(drawing) < ROUNDING:
        return None
    if edge_on(directions) or (drawing.outer is not None and _outside_area(drawing) < WIDE):
        return None
    return None if _kernel_is_better(points, polygons, seen, progress) else seen


def _kernel_is_better(
    points: Floats, polygons: Polygons, seen: Projection, progress: Progress
) -> bool:
    """Whether a valid view from the origin is an accident of where a star-shaped model stands."""
    frame, outer = Frame(points), seen.drawing.outer
    local = frame.local(points)
    normals, offsets = face_planes(local, polygons)
    clearance = np.abs(offsets - normals @ frame.local(seen.centre)).min()
    if outer is None and clearance > HAIR:
        return False
    other = from_kernel(points, polygons, progress)
    if other is None:
        return False
    if outer is None:
        return bool(clearance < HAIR * np.abs(offsets - normals @ frame.local(other.centre)).min())
    # The origin is beyond one face, as it is for a sunk drawing in homogeneous coordinates.
    if other.reversed:
        # Seen from the origin, a model that shows all its faces but one is inside out.
        return seen.reversed
    loop = polygons.loop(outer)
    if len(loop) > 3:
        sizes = norm(local[loop] - local[np.roll(loop, 1)])
        return bool(np.ptp(local[loop] @ normals[outer]) < HAIR * sizes.min())
    volume = abs(np.linalg.det(seen.drawing.triangulation.vertices[loop]))
    if volume < THINNEST or _outside_area(seen.drawing) > 2 * np.pi * (1 - 10 * HAIR):
        return True  # The origin is on that face's border, or on the face.
    southern = (points[:, 2] < seen.centre[2]).all()
    return not southern and _is_convex(local, polygons, normals, offsets)


def from_kernel(points: Floats, polygons: Polygons, progress: Progress) -> Projection | None:
    """The mesh seen from the centre of its kernel, if it is star-shaped."""
    frame = Frame(points)
    local = frame.local(points)
    inward = is_inward(local, polygons)
    polygons = polygons.turned(np.full(len(polygons), inward))

    def seen_within(corners: Floats, faces: Polygons) -> Projection | None:
        ball = kernel_centre(*face_planes(corners, faces))
        drawing = ball and _drawn(rounded_directions(local - ball[0]), polygons, progress)
        if ball is None or drawing is None or drawing.outer is not None:
            return None
        if thinnest(drawing) < ROUNDING:
            return None
        return Projection("kernel", drawing, frame.given(ball[0]), inward)

    seen = seen_within(local, polygons)
    if seen is None and polygons.sizes.max() > 3:
        # A warped polygon has no plane of its own, but its triangles do.
        corners, faces, _ = model_triangles(local, polygons, progress)
        seen = seen_within(corners, Polygons.of_rows(faces))
    return seen


def thinnest(drawing: Triangulated) -> float:
    """The least width of any face."""
    t = drawing.triangulation
    return float(np.abs(widths(t.vertices, t.faces)).min())


def is_inward(points: Floats, polygons: Polygons) -> bool:
    """Whether a closed mesh of size about 1 encloses a negative volume."""
    return bool(dot(polygons.normals(points), polygons.centres(points)).sum() < -1e-12)


def _drawn(directions: Floats, polygons: Polygons, progress: Progress) -> Triangulated | None:
    try:
        return triangulated(directions, polygons, progress)
    except MeshError:
        return None


def _outside_area(drawing: Triangulated) -> float:
    """The area of the sphere that the polygon holding a hemisphere leaves to the rest."""
    t = drawing.triangulation
    a, b, c = t.vertices[t.faces[t.face_polygons != drawing.outer]].transpose(1, 0, 2)
    volumes = np.abs(dot(a, np.cross(b, c)))
    return float(2 * np.arctan2(volumes, 1 + dot(a, b) + dot(b, c) + dot(c, a)).sum())


def _is_convex(points: Floats, polygons: Polygons, normals: Floats, offsets: Floats) -> bool:
    left, right = polygons.owners[polygons.side_pairs].T
    return bool((dot(normals[left], polygons.centres(points)[right]) < offsets[left] + 1e-5).all())

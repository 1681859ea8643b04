"""Fusing meshes into one closed skin with Blender's voxel remesher, on copies."""

from collections.abc import Generator, Sequence
from dataclasses import replace

import bmesh
import bpy
import numpy as np
from bpy.types import Context, Mesh, Object, RemeshModifier, SolidifyModifier

from ... import core
from ..model import sources
from ..tasks.arrays import Floats, MeshArrays

_VOXEL = 1 / 48
"""As a share of the model's longest side. It gives a few thousand vertices."""

_THICKNESSES = (2, 3, 4, 8, 16, 32, 64)
"""In voxels. The first lets a sheet survive; each of the rest is added until the pieces meet."""

_ONE_PIECE = 0.98
"""Pieces have met once the largest holds this share of the vertices. Specks are left behind."""


def fused(
    context: Context, objects: Sequence[Object]
) -> Generator[tuple[float, str], None, MeshArrays]:
    """The skin of the objects as they are seen, measured from the first one's origin.

    It reports its progress before each remeshing, and closing it there cancels.
    """
    yield 0.0, "Gathering the pieces"
    mesh = bpy.data.meshes.new("Fused")
    scratch = bpy.data.objects.new("Fused", mesh)
    try:
        middle, size = _gather(context, objects, mesh)
        for done, thickness in enumerate(_THICKNESSES):
            yield done / len(_THICKNESSES), "Wrapping the pieces"
            context.scene.collection.objects.link(scratch)
            _thicken(scratch, thickness)
            skin = sources.seen_arrays(context, scratch)
            context.scene.collection.objects.unlink(scratch)  # The window is drawn in between.
            if len(skin.vertices) and _largest_share(skin) >= _ONE_PIECE:
                break
    finally:
        bpy.data.batch_remove([scratch, mesh])
    origin = np.array(objects[0].matrix_world.translation)
    # No overflow: these are floats.
    return replace(skin, vertices=skin.vertices * size + (middle - origin))


def _gather(context: Context, objects: Sequence[Object], mesh: Mesh) -> tuple[Floats, float]:
    """Fill ``mesh`` with all the faces, scaled to size 1. Returns their middle and former size."""
    parts = [(obj, sources.seen_arrays(context, obj)) for obj in objects]
    core.limits.check_vertices(sum(len(part.vertices) for _, part in parts))
    points: list[Floats] = []
    polygons: list[list[int]] = []
    for obj, part in parts:
        matrix, start = np.array(obj.matrix_world, dtype=np.float64), sum(map(len, points))
        points.append(part.vertices @ matrix[:3, :3].T + matrix[:3, 3])
        polygons += [[start + int(vertex) for vertex in loop] for loop in part.polygons()]
    vertices = np.vstack(points)
    if not polygons or not np.isfinite(vertices).all() or not np.ptp(vertices, axis=0).any():
        raise core.InputError("There are no faces with a shape to fuse. Select a mesh with faces.")
    low, high = vertices.min(axis=0), vertices.max(axis=0)
    middle, size = (low + high) / 2, float((high - low).max())
    mesh.from_pydata(((vertices - middle) / size).tolist(), [], polygons)
    mesh.validate()
    _close_holes(mesh)
    return middle, size


def _close_holes(mesh: Mesh) -> None:
    """The remesher fills what is closed. Of an open pot it would keep both sides of the wall."""
    editable = bmesh.new()
    try:
        editable.from_mesh(mesh)
        open_vertices = [vertex for vertex in editable.verts if vertex.is_boundary]
        bmesh.ops.remove_doubles(editable, verts=open_vertices, dist=1e-5)
        bmesh.ops.holes_fill(editable, edges=list(editable.edges), sides=0)
        editable.to_mesh(mesh)
    finally:
        editable.free()


def _thicken(scratch: Object, voxels: int) -> None:
    """Add modifiers that put a coat on what the object shows, and remesh it."""
    coat = scratch.modifiers.new("Coat", "SOLIDIFY")
    remesh = scratch.modifiers.new("Remesh", "REMESH")
    assert isinstance(coat, SolidifyModifier)
    assert isinstance(remesh, RemeshModifier)
    coat.thickness, coat.offset = voxels * _VOXEL, 0.0
    remesh.mode, remesh.voxel_size = "VOXEL", _VOXEL * max(1.0, voxels / 8)


def _largest_share(skin: MeshArrays) -> float:
    from scipy.sparse import coo_array, csgraph  # Not before it is needed: SciPy is slow to load.

    count = len(skin.vertices)
    links = coo_array((np.ones(len(skin.edges)), tuple(skin.edges.T)), shape=(count, count))
    return float(np.bincount(csgraph.connected_components(links)[1]).max() / count)

"""Blender meshes to arrays and back."""

import zlib
from typing import Any

import bpy
import numpy as np
from bpy.types import Mesh
from numpy.typing import NDArray

from ... import core
from ..tasks.arrays import Floats, Ints, MeshArrays


def of(obj: bpy.types.Object) -> bpy.types.Mesh:
    """The data of an object that is known to be a mesh."""
    assert isinstance(obj.data, bpy.types.Mesh)
    return obj.data


def column(items: Any, field: str, dtype: Any, width: int = 1) -> NDArray[Any]:
    """One field of every item in a Blender collection."""
    values = np.empty(len(items) * width, dtype=dtype)
    items.foreach_get(field, values)
    return values.reshape(-1, width) if width > 1 else values


def _attribute(mesh: Mesh, name: str) -> Any:
    """Attributes are read faster than the older collections, but are empty in Edit Mode."""
    attribute = None if mesh.is_editmode else mesh.attributes.get(name)
    return attribute and attribute.data


def positions(mesh: Mesh) -> Floats:
    """The vertices, (n, 3) float32."""
    data = _attribute(mesh, "position")
    items, field = (data, "vector") if data else (mesh.vertices, "co")
    return column(items, field, np.float32, 3)


def corners(mesh: Mesh) -> Ints:
    """The vertex at each corner of each face."""
    data = _attribute(mesh, ".corner_vert")
    items, field = (data, "value") if data else (mesh.loops, "vertex_index")
    return column(items, field, np.int32)


def edges(mesh: Mesh) -> Ints:
    """The edges, (e, 2)."""
    data = _attribute(mesh, ".edge_verts")
    items, field = (data, "value") if data else (mesh.edges, "vertices")
    return column(items, field, np.int32, 2)


def read(mesh: Mesh) -> MeshArrays:
    """Copy a mesh, unless it is past the limit."""
    core.limits.check_vertices(len(mesh.vertices))
    sizes = np.diff(column(mesh.polygons, "loop_start", np.int32), append=len(mesh.loops))
    return MeshArrays(positions(mesh), edges(mesh), corners(mesh), sizes)


def edge_codes(pairs: Ints, count: int) -> Ints:
    """One number for each edge (..., 2), whichever way round it is given."""
    tails, heads = pairs[..., 0].astype(np.int64), pairs[..., 1].astype(np.int64)
    return np.minimum(tails, heads) * np.int64(count) + np.maximum(tails, heads)


def sides(triangles: Ints) -> Ints:
    """The three sides of each triangle, (f, 3, 2)."""
    return np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=-1)


def from_triangles(name: str, vertices: Floats, triangles: Ints, loose: Ints | None = None) -> Any:
    """A new mesh with the vertices and triangles in the given order, and any ``loose`` edges."""
    mesh: Any = bpy.data.meshes.new(name)
    if loose is not None:  # Blender 5.2 can crash when edges are added to a mesh that has some.
        mesh.edges.add(len(loose))
        mesh.edges.foreach_set("vertices", flat(loose, np.int32))
    fill(mesh, vertices, triangles)
    return mesh


def fill(mesh: Mesh, vertices: Floats, triangles: Ints) -> None:
    """Give an empty mesh these vertices and triangles."""
    mesh.vertices.add(len(vertices))
    mesh.loops.add(triangles.size)
    mesh.polygons.add(len(triangles))
    mesh.attributes["position"].data.foreach_set("vector", flat(vertices, np.float32))
    mesh.attributes[".corner_vert"].data.foreach_set("value", flat(triangles, np.int32))
    mesh.polygons.foreach_set("loop_start", np.arange(0, triangles.size, 3, dtype=np.int32))
    mesh.update(calc_edges=True)


def flat(values: Any, dtype: Any) -> NDArray[Any]:
    """The values as ``foreach_set`` takes them fastest."""
    return np.ascontiguousarray(values, dtype=dtype).ravel()


def digest(*arrays: NDArray[Any]) -> str:
    """A short fingerprint, to notice that a mesh or a pole has changed."""
    return "-".join(f"{zlib.crc32(array.tobytes()):08x}" for array in arrays)

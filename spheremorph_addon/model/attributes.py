"""The mesh attributes in which a drawing is stored, and which the modifier reads.

A *layout* is one triangulation of the graph. A morph may use several, one after another, so the
mesh holds every layout's triangles and the modifier shows one layout at a time.
"""

from typing import Any

import bpy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ... import core

POLYGON = "sm_polygon"
"""Face, int: the graph's own face that this triangle is part of."""

LAYOUTS = "sm_layouts"
"""Face, int: bit i is set if the triangle is in layout i."""

MAX_LAYOUTS = 24
"""Geometry Nodes tests the bits in float32."""

EDGE_KIND = "sm_edge_kind"
"""Edge, int: ``OWN``, ``HELPER`` (inside a polygon) or ``SEAM`` (a helper along the seam)."""

HIDDEN_IN = "sm_hidden"
"""Edge, int: bit i is set if the edge is not drawn in layout i. One made in Edit Mode has none."""

NAME = "sm_name"
"""Point, int: the vertex's place among the mesh's names, from 1; 0 if it has none."""

VERTEX_KIND = "sm_vertex_kind"
"""Point, int: ``OWN`` or ``HELPER`` (a bend, or a point inside a polygon)."""

MODEL = "sm_model"
"""Point, vector: where the vertex is in the polyhedron that the drawing came from."""

OWN, HELPER, SEAM = 0, 1, 2

_FIELDS: dict[str, tuple[str, Any, tuple[int, ...]]] = {
    "INT": ("value", np.int32, ()),
    "BOOLEAN": ("value", np.bool_, ()),
    "FLOAT": ("value", np.float32, ()),
    "INT32_2D": ("value", np.int32, (2,)),
    "FLOAT_VECTOR": ("vector", np.float32, (3,)),
    "FLOAT_COLOR": ("color", np.float32, (4,)),
}


def write(mesh: bpy.types.Mesh, name: str, domain: Any, kind: Any, values: ArrayLike) -> None:
    """Make or replace an attribute."""
    attribute: Any = mesh.attributes.get(name)
    if attribute is not None and (attribute.domain, attribute.data_type) != (domain, kind):
        mesh.attributes.remove(attribute)
        attribute = None
    if attribute is None:
        attribute = mesh.attributes.new(name, kind, domain)
    field, dtype, _ = _FIELDS[kind]
    attribute.data.foreach_set(field, np.ascontiguousarray(values, dtype=dtype).ravel())


def read(mesh: bpy.types.Mesh, name: str) -> NDArray[Any] | None:
    """An attribute's values, or ``None`` if the mesh has none of that name."""
    attribute: Any = mesh.attributes.get(name)
    if attribute is None:
        return None
    field, dtype, shape = _FIELDS[attribute.data_type]
    values = np.empty((len(attribute.data), *shape), dtype=dtype)
    attribute.data.foreach_get(field, values.ravel())
    return values


def required(mesh: bpy.types.Mesh, name: str) -> NDArray[Any]:
    """An attribute that the mesh is known to have, in any mode."""
    readable = mesh.copy() if mesh.is_editmode else mesh  # Edit Mode hides attributes' values.
    values = read(readable, name)
    if readable != mesh:
        bpy.data.meshes.remove(readable)
    if values is None:
        raise core.InputError(f"The attribute “{name}” was removed from “{mesh.name}”.")
    return values

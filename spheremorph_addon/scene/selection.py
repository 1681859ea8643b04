"""Selecting elements in Edit Mode."""

from collections.abc import Sequence
from typing import Any

import bmesh
import bpy
import numpy as np
from bpy.types import Context, Object

from ..blender import meshes, transaction
from . import placement


def show(
    context: Context,
    obj: Object,
    *,
    vertices: Sequence[int] = (),
    edges: Sequence[Sequence[int]] = (),
    faces: Sequence[int] = (),
) -> None:
    """Put this object alone in Edit Mode, with just these elements selected and none hidden."""
    transaction.leave_edit_mode(context)
    count = len(meshes.of(obj).vertices)
    wanted = meshes.edge_codes(np.array(edges, dtype=np.int64).reshape(-1, 2), count)
    rows = np.flatnonzero(np.isin(meshes.edge_codes(meshes.edges(meshes.of(obj)), count), wanted))
    placement.select_only(context, [obj])
    bpy.ops.object.mode_set(mode="EDIT")
    kind: Any = "VERT" if len(vertices) else "EDGE" if len(edges) else "FACE"
    bpy.ops.mesh.select_mode(type=kind)
    bpy.ops.mesh.reveal(select=False)
    bpy.ops.mesh.select_all(action="DESELECT")
    mesh: Any = bmesh.from_edit_mesh(meshes.of(obj))
    for elements, indices in ((mesh.verts, vertices), (mesh.edges, rows), (mesh.faces, faces)):
        elements.ensure_lookup_table()
        for index in indices:
            elements[int(index)].select_set(True)
    bmesh.update_edit_mesh(meshes.of(obj))

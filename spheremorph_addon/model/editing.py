"""Changing a drawing object in place."""

from contextlib import suppress

import numpy as np
from bpy.types import Context, Mesh, Object

from ... import core
from ..blender import meshes, transaction
from ..properties.access import stored_on
from ..tasks.arrays import Layout
from ..tasks.edits import EditedMesh
from ..tasks.sources import Drawing
from . import attributes, colours, drawings, layouts, migration, names

_NEEDED = (attributes.POLYGON, attributes.HIDDEN_IN, attributes.VERTEX_KIND, attributes.MODEL)


def write(obj: Object, drawing: Drawing, moved_only: bool = False) -> None:
    """Make the object this drawing. The caller shows it, with ``live.show``.

    The user's own attributes stay unless the triangles change. ``moved_only`` saves the time of
    writing the graph again.
    """
    t, mesh = drawing.triangulation, _own_mesh(obj)
    migration.upgrade(obj)
    same = len(mesh.polygons) == len(t.faces) and len(mesh.vertices) == len(t.vertices)
    if same and np.array_equal(meshes.corners(mesh), t.faces.ravel()):
        attributes.write(mesh, "position", "POINT", "FLOAT_VECTOR", t.vertices)
        if moved_only:
            attributes.write(mesh, attributes.MODEL, "POINT", "FLOAT_VECTOR", drawing.model)
            return
    else:
        mesh.clear_geometry()
        meshes.fill(mesh, t.vertices, t.faces)
        mesh.shade_flat()
    layouts.describe(mesh, drawing.model, [Layout.of(t)])
    if drawing.colours.swatches is None and colours.SWATCH in mesh.attributes:
        mesh.attributes.remove(mesh.attributes[colours.SWATCH])
    colours.write(mesh, drawing.colours)
    stored_on(obj).faces_digest = drawings.faces_digest(mesh)


def _own_mesh(obj: Object) -> Mesh:
    """The object's mesh, which an edit of a linked duplicate must not change for the others."""
    if meshes.of(obj).users > 1:
        obj.data = meshes.of(obj).copy()
    return meshes.of(obj)


def has_new_faces(obj: Object) -> bool:
    """Whether this is a drawing whose faces were edited, and which is still a closed surface."""
    if drawings.kind_of(obj) != "DRAWING":
        return False
    mesh = meshes.of(obj)
    if drawings.has_own_faces(obj) or any(name not in mesh.attributes for name in _NEEDED):
        return False
    closed = len(mesh.loops) == 2 * len(mesh.edges)
    return closed and len(mesh.vertices) - len(mesh.edges) + len(mesh.polygons) == 2


def adopt(context: Context, obj: Object) -> None:
    """Make the faces that were edited the drawing's own, or refuse and change nothing."""
    mesh = meshes.of(obj)
    polygons, hidden, kinds, model = (attributes.required(mesh, name) for name in _NEEDED)
    own = kinds == attributes.OWN
    drawing = EditedMesh(
        meshes.read(mesh),
        hidden & 1 == 1,
        own,
        polygons,
        model,
        names.read(mesh),
        colours.read(mesh),
    ).drawing()
    transaction.leave_edit_mode(context)
    write(obj, drawing)
    with suppress(core.InputError):  # A pole of no length is the next test's to refuse.
        drawings.refresh(obj, drawing.triangulation)

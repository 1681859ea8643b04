"""The direction map: a sphere of small cells, each coloured by the pole at its centre."""

from dataclasses import dataclass
from typing import Any

import bmesh
import bpy
import numpy as np
from bpy.types import Context, Mesh, Object

from ... import core
from ..blender import meshes, transforms
from ..blender.meshes import Array
from ..properties.access import stored_on
from ..tasks.arrays import arcs
from ..tasks.verdicts import QUICK_VERTICES
from . import attributes, drawings, layouts, look, verdicts
from .look import map_marks

POLE = "sm_pole"
"""Face, vector: the pole that was tested for this cell, in the drawing's local space."""

CLASS = "sm_class"
"""Face, int: 0 neither, 1 only sinkable, 2 shellable."""

COLOUR = "sm_colour"

_AXES = "sm_axes"
"""A custom property of the mesh: the matrix from the drawing's own space to the map's."""

_ARC_STEP = 0.1
"""Radians. The graph is drawn on the map as chains of loose edges, none longer than this."""

CLASS_NAMES = ("neither shellable nor sinkable", "sinkable, but not shellable", "shellable")

COLOURS = np.array([(0.55, 0.55, 0.57, 1.0), (0.02, 0.17, 0.6, 1.0), (0.95, 0.7, 0.04, 1.0)])


@dataclass(frozen=True, eq=False)
class Cells:
    """Triangles of nearly equal size that tile the unit sphere, and their areas."""

    vertices: Array
    faces: Array
    areas: Array

    def poles(self, to_world: Array) -> Array:
        """The cells' centres in a drawing's own space, exactly as a pole is stored."""
        centres = self.vertices[self.faces].mean(axis=1, dtype=np.float64)
        return transforms.unit(centres @ np.linalg.inv(to_world).T).astype(np.float32)


def cells(detail: int) -> Cells:
    """The faces of Blender's Ico Sphere with this many subdivisions."""
    sphere: Any = bmesh.new()
    bmesh.ops.create_icosphere(sphere, subdivisions=detail, radius=1.0)
    sphere.verts.index_update()
    found = Cells(
        np.array([vertex.co[:] for vertex in sphere.verts]),
        np.array([[vertex.index for vertex in face.verts] for face in sphere.faces]),
        np.array([face.calc_area() for face in sphere.faces]),
    )
    sphere.free()
    return found


def map_of(context: Context, drawing: Object) -> Any:
    """The drawing's map in this view layer, if it has one."""
    maps = (obj for obj in context.view_layer.objects if drawings.kind_of(obj) == "MAP")
    return next((o for o in maps if stored_on(o).drawing == drawing and not o.library), None)


def is_current(obj: Object) -> bool:
    """Whether the map's drawing is as it was when the map was made."""
    stored = stored_on(obj)
    return bool(stored.drawing and stored.drawing_digest == verdicts.mesh_digest(stored.drawing))


def paint(
    obj: Object,
    drawing: Object,
    t: "core.SphereTriangulation",
    grid: Cells,
    poles: Array,
    classes: Array,
) -> Any:
    """Give a map new cells and colours; with ``obj`` None, make one that is not yet in a scene."""
    name = drawings.name_from(drawing, "Directions")
    mesh = meshes.from_triangles(name, grid.vertices, grid.faces)
    axes = transforms.linear_part(drawing)[0]
    mesh[_AXES] = axes.ravel().tolist()
    if len(t.vertices) <= QUICK_VERTICES:  # More lines than that would cover the colours.
        _add_arcs(mesh, transforms.unit(t.vertices @ axes.T)[t.graph_edges])
    attributes.write(mesh, POLE, "FACE", "FLOAT_VECTOR", poles)
    attributes.write(mesh, CLASS, "FACE", "INT", classes)
    attributes.write(mesh, COLOUR, "CORNER", "FLOAT_COLOR", COLOURS[np.repeat(classes, 3)])
    mesh.color_attributes.active_color_name = mesh.color_attributes.default_color_name = COLOUR
    if obj is None:
        obj = bpy.data.objects.new(name, mesh)
        obj.scale = (transforms.linear_part(drawing)[1],) * 3
    else:
        old, obj.data = meshes.of(obj), mesh
        if old.users == 0:
            bpy.data.meshes.remove(old)
            mesh.name = name
    stored = stored_on(obj)
    stored.format_version, stored.kind = drawings.FORMAT_VERSION, "MAP"
    stored.drawing, stored.drawing_digest = drawing, verdicts.mesh_digest(drawing)
    stored.shellable_share = np.average(classes == 2, weights=grid.areas)
    stored.sinkable_share = float(np.average(classes >= 1, weights=grid.areas))
    look.attach_direction_map(obj)
    map_marks.attach(obj, t.graph_vertices)
    show_pole(drawing)
    return obj


def _add_arcs(mesh: Mesh, ends: Array) -> None:
    points, pieces = arcs(ends, _ARC_STEP)
    cells, edges = meshes.positions(mesh), meshes.edges(mesh)
    mesh.vertices.add(len(points))
    mesh.edges.add(len(pieces))
    points = points * (1 + _ARC_STEP**2 / 8)  # So that no piece sags into the cells.
    mesh.vertices.foreach_set("co", meshes.flat(np.vstack([cells, points]), np.float32))
    edges = np.vstack([edges, pieces + len(cells)])
    mesh.edges.foreach_set("vertices", meshes.flat(edges, np.int32))
    mesh.update()


def show_pole(drawing: Object) -> None:
    """Put the pin of each of the drawing's maps at its pole."""
    for obj in bpy.data.objects:
        is_its_map = drawings.kind_of(obj) == "MAP" and stored_on(obj).drawing == drawing
        if is_its_map and not obj.library and _AXES in meshes.of(obj):
            axes = np.reshape(meshes.of(obj)[_AXES], (3, 3))
            map_marks.set_pole(obj, axes @ drawings.pole_of(drawing))


def cell_toward(obj: Object, direction: Any) -> tuple[Array, int]:
    """The pole and the class of the cell in this direction, in the map's local space."""
    centres = meshes.column(meshes.of(obj).polygons, "center", np.float32, 3)
    cell = int(np.argmax(transforms.unit(centres) @ np.array(direction)))
    poles, classes = (layouts.required(meshes.of(obj), name) for name in (POLE, CLASS))
    return poles[cell], int(classes[cell])

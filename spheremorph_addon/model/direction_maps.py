"""A direction map as an object: a sphere of small cells, each with a pole that was tested."""

import json
from collections.abc import Sequence
from typing import Any

import bpy
import numpy as np
from bpy.types import Context, Object

from ... import core
from ..blender import meshes, transforms
from ..properties.access import stored_on
from ..tasks.arrays import Floats, Ints, arcs, unit
from ..tasks.verdicts import QUICK_VERTICES
from . import attributes, drawings, layouts, look, verdicts
from .look import map_marks
from .look.shared import COLOUR, linear

POLE = "sm_pole"
"""Face, vector: a pole that was tested for this cell, in the drawing's local space."""

CLASS = "sm_class"
"""Face, int: 0 neither, 1 only sinkable, 2 shellable."""

_AXES, _LEGEND = "sm_axes", "sm_legend"
"""The mesh's custom properties: the matrix from the drawing's space, and the legend as JSON."""

_ARC_STEP = 0.1
"""Radians. The graph is drawn on the map as chains of loose edges, none longer than this."""

_EARLIER_COLOURS = "#f9da38", "#2773cb", "#c3c3c6"
"""Of a map in format 1 or 2, which stores no legend."""


def map_of(context: Context, drawing: Object) -> Any:
    """The drawing's map in this view layer, if it has one."""
    maps = (obj for obj in context.view_layer.objects if drawings.kind_of(obj) == "MAP")
    return next((o for o in maps if stored_on(o).drawing == drawing and not o.library), None)


def is_current(obj: Object) -> bool:
    """Whether the map's drawing is as it was when the map was made."""
    stored = stored_on(obj)
    return bool(stored.drawing and stored.drawing_digest == verdicts.mesh_digest(stored.drawing))


def axes_of(obj: Object) -> Floats:
    """The matrix from the drawing's own space to the map's. Format 1 does not store it."""
    if _AXES in meshes.of(obj):
        return np.reshape(meshes.of(obj)[_AXES], (3, 3))
    return transforms.linear_part(stored_on(obj).drawing or obj)[0]


def legend_of(obj: Object) -> "core.Board":
    """The map's colours, with their percentages."""
    if _LEGEND in meshes.of(obj):
        rows, swatches = json.loads(meshes.of(obj)[_LEGEND])
        return core.Board(tuple(map(tuple, rows)), swatches=tuple(swatches))
    shellable, sinkable = stored_on(obj).shellable_share, stored_on(obj).sinkable_share
    shares = {
        "Shellable": shellable,
        "Only sinkable": sinkable - shellable,
        "Neither": 1 - sinkable,
    }
    rows = tuple((label, f"{share:.1%}", True) for label, share in shares.items())
    return core.Board(rows, swatches=_EARLIER_COLOURS)


def paint(obj: Object | None, drawing: Object, found: "core.DirectionMap", detail: int) -> Any:
    """Give a map new cells and colours; with no ``obj``, make one that is not yet in a scene."""
    name, t = drawings.name_from(drawing, "Directions"), found.drawing
    axes, size = transforms.linear_part(drawing)
    points, faces, poles, levels = _cells(found, axes)
    loose = None
    if len(t.vertices) <= QUICK_VERTICES:  # More lines than that would cover the colours.
        along, pieces = arcs(unit(t.vertices @ axes.T)[t.graph_edges], _ARC_STEP)
        lifted = along * (1 + _ARC_STEP**2 / 8)  # So that no piece sags into the cells.
        points, loose = np.vstack([points, lifted]), pieces + len(points)
    mesh = meshes.from_triangles(name, points, faces, loose)
    mesh[_AXES] = axes.ravel().tolist()
    mesh[_LEGEND] = json.dumps([found.legend.rows, found.legend.swatches])
    codes = [*(level.colour for level in found.levels), core.PALETTES["Pastel"].ink]
    colours = np.array([(*linear(code), 1.0) for code in codes])
    classes = np.array([*([0, 0, 1, 1, 1, 2] if found.shaded else [0, 1, 2]), 2], dtype=np.int64)
    attributes.write(mesh, POLE, "FACE", "FLOAT_VECTOR", poles)
    attributes.write(mesh, CLASS, "FACE", "INT", classes[levels])
    attributes.write(mesh, COLOUR, "CORNER", "FLOAT_COLOR", colours[np.repeat(levels, 3)])
    mesh.color_attributes.active_color_name = mesh.color_attributes.default_color_name = COLOUR
    if obj is None:
        obj = bpy.data.objects.new(name, mesh)
        obj.scale = (size,) * 3
    else:
        old, obj.data = meshes.of(obj), mesh
        if old.users == 0:
            bpy.data.meshes.remove(old)
            mesh.name = name
    stored = stored_on(obj)
    stored.format_version, stored.kind = drawings.FORMAT_VERSION, "MAP"
    stored.drawing, stored.drawing_digest = drawing, verdicts.mesh_digest(drawing)
    stored.shellable_share, stored.sinkable_share = found.shellable_share, found.sinkable_share
    stored.detail, stored.shaded = detail, found.shaded
    look.attach_direction_map(obj)
    map_marks.attach(obj, t.graph_vertices)
    show_pole(drawing)
    return obj


def _cells(found: "core.DirectionMap", axes: Floats) -> tuple[Floats, Ints, Floats, Ints]:
    """Points, and faces with their poles and levels. A speck is a disc on a larger one of ink."""
    points = [unit(found.poles @ axes.T)]
    faces = [found.faces[:, :: int(np.sign(np.linalg.det(axes)))]]
    poles, levels = [found.poles[found.face_poles]], [found.face_levels]
    steps, radius = np.arange(16, dtype=np.int64), core.PICTURE.speck * core.PICTURE.helper_line
    circle = np.column_stack([np.cos(steps * np.pi / 8), np.sin(steps * np.pi / 8)])
    fan = np.column_stack([0 * steps, steps + 1, (steps + 1) % 16 + 1])
    for number, level in enumerate(found.levels):
        for speck in level.specks:
            middle = unit(axes @ speck)
            across = unit(np.cross(middle, np.eye(3)[np.abs(middle).argmin()]))
            rim = circle @ [across, np.cross(middle, across)]
            for colour, size, height in ((-1, 1.3, 1.006), (number, 1.0, 1.008)):
                faces.append(fan + sum(map(len, points)))
                points.append(height * np.vstack([middle, middle + size * radius * rim]))
                poles.append(np.tile(speck, (16, 1)))
                levels.append(np.full(16, colour, dtype=np.int64))
    return np.vstack(points), np.vstack(faces), np.vstack(poles), np.concatenate(levels)


def show_pole(drawing: Object, keys: Sequence[tuple[float, Any]] = ()) -> None:
    """Put the pin of each of the drawing's maps at its pole, or key it with a clip's poles."""
    for obj in bpy.data.objects:
        is_its_map = drawings.kind_of(obj) == "MAP" and stored_on(obj).drawing == drawing
        if is_its_map and not obj.library and _AXES in meshes.of(obj):
            poles = keys or [(0, drawings.pole_of(drawing))]
            map_marks.set_pole(obj, [(frame, axes_of(obj) @ pole) for frame, pole in poles])


def pole_toward(obj: Object, direction: Any) -> Floats:
    """The nearest tested pole of the class that is shown in a direction of the map's own space."""
    mesh, toward = meshes.of(obj), np.array(direction)
    nearness = unit(meshes.column(mesh.polygons, "center", np.float32, 3)) @ toward
    classes, poles = (layouts.required(mesh, name) for name in (CLASS, POLE))
    cell = int(np.argmax(nearness))
    alike = poles[classes == classes[cell]]
    return np.asarray(alike[np.argmax(unit(alike @ axes_of(obj).T) @ toward)])

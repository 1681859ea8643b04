"""One mesh for all the triangulations that a drawing or a morph uses."""

from collections.abc import Sequence
from typing import Any

import bpy
import numpy as np

from ... import core
from ..tasks.arrays import Layout
from . import attributes, meshes
from .meshes import Array


def of_stages(stages: Sequence["core.Stage"]) -> tuple[list[Layout], list[int]]:
    """The different layouts in order of first use, and each stage's place among them."""
    layouts: list[Layout] = []
    places = []
    for stage in stages:
        same = [
            np.array_equal(stage.faces, layout.faces)
            and np.array_equal(stage.face_polygons, layout.face_polygons)
            for layout in layouts
        ]
        places.append(same.index(True) if any(same) else len(layouts))
        if not any(same):
            layouts.append(Layout(stage.faces, stage.face_polygons, stage.seam))
    if len(layouts) > attributes.MAX_LAYOUTS:
        raise core.LimitError(
            f"The morph needs {len(layouts)} different triangulations and one object holds "
            f"{attributes.MAX_LAYOUTS}. Start a new morph instead of appending to this one."
        )
    return layouts, places


def _merged(layouts: Sequence[Layout]) -> tuple[Array, Array]:
    """Each different row (three corners and a polygon) in order of first use, and its layouts."""
    rows = np.concatenate([np.column_stack([one.faces, one.face_polygons]) for one in layouts])
    bits = np.repeat(1 << np.arange(len(layouts)), [len(one.faces) for one in layouts])
    if len(layouts) == 1:
        return rows, bits
    names = np.column_stack([np.sort(rows[:, :3], axis=1), rows[:, 3]])
    lowest = rows[:, :3].argmin(axis=1)
    names = np.column_stack([names, rows[np.arange(len(rows)), (lowest + 1) % 3]])
    _, first, which = np.unique(names, axis=0, return_index=True, return_inverse=True)
    merged = np.zeros(len(first), dtype=np.int64)
    np.bitwise_or.at(merged, which.ravel(), bits)
    order = np.argsort(first)
    return rows[first[order]], merged[order]


def new_mesh(name: str, vertices: Array, model: Array, layouts: Sequence[Layout]) -> Any:
    """A mesh with every attribute that the modifier reads. Layout 0's triangles come first."""
    rows, bits = _merged(layouts)
    mesh = meshes.from_triangles(name, vertices, rows[:, :3])
    mesh.shade_flat()
    edges, count = meshes.edges(mesh), len(vertices)
    face_edges = meshes.column(mesh.attributes[".corner_edge"].data, "value", np.int32)
    edge_kinds = np.full(len(edges), attributes.HELPER)
    seam = np.concatenate([meshes.edge_codes(layout.seam, count) for layout in layouts])
    if len(seam):
        edge_kinds[np.isin(meshes.edge_codes(edges, count), seam)] = attributes.SEAM
    for place in range(len(layouts)):
        inside = np.repeat(bits >> place & 1 == 1, 3)
        sides, polygons = face_edges[inside], np.repeat(rows[:, 3], 3)[inside]
        one_side = np.empty(len(edges), dtype=polygons.dtype)
        one_side[sides] = polygons
        edge_kinds[sides[one_side[sides] != polygons]] = attributes.OWN
    drawn = np.bincount(edges[edge_kinds == attributes.OWN].ravel(), minlength=count)
    own = (drawn > 0) & (np.arange(count) < len(model))
    attributes.write(mesh, attributes.POLYGON, "FACE", "INT", rows[:, 3])
    attributes.write(mesh, attributes.LAYOUTS, "FACE", "INT", bits)
    attributes.write(mesh, attributes.EDGE_KIND, "EDGE", "INT", edge_kinds)
    kinds = np.where(own, attributes.OWN, attributes.HELPER)
    attributes.write(mesh, attributes.VERTEX_KIND, "POINT", "INT", kinds)
    model = np.concatenate([model, vertices[len(model) :]])
    attributes.write(mesh, attributes.MODEL, "POINT", "FLOAT_VECTOR", model)
    return mesh


def read(mesh: Any, place: int = 0) -> Layout:
    """One layout of a mesh that ``new_mesh`` made."""
    bits, polygons, kinds = (
        required(mesh, name)
        for name in (attributes.LAYOUTS, attributes.POLYGON, attributes.EDGE_KIND)
    )
    inside = bits >> place & 1 == 1
    faces = meshes.corners(mesh).reshape(-1, 3)[inside].astype(np.int64)
    seam = meshes.edges(mesh)[kinds == attributes.SEAM].astype(np.int64)
    if len(seam):
        count = len(mesh.vertices)
        present = meshes.edge_codes(meshes.sides(faces), count)
        seam = seam[np.isin(meshes.edge_codes(seam, count), present)]
    return Layout(faces, polygons[inside].astype(np.int64), seam)


def required(mesh: Any, name: str) -> Array:
    """An attribute that every drawing has."""
    readable = mesh.copy() if mesh.is_editmode else mesh  # Edit Mode hides attributes' values.
    values = attributes.read(readable, name)
    if readable != mesh:
        bpy.data.meshes.remove(readable)
    if values is None:
        raise core.InputError(f"The attribute “{name}” was removed from “{mesh.name}”.")
    return values

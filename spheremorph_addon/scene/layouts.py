"""One mesh for all the triangulations that a drawing or a morph uses."""

from collections.abc import Sequence

import numpy as np
from bpy.types import Mesh

from ... import core
from ..tasks.arrays import Layout
from . import attributes, meshes, names
from .attributes import required as required
from .meshes import Array


def of_morph(
    morph: "core.Morph", start: "core.SphereTriangulation"
) -> tuple[list[Layout], list[int]]:
    """The different layouts in order of first use, and each stage's place among them."""
    layouts: list[Layout] = []
    places = []
    for stage in morph.stages:
        same = [
            np.array_equal(stage.faces, layout.faces)
            and np.array_equal(stage.face_polygons, layout.face_polygons)
            for layout in layouts
        ]
        places.append(same.index(True) if any(same) else len(layouts))
        if not any(same):
            layouts.append(Layout.of(start).during(stage))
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
    keys = np.column_stack([np.sort(rows[:, :3], axis=1), rows[:, 3]])
    lowest = rows[:, :3].argmin(axis=1)
    keys = np.column_stack([keys, rows[np.arange(len(rows)), (lowest + 1) % 3]])
    _, first, which = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    merged = np.zeros(len(first), dtype=np.int64)
    np.bitwise_or.at(merged, which.ravel(), bits)
    order = np.argsort(first)
    return rows[first[order]], merged[order]


def new_mesh(name: str, vertices: Array, model: Array, layouts: Sequence[Layout]) -> Mesh:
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
    if layouts[0].graph_edges is None:
        drawn = np.bincount(edges[edge_kinds == attributes.OWN].ravel(), minlength=count)
        own = (drawn > 0) & (np.arange(count) < len(model))
    else:
        drawn = _drawn_in(meshes.edge_codes(edges, count), count, layouts)
        attributes.write(mesh, attributes.DRAWN_IN, "EDGE", "INT", drawn)
        edge_kinds[drawn > 0] = attributes.OWN
        own = np.arange(count) < layouts[0].graph_vertices
    names.write(mesh, layouts[0].names)
    attributes.write(mesh, attributes.POLYGON, "FACE", "INT", rows[:, 3])
    attributes.write(mesh, attributes.LAYOUTS, "FACE", "INT", bits)
    attributes.write(mesh, attributes.EDGE_KIND, "EDGE", "INT", edge_kinds)
    kinds = np.where(own, attributes.OWN, attributes.HELPER)
    attributes.write(mesh, attributes.VERTEX_KIND, "POINT", "INT", kinds)
    model = np.concatenate([model, vertices[len(model) :]])
    attributes.write(mesh, attributes.MODEL, "POINT", "FLOAT_VECTOR", model)
    return mesh


def _drawn_in(codes: Array, count: int, layouts: Sequence[Layout]) -> Array:
    """For each edge, a bit for each layout of a general graph that draws it."""
    bits = np.zeros(len(codes), dtype=np.int64)
    for place, layout in enumerate(layouts):
        assert layout.graph_edges is not None
        bits[np.isin(codes, meshes.edge_codes(layout.graph_edges, count))] |= 1 << place
    return bits


def read(mesh: Mesh, place: int = 0) -> Layout:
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
    graph_edges, own = None, 0
    if attributes.DRAWN_IN in mesh.attributes:
        drawn = required(mesh, attributes.DRAWN_IN) >> place & 1 == 1
        graph_edges = meshes.edges(mesh)[drawn].astype(np.int64)
        own = int(np.count_nonzero(required(mesh, attributes.VERTEX_KIND) == attributes.OWN))
    polygons = polygons[inside].astype(np.int64)
    return Layout(faces, polygons, seam, graph_edges, own, names.read(mesh))

"""One mesh for all the triangulations that a drawing or a morph uses."""

from collections.abc import Sequence

import numpy as np
from bpy.types import Mesh

from ... import core
from ..blender import meshes
from ..blender.meshes import Floats
from ..tasks.arrays import Ints, Layout
from . import attributes, names
from .attributes import required as required

_GENERAL = "sm_general"
"""A custom property of the mesh: whether its faces need not be polygons, as in a tree."""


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
            and np.array_equal(np.asarray(stage.graph_edges), np.asarray(layout.graph_edges))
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


def _merged(layouts: Sequence[Layout]) -> tuple[Ints, Ints]:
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


def new_mesh(name: str, vertices: Floats, model: Floats, layouts: Sequence[Layout]) -> Mesh:
    """A mesh with every attribute that the modifier reads. Layout 0's triangles come first."""
    rows, _ = _merged(layouts)
    mesh = meshes.from_triangles(name, vertices, rows[:, :3])
    mesh.shade_flat()
    describe(mesh, model, layouts)
    return mesh


def describe(mesh: Mesh, model: Floats, layouts: Sequence[Layout]) -> None:
    """Write those attributes on a mesh that has the layouts' triangles already."""
    rows, bits = _merged(layouts)
    attributes.write(mesh, attributes.POLYGON, "FACE", "INT", rows[:, 3])
    attributes.write(mesh, attributes.LAYOUTS, "FACE", "INT", bits)
    edges, count = meshes.edges(mesh), len(mesh.vertices)
    codes, drawn = meshes.edge_codes(edges, count), _borders(mesh)
    for place, layout in enumerate(layouts):
        if layout.graph_edges is not None:
            drawn[np.isin(codes, meshes.edge_codes(layout.graph_edges, count))] |= 1 << place
    seam = np.concatenate([meshes.edge_codes(layout.seam, count) for layout in layouts])
    helpers = np.where(np.isin(codes, seam), attributes.SEAM, attributes.HELPER)
    kinds = np.where(drawn > 0, attributes.OWN, helpers)
    attributes.write(mesh, attributes.EDGE_KIND, "EDGE", "INT", kinds)
    _write_hidden(mesh, drawn)
    mesh[_GENERAL] = layouts[0].graph_edges is not None
    own = np.arange(count, dtype=np.int64) < (layouts[0].graph_vertices or len(model))
    if not mesh[_GENERAL]:
        own &= np.bincount(edges[drawn > 0].ravel(), minlength=count) > 0
    kinds = np.where(own, attributes.OWN, attributes.HELPER)
    attributes.write(mesh, attributes.VERTEX_KIND, "POINT", "INT", kinds)
    model = np.concatenate([model, meshes.positions(mesh)[len(model) :]])
    attributes.write(mesh, attributes.MODEL, "POINT", "FLOAT_VECTOR", model)
    names.write(mesh, layouts[0].names)


def _borders(mesh: Mesh) -> Ints:
    """For each edge, a bit for each layout in which it is between two polygons."""
    bits, polygons = (required(mesh, name) for name in (attributes.LAYOUTS, attributes.POLYGON))
    face_edges = required(mesh, ".corner_edge").reshape(-1, 3)
    borders = np.zeros(len(mesh.edges), dtype=np.int64)
    for place in range(int(bits.max()).bit_length()):
        inside = bits >> place & 1 == 1
        sides, owners = face_edges[inside].ravel(), np.repeat(polygons[inside], 3)
        one_side = np.empty(len(borders), dtype=owners.dtype)
        one_side[sides] = owners
        borders[sides[one_side[sides] != owners]] |= 1 << place
    return borders


def _write_hidden(mesh: Mesh, drawn: Ints) -> None:
    every_layout = np.bitwise_or.reduce(required(mesh, attributes.LAYOUTS))
    attributes.write(mesh, attributes.HIDDEN_IN, "EDGE", "INT", every_layout & ~drawn)


def migrate(mesh: Mesh) -> bool:
    """Store a format-1 mesh's hidden edges, those inside polygons. Whether it was such a mesh."""
    has = [
        name in mesh.attributes
        for name in (attributes.LAYOUTS, attributes.POLYGON, attributes.MODEL)
    ]
    triangles = len(mesh.loops) == 3 * len(mesh.polygons) > 0
    if attributes.HIDDEN_IN in mesh.attributes or not (all(has) and triangles):
        return False
    _write_hidden(mesh, _borders(mesh))
    return True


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
    graph_edges = None
    own = int(np.count_nonzero(required(mesh, attributes.VERTEX_KIND) == attributes.OWN))
    if mesh.get(_GENERAL):
        drawn = required(mesh, attributes.HIDDEN_IN) >> place & 1 == 0
        graph_edges = meshes.edges(mesh)[drawn].astype(np.int64)
    polygons = polygons[inside].astype(np.int64)
    return Layout(faces, polygons, seam, graph_edges, own, names.read(mesh))

"""A drawing's ``Colours``, as attributes of its mesh."""

from collections.abc import Mapping
from typing import TypeVar

import bpy
import numpy as np
from bpy.types import Image, Mesh

from ..blender import meshes
from ..tasks.arrays import Ints, Paint
from ..tasks.colours import Colour, Colours
from . import attributes
from .attributes import required

SWATCH = "sm_swatch"
"""Face, int: the polygon's colour in the palette; −1 leaves it blank."""

PAINT, SPOT = "sm_paint", "sm_spot"
"""Corner, vector: ``Paint.colours`` and ``Paint.spots``."""

CHOSEN = {"FACE": "sm_face_colour", "EDGE": "sm_edge_colour", "POINT": "sm_vertex_colour"}
"""Vector: 1 more than each channel of a colour that the user chose. So an element made in Edit
Mode, which gets zeros, has none."""

_TEXTURE = "sm_texture"
"""A custom property of the mesh: the image that ``SPOT`` points into."""

_Key = TypeVar("_Key")


def write(mesh: Mesh, colours: Colours) -> None:
    """Colour every layout of a mesh that ``layouts.new_mesh`` made."""
    polygons = required(mesh, attributes.POLYGON)
    if colours.swatches is not None and len(colours.swatches) == polygons.max() + 1:
        attributes.write(mesh, SWATCH, "FACE", "INT", colours.swatches[polygons])
    if colours.paint is not None:
        values = colours.paint.at(np.repeat(polygons, 3), meshes.corners(mesh))
        for name, column in zip((PAINT, SPOT), values, strict=True):
            attributes.write(mesh, name, "CORNER", "FLOAT_VECTOR", column)
        for image in bpy.data.images:
            if image.session_uid == colours.paint.image:
                mesh[_TEXTURE] = image
    _write_chosen(mesh, "FACE", colours.faces, polygons.tolist() if colours.faces else [])
    _write_chosen(mesh, "EDGE", colours.edges, whole_edges(mesh) if colours.edges else [])
    _write_chosen(mesh, "POINT", colours.vertices, list(range(len(mesh.vertices))))


def _write_chosen(mesh: Mesh, domain: str, chosen: Mapping[_Key, Colour], keys: list[_Key]) -> None:
    if chosen:
        values = np.array([chosen.get(key, (-1, -1, -1)) for key in keys], dtype=np.float64)
        attributes.write(mesh, CHOSEN[domain], domain, "FLOAT_VECTOR", values + 1)
    elif CHOSEN[domain] in mesh.attributes:
        mesh.attributes.remove(mesh.attributes[CHOSEN[domain]])


def whole_edges(mesh: Mesh) -> list[tuple[int, int]]:
    """Each edge's ends, the lower first. For half of a bent edge, those of the whole edge."""
    edges = np.sort(meshes.edges(mesh), axis=1)
    is_bend = required(mesh, attributes.VERTEX_KIND) != attributes.OWN
    halves = (required(mesh, attributes.EDGE_KIND) == attributes.OWN) & is_bend[edges[:, 1]]
    ends: dict[int, list[int]] = {}
    for end, bend in edges[halves].tolist():
        ends.setdefault(bend, []).append(end)
    pairs = [(a, b) for a, b in edges.tolist()]
    for row in np.flatnonzero(halves):
        if len(found := ends[pairs[row][1]]) == 2:
            pairs[row] = (min(found), max(found))
    return pairs


def texture_of(mesh: Mesh) -> Image | None:
    """The model's texture, if the drawing wears one."""
    image = mesh.get(_TEXTURE)
    return image if isinstance(image, Image) and SPOT in mesh.attributes else None


def read(mesh: Mesh) -> Colours:
    """What ``write`` has stored."""
    polygons, swatches = required(mesh, attributes.POLYGON), None
    if SWATCH in mesh.attributes:
        swatches = np.zeros(polygons.max() + 1, dtype=np.int64)
        swatches[polygons] = required(mesh, SWATCH)
    faces, edges, vertices = (_read_chosen(mesh, domain) for domain in CHOSEN)
    pairs = whole_edges(mesh) if edges else []
    return Colours(
        swatches,
        _read_paint(mesh, polygons),
        {int(polygons[face]): colour for face, colour in faces.items()},
        {pairs[edge]: colour for edge, colour in edges.items()},
        vertices,
    )


def _read_paint(mesh: Mesh, polygons: Ints) -> Paint | None:
    if PAINT not in mesh.attributes or SPOT not in mesh.attributes:
        return None
    sizes = np.diff(meshes.column(mesh.polygons, "loop_start", np.int32), append=len(mesh.loops))
    corners, image = (
        np.column_stack([np.repeat(polygons, sizes), meshes.corners(mesh)]),
        texture_of(mesh),
    )
    own = required(mesh, attributes.VERTEX_KIND)[corners[:, 1]] == attributes.OWN
    colours, spots = (required(mesh, name)[own] for name in (PAINT, SPOT))
    return Paint(corners[own], colours, spots, image.session_uid if image else None)


def _read_chosen(mesh: Mesh, domain: str) -> dict[int, Colour]:
    if CHOSEN[domain] not in mesh.attributes:
        return {}
    values = required(mesh, CHOSEN[domain]).astype(np.float64) - 1
    rows = np.flatnonzero(values[:, 0] >= 0)
    return {
        row: (r, g, b) for row, (r, g, b) in zip(rows.tolist(), values[rows].tolist(), strict=True)
    }

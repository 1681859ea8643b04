"""What the modifier cannot work out for itself, stored on the mesh: colours and witnesses."""

import numpy as np
from bpy.types import Mesh
from numpy.typing import ArrayLike

from .... import core
from ...blender import meshes
from ...tasks.arrays import Floats, Ints
from .. import attributes
from ..attributes import required
from ..colours import SWATCH as SWATCH
from .painted import offer_colours

RANK = "sm_rank"
"""Face, int: the triangle's turn in the shelling, from 1; 0 if it has none."""

SHADE = "sm_shade"
"""Face, float: the polygon's place in the shelling order, from 0 to 1; −1 if it has none."""

CYCLE = "sm_cycle"
"""Face, int: the triangle's place in the witness cycle, from 1; 0 if it is not in it."""

RING = "sm_ring"
"""Face, int: 1 on the faces that a clip's chase goes round."""

REGION = "sm_region"
"""Face, vector: the corners of the cycle's polar region, one on each of the first faces."""

REST = "sm_rest"
"""Point, vector: where the vertex was when the witness was found."""

RADIUS = "sm_radius"
"""Point, float: the vertex's distance from the centre in the Polyhedron view."""

HIGHLIGHT = "sm_highlight"
"""Face, int: positive on the faces that prove a No."""

FACING = "sm_facing"
"""Point, vector: the direction that gives the vertex its colour in the Shape colouring."""

FACING_SWATCHES = ((1, 5), (4, 3), (2, 0))
"""The palette's colours for facing along and against X, Y and Z."""

_BULK = 0.7
"""The weight in ``FACING`` of a vertex's place, beside its normal's. Normals alone would show the
details, but give a model's parts all the same colours."""

_SHELLED = "sm_shelled"
"""A custom property of the mesh: a checksum of what was last shelled, and the pole used."""


def write(mesh: Mesh, t: "core.SphereTriangulation", pole: ArrayLike) -> Floats:
    """Store the attributes above for the mesh's first layout, and give the pole that was used."""
    polygons, layouts = (required(mesh, name) for name in (attributes.POLYGON, attributes.LAYOUTS))
    if SWATCH not in mesh.attributes:
        attributes.write(mesh, SWATCH, "FACE", "INT", core.face_colours(t)[polygons])
    # The shelling takes longer than the verdicts, so it is not worked out twice.
    inputs = (t.vertices, t.faces, np.asarray(pole, dtype=np.float64), polygons, layouts)
    digest = " ".join(map(meshes.digest, inputs))
    is_there = all(name in mesh.attributes for name in (RANK, SHADE, CYCLE, REGION))
    if not is_there or mesh.get(_SHELLED, {}).get("digest") != digest:
        used = _write_shelling(mesh, t, pole, polygons, np.flatnonzero(layouts & 1))
        mesh[_SHELLED] = {"digest": digest, "pole": used.tolist()}
    _write_vertices(mesh)
    if HIGHLIGHT in mesh.attributes:
        mesh.attributes.remove(mesh.attributes[HIGHLIGHT])
    if FACING not in mesh.attributes:
        write_facing(mesh)
    offer_colours(mesh)
    return np.array(mesh[_SHELLED]["pole"])


def _write_shelling(
    mesh: Mesh, t: "core.SphereTriangulation", pole: ArrayLike, polygons: Ints, first: Ints
) -> Floats:
    """The order, the cycle and its polar region, on the faces ``first``. Gives the pole used."""
    graphs = core.directed_graphs(t, pole)
    _write_order(mesh, polygons, first, graphs)
    stuck = len(graphs.partial_order) < len(t.faces)
    cycle = core.shellability(t, pole).cycle if stuck else None
    places, corners = np.zeros(len(polygons), dtype=np.int32), np.zeros((len(polygons), 3))
    if cycle is not None:
        places[first[cycle]] = 1 + np.arange(len(cycle))
        region = core.polar_region(t, cycle)
        corners[: len(region)] = region
    attributes.write(mesh, CYCLE, "FACE", "INT", places)
    attributes.write(mesh, REGION, "FACE", "FLOAT_VECTOR", corners)
    return graphs.pole


def write_facing(mesh: Mesh) -> None:
    """Store ``FACING``, from the model."""
    model = required(mesh, attributes.MODEL).astype(float)
    first = required(mesh, attributes.LAYOUTS) & 1 == 1
    faces = meshes.corners(mesh).reshape(-1, 3)[first]
    a, b, c = model[faces.T]
    areas = np.repeat(np.cross(b - a, c - a), 3, axis=0)
    normals = np.column_stack([np.bincount(faces.ravel(), x, len(model)) for x in areas.T])
    facing = _direction(_direction(normals) + _BULK * _direction(model - a.mean(axis=0)))
    attributes.write(mesh, FACING, "POINT", "FLOAT_VECTOR", facing)


def _direction(vectors: ArrayLike) -> Floats:
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True).clip(min=1e-30)


def _write_order(mesh: Mesh, polygons: Ints, first: Ints, graphs: "core.DirectedGraphs") -> None:
    total, order = len(first), graphs.partial_order
    steps = np.zeros(len(polygons), dtype=np.int32)
    steps[first] = graphs.turns
    shade = np.full(polygons.max() + 1, -1.0)
    shade[polygons[first[order[::-1]]]] = np.arange(len(order))[::-1] / (total - 1)
    attributes.write(mesh, RANK, "FACE", "INT", steps)
    attributes.write(mesh, SHADE, "FACE", "FLOAT", shade[polygons])


def _write_vertices(mesh: Mesh) -> None:
    rest, model = required(mesh, "position").astype(float), required(mesh, attributes.MODEL)
    rest /= np.linalg.norm(rest, axis=1, keepdims=True)
    own = required(mesh, attributes.VERTEX_KIND) == attributes.OWN
    radii = np.linalg.norm(model, axis=1)
    # A model that was mapped, not projected, has no polyhedron with the drawing's directions.
    projected = ((rest * model).sum(axis=1) > 0.9999 * radii)[own].all()
    radii = radii / radii[own].max() if projected else np.ones(len(rest))
    attributes.write(mesh, REST, "POINT", "FLOAT_VECTOR", rest)
    attributes.write(mesh, RADIUS, "POINT", "FLOAT", radii)

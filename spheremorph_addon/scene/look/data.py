"""What the modifier cannot work out for itself, stored on the mesh: colours and witnesses."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .... import core
from .. import attributes
from ..attributes import required
from ..colours import SWATCH as SWATCH
from .painted import offer_colours

RANK = "sm_rank"
"""Face, int: the triangle's place in the shelling order, from 1; 0 if it has none."""

SHADE = "sm_shade"
"""Face, float: the polygon's place in the shelling order, from 0 to 1; −1 if it has none."""

CYCLE = "sm_cycle"
"""Face, int: the triangle's place in the witness cycle, from 1; 0 if it is not in it."""

REGION = "sm_region"
"""Face, vector: the corners of the cycle's polar region, one on each of the first faces."""

REST = "sm_rest"
"""Point, vector: where the vertex was when the witness was found."""

RADIUS = "sm_radius"
"""Point, float: the vertex's distance from the centre in the Polyhedron view."""

NAMES = (SWATCH, RANK, SHADE, CYCLE, REGION, REST, RADIUS)


def write(mesh: Any, t: "core.SphereTriangulation", pole: ArrayLike) -> Any:
    """Store the attributes above for the mesh's first layout, and give the pole that was used."""
    polygons, layouts = (required(mesh, name) for name in (attributes.POLYGON, attributes.LAYOUTS))
    first = np.flatnonzero(layouts & 1)
    if SWATCH not in mesh.attributes:
        attributes.write(mesh, SWATCH, "FACE", "INT", core.face_colours(t)[polygons])

    graphs = core.directed_graphs(t, pole)
    _write_order(mesh, polygons, first, graphs.partial_order)
    stuck = len(graphs.partial_order) < len(t.faces)
    cycle = core.shellability(t, pole).cycle if stuck else None
    places, corners = np.zeros(len(polygons), dtype=np.int32), np.zeros((len(polygons), 3))
    if cycle is not None:
        places[first[cycle]] = 1 + np.arange(len(cycle))
        region = core.polar_region(t, cycle)
        corners[: len(region)] = region
    attributes.write(mesh, CYCLE, "FACE", "INT", places)
    attributes.write(mesh, REGION, "FACE", "FLOAT_VECTOR", corners)
    _write_vertices(mesh)
    offer_colours(mesh)
    return graphs.pole


def _write_order(mesh: Any, polygons: Any, first: Any, order: Any) -> None:
    total = len(first)
    steps = np.zeros(len(polygons), dtype=np.int32)
    steps[first[order]] = 1 + np.arange(len(order))
    shade = np.full(polygons.max() + 1, -1.0)
    shade[polygons[first[order[::-1]]]] = np.arange(len(order))[::-1] / (total - 1)
    attributes.write(mesh, RANK, "FACE", "INT", steps)
    attributes.write(mesh, SHADE, "FACE", "FLOAT", shade[polygons])


def _write_vertices(mesh: Any) -> None:
    rest, model = required(mesh, "position").astype(float), required(mesh, attributes.MODEL)
    rest /= np.linalg.norm(rest, axis=1, keepdims=True)
    own = required(mesh, attributes.VERTEX_KIND) == attributes.OWN
    radii = np.linalg.norm(model, axis=1)
    # A model that was mapped, not projected, has no polyhedron with the drawing's directions.
    projected = ((rest * model).sum(axis=1) > 0.9999 * radii)[own].all()
    radii = radii / radii[own].max() if projected else np.ones(len(rest))
    attributes.write(mesh, REST, "POINT", "FLOAT_VECTOR", rest)
    attributes.write(mesh, RADIUS, "POINT", "FLOAT", radii)

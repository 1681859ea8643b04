"""Other hidden edges for a drawing that its own keep from sinking.

Faces push each other south along edges that run east and west, so hidden edges should run north
and south. Those of the Delaunay triangulation do, once the drawing is squashed toward the equator.
Squashing is linear, so the triangles that it gives suit the drawing itself too.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ...analysis import sinkability
from ...errors import MeshError
from ...geometry.arrays import Floats, Ints, cross, dot, rounded, unit
from ...geometry.editable import Editable, Stuck
from ...geometry.triangulation import SphereTriangulation, drawn_like
from ...meshes.triangulate.constrained import both_ways, completed, delaunay_faces
from ...progress import Progress, report

_SQUASHES = (1.0, 1 / 4, 1 / 32)

_FLIPS = 12
"""Rounds of flips in the ring of faces that does not sink."""


def sinkable_alternatives(
    t: SphereTriangulation, pole: Floats, progress: Progress
) -> Iterator[SphereTriangulation]:
    """The same graph on the same points, with hidden edges that let it sink from ``pole``."""
    for option in _starts(t, unit(pole)):
        for _ in range(_FLIPS):
            report(progress, 0.0, "Trying other hidden edges")
            verdict = sinkability(option, pole)
            if verdict.sinkable:
                yield option
            flipped = None if verdict.sinkable else _flipped(option, verdict.faces, unit(pole))
            if flipped is None:
                break
            option = flipped


def _starts(t: SphereTriangulation, pole: Floats) -> Iterator[SphereTriangulation]:
    """``t``, and its graph with the Delaunay edges of ever flatter copies."""
    yield t
    own = t.graph_vertices
    for share in _SQUASHES:
        squashed = _stretched(t.vertices, pole, share)
        with suppress(MeshError, Stuck):
            yield _with_faces(t, t.vertices, delaunay_faces(squashed, t.faces, t.graph_edges))
            if t.general:
                anew = completed(squashed[:own], t.graph_edges)
                helpers = rounded(_stretched(anew.vertices[own:], pole, 1 / share))
                yield _with_faces(t, np.vstack([t.vertices[:own], helpers]), anew.faces)


def _stretched(points: Floats, pole: Floats, factor: float) -> Floats:
    return unit(points + (factor - 1) * np.outer(points @ pole, pole))


def _flipped(t: SphereTriangulation, ring: Ints, pole: Floats) -> SphereTriangulation | None:
    """``t`` with each hidden side of these faces flipped, if it then spans fewer longitudes."""
    mesh, fixed = Editable(unit(t.vertices), t.faces), both_ways(t.graph_edges)
    headings = unit(cross(unit(t.vertices), pole))
    flips = 0
    for face in t.faces[ring].tolist():
        for a, b in zip(face, face[1:] + face[:1], strict=True):
            if (a, b) in fixed or b not in mesh.links[a] or not mesh.can_flip(a, b):
                continue
            c, d = mesh.links[a][b], mesh.links[b][a]
            if dot(headings[c], headings[d]) > dot(headings[a], headings[b]):
                mesh.flip(a, b)
                flips += 1
    try:
        return _with_faces(t, t.vertices, mesh.faces()) if flips else None
    except MeshError:
        return None


def _with_faces(t: SphereTriangulation, vertices: Floats, faces: Ints) -> SphereTriangulation:
    other = drawn_like(SphereTriangulation(vertices, faces), t)
    if t.general:
        return other
    return SphereTriangulation(vertices, faces, other.face_polygons, names=t.names)

"""From what a user has to a sphere triangulation."""

from collections import Counter
from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import (
    Loops,
    as_edges,
    as_loops,
    as_point,
    as_vertices,
    check_progress,
    flag,
    has_exact_numbers,
)
from ..errors import InputError, MeshError
from ..geometry.arrays import Floats, Ints, frozen, norm, rescaled
from ..geometry.helpers import amid_neighbours
from ..geometry.polygons import Polygons, edge_codes
from ..geometry.provenance import Provenance
from ..geometry.rotations import best_rotation
from ..geometry.rounding import ROUNDED_NOTE, rounded_directions
from ..geometry.triangulation import SphereTriangulation, labelled
from ..progress import Progress, part, report
from .from_drawing import Triangulated
from .model import Frame, model_triangles
from .projection import (
    Projection,
    from_kernel,
    from_origin,
    is_inward,
    on_sphere,
    rays_from,
    thinnest,
)
from .repair.flat_faces import without_flat_faces
from .repair.mending import LOOSE_EDGE, LOOSE_VERTEX, TOLERANCE, TURNED, Repairs, mended, phrases
from .repair.points import check_enough, check_finite
from .repair.refusals import refusal
from .repair.salvage import largest_piece, without_handles
from .sphere_map.mapping import TOO_THIN, sphere_map
from .wireframe import from_wireframe, is_flat


def from_mesh(
    vertices: ArrayLike,
    polygons: Loops,
    *,
    edges: Loops | None = None,
    origin: ArrayLike = (0.0, 0.0, 0.0),
    salvage: bool = False,
    progress: Progress = None,
) -> SphereTriangulation:
    """Draw any closed mesh without handles on the sphere, or a mesh that is a planar graph.

    The mesh is projected from ``origin`` if that is valid, otherwise from the centre of its
    kernel. One that is not star-shaped is spread over the sphere, and turned to match the model.
    Winding, loose elements, duplicate and zero-area faces and split vertices are repaired.

    A flat mesh, with or without faces, is a plane drawing of the graph of its edges. It is
    projected from ``origin`` if that is off its plane, and otherwise from a point behind it.

    Parameters
    ----------
    vertices : (n, 3)
        In any units.
    polygons
        Lists of vertex numbers, or an (f, k) array. Empty for a mesh of edges only.
    edges : (e, 2), optional
        With no polygons, any graph drawn on a sphere or in a plane. For a closed mesh they only
        serve to report loose edges.
    origin : (3,)
        The object's origin, in the coordinates of ``vertices``.
    salvage
        Whether to keep the largest piece, close its holes and cut its handles, instead of
        refusing. Each vertex along a cut becomes two.
    progress : optional
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    SphereTriangulation
        Its vertices are unit vectors that float32 holds exactly. The vertices and polygons that
        are kept stay in order, and ``provenance`` says what was done. Fractions and integers over
        2⁵³ keep their exact directions from (0, 0, 0) instead, or it says that they were rounded.

    Raises
    ------
    MeshError
        If the mesh is no sphere, with the causes, their counts and the elements at fault.

    Examples
    --------
    A cube that is far from its origin, with one face wound the wrong way:

    >>> corners = [(x, y, z) for x in (7, 9) for y in (7, 9) for z in (7, 9)]
    >>> quads = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 3, 7, 5)]
    >>> t = sm.from_mesh(corners, quads)
    >>> t.provenance.method, t.provenance.repairs, len(t.added_edges)
    ('kernel', ('turned 1 face outward',), 6)
    """
    check_progress(progress)
    points, eye, salvage = (
        as_vertices(vertices),
        as_point(origin, "origin"),
        flag(salvage, "salvage"),
    )
    check_finite(points)
    given = Polygons.of_sizes(*as_loops(polygons, len(points)))
    wires = as_edges(edges, len(points))
    report(progress, 0.0, "Checking the mesh")
    if _is_sheet(points, given):
        wires = np.vstack([wires, np.column_stack([given.corners, given.heads])])
        kept, seen, repairs = from_wireframe(points, wires, eye, salvage, progress)
    elif len(given):
        kept, seen, repairs = _from_faces(points, given, eye, salvage, progress)
        loose = np.setdiff1d(edge_codes(*wires.T), edge_codes(given.corners, given.heads))
        repairs[LOOSE_EDGE] = len(loose)
        repairs[LOOSE_VERTEX] = len(points) - np.count_nonzero(np.bincount(given.corners))
    elif len(wires):
        kept, seen, repairs = from_wireframe(points, wires, eye, salvage, progress)
    else:
        check_enough(np.arange(len(points)))
        raise MeshError(
            "The mesh has no faces and no edges. Give it faces, such as its convex hull.",
            causes={"loose vertices": len(points)},
            vertices=range(len(points)),
        )
    t = seen.drawing.triangulation
    report(progress, 1.0, "Checking the drawing")
    notes = phrases(repairs)
    if has_exact_numbers(vertices):
        exact = _with_exact_directions(vertices, kept, seen)
        t, notes = (exact, notes) if exact else (t, (*notes, ROUNDED_NOTE))
    return labelled(t, None, _provenance(points, kept, seen, notes))


def _with_exact_directions(
    vertices: ArrayLike, kept: Ints, seen: Projection
) -> SphereTriangulation | None:
    """The drawing with no rounding, if it is the view from (0, 0, 0) and float64 can hold it."""
    t = seen.drawing.triangulation
    if seen.method in ("origin", "drawing") and not seen.centre.any():
        with suppress(InputError, MeshError):
            exact = as_vertices(vertices, directions=True)[kept]
            return t.moved(np.vstack([rescaled(exact), t.vertices[len(kept) :]]))
    return None


def _is_sheet(points: Floats, polygons: Polygons) -> bool:
    """Whether the faces make a plane drawing: flat, and not a closed surface pressed flat."""
    if not len(polygons) or polygons.sizes.min() < 3 or not is_flat(points):
        return False
    local = Frame(points).local(points)
    normals = polygons.normals(local)
    return bool(normals.any()) and not mended(local, polygons, None)[0].is_sphere


def _from_faces(
    points: Floats, given: Polygons, origin: Floats, salvage: bool, progress: Progress
) -> tuple[Ints, Projection, Repairs]:
    """The vertices that are kept, their drawing, and the repairs that it took."""
    used = np.flatnonzero(np.bincount(given.corners))
    check_enough(used)
    if (points[used] == points[used[0]]).all():
        raise MeshError(
            "Every vertex is at the same point, so the mesh has no shape. Check its scale.",
            causes={"coincident vertices": len(used)},
            vertices=used,
        )
    local = Frame(points[used]).local(points)
    surface, repairs = mended(local, given, part(progress, 0.0, 0.05))
    originals = np.arange(len(points), dtype=np.int64)
    if not surface.is_sphere:
        piece = largest_piece(surface, local)
        if piece is None or not salvage:
            raise refusal(surface, local, salvageable=piece.kept if piece else 0)
        piece = without_handles(piece, local, part(progress, 0.05, 0.05))
        surface, repairs = piece.surface, Counter({**repairs, **piece.repairs})
        originals, points = piece.originals, points[piece.originals]
        local = Frame(points[surface.vertices]).local(points)
    polygons = surface.polygons.turned(surface.misturned)

    report(progress, 0.05, "Projecting the mesh")
    kept, compact = _compacted(polygons)
    seen = from_origin(points[kept], compact, origin, part(progress, 0.05, 0.1))
    if seen is None or _may_have_flat_faces(seen, points[kept]):
        solid, made = without_flat_faces(local, polygons)
        if solid is not polygons:
            fewer, smaller = _compacted(solid)
            again = from_origin(points[fewer], smaller, origin, part(progress, 0.1, 0.1))
            if again is not None or seen is None:
                polygons, kept, compact, seen = solid, fewer, smaller, again
                repairs.update(made)
    report(progress, 0.1, "Looking for the kernel")
    seen = seen or from_kernel(points[kept], compact, part(progress, 0.1, 0.15))
    seen = seen or _mapped(points[kept], compact, part(progress, 0.15, 1.0))
    turned = surface.polygons.sources[surface.misturned != seen.reversed]
    repairs[TURNED] = int(np.isin(turned[turned >= 0], polygons.sources).sum())
    return originals[kept], seen, repairs


def _compacted(polygons: Polygons) -> tuple[Ints, Polygons]:
    """The vertices in use, and the polygons on those vertices alone."""
    used = np.bincount(polygons.corners) > 0
    return np.flatnonzero(used), polygons if used.all() else polygons.renamed(np.cumsum(used) - 1)


def _may_have_flat_faces(seen: Projection, points: Floats) -> bool:
    """Whether a view has slivers, and is of a model rather than of a drawing that has them."""
    is_drawing = seen.method == "drawing" or on_sphere(rays_from(seen.centre, points))
    return not is_drawing and thinnest(seen.drawing) < 10 * TOLERANCE


def _mapped(points: Floats, polygons: Polygons, progress: Progress) -> Projection:
    """The sphere map, turned so that each part of it faces the way it does in the model."""
    frame = Frame(points)
    local = frame.local(points)
    inward = is_inward(local, polygons)
    polygons = polygons.turned(np.full(len(polygons), inward))
    corners, faces, owners = model_triangles(local, polygons, part(progress, 0.0, 0.02))
    areas = norm(polygons.normals(local)) + 1e-30
    centre = areas @ polygons.centres(local) / areas.sum()
    drawn = sphere_map(faces, progress=part(progress, 0.02, 1.0))
    away = (corners != centre).any(axis=1)
    drawn = rounded_directions(drawn @ best_rotation(drawn[away], (corners - centre)[away]).T)
    try:
        t = SphereTriangulation(drawn, faces, owners)
    except MeshError as error:
        raise MeshError(
            TOO_THIN,
            causes={"thin faces": len(error.faces)},
            faces=np.setdiff1d(polygons.sources[owners[list(error.faces)]], [-1]),
        ) from None
    return Projection("map", Triangulated(t, None), frame.given(centre), inward)


def _provenance(
    points: Floats, kept: Ints, seen: Projection, repairs: tuple[str, ...]
) -> Provenance:
    t = seen.drawing.triangulation
    rays = points[kept] / 2 - seen.centre / 2
    scale = max(float(np.abs(rays).max()), 1e-300)
    length = float(norm(rays / scale).mean()) or 1.0
    model = np.vstack([rays / scale / length, t.vertices[len(kept) :]])
    if seen.method not in ("drawing", "plane"):
        model[len(kept) :] = amid_neighbours(model, t.edges, np.arange(len(kept), len(model)))
    sources = np.append(kept, np.full(len(model) - len(kept), -1))
    return Provenance(
        method=seen.method,
        repairs=repairs,
        centre=frozen(seen.centre),
        radius=2 * length * scale,
        model=frozen(model),
        source_vertices=frozen(sources),
    )

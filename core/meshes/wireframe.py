"""A mesh of edges only, or a flat one, as a graph drawn on the sphere."""

from collections import Counter

import numpy as np

from ..errors import MeshError
from ..geometry.arrays import Floats, Ints, dot
from ..geometry.polygons import components, edge_codes, edge_ends
from ..geometry.rounding import rounded_directions
from ..progress import Progress
from .from_drawing import Triangulated
from .from_edges import drawing_in_plane, drawing_of_edges
from .model import Frame
from .projection import Projection, edge_on, on_sphere, rays_from
from .repair.mending import DROPPED, LOOSE_EDGE, LOOSE_VERTEX, TOLERANCE, WELDED, Repairs, places

_FLAT = 1e-5
"""A flat mesh is thinner than this share of its size, which leaves room for float32 rounding."""

_FACING = np.array([(0.0, 0.0, 1.0), (0.0, -1.0, 0.0), (1.0, 0.0, 0.0)])
"""A flat mesh faces Blender's top view; if that sees it edge-on, the front or else the right."""


def from_wireframe(
    points: Floats, edges: Ints, origin: Floats, salvage: bool, progress: Progress
) -> tuple[Ints, Projection, Repairs]:
    """The vertices that are kept, their drawing, and the repairs that it took."""
    kept, edges = _welded(points, edges)
    repairs = Counter({WELDED: len(points) - len(kept)})
    pieces = components(len(points), edges[:, 0], edges[:, 1])
    sizes = np.bincount(pieces[edges[:, 0]], minlength=pieces.max() + 1)
    main = pieces == np.argmax(sizes)
    if main[kept].all() or is_flat(points) or _fitted_centre(points[kept]) is not None:
        return kept, _drawn(points, kept, edges, origin, progress), repairs

    # Pieces that share no plane and no sphere with a polyhedron are litter around it.
    inner = main[edges[:, 0]]
    try:
        solid = _drawn(points, np.flatnonzero(main), edges[inner], origin, progress)
    except MeshError:
        solid = None
    if solid is None or solid.drawing.triangulation.general:
        return kept, _drawn(points, kept, edges, origin, progress), repairs
    litter = sizes[np.unique(pieces[kept][~main[kept]])]
    repairs[LOOSE_VERTEX], repairs[LOOSE_EDGE] = int((litter == 0).sum()), int((litter == 1).sum())
    repairs[DROPPED] = int((litter > 1).sum())
    if repairs[DROPPED] and not salvage:
        raise MeshError(
            f"The edges make {repairs[DROPPED] + 1:,} separate pieces that are not on one sphere. "
            "Keep only one.",
            causes={"pieces": repairs[DROPPED] + 1},
            edges=edges[~inner],
            repairable=True,
        )
    return np.flatnonzero(main), solid, repairs


def is_flat(points: Floats) -> bool:
    """Whether the points lie in one plane."""
    return len(_normals(points)) > 0


def _normals(points: Floats) -> Floats:
    """Orthonormal directions in which the points have no extent: one if flat, two on a line."""
    local = Frame(points).local(points)
    local = local - local.mean(axis=0)
    axes = np.linalg.eigh(local.T @ local)[1].T
    return axes[np.ptp(local @ axes.T, axis=0) < _FLAT]


def _welded(points: Floats, edges: Ints) -> tuple[Ints, Ints]:
    """The vertices that stay, and each edge once. Vertices at one place become one."""
    names = np.arange(len(points), dtype=np.int64)
    # An exporter that splits vertices leaves some with few edges. Other close pairs are meant.
    if np.bincount(edges.ravel())[edges].min() < 3:
        names = places(Frame(points).local(points), TOLERANCE)
    edges = edge_ends(np.unique(edge_codes(*names[edges].T)))
    return np.unique(names), edges[edges[:, 0] != edges[:, 1]]


def _drawn(
    points: Floats, kept: Ints, edges: Ints, origin: Floats, progress: Progress
) -> Projection:
    """The drawing of the ``kept`` vertices. A refusal numbers them as the mesh does."""
    try:
        return _projected(points[kept], np.searchsorted(kept, edges), origin, progress)
    except MeshError as error:
        raise MeshError(
            str(error),
            causes=error.causes,
            vertices=kept[list(error.vertices)],
            edges=kept[np.array(error.edges, dtype=np.int64)],
        ) from None


def _projected(points: Floats, edges: Ints, origin: Floats, progress: Progress) -> Projection:
    """The drawing about the first centre that works."""
    if not is_flat(points):
        centres = _centres(points, origin)
    elif len(points) >= 3 and not edge_on(rounded_directions(rays_from(origin, points))):
        centres = [origin]
    else:
        return _lifted(points, edges, progress)
    failures = []
    for centre in centres:
        directions = rounded_directions(rays_from(centre, points))
        try:
            t = drawing_of_edges(directions, edges, progress, may_evert=True)
            return Projection("drawing", Triangulated(t, None), centre, False)
        except MeshError as error:
            failures.append(error)
    raise failures[0]


def _lifted(points: Floats, edges: Ints, progress: Progress) -> Projection:
    """A flat graph whose origin is in its plane, seen from a centre behind that plane."""
    normals, frame = _normals(points), Frame(points)
    options = _FACING @ normals.T @ normals
    normal = next(option for option in options if option @ option > 0.2)
    normal = normal / np.linalg.norm(normal)
    # A mesh in a coordinate plane keeps its own axes, so that nothing is rounded.
    across = np.eye(3)[np.abs(normal).argmin()]
    across = across - normal * (across @ normal)
    across /= np.linalg.norm(across)
    axes = np.array([across, np.cross(normal, across), normal])
    t, flat = drawing_in_plane(points / 2 @ axes[:2].T, axes, edges, progress)
    local = frame.local(points)
    size = np.ptp(local @ axes.T, axis=0).max() / (np.ptp(flat @ axes.T, axis=0).max() or 1.0)
    with np.errstate(over="ignore"):
        centre = frame.given(local[0] - (size or 1.0) * flat[0])
    if not np.isfinite(centre).all():
        raise MeshError(
            "The mesh is too large for a centre to stand behind it. Scale it down.",
            causes={"non-finite coordinates": 1},
        )
    return Projection("plane", Triangulated(t, None), centre, False)


def _centres(points: Floats, origin: Floats) -> list[Floats]:
    """Where the sphere's centre may be, the likeliest first."""
    if on_sphere(rays_from(origin, points)):
        return [origin]
    frame = Frame(points)
    middle = frame.given(frame.local(points).mean(axis=0))
    if (fitted := _fitted_centre(points)) is not None:
        return [fitted, middle]
    inside = np.abs(frame.local(origin)).max() < 1
    return [origin, middle] if inside else [middle, origin]


def _fitted_centre(points: Floats) -> Floats | None:
    """The centre of a sphere through all the points, if there is one."""
    frame = Frame(points)
    local = frame.local(points)
    # |p − c|² = r² is linear in c and r² − |c|².
    system = np.column_stack([2 * local, np.ones(len(local))])
    fitted = np.linalg.lstsq(system, dot(local, local), rcond=None)[0][:3]
    # A sphere a hundred times the size of the points is a plane with noise.
    return frame.given(fitted) if np.abs(fitted).max() < 100 and on_sphere(local - fitted) else None

"""Triangulating the faces of a drawing on the sphere (Erickson and Howard, Section 2.5)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import nnls

from ..arguments import Loops, as_loops, as_vertices, check_progress
from ..errors import MeshError
from ..geometry.arrays import Floats, Ints, cross, dot, norm, rounded, unit, widths
from ..geometry.polygons import Polygons
from ..geometry.predicates import face_signs, orientations
from ..geometry.triangulation import SphereTriangulation
from ..phrases import counted
from ..progress import Progress, part
from .repair.points import check_points
from .repair.refusals import refusal
from .repair.surface import Surface
from .triangulate.diagonals import SMALL, cheapest, fan, in_order
from .triangulate.ears import cut_ears, fattened

THIN = 1e-4
"""Radians. A polygon with a thinner triangle gets a helper vertex, if that is ten times better."""


class Triangulated(NamedTuple):
    """A triangulated drawing, and its polygon that holds a hemisphere if there is one."""

    triangulation: SphereTriangulation
    outer: int | None


def from_drawing(
    vertices: ArrayLike, polygons: Loops, *, progress: Progress = None
) -> SphereTriangulation:
    """Triangulate a graph that is already drawn on the sphere, moving and repairing nothing.

    Parameters
    ----------
    vertices : (n, 3)
        Homogeneous coordinates: directions from (0, 0, 0), which are kept exactly.
    polygons
        The faces, counter-clockwise: lists of vertex numbers, or an (f, k) array. They may be
        non-convex, and one may be larger than a hemisphere.
    progress : optional
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    SphereTriangulation
        With the same vertices and ``polygons``, in the same order. A polygon that holds a
        hemisphere, or has only very thin triangulations, gets a helper vertex after the graph's
        own. A triangle that holds a hemisphere stays an everted face.

    Raises
    ------
    MeshError
        If the drawing is not an embedding.

    References
    ----------
    Erickson and Howard, Section 2.5.

    Examples
    --------
    A pyramid drawn in the southern hemisphere, whose base covers the north:

    >>> corners = [(1, 0, -1), (0, 1, -1), (-1, 0, -1), (0, -1, -1), (0, 0, -1)]
    >>> t = sm.from_drawing(corners, [(0, 1, 2, 3), (1, 0, 4), (2, 1, 4), (3, 2, 4), (0, 3, 4)])
    >>> t.added_vertices.tolist(), t.polygons[0]
    ([5], (0, 1, 2, 3))
    """
    check_progress(progress)
    points = as_vertices(vertices, directions=True)
    check_points(points)
    loops = Polygons.of_sizes(*as_loops(polygons, len(points)))
    if not len(loops) or loops.sizes.min() < 3:
        wrong = np.flatnonzero(loops.sizes < 3)
        raise MeshError(
            "A drawing needs faces, each with three corners or more.",
            causes={"faulty faces": len(wrong)},
            faces=wrong,
        )
    surface = Surface(loops)
    if surface.faults:
        raise refusal(surface, points / max(np.abs(points).max(), 1e-300), salvageable=0)
    if surface.clashing.any():
        wrong = np.flatnonzero(surface.misturned)
        raise MeshError(
            f"The drawing has {counted(len(wrong), 'face')} wound against the rest. "
            "Recalculate the normals.",
            causes={"reversed faces": len(wrong)},
            faces=wrong,
        )
    if len(loose := np.setdiff1d(np.arange(len(points)), surface.vertices)):
        raise MeshError(
            f"The drawing has {counted(len(loose), 'vertex')} in no face. Delete them.",
            causes={"loose vertices": len(loose)},
            vertices=loose,
        )
    return triangulated(points, loops, progress).triangulation


def check_directions(points: Floats) -> None:
    """Refuse vertices that are at the sphere's centre."""
    if len(central := np.flatnonzero(~points.any(axis=1))):
        raise MeshError(
            f"The drawing has {counted(len(central), 'vertex')} at the sphere's centre. Move them.",
            causes={"no direction from the centre": len(central)},
            vertices=central,
        )


def triangulated(points: Floats, polygons: Polygons, progress: Progress) -> Triangulated:
    """Triangulate a consistently wound sphere that uses every point; refuse if it is folded.

    No diagonal can repeat an edge: two points have one shortest path, and it is in one face.
    """
    check_directions(points)
    directions = unit(points)

    def cost(_: Ints, a: Ints, b: Ints, c: Ints) -> Floats:
        p, q, r = directions[a], directions[b], directions[c]
        values = dot(p, cross(q - p, r - p))
        if (unsure := np.abs(values) < 1e-14).any():
            values[unsure] = 1e-30 * orientations(*(points[v[unsure]] for v in (a, b, c)))
        perimeters = norm(q - p) + norm(r - q) + norm(p - r)
        return np.where(values > 0, perimeters / np.maximum(values, 1e-30), np.inf)

    parts: list[tuple[Ints, Ints]] = []
    outer: list[int] = []
    hard: list[int] = []
    for which, loops in polygons.by_size():
        size = loops.shape[1]
        if size == 3:
            outer += which[face_signs(points, loops) <= 0].tolist()
            parts.append((loops, which))
        elif size <= SMALL:
            triangles, found = cheapest(which, loops, cost, part(progress, 0.0, 0.5))
            thinnest, areas = _measures(directions, triangles)
            # The triangles of a winding polygon may all be positive and still overlap.
            easy = found & (areas < 4 * np.pi) & (thinnest >= np.minimum(THIN, 1e-2 * areas**0.5))
            outer += which[~found].tolist()
            triangles = _pulled_if_fat(directions, loops, triangles)
            hard += which[~easy].tolist()
            parts.append((triangles[easy], np.repeat(which[easy], size - 2)))
        else:
            hard += which.tolist()

    helpers: list[Floats] = []
    for done, polygon in enumerate(hard):
        if len(outer) > 1:
            break
        loop = polygons.loop(polygon)
        share = part(progress, 0.5 + 0.5 * done / len(hard), 0.5 + 0.5 * (done + 1) / len(hard))
        triangles, helper, large = _one_polygon(points[loop], share)
        if large and polygon not in outer:
            outer.append(polygon)
        triangles = np.append(loop, len(points) + len(helpers))[triangles]
        if helper is None:
            triangles = _pulled_if_fat(directions, loop[None], triangles[None])[0]
        else:
            helpers.append(helper)
        parts.append((triangles, np.full(len(triangles), polygon)))
    if len(outer) > 1:
        raise _folded(np.sort(outer))

    faces, owners = in_order(polygons, parts)
    try:
        t = SphereTriangulation(np.vstack([points, *helpers]), faces, owners)
    except MeshError as error:
        if error.faces or outer:
            raise _folded(np.union1d(owners[list(error.faces)], outer)) from None
        raise MeshError(
            "The faces overlap, so the drawing is not an embedding.", causes=error.causes
        ) from None
    return Triangulated(t, outer[0] if outer else None)


def _measures(directions: Floats, triangles: Ints) -> tuple[Floats, Floats]:
    """For triangulations (p, t, 3), the least width and the total area of each."""
    a, b, c = (directions[triangles[..., corner]] for corner in range(3))
    volumes = dot(a, cross(b - a, c - a))
    longest = np.maximum.reduce([norm(b - a), norm(c - b), norm(a - c)])
    areas = 2 * np.arctan2(np.abs(volumes), 1 + dot(a, b) + dot(b, c) + dot(c, a))
    return (volumes / np.maximum(longest, 1e-300)).min(axis=1), areas.sum(axis=1)


def _pulled_if_fat(directions: Floats, loops: Ints, triangles: Ints) -> Ints:
    """Fans from each polygon's lowest vertex, where they are about as fat as ``triangles``.

    On a convex polyhedron they make a pulling triangulation, which is coherent. Other diagonals
    can run round in a ring, as on Schönhardt's prism, and make even a cube incoherent.
    """
    size = loops.shape[1]
    rolled = np.take_along_axis(loops, (loops.argmin(axis=1)[:, None] + np.arange(size)) % size, 1)
    fans = np.stack(np.broadcast_arrays(rolled[:, :1], rolled[:, 1:-1], rolled[:, 2:]), axis=-1)
    thinnest, areas = _measures(directions, fans)
    enough = np.maximum(0.45 * _measures(directions, triangles)[0], 1e-9)
    return np.where(((thinnest > enough) & (areas < 4 * np.pi))[:, None, None], fans, triangles)


def _one_polygon(points: Floats, progress: Progress) -> tuple[Ints, Floats | None, bool]:
    """A polygon's triangles, the helper vertex that they use if any, and whether it needs one."""
    size = len(points)
    ears, rest = cut_ears(points, progress)
    hub, spokes = _hub(points), fan(np.arange(size), size)
    fanned = widths(np.vstack([points, hub]), spokes).min()
    if len(rest):
        inner = _hub(points[rest])
        extended = np.vstack([points, inner])
        triangles = fattened(extended, np.vstack([ears, fan(rest, size)]), progress)
        if fanned > max(widths(extended, triangles).min(), 0.0):
            return spokes, hub, True
        return triangles, inner, True
    triangles = fattened(points, ears, progress)
    thinnest = _measures(unit(points), triangles[None])[0][0]
    if thinnest < THIN and fanned > max(10 * thinnest, 1e-14):
        return spokes, hub, False
    return triangles, None, False


def _hub(points: Floats) -> Floats:
    """The float32 direction that is furthest to the left of all of a polygon's sides."""
    directions = unit(points)
    normals = cross(directions, np.roll(directions, -1, axis=0))
    normals /= np.maximum(norm(normals), 1e-300)[:, None]
    # It points to the nearest point of the normals' convex hull (Lawson and Hanson's reduction).
    system = np.vstack([normals.T, np.ones(len(normals))])
    try:
        nearest = normals.T @ nnls(system, np.array([0.0, 0.0, 0.0, 1.0]))[0]
    except (RuntimeError, np.linalg.LinAlgError):
        nearest = normals.sum(axis=0)
    middle = directions.sum(axis=0)
    options = rounded(unit(np.array([v for v in (nearest, middle, -middle, points[0]) if v.any()])))
    return options[np.argmax((options @ normals.T).min(axis=1))]


def _folded(polygons: Ints) -> MeshError:
    return MeshError(
        f"The drawing has {counted(len(polygons), 'face')} folded over or flat, so it is not an "
        "embedding.",
        causes={"folded faces": len(polygons)},
        faces=polygons,
    )

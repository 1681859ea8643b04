"""Hidden edges and vertices that complete any crossing-free drawing to a full triangulation.

The convex hull of the directions is their Delaunay triangulation. The graph's edges are forced into
it by flips (Sloan), and the other edges are flipped back toward Delaunay (Lawson), which keeps
slivers out wherever the graph allows.
"""

from collections.abc import Collection

import numpy as np
from scipy.spatial import QhullError, cKDTree

from ...errors import MeshError
from ...geometry.arrays import Floats, Ints, angles, cross, dot, rounded, unit
from ...geometry.editable import Editable, Stuck, hull_faces
from ...geometry.triangulation import SphereTriangulation, drawn_like
from ...progress import Progress, report

WIDEST_GAP = 1.15
"""Radians. A place farther than this from every vertex gets a helper, so no face nears a
hemisphere. A smaller gap would add helpers to drawings that need none."""

_LONG = 0.8
"""Radians. Only an edge this long can pass close to a place that is far from every vertex."""

_SITES = 300
"""The places where a helper may stand. Every point is within 0.15 radians of one."""


def completed(points: Floats, edges: Ints, progress: Progress = None) -> SphereTriangulation:
    """The graph with these edges, on exactly these points, which are about 1 long.

    Raises ``Stuck`` if edges cross or touch, or if vertices are too close to tell apart.
    """
    directions = unit(points)
    vertices = np.vstack([points, _helpers(directions, edges)])
    hull = _hull(vertices)
    mesh = Editable(vertices, hull)
    fixed = both_ways(edges)
    stirred: set[int] = set()
    for done, (a, b) in enumerate(edges.tolist()):
        if done % 512 == 0:
            report(progress, done / len(edges), "Finding hidden edges")
        if b in mesh.links[a]:
            continue
        if len(mesh.links[a]) > len(mesh.links[b]) + 20:
            a, b = b, a  # The walk begins with a search round its first end.
        across = mesh.crossing(a, b)
        ends = {end for edge in across for end in edge}
        if not fixed.isdisjoint(across) or any(mesh.det(a, b, end) == 0 for end in ends):
            raise Stuck
        mesh.join_by_flips(a, b)
        stirred |= ends
    flip_to_delaunay(mesh, fixed, [(a, b) for a in sorted(stirred) for b in mesh.links[a]])
    try:
        return SphereTriangulation(
            vertices, mesh.faces(), graph_edges=edges, graph_vertices=len(points)
        )
    except MeshError as error:
        raise Stuck from error


def completed_afresh(t: SphereTriangulation) -> SphereTriangulation:
    """``t``'s graph with new hidden edges and vertices; ``t`` itself if none can be found."""
    try:
        return drawn_like(completed(t.vertices[: t.graph_vertices], t.graph_edges), t)
    except Stuck:
        return drawn_like(t, t)


def both_ways(edges: Ints) -> set[tuple[int, int]]:
    """Each edge in each direction."""
    return {(a, b) for a, b in np.vstack([edges, edges[:, ::-1]]).tolist()}


def delaunay_faces(points: Floats, faces: Ints, edges: Ints) -> Ints:
    """The triangles once every edge but ``edges`` has been flipped toward Delaunay."""
    mesh = Editable(points, faces)
    sides = [(a, b) for a, link in enumerate(mesh.links) for b in link if a < b]
    return mesh.faces() if flip_to_delaunay(mesh, both_ways(edges), sides) else faces


def flip_to_delaunay(
    mesh: Editable, fixed: Collection[tuple[int, int]], waiting: list[tuple[int, int]]
) -> int:
    """Flip ``waiting`` edges, and those that this disturbs, where they fold inward. Counts them.

    ``fixed`` holds both directions of each edge that must stay.
    """
    rows = unit(np.array(mesh.points)).tolist()

    def gains(a: int, b: int, c: int, d: int) -> bool:
        is_free = (a, b) not in fixed
        return is_free and _folds_inward(rows[a], rows[b], rows[c], rows[d]) and mesh.can_flip(a, b)

    return mesh.flip_while(gains, waiting)


def _folds_inward(a: list[float], b: list[float], c: list[float], d: list[float]) -> bool:
    """Whether d is inside the circle through a, b and c, by more than rounding."""
    (px, py, pz), (qx, qy, qz), (rx, ry, rz) = (
        (point[0] - a[0], point[1] - a[1], point[2] - a[2]) for point in (b, c, d)
    )
    volume = px * (qy * rz - qz * ry) + py * (qz * rx - qx * rz) + pz * (qx * ry - qy * rx)
    spread = px * px + py * py + pz * pz + rx * rx + ry * ry + rz * rz + qx * qx + qy * qy + qz * qz
    return volume > 1e-14 * spread


def _hull(vertices: Floats) -> Ints:
    """The faces of the directions' convex hull, counter-clockwise and in a repeatable order."""
    try:
        return SphereTriangulation(vertices, hull_faces(unit(vertices))).faces
    except (QhullError, MeshError) as error:
        raise Stuck from error


def _helpers(directions: Floats, edges: Ints) -> Floats:
    """Float32 points that fill the wide gaps between the vertices, clear of the edges."""
    sites = _sites()
    gaps = 2 * np.arcsin(np.minimum(cKDTree(directions).query(sites)[0] / 2, 1))
    if gaps.max() < WIDEST_GAP:
        return sites[:0]
    clearances = _clearances(sites, directions[edges[:, 0]], directions[edges[:, 1]])
    chosen = []
    while gaps.max() >= WIDEST_GAP:
        # Of the sites in the widest gap, take the one with most room.
        inside = (angles(sites, sites[gaps.argmax()]) < 0.5) & (gaps > 0.5)
        chosen.append(int(np.where(inside, np.minimum(gaps, 4 * clearances), -1).argmax()))
        gaps = np.minimum(gaps, angles(sites, sites[chosen[-1]]))
    return sites[chosen]


def _sites() -> Floats:
    """A Fibonacci spiral, offset so that no site is on an axis, where poles tend to be."""
    steps = np.arange(_SITES, dtype=np.float64)
    heights, turns = 1 - (2 * steps + 1) / _SITES, 0.3 + 2.399963 * steps
    radii = np.sqrt(1 - heights**2)
    return rounded(np.column_stack([radii * np.cos(turns), radii * np.sin(turns), heights]))


def _clearances(sites: Floats, tails: Floats, heads: Floats) -> Floats:
    """The sine of each site's distance from the nearest long edge that it stands beside."""
    long = angles(tails, heads) > _LONG
    tails, heads = tails[long], heads[long]
    normals = unit(cross(tails, heads) + 1e-300)
    after_tail, before_head = cross(normals, tails), cross(heads, normals)
    clearances = np.ones(len(sites))
    for index, site in enumerate(sites):
        beside = (dot(after_tail, site) > 0) & (dot(before_head, site) > 0)
        clearances[index] = np.abs(normals[beside] @ site).min(initial=1.0)
    return clearances

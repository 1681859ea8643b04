"""Random hulls, and the two ugly families of Section 6."""

from math import dist
from typing import Literal

import numpy as np

from ..arguments import check_progress, generator, one_of, whole
from ..errors import LimitError
from ..geometry.arrays import Floats, Ints, cross, determinants, dot, norm, unit
from ..geometry.editable import Editable, Stuck, hull_faces
from ..geometry.rounding import full_when_rounded
from ..geometry.triangulation import SphereTriangulation
from ..limits import check_vertices
from ..progress import Progress, report

THINNEST = 4e-7
"""Radians. No thinner face is made, so that rounding to float32 folds none."""

MAX_PAIRS = 1000
"""Past this, few new antipodal edges leave every face wider than ``THINNEST``."""

_FLIPS_PER_VERTEX = 100
"""Flips tried in each of the two rounds, as in the paper."""

_TRIES_PER_PAIR = 50
"""Random places tried for each antipodal edge, on average, before giving up."""

_OFF_ANTIPODE = 0.01
"""Radians, at most, from a forced edge's second end to the antipode of its first."""


def random_hull(n: int = 100, seed: int = 0) -> SphereTriangulation:
    """The convex hull of random points on the sphere, drawn again until it holds the centre.

    Parameters
    ----------
    n
        The number of vertices, at least 4.
    seed
        The same seed gives the same triangulation.

    Returns
    -------
    SphereTriangulation
        Coherent, and so shellable and sinkable from every pole.

    Raises
    ------
    LimitError
        Past ``limits.MAX_VERTICES``.

    References
    ----------
    Erickson and Howard, Section 6.

    Examples
    --------
    >>> sm.examples.random_hull(50, seed=1)
    SphereTriangulation(50 vertices, 96 faces)
    """
    return _hull(n, generator(seed))


def flipped(n: int = 100, seed: int = 0, *, progress: Progress = None) -> SphereTriangulation:
    """A random hull made ugly by edge flips.

    It tries 100 n flips of random edges, then 100 n more that must lengthen the edge. At n = 100
    this is the paper's first family.

    Parameters
    ----------
    n
        The number of vertices, at least 4.
    seed
        The same seed gives the same triangulation.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    SphereTriangulation
        On the vertices of ``random_hull(n, seed)``.

    Raises
    ------
    LimitError
        Past ``limits.MAX_VERTICES``.

    References
    ----------
    Erickson and Howard, Section 6.

    Examples
    --------
    >>> sm.examples.flipped(30, seed=1)
    SphereTriangulation(30 vertices, 56 faces)
    """
    check_progress(progress)
    random = generator(seed)
    hull = _hull(n, random)
    return flip_at_random(hull, hull.edges, random, progress=progress)


def flip_at_random(
    t: SphereTriangulation,
    free_edges: Ints,
    random: np.random.Generator,
    longest: float = 2.0,
    progress: Progress = None,
) -> SphereTriangulation:
    """Both rounds of flips, on ``free_edges`` only, making no chord longer than ``longest``."""
    mesh, edges = Editable(t.vertices, t.faces), free_edges.tolist()
    points, rings = mesh.points, mesh.links
    for batch in range(2 * _FLIPS_PER_VERTEX):
        report(progress, batch / (2 * _FLIPS_PER_VERTEX), "Flipping edges")
        must_lengthen = batch >= _FLIPS_PER_VERTEX
        for edge in random.integers(len(edges), size=len(points)).tolist():
            a, b = edges[edge]
            c, d = rings[a][b], rings[b][a]
            old, new = dist(points[a], points[b]), dist(points[c], points[d])
            if new <= longest and (new > old or not must_lengthen):
                floor = THINNEST * (old + new)
                if mesh.det(a, d, c) > floor and mesh.det(b, c, d) > floor:
                    mesh.flip(a, b)
                    edges[edge] = c, d
    return SphereTriangulation(t.vertices, mesh.faces())


def antipodal(
    pairs: int = 100,
    seed: int = 0,
    *,
    fill: Literal["flips", "first_ears", "random_ears"] = "flips",
    progress: Progress = None,
) -> SphereTriangulation:
    """A tetrahedron with edges forced between nearly antipodal points: the paper's second family.

    Parameters
    ----------
    pairs
        The number of forced edges, up to 1,000. There are ``4 + 2 * pairs`` vertices.
    seed
        The same seed gives the same triangulation.
    fill
        How to triangulate beside a new edge, which the paper leaves open: flip the crossing edges
        away, or remove them and cut off ears, in order along the edge or at random.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    SphereTriangulation
        The tetrahedron's vertices, then each pair. A later edge may cut an earlier one away.

    Raises
    ------
    LimitError
        If that many edges do not fit without faces too thin for float32.

    References
    ----------
    Erickson and Howard, Section 6.

    Examples
    --------
    >>> sm.examples.antipodal(10, seed=1)
    SphereTriangulation(24 vertices, 44 faces)
    """
    check_progress(progress)
    pairs, random = whole(pairs, "number of pairs", 0), generator(seed)
    if pairs > MAX_PAIRS:
        raise LimitError(f"The limit is {MAX_PAIRS:,} pairs: more make faces too thin for float32.")
    one_of(fill, "fill", ("flips", "first_ears", "random_ears"))
    points = unit(np.array([(1.0, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]))
    faces = hull_faces(points)
    mesh = Editable(points, faces)
    for _ in range(_TRIES_PER_PAIR * (pairs + 1)):
        if len(points) == 4 + 2 * pairs:
            return SphereTriangulation(points, faces)
        report(progress, (len(points) - 4) / (2 * pairs), "Forcing antipodal edges")
        p, r = unit(random.normal(size=(2, 3)))
        ends = np.array([p, unit(_OFF_ANTIPODE * r - p)])
        try:
            first, second = (_insert(mesh, points[faces], faces.tolist(), end) for end in ends)
            if fill == "flips":
                mesh.join_by_flips(first, second)
            else:
                mesh.join_by_ears(first, second, random if fill == "random_ears" else None)
            grown, new_faces = np.concatenate([points, ends]), mesh.faces()
            corners = grown[new_faces]
            spans = norm(cross(corners, corners[:, [1, 2, 0]])).max(axis=1)
            if (determinants(grown, new_faces) <= THINNEST * spans).any():
                raise Stuck
            points, faces = grown, new_faces
        except Stuck:
            mesh = Editable(points, faces)  # Undo the half-made edit.
    raise LimitError("No more edges fit without faces too thin for float32. Ask for fewer pairs.")


def _hull(n: int, random: np.random.Generator) -> SphereTriangulation:
    check_vertices(whole(n, "number of vertices", 4))
    while True:
        points = unit(random.normal(size=(n, 3)))
        if t := full_when_rounded(points, hull_faces(points)):
            return t


def _insert(mesh: Editable, corners: Floats, faces: list[list[int]], point: Floats) -> int:
    """Split the face that holds ``point``, which must be one of ``faces`` and still whole."""
    inside = dot(cross(corners, corners[:, [1, 2, 0]]), point).min(axis=1)
    a, b, c = faces[int(inside.argmax())]
    if mesh.links[a].get(b) != c:
        raise Stuck
    return mesh.split(a, b, c, point)

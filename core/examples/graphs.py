"""Graphs that are not triangulations: a spiral path, a tree and the fullerenes."""

from itertools import product
from math import pi

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree

from ..arguments import between, generator, whole
from ..errors import InputError, MeshError
from ..geometry.arrays import Floats, Ints, angles, phases, rounded, unit
from ..geometry.editable import hull_faces
from ..geometry.topology import topology_of
from ..geometry.triangulation import SphereTriangulation
from ..limits import check_vertices
from ..meshes.from_edges import drawing_of_edges
from ..meshes.triangulate.constrained import completed

_CAP = 1.1
"""Radians from the front. One view shows all of this, with little foreshortening at its rim."""

_GOLDEN = (1 + 5**0.5) / 2


def spiral(n: int = 60, turns: float = 3.0) -> SphereTriangulation:
    """A path that winds outward from the front of the sphere, which is −Y.

    Parameters
    ----------
    n
        The number of vertices, at least 2. A smooth turn needs about twenty.
    turns
        Counter-clockwise if positive. Spirals with the same ``n`` morph into each other.

    Returns
    -------
    SphereTriangulation
        A ``general`` graph, with its vertices in order from the middle.

    Raises
    ------
    InputError
        If there are so few vertices to a turn that edges cross.

    Examples
    --------
    >>> len(sm.examples.spiral(40).graph_edges)
    39
    """
    check_vertices(n := whole(n, "number of vertices", 2))
    turns = between(turns, "number of turns", -100, 100)
    # Equal steps would cut corners in the middle, and equal angles would crowd it.
    shares = np.linspace(0.0, 1.0, n) ** 0.75
    points = _at_the_front(_CAP * (0.1 + 0.9 * shares), 2 * pi * turns * shares)
    steps = np.arange(n - 1, dtype=np.int64)
    problem = f"{n:,} vertices are too few for {abs(turns):g} turns: edges would cross."
    return _drawn(points, np.column_stack([steps, steps + 1]), problem)


def tree(n: int = 40, seed: int = 0) -> SphereTriangulation:
    """A random tree, drawn unevenly on the front of the sphere, which is −Y.

    Parameters
    ----------
    n
        The number of vertices, at least 4.
    seed
        The same seed gives the same tree.

    Returns
    -------
    SphereTriangulation
        A ``general`` graph: a random spanning tree of the points' Delaunay triangulation.

    Examples
    --------
    >>> len(sm.examples.tree(30, seed=1).graph_edges)
    29
    """
    check_vertices(n := whole(n, "number of vertices", 4))
    random = generator(seed)
    # A sunflower's seeds, shaken, are irregular but never close together.
    steps = np.arange(n, dtype=np.float64)
    spots = np.sqrt((steps + 0.5) / n) * phases(2 * pi * _GOLDEN * steps)
    spots += 0.45 / n**0.5 * phases(2 * pi * random.random(n))
    points = _at_the_front(_CAP * np.abs(spots) / np.abs(spots).max(), np.angle(spots))
    edges = completed(points, np.empty((0, 2), dtype=np.int64)).edges
    edges = edges[edges[:, 1] < n]
    weights = random.uniform(1, 3, len(edges)) * angles(points[edges[:, 0]], points[edges[:, 1]])
    chosen = minimum_spanning_tree(coo_array((weights, edges.T.astype(np.int32)), shape=(n, n)))
    return drawing_of_edges(points, np.column_stack(chosen.nonzero()).astype(np.int64))


def fullerene(size: int = 1, twist: float = 0.0) -> SphereTriangulation:
    """The icosahedral fullerene of 60 × ``size``² atoms: twelve pentagons among hexagons.

    Parameters
    ----------
    size
        1 for buckminsterfullerene, C60; 2 for C240, and so on.
    twist
        Radians by which the top is turned about the z-axis, and the bottom the other way.

    Returns
    -------
    SphereTriangulation
        A graph of polygons, with a pentagon at the top.

    Raises
    ------
    InputError
        If the twist is so large that edges cross.

    References
    ----------
    Goldberg, A class of multi-symmetric polyhedra (1937).

    Examples
    --------
    >>> len(sm.examples.fullerene().polygons)
    32
    """
    check_vertices(60 * (size := whole(size, "size", 1)) ** 2)
    twist = between(twist, "twist", -2 * pi, 2 * pi)
    # Cut every corner off a geodesic sphere: each side of a triangle gives an atom.
    corners = _geodesic(size)
    sides = topology_of(hull_faces(corners))
    x, y, z = unit(2 * corners[sides.corners] + corners[sides.heads]).T
    flat = (x + 1j * y) * phases(twist * z)
    atoms = np.arange(len(z), dtype=np.int64)
    edges = np.vstack([sides.side_pairs, np.column_stack([atoms, sides.following[sides.twins]])])
    points = rounded(np.column_stack([flat.real, flat.imag, z]))
    return _drawn(points, edges, "The twist is so large that edges would cross.")


def _geodesic(size: int) -> Floats:
    """The vertices of an icosahedron whose edges are each cut into ``size``."""
    around = 2 * phases(2 * pi * (np.arange(10, dtype=np.float64) / 10 - 0.25))
    belt = np.column_stack([around.real, around.imag, np.resize([-1.0, 1.0], 10)])
    solid = unit(np.vstack([belt, [(0, 0, 1), (0, 0, -1)]]))
    shares = [(i, j, size - i - j) for i, j in product(range(size + 1), repeat=2) if i + j <= size]
    # Whole weights on the twelve corners name each point exactly, whichever face it comes from.
    weights = np.array(shares, dtype=np.int64) @ np.eye(12, dtype=np.int64)[hull_faces(solid)]
    return unit(np.unique(weights.reshape(-1, 12), axis=0) @ solid)


def _at_the_front(distances: Floats, bearings: Floats) -> Floats:
    across = np.sin(distances) * phases(bearings)
    return rounded(np.column_stack([across.real, -np.cos(distances), across.imag]))


def _drawn(points: Floats, edges: Ints, problem: str) -> SphereTriangulation:
    try:
        return drawing_of_edges(points, edges)
    except MeshError as error:
        raise InputError(problem) from error

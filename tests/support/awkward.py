"""Triangulations that are not generic, or not full."""

from itertools import product

import numpy as np
from scipy.spatial import ConvexHull

import spheremorph as sm
from spheremorph.geometry.editable import Editable
from support.oracle import is_embedding


def poles(count, seed=0):
    return np.random.default_rng([seed, 99]).normal(size=(count, 3))


def lattice(seed, count=14):
    """Small integer vertices, flipped at random: many share a longitude or a great circle."""
    random = np.random.default_rng(seed)
    grid = np.array([p for p in product(range(-2, 3), repeat=3) if np.gcd.reduce(p) == 1], float)
    while True:
        points = random.permutation(grid)[:count]
        faces = ConvexHull(points / np.linalg.norm(points, axis=1, keepdims=True)).simplices
        faces = np.where(np.linalg.det(points[faces])[:, None] > 0, faces, faces[:, ::-1])
        if is_embedding(points, faces, full=True) and np.linalg.det(points[faces]).min() > 0.5:
            try:
                return flips(sm.SphereTriangulation(points, faces), 200, seed)
            except sm.MeshError:  # The hull does not hold the centre.
                continue


def along_longitudes():
    """Triangulations, each with a pole that puts at least one edge exactly along a longitude."""
    ugly = [sm.examples.antipodal(6, 1), sm.examples.shaddock(0.9), sm.examples.schonhardt(0.8)]
    for t in [*(t.moved(np.round(t.vertices * 2**24)) for t in ugly), *map(lattice, range(6))]:
        for a, b in t.vertices[t.edges[:: len(t.edges) // 12]]:
            if not sm.shellability(t, 2 * a - 3 * b).nudged:
                yield t, 2 * a - 3 * b


def flips(t, tries, seed=0):
    mesh, edges = Editable(t.vertices, t.faces), t.edges.tolist()
    for edge in np.random.default_rng(seed).integers(len(edges), size=tries):
        a, b = edges[edge]
        c, d = mesh.links[a][b], mesh.links[b][a]
        if mesh.det(a, d, c) > 1e-7 and mesh.det(b, c, d) > 1e-7:
            mesh.flip(a, b)
            edges[edge] = c, d
    return sm.SphereTriangulation(t.vertices, mesh.faces())


def southern(twist):
    """Two nested triangles under an everted face. The twist decides coherence, as Schönhardt's."""
    turns = 2 * np.pi * np.arange(3) / 3
    rings = [(0.5, turns), (4.0, turns + twist)]
    points = [(r * np.cos(a), r * np.sin(a), -1) for r, angles in rings for a in angles]
    return sm.SphereTriangulation(points, sm.examples.schonhardt().faces)


def globe(around, rings, dtype=np.float64):
    """A UV sphere with every diagonal the same way, so that each band is a Schönhardt prism."""
    down, turn = np.pi * np.arange(1, rings) / rings, 2 * np.pi * np.arange(around) / around
    points = [(np.sin(d) * np.cos(a), np.sin(d) * np.sin(a), np.cos(d)) for d in down for a in turn]
    top, last, faces = len(points), len(points) - around, []
    for j in range(around):
        k = (j + 1) % around
        faces += [(top, j, k), (top + 1, last + k, last + j)]
        for row in range(0, last, around):
            faces += [
                (row + j, row + around + j, row + around + k),
                (row + j, row + around + k, row + k),
            ]
    return sm.SphereTriangulation(np.array([*points, (0, 0, 1), (0, 0, -1)], dtype), faces)


def cube(diagonals):
    """The cube, with a choice of 0 or 1 for the diagonal of each square."""
    squares = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
    faces = []
    for square, choice in zip(squares, diagonals, strict=True):
        a, b, c, d = np.roll(square, choice)
        faces += [(a, b, c), (a, c, d)]
    return sm.SphereTriangulation(list(product((-1, 1), repeat=3)), faces)

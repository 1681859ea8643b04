"""Drawings of convex solids with polygon faces, with a free choice of diagonals."""

import numpy as np
from scipy.spatial import ConvexHull, SphericalVoronoi

import spheremorph as sm


def drawing(vertices, polygons, seed=0, hubs=()):
    """Each polygon as a fan from a random corner, or, for those in ``hubs``, from a new vertex."""
    random = np.random.default_rng(seed)
    vertices, faces, owners = list(np.asarray(vertices, dtype=float)), [], []
    for number, polygon in enumerate(polygons):
        loop = np.roll(polygon, random.integers(len(polygon))).tolist()
        if number in hubs:
            vertices.append(0.1 * vertices[loop[0]] + sum(vertices[v] for v in loop))
            loop = [len(vertices) - 1, *loop, loop[0]]
        faces += [(loop[0], loop[i], loop[i + 1]) for i in range(1, len(loop) - 1)]
        owners += [number] * (len(loop) - 2)
    return sm.SphereTriangulation(vertices, faces, owners)


def _ring(sides, colatitude):
    turn = 2 * np.pi * np.arange(sides) / sides
    return np.column_stack([np.cos(turn), np.sin(turn), np.full(sides, 1 / np.tan(colatitude))])


def _bands(sides, rings):
    return [
        [r * sides + i, (r + 1) * sides + i, (r + 1) * sides + j, r * sides + j]
        for r in range(rings - 1)
        for i, j in zip(range(sides), np.roll(range(sides), -1), strict=True)
    ]


def prism(sides):
    caps = [list(range(sides)), list(range(2 * sides - 1, sides - 1, -1))]
    return np.vstack([_ring(sides, 1.0), _ring(sides, np.pi - 1.0)]), _bands(sides, 2) + caps


def cone(sides):
    slopes = [[sides, i, (i + 1) % sides] for i in range(sides)]
    return np.vstack([_ring(sides, 2.2), [0, 0, 1]]), [*slopes, list(range(sides))[::-1]]


def globe(sides, rings):
    """Blender's UV Sphere. With few sides and many rings it is the graph of a long thin tube."""
    circles = [_ring(sides, np.pi * (r + 1) / (rings + 1)) for r in range(rings)]
    north, last = sides * rings, sides * (rings - 1)
    caps = [[north, i, (i + 1) % sides] for i in range(sides)]
    caps += [[north + 1, last + (i + 1) % sides, last + i] for i in range(sides)]
    return np.vstack([*circles, [0, 0, 1], [0, 0, -1]]), _bands(sides, rings) + caps


def _counter_clockwise(points, polygons):
    return points, [list(p if np.linalg.det(points[p[:3]]) > 0 else p[::-1]) for p in polygons]


def _scattered(count, seed):
    points = np.random.default_rng(seed).normal(size=(count, 3))
    points[:4] = [(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def hull(count, seed):
    points = _scattered(count, seed)
    return _counter_clockwise(points, ConvexHull(points).simplices.tolist())


def voronoi(cells, seed):
    diagram = SphericalVoronoi(_scattered(cells, seed))
    diagram.sort_vertices_of_regions()
    return _counter_clockwise(diagram.vertices, diagram.regions)


def shuffled(vertices, polygons, seed):
    """The same solid with its vertices and polygons in a random order."""
    random = np.random.default_rng(seed)
    order = random.permutation(len(vertices))
    numbers = np.argsort(order)
    return vertices[order], [numbers[polygons[p]] for p in random.permutation(len(polygons))]

"""Meshes as users bring them: (vertices, polygons), wound outward."""

import itertools

import numpy as np
from scipy.spatial import ConvexHull


def hull(points):
    """The convex hull of points in convex position."""
    shape = ConvexHull(points)
    faces = shape.simplices.copy()
    a, b, c = points[faces].transpose(1, 0, 2)
    inward = (np.cross(b - a, c - a) * shape.equations[:, :3]).sum(axis=1) < 0
    faces[inward] = faces[inward, ::-1]
    return points, faces.tolist()


def ball(count, seed=0):
    points = np.random.default_rng(seed).normal(size=(count, 3))
    return hull(points / np.linalg.norm(points, axis=1, keepdims=True))


def lathe(profile, around):
    """Quads on the rings (radius, z), from the bottom up. Ends are n-gons, or fans at radius 0."""
    turn = 2 * np.pi * np.arange(around) / around
    points, rings = [], []
    for radius, z in profile:
        size = around if radius else 1
        rings.append([len(points) + i % size for i in range(around)])
        points += [(radius * np.cos(a), radius * np.sin(a), z) for a in turn[:size]]
    polygons = [
        [low[i - 1], low[i], high[i], high[i - 1]]
        for low, high in itertools.pairwise(rings)
        for i in range(around)
    ]
    polygons = [list(dict.fromkeys(p)) for p in [*polygons, rings[0][::-1], rings[-1]]]
    return np.array(points), [p for p in polygons if len(p) >= 3]


def cylinder(around=32):
    return lathe([(1, -1), (1, 1)], around)


def cone(around=32):
    return lathe([(1, -1), (0, 1)], around)


def uv_sphere(around=32, rings=16):
    turn = np.linspace(0, np.pi, rings + 1)[1:-1]
    return lathe([(0, -1), *zip(np.sin(turn), -np.cos(turn), strict=True), (0, 1)], around)


def snake(around, rings):
    """A thin tube wound into a helix."""
    points, polygons = lathe([(0.05, z) for z in np.linspace(0, 12, rings)], around)
    x, y, z = points.T
    return np.column_stack([(1 + x) * np.cos(z), (1 + x) * np.sin(z), z / 10 - y]), polygons


def voxels(cells):
    """The quads about a set of unit cubes."""
    cells, names, polygons = set(cells), {}, []
    for cell, axis, side in itertools.product(sorted(cells), range(3), (0, 1)):
        if tuple(c + (2 * side - 1) * (k == axis) for k, c in enumerate(cell)) not in cells:
            offsets = [(side, 0, 0), (side, 1, 0), (side, 1, 1), (side, 0, 1)][:: 2 * side - 1]
            corners = [tuple(c + o[k - axis] for k, c in enumerate(cell)) for o in offsets]
            polygons.append([names.setdefault(corner, len(names)) for corner in corners])
    return np.array(list(names), dtype=float), polygons


def cube():
    points, polygons = voxels([(0, 0, 0)])
    return 2 * points - 1, polygons


def horseshoe():
    """The smallest heap of cubes that is not star-shaped."""
    return voxels([(0, 0, 0), (1, 0, 0), (2, 0, 0), (0, 0, 1), (2, 0, 1)])


def ring():
    return voxels(set(itertools.product(range(3), range(3), [0])) - {(1, 1, 0)})


def spider(body, limb):
    """A cube of ``body`` cells a side, with six limbs one cell thick, each bent at its end."""
    cells = list(itertools.product(range(body), repeat=3))
    middle = body // 2
    for axis, far in itertools.product(range(3), (-limb, body + limb - 1)):
        path = [(step, middle, middle) for step in range(min(far, middle), max(far, middle) + 1)]
        path += [(far, middle + step, middle) for step in (1, 2)]
        cells += [tuple(cell[k - axis] for k in range(3)) for cell in path]
    return voxels(cells)


def moebius(steps=8):
    turn = 2 * np.pi * np.arange(steps) / steps
    x, z = np.outer(np.cos(turn / 2), [-1, 1]) + 4, np.outer(np.sin(turn / 2), [-1, 1])
    points = np.stack([x * np.cos(turn)[:, None], x * np.sin(turn)[:, None], z], axis=-1)
    strip = [[2 * i, 2 * i + 2, 2 * i + 3, 2 * i + 1] for i in range(steps - 1)]
    return points.reshape(-1, 3), [*strip, [2 * steps - 2, 1, 0, 2 * steps - 1]]


def together(*meshes):
    """Several meshes as the pieces of one."""
    starts = np.cumsum([0] + [len(points) for points, _ in meshes]).tolist()
    polygons = [[v + s for v in p] for (_, ps), s in zip(meshes, starts, strict=False) for p in ps]
    return np.vstack([points for points, _ in meshes]), polygons


def soup(points, polygons):
    """Every polygon on vertices of its own."""
    return together(*((points[list(p)], [range(len(p))]) for p in polygons))


def triangles(points, polygons):
    return points, [[p[0], a, b] for p in polygons for a, b in itertools.pairwise(p[1:])]


def edges_of(polygons):
    return sorted({tuple(sorted((p[i - 1], p[i]))) for p in polygons for i in range(len(p))})

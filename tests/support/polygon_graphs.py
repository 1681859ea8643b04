"""Drawings of 3-connected graphs whose faces are not triangles."""

import networkx as nx
import numpy as np

import spheremorph as sm


def prism(sides, twist=0.0, top=0.6, bottom=-0.6, star=0.0):
    """A prism. ``star`` moves alternate top vertices up and down: a non-convex top."""
    turn = 2 * np.pi * np.arange(sides) / sides
    heights = top + star * (-1) ** np.arange(sides)
    upper = np.column_stack([np.cos(turn + twist), np.sin(turn + twist), heights])
    lower = np.column_stack([np.cos(turn), np.sin(turn), np.full(sides, bottom)])
    ring = list(range(sides))
    walls = [(i, sides + i, sides + (i + 1) % sides, (i + 1) % sides) for i in ring]
    return sm.from_drawing(
        np.vstack([upper, lower]), [ring, [sides + i for i in ring[::-1]], *walls]
    )


def darts(corner):
    """A cube whose top face is reflex at one corner, so that only one diagonal fits it."""
    cube = prism(4)
    points = cube.vertices.copy()
    points[corner] = points[(corner + 2) % 4] * (0.2, 0.2, 1)
    return sm.from_drawing(points, cube.polygons)


def thinned(pair, seed, share=0.6):
    """Two drawings of one triangulation, less the same random edges, and still 3-connected."""
    first = pair[0]
    graph = nx.Graph(first.edges.tolist())
    sides = {
        (face[i - 1], face[i]): index
        for index, face in enumerate(first.faces.tolist())
        for i in range(3)
    }
    owners = np.arange(len(first.faces))
    edges = np.random.default_rng(seed).permutation(first.edges)
    for a, b in edges[: int(share * len(edges))].tolist():
        graph.remove_edge(a, b)
        if min(graph.degree[a], graph.degree[b]) >= 3 and nx.node_connectivity(graph, a, b) >= 3:
            owners[owners == owners[sides[a, b]]] = owners[sides[b, a]]
        else:
            graph.add_edge(a, b)
    owners = np.unique(owners, return_inverse=True)[1]
    polygons = sm.SphereTriangulation(first.vertices, first.faces, owners).polygons
    return [sm.from_drawing(t.vertices, polygons) for t in pair]


def wound_tube(around, rows, twist):
    """Rings of quads from pole to pole, each turned by ``twist`` times its latitude."""
    latitude = np.linspace(-1.5, 1.5, rows + 2)[1:-1, None]
    longitude = 2 * np.pi * np.arange(around) / around + twist * latitude
    flat = np.cos(latitude) * (np.cos(longitude) + 1j * np.sin(longitude))
    points = np.dstack([flat.real, flat.imag, np.sin(latitude) + 0 * flat.real]).reshape(-1, 3)
    here = np.arange(rows * around).reshape(rows, around)
    east = np.roll(here, -1, axis=1)
    quads = np.dstack([here[:-1], east[:-1], east[1:], here[1:]]).reshape(-1, 4).tolist()
    caps = [(b, a, here.size) for a, b in zip(here[0], east[0], strict=True)]
    caps += [(a, b, here.size + 1) for a, b in zip(here[-1], east[-1], strict=True)]
    return sm.from_drawing([*points, (0, 0, -1), (0, 0, 1)], quads + caps)

"""Plane drawings of any planar graph, and checks that share no code with the core."""

from fractions import Fraction

import networkx as nx
import numpy as np
from scipy.spatial import Delaunay

from support.oracle import directions


def placed(graph, spots):
    """A copy of ``graph`` with a ``pos`` for each node, in its order."""
    graph = nx.Graph(graph)
    nx.set_node_attributes(graph, dict(zip(graph, map(tuple, spots), strict=True)), "pos")
    return graph


def random_plane_graph(count, share, seed):
    """A share of the Delaunay edges of random points: trees, cycles and isolated vertices."""
    random = np.random.default_rng(seed)
    spots = random.random((count, 2))
    edges = sorted(
        {tuple(sorted(f[[i - 1, i]])) for f in Delaunay(spots).simplices for i in range(3)}
    )
    graph = nx.empty_graph(count)
    graph.add_edges_from((int(a), int(b)) for a, b in edges if random.random() < share)
    return placed(graph, spots)


def crossings(points, edges):
    """How many pairs of arcs cross, by trying every pair."""
    edges = np.reshape(edges, (-1, 2))
    tails, heads = directions(points)[edges.T]
    normals = np.cross(tails, heads)
    a, b = np.sign(normals @ tails.T), np.sign(normals @ heads.T)
    apart = (edges[:, None, :, None] != edges[None, :, None, :]).all(axis=(2, 3))
    suspects = np.argwhere(np.triu(apart & (np.abs(a - b - a.T + b.T) == 4)))
    return sum(_cross_exactly(*np.asarray(points)[edges[pair].ravel()]) for pair in suspects)


def _cross_exactly(a, b, c, d):
    """Rounding gives any signs to two arcs that lie on one great circle."""

    def side(*rows):
        p, q, r = ([Fraction(float(x)) for x in row] for row in rows)
        volume = sum(p[i] * (q[i - 2] * r[i - 1] - q[i - 1] * r[i - 2]) for i in range(3))
        return (volume > 0) - (volume < 0)

    return abs(side(a, b, c) - side(a, b, d) - side(c, d, a) + side(c, d, b)) == 4


def clockwise(points, edges, vertex):
    """A vertex's neighbours, clockwise from the lowest as seen from outside."""
    points = directions(points)
    others = sorted(int(a + b - vertex) for a, b in edges if vertex in (a, b))
    if not others:
        return []
    left = np.cross(points[vertex], points[others[0]])
    ahead = np.cross(left, points[vertex])
    turns = -np.arctan2(points[others[1:]] @ left, points[others[1:]] @ ahead) % (2 * np.pi)
    return [others[0], *(others[1 + place] for place in np.argsort(turns))]


def lengths(t):
    """Of the graph's edges, in radians."""
    tails, heads = directions(t.vertices)[t.graph_edges.T]
    return np.arctan2(np.linalg.norm(np.cross(tails, heads), axis=1), (tails * heads).sum(axis=1))


def edge_set(edges):
    return {frozenset(edge) for edge in np.asarray(edges).tolist()}


def assert_moves_the_graph(morph, source, target=None, bends=False):
    """From ``source`` to ``target``, each stage draws the graph's edges, and none ever cross."""
    own, keys = source.graph_vertices, morph.keys.astype(float)
    assert (morph.graph_vertices, morph.names) == (own, source.names)
    for key, t in ((0, source), (-1, target)):
        assert t is None or not np.cross(keys[key, :own], t.vertices[:own].astype("f4")).any()
    for stage in morph.stages:
        edges = np.sort(stage.drawn_edges, axis=1)
        bent = edges[edges[:, 1] >= own]
        assert bends or not len(bent)
        whole = [bent[bent[:, 1] == bend, 0].tolist() for bend in set(bent[:, 1])]
        whole += edges[edges[:, 1] < own].tolist()
        assert sorted(map(sorted, whole)) == source.graph_edges.tolist()
        for index in range(stage.first, stage.last):
            assert crossings(0.6 * keys[index] + 0.4 * keys[index + 1], edges) == 0

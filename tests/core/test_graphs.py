"""Any planar graph as a drawing: with directions, with plane coordinates, or with none."""

import networkx as nx
import numpy as np
import pytest

import spheremorph as sm
from support import oracle
from support.drawing_checks import check_drawing, same_directions
from support.graphs import clockwise, crossings, edge_set, lengths, placed, random_plane_graph

GRAPHS = {
    "one vertex": nx.empty_graph(1),
    "no edges": nx.empty_graph(5),
    "one edge": nx.path_graph(2),
    "edge and vertex": nx.disjoint_union(nx.path_graph(2), nx.empty_graph(1)),
    "triangle": nx.cycle_graph(3),
    "star": nx.star_graph(7),
    "tree": nx.balanced_tree(3, 3),
    "cut vertex": nx.windmill_graph(3, 3),
    "grid": nx.grid_2d_graph(4, 5),
    "two solids": nx.disjoint_union(nx.cubical_graph(), nx.tetrahedral_graph()),
    "K2,6": nx.complete_bipartite_graph(2, 6),
    "wheel": nx.wheel_graph(7),
}


def assert_draws(t, graph):
    check_drawing(t)
    names = list(graph)
    assert list(t.names) == names
    assert t.added_vertices.tolist() == list(range(len(names), len(t.vertices)))
    wanted = edge_set([(names.index(a), names.index(b)) for a, b in graph.edges])
    assert edge_set(t.edges) - edge_set(t.added_edges) == wanted == edge_set(t.graph_edges)
    assert crossings(t.vertices, t.graph_edges) == 0


@pytest.mark.parametrize("name", GRAPHS)
def test_a_graph_with_no_positions_is_drawn_with_room(name):
    t = sm.from_graph(GRAPHS[name])
    assert_draws(t, GRAPHS[name])
    points = t.vertices[: t.graph_vertices]
    gaps = np.linalg.norm(points[:, None] - points, axis=2) + 9 * np.eye(len(points))
    assert gaps.min() > 1 / len(points) ** 0.5


@pytest.mark.parametrize(
    "make",
    [
        nx.tetrahedral_graph,
        nx.cubical_graph,
        nx.octahedral_graph,
        nx.dodecahedral_graph,
        nx.icosahedral_graph,
    ],
)
def test_a_regular_solid_is_drawn_regular(make):
    assert np.ptp(lengths(sm.from_graph(make()))) < 1e-4


def test_a_fullerene_is_drawn_with_its_symmetry():
    t = sm.from_graph(sm.examples.fullerene().graph_edges)
    points = t.vertices[:60]
    views = np.sort(points @ points.T, axis=1)
    assert np.ptp(views, axis=0).max() < 1e-3


@pytest.mark.parametrize("count", [3, 4, 25])
def test_a_cycle_is_a_circle(count):
    t = sm.from_graph(nx.cycle_graph(count))
    assert np.allclose(lengths(t), 2 * np.pi / count, atol=1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_a_plane_drawing_is_projected_and_its_embedding_can_be_kept(seed):
    graph = random_plane_graph(25, 0.2 + 0.12 * seed, seed)
    t = sm.from_graph(graph)
    assert_draws(t, graph)
    spots, flat = np.array([graph.nodes[v]["pos"] for v in graph]), t.vertices[:25]
    flat = flat[:, [0, 2]] / -flat[:, 1:2]
    scale = np.ptp(flat[:, 0]) / np.ptp(spots[:, 0])
    assert np.allclose(flat - flat[0], scale * (spots - spots[0]), atol=1e-6)

    embedding, afresh = sm.to_graph(t), sm.from_graph(sm.to_graph(t), positions=False)
    for vertex in graph:
        order = clockwise(t.vertices, graph.edges, vertex)
        assert clockwise(afresh.vertices, graph.edges, vertex) == order
        assert [embedding[vertex][w]["cw"] for w in order] == order[1:] + order[:1]


def test_directions_are_kept_and_a_round_trip_changes_nothing():
    points = [(2, 0, 0), (0, 3, 0), (0, 0, 1), (-1, -1, -1), (1, 1, -4)]
    t = sm.from_graph(placed(nx.path_graph("abcde"), points))
    assert same_directions(t.vertices[:5], points)
    again = sm.from_graph(sm.to_graph(t))
    assert again.names == tuple("abcde")
    assert np.array_equal(again.vertices, t.vertices)
    assert np.array_equal(again.faces, t.faces)


def test_directions_loops_and_repeated_edges_are_dropped_with_a_note():
    t = sm.from_graph(nx.MultiDiGraph([(0, 1), (1, 0), (1, 1), (1, 2)]))
    assert t.graph_edges.tolist() == [[0, 1], [1, 2]]
    assert t.provenance.repairs == (
        "dropped the edges' directions",
        "dropped 1 loop",
        "dropped 1 repeated edge",
    )


@pytest.mark.parametrize(
    "graph", [nx.complete_graph(5), nx.petersen_graph(), nx.grid_graph([3, 3, 3])], ids=len
)
def test_a_graph_that_is_not_planar_is_refused_with_a_minimal_subgraph(graph):
    with pytest.raises(sm.MeshError, match="not planar") as caught:
        sm.from_graph(graph)
    names, edges = list(graph), list(caught.value.edges)
    assert all(graph.has_edge(names[a], names[b]) for a, b in edges)
    assert not nx.is_planar(nx.Graph(edges))
    assert all(nx.is_planar(nx.Graph(edges[:i] + edges[i + 1 :])) for i in range(len(edges)))


@pytest.mark.parametrize(
    ("spots", "words"),
    [
        ([(0, 0), (1, 1), (1, 0), (0, 1)], "“a”–“b” and “c”–“d”"),
        ([(0, 0), (3, 0), (3, 3), (1, 0)], "“a”–“b” and “c”–“d”"),
        ([(0, 0), (1, 0), (1, 1), (0, 0)], "same place"),
    ],
)
def test_positions_that_cross_or_touch_are_refused_by_name(spots, words):
    graph = placed(nx.path_graph("abcd"), spots)
    with pytest.raises(sm.MeshError, match=words):
        sm.from_graph(graph)
    assert_draws(sm.from_graph(graph, positions=False), graph)


@pytest.mark.parametrize(
    "graph",
    [[], "ab", [(1, 2, 3)], [(1, None)], 5, placed(nx.path_graph(2), [(0, 0), (1, np.nan)])],
)
def test_what_is_no_graph_is_an_input_error(graph):
    with pytest.raises(sm.InputError):
        sm.from_graph(graph)


@pytest.mark.parametrize("faces", [[], [[0, 1, 3], [1, 2, 3], [2, 0, 3]]])
def test_a_flat_mesh_is_the_graph_of_its_edges(faces):
    points = [(0, 0, 0), (4, 0, 0), (0, 4, 0), (1, 1, 0), (5, 5, 0)]
    edges = [*nx.complete_graph(4).edges, (1, 4)]
    t = sm.from_mesh(points, faces, edges=edges)
    assert edge_set(t.graph_edges) == edge_set(edges)
    assert oracle.is_embedding(t.vertices, t.faces, full=True)
    assert same_directions(t.vertices[:5], points - t.provenance.centre)


def test_the_examples_are_what_they_say():
    def graph(t):
        return nx.Graph(t.graph_edges.tolist())

    assert nx.is_isomorphic(graph(sm.examples.spiral(50)), nx.path_graph(50))
    x, _, z = sm.examples.spiral(50, -2.5).vertices[:50].T
    assert np.unwrap(np.arctan2(z, x))[-1] == pytest.approx(-5 * np.pi)
    for count in (4, 9, 70):
        tree = graph(sm.examples.tree(count, count))
        assert nx.is_tree(tree)
        assert len(tree) == count
    for size in (1, 2, 3):
        sizes = np.bincount([len(p) for p in sm.examples.fullerene(size, 0.5).polygons])
        assert sizes.tolist() == [0, 0, 0, 0, 0, 12, 30 * size**2 - 10]
    with pytest.raises(sm.InputError, match="too few"):
        sm.examples.spiral(7)


def test_the_count_of_crossings_sees_one():
    points = np.array([(1, -0.2, 0), (1, 0.2, 0), (1, 0, -0.2), (1, 0, 0.2)])
    assert crossings(points, [(0, 1), (2, 3)]) == 1 and crossings(points, [(0, 2), (1, 3)]) == 0

"""Sinks, morphs and chains of graphs that are not 3-connected."""

import pickle

import networkx as nx
import numpy as np
import pytest

import spheremorph as sm
from support.graphs import assert_moves_the_graph, lengths, placed, random_plane_graph
from support.morphs import assert_embedded_throughout

METHODS = ["sink", "full", "one_bend"]


def drawn(edges, **spots):
    graph = nx.Graph()
    graph.add_nodes_from(spots)
    graph.add_edges_from(edges.split())
    return sm.from_graph(placed(graph, spots.values()))


def check(morph, source, target=None, method="sink"):
    assert_moves_the_graph(morph, source, target, bends=method == "one_bend")
    assert_embedded_throughout(morph, full=method == "full", samples=(0.0, 0.5))


def test_a_large_star_needs_no_helpers_for_the_overlay():
    turns = np.linspace(0, 2 * np.pi, 200, endpoint=False)
    spots = [(0, 0), *zip(np.cos(turns), np.sin(turns), strict=True)]
    star = sm.from_graph(placed(nx.star_graph(200), spots))
    morph = sm.morph(star)
    check(morph, star)
    assert morph.keys.shape[1] == len(star.vertices)


@pytest.mark.parametrize("seed", range(9))
def test_any_plane_graph_morphs_to_its_even_drawing(seed):
    source, method = sm.from_graph(random_plane_graph(16, 0.1 * seed, seed)), METHODS[seed % 3]
    check(sm.morph(source, method=method), source, None, method)


@pytest.mark.parametrize("method", METHODS)
def test_a_spiral_winds_the_other_way(method):
    source, target = sm.examples.spiral(16, 1.2), sm.examples.spiral(16, -1.2)
    check(sm.morph(source, target, method), source, target, method)


def test_a_spiral_unwinds_into_equal_steps():
    end = sm.drawing_at(sm.morph(sm.examples.spiral(24, 2), method="full"), -1)
    assert np.ptp(lengths(end)) < 1e-6
    assert np.linalg.svd(end.vertices[:24])[1][2] < 1e-6


@pytest.mark.parametrize("method", METHODS)
def test_components_change_places_inside_a_cycle(method):
    rim = {"a": (-4, -3), "b": (4, -3), "c": (0, 5)}
    source = drawn("ab bc ca de", **rim, d=(-1, 0), e=(-1, 1), f=(1, 0), g=(4, 4))
    target = drawn("ab bc ca de", **rim, d=(1, 1), e=(1, 0), f=(-1, 0), g=(-4, 4))
    check(sm.morph(source, target, method), source, target, method)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_the_smallest_graphs_sink_and_morph(count):
    source = sm.from_graph(placed(nx.path_graph(count), [(0, 0), (1, 0), (1, 2)][:count]))
    check(sm.sink(source), source)
    for method in METHODS:
        check(sm.morph(source, method=method), source, None, method)


def test_names_match_the_ends_whatever_their_order():
    source = drawn("ab bc", a=(0, 0), b=(1, 0), c=(2, 1))
    target = drawn("ab bc", c=(0, 0), b=(1, 0), a=(2, 1))
    assert np.array_equal(sm.morph(source, target).keys[-1, :3], target.vertices[[2, 1, 0]])


def test_names_match_the_ends_of_a_polyhedron_too():
    source = sm.from_graph(nx.relabel_nodes(nx.cubical_graph(), "abcdefgh".__getitem__))
    turned = {name: (-x, -y, z) for name, (x, y, z) in sm.to_graph(source).nodes(data="pos")}
    graph = nx.Graph()
    graph.add_nodes_from("hgfedcba")
    graph.add_edges_from(sm.to_graph(source).edges)
    morph = sm.morph(source, sm.from_graph(placed(graph, map(turned.get, graph))), "full")
    assert np.array_equal(morph.keys[-1, :8], source.vertices * (-1, -1, 1))
    assert sm.drawing_at(morph, -1).names == tuple("abcdefgh")


def test_without_common_names_the_nearest_isomorphism_matches_the_ends():
    source = drawn("ab bc bd", a=(0, 0), b=(1, 0), c=(2, 1), d=(2, -1), e=(0, 1))
    target = drawn("zy yx yw", v=(0, 1), w=(2, -1), x=(2, 1), y=(1.2, 0), z=(0, 0))
    assert np.array_equal(sm.morph(source, target).keys[-1, :5], target.vertices[4::-1])


STAR = {"o": (0, 0), "a": (2, 0), "b": (0, 2), "c": (-2, 0), "d": (0, -2), "e": (0.5, 0.5)}


@pytest.mark.parametrize(
    ("edges", "changes", "words"),
    [
        ("oa ob oc od ab", {"c": (0, -2), "d": (-2, 0)}, "edges at “o” come in another order"),
        ("oa ob oc od ab", {"e": (2, 2)}, "component of “e”"),
        ("oa ob oc od ab", {k: (y, x) for k, (x, y) in STAR.items()}, "mirror images.*“o”"),
        ("oa ob oc od bc", {}, "“a” and “b” are joined only in the source"),
        ("oa ob oc od ab", {"f": (3, 3)}, "only the target has a vertex named “f”"),
    ],
)
def test_a_refusal_names_the_place_where_the_ends_differ(edges, changes, words):
    with pytest.raises(sm.MatchError, match=words):
        sm.morph(drawn("oa ob oc od ab", **STAR), drawn(edges, **STAR | changes))


def test_morphs_chain_and_keep_the_faces_numbers():
    source = sm.from_graph(random_plane_graph(14, 0.6, 3))
    down = sm.sink(source)
    assert (down.keys[-1, :14, 2] < 0).all()
    bent = sm.morph(sm.drawing_at(down, -1), method="one_bend")
    back = sm.morph(sm.drawing_at(bent, -1), source, "full")
    whole = pickle.loads(pickle.dumps(sm.chain(sm.chain(down, bent), back)))
    check(whole, source, source, "one_bend")
    assert list(map(set, sm.drawing_at(whole, -1).polygons)) == list(map(set, source.polygons))
    with pytest.raises(sm.InputError, match="another graph"):
        sm.chain(down, sm.sink(sm.examples.spiral(14, 1)))


@pytest.mark.parametrize("general", [True, False])
def test_sink_changes_hidden_edges_that_are_in_its_way(general):
    solid = sm.examples.schonhardt(0.9)
    if general:
        rims = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)]
        t = sm.SphereTriangulation(solid.vertices, solid.faces, graph_edges=rims)
    else:
        # One of the longer edges between the rims is a diagonal, and so may be flipped.
        a, b = min(
            (edge for edge in solid.edges.tolist() if edge[0] < 3 <= edge[1]),
            key=lambda edge: solid.vertices[edge[0]] @ solid.vertices[edge[1]],
        )
        one, other = np.flatnonzero(np.isin(solid.faces, (a, b)).sum(axis=1) == 2)
        owners = np.where(np.arange(8) == other, one, np.arange(8))
        owners = np.unique(owners, return_inverse=True)[1]
        t = sm.SphereTriangulation(solid.vertices, solid.faces, owners)
    verdict = sm.sinkability(t)
    assert (verdict.sinkable, verdict.depends_on_hidden_edges) == (False, True)
    morph = sm.sink(t)
    assert "hidden edges" in morph.notes[0]
    assert (morph.keys[-1, :6, 2] < 0).all()
    assert_moves_the_graph(morph, t)


def test_sink_refuses_a_graph_whose_own_edges_are_in_its_way():
    solid = sm.examples.schonhardt(0.9)
    with pytest.raises(sm.NotSinkableError):
        sm.sink(sm.SphereTriangulation(solid.vertices, solid.faces, graph_edges=solid.edges))


def test_a_stage_draws_only_edges_that_its_triangles_certify():
    t = sm.examples.schonhardt(0.3)
    missing = next(iter(nx.non_edges(nx.Graph(t.edges.tolist()))))
    with pytest.raises(sm.InputError, match="edges of its faces"):
        sm.Stage("Rest", 0, 1, t.faces, t.face_polygons, graph_edges=[missing])
    stage = sm.Stage("Rest", 0, 1, t.faces, t.face_polygons, graph_edges=t.edges[:2])
    with pytest.raises(sm.InputError, match="graph_vertices"):
        sm.Morph([t.vertices] * 2, [stage])


@pytest.mark.parametrize("height", [1e-8, 1e-10, 1e-14])
@pytest.mark.parametrize("graph", [nx.cycle_graph(3), nx.Graph([(1, 0), (0, 2)])])
def test_stay_full_opens_and_closes_a_sliver(graph, height):
    nx.set_node_attributes(graph, {0: (0, 0), 1: (1, height), 2: (2, 0)}, "pos")
    sliver = sm.from_graph(graph)
    opening = sm.morph(sliver, method="full")
    for morph in (opening, sm.morph(sm.drawing_at(opening, -1), sliver, "full")):
        assert_embedded_throughout(morph, full=True)

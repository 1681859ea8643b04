"""Edits of drawings, checked against NetworkX's graphs and a brute-force search for crossings."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import spheremorph as sm


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def crosses(a, b, c, d):
    """Whether two short arcs with no end in common cross."""
    signs = np.sign(np.linalg.det([(a, b, c), (b, a, d), (c, d, b), (d, c, a)]))
    return abs(signs.sum()) == 4


def crossed_by(t, a, b):
    edges = [edge for edge in t.graph_edges.tolist() if not {a, b} & set(edge)]
    return {(c, d) for c, d in edges if crosses(*t.vertices[[a, b, c, d]])}


def edges_of(t):
    return set(map(tuple, t.graph_edges.tolist()))


def hidden_of(t):
    return set(map(tuple, t.added_edges.tolist()))


def rotations(t):
    graph = sm.to_graph(t)
    orders = {node: list(graph.neighbors_cw_order(node)) for node in graph if graph.degree(node)}
    return {node: set(nx.utils.pairwise(order, cyclic=True)) for node, order in orders.items()}


def drawn(points, edges=()):
    t = None
    for point in points:
        t = sm.add_vertex(t, point)
    for edge in edges:
        t = sm.add_edge(t, *edge)
    return t


def cube():
    corners = [(x, y, z) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)]
    quads = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
    return sm.from_mesh(corners, quads)


def test_an_octahedron_from_nothing_twists_through_the_papers_thresholds():
    model = sm.examples.schonhardt(np.radians(-20))
    t = drawn(model.vertices, model.edges)
    assert not t.general and len(t.vertices) == 6 and edges_of(t) == edges_of(model)
    for degrees, expected in ((-2, (True, True)), (2, (False, True)), (28, (False, True))):
        t = twisted(t, degrees)
        assert (sm.shellability(t).shellable, sm.sinkability(t).sinkable) == expected
    assert not sm.sinkability(twisted(t, 32)).sinkable


def twisted(t, degrees):
    for vertex, point in enumerate(sm.examples.schonhardt(np.radians(degrees)).vertices):
        move = sm.move_vertex(t, vertex, point)
        assert move.obstacle is None
        t = move.triangulation
    return t


@pytest.mark.parametrize("seed", range(4))
def test_any_run_of_edits_draws_the_graph_that_was_asked_for(seed):
    random = np.random.default_rng([seed, 7])
    t = drawn(random.normal(size=(5, 3))) if seed % 2 else sm.examples.random_hull(9, seed)
    for _ in range(70):
        count, edges, points = t.graph_vertices, edges_of(t), t.vertices[: t.graph_vertices]
        a, b = sorted(random.choice(count, 2, replace=False).tolist())
        kind = random.random()
        if kind < 0.1:
            t, count = sm.add_vertex(t, random.normal(size=3)), count + 1
        elif kind < 0.17 and count > 3:
            t, count, points = sm.delete_vertex(t, a), count - 1, np.delete(points, a, axis=0)
            edges = {(c - (c > a), d - (d > a)) for c, d in edges if a not in (c, d)}
        elif (a, b) in edges and kind < 0.3:
            t, edges = sm.split_edge(t, a, b), edges - {(a, b)} | {(a, count), (b, count)}
            count += 1
        elif (a, b) in edges:
            t, edges = sm.delete_edge(t, a, b), edges - {(a, b)}
        elif (
            abs(np.linalg.det([(points[a], points[b], p) for p in points]))
            .round(7)
            .tolist()
            .count(0)
            > 2
        ):
            continue  # The two halves of a split edge are in line.
        elif in_the_way := crossed_by(t, a, b):
            with pytest.raises(sm.MeshError, match="would cross") as refusal:
                sm.add_edge(t, a, b)
            assert set(refusal.value.edges) == in_the_way
        else:
            t, edges = sm.add_edge(t, a, b), edges | {(a, b)}
        assert (t.graph_vertices, edges_of(t)) == (count, edges)
        assert np.array_equal(t.vertices[: len(points)], points)
        graph = nx.Graph(list(edges))
        assert t.general == (len(graph) < max(count, 4) or nx.node_connectivity(graph) < 3)


def test_an_edge_flips_exactly_if_the_other_diagonal_crosses_it():
    t, outcomes = sm.examples.flipped(14, 1), set()
    for a, b in t.edges.tolist():
        c, d = sorted({v for face in t.faces.tolist() if {a, b} < set(face) for v in face} - {a, b})
        outcomes.add(legal := bool(crosses(*t.vertices[[a, b, c, d]])))
        if legal:
            assert edges_of(sm.flip_edge(t, a, b)) == edges_of(t) - {(a, b)} | {(c, d)}
        else:
            with pytest.raises(sm.MeshError, match=f"{a}–{b} cannot be flipped"):
                sm.flip_edge(t, a, b)
    assert outcomes == {True, False}


def test_hidden_edges_flip_and_stay_as_they_are_in_other_faces():
    t = cube()
    for edge in t.added_edges.tolist():
        t = sm.flip_edge(t, *edge)
    assert edges_of(t) == edges_of(cube()) and not hidden_of(t) & hidden_of(cube())
    assert len(hidden_of(t) - hidden_of(sm.add_vertex(t, (0.1, 0.2, 1)))) <= 1
    assert len(hidden_of(t) - hidden_of(sm.add_edge(t, *cube().added_edges[0]))) == 1


@pytest.mark.parametrize("push", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_a_dragged_vertex_never_makes_a_crossing_or_another_embedding(seed, push):
    random = np.random.default_rng(seed)
    t = start = [sm.examples.random_hull(12), cube(), sm.from_graph(nx.wheel_graph(4))][seed]
    t = start = (
        sm.delete_edge(sm.delete_edge(t, *t.graph_edges[0]), *t.graph_edges[1]) if seed else t
    )
    stopped = 0
    for _ in range(40):
        vertex = int(random.integers(t.graph_vertices))
        goal = unit(t.vertices[vertex] + random.normal(size=3) * random.choice([0.1, 1]))
        move = sm.move_vertex(t, vertex, goal, push=push)
        before, t = t, move.triangulation
        others = np.arange(t.graph_vertices) != vertex
        assert np.array_equal(*(d.vertices[: len(others)][others] for d in (before, t)))
        assert t is before or (t.vertices[vertex] == t.vertices[vertex].astype(np.float32)).all()
        assert np.allclose(t.vertices[vertex], goal, atol=1e-5) == (move.obstacle is None)
        assert push or np.array_equal(t.faces, start.faces)
        assert not any(crossed_by(t, a, b) for a, b in edges_of(t) if vertex in (a, b))
        stopped += move.obstacle is not None
    assert rotations(t) == rotations(start) and 0 < stopped < 40


def test_a_vertex_stops_just_before_an_edge_and_slides_along_it():
    corners = [(1, -0.5, 0), (1, 0.5, 0), (1, 0, 0.8), (1, 0, 0.3)]
    t = drawn(corners, combinations(range(3), 2))
    move = sm.move_vertex(t, 3, (1, 0.2, -0.1), push=True)
    x, y, z = move.triangulation.vertices[3]
    assert (move.obstacle, move.hidden) == ((0, 1), False)
    assert 0.005 < z < 0.02 and y / x == pytest.approx(0.2, abs=0.01)


def test_pushing_takes_a_vertex_anywhere_in_its_face():
    random = np.random.default_rng(0)
    t = drawn([(1, 0, 0), (1, 0.4, 0), (1, 0.2, 0.3)], [(0, 1)])
    plain = sm.move_vertex(t, 2, (-1, 0.1, 0.3))
    assert plain.obstacle is not None and plain.hidden
    for goal in unit(random.normal(size=(30, 3))):
        move = sm.move_vertex(t, 2, goal, push=True)
        assert move.obstacle in (None, (0, 1))
        t = move.triangulation
    t = drawn([(1, 0, 0), (1, 0.4, 0)], [(0, 1)])
    for turn in np.linspace(0, 7, 30):  # The edge sweeps past every helper.
        move = sm.move_vertex(t, 1, (-1, np.cos(turn), np.sin(turn)), push=True)
        assert move.obstacle is None
        t = move.triangulation


def test_a_face_may_grow_past_a_hemisphere_and_back():
    t = sm.examples.schonhardt(-0.3)
    for sign in (-1, 1):
        for step in (0.3, -0.05, -0.1)[::-sign]:
            for vertex in np.flatnonzero(sm.examples.schonhardt(-0.3).vertices[:, 2] > 0):
                move = sm.move_vertex(t, vertex, (*t.vertices[vertex, :2], step))
                t = move.triangulation
        assert move.obstacle is None and (t.everted is not None) == (sign < 0)


def test_names_stay_with_their_vertices():
    t = sm.from_graph([("a", "b"), ("b", "3"), ("3", "a")])
    t = sm.delete_vertex(sm.split_edge(t, 0, 1), 0)
    assert t.names == ("b", "3", 4) and edges_of(t) == {(0, 1), (0, 2)}
    with pytest.raises(sm.InputError, match="already an edge b–3"):
        sm.add_edge(t, 0, 1)


AXES = [(1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, 0, 1), (0, 1, 1)]


@pytest.mark.parametrize(
    ("edit", "error", "words"),
    [
        (lambda t: sm.add_edge(t, 0, 2), sm.MeshError, "exactly opposite"),
        (lambda t: sm.add_edge(t, 1, 3), sm.MeshError, "through vertex 4"),
        (lambda t: sm.add_edge(t, 1, 1), sm.InputError, "two different"),
        (lambda t: sm.add_edge(t, 1, 5), sm.InputError, "no vertex 5"),
        (lambda t: sm.add_vertex(t, (-2, 0, 0)), sm.MeshError, "vertex at this point"),
        (lambda t: sm.add_vertex(t, (1, 2, 0)), sm.MeshError, "split the edge"),
        (lambda t: sm.add_vertex(t, (0, 0, 0)), sm.InputError, "not all zero"),
        (lambda t: sm.delete_edge(t, 0, 3), sm.InputError, "no edge 0–3"),
        (lambda t: sm.flip_edge(t, 0, 1), sm.MeshError, "no triangle"),
        (lambda t: sm.split_edge(t, 0, 1, (-1, 1, 0)), sm.InputError, "not beside"),
        (lambda t: sm.move_vertex(t, 0.5, (1, 1, 1)), sm.InputError, "whole number"),
        (lambda t: sm.move_vertex("t", 0, (1, 1, 1)), sm.InputError, "SphereTriangulation"),
        (lambda t: sm.delete_vertex(drawn(AXES[:1]), 0), sm.InputError, "needs one vertex"),
    ],
)
def test_an_edit_that_is_not_allowed_says_why(edit, error, words):
    with pytest.raises(error, match=words):
        edit(drawn(AXES, [(0, 1)]))

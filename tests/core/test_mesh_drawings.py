"""Polygons drawn on the sphere, and drawings made of edges alone."""

import itertools

import networkx as nx
import numpy as np
import pytest

import spheremorph as sm
from support import models, oracle
from support.drawing_checks import check_drawing, cycles, loops, same_directions, thinnest


def wheel(outline):
    """A polygon about (0, 0) in the plane z = −1 as the outside of a fan: it covers the north."""
    count = len(outline)
    points = np.column_stack([np.vstack([outline, (0, 0)]), np.full(count + 1, -1.0)])
    return points, [list(range(count))] + [[(i + 1) % count, i, count] for i in range(count)]


def star(count, inner):
    turn = 2 * np.pi * np.arange(count) / count
    return np.column_stack([np.cos(turn), np.sin(turn)]) * np.resize([1, inner], count)[:, None]


def with_edges_removed(faces, share, random):
    """Join faces at random, for as long as each stays a simple cycle."""
    polygons = dict(enumerate(map(list, faces)))
    owner = {(p[i - 1], p[i]): k for k, p in polygons.items() for i in range(3)}
    edges = models.edges_of(faces)
    for a, b in random.permutation(edges)[: int(share * len(edges))].tolist():
        left, right = polygons[owner[a, b]], polygons[owner[b, a]]
        if len(set(left) & set(right)) == 2 and len(polygons) > 3:
            left, right = np.roll(left, -left.index(b)), np.roll(right, -right.index(a))
            del polygons[owner[b, a]]
            polygons[owner[a, b]] = joined = [*left[:-1].tolist(), *right[:-1].tolist()]
            owner.update({(joined[i - 1], v): owner[a, b] for i, v in enumerate(joined)})
    return list(polygons.values())


def check_polygons(points, polygons):
    t = sm.from_drawing(points, polygons)
    assert np.array_equal(t.vertices[: len(points)], points)
    assert t.polygons == loops(polygons)
    assert oracle.is_embedding(t.vertices, t.faces, full=True)
    return t


@pytest.mark.parametrize("count", [4, 10, 200])
@pytest.mark.parametrize("inner", [1, 0.3])
@pytest.mark.parametrize("size", [0.01, 1, 100])
def test_a_polygon_that_holds_a_hemisphere_gets_one_helper_vertex(count, inner, size):
    t = check_polygons(*wheel(size * star(count, inner)))
    assert t.added_vertices.tolist() == [count + 1]


def test_a_polygon_that_is_exactly_a_hemisphere_gets_its_pole():
    points, polygons = wheel(star(6, 1))
    points[:6, 2] = 0
    assert same_directions(check_polygons(points, polygons).vertices[-1], (0, 0, 1))


def test_an_everted_triangle_stays_everted():
    t = sm.from_drawing(*wheel(star(3, 1)))
    assert (t.everted, len(t.vertices)) == (0, 4)


@pytest.mark.parametrize("seed", range(24))
def test_winding_faces_of_any_size_are_triangulated(seed):
    random = np.random.default_rng(seed)
    given = sm.examples.flipped((12, 40, 160)[seed % 3], seed)
    polygons = with_edges_removed(given.faces.tolist(), (0.3, 1.0)[seed % 2], random)
    check_polygons(given.vertices * random.uniform(0.1, 10, (len(given.vertices), 1)), polygons)


@pytest.mark.parametrize("count", [3, 30])
def test_corners_in_a_straight_line_make_no_thin_triangle(count):
    points, _ = models.cube()
    polygons = models.cube()[1]
    for a, b in models.edges_of(polygons):
        between = list(range(len(points), len(points) + count))
        points = np.vstack([points, np.linspace(points[a], points[b], count + 2)[1:-1]])
        for polygon in polygons:
            for i in reversed(range(len(polygon))):
                if {polygon[i - 1], polygon[i]} == {a, b}:
                    polygon[i:i] = between if polygon[i] == b else between[::-1]
    turn = np.linalg.qr(np.random.default_rng(0).normal(size=(3, 3)))[0]
    for drawn in (points, points @ turn * np.linalg.det(turn)):
        t = check_polygons(drawn, polygons)
        assert len(t.added_vertices) == 0
        assert thinnest(t) > 0.1 / count


def test_a_vertex_of_degree_two_repeats_no_edge():
    points, polygons = models.ball(8)
    a, b, c = polygons[0]
    other = next(p for p in polygons[1:] if a in p and b in p)
    other.insert(other.index(b) + 1, 8)
    polygons[0] = [a, 8, b, c]
    t = check_polygons(np.vstack([points, points[a] + points[b] + 0.1 * points[c]]), polygons)
    assert len(set(map(tuple, t.edges.tolist()))) == 21


def test_a_folded_drawing_is_refused_with_its_polygons():
    points, polygons = models.uv_sphere(8, 6)
    points[12] = points[14] + 0.01
    with pytest.raises(sm.MeshError, match="folded") as caught:
        sm.from_drawing(points, polygons)
    assert caught.value.faces
    assert all(12 in polygons[face] for face in caught.value.faces)


def test_a_drawing_is_never_repaired():
    points, polygons = models.cube()
    for mesh, cause in [
        ((points, polygons[1:]), "holes"),
        ((points, [polygons[0][::-1], *polygons[1:]]), "reversed faces"),
        ((points, [p[::-1] for p in polygons]), "folded faces"),
        ((np.vstack([points, (1, 2, 3)]), polygons), "loose vertices"),
        ((points - 1, polygons), "no direction from the centre"),
        ((points, [*polygons, [0, 1]]), "faulty faces"),
    ]:
        with pytest.raises(sm.MeshError) as caught:
            sm.from_drawing(*mesh)
        assert list(caught.value.causes) == [cause]


@pytest.mark.parametrize("shift", [0, 50])
@pytest.mark.parametrize(
    "make", [models.cube, models.uv_sphere, models.cone, models.cylinder, lambda: models.ball(50)]
)
def test_edges_alone_give_the_faces(make, shift):
    points, polygons = make()
    t = sm.from_mesh(points + shift, [], edges=models.edges_of(polygons))
    check_drawing(t)
    assert t.provenance.method == "drawing"
    assert cycles(t.polygons) == cycles(polygons)


def test_edges_alone_may_leave_a_hemisphere_empty():
    points, polygons = wheel(star(10, 0.5))
    t = sm.from_mesh(oracle.directions(points), [], edges=models.edges_of(polygons))
    assert cycles(t.polygons) == cycles(polygons)
    assert same_directions(t.vertices[:-1], points)


def test_split_and_loose_edges_are_mended_and_other_pieces_are_offered_for_salvage():
    wires = models.soup(models.cube()[0], models.edges_of(models.cube()[1]))
    points, edges = models.together(wires, (np.array([(3, 0, 0), (4, 0, 0), (5, 0, 0)]), [[0, 1]]))
    assert set(sm.from_mesh(points, [], edges=edges).provenance.repairs) == {
        "removed 1 loose vertex",
        "welded 16 split vertices",
        "removed 1 loose edge",
    }
    edges.append([25, 26])
    with pytest.raises(sm.MeshError, match="2 separate pieces") as caught:
        sm.from_mesh(points, [], edges=edges)
    assert caught.value.repairable
    assert len(sm.from_mesh(points, [], edges=edges, salvage=True).polygons) == 6


def test_a_flat_graph_is_seen_from_its_origin_if_that_is_off_its_plane():
    points, polygons = wheel(star(6, 1))
    edges = models.edges_of(polygons)
    assert same_directions(sm.from_mesh(points, [], edges=edges).vertices[:-1], points)
    t = sm.from_mesh(points, [], edges=edges, origin=(0.1, 0.1, -1))
    assert t.provenance.method == "plane"
    assert same_directions(t.vertices[:7], points - t.provenance.centre)


def crosses(points, first, second):
    """Whether positive combinations of the two pairs of ends can be equal."""
    weights = np.linalg.svd(np.vstack([points[list(first)], -points[list(second)]]).T)[2][-1]
    return len({*first, *second}) == 4 and abs(np.sign(weights).sum()) == 4


@pytest.mark.parametrize("seed", range(8))
def test_exactly_the_crossing_edges_are_named(seed):
    points, faces = models.ball(16, seed)
    edges = models.edges_of(faces)
    if seed % 2:
        points[[0, 1]] = points[[1, 0]]
    else:
        edges.append(next(e for e in itertools.combinations(range(16), 2) if e not in edges))
    pairs = [pair for pair in itertools.combinations(edges, 2) if crosses(points, *pair)]
    with pytest.raises(sm.MeshError, match="cross") as caught:
        sm.from_mesh(points, [], edges=edges)
    assert caught.value.causes == {"crossings": len(pairs)}
    assert set(caught.value.edges) == set(itertools.chain(*pairs))


def test_an_edge_through_a_vertex_or_between_antipodes_is_named():
    points, faces = models.hull(np.vstack([np.eye(3), -np.eye(3)]))
    with pytest.raises(sm.MeshError, match="opposite") as caught:
        sm.from_mesh(points, [], edges=[*models.edges_of(faces), (0, 3)])
    assert caught.value.edges == ((0, 3),)
    points = np.vstack([points, np.sqrt([0.5, 0.5, 0])])
    with pytest.raises(sm.MeshError, match="cross") as caught:
        sm.from_mesh(points, [], edges=[*models.edges_of(faces), (2, 6)])
    assert set(caught.value.edges) == {(0, 1), (2, 6)}


@pytest.mark.parametrize("seed", range(40))
def test_three_connectivity_agrees_with_networkx(seed):
    points, faces = models.ball(20, seed)
    edges = np.random.default_rng(seed).permutation(models.edges_of(faces))[2 + seed % 9 :]
    graph = nx.Graph(edges.tolist())
    t = sm.from_mesh(points, [], edges=edges)
    check_drawing(t, full=False)
    assert t.general == (len(graph) < 20 or nx.node_connectivity(graph) < 3)
    assert t.graph_edges.tolist() == sorted(np.sort(edges).tolist())

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import spheremorph as sm
from spheremorph.morphs.matching import match
from support.convex_solids import cone, drawing, globe, hull, prism, shuffled, voronoi
from support.oracle import directions

SOLIDS = {
    "tetrahedron": cone(3),
    "cube": prism(4),
    "prism": prism(7),
    "cone": cone(6),
    "octahedron": globe(4, 1),
    "globe": globe(5, 3),
    "hull": hull(12, 1),
    "voronoi": voronoi(9, 2),
}


def loops(polygons):
    return [tuple(np.roll(p, -np.argmin(p)).tolist()) for p in polygons]


def all_matches(source, target):
    """Every isomorphism that keeps the polygons' direction, by NetworkX."""
    ours, theirs = (
        nx.Graph((p[i - 1], p[i]) for p in t.polygons for i in range(len(p)))
        for t in (source, target)
    )
    for found in nx.isomorphism.GraphMatcher(ours, theirs).isomorphisms_iter():
        images = np.array([found[v] for v in range(len(found))])
        if {*loops(images[list(p)] for p in source.polygons)} == {*loops(target.polygons)}:
            yield images


def distance(a, b):
    return ((directions(a) - directions(b)) ** 2).sum()


def mirror(vertices, polygons):
    return vertices * [-1, 1, 1], [p[::-1] for p in polygons]


def test_the_same_polygons_keep_the_vertex_order_even_if_another_match_moves_less():
    vertices, polygons = prism(6)
    turned = vertices * [-1, -1, 1]
    source, target = drawing(vertices, polygons), drawing(turned, polygons[::-1], seed=1)
    matched = match(source, target)
    assert np.array_equal(matched.vertices, turned)
    assert loops(matched.polygons) == loops(source.polygons)
    assert np.array_equal(matched.faces, target.faces)


def test_the_same_triangles_are_listed_as_the_source_lists_them():
    source = drawing(*hull(30, 0))
    matched = match(source, drawing(*shuffled(*hull(30, 0), seed=1), seed=2))
    assert np.array_equal(matched.faces, source.faces)
    assert np.array_equal(matched.vertices, source.vertices)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", SOLIDS)
def test_the_match_moves_least(name, seed):
    vertices, polygons = SOLIDS[name]
    turn = Rotation.random(random_state=seed).as_matrix() * [1, 1.5, 2]
    source = drawing(vertices, polygons)
    target = drawing(*shuffled(vertices @ turn, polygons, seed), seed=seed + 1)
    matches = list(all_matches(source, target))
    by_number = [m for m in matches if (m == np.arange(len(m))).all()]
    least = min(distance(source.vertices, target.vertices[m]) for m in by_number or matches)
    matched = match(source, target)
    assert loops(matched.polygons) == loops(source.polygons)
    assert distance(source.vertices, matched.vertices) == pytest.approx(least)


@pytest.mark.parametrize("solid", [prism(300), cone(500), globe(40, 30), voronoi(800, 0)])
def test_a_shuffled_copy_of_a_large_solid_does_not_move(solid):
    source = drawing(*solid)
    matched = match(source, drawing(*shuffled(*solid, seed=3), seed=4))
    assert np.array_equal(matched.vertices, source.vertices)


def test_helper_vertices_come_last_and_follow_the_source():
    vertices, polygons = prism(5)
    everywhere = range(len(polygons))
    source = drawing(vertices, polygons, hubs=everywhere)
    target = drawing(*shuffled(vertices, polygons, seed=1), hubs=everywhere)
    assert np.array_equal(match(source, target).faces, source.faces)
    matched = match(drawing(vertices, polygons), target)
    assert np.array_equal(matched.vertices[:10], vertices)
    assert matched.added_vertices.tolist() == list(range(10, 17))
    assert len(match(source, drawing(vertices, polygons)).vertices) == 10


def test_mirror_images_are_named():
    source, target = drawing(*hull(20, 0)), drawing(*mirror(*hull(20, 0)))
    assert not list(all_matches(source, target))
    with pytest.raises(sm.MatchError, match="mirror images"):
        match(source, target)


def test_the_mirror_image_of_a_symmetric_graph_matches():
    source = drawing(*cone(6))
    matched = match(source, drawing(*mirror(*cone(6))))
    assert np.allclose(matched.vertices, source.vertices)


def test_different_graphs_are_named():
    with pytest.raises(sm.MatchError, match=r"different graphs.*8 vertices and 12 edges.*18 edges"):
        match(drawing(*prism(4)), drawing(*hull(8, 0)))
    with pytest.raises(sm.MatchError, match=r"different graphs.*join up differently"):
        match(drawing(*hull(20, 0)), drawing(*hull(20, 1)))


def test_small_random_graphs_match_exactly_when_networkx_says_so():
    solids = [hull(10, seed) for seed in range(6)]
    drawings = [drawing(*s) for s in solids] + [drawing(*mirror(*s)) for s in solids]
    outcomes = set()
    for source in drawings:
        for target in drawings:
            try:
                outcome = "matched" if match(source, target) else None
            except sm.MatchError as error:
                outcome = "mirror" if "mirror images" in str(error) else "different"
            mirrored = drawing(*mirror(target.vertices, target.polygons))
            if list(all_matches(source, target)):
                assert outcome == "matched"
            else:
                assert outcome == ("mirror" if list(all_matches(source, mirrored)) else "different")
            outcomes.add(outcome)
    assert outcomes == {"matched", "mirror", "different"}


def test_matching_can_be_cancelled():
    with pytest.raises(sm.Cancelled):
        match(drawing(*prism(9)), drawing(*shuffled(*prism(9), 0)), progress=lambda *_: False)

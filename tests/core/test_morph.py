import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import spheremorph as sm
from spheremorph.layout.drawing import round_embedding
from spheremorph.morphs.methods import sink as southern
from spheremorph.morphs.methods.ends import common_triangles
from spheremorph.morphs.segments import stored
from support.morphs import assert_draws_the_graph, assert_embedded_throughout, assert_joins, drawing
from support.oracle import directions
from support.polygon_graphs import darts, prism, thinned, wound_tube
from support.shared import case

METHODS = ["sink", "full", "one_bend"]
PAIRS = [f"{family}_{i}" for family in ("flipped", "antipodal") for i in (1, 2, 3)]


def checked(source, target, method, **options):
    morph = sm.morph(source, target, method, **options)
    assert_embedded_throughout(morph, full=method == "full", samples=(0, 0.3, 0.7, 1))
    assert_joins(morph, source, target or round_embedding(stored(source)))
    if target is None:
        assert_round(sm.drawing_at(morph, -1))
    assert_draws_the_graph(morph, source, bends=method == "one_bend")
    for stage in morph.stages:
        if stage.name == "Planar Morph":
            assert (morph.keys[stage.first : stage.last + 1, np.unique(stage.faces), 2] < 0).all()
    return morph


def assert_round(t):
    """Full, about its centre, and the projection of a convex polyhedron if all faces are drawn."""
    assert t.everted is None
    assert np.linalg.norm(directions(t.vertices).mean(axis=0)) < 0.5
    assert len(t.added_edges) or sm.coherence(t).coherent


def names(morph):
    return [stage.name for stage in morph.stages]


def turned(t, vector):
    return t.moved(Rotation.from_rotvec(vector).apply(t.vertices.copy()))


@pytest.mark.parametrize("method", METHODS)
def test_a_shaddock_becomes_the_regular_icosahedron(method):
    t = sm.examples.shaddock(np.radians(30))
    end = directions(checked(t, None, method).keys[-1])
    assert np.allclose((end[t.edges[:, 0]] * end[t.edges[:, 1]]).sum(axis=1), 5**-0.5, atol=1e-5)


def test_the_papers_example_needs_no_rotation_and_no_intermediate():
    morph = sm.morph(sm.examples.shaddock(np.radians(30)), sm.examples.shaddock(-0.388))
    assert names(morph) == ["Sink", "Planar Morph", "Unsink"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(3))
def test_ugly_pairs(method, seed):
    checked(*sm.examples.flipped_pair(60, seed), method)
    checked(*sm.examples.antipodal_pair(15, seed), method)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", PAIRS)
def test_reference_pairs(name, method):
    checked(case(name), case(f"{name}_target"), method)


@pytest.mark.parametrize("method", METHODS)
def test_the_ends_may_be_equal_or_half_a_turn_apart(method):
    t = sm.examples.flipped(20, 1)
    checked(t, t, method)
    checked(t, t.moved(t.vertices * (-1, -1, 1)), method)


@pytest.mark.parametrize("method", METHODS)
def test_lengths_do_not_matter(method):
    source, target = sm.examples.flipped_pair(30, 0)
    lengths = np.logspace(-6, 6, 30)[:, None]
    checked(
        source.moved(source.vertices * lengths), target.moved(target.vertices / lengths), method
    )


def test_with_no_common_face_the_morph_goes_through_a_coherent_drawing(monkeypatch):
    source, target = sm.examples.schonhardt(np.radians(50)), sm.examples.schonhardt(np.radians(25))
    # Offered only the top and bottom faces for the direct way, the source cannot sink.
    order = southern.face_order
    polar = np.flatnonzero(np.ptp(source.vertices[source.faces, 2], axis=1) < 1e-9)

    def offered(start, end):
        both = np.allclose([start.vertices, end.vertices], [source.vertices, target.vertices])
        return polar if both else order(start, end)

    monkeypatch.setattr(southern, "face_order", offered)
    monkeypatch.setattr(southern, "tries_for", lambda t: 1)
    morph = checked(source, target, "sink")
    assert names(morph).count("Planar Morph") == 2
    first = morph.stages[names(morph).index("Unsink")]
    assert sm.coherence(source.moved(morph.keys[first.last])).coherent


@pytest.mark.parametrize("method", METHODS)
def test_the_way_through_a_coherent_drawing_can_be_forced(method):
    source, target = sm.examples.shaddock(0.5), sm.examples.shaddock(0.4)
    morph = checked(source, target, method, via_coherent=True)
    middle = next(stage for stage in morph.stages if stage.kind in ("unsink", "full"))
    assert middle is not morph.stages[-1]
    assert sm.coherence(source.moved(morph.keys[middle.last, :12])).coherent
    assert not sm.coherence(target).coherent


@pytest.mark.parametrize("method", ["sink", "one_bend"])
def test_ends_with_everted_faces(method):
    t = sm.examples.random_hull(20, 3)
    one, other = (sm.drawing_at(sm.sink(t, pole), -1) for pole in ((0, 0, 1), (1, 0, -1)))
    assert one.everted != other.everted
    for source, target in ((one, t), (t, turned(one, (1, 2, 0))), (one, other), (other, None)):
        checked(source, target, method)


def test_stay_full_refuses_an_everted_end_and_names_another_method():
    t = sm.examples.shaddock(0.1)
    with pytest.raises(sm.MorphError, match=r"target has an everted face.*Try Sink"):
        sm.morph(t, sm.drawing_at(sm.sink(t), -1), "full")


@pytest.mark.parametrize("method", ["sink", "one_bend"])
def test_unidirectional_steps_move_all_vertices_in_parallel(method):
    source, target = sm.examples.flipped_pair(14, 2)
    morph = checked(source, target, method, unidirectional=True)
    for stage in (stage for stage in morph.stages if stage.name == "Planar Morph"):
        keys = morph.keys[stage.first : stage.last + 1, np.unique(stage.faces)].astype(float)
        plane = keys[..., :2] / keys[..., 2:]
        spread = np.linalg.svd(np.diff(plane, axis=0), compute_uv=False)
        assert spread[:, 1].max() < 1e-6 * np.abs(plane).max() < spread[:, 0].max()
        assert len(keys) <= 4 * (3 * len(keys[0]) + 15)


@pytest.mark.parametrize(
    "make",
    [
        lambda: sm.examples.schonhardt(np.radians(50)),
        lambda: sm.examples.shaddock(np.radians(55)),
        lambda: sm.examples.unshellable(),
        lambda: case("no_shelling_direction"),
    ],
)
def test_one_bend_sinks_along_a_seam(make):
    t = make()
    morph = checked(t, None, "one_bend")
    stage = morph.stages[names(morph).index("Sink")]
    assert len(stage.seam) == len(np.unique(stage.faces)) - len(t.vertices) > 0
    assert not morph.keys[stage.first : stage.last + 1, stage.seam, 0].any()
    used = np.unique(stage.faces)
    refined = sm.SphereTriangulation(morph.keys[stage.first, used], stage.faces)
    assert sm.shellability(refined).shellable


def test_stay_full_uses_the_direct_blend_where_it_can():
    morph = checked(sm.examples.schonhardt(0.8), sm.examples.schonhardt(-0.3), "full")
    assert len(morph.keys) == 2


@pytest.mark.parametrize("seed", range(4))
def test_stay_full_is_one_motion_with_no_corner_or_detour(seed):
    source, target = sm.examples.flipped_pair(60, seed)
    target = turned(target, (0, 1, 1))
    morph = sm.morph(source, target, "full")
    path = np.array([drawing(morph, p) for p in np.arange(0, len(morph.keys) - 0.99, 0.125)])
    moves = np.diff(path, axis=0).reshape(len(path) - 1, -1)
    headings = directions(moves)
    assert len(morph.keys) > 2
    assert (headings[1:] * headings[:-1]).sum(axis=1).min() > np.cos(np.radians(20))
    shortest = np.arccos((source.vertices * target.vertices).sum(axis=1))
    assert np.linalg.norm(moves, axis=1).sum() < 1.6 * np.linalg.norm(shortest)


def test_stay_full_unwinds_a_long_tube():
    checked(wound_tube(8, 60, -3), wound_tube(8, 60, 3), "full")


POLYGON_PAIRS = {
    "different diagonals": lambda: (darts(0), darts(1)),
    "non-convex": lambda: (prism(8, top=1.5, star=1.0), prism(8, top=1.5, star=-1.0, twist=0.3)),
    "larger than a hemisphere": lambda: (prism(5, top=-0.3, bottom=-2), prism(5, twist=0.4)),
    "opposite large faces": lambda: (prism(6, top=-0.3, bottom=-2), prism(6, top=2, bottom=0.3)),
    "to the round drawing": lambda: (prism(6, top=-0.5, bottom=-3, star=0.4), None),
    "far apart": lambda: (darts(0), turned(darts(3), (2, 1, 0))),
}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", POLYGON_PAIRS)
def test_polygon_graphs(name, method):
    checked(*POLYGON_PAIRS[name](), method)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(3))
def test_ugly_polygon_graphs_with_one_end_in_a_hemisphere(seed, method):
    source, target = sm.examples.flipped_pair(16, seed)
    sunk = sm.drawing_at(sm.sink(target, sm.find_sinking_direction(target).direction), -1)
    source, target = thinned((source, sunk), seed, share=1.0)
    assert len(target.added_vertices)
    checked(source, target, method)


def test_the_darts_really_need_different_diagonals():
    assert common_triangles(darts(0), darts(1)) is None


@pytest.mark.parametrize("method", METHODS)
def test_a_relabelled_target_is_matched(method):
    source, target = sm.examples.flipped_pair(25, 4)
    order = np.random.default_rng(0).permutation(25)
    shuffled = sm.SphereTriangulation(target.vertices[order], np.argsort(order)[target.faces[::-1]])
    assert_joins(sm.morph(source, shuffled, method), source, target)


@pytest.mark.parametrize("method", METHODS)
def test_a_result_can_be_repeated_and_cancelled(method):
    pair = sm.examples.flipped_pair(30, 1)
    assert np.array_equal(sm.morph(*pair, method).keys, sm.morph(*pair, method).keys)
    with pytest.raises(sm.Cancelled):
        sm.morph(*pair, method, progress=lambda fraction, label: fraction < 0.2)


def test_bad_arguments():
    t = sm.examples.shaddock(0.1)
    with pytest.raises(sm.InputError, match="one_bend"):
        sm.morph(t, method="bend")
    with pytest.raises(sm.InputError, match="SphereTriangulation"):
        sm.morph(t, t.vertices)
    with pytest.raises(sm.InputError, match="no planar stage"):
        sm.morph(t, method="full", unidirectional=True)
    with pytest.raises(sm.LimitError, match="Turn that option off"):
        sm.morph(sm.examples.random_hull(400, 0), unidirectional=True)

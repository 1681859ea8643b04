"""The Morph button, its target, appending and retiming."""

import bpy
import numpy as np
import pytest

import spheremorph as sm
from support import oracle
from support.extension import addon
from support.playback import (
    assert_plays,
    column,
    directions_at,
    frames_of,
    go_to,
    keys_of,
    triangles_of,
    vertices_of,
)
from support.scenes import (
    active,
    choose,
    data_blocks,
    example,
    markers,
    mesh_object,
    ops,
    primitive,
    snapshot,
)

pytestmark = pytest.mark.usefixtures("node_groups")

METHODS = ["SINK", "FULL", "ONE_BEND"]


def assert_at(obj, frame, drawing):
    wanted = oracle.directions(vertices_of(drawing) @ np.array(drawing.matrix_world.to_3x3()).T)
    np.testing.assert_allclose(directions_at(obj, frame)[: len(wanted)], wanted, atol=2e-6)


def twisted_cube(angle):
    cube = primitive("cube")
    for vertex in cube.data.vertices:
        x, y, z = vertex.co
        c, s = np.cos(angle * z), np.sin(angle * z)
        vertex.co = (c * x - s * y, s * x + c * y, z)
    return cube


@pytest.mark.parametrize("method", METHODS)
def test_a_morph_runs_from_the_active_object_to_the_other(method):
    target = example("SHADDOCK", -10)
    target.rotation_euler = (0.4, 0.1, 0.9)
    source = example("SHADDOCK", 35)
    choose(target, source)
    ops.morph(method=method, length=50)
    obj = active()
    assert_plays(obj, full=method == "FULL")
    assert frames_of(obj) == (1, 51)
    assert_at(obj, 1, source)
    assert_at(obj, 51, target)
    assert ("Stay Full" if method == "FULL" else "Planar Morph") in [name for _, name in markers()]


def test_with_no_target_a_shaddock_becomes_regular():
    source = example("SHADDOCK")
    ops.morph()
    end = directions_at(active(), frames_of(active())[1])
    lengths = [np.linalg.norm(end[a] - end[b]) for a, b in (e.key for e in source.data.edges)]
    np.testing.assert_allclose(lengths, 1 / np.sin(2 * np.pi / 5), atol=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_polygon_meshes_morph_with_only_their_own_edges_drawn(method):
    target, source = twisted_cube(-0.5), twisted_cube(0.5)
    choose(target, source)
    ops.morph(method=method, length=40)
    obj = active()
    assert_plays(obj)
    assert_at(obj, frames_of(obj)[1], target)
    kinds = column(obj.data.attributes["sm_edge_kind"].data, "value", dtype=np.int32)
    own = {edge.key for edge, kind in zip(obj.data.edges, kinds, strict=True) if kind == 0}
    for layout in {stage.layout for stage in obj.spheremorph.stages}:
        sides = {tuple(sorted(f[[i, i - 1]])) for f in triangles_of(obj, layout) for i in range(3)}
        degrees = np.bincount(np.ravel(list(own & sides)))
        assert (degrees[:8] == 3).all() and set(degrees[8:]) <= {0, 2}
    dots = column(obj.data.attributes["sm_vertex_kind"].data, "value", dtype=np.int32)
    assert np.flatnonzero(dots == 0).tolist() == list(range(8))


def test_unidirectional_steps():
    drawing = example()
    ops.morph(length=30)
    plain = len(keys_of(active()))
    choose(drawing)
    ops.morph(unidirectional=True, length=30)
    assert len(keys_of(active())) > plain
    assert_plays(active())


def test_a_morph_can_be_sent_by_way_of_a_coherent_drawing():
    target, source = example(degrees=5), example(degrees=25)
    choose(target, source)
    bpy.context.scene.spheremorph.via_coherent = True
    ops.morph(length=30)
    assert [stage.name for stage in active().spheremorph.stages].count("Planar Morph") == 2
    assert_at(active(), 31, target)


def test_the_target_can_be_picked_or_named():
    picked, named, selected, source = (example(degrees=d) for d in (-20, -10, 5, 25))
    bpy.context.scene.spheremorph.target = picked
    choose(selected, source)
    ops.morph(method="FULL", length=10)
    assert_at(active(), 11, picked)
    choose(selected, source)
    ops.morph(method="FULL", length=10, target=named.name)
    assert_at(active(), 11, named)


def test_an_unclear_or_unfit_target_is_refused():
    torus, cube, other, source = primitive("torus"), primitive("cube"), example(), example()
    for selection, options, message in (
        ((cube, other, source), {}, "3 meshes are selected"),
        ((cube, source), {}, "(?i)different graphs"),
        ((torus, source), {}, "Torus.*handle"),
        ((source,), {"target": "Nothing"}, "no object “Nothing”"),
    ):
        choose(*selection)
        before = snapshot()
        with pytest.raises(RuntimeError, match=message):
            ops.morph(**options)
        assert snapshot() == before


def test_a_mirror_image_is_named_as_one():
    t = sm.examples.flipped(20)
    target, source = (mesh_object(t.vertices, t.faces) for _ in range(2))
    target.scale.x = -1
    choose(target, source)
    with pytest.raises(RuntimeError, match=r"(?i)mirror"):
        ops.morph()


@pytest.mark.parametrize(("first", "second"), [("SINK", "ONE_BEND"), ("ONE_BEND", "FULL")])
def test_appending_goes_from_a_to_b_to_c_with_a_hold(first, second):
    a, b, c = (example("SHADDOCK", degrees) for degrees in (35, -20, 15))
    c.rotation_euler.x = 0.7
    choose(b, a)
    ops.morph(method=first, length=40)
    obj = active()
    halfway, blocks, earlier = directions_at(obj, 17), data_blocks(), markers()
    choose(c, obj)
    ops.append_morph(method=second, length=40, hold=10)
    assert active() == obj and data_blocks() == blocks and frames_of(obj) == (1, 91)
    assert markers()[: len(earlier)] == earlier and markers()[len(earlier)][0] == 51
    assert_plays(obj)
    np.testing.assert_allclose(directions_at(obj, 17)[:12], halfway[:12], atol=1e-4)
    for frame, drawing in ((1, a), (41, b), (46, b), (51, b), (91, c)):
        assert_at(obj, frame, drawing)
    ops.retime(length=160)
    for frame, drawing in ((81, b), (91, b), (171, c)):
        assert_at(obj, frame, drawing)


def test_appending_keeps_the_users_vertex_groups():
    example()
    ops.sink(length=4)
    obj = active()
    obj.vertex_groups.new(name="Mine").add([2], 0.25, "REPLACE")
    ops.append_morph(method="ONE_BEND", length=10)
    assert [group.name for group in obj.vertex_groups] == ["Mine"]
    assert obj.vertex_groups["Mine"].weight(2) == 0.25


def test_an_append_past_the_limit_leaves_the_morph_as_it_was(monkeypatch):
    target = example(degrees=-20)
    example()
    ops.sink(length=10)
    choose(target, active())
    before = snapshot()
    monkeypatch.setattr(addon("model.attributes"), "MAX_LAYOUTS", 1)
    with pytest.raises(RuntimeError, match="Start a new morph"):
        ops.append_morph(method="ONE_BEND")
    assert snapshot() == before
    assert_plays(active())


def test_a_morph_can_follow_a_sink_on_a_turned_object():
    source = example()
    ops.sink(length=20)
    obj = active()
    obj.rotation_euler.z = np.pi / 2
    choose(source, obj)
    ops.append_morph(length=30, hold=0)
    seen = assert_plays(obj)[-1] @ np.array(obj.matrix_world.to_3x3()).T
    np.testing.assert_allclose(seen[:6], vertices_of(source), atol=2e-6)


def test_retiming_keeps_the_keys_and_moves_the_markers():
    example("SHADDOCK")
    ops.morph(length=60)
    obj = active()
    keys, blocks, names = keys_of(obj), data_blocks(), [name for _, name in markers()]
    ops.retime(frame_start=100, length=40, hold=5)
    np.testing.assert_array_equal(keys_of(obj), keys)
    assert data_blocks() == blocks and [name for _, name in markers()] == names
    assert frames_of(obj) == (100, 140 + 5 * (len(names) - 1)) and markers()[0][0] == 100
    second = markers()[1][0]
    np.testing.assert_array_equal(directions_at(obj, second - 5), directions_at(obj, second))
    assert_plays(obj)
    obj.spheremorph.wanted_start = 3
    ops.retime()
    assert frames_of(obj) == (3, 43 + 5 * (len(names) - 1))


def test_a_morph_far_down_the_timeline_plays_and_one_past_the_limit_is_refused():
    example("FLIPPED", vertices=20)
    ops.morph(frame_start=99_000, length=20)
    assert_plays(active())
    with pytest.raises(RuntimeError, match="limit is 100,000"):
        ops.retime(length=5_000)


@pytest.mark.parametrize("method", ["SINK", "ONE_BEND"])
def test_any_frame_can_be_taken_as_input(method):
    source = example("SHADDOCK")
    ops.morph(method=method, length=40)
    obj, count = active(), len(source.data.vertices)
    planar = next(frame for frame, name in markers() if name == "Planar Morph")
    for frame in (1, planar + 1, 41):
        shown = directions_at(obj, frame)
        choose(obj)
        ops.make_triangulation()
        np.testing.assert_allclose(vertices_of(active())[:count], shown[:count], atol=1e-6)
        assert frame == planar + 1 or len(active().data.vertices) == count
        everted = addon("model.drawings").triangulation_of(active()).everted
        assert (everted is not None) == (frame == planar + 1)


def test_a_sunk_frame_morphs_back_also_as_a_plain_mesh():
    source = example()
    ops.sink(length=10)
    sunk = active()
    plain = mesh_object(directions_at(sunk, 11), triangles_of(sunk))
    for start in (sunk, plain):
        go_to(11)
        choose(source, start)
        ops.morph(length=20)
        path = assert_plays(active())
        assert (path[0][:, 2] < 0).all()
        assert_at(active(), 21, source)


def test_edited_shape_keys_are_not_retimed():
    example()
    ops.sink()
    obj = active()
    keys = obj.data.shape_keys.key_blocks
    keys[-1].data[0].co, keys[-1].data[1].co = keys[-1].data[1].co[:], keys[-1].data[0].co[:]
    with pytest.raises(RuntimeError, match="fold"):
        ops.retime(length=10)
    obj.shape_key_add()
    with pytest.raises(RuntimeError, match="Shape keys were added"):
        ops.retime(length=10)

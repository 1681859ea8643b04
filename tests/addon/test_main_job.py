"""Make, test, find a direction, sink: read back from Blender at and between frames."""

import bpy
import numpy as np
import pytest
from mathutils import Euler

import spheremorph as sm
from support import oracle
from support.extension import addon
from support.playback import (
    assert_plays,
    assert_sinks,
    column,
    directions_at,
    frames_of,
    keys_of,
    triangles_of,
    vertices_of,
)
from support.scenes import (
    active,
    answers,
    banana,
    choose,
    describe,
    example,
    markers,
    mesh_object,
    ops,
    primitive,
    refusals,
    snapshot,
)

pytestmark = pytest.mark.usefixtures("node_groups")

PRIMITIVES = ["cube", "ico_sphere", "uv_sphere", "cone", "cylinder"]


def drawn_edges(obj):
    kinds = column(obj.data.attributes["sm_edge_kind"].data, "value", dtype=np.int32)
    return {edge.key for edge, kind in zip(obj.data.edges, kinds, strict=True) if kind == 0}


@pytest.mark.parametrize("kind", PRIMITIVES)
def test_a_primitive_goes_through_all_four_steps(kind):
    mesh = primitive(kind)
    before = describe(mesh)
    assert ops.make_triangulation() == {"FINISHED"}
    drawing = active()
    assert drawn_edges(drawing) == {edge.key for edge in mesh.data.edges}
    assert oracle.is_embedding(vertices_of(drawing), triangles_of(drawing), full=True)
    ops.test_shellability()
    assert active() == drawing
    assert answers()["Shellable"] and answers()["Sinkable"] and drawing.spheremorph.nudged
    ops.find_shelling_direction()
    assert answers()["Shellable"] and not drawing.spheremorph.nudged
    ops.sink(length=24)
    path = assert_sinks(active())
    np.testing.assert_allclose(path[0], oracle.directions(vertices_of(mesh)), atol=1e-6)
    assert drawn_edges(active()) == drawn_edges(drawing)
    assert describe(mesh) == before


@pytest.mark.parametrize("turn", [(0, 0, 0.5), (np.pi / 4, 0, 0)])
@pytest.mark.parametrize("kind", PRIMITIVES)
def test_a_primitive_sinks_in_one_click_however_it_is_turned(kind, turn):
    primitive(kind, rotation=turn)
    ops.sink(length=6)
    assert_sinks(active())


@pytest.mark.parametrize(
    "name",
    [
        "make_triangulation",
        "test_shellability",
        "find_shelling_direction",
        "find_sinking_direction",
        "direction_map",
        "sink",
        "morph",
    ],
)
@pytest.mark.parametrize("subject", ["mesh", "baked", "map"])
def test_operators_run_with_their_defaults_on_anything(name, subject):
    primitive("cube", rotation=(0.3, 0.2, 0.1), location=(1, 2, 3))
    if subject != "mesh":
        ops.sink() if subject == "baked" else ops.direction_map(detail=2)
    assert getattr(ops, name)() == {"FINISHED"}
    assert bpy.context.selected_objects == [active()]
    assert active().spheremorph.format_version == 3
    assert active().rotation_euler == Euler()


@pytest.mark.parametrize(
    ("degrees", "coherent", "shellable", "sinkable"),
    [
        (-1, True, True, True),
        (1, False, False, True),
        (29.9, False, False, True),
        (30, False, False, False),
        (50, False, False, False),
    ],
)
def test_the_schonhardt_thresholds(degrees, coherent, shellable, sinkable):
    drawing = example(degrees=degrees)
    ops.test_shellability()
    found = answers()
    assert (found["Coherent"], found["Shellable"]) == (coherent, shellable)
    assert found["Sinkable"] == found["Floatable"] == sinkable
    drawing.rotation_euler.x = np.pi / 2
    ops.test_shellability()
    assert answers()["Shellable"]


def test_sink_follows_longitudes_and_needs_no_shelling():
    drawing = example(degrees=20)
    ops.sink(length=30)
    path = assert_sinks(active())
    assert markers() == [(1, "Sink")]
    longitudes = oracle.directions(path[..., :2])
    np.testing.assert_allclose(longitudes - longitudes[0], 0, atol=1e-5)
    np.testing.assert_array_equal(keys_of(active())[0], vertices_of(drawing))


def test_the_shape_keys_are_the_librarys_certified_keys():
    drawing = example("FLIPPED", vertices=30)
    t = sm.SphereTriangulation(vertices_of(drawing), triangles_of(drawing))
    for solution in ("CENTRED", "PAPER"):
        choose(drawing)
        ops.sink(solution=solution)
        np.testing.assert_array_equal(keys_of(active()), sm.sink(t, solution=solution.lower()).keys)


def test_an_unsinkable_drawing_is_refused_until_a_direction_is_found():
    example(degrees=50)
    before = snapshot()
    with pytest.raises(RuntimeError, match=r"(?i)not sinkable|cannot be sunk"):
        ops.sink()
    assert snapshot() == before and refusals()[0].unsinkable
    ops.find_shelling_direction()
    ops.sink(frame_start=10, length=40)
    assert_sinks(active())
    assert frames_of(active()) == (10, 50)
    assert [name for _, name in markers()] == ["Rotate", "Sink"] and markers()[0][0] == 10


def test_the_axis_turns_with_the_opening_rotation():
    drawing = example()
    drawing.spheremorph.pole_mode, drawing.spheremorph.pole = "CUSTOM", (0.9, 0.3, -0.3)
    ops.sink(length=40)
    obj, pole = active(), oracle.directions((0.9, 0.3, -0.3))
    heights = vertices_of(drawing) @ pole
    for frame in range(1, obj.spheremorph.stages[0].last_frame + 1):
        points = directions_at(obj, frame)
        axis = oracle.directions(addon("model.look").get_input(obj, "Pole"))
        np.testing.assert_allclose(points @ axis, heights, atol=0.03)
    np.testing.assert_allclose(axis, (0, 0, 1), atol=1e-5)


def test_motion_is_even_and_eased():
    example("ANTIPODAL", pairs=6)
    ops.find_sinking_direction()
    ops.sink()
    stage = active().spheremorph.stages[-1]
    path = [directions_at(active(), f) for f in range(stage.first_frame, stage.last_frame + 1)]
    steps = np.linalg.norm(np.diff(path, axis=0), axis=2).max(axis=1)
    assert steps.max() < 2.5 * steps.mean()
    assert max(steps[0], steps[-1]) < 0.2 * steps.mean()


def test_the_sidebars_settings_are_the_defaults():
    example()
    settings = bpy.context.scene.spheremorph
    settings.frame_start, settings.sink_length = 7, 33
    ops.sink()
    assert frames_of(active()) == (7, 40)


def test_an_answer_lasts_until_the_mesh_or_the_pole_changes():
    drawing = example()
    ops.test_shellability()
    tested = answers()
    assert len(tested) == 4
    drawing.location.x, drawing.name = 5, "Renamed"
    bpy.context.view_layer.update()
    assert answers() == tested
    drawing.rotation_euler.y = 1
    bpy.context.view_layer.update()
    assert answers() == {"Coherent": False}
    drawing.spheremorph.pole_mode = "CUSTOM"
    assert answers() == tested
    drawing.data.vertices[0].co.z += 0.01
    assert answers() == {}


def test_coherence_that_takes_too_long_is_left_open(monkeypatch):
    monkeypatch.setattr(addon("operators.analyse"), "COHERENCE_SECONDS", 0)
    example()
    ops.test_shellability()
    assert set(answers()) == {"Shellable", "Sinkable", "Floatable"}
    ops.test_shellability(patient=True)
    assert answers()["Coherent"] is False


def test_a_zero_pole_is_refused():
    stored = example().spheremorph
    stored.pole_mode, stored.pole = "CUSTOM", (0, 0, 0)
    for operator in (ops.test_shellability, ops.sink):
        with pytest.raises(RuntimeError, match="not all zero"):
            operator()
    ops.find_shelling_direction()
    assert answers()["Shellable"]


def test_the_method_is_recorded():
    primitive("cube")
    ops.make_triangulation()
    assert "origin" in active().spheremorph.method
    cube = primitive("cube")
    mesh_object(vertices_of(cube) + 5, [p.vertices for p in cube.data.polygons])
    ops.make_triangulation()
    assert "kernel" in active().spheremorph.method
    banana()
    ops.make_triangulation()
    assert "mapped" in active().spheremorph.method


def test_inflating_comes_first_and_is_labelled():
    model = banana()
    ops.find_sinking_direction()
    ops.sink(inflate=True, length=50)
    obj, look = active(), addon("model.look")
    assert markers()[0] == (1, "Inflate (not certified)") and frames_of(obj) == (1, 51)
    start = directions_at(obj, 1)
    assert look.get_input(obj, "Inflate") == 0
    np.testing.assert_array_equal(directions_at(obj, markers()[1][0]), start)
    assert look.get_input(obj, "Inflate") == 1
    shape = column(obj.data.attributes["sm_model"].data, "vector", 3) * obj.scale.x
    np.testing.assert_allclose(np.ptp(shape - vertices_of(model), axis=0), 0, atol=1e-5)
    assert_plays(obj)


def test_results_stand_clear_of_each_other_and_of_the_mesh():
    cube = primitive("cube", location=(0, 1, 2))
    ops.make_triangulation()
    drawing = active()
    ops.sink()
    sunk = active()
    choose(drawing)
    ops.sink()
    centres = np.array([obj.location for obj in (cube, drawing, sunk, active())])
    assert (np.diff(centres[:, 0]) > 2.5 * drawing.scale.x).all()
    assert (centres[:, 1:] == (1, 2)).all()

"""Examples, witnesses and the direction map."""

import json

import bpy
import numpy as np
import pytest
from mathutils import Vector

import spheremorph as sm
from support import oracle
from support.extension import addon
from support.playback import assert_sinks, column, triangles_of, vertices_of
from support.scenes import (
    active,
    answers,
    choose,
    data_blocks,
    example,
    ops,
    selected_elements,
    snapshot,
)
from tools.check_certificate import check

pytestmark = pytest.mark.usefixtures("node_groups")


def triangulation(obj):
    return sm.SphereTriangulation(vertices_of(obj), triangles_of(obj))


@pytest.mark.parametrize(
    ("family", "options", "count"),
    [
        ("SCHONHARDT", {}, 6),
        ("SHADDOCK", {}, 12),
        ("RANDOM_HULL", {"vertices": 40}, 40),
        ("FLIPPED", {"vertices": 20, "seed": 3}, 20),
        ("ANTIPODAL", {"pairs": 5}, 14),
        ("ROTOR", {"segments": 8}, 22),
        ("TWISTED_PRISM", {"sides": 5}, 12),
        ("SQUARE_ROTOR", {}, 10),
        ("ACUTE_UNSINKABLE", {}, 25),
        ("TWISTED_LATTICE", {"rings": 4}, 50),
        ("UNSHELLABLE", {}, 24),
        ("UNSHELLABLE", {"circles": 4}, 48),
    ],
)
def test_each_example_is_added_at_the_cursor(family, options, count):
    bpy.context.scene.cursor.location = (1, 2, 3)
    obj = example(family, **options)
    assert len(obj.data.vertices) == count and obj.location == Vector((1, 2, 3))
    assert oracle.is_embedding(vertices_of(obj), triangles_of(obj), full=True)


@pytest.mark.parametrize(
    ("family", "preset", "expected"),
    [
        ("SCHONHARDT", "COHERENT", (True, True, True)),
        ("SCHONHARDT", "SINKABLE", (False, False, True)),
        ("SCHONHARDT", "UNSINKABLE", (False, False, False)),
        ("SHADDOCK", "COHERENT", (True, True, True)),
        ("SHADDOCK", "SHELLABLE", (False, True, True)),
        ("SHADDOCK", "JESSEN", (False, False, True)),
        ("SHADDOCK", "UNSINKABLE", (False, False, False)),
    ],
)
def test_each_preset_is_of_its_class(family, preset, expected):
    example(family, **{f"{family.lower()}_preset": preset})
    ops.test_shellability()
    assert tuple(answers()[name] for name in ("Coherent", "Shellable", "Sinkable")) == expected


def test_an_impossible_example_is_refused():
    before = snapshot()
    with pytest.raises(RuntimeError, match="twist"):
        example(degrees=80)
    assert snapshot() == before


@pytest.mark.parametrize(
    ("family", "question", "proved"),
    [
        ("ACUTE_UNSINKABLE", "SINKABLE", "under 90 degrees, is not sinkable from the pole"),
        ("TWISTED_LATTICE", "FLOATABLE", "under 90 degrees, is not sinkable from the pole"),
        ("SCHONHARDT", "SHELLABLE", "is not longitudinally shellable from the pole"),
        ("FULLERENE", "COHERENT", "coherent"),
        ("UNSHELLABLE", "SHELLING_DIRECTION", "is not longitudinally shellable from any pole"),
        ("UNSHELLABLE", "SINKING_DIRECTION", "is sinkable from the pole"),
    ],
)
def test_an_exported_certificate_passes_the_checker(family, question, proved, tmp_path):
    example(family)
    ops.export_certificate(filepath=str(tmp_path / "proof"), question=question)
    assert proved in check(json.loads((tmp_path / "proof.json").read_text()))


def test_a_witness_is_selected():
    obj = example(degrees=50)
    t = triangulation(obj)
    assert not ops.select_witness.poll()
    ops.test_shellability()
    for verdict, faces in (
        ("FIRST", sm.shellability(t).cycle),
        ("SINKABLE", sm.sinkability(t).faces),
        ("FLOATABLE", sm.floatability(t).faces),
        ("COHERENT", sm.coherence(t).faces),
    ):
        ops.select_witness(verdict=verdict)
        assert obj.mode == "EDIT" and selected_elements(obj)[1] == sorted(faces)
    with pytest.raises(RuntimeError, match="not a current No"):
        ops.select_witness(verdict="SOME_POLE")


def test_with_no_shelling_direction_a_sinking_direction_is_offered():
    obj = example("UNSHELLABLE")
    ops.find_shelling_direction()
    assert answers() == {"Shellable from Some Pole": False}
    assert obj.spheremorph.pole_mode == "WORLD_UP"
    found = addon("model.verdicts").current(obj)
    assert addon("ui.sidebar").next_step(bpy.context, obj, found) == "find_sinking_direction"
    cycles = sm.find_shelling_direction(triangulation(obj)).cycles
    ops.select_witness()
    assert set(selected_elements(obj)[1]) == set(np.concatenate(cycles))
    ops.find_sinking_direction()
    assert answers()["Sinkable"] and not answers()["Shellable"]
    ops.sink(length=20)
    assert_sinks(active())


def test_the_map_agrees_with_single_tests_on_a_turned_drawing():
    drawing = example("SHADDOCK", 48)
    drawing.rotation_euler = (0.5, 1.0, 0.2)
    ops.direction_map(detail=3)
    sphere, t = active(), triangulation(drawing)
    colours = column(sphere.data.color_attributes.active_color.data, "color", 4)[::3]
    painted = np.where(
        colours[:, :2].min(axis=1) > 2 * colours[:, 2], 2, colours[:, 2] > 2 * colours[:, 0]
    )
    tested = sm.survey(t, column(sphere.data.attributes["sm_pole"].data, "vector", 3))
    assert (painted == tested.shellable + tested.sinkable.astype(int)).mean() > 0.999
    to_local = np.array(drawing.matrix_world.to_3x3().inverted())
    middles = sm.survey(t, column(sphere.data.polygons, "center", 3) @ to_local.T)
    areas = column(sphere.data.polygons, "area")
    assert set(painted) == {0, 1, 2}
    assert (
        np.average(painted == middles.shellable + middles.sinkable.astype(int), weights=areas)
        > 0.97
    )
    stored = sphere.spheremorph
    assert stored.shellable_share == pytest.approx(
        np.average(painted == 2, weights=areas), abs=0.01
    )
    assert stored.sinkable_share == pytest.approx(np.average(painted > 0, weights=areas), abs=0.01)


def test_the_pole_is_taken_from_a_point_on_the_map():
    drawing = example(degrees=50)
    assert not ops.pole_from_map.poll()
    ops.direction_map()
    sphere = active()
    ops.pole_from_map(direction=(0, 0, 1))
    assert not answers(drawing)["Sinkable"]
    bpy.context.scene.cursor.location = sphere.location + Vector((0, 1, 0))
    ops.pole_from_map()
    np.testing.assert_allclose(drawing.spheremorph.pole, (0, 1, 0), atol=0.05)
    assert answers(drawing)["Shellable"]
    ops.sink(length=10)
    assert_sinks(active())


def test_a_map_is_made_again_in_place_once_the_drawing_has_changed():
    drawing = example()
    ops.direction_map(detail=3)
    sphere, blocks, cells = active(), data_blocks(), len(active().data.polygons)
    drawing.data.vertices[0].co.z += 0.1
    assert not ops.pole_from_map.poll()
    choose(drawing)
    ops.direction_map(detail=4)
    assert active() == sphere and data_blocks() == blocks and len(sphere.data.polygons) > cells
    assert ops.pole_from_map.poll()
    bpy.data.objects.remove(drawing)
    with pytest.raises(RuntimeError, match="no longer in the scene"):
        ops.sink()

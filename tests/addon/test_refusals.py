"""Refusals, what the sidebar offers after them, and real meshes through Blender's importers."""

import bpy
import numpy as np
import pytest

from support.extension import EXTENSION, addon
from support.playback import assert_sinks, vertices_of
from support.scenes import (
    active,
    answers,
    banana,
    choose,
    describe,
    example,
    mesh_object,
    ops,
    primitive,
    refusals,
    selected_elements,
    snapshot,
)
from support.shared import SHARED, shared_rows

pytestmark = pytest.mark.usefixtures("node_groups")

IMPORTERS = {
    "obj": lambda path: bpy.ops.wm.obj_import(filepath=path),
    "stl": lambda path: bpy.ops.wm.stl_import(filepath=path),
    "ply": lambda path: bpy.ops.wm.ply_import(filepath=path),
    "glb": lambda path: bpy.ops.import_scene.gltf(filepath=path),
}
EXPORTERS = {
    "obj": lambda path: bpy.ops.wm.obj_export(filepath=path),
    "stl": lambda path: bpy.ops.wm.stl_export(filepath=path),
    "ply": lambda path: bpy.ops.wm.ply_export(filepath=path),
    "glb": lambda path: bpy.ops.export_scene.gltf(filepath=path),
}


def load(path):
    IMPORTERS[path.suffix[1:]](str(path))
    meshes = [obj for obj in bpy.context.scene.objects if obj.type == "MESH"]
    choose(*meshes)
    if len(meshes) > 1:
        bpy.ops.object.join()
    return active()


def open_box():
    cube = primitive("cube")
    faces = [p.vertices[:] for p in cube.data.polygons]
    return mesh_object(vertices_of(cube), faces[1:], "Box"), sorted(faces[0])


@pytest.mark.parametrize(
    "name", ["make_triangulation", "test_shellability", "direction_map", "sink", "morph"]
)
@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: primitive("torus"), "1 handle"),
        (lambda: primitive("monkey"), "3 .*pieces"),
        (lambda: open_box()[0], "1 hole"),
        (lambda: mesh_object([], []), "four vertices"),
        (lambda: mesh_object([*np.eye(3), (np.nan,) * 3], [(0, 1, 2), (0, 3, 1)]), "non-finite"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(make, cause, name):
    obj = make()
    before = snapshot()
    with pytest.raises(RuntimeError, match=cause) as raised:
        getattr(ops, name)()
    assert "Traceback" not in str(raised.value) and snapshot() == before
    assert [item.name for item in refusals()] == [obj.name]


def test_the_rim_of_a_hole_is_selected():
    box, rim = open_box()
    ops.select_faults()
    assert active() == box and box.mode == "EDIT" and selected_elements(box)[0] == rim


def test_faults_that_a_modifier_makes_are_selected_on_a_copy():
    box, _ = open_box()
    box.modifiers.new("Finer", "SUBSURF").levels = 1
    before = describe(box)
    ops.select_faults()
    assert active().name == "Box Faults" and len(selected_elements(active())[0]) == 8
    assert describe(box) == before


def test_suzanne_works_in_one_more_click():
    monkey = primitive("monkey")
    before = describe(monkey)
    with pytest.raises(RuntimeError):
        ops.make_triangulation()
    assert refusals()[0].repairable and refusals()[0].has_faults
    ops.salvage(object_name=refusals()[0].name)
    assert not refusals() and "hole" in active().spheremorph.repairs and describe(monkey) == before
    ops.test_shellability()
    ops.find_shelling_direction()
    ops.sink(length=10)
    assert_sinks(active())


def test_limits_are_checked_before_anything_is_made(monkeypatch):
    limits = __import__(f"{EXTENSION}.core.limits", fromlist=["limits"])
    primitive("uv_sphere")
    before = snapshot()
    for name, message in (
        ("MAX_KEY_VERTICES", "keys × vertices"),
        ("MAX_VERTICES", "482 vertices"),
    ):
        monkeypatch.setattr(limits, name, 400)
        with pytest.raises(RuntimeError, match=message):
            ops.sink()
        assert snapshot() == before


def test_a_newer_format_is_not_touched():
    example().spheremorph.format_version = addon("model.drawings").FORMAT_VERSION + 1
    with pytest.raises(RuntimeError, match="newer SphereMorph"):
        ops.sink()


@pytest.mark.parametrize("suffix", IMPORTERS)
def test_our_own_mesh_sinks_after_export_and_import(suffix, tmp_path):
    count, path = len(banana().data.vertices), tmp_path / f"banana.{suffix}"
    EXPORTERS[suffix](str(path))
    bpy.ops.wm.read_homefile(use_empty=True)
    load(path)
    ops.find_sinking_direction()
    assert len(active().data.vertices) == count
    ops.sink(length=8)
    assert_sinks(active())


CAUSES = {
    "one handle": "1 handle",
    "open": "hole",
    "three pieces": "3 .*pieces",
    "five pieces": "5 .*pieces",
    "one pinched vertex": "1 pinched",
    "one-sided": "one-sided",
    "faulty face list": "3 non-manifold edges",
    "though V - E + F = 2": "1 hole",
}


@pytest.mark.parametrize("row", shared_rows("meshes"))
def test_each_shared_mesh_does_what_its_index_says(row):
    load(SHARED / "meshes" / row["file"])
    expected = row["expected"]
    if expected.startswith("refuse"):
        before = snapshot()
        with pytest.raises(RuntimeError) as raised:
            ops.make_triangulation()
        assert snapshot() == before and refusals()
        for cause in expected.removeprefix("refuse: ").split(", "):
            raised.match(CAUSES[cause])
        return
    ops.make_triangulation()
    assert (
        "Projected" if expected.startswith("project") else "mapped"
    ) in active().spheremorph.method
    ops.test_shellability()
    assert len(answers()) == 4
    ops.find_shelling_direction()
    ops.sink(length=12)
    assert_sinks(active())

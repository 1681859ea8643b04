"""Undo, files, duplicates, and Blender without the add-on."""

import subprocess
import sys
from pathlib import Path

import bpy
import numpy as np
import pytest

from support.extension import EXTENSION, addon
from support.playback import assert_plays, assert_sinks, directions_at, evaluated, frames_of, go_to
from support.scenes import (
    active,
    answers,
    choose,
    data_blocks,
    describe,
    example,
    markers,
    ops,
    primitive,
    snapshot,
)

pytestmark = pytest.mark.usefixtures("node_groups")

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def disable():
    yield lambda: bpy.ops.preferences.addon_disable(module=EXTENSION)
    bpy.ops.preferences.addon_enable(module=EXTENSION)


def state():
    objects = bpy.context.scene.objects
    return data_blocks(), markers(), [describe(obj) for obj in objects], answers()


def test_each_operator_is_one_undo_step():
    primitive("cube")
    bpy.ops.ed.undo_push()
    states = []
    for operator, options in (
        (ops.add_example, {}),
        (ops.make_triangulation, {}),
        (ops.test_shellability, {}),
        (ops.find_shelling_direction, {}),
        (ops.direction_map, {"detail": 2}),
        (ops.pole_from_map, {"direction": (0, 0, 1)}),
        (ops.sink, {}),
        (ops.append_morph, {}),
        (ops.retime, {"frame_start": 9}),
        (ops.morph, {}),
    ):
        states.append(state())
        operator("EXEC_DEFAULT", True, **options)
    for before in reversed(states):
        bpy.ops.ed.undo()
        assert state() == before


def test_a_failure_while_writing_leaves_no_stray_data(monkeypatch):
    def fail(*arguments):
        raise MemoryError

    bpy.ops.wm.read_homefile(use_empty=True)
    primitive("cube")
    before = snapshot()
    monkeypatch.setattr(addon("blender.shape_keys"), "animate", fail)
    with pytest.raises(RuntimeError, match="not enough memory"):
        ops.sink()
    assert snapshot() == before


def test_running_twice_piles_nothing_up_and_spares_the_users_settings():
    scene = bpy.context.scene
    bpy.ops.object.camera_add()
    scene.camera = camera = active()
    scene.timeline_markers.new("Sink", frame=77)
    scene.frame_end, scene.render.filepath = 50, "//mine"
    drawing = example()
    ops.sink()
    once = data_blocks()
    choose(drawing)
    ops.sink()
    assert markers() == [(1, "Sink"), (77, "Sink")]
    assert all(data_blocks()[kind] == once[kind] for kind in ("node_groups", "materials"))
    assert (scene.camera, scene.frame_end, scene.render.filepath) == (camera, 50, "//mine")
    next(marker for marker in scene.timeline_markers if marker.frame == 1).name = "Mine now"
    ops.retime(frame_start=5)
    assert markers() == [(1, "Mine now"), (5, "Sink"), (77, "Sink")]


def test_save_reopen_and_rename(tmp_path):
    drawing = example()
    ops.find_shelling_direction()
    name, found = drawing.name, answers()
    ops.sink(length=20)
    obj = active()
    obj.name = obj.data.name = obj.modifiers[0].name = "Renamed"
    obj.data.shape_keys.key_blocks[1].name = 'A "key"'
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "talk.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "talk.blend"))
    assert answers(bpy.data.objects[name]) == found
    ops.retime(length=12, frame_start=3)
    assert markers()[0][0] == 3 and len(markers()) == 2
    assert_sinks(bpy.data.objects["Renamed"])


@pytest.mark.parametrize("how", ["duplicate", "linked"])
def test_a_duplicate_is_retimed_and_extended_on_its_own(how):
    example()
    ops.morph(method="ONE_BEND", length=12)
    original = active()
    path = assert_plays(original)
    bpy.ops.object.duplicate(linked=how == "linked")
    ops.retime(frame_start=40, length=20)
    ops.append_morph(length=10, method="FULL")
    assert active() != original and frames_of(active())[0] == 40
    assert_plays(active())
    np.testing.assert_array_equal(assert_plays(original), path)


def test_appending_from_another_file(tmp_path):
    example()
    ops.sink(length=10)
    name, path = active().name, str(tmp_path / "other.blend")
    bpy.ops.wm.save_as_mainfile(filepath=path)
    bpy.ops.wm.read_homefile(use_empty=True)
    example()
    bpy.ops.wm.append(directory=f"{path}/Object/", filename=name)
    choose(bpy.data.objects[name])
    assert_sinks(active())
    ops.retime(length=20)
    assert_sinks(active())


@pytest.mark.alone
def test_a_file_plays_without_the_addon_and_works_again_with_it(tmp_path, disable):
    example()
    ops.find_shelling_direction()
    ops.sink(length=20)
    path = assert_sinks(active())
    go_to(14)
    drawn = evaluated(active())
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "talk.blend"))
    disable()
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "talk.blend"))
    assert not hasattr(bpy.types.Object, "spheremorph")
    np.testing.assert_array_equal(assert_plays(active(), frames=(1, 21)), path)
    go_to(14)
    assert len(drawn) > 100
    np.testing.assert_allclose(evaluated(active()), drawn, atol=1e-6)
    bpy.ops.preferences.addon_enable(module=EXTENSION)
    ops.retime(length=10)
    np.testing.assert_allclose(directions_at(active(), 11), path[-1], atol=1e-6)


def test_a_file_of_format_1_opens_and_is_retimed():
    bpy.ops.wm.open_mainfile(filepath=str(ROOT / "tests" / "data" / "format_1.blend"))
    obj = active()
    assert obj.spheremorph.format_version == 1 and frames_of(obj) == (1, 71)
    path = assert_plays(obj)
    assert len(evaluated(obj)) > 100
    ops.retime(frame_start=10, length=120)
    assert frames_of(obj) == (10, 140) and markers()[0][0] == 10
    np.testing.assert_allclose(assert_plays(obj)[[0, -1]], path[[0, -1]], atol=1e-6)


def run_in_blender(script):
    start = "from tools.scratch_blender import *\nenable_checkout()\nimport bpy, sys\n"
    command = [sys.executable, "-c", start + script]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=60)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_enabling_loads_no_scipy_and_lets_python_exit():
    """bpy hangs at exit if one of our classes is left in a cache of the module ``typing``."""
    assert "loaded: []" in run_in_blender(
        "print('loaded:', [name for name in ('scipy', 'networkx') if name in sys.modules])"
    )


def test_a_broken_scipy_is_explained(tmp_path):
    (tmp_path / "scipy.py").write_text("raise ImportError('DLL load failed')")
    said = run_in_blender(
        f"sys.path.insert(0, {str(tmp_path)!r})\n"
        "for attempt in range(2):\n"
        "    try: bpy.ops.spheremorph.add_example()\n"
        "    except RuntimeError as error: print(attempt, error)\n"
        "leave(0)"
    )
    assert "0 Error: SciPy cannot be loaded: DLL load failed. Restart Blender." in said
    assert "poll() SciPy cannot be loaded" in said


def test_every_operator_has_a_tooltip_and_is_in_the_menu_that_f3_searches():
    listed = {name for group in addon("ui.menus").GROUPS for name in group}
    in_add_example = {"add_example", "add_talk", "import_graph", "paste_graph"}
    # These mean nothing without the element, step or graph that a click or a script gives them.
    edits = {f"{verb}_edge" for verb in ("add", "delete", "flip", "split")}
    edits |= {f"{verb}_vertex" for verb in ("add", "delete", "move")}
    edits |= {
        "move_step",
        "remove_step",
        "move_slide",
        "remove_slide",
        "step_graph",
        "adjust_example",
    }
    internal = {name for name in dir(ops) if "INTERNAL" in getattr(ops, name).bl_options}
    assert listed | in_add_example | edits | internal == set(dir(ops))
    assert all(len(getattr(ops, name).get_rna_type().description) > 20 for name in dir(ops))

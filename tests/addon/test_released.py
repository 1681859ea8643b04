"""Scripts and files made with the released version still work."""

import json
import re

import bpy
import numpy as np
import pytest

import spheremorph as sm
from support import interface, stored
from support.extension import addon
from support.pictures import picture_of
from support.playback import assert_plays, assert_sinks, frames_of, go_to, keys_of
from support.scenes import active, answers, choose, markers, ops
from tools.common import ROOT

RELEASED = ROOT / "tests" / "data" / "released"
VERSIONS = ("1.0.0", "1.1.0")
CONTENTS = json.loads((RELEASED / "1.0.0" / "every_kind.json").read_text())

DRAWINGS = ["World Up", "Custom Pole", "Polygons", "Shelling"]
MORPHS = ["Inflated Sink", "Paper Sink", "Sink Morph", "Full Morph", "One Bend Morph", "Chain"]


def opened(name=None, version="1.0.0", groups=None):
    """Open the old file. Given a name, the other drawings are hidden, which saves drawing them."""
    bpy.ops.wm.open_mainfile(filepath=str(RELEASED / version / "every_kind.blend"))
    if groups:  # Quicker than building them again.
        with bpy.data.libraries.load(groups) as (_, wanted):
            wanted.node_groups = ["SphereMorph"]
    if name:
        for other in {*DRAWINGS, *MORPHS} - {name}:
            bpy.data.objects[other].modifiers[0].show_viewport = False
        bpy.context.scene.spheremorph.target = None
        choose(bpy.data.objects[name])
    return active()


def moments(obj, frame):
    """The mean and spread of the faces' places and colours, by area; and of the marks' places."""
    go_to(frame)
    picture = picture_of(obj)
    a, b, c = picture.points[picture.faces.T]
    areas = np.linalg.norm(np.cross(b - a, c - a), axis=1)
    rows = np.hstack([picture.points, picture.colours])[picture.faces].mean(axis=1)
    mean = np.average(rows, axis=0, weights=areas)
    spread = np.average((rows - mean) ** 2, axis=0, weights=areas) ** 0.5
    ink = picture.inked(sm.PALETTES["Pastel"].ink)
    return [*mean, *spread, *ink.mean(axis=0), *ink.std(axis=0)]


def is_old(obj):
    return obj.spheremorph.format_version < 3 or addon("model.look").is_outdated(obj)


def test_operators_properties_and_modifier_inputs_are_kept():
    today = interface.add_on(bpy)
    for version in VERSIONS:
        released = json.loads((RELEASED / version / "add_on.json").read_text())
        assert interface.breaks(released, today) == []


@pytest.mark.parametrize("version", VERSIONS)
def test_the_old_file_opens_whole(version):
    opened(version=version)
    recorded = json.loads((RELEASED / version / "every_kind.json").read_text())
    assert list(stored.differences(recorded, stored.contents())) == []


def test_migration_keeps_every_setting_keyframe_and_picture():
    opened()
    migration, look = addon("model.migration"), addon("model.look")
    ours = [bpy.data.objects[name] for name in (*DRAWINGS, *MORPHS)]

    def settings():
        names = CONTENTS["World Up"]["inputs"][0]
        return [[look.get_input(obj, name) for name in names] for obj in ours]

    def pictures():
        # A shelling that is under way gains its longitude.
        return [
            moments(obj, frame) for frame in (1, 16, 45) for obj in ours if obj.name != "Shelling"
        ]

    seen, before = pictures(), settings()
    assert all(map(is_old, ours))
    for obj in ours:
        migration.upgrade(obj)
    assert settings() == before and not any(map(is_old, ours))
    assert len({obj.modifiers[0].node_group for obj in ours}) == 1
    after = stored.contents()
    for obj in ours:
        found = after[obj.name]
        assert found["stored"]["format_version"] == 3 and found["inputs"][0] == list(look.INPUTS)
        found["stored"]["format_version"], found["inputs"] = 1, CONTENTS[obj.name]["inputs"]
    # The record's means are over the points of the mesh, which is now cut up in another way.
    changed = stored.differences(CONTENTS, after)
    assert [line for line in changed if not re.search("/at/.*/(points|colours)/", line)] == []
    np.testing.assert_allclose(pictures(), seen, atol=5e-3)


def test_an_old_drawing_is_migrated_when_it_is_written_to_and_no_sooner():
    obj = opened("World Up")
    ops.sink(length=4)
    assert is_old(obj) and not is_old(active())
    choose(obj)
    ops.test_shellability()
    assert not is_old(obj) and is_old(bpy.data.objects["Polygons"])
    assert sorted(m.name for m in bpy.data.materials if "Faces" in m.name) == ["SphereMorph Faces"]


def test_damage_to_the_old_file_is_noticed():
    opened()
    objects = bpy.data.objects
    objects["Custom Pole"].spheremorph.verdicts.clear()
    objects["Full Morph"].data.shape_keys.animation_data_clear()
    objects["Shelling"].animation_data_clear()
    bpy.context.scene.timeline_markers.clear()
    damaged = {line.split("/")[1] for line in stored.differences(CONTENTS, stored.contents())}
    assert damaged == {"Custom Pole", "Full Morph", "Shelling", "Scene"}


@pytest.mark.parametrize(("name", "shellable"), [("World Up", False), ("Custom Pole", True)])
def test_old_verdicts_are_still_shown_and_still_right(name, shellable, file_with_node_groups):
    opened(name, groups=file_with_node_groups)
    before = answers()
    assert before["Sinkable"] and before["Shellable"] == shellable
    ops.test_shellability()
    assert before.items() <= answers().items()


@pytest.mark.parametrize("name", DRAWINGS)
def test_an_old_drawing_is_tested_drawn_and_sunk(name, tmp_path, file_with_node_groups):
    obj = opened(name, groups=file_with_node_groups)
    ops.test_shellability()
    assert active() == obj and answers()["Sinkable"]
    ops.animate_shelling(length=5)
    ops.export_figure(filepath=str(tmp_path / "figure.svg"))
    assert "<path" in (tmp_path / "figure.svg").read_text()
    ops.restore_look()
    assert len(picture_of(obj).faces) > len(obj.data.polygons)
    ops.sink(length=4)
    (assert_plays if name == "Custom Pole" else assert_sinks)(active())
    choose(obj)
    ops.morph(method="SINK", length=6)
    assert_plays(active())


@pytest.mark.parametrize("name", MORPHS)
def test_an_old_morph_is_retimed_continued_and_filmed(name, file_with_node_groups):
    obj = opened(name, groups=file_with_node_groups)
    keys, stages = keys_of(obj), len(obj.spheremorph.stages)
    ops.retime(frame_start=10, length=16, hold=0)
    assert frames_of(obj)[0] == 10 and np.array_equal(keys_of(obj), keys)
    ops.append_morph(method="SINK", length=6, hold=1)
    assert len(obj.spheremorph.stages) > stages
    ops.setup_render(loop=False, hold=0, camera="FOLLOW" if name != "Chain" else "HELD")
    assert_plays(obj)
    assert bpy.context.scene.frame_end >= frames_of(obj)[1] and len(bpy.data.cameras) == 1
    assert (3, "The user's own") in markers()
    go_to(12)
    assert len(picture_of(obj).faces) > 0


def test_an_old_direction_map_gives_a_pole_and_is_painted_again():
    opened("Direction Map")
    ops.pole_from_map(direction=(1, 0, 0))
    drawing = bpy.data.objects["World Up"]
    assert drawing.spheremorph.pole_mode == "CUSTOM" and answers(drawing)["Shellable"]
    cells = len(active().data.polygons)
    ops.direction_map(detail=3)
    assert active().name == "Direction Map" and len(active().data.polygons) > 4 * cells

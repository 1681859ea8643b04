"""Set Up Render: the camera, the caption, the loop, the output, and what it leaves alone."""

import subprocess
import sys
from itertools import pairwise

import bpy
import numpy as np
import pytest

from support.extension import addon
from support.films import caption_at, in_camera
from support.pictures import go_to, picture_of, rendered, style, unit
from support.scenes import active, choose, data_blocks, example, ops, primitive

pytestmark = pytest.mark.usefixtures("node_groups")

look, drawings, timeline = (
    addon("model.look"),
    addon("model.drawings"),
    addon("model.baked.timeline"),
)
compat, props = addon("blender.compat"), addon("render.props")


def morph(length=30, **options):
    example("SHADDOCK", 30).hide_viewport = False
    source = active()
    ops.morph(length=length, **options)
    bpy.data.objects.remove(source)
    return active()


def directions(obj):
    return unit(drawings.triangulation_now(obj, bpy.context.evaluated_depsgraph_get()).vertices)


@pytest.mark.parametrize("aspect", ["WIDE", "SQUARE"])
def test_every_view_stays_in_frame_and_clear_of_the_caption(aspect):
    obj = morph()
    obj.location, obj.scale = (40, -7, 3), (250,) * 3
    ops.setup_render(aspect=aspect)
    text = props.find(bpy.context.scene, "Caption")
    for name, first, last in timeline.stages_of(obj):
        for frame in (first, (first + last) / 2):
            go_to(frame)
            words = in_camera(text)
            assert caption_at(frame)[0] == name and np.abs(words).max() < 1
            for view in look.INPUTS["View"].items:
                style(obj, View=view)
                seen = in_camera(obj)
                is_above = seen[:, 1].min() > words[:, 1].max()
                is_beside = seen[:, 0].max() < words[:, 0].min()
                assert np.abs(seen).max() < 1 and (is_beside if aspect == "WIDE" else is_above)
                assert np.ptp(seen[:, :2], axis=0).max() > 0.7


@pytest.mark.parametrize("turned", [0.0, 2.0])
def test_the_camera_sees_every_vertex_of_a_sunk_drawing(turned):
    example("FLIPPED", vertices=30)
    ops.find_sinking_direction()
    ops.sink(length=20)
    obj, scene = active(), bpy.context.scene
    obj.rotation_euler.y = turned
    ops.setup_render(camera="FOLLOW")
    go_to(scene.frame_start)
    assert scene.camera.matrix_world.col[2].z > 0.3
    go_to(scene.frame_end)
    seen = directions(obj) @ np.array(obj.matrix_world)[:3, :3].T
    assert (seen @ np.array(scene.camera.matrix_world)[:3, 2] > 0).all()


def test_a_long_model_is_in_frame_before_it_inflates():
    primitive("cone", depth=9.0)
    ops.sink(length=20, inflate=True)
    ops.setup_render(aspect="SQUARE")
    for frame in (1, 3, 5):
        go_to(frame)
        assert np.abs(in_camera(active())).max() < 1
    assert caption_at(1)[0] == "Inflate (not certified)"


def test_holds_rest_between_stages_and_a_morphs_own_hold_is_kept():
    obj = morph()
    ops.retime(hold=3)
    for hold, wanted in (({}, 3), ({"hold": 10}, 10), ({"hold": 0}, 0)):
        ops.setup_render(**hold)
        stages = timeline.stages_of(obj)
        assert {b[1] - a[2] for a, b in pairwise(stages)} == {wanted}
        assert bpy.context.scene.frame_end > stages[-1][2]


def test_a_loop_plays_back_to_its_first_picture_and_can_be_taken_off():
    obj, scene = morph(method="ONE_BEND"), bpy.context.scene
    look.key_input(obj, "View", [(1, "Sphere"), (20, "Polyhedron")], "CONSTANT")
    ops.setup_render()
    owners = (obj, obj.data.shape_keys)
    plain = [[tuple(p.co) for p in c.keyframe_points] for o in owners for c in compat.fcurves(o)]
    ops.setup_render(loop=True)
    ops.setup_render(loop=True)
    turn = timeline.stages_of(obj)[-1][2] + 12

    def state(frame):
        go_to(frame)
        inputs = [look.get_input(obj, "Layout"), look.get_input(obj, "View") == "Sphere"]
        return np.concatenate(
            [directions(obj).ravel(), np.ravel(scene.camera.matrix_world), inputs]
        )

    for frame in np.arange(1.5, turn, 4):
        np.testing.assert_allclose(state(2 * turn - frame), state(frame), atol=2e-3)
    np.testing.assert_allclose(state(scene.frame_end), state(scene.frame_start), atol=1e-6)
    ops.setup_render(loop=False)
    assert plain == [
        [tuple(p.co) for p in c.keyframe_points] for o in owners for c in compat.fcurves(o)
    ]


def test_the_camera_and_caption_follow_a_retimed_morph():
    obj = morph()
    ops.setup_render()
    ops.retime(frame_start=50, length=90)
    stages = timeline.stages_of(obj)
    assert bpy.context.scene.frame_start == 50 and bpy.context.scene.frame_end > stages[-1][2]
    frame = next(first for name, first, _ in stages if name == "Planar Morph")
    assert caption_at(frame)[0] == "Planar Morph"
    assert bpy.context.scene.camera.matrix_world.col[2].z < -0.7


def test_the_users_camera_world_markers_and_path_survive_and_nothing_piles_up(tmp_path):
    scene = bpy.context.scene
    bpy.ops.object.camera_add(location=(1, 2, 3))
    mine = scene.camera = active()
    world = scene.world = bpy.data.worlds.new("Mine")
    scene.timeline_markers.new("Mine", frame=7)
    path = scene.render.filepath = str(tmp_path / "talk.mp4")
    engine, obj = scene.render.engine, morph()
    assert (scene.camera, scene.world, scene.render.engine) == (mine, world, engine)
    near, far = (primitive("cube", location=np.add(obj.location, (x, 0, 0))) for x in (1, 9))
    choose(obj)
    ops.setup_render(loop=True)
    assert (near.hide_render, far.hide_render) == (True, False)
    assert tuple(mine.location) == (1, 2, 3) and mine.data.type == "PERSP" and world.users
    assert scene.timeline_markers["Mine"].frame == 7 and scene.render.filepath == path

    for block in (*bpy.data.objects, *bpy.data.node_groups, *bpy.data.materials, scene.world):
        block.name += " renamed"
    look.modifier_of(obj).name = "Renamed"
    before, markers = data_blocks(), len(scene.timeline_markers)
    ops.setup_render(isolate=False)
    assert data_blocks() == before and len(scene.timeline_markers) == markers
    assert not near.hide_render and not near.keys()


def test_a_duplicate_and_a_second_scene_leave_the_first_as_it_was():
    obj, first = morph(), bpy.context.scene
    ops.setup_render()
    camera, last = first.camera, first.frame_end
    bpy.ops.object.duplicate(linked=True)
    copy = active()
    second = first.copy()
    bpy.context.window.scene = second
    choose(copy)
    ops.setup_render(loop=True, theme="DARK", isolate=False)
    assert second.camera != camera and first.camera == camera and first.frame_end == last
    assert addon("render").subjects_of(first) == [obj] and first.world != second.world
    assert not any(c.modifiers for o in (obj, obj.data.shape_keys) for c in compat.fcurves(o))
    assert sum(o.type == "CAMERA" for o in second.objects) == 1
    go_to(10)
    assert np.abs(in_camera(copy)).max() < 1


def test_set_up_render_is_one_undo_step():
    morph()
    bpy.ops.ed.undo_push()
    before, engine = data_blocks(), bpy.context.scene.render.engine
    ops.setup_render("EXEC_DEFAULT", True)
    assert bpy.context.scene.camera is not None
    bpy.ops.ed.undo()
    assert bpy.context.scene.camera is None and bpy.context.scene.render.engine == engine
    assert data_blocks() == before


def test_themes_shapes_and_engines_give_the_same_picture(tmp_path):
    obj, scene = morph(), bpy.context.scene
    style(obj, View="Side by Side")
    go_to(12)
    ops.setup_render(output="PNG")
    light = rendered(tmp_path)
    assert light.shape[1] / light.shape[0] == pytest.approx(16 / 9, abs=0.02)
    # The lowest rows hold the caption, which has no colour.
    assert (light[0, 0] == 1).all() and np.ptp(light[:-14, :, :3], axis=2).mean() > 0.1
    ops.setup_render(output="PNG", engine="CYCLES")
    assert np.abs(rendered(tmp_path) - light).mean() < 0.02
    ops.setup_render(output="PNG", theme="DARK", aspect="SQUARE", quality="FINAL", engine="CYCLES")
    assert (scene.render.resolution_x, scene.render.resolution_y) == (1080, 1080)
    dark = rendered(tmp_path)
    np.testing.assert_allclose(dark[0, 0, :3] * 255, (0x11, 0x14, 0x1F), atol=1)
    assert dark[-10:, :, :3].max() > 0.4  # The caption is light.
    ops.setup_render(theme="TRANSPARENT")
    assert scene.render.image_settings.file_format == "PNG"
    assert rendered(tmp_path)[[0, 32], [0, 32], 3].tolist() == [0, 1]
    ops.setup_render(engine="EEVEE")
    assert "EEVEE" in scene.render.engine


def test_a_direction_map_renders_in_its_colours(tmp_path):
    example("RANDOM_HULL", vertices=10)
    ops.direction_map(detail=2)
    ops.setup_render(output="PNG", aspect="SQUARE")
    red, green, blue = rendered(tmp_path)[22, 33, :3]
    assert red > 0.8 and green > 0.7 and blue < 0.4


PLAY = """
import os, sys, bpy
bpy.ops.wm.open_mainfile(filepath=sys.argv[1], use_scripts=False)
assert all(font.packed_file or font.filepath == "<builtin>" for font in bpy.data.fonts)
assert not hasattr(bpy.types.Object, "spheremorph") and not bpy.data.texts
scene = bpy.context.scene
scene.render.resolution_percentage, scene.frame_step = 20, 12
bpy.ops.render.render(animation=True)
clip = bpy.data.movieclips.load(bpy.path.abspath(scene.render.filepath))
print("CLIP", clip.frame_duration, *clip.size, flush=True)
scene.frame_set(20)
mesh = bpy.context.object.evaluated_get(bpy.context.evaluated_depsgraph_get()).data
print("POINTS", len(mesh.vertices), flush=True)
os._exit(0)
"""


def test_the_file_renders_an_mp4_without_the_add_on_and_appends(tmp_path, monkeypatch):
    obj, path = morph(), str(tmp_path / "talk.blend")
    bpy.ops.wm.save_as_mainfile(filepath=path)
    ops.setup_render()
    bpy.ops.wm.save_as_mainfile(filepath=path)
    go_to(20)
    name, points = obj.name, len(picture_of(obj).points)
    frames = len(range(bpy.context.scene.frame_start, bpy.context.scene.frame_end + 1, 12))
    monkeypatch.setenv("BLENDER_USER_RESOURCES", str(tmp_path / "profile"))
    played = subprocess.run(
        [sys.executable, "-c", PLAY, path], capture_output=True, text=True, timeout=300
    )
    assert f"CLIP {frames} 192 108" in played.stdout, played.stderr
    assert f"POINTS {points}" in played.stdout
    assert len(list((tmp_path / "render").glob("*.mp4"))) == 1

    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.wm.append(directory=f"{path}/Object/", filename=name)
    assert [o.name for o in bpy.data.objects] == [name]
    choose(bpy.data.objects[name])
    groups = len(bpy.data.node_groups)
    ops.setup_render()
    go_to(20)
    assert len(picture_of(active()).points) == points and len(bpy.data.node_groups) == groups + 1


def test_the_drawing_beside_a_morph_does_not_show_at_the_edge_of_the_frame():
    source = example("SHADDOCK", 30)
    style(source, Dot_Size=3.0)
    ops.sink(length=10)
    ops.setup_render()
    assert source.hide_render and not source.hide_viewport and not active().hide_render

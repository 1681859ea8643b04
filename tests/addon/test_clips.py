"""Clips: a sink that looks like one, Explain, the list of steps, captions, and rows of drawings."""

import bpy
import numpy as np
import pytest

from support.extension import addon
from support.films import caption_at, caption_input, captions, elevation_at, in_camera
from support.pictures import go_to, picture_of, unit
from support.playback import assert_plays, directions_at
from support.scenes import active, choose, example, markers, ops, snapshot

pytestmark = pytest.mark.usefixtures("node_groups")

look, compat = addon("model.look"), addon("blender.compat")


def steps(obj=None):
    return list((obj or active()).spheremorph.steps)


def kinds(obj=None):
    return [step.kind for step in steps(obj)]


def step_of(kind, obj=None):
    return next(step for step in steps(obj) if step.kind == kind)


def heights_on_screen(obj, frame):
    """Of the vertices, in radii above the sphere's centre."""
    points = directions_at(obj, frame) @ np.array(obj.matrix_world.to_3x3()).T
    return unit(points) @ np.array(bpy.context.scene.camera.matrix_world.normalized().col[1][:3])


@pytest.mark.parametrize("turned", [0.0, 2.0])
def test_vertices_go_down_the_screen_and_only_then_the_camera_goes_under(turned):
    example("RANDOM_HULL", vertices=40)
    ops.sink(length=40)
    obj = active()
    obj.rotation_euler.y = turned
    ops.setup_render()
    sink, sunk = step_of("sink"), step_of("sunk")
    places = []
    for frame in (sink.first_frame, sink.last_frame, sink.held_until):
        go_to(frame)
        places.append(np.array(bpy.context.scene.camera.matrix_world))
    np.testing.assert_allclose(places[1:], places[:2], atol=1e-6)
    before, after = (heights_on_screen(obj, frame) for frame in (1, sink.last_frame))
    assert sink.hold > 0 and before.max() > 0.8 and after.max() < 0.21
    assert after.mean() < before.mean() - 0.4
    seen = directions_at(obj, sunk.last_frame) @ np.array(obj.matrix_world.to_3x3()).T
    assert (seen @ np.array(bpy.context.scene.camera.matrix_world)[:3, 2] > 0).all()


def test_the_camera_comes_back_to_the_equator_before_an_unsink():
    example("SHADDOCK", 30)
    ops.morph(length=60)
    ops.setup_render()
    assert kinds()[kinds().index("sink") :][:5] == ["sink", "sunk", "planar", "rise", "unsink"]
    unsink = step_of("unsink")
    assert elevation_at(step_of("planar").last_frame) < -50
    for frame in (unsink.first_frame, unsink.last_frame):
        assert elevation_at(frame) == pytest.approx(-12, abs=0.01)


def test_the_camera_can_be_fixed_follow_or_be_the_users_own():
    scene = bpy.context.scene
    example(degrees=20)
    ops.sink(length=20)
    obj = active()
    with pytest.raises(RuntimeError, match="no camera of your own"):
        ops.setup_render(camera="OWN")
    ops.setup_render(camera="FIXED")
    assert elevation_at(1) == elevation_at(scene.frame_end) < 0
    ops.setup_render(camera="FOLLOW")
    assert elevation_at(1) > 10 and elevation_at(21) < -50
    bpy.ops.object.camera_add(location=(0, -9, 1), rotation=(1.5, 0, 0))
    mine, place = active(), active().matrix_world.copy()
    choose(obj)
    ops.setup_render(camera="OWN")
    assert scene.camera == mine == captions()[0].parent and mine.matrix_world == place
    assert caption_at(5)[0] == "Sink" and mine.animation_data is None


def test_space_shows_the_sink_from_blenders_default_view():
    areas = [a for a in bpy.context.screen.areas if a.type == "VIEW_3D"]
    view = areas[0].spaces.active.region_3d
    assert view.view_rotation.to_matrix().col[2].z > 0.3
    example(degrees=20)
    ops.sink(length=10)
    assert view.view_rotation.to_matrix().col[2].z < 0


def test_a_nudge_of_the_pole_has_no_step_or_marker():
    bpy.ops.mesh.primitive_uv_sphere_add(segments=8, ring_count=4)
    ops.sink(length=20)
    assert "nudged" in active().spheremorph.notes
    assert kinds() == ["sink"] and markers() == [(1, "Sink")]


@pytest.mark.parametrize(
    ("degrees", "story"),
    [
        (-10, ["show", "shelling", "shelled", "sink", "sunk"]),
        (20, ["show", "shelling", "cycle", "sink", "sunk"]),
        (50, ["show", "shelling", "cycle", "ring", "rotate", "sink", "sunk"]),
    ],
)
def test_explain_tells_the_whole_argument(degrees, story):
    example(degrees=degrees)
    ops.explain()
    obj = active()
    assert kinds() == story and bpy.context.scene.frame_end >= steps()[-1].last_frame
    ops.setup_render()
    ops.retime(length=30, hold=1)
    after_attempts = max([1, *(s.held_until + 1 for s in steps() if s.kind == "ring")])
    assert (assert_plays(obj, frames=(after_attempts, steps()[-1].last_frame))[-1][:, 2] < 0).all()
    for step in steps():
        assert caption_at(step.last_frame) == (step.title, step.note)
        arrows = len(picture_of(obj).inked("#c81e32"))
        assert bool(arrows) == (step.kind in ("cycle", "ring")), step.kind
        go_to(
            step.held_until - addon("model.baked.clips").JUST_BEFORE
        )  # Where a slide's poster is taken.
        assert len(picture_of(obj).inked("#c81e32")) == arrows or step.kind == "cycle"


def test_a_speaker_builds_and_edits_a_sequence():
    example(degrees=20)
    settings = bpy.context.scene.spheremorph
    settings.sink_length, settings.morph_length = 6, 12
    ops.add_step(kind="SHELLING")
    obj = active()
    ops.add_step(kind="CYCLE")
    ops.add_step(kind="SINK")
    ops.add_step(kind="MORPH")
    assert kinds()[:4] == ["shelling", "cycle", "sink", "sunk"] and "planar" in kinds()
    for step in steps():
        step.length, step.hold = min(step.length, 6), 1
    assert_plays(obj)
    ops.setup_render()
    first, second = steps()[:2]
    first.length, first.hold, second.title, second.note = 17, 5, "Blocked", "By six faces"
    assert second.first_frame == 23 and markers()[1] == (23, "Blocked")
    assert caption_at(22)[0] == "Shelling" and caption_at(23) == ("Blocked", "By six faces")
    ops.move_step(index=1, direction="UP")
    assert caption_at(1)[0] == "Blocked"
    while "planar" in kinds():
        ops.remove_step(index=len(kinds()) - 1)
    ops.remove_step(index=0)
    assert kinds()[:2] == ["shelling", "sink"]
    assert_plays(obj)


def test_a_step_that_would_be_false_or_break_the_path_is_refused():
    example(degrees=-10)
    ops.explain()
    active().spheremorph.active_step = 1
    before = snapshot(), kinds()
    for wrong in (
        lambda: ops.add_step(kind="CYCLE"),
        lambda: ops.move_step(index=3, direction="DOWN"),
        lambda: ops.move_step(index=0, direction="UP"),
        lambda: ops.remove_step(index=9),
    ):
        with pytest.raises(RuntimeError):
            wrong()
        assert (snapshot(), kinds()) == before


def test_captions_belong_to_their_clip_and_go_with_it():
    source, scene = example(degrees=20), bpy.context.scene
    scene.timeline_markers.new("Mine", frame=3)
    ops.sink(length=10)
    first = active()
    ops.setup_render()
    steps()[0].title = "Down we go"
    choose(source)
    ops.sink(length=12)
    second = active()
    ops.setup_render()
    assert caption_at(2)[0] == "Sink"
    choose(first)
    ops.setup_render()
    assert caption_at(2)[0] == "Down we go"
    bpy.data.objects.remove(second)
    bpy.ops.object.delete()
    bpy.context.view_layer.update()
    assert markers() == [(3, "Mine")] and not captions()


def test_a_script_for_version_1_still_rewords_a_caption():
    example(degrees=20)
    ops.sink(length=10)
    ops.setup_render()
    text = captions()[0]
    go_to(2)
    wide = np.ptp(in_camera(text)[:, 0])
    compat.set_input(text.modifiers[0], "Sink Note", "Down")
    text.update_tag()
    go_to(2)
    assert np.ptp(in_camera(text)[:, 0]) < wide / 3
    ops.retime(length=20)
    assert caption_at(2) == ("Sink", "Down")


@pytest.mark.parametrize("aspect", ["WIDE", "SQUARE"])
def test_selected_drawings_are_framed_side_by_side_and_in_step(aspect):
    clips = []
    for degrees in (20, 50):
        example(degrees=degrees)
        ops.explain()
        clips.append(active())
    clips[1].location.z, clips[1].scale = 30, (3, 3, 3)
    clips[0].spheremorph.title, clips[1].spheremorph.title = "Sinkable", "Not from here"
    bpy.context.view_layer.update()
    places = [obj.matrix_world.translation.copy() for obj in clips]
    choose(*clips)
    ops.setup_render(aspect=aspect)
    assert [caption_input("Heading", n) for n in (0, 1)] == ["Sinkable", "Not from here"]
    for kind in ("shelling", "sink"):
        assert len({(s.first_frame, s.last_frame) for s in (step_of(kind, c) for c in clips)}) == 1
        go_to(step_of(kind, clips[0]).last_frame)
        for left, right in (map(in_camera, clips), map(in_camera, captions())):
            assert left[:, 0].max() < 0 < right[:, 0].min()
            assert max(np.abs(left).max(), np.abs(right).max()) < 1
    choose(clips[0])
    ops.setup_render()
    assert [obj.matrix_world.translation for obj in clips] == places and len(captions()) == 1


def test_a_morph_that_would_end_where_it_began_says_so():
    bpy.ops.mesh.primitive_ico_sphere_add(subdivisions=1)
    ops.morph(length=10)
    assert "ends where it began" in active().spheremorph.notes
    example("SHADDOCK", 30)
    ops.morph(length=10)
    assert "ends where it began" not in active().spheremorph.notes


def test_a_strip_has_a_panel_for_each_step_under_its_title(tmp_path):
    example(degrees=50)
    ops.explain()
    step_of("ring").title = "No way down"
    ops.export_figure(filepath=str(tmp_path / "strip.svg"), strip=True)
    text = (tmp_path / "strip.svg").read_text(encoding="utf-8")
    assert all(f">{title}<" in text for title in ("Stuck", "No way down", "Rotate", "Sink"))

"""Set Up Render gives the whole film or says why not, whatever was done to the scene or clip."""

import bpy
import numpy as np
import pytest

from support.extension import addon
from support.films import caption_at, captions
from support.pictures import go_to, rendered
from support.playback import assert_plays
from support.scenes import active, choose, example, ops, snapshot

pytestmark = pytest.mark.usefixtures("node_groups")

compat = addon("blender.compat")


@pytest.fixture
def clip():
    source = example(degrees=20)
    ops.sink(length=10)
    bpy.data.objects.remove(source)
    return active()


def in_a_collection(obj):
    collection = bpy.data.collections.new("Talk")
    bpy.context.scene.collection.children.link(collection)
    obj.users_collection[0].objects.unlink(obj)
    collection.objects.link(obj)
    choose(obj)
    return collection


def weights(obj):
    return obj.data.shape_keys.animation_data


def push_down(obj):
    animation = weights(obj)
    track = animation.nla_tracks.new()
    track.strips.new("Strip", 40, animation.action).select = True
    animation.action, animation.nla_tracks.active = None, track


def tweak(obj):
    push_down(obj)
    weights(obj).use_tweak_mode = True


def bind_a_camera(obj):
    camera = bpy.data.objects.new("Mine", bpy.data.cameras.new("Mine"))
    bpy.context.scene.collection.objects.link(camera)
    bpy.context.scene.timeline_markers.new("Cut", frame=5).camera = camera


def reshape_first(obj):
    obj.modifiers.new("Smooth", "SMOOTH")
    obj.modifiers.move(1, 0)


def apply_transform(obj):
    obj.location, obj.scale = (3, 0, 0), (2, 2, 2)
    bpy.ops.object.transform_apply()


def move_a_keyframe(obj):
    compat.fcurves(obj.data.shape_keys)[0].keyframe_points[-1].co.x += 7


def override_materials(obj):
    bpy.context.view_layer.material_override = bpy.data.materials.new("Clay")


REFUSED = {
    "“Talk” is disabled in renders": lambda o: setattr(in_a_collection(o), "hide_render", True),
    "switches to the camera “Mine”": bind_a_camera,
    "is an NLA strip": push_down,
    "tweak mode": tweak,
    "No view layer is used": lambda o: setattr(bpy.context.view_layer, "use", False),
    "Material Override": override_materials,
    "holdout": lambda o: setattr(o, "is_holdout", True),
    "keyed or driven": lambda o: o.keyframe_insert("hide_render"),
    "pinned": lambda o: setattr(o, "show_only_shape_key", True),
    "is muted": lambda o: setattr(o.data.shape_keys.key_blocks[1], "mute", True),
    "no longer Relative": lambda o: setattr(o.data.shape_keys, "use_relative", False),
    "A driver": lambda o: o.data.shape_keys.key_blocks[1].driver_add("value"),
    "lost their keyframes": lambda o: o.data.shape_keys.animation_data_clear(),
    "keyframes of .* were edited": move_a_keyframe,
    "“Smooth” reshapes": reshape_first,
    "(?i)appl": apply_transform,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_is_the_users_to_change_is_named_and_left_alone(clip, cause):
    REFUSED[cause](clip)
    before = snapshot(), bpy.context.scene.render.engine
    with pytest.raises(RuntimeError, match=cause):
        ops.setup_render()
    assert (snapshot(), bpy.context.scene.render.engine) == before


@pytest.mark.parametrize(("edit", "cause"), [(tweak, "tweak mode"), (apply_transform, "(?i)appl")])
def test_retime_names_the_edit_and_changes_nothing(clip, edit, cause):
    edit(clip)
    before = snapshot(), clip.spheremorph.steps[0].last_frame
    with pytest.raises(RuntimeError, match=cause):
        ops.retime(length=50)
    assert (snapshot(), clip.spheremorph.steps[0].last_frame) == before


def test_retime_mends_edited_keyframes(clip):
    move_a_keyframe(clip)
    ops.retime()
    ops.setup_render()
    assert_plays(clip)


def test_render_settings_that_would_spoil_the_film_are_turned_off(clip, tmp_path):
    scene = bpy.context.scene

    def last_picture():
        ops.setup_render(output="PNG", camera="FIXED")
        go_to(scene.frame_end)
        return rendered(tmp_path)

    plain = last_picture()
    strips = compat.top_strips(scene.sequence_editor_create())
    span = {"length": 500} if bpy.app.version >= (5, 0) else {"frame_end": 500}
    strips.new_effect("Black", "COLOR", 1, frame_start=0, **span)
    scene.render.frame_map_new, scene.render.use_border = 900, True
    scene.render.border_max_x, scene.frame_step = 0.3, 4
    clip.hide_render, clip.modifiers[0].show_render = True, False
    np.testing.assert_allclose(last_picture(), plain, atol=0.02)
    assert len(strips) == 1 and scene.frame_step == 1


def test_a_clip_that_starts_before_frame_0_is_moved_whole(clip):
    ops.retime(frame_start=-6)
    ops.setup_render()
    assert bpy.context.scene.frame_start == clip.spheremorph.steps[0].first_frame == 1
    assert_plays(clip)


def test_a_linked_copy_of_the_scene_keeps_the_first_scenes_caption(clip):
    first = bpy.context.scene
    ops.setup_render()
    (text,) = captions()
    bpy.context.window.scene = first.copy()
    example(degrees=-10)
    ops.explain()
    ops.setup_render()
    assert captions()[0] != text and caption_at(1)[0] == "A Graph on the Sphere"
    bpy.context.window.scene = first
    assert captions() == [text] and caption_at(1)[0] == "Sink"
    assert not text.hide_render and not clip.hide_render

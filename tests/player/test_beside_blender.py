"""Export Player's page, against what Blender plays and renders."""

import numpy as np
import pytest

from tools.scratch_blender import enable_checkout

enable_checkout()

import bpy  # noqa: E402 (Blender reads its profile's place on import)
from bpy_extras.object_utils import world_to_camera_view  # noqa: E402
from mathutils import Vector  # noqa: E402

from support import prebuilt  # noqa: E402
from support.films import caption_at  # noqa: E402
from support.pictures import go_to, rendered  # noqa: E402
from support.playback import directions_at  # noqa: E402
from support.scenes import active, example, ops, primitive  # noqa: E402


@pytest.fixture(autouse=True)
def empty_file():
    prebuilt.new_file()


def exported(folder, **options):
    ops.export_player(filepath=str(folder / "clip.html"), theme="LIGHT", **options)
    return (folder / "clip.html").read_text(encoding="utf-8")


def pixels_of(obj, points, shape):
    """Where points of an object are in a render, from the top left."""
    scene = bpy.context.scene
    seen = [world_to_camera_view(scene, scene.camera, obj.matrix_world @ Vector(p)) for p in points]
    return np.array([(x * shape[1], (1 - y) * shape[0]) for x, y, _ in seen])


def hues(picture, spots):
    """Colours without their brightness, which the two shade differently."""
    colours = picture[spots[:, 1].astype(np.int64), spots[:, 0].astype(np.int64), :3]
    return colours / colours.sum(axis=1, keepdims=True)


@pytest.mark.parametrize("operator", ["explain", "morph"])
def test_the_page_plays_the_clip_as_blender_films_it(operator, play, tmp_path):
    example("SHADDOCK", 50 if operator == "explain" else 30)
    getattr(ops, operator)(frame_start=5)
    ops.setup_render(output="PNG", aspect="SQUARE")
    obj, player = active(), play(exported(tmp_path))
    faces = np.array([face.vertices[:] for face in obj.data.polygons])
    assert len(player.stops) == len(obj.spheremorph.steps) + 1
    agreed = []
    for step in obj.spheremorph.steps:
        frame = (step.first_frame + 2 * step.last_frame) // 3
        points, spots, _ = player.seek((frame - 5) / 24).vertices()
        np.testing.assert_allclose(points, directions_at(obj, frame), atol=1e-4)
        assert player.caption == caption_at(frame)

        # One scale and one shift take the render onto the canvas, so the cameras are the same.
        go_to(frame)
        film = rendered(tmp_path, 216)
        ours = pixels_of(obj, points, film.shape)
        scale = np.linalg.norm(spots - spots.mean(0)) / np.linalg.norm(ours - ours.mean(0))
        shift = spots.mean(0) - scale * ours.mean(0)
        np.testing.assert_allclose(scale * ours + shift, spots, atol=3)

        middles = points[faces].sum(axis=1)
        middles /= np.linalg.norm(middles, axis=1, keepdims=True)
        eye = np.array(bpy.context.scene.camera.matrix_world.normalized().col[2][:3])
        in_view = middles[(middles @ eye > 0.4) & (np.linalg.det(points[faces]) > 0.25)]
        places = pixels_of(obj, in_view, film.shape).reshape(-1, 2)
        canvas = hues(player.picture(), scale * places + shift)
        agreed += (np.abs(canvas - hues(film, places)).max(axis=1) < 0.04).tolist()
    # A middle may lie under the equator's dashes, or an arrow.
    assert len(agreed) > 8 and np.mean(agreed) > 0.8


def test_words_stay_text_and_a_plain_mesh_is_left_alone(play, tmp_path):
    words = "</script> 100% a_b \\input{x} 球面"
    cube = primitive("cube")
    assert play(exported(tmp_path, title=words)).caption[0] == words
    assert list(bpy.data.objects) == [cube]
    ops.sink(length=10)
    active().spheremorph.steps[0].title = words
    assert play(exported(tmp_path)).seek(0.2).caption[0] == words

"""Export Slides, with its videos decoded again. tests/latex compiles its Beamer file."""

import json
from contextlib import nullcontext
from types import SimpleNamespace

import bpy
import numpy as np
import pytest

from support.extension import addon
from support.scenes import active, example, ops, snapshot
from support.slides import AWKWARD, frames, picture, small_film

pytestmark = pytest.mark.usefixtures("node_groups")

FILES = ["00-start.png", "01-sink.mp4", "01-sink.png", "02-sunk.mp4", "02-sunk.png"]
FILES += ["slides.json", "slides.tex"]


def listed(folder):
    return sorted(path.name for path in folder.iterdir())


def everything():
    """The objects, and every plain setting of the scene and of its output."""
    scene = bpy.context.scene
    owners = [scene, scene.render, scene.render.image_settings, scene.render.ffmpeg]
    settings = [
        (one.identifier, getattr(owner, one.identifier))
        for owner in [*owners, scene.view_settings]
        for one in owner.bl_rna.properties
        if one.type not in ("POINTER", "COLLECTION") and not getattr(one, "is_array", False)
    ]
    return snapshot(), bpy.data.scenes.keys(), settings


@pytest.fixture
def rendered():
    """The frames at which the user's scene is rendered."""
    found, ours = [], bpy.context.scene.name

    @bpy.app.handlers.persistent
    def note(scene, *_):
        if scene.name == ours:
            found.append(scene.frame_current + scene.frame_subframe)

    bpy.app.handlers.render_pre.append(note)
    yield found
    bpy.app.handlers.render_pre.remove(note)


def differs(a, b):
    return np.abs(a - b).mean()


def test_each_video_starts_where_the_one_before_ends(tmp_path, rendered):
    small_film(hold=20, loop=True, height=108)
    scene, folder = bpy.context.scene, tmp_path / "talk #1 {a} 球面" / "slides"
    scene.render.resolution_x += 5  # An odd width, which H.264 refuses.
    scene.frame_set(9, subframe=0.5)
    before = everything()
    assert ops.export_slides(directory=str(folder)) == {"FINISHED"}
    assert everything() == before and listed(folder) == FILES
    # Three steps of motion each, and the second's caption. The film itself has 100 frames.
    assert len(rendered) == len(set(rendered)) <= 8 and scene.frame_end == 100

    start, sunk, below = (picture(folder / name) for name in FILES if name.endswith("png"))
    sink, swing = (frames(folder / name, tmp_path) for name in FILES if name.endswith("mp4"))
    assert (len(sink), len(swing)) == (4, 5) and start.shape == (108, 192, 3)
    assert min(differs(start, sunk), differs(sunk, below)) > 6
    for frame, still in ((sink[0], start), (sink[-1], sunk), (swing[0], sunk), (swing[-1], below)):
        assert differs(frame, still) < 3.5
    assert start[0, 0].min() >= 254 and sink[0][0, 0].min() >= 251


def test_a_whole_film_has_every_frame_and_renders_a_held_picture_once(
    tmp_path, rendered, monkeypatch
):
    small_film(hold=20, height=108)
    scene, path = bpy.context.scene, tmp_path / "film.mp4"
    output = addon("render.output")
    monkeypatch.setattr(output, "at_quality", lambda *_: nullcontext())  # Keeps the film small.
    before = everything()
    assert ops.export_film(filepath=str(path)) == {"FINISHED"}
    assert everything() == before and len(rendered) <= 8
    film = frames(path, tmp_path)
    assert len(film) == scene.frame_end > 40
    for frame in (1, 22, 30, scene.frame_end):
        addon("slides.media").render_picture(scene, frame, tmp_path / "frame.png")
        assert differs(film[frame - 1], picture(tmp_path / "frame.png")) < 3.5
    assert differs(film[0], film[-1]) > 6


def test_with_no_hold_a_step_still_ends_under_its_own_caption(tmp_path, file_with_node_groups):
    for hold in (0, 5):
        bpy.ops.wm.read_homefile(filepath=file_with_node_groups)
        small_film(hold=hold, words="BELOW")
        ops.export_slides(directory=str(tmp_path / str(hold)))
    early, held = (picture(tmp_path / hold / "01-sink.png") for hold in "05")
    following = picture(tmp_path / "0" / "02-sunk.png")
    assert differs(early[-11:], held[-11:]) == 0 < differs(early[-11:], following[-11:])
    # The poster is taken a moment before the step's end, which may turn a few pixels.
    assert (early != held).any(axis=2).mean() < 0.02


def test_the_users_own_animation_goes_on_through_a_hold(tmp_path):
    obj = small_film(hold=4)
    for frame, height in ((4, 0.0), (7, 0.2)):
        obj.delta_rotation_euler.z = height
        obj.keyframe_insert("delta_rotation_euler", frame=frame)
    shots = addon("slides").film_of(bpy.context.scene, bpy.context.view_layer).shots
    assert [shots.frames[place] for place in shots.steps[0]] == [1, 2, 3, 4, 5, 6, 7]


def test_nothing_is_overwritten_unasked_and_words_stay_out_of_paths(tmp_path, rendered):
    small_film(["../" + AWKWARD[0], AWKWARD[1]], theme="TRANSPARENT")
    (tmp_path / "slides.tex").write_text("mine")
    (tmp_path / "03-mine.mp4").write_text("mine")
    with pytest.raises(RuntimeError, match=r"already has slides\.tex"):
        ops.export_slides(directory=str(tmp_path))
    assert not rendered and (tmp_path / "slides.tex").read_text() == "mine"

    ops.export_slides(directory=str(tmp_path), overwrite=True)
    slides = json.loads((tmp_path / "slides.json").read_text())["slides"]
    videos = ["01-script-100-a-b-input-x.mp4", "02-step.mp4"]
    assert [tmp_path.parent / slide["file"] for slide in slides] == [tmp_path / v for v in videos]
    assert "<" not in slides[0]["notes"] and AWKWARD[1] in slides[1]["notes"]
    assert picture(tmp_path / "02-step.png")[0, 0].min() >= 254

    for step, title in zip(active().spheremorph.steps, ("Sink", "Sünk"), strict=True):
        step.title = title
    ops.export_slides(directory=str(tmp_path), overwrite=True)
    assert listed(tmp_path) == sorted([*FILES, "03-mine.mp4"])


@pytest.mark.parametrize("how", ["esc", "load"])
def test_it_shows_progress_and_stops_with_nothing_left(tmp_path, monkeypatch, rendered, how):
    small_film()
    before, shown = everything(), []

    def execute(job, context):
        status = job.begin(context)
        while status == {"RUNNING_MODAL"}:
            session = context.window_manager.spheremorph
            shown.append((session.progress, session.label, ops.sink.poll()))
            is_time = session.label.startswith("Picture 3 of")
            if is_time and how == "load":
                addon("operators.jobs")._end_all()
            kind = "ESC" if is_time and how == "esc" else "TIMER"
            status = job.modal(context, SimpleNamespace(type=kind, value="PRESS"))
        return status

    monkeypatch.setattr(addon("operators.jobs").Stepwise, "execute", execute)
    with bpy.context.temp_override(window=bpy.context.window_manager.windows[0]):
        assert ops.export_slides(directory=str(tmp_path / "slides")) == {"CANCELLED"}
    fractions, labels, free = zip(*shown, strict=True)
    assert 0 == fractions[0] < fractions[-1] < 1 and labels[-1].startswith("Picture 3 of")
    assert not any(free) and ops.sink.poll() and len(rendered) == 2
    assert everything() == before and not listed(tmp_path)


def test_refusals_name_their_cause(tmp_path):
    def refused(words, folder=tmp_path / "slides"):
        with pytest.raises(RuntimeError, match=words):
            ops.export_slides(directory=str(folder))

    example()
    refused("Set Up Render first")
    ops.setup_render()
    refused("does not move")
    obj = small_film()
    (tmp_path / "file").touch()
    refused("is not a folder", tmp_path / "file" / "slides")
    refused("Choose a folder", "")
    refused("Save it first", "//slides")
    obj.hide_render = True
    refused("disabled in renders")
    assert listed(tmp_path) == ["file"]

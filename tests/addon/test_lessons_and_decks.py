"""Attempts, boards and maps as objects; the deck, and the paper as a talk."""

import json
import re

import bpy
import numpy as np
import pytest

import spheremorph as sm
from support.extension import addon
from support.pictures import go_to, picture_of, style
from support.playback import assert_plays
from support.scenes import active, choose, data_blocks, example, ops, primitive, snapshot

pytestmark = pytest.mark.usefixtures("node_groups")

RED = sm.PALETTES["Pastel"].dual


def page(folder, **options):
    ops.export_player(filepath=str(folder / "page.html"), **options)
    text = (folder / "page.html").read_text(encoding="utf-8")
    return json.loads(re.search(r'application/json">(.*?)</script>', text)[1])["slides"]


def board_at(frame):
    go_to(frame)
    modifier = next(o for o in bpy.data.objects if o.name.endswith("Caption")).modifiers[0]
    compat = addon("blender.compat")
    start, size, _ = map(round, compat.get_input(modifier, "Board Cut"))
    text = compat.get_input(modifier, "Boards")
    labels, yes, no = (text[start + i * size :][:size].split("\n") for i in range(3))
    return {label: (a + b).strip() for label, a, b in zip(labels, yes, no, strict=True)}


def test_a_blend_shows_its_fold_and_the_morph_after_it_is_certified():
    source = example("FOLDING_PAIR")
    (target,) = set(bpy.context.selected_objects) - {source}
    ops.straight_blend()
    obj, blend = active(), active().spheremorph.steps[1]
    assert "Fails" in blend.title and not len(picture_of(obj).inked(RED))
    go_to(blend.last_frame)
    assert len(picture_of(obj).inked(RED))
    with pytest.raises(RuntimeError, match="attempt that is not certified"):
        ops.test_shellability()
    ops.append_morph(target=target.name, length=20)
    steps = obj.spheremorph.steps
    assert_plays(obj, frames=(steps[2].first_frame + 1, steps[-1].last_frame))
    ops.remove_step(index=1)
    assert obj.spheremorph.attempt_keys == 0
    assert_plays(obj)


def test_explain_never_inherits_the_witness():
    style(example(degrees=20), Show_Witness=True)
    ops.explain()
    assert not len(picture_of(active()).inked(RED))


def test_a_twist_has_the_board_of_the_frame_shown():
    example()
    ops.twist()
    ops.setup_render()
    first, second, _ = (step.last_frame for step in active().spheremorph.steps)
    assert board_at(first - 5)["Coherent"] == board_at(second - 5)["Sinkable"] == "Yes"
    assert board_at(second) == {
        "Twist 30.0°": "",
        **dict.fromkeys(("Coherent", "Shellable", "Sinkable"), "No"),
        "Spectral radius": "1.00",
    }


def test_the_pin_on_the_map_travels_with_the_pole(tmp_path):
    example(degrees=35)
    bpy.context.scene.spheremorph.detail = 3
    ops.move_pole()
    clip, (chart,) = active(), set(bpy.context.selected_objects) - {active()}
    go_to(clip.spheremorph.steps[-1].last_frame)
    pin = addon("blender.compat").get_input(chart.modifiers[1], "Pole")
    pole = np.array(clip.matrix_world.to_3x3()) @ addon("model.look").get_input(clip, "Pole")
    np.testing.assert_allclose(pin, pole, atol=1e-5)
    assert pin[2] < 0.99 and len(page(tmp_path)[0]["films"]) == 2
    choose(chart)
    ops.export_figure(filepath=str(tmp_path / "map.svg"), width=2000)
    assert ">Only sinkable<" in (tmp_path / "map.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("kind", ["plane", "grid"])
def test_a_flat_primitives_morph_can_be_continued_and_cut(kind):
    primitive(kind)
    ops.morph(length=10)
    obj = active()
    ops.append_morph(length=10)
    ops.remove_step(index=len(obj.spheremorph.steps) - 1)
    assert_plays(obj)
    assert ops.explain(length=20) == {"FINISHED"}


def test_the_camera_can_be_brought_back_from_below():
    example()
    ops.sink(length=5)
    ops.add_step(kind="RISE")
    assert [step.kind for step in active().spheremorph.steps] == ["sink", "rise"]


def small_deck():
    drawing = example()
    drawing.spheremorph.title = "A Still"
    ops.add_slide()
    ops.sink(length=2)
    clip = active()
    ops.add_slide()
    bpy.context.scene.spheremorph_render.camera = "FIXED"
    return drawing, clip


def test_the_deck_keeps_its_order_and_an_export_is_of_what_is_selected(tmp_path):
    drawing, clip = small_deck()
    assert [len(slide["films"]) for slide in page(tmp_path)] == [1]
    choose(drawing, clip)
    assert [len(slide["films"]) for slide in page(tmp_path, deck=False)] == [2]
    ops.move_slide(index=1, direction="UP")
    assert [len(slide["stops"]) for slide in page(tmp_path, deck=True)] == [2, 1]
    bpy.context.scene.collection.objects.unlink(drawing)
    with pytest.raises(RuntimeError, match="Slide 2, “A Still”, has lost an object"):
        page(tmp_path, deck=True)
    ops.remove_slide(index=1)
    assert len(page(tmp_path, deck=True)) == 1


def test_slides_of_a_deck_change_nothing_and_are_rendered_again_only_if_changed(
    tmp_path, monkeypatch
):
    _, clip = small_deck()
    media, frames = addon("slides.media"), []
    render = media.render_picture
    monkeypatch.setattr(media, "size_of", lambda scene: (96, 54))
    monkeypatch.setattr(media, "render_picture", lambda *a: frames.append(a[1]) or render(*a))

    def exported():
        frames.clear()
        ops.export_slides(directory=str(tmp_path), deck=True, overwrite=True)
        return len(frames), sorted(path.name for path in tmp_path.glob("*.mp4"))

    before = snapshot(), len(bpy.data.scenes)
    assert exported() == (4, ["01-a-still.mp4", "02-sink.mp4"])
    assert (snapshot(), len(bpy.data.scenes)) == before
    assert exported()[0] == 0
    clip.spheremorph.steps[0].title = "Down"
    assert exported() == (3, ["01-a-still.mp4", "02-down.mp4"])
    (tmp_path / "01-a-still.mp4").write_bytes(b"edited")
    assert exported()[0] == 1 and (tmp_path / "slides.tex").read_text().count("\\morphvideo{0") == 2


def test_a_picture_is_saved_with_no_set_up(tmp_path):
    example()
    before = data_blocks()
    ops.save_picture(filepath=str(tmp_path / "still"), quality="DRAFT")
    picture = bpy.data.images.load(str(tmp_path / "still.png"))
    assert picture.size[:] == (960, 540) and np.ptp(picture.pixels[:]) > 0.8
    assert data_blocks() == before and bpy.context.scene.camera is None


def test_the_talk_is_a_small_page_of_slides_that_can_be_edited(tmp_path):
    ops.add_talk()
    bpy.data.objects["The Chase"].spheremorph.steps[0].title = "Mine"
    slides = page(tmp_path)
    titles = [
        step["title"] for slide in slides for film in slide["films"] for step in film["steps"]
    ]
    assert len(slides) == 13 and (tmp_path / "page.html").stat().st_size < 2e6
    assert slides[8]["films"][0]["title"] == ["All North Poles"]
    for title in ("Straight Blend Fails", "Twist", "Mine", "Cannot Sink", "Sink with One Bend"):
        assert [title] in titles

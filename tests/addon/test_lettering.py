"""Captions and labels, against FreeType's rasteriser; and what a set-up leaves in the file."""

from pathlib import Path

import bpy
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont
from scipy.ndimage import binary_dilation

from support.extension import addon
from support.films import caption_at, captions, in_camera
from support.pictures import picture_of, rendered, style
from support.scenes import active, example, ops

pytestmark = pytest.mark.usefixtures("node_groups")

SIDE = 96


def filmed(**options):
    example("SCHONHARDT", 20)
    ops.sink(length=10)
    ops.setup_render(output="PNG", **options)
    return active().spheremorph.steps[0]


def squared(ink):
    """The box around some ink, stretched to a square."""
    rows, columns = np.nonzero(ink)
    box = ink[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
    return np.asarray(Image.fromarray(box.astype(np.uint8) * 255).resize((SIDE, SIDE))) > 127


def by_freetype(letter, file):
    path = Path(bpy.utils.system_resource("DATAFILES", path="fonts")) / file
    image = Image.new("L", (1800, 1800))
    font = ImageFont.truetype(str(path), 900, layout_engine=ImageFont.Layout.BASIC)
    ImageDraw.Draw(image).text((100, 50), letter, 255, font)
    return squared(np.asarray(image) > 127)


def by_the_caption():
    """The triangles that Blender renders, filled one by one."""
    picture = picture_of(captions()[0])
    mesh = captions()[0].evaluated_get(bpy.context.evaluated_depsgraph_get()).data
    spots = picture.points[:, :2] * (12000, -12000)
    spots -= spots[picture.marks].min(axis=0)
    image = Image.new("L", (1800, 1800))
    for triangle in mesh.loop_triangles:
        ImageDraw.Draw(image).polygon([tuple(spots[v]) for v in triangle.vertices], 255)
    return squared(np.asarray(image) > 127)


def agree(first, second):
    pairs = ((first, second), (second, first))
    return not any((a & ~binary_dilation(b, iterations=2)).any() for a, b in pairs)


@pytest.mark.parametrize(
    ("letters", "file"),
    [
        ("DtfRA4B#+&eЖφ", "Inter.woff2"),
        ("語한あ", "Noto Sans CJK Regular.woff2"),
        ("\ufeb1", "NotoSansArabic-VariableFont_wdth,wght.woff2"),
        ("ℝ⇝", "NotoSansMath-Regular.woff2"),
    ],
)
def test_every_letter_is_whole(letters, file):
    step = filmed()
    step.note = ""
    for step.title in letters:
        assert agree(by_the_caption(), by_freetype(step.title, file)), step.title


def test_the_comparison_notices_the_holes_of_blenders_own_font():
    step = filmed()
    step.title, step.note = "t", ""
    path = Path(bpy.utils.system_resource("DATAFILES", path="fonts")) / "Inter.woff2"
    addon("model.look.font").font().user_remap(bpy.data.fonts.load(str(path)))
    captions()[0].update_tag()
    assert not agree(by_the_caption(), by_freetype("t", "Inter.woff2"))


def test_arabic_is_joined_and_runs_from_the_right():
    lettering = addon("model.look.lettering")
    seen = lettering.left_to_right(lettering.letters("\u0633\u0644\u0627\u0645 12"))
    assert seen == "12 \ufee1\ufefc\ufeb3"


@pytest.mark.parametrize("words", ["BESIDE", "BELOW"])
@pytest.mark.parametrize("note", ["Hall " * 19 + "end", "球面上" * 16])
def test_a_long_note_wraps_at_its_full_size(words, note):
    step = filmed(words=words)
    step.title, step.note = "", note[0]
    one = np.ptp(picture_of(captions()[0]).points[1:, 1])
    step.note = note
    assert caption_at(2)[1].replace(" ", "") == note.replace(" ", "")
    assert np.abs(in_camera(captions()[0])[:, :2]).max() < 1
    size = addon("model.look.lettering").NOTE_SIZE
    lines = (np.ptp(picture_of(captions()[0]).points[1:, 1]) - one) / size
    assert lines > 0.9 and lines == pytest.approx(round(lines), abs=0.06)


def test_the_sphere_fills_the_slide_with_its_words_beside_it():
    filmed()
    sphere, words = in_camera(active()), in_camera(captions()[0])
    assert np.ptp(sphere[:, 0]) / 2 * 16 / 9 == pytest.approx(0.85, abs=0.03)
    assert sphere[:, 0].max() < words[:, 0].min() and np.abs(sphere[:, :2]).max() < 1


def test_a_letter_that_no_font_has_is_reported():
    filmed().note = "Cherokee \u13a0, Japanese 語"
    (problem,) = addon("render.captions").problems_of(active())
    assert "U+13A0" in problem and "U+8A9E" not in problem


def test_a_nul_in_a_name_keeps_the_later_labels(tmp_path):
    (tmp_path / "k3.json").write_text(
        '{"nodes": [{"id": "a\\u0000b"}, {"id": "c"}, {"id": "d"}], "edges": '
        '[{"source": "a\\u0000b", "target": "c"}, {"source": "c", "target": "d"}]}'
    )
    ops.import_graph(filepath=str(tmp_path / "k3.json"))
    assert addon("model.look").get_input(active(), "Names") == "a b\nc\nd"


def test_white_balance_and_burnt_in_notes_are_turned_off(tmp_path):
    filmed()
    scene, plain = bpy.context.scene, rendered(tmp_path)
    scene.render.use_stamp = True
    if hasattr(scene.view_settings, "use_white_balance"):
        scene.view_settings.use_white_balance = True
        scene.view_settings.white_balance_temperature = 3000
    ops.setup_render(output="PNG")
    assert (rendered(tmp_path) == plain).all()


def test_setting_up_again_leaves_no_orphans_and_writes_where_the_user_can_see():
    filmed()
    first = active()
    example("SHADDOCK", 30)
    ops.sink(length=10)
    second = active()
    for shown, theme, caption in (
        ([second], "DARK", True),
        ([first, second], "LIGHT", True),
        ([first], "DARK", True),
        ([first], "LIGHT", False),
    ):
        addon("scene.placement").select_only(bpy.context, shown)
        ops.setup_render(theme=theme, caption=caption)
        kinds = ("actions", "node_groups", "worlds", "meshes", "objects", "cameras")
        assert [b.name for kind in kinds for b in getattr(bpy.data, kind) if not b.users] == []
    assert Path(bpy.context.scene.render.filepath).is_relative_to(Path.home())


@pytest.mark.parametrize("name", ["View", "Pole", "Show Legs"])
def test_a_renamed_input_reads_as_its_default_and_is_restored(name, tmp_path):
    filmed()
    look = addon("model.look")
    style(active(), Line_Width=2.0)
    look.modifier_of(active()).node_group.interface.items_tree[name].name = "Mine"
    captions()[0].modifiers[0].node_group.interface.items_tree["Width"].name = "Mine"
    assert look.get_input(active(), name) == look.INPUTS[name].default
    ops.export_player(filepath=str(tmp_path / "page.html"))
    ops.setup_render()
    look.set_input(active(), name, look.INPUTS[name].default)
    assert look.get_input(active(), "Line Width") == 2 and not look.is_outdated(active())
    ops.restore_look()
    assert caption_at(2)[0] == "Sink"

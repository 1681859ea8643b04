"""Export Figure."""

from xml.etree import ElementTree

import bpy
import numpy as np
import pytest

from support.extension import addon
from support.pictures import go_to, style, unit
from support.scenes import active, data_blocks, example, ops, primitive
from support.svg import SVG, group

drawings, timeline = addon("model.drawings"), addon("model.baked.timeline")

pytestmark = pytest.mark.usefixtures("node_groups")


def exported(folder, **options):
    ops.export_figure(filepath=str(folder / "figure.svg"), **options)
    return ElementTree.parse(folder / "figure.svg").getroot()


def test_export_writes_the_current_frame_as_the_camera_sees_it(tmp_path):
    example("SCHONHARDT", 50)
    ops.morph(method="ONE_BEND", length=40)
    obj = active()
    obj.name, obj.rotation_euler.z = 'θ <b> & "c"', 0.7
    ops.setup_render()
    go_to(next((a + b) // 2 for name, a, b in timeline.stages_of(obj) if name.startswith("Sink")))
    style(obj, Show_Labels=True)
    ops.export_figure(filepath=str(tmp_path / "figure"))
    root = ElementTree.parse(tmp_path / "figure.svg").getroot()
    assert root.find(f"{SVG}title").text == obj.name
    numbers = [int(text.text) for text in root.iter(f"{SVG}text")]
    assert sorted(numbers) == list(range(6))
    circles = [*group(root, "far-vertices"), *group(root, "vertices")]
    dots = [(float(c.get("cx")), -float(c.get("cy"))) for c in circles if c.get("cx")]
    t = drawings.triangulation_now(obj, bpy.context.evaluated_depsgraph_get())
    world = unit(t.vertices[:6] @ np.array(obj.matrix_world)[:3, :3].T)
    seen = world @ np.array(bpy.context.scene.camera.matrix_world.normalized())[:3, :2]
    np.testing.assert_allclose(dots, 500 * seen[numbers], atol=0.1)

    style(obj, View="Gnomonic")
    ops.export_figure(filepath=str(tmp_path / "flat.svg"))
    root = ElementTree.parse(tmp_path / "flat.svg").getroot()
    edges = group(root, "edges")
    assert len(edges) and not any("A" in path.get("d") for path in edges)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("", "file name"), ("nowhere/a.svg", "no folder"), ("taken.svg", "cannot be written")],
)
def test_a_figure_that_cannot_be_written_is_refused_and_leaves_nothing(tmp_path, name, cause):
    (tmp_path / "taken.svg").mkdir()
    cube = primitive("cube")
    before = data_blocks()
    with pytest.raises(RuntimeError, match=cause):
        ops.export_figure(filepath=f"{tmp_path}/{name}")
    assert data_blocks() == before and active() == cube


@pytest.mark.parametrize(
    ("name", "options", "file", "sign"),
    [
        ("a.tex", {}, "a.tex", "tikzpicture"),
        ("a.IPE", {"format": "TIKZ"}, "a.IPE", "<ipe "),
        ("a.001", {"format": "IPE"}, "a.001.ipe", "<ipe "),
        ("東京 50%_", {"format": "TIKZ"}, "東京 50%_.tex", "tikzpicture"),
    ],
)
def test_the_suffix_or_else_the_option_chooses_the_format(tmp_path, name, options, file, sign):
    primitive("cube")
    ops.export_figure(filepath=str(tmp_path / name), **options)
    assert [path.name for path in tmp_path.iterdir()] == [file]
    assert sign in (tmp_path / file).read_text(encoding="utf-8")


def test_any_object_name_gives_a_file_name():
    stem = addon("operators.exporting").file_stem
    assert stem("Куб 東京.001") == "Куб 東京.001"
    assert stem("../</script>\\input{5%}\n") == "___script__input_5___"
    assert stem("..") == "drawing"


def test_each_overlay_that_is_on_is_in_the_figure(tmp_path):
    obj = example("SCHONHARDT", 50)
    layers = {
        "Show_Longitudes": "longitudes",
        "Show_Dual_Graph": "dual",
        "Show_Primal_Graph": "primal",
        "Show_Legs": "legs",
        "Show_Witness": "witness",
        "Show_Great_Circles": "great-circles",
        "Show_Poles": "poles",
    }
    style(obj, **dict.fromkeys(layers, False))
    for switch, layer in layers.items():
        style(obj, **{switch: True})
        root = exported(tmp_path)
        assert [name for name in layers.values() if group(root, name)] == [layer]
        style(obj, **{switch: False})


def test_a_morph_shows_its_seam_and_makes_a_strip(tmp_path):
    example("SCHONHARDT", 50)
    with pytest.raises(RuntimeError, match="Use Sink or Morph first"):
        exported(tmp_path, strip=True)
    ops.morph(method="ONE_BEND", length=40)
    stages = timeline.stages_of(active())
    go_to(next(last for name, _, last in stages if name.startswith("Sink")))
    assert group(exported(tmp_path, view="STEREOGRAPHIC"), "seam")
    style(active(), Show_Seam=False)
    assert not group(exported(tmp_path, view="STEREOGRAPHIC"), "seam")

    root = exported(tmp_path, strip=True, view="GNOMONIC", steps=1, columns=2, width=127)
    assert [text.text for text in root.iter(f"{SVG}text")] == ["Start", *(s[0] for s in stages)]
    assert float(root.get("width")) == pytest.approx(5 * 96)

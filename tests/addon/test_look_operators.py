"""Animate Shelling and Restore Look, and what they share with the other buttons under Render."""

import bpy
import numpy as np
import pytest

import spheremorph as sm
from support.extension import addon
from support.films import caption_at
from support.pictures import go_to, picture_of, style, unit
from support.scenes import active, choose, data_blocks, example, ops, primitive

pytestmark = pytest.mark.usefixtures("node_groups")

look, drawings, timeline = (
    addon("model.look"),
    addon("model.drawings"),
    addon("model.baked.timeline"),
)
SVG = "{http://www.w3.org/2000/svg}"


def coloured(obj):
    """Which faces have their colour yet. In this palette only a blank face is grey."""
    t = drawings.triangulation_of(obj)
    middles = unit(t.vertices)[t.faces].sum(axis=1)
    return np.ptp(picture_of(obj).colours_under(middles * 0, middles), axis=1) > 0.12


def test_faces_appear_one_by_one_each_after_its_northern_neighbours():
    obj = example("RANDOM_HULL", vertices=9)
    style(obj, Palette="Vivid")
    ops.animate_shelling(frame_start=0, length=14)
    shown = []
    for frame in range(15):
        go_to(frame)
        shown.append(coloured(obj))
    assert np.sum(shown, axis=1).tolist() == list(range(15))
    t, arrival = drawings.triangulation_of(obj), np.argmax(shown, axis=0)
    north, south = sm.directed_graphs(sm.SphereTriangulation(t.vertices, t.faces)).dual.T
    assert (arrival[north] < arrival[south]).all()
    assert len(picture_of(obj).inked(sm.PALETTES["Vivid"].dual)) == 0


def test_an_unshellable_drawing_gets_stuck_and_shows_its_cycle():
    obj, red = example("SCHONHARDT", 20), sm.PALETTES["Vivid"].dual
    style(obj, Palette="Vivid")
    ops.animate_shelling(length=10)
    before = data_blocks()
    ops.animate_shelling(length=20)
    assert data_blocks() == before
    go_to(20)
    assert coloured(obj).sum() == 1 and len(picture_of(obj).inked(red)) == 0
    go_to(21)
    assert coloured(obj).sum() == 1 + 6 and len(picture_of(obj).inked(red)) > 100
    ops.setup_render()
    assert [caption_at(frame)[0] for frame in (1, 20, 21)] == ["Shelling", "Shelling", "Stuck"]
    ops.find_shelling_direction()
    assert coloured(obj).all() and len(picture_of(obj).inked(red)) == 0


def test_shelling_a_plain_mesh_or_a_morph_makes_a_drawing_and_a_sink_starts_whole():
    cube = primitive("cube")
    ops.animate_shelling()
    assert active() != cube and not cube.modifiers and look.get_input(active(), "Shelling")
    ops.sink(length=10)
    baked = active()
    assert not look.get_input(baked, "Shelling")
    ops.animate_shelling()
    assert drawings.kind_of(active()) == "DRAWING" and not look.get_input(baked, "Shelling")


def test_restore_look_brings_back_a_deleted_modifier_with_its_keys():
    example("SCHONHARDT", 50)
    ops.morph(method="ONE_BEND", length=40)
    obj = active()
    go_to(20)
    before = picture_of(obj).points
    style(obj, View="Polyhedron", Line_Width=3.0)
    ops.restore_look()
    np.testing.assert_allclose(picture_of(obj).points, before, atol=1e-6)
    obj.modifiers.clear()
    ops.restore_look()
    go_to(20)
    np.testing.assert_allclose(picture_of(obj).points, before, atol=1e-6)


@pytest.mark.parametrize(
    "name", ["setup_render", "animate_shelling", "export_figure", "restore_look"]
)
def test_buttons_are_greyed_with_nothing_selected(name):
    choose()
    with pytest.raises(RuntimeError, match="Select a mesh"):
        getattr(ops, name)()


@pytest.mark.parametrize("baked", [False, True])
@pytest.mark.parametrize(
    "name", ["setup_render", "animate_shelling", "export_figure", "restore_look"]
)
def test_buttons_work_from_edit_mode(tmp_path, name, baked):
    example("SCHONHARDT", 20)
    if baked:
        ops.sink(length=10)
    bpy.ops.object.mode_set(mode="EDIT")
    options = {"filepath": str(tmp_path / "a.svg")} if name == "export_figure" else {}
    assert getattr(ops, name)(**options) == {"FINISHED"}
    assert bpy.context.mode == "OBJECT" and len(picture_of(active()).faces) > 100

"""Bake for Export, compared with what the modifier draws, and read back from exported files."""

from types import SimpleNamespace

import bpy
import numpy as np
import pytest
from mathutils.bvhtree import BVHTree

import spheremorph as sm
from support.gltf import Gltf
from support.painting import holders
from support.pictures import linear, style, unit
from support.playback import directions_at, evaluated, frames_of, go_to, keyed_layout, triangles_of
from support.scenes import active, choose, describe, example, ops, primitive, snapshot

pytestmark = pytest.mark.usefixtures("node_groups")

PALETTE = sm.PALETTES["Pastel"]
RAYS = unit(np.random.default_rng(0).normal(size=(400, 3)))


def baked(morph):
    choose(morph)
    assert ops.bake_for_export() == {"FINISHED"}
    return active()


def exported(folder):
    bpy.ops.export_scene.gltf(filepath=str(folder / "morph.glb"), use_selection=True)
    return Gltf(folder / "morph.glb")


def seen(corners, directions):
    """The triangle that is met first, and how far out, on the way in along each direction."""
    faces = np.arange(3 * len(corners)).reshape(-1, 3)
    tree = BVHTree.FromPolygons(corners.reshape(-1, 3).tolist(), faces.tolist())
    hits = [tree.ray_cast(2 * d, -d) for d in directions]
    assert all(hit[1].dot(d) > 0 for hit, d in zip(hits, directions, strict=True)), "inside out"
    return np.array([hit[2] for hit in hits]), 2 - np.array([hit[3] for hit in hits])


def face_values(morph, name, frame):
    """An attribute of the certified morph's triangle under each ray."""
    vertices, layout = directions_at(morph, frame), keyed_layout(morph)
    faces = triangles_of(morph, layout)
    t = SimpleNamespace(vertices=vertices, faces=faces)
    t.everted = np.linalg.det(vertices[faces]).argmin()
    bits, values = ([x.value for x in morph.data.attributes[n].data] for n in ("sm_layouts", name))
    return np.array(values)[np.array(bits) >> layout & 1 == 1][holders(t, RAYS)]


def some_frames(morph, count=7):
    return np.linspace(*frames_of(morph), count).round()


@pytest.mark.parametrize("method", ["SINK", "ONE_BEND"])
def test_the_gltf_file_shows_the_morph(tmp_path, method):
    example("SHADDOCK", 29)
    ops.morph(method=method, length=48)
    morph = active()
    style(morph, Show_Poles=False, Show_Equator=False)
    baked(morph)
    file, ink = exported(tmp_path), linear(PALETTE.ink)
    palette = np.array([linear(code) for code in PALETTE.faces])
    assert "resampled, not certified" in file.mesh["name"]
    for frame in some_frames(morph):
        corners, colours = file.triangles(frame / 24)
        vertices = directions_at(morph, frame)[:12]
        dots, heights = seen(corners, vertices)
        assert (heights > 1.005).all() and np.abs(colours[dots] - ink).max() < 1e-3

        hits, heights = seen(corners, RAYS)
        on_face = colours[hits].max(axis=1) > 0.1
        assert on_face.mean() > 0.8 and np.abs(heights[on_face] - 1).max() < 0.012
        wanted = palette[face_values(morph, "sm_swatch", frame)]
        assert np.abs(wanted - colours[hits])[on_face].max() < 1e-3


def test_many_colours_go_into_the_file_as_vertex_colours(tmp_path):
    primitive("ico_sphere", rotation=(0.3, 0.2, 0.1))
    ops.sink(length=4)
    morph = active()
    style(morph, Colour_By="Shelling Order", Line_Width=0, Dot_Size=0, Show_Equator=False)
    ramp, shades = np.array([linear(c) for c in PALETTE.ramp]), face_values(morph, "sm_shade", 1)
    wanted = np.column_stack([np.interp(shades, np.linspace(0, 1, len(c)), c) for c in ramp.T])
    assert len(baked(morph).data.materials) == 1
    corners, colours = exported(tmp_path).triangles(1 / 24)
    errors = np.abs(colours[seen(corners, RAYS)[0]] - wanted).max(axis=1)
    assert len(np.unique(colours, axis=0)) > 60 and np.quantile(errors, 0.95) < 0.03


@pytest.mark.parametrize("suffix", ["usdc", "fbx"])
def test_other_formats_come_back_moving(tmp_path, suffix):
    example(degrees=20)
    ops.sink(length=12)
    plain, path = baked(active()), str(tmp_path / f"morph.{suffix}")
    bpy.context.scene.frame_end = 13
    wanted = {frame: go_to(frame) or evaluated(plain) for frame in (1, 6, 13)}
    if suffix == "fbx":
        bpy.ops.export_scene.fbx(filepath=path, use_selection=True)
    else:
        bpy.ops.wm.usd_export(filepath=path, selected_objects_only=True, export_animation=True)
    bpy.ops.wm.read_homefile(use_empty=True)
    if suffix == "fbx":
        bpy.ops.import_scene.fbx(filepath=path)
    else:
        bpy.ops.wm.usd_import(filepath=path)
    (back,) = (obj for obj in bpy.data.objects if obj.type == "MESH")
    assert len(back.data.materials) >= 7 and np.abs(wanted[1] - wanted[6]).max() > 0.1
    for frame, points in wanted.items():
        go_to(frame)
        assert np.abs(evaluated(back) - points).max() < 1e-3


def test_it_is_a_plain_object_beside_the_morph_which_stays_as_it_was():
    example(degrees=20)
    ops.sink(length=12)
    morph = active()
    morph.name = "球面 </script> 100% a_b \\input" + "é" * 12
    morph.rotation_euler, morph.scale = (0.4, 0.5, 0.6), (-3, 3, 3)
    before = describe(morph)
    plain, again = baked(morph), baked(morph)
    assert describe(morph) == before and bpy.context.selected_objects == [again]
    assert plain.name.startswith("球面 </script>") and plain.name.endswith("not certified)")
    assert "not certified)" in again.name
    assert not plain.modifiers and plain.spheremorph.format_version == 0
    assert (plain.location - morph.location).length > 6
    last = frames_of(morph)[1]
    vertices = directions_at(morph, last) @ np.array(morph.matrix_world)[:3, :3].T
    faces = np.array([face.vertices for face in plain.data.polygons])
    assert (seen(evaluated(plain)[faces] / 3, unit(vertices))[1] > 1.005).all()


def test_a_model_swells_first():
    primitive("cube")
    ops.sink(length=20, inflate=True)
    morph = active()
    style(morph, Show_Poles=False, Show_Equator=False, Dot_Size=0)
    plain, (first, last) = baked(morph), frames_of(morph)
    go_to(first)
    assert np.abs(np.abs(evaluated(plain)).max(axis=1) - 1).max() < 0.03
    go_to(last)
    assert np.abs(np.linalg.norm(evaluated(plain), axis=1) / 3**0.5 - 1).max() < 0.02


def test_refusals_leave_nothing():
    example(degrees=20)
    with pytest.raises(RuntimeError, match="Select a sink or a morph"):
        ops.bake_for_export()
    ops.sink(length=12)
    active().data.shape_keys.animation_data.action = None
    before = snapshot()
    with pytest.raises(RuntimeError, match="Use Retime"):
        ops.bake_for_export()
    assert snapshot() == before

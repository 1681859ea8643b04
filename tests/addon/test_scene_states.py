"""Untidy scenes: each operator reads what is seen, and leaves the user's objects alone."""

import bmesh
import bpy
import numpy as np
import pytest

from support import oracle
from support.extension import addon
from support.playback import assert_sinks, evaluated, go_to, triangles_of, vertices_of
from support.scenes import (
    active,
    answers,
    choose,
    describe,
    example,
    markers,
    mesh_object,
    ops,
    primitive,
    refusals,
    selected_elements,
    snapshot,
)

pytestmark = pytest.mark.usefixtures("node_groups")


def assert_read_as_seen(obj):
    before = describe(obj)
    seen = evaluated(obj) @ np.array(obj.matrix_world.to_3x3(), dtype=float).T
    choose(obj)
    ops.make_triangulation()
    drawing = active()
    np.testing.assert_allclose(vertices_of(drawing), oracle.directions(seen), atol=2e-6)
    assert oracle.is_embedding(vertices_of(drawing), triangles_of(drawing), full=True)
    assert drawing.parent is None and describe(obj) == before
    ops.sink(length=4)
    assert_sinks(active())
    return drawing


def test_edit_mode_with_unsaved_edits():
    cube = primitive("cube")
    bpy.ops.object.mode_set(mode="EDIT")
    mesh = bmesh.from_edit_mesh(cube.data)
    bmesh.ops.poke(mesh, faces=mesh.faces[:1], offset=0.3)
    bmesh.update_edit_mesh(cube.data)
    ops.make_triangulation()
    assert bpy.context.mode == "OBJECT" and len(cube.data.vertices) == 9
    np.testing.assert_allclose(
        vertices_of(active()), oracle.directions(vertices_of(cube)), atol=1e-6
    )


def test_a_refusal_stays_in_edit_mode_with_the_edits():
    cube = primitive("cube")
    bpy.ops.object.mode_set(mode="EDIT")
    mesh = bmesh.from_edit_mesh(cube.data)
    bmesh.ops.delete(mesh, geom=mesh.faces[:1], context="FACES_ONLY")
    bmesh.update_edit_mesh(cube.data)
    with pytest.raises(RuntimeError, match="1 hole"):
        ops.sink()
    assert cube.mode == "EDIT" and len(bmesh.from_edit_mesh(cube.data).faces) == 5


@pytest.mark.parametrize("mode", ["EDIT", "SCULPT", "VERTEX_PAINT"])
def test_a_drawing_is_sunk_from_any_mode(mode):
    example()
    bpy.ops.object.mode_set(mode=mode)
    ops.sink(length=4)
    assert_sinks(active())


@pytest.mark.parametrize(
    "scale", [(-1, 1, 1), (1, 3, 0.2), (-2, -1, -0.5), (1e-6,) * 3, (1e6,) * 3]
)
def test_scale(scale):
    obj = primitive("ico_sphere", rotation=(0.2, 0.5, 1), location=(1e3, 0, 0))
    obj.scale = scale
    drawing = assert_read_as_seen(obj)
    assert drawing.spheremorph.repairs == ""
    assert np.abs(scale).min() * 0.99 < drawing.scale.x < np.abs(scale).max() * 1.01


def test_a_mirrored_and_stretched_drawing_sinks_as_it_is_seen():
    drawing = example()
    drawing.scale, drawing.rotation_euler = (-1, 2, 0.5), (0, 0, 1)
    ops.test_shellability()
    assert answers()["Sinkable"] and not answers()["Shellable"]
    ops.sink(length=10)
    seen = vertices_of(drawing) @ np.array(drawing.matrix_world.to_3x3()).T
    np.testing.assert_allclose(assert_sinks(active())[0], oracle.directions(seen), atol=2e-6)


def test_zero_scale_is_refused():
    primitive("cube").scale.z = 0
    with pytest.raises(RuntimeError, match="scaled to zero"):
        ops.make_triangulation()


def test_a_parent_that_shears():
    parent = primitive("cube", rotation=(0, 0.4, 0))
    parent.scale = (1, 2, 3)
    child = primitive("cone", rotation=(0.7, 0, 0.3), location=(3, 0, 0))
    child.parent = parent
    assert_read_as_seen(child)


def test_modifiers():
    cube = primitive("cube")
    cube.modifiers.new("Smooth", "SUBSURF").levels = 2
    assert len(assert_read_as_seen(cube).data.vertices) == 98


def test_shape_keys_and_an_action():
    cube = primitive("cube")
    cube.shape_key_add()
    key = cube.shape_key_add()
    key.data[0].co *= 1.5
    key.data[0].co.x -= 0.5
    for frame in (0, 10):
        key.value, cube.rotation_euler.x = frame / 10, frame / 10
        key.keyframe_insert("value", frame=frame)
        cube.keyframe_insert("rotation_euler", frame=frame)
    go_to(5)
    choose(cube)
    seen = evaluated(cube) @ np.array(cube.matrix_world.to_3x3()).T
    before, actions = describe(cube), set(bpy.data.actions)
    ops.sink(length=4)
    assert bpy.context.scene.frame_current == 5 and describe(cube) == before
    assert {cube.animation_data.action, cube.data.shape_keys.animation_data.action} == actions
    np.testing.assert_allclose(assert_sinks(active())[0], oracle.directions(seen), atol=2e-6)


def test_shared_mesh_data():
    first = primitive("cube")
    bpy.ops.object.duplicate(linked=True)
    second = active()
    second.rotation_euler.x = 0.4
    before = describe(first)
    assert_read_as_seen(second)
    assert first.data == second.data and describe(first) == before


@pytest.mark.parametrize("kind", ["mesh", "drawing", "baked"])
def test_a_linked_library_object(kind, tmp_path):
    primitive("cube")
    if kind != "mesh":
        (ops.make_triangulation if kind == "drawing" else ops.sink)()
    name, path = active().name, str(tmp_path / "library.blend")
    bpy.ops.wm.save_as_mainfile(filepath=path)
    bpy.ops.wm.read_homefile(use_empty=True)
    with bpy.data.libraries.load(path, link=True) as (_, wanted):
        wanted.objects = [name]
    linked = wanted.objects[0]
    bpy.context.scene.collection.objects.link(linked)
    choose(linked)
    before = describe(linked)
    assert not ops.retime.poll()
    ops.test_shellability()
    assert active().library is None and answers()["Shellable"] and describe(linked) == before
    ops.sink(length=4)
    assert_sinks(active())


def test_several_objects_with_one_bad_among_them():
    cube, torus, cone = (primitive(kind) for kind in ("cube", "torus", "cone"))
    bpy.ops.object.light_add()
    choose(active(), cube, torus, cone)
    assert ops.make_triangulation() == {"FINISHED"}
    assert {obj.name for obj in bpy.context.selected_objects} == {"Cube Sphere", "Cone Sphere"}
    assert active().name == "Cone Sphere"
    assert [(item.name, "handle" in item.message) for item in refusals()] == [("Torus", True)]


@pytest.mark.parametrize(
    ("add", "reason"),
    [
        (lambda: None, "Select a mesh"),
        (
            lambda: (primitive("cube"), bpy.ops.object.select_all(action="DESELECT")),
            "Select a mesh",
        ),
        (bpy.ops.curve.primitive_bezier_circle_add, "Convert"),
        (bpy.ops.object.camera_add, "not a mesh"),
    ],
)
def test_buttons_are_greyed_with_the_reason(add, reason):
    add()
    for operator in (ops.make_triangulation, ops.test_shellability, ops.sink, ops.morph):
        assert not operator.poll()
        with pytest.raises(RuntimeError, match=reason):
            operator()
    assert ops.add_example.poll()


def test_a_second_scene():
    first, cube = bpy.context.scene, primitive("cube")
    second = bpy.data.scenes.new("Second")
    second.collection.objects.link(cube)
    bpy.context.window.scene = second
    choose(cube)
    ops.sink(length=4)
    assert active().users_scene == (second,) and markers()
    assert list(first.objects) == [cube] and not first.timeline_markers
    assert_sinks(active())


def test_a_hidden_active_collection():
    cube = primitive("cube")
    bpy.context.scene.collection.children.link(bpy.data.collections.new("Hidden"))
    layer = bpy.context.view_layer.layer_collection.children[0]
    bpy.context.view_layer.active_layer_collection = layer
    layer.hide_viewport = True
    choose(cube)
    ops.sink()
    assert active() != cube and active().visible_get() and active().select_get()


@pytest.mark.parametrize("name", ['球 θ "quoted" \\ [0]', "ü" * 31])
def test_unusual_names(name):
    primitive("cube").name = name
    ops.sink(length=4)
    assert active().name.startswith(name[:20])
    assert_sinks(active())


def test_moved_vertices_are_checked_again_and_folds_are_shown():
    drawing = example("RANDOM_HULL", vertices=30)
    ops.test_shellability()
    drawing.data.vertices[0].co *= 1.7
    ops.test_shellability()
    assert active() == drawing and answers()["Shellable"]
    drawing.data.vertices[0].co *= -1
    before = snapshot()
    with pytest.raises(RuntimeError, match="folded"):
        ops.sink()
    assert snapshot() == before and answers() == {} and refusals()[0].has_faults
    folded = np.flatnonzero(oracle.signs(vertices_of(drawing), triangles_of(drawing)) <= 0)
    ops.select_faults()
    assert selected_elements(drawing)[1] == folded.tolist()


def test_a_drawing_with_new_faces_or_its_own_modifier_is_read_as_a_mesh():
    drawing = example(degrees=-20)
    drawing.modifiers.new("Finer", "SUBSURF")
    drawing.modifiers.move(1, 0)
    ops.test_shellability()
    assert len(active().data.vertices) == 26 and all(m.show_viewport for m in drawing.modifiers)
    drawing.modifiers.remove(drawing.modifiers[0])
    choose(drawing)
    bpy.ops.object.mode_set(mode="EDIT")
    mesh = bmesh.from_edit_mesh(drawing.data)
    bmesh.ops.poke(mesh, faces=mesh.faces[:1])
    bmesh.update_edit_mesh(drawing.data)
    ops.test_shellability()
    assert len(active().data.vertices) == 7 and answers()["Sinkable"]


def test_a_mesh_of_edges_only():
    cube = primitive("cube")
    mesh_object(vertices_of(cube), [], edges=[edge.key for edge in cube.data.edges])
    ops.make_triangulation()
    t = addon("model.drawings").triangulation_of(active())
    assert set(map(frozenset, t.polygons)) == {frozenset(p.vertices) for p in cube.data.polygons}


def test_repairs_are_reported():
    cube = primitive("cube")
    faces = [p.vertices[:][::-1] for p in cube.data.polygons]
    mesh_object([*vertices_of(cube), (5, 5, 5)], faces)
    ops.make_triangulation()
    assert "loose" in active().spheremorph.repairs and len(active().data.vertices) == 8

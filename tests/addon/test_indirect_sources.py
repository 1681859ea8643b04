"""Meshes that are not simply the visible, active object, and drawings that were mirrored."""

import bpy
import numpy as np
import pytest
from mathutils import Matrix

from support import oracle
from support.playback import directions_at, evaluated, go_to, triangles_of, vertices_of
from support.scenes import active, answers, choose, ops, primitive

pytestmark = pytest.mark.usefixtures("node_groups")


@pytest.mark.parametrize("add", ["empty_add", "armature_add"])
def test_an_importers_active_root_stands_for_its_selected_mesh(add):
    cube = primitive("cube")
    getattr(bpy.ops.object, add)()
    assert not ops.test_shellability.poll()
    cube.select_set(True)
    ops.test_shellability()
    assert active().name == "Cube Sphere"


@pytest.mark.parametrize("how", ["disabled", "excluded"])
def test_a_target_that_blender_does_not_evaluate_is_read_with_its_changes(how):
    source, target = primitive("cube"), primitive("cube")
    source.modifiers.new("Finer", "SUBSURF")
    if how == "disabled":
        target.hide_viewport = True
    else:
        shelf = bpy.data.collections.new("Shelf")
        bpy.context.scene.collection.children.link(shelf)
        shelf.objects.link(target)
        bpy.context.scene.collection.objects.unlink(target)
        bpy.context.view_layer.layer_collection.children["Shelf"].exclude = True
    bpy.context.view_layer.update()
    target.modifiers.new("Finer", "SUBSURF")
    target.rotation_euler.x = 0.3
    expected = evaluated(source) @ np.array(Matrix.Rotation(0.3, 3, "X")).T
    choose(source)
    ops.morph(method="FULL", target=target.name, length=4)
    np.testing.assert_allclose(directions_at(active(), 5), oracle.directions(expected), atol=1e-5)
    assert not target.visible_get()
    assert len(bpy.data.objects) == len(bpy.data.meshes) == 3


def test_a_disabled_baked_target_is_read_at_the_current_frame():
    source = primitive("cube")
    ops.sink(length=4)
    target = active()
    expected = directions_at(target, 100)
    go_to(1)
    target.hide_viewport = True
    go_to(100)
    choose(source)
    ops.morph(target=target.name, length=4)
    np.testing.assert_allclose(directions_at(active(), 100)[:8], expected[:8], atol=1e-5)


@pytest.mark.parametrize("operator", ["test_shellability", "animate_shelling"])
def test_a_drawing_with_a_mirror_applied_is_turned_outward(operator):
    primitive("cube")
    ops.make_triangulation()
    mirrored = active()
    mirrored.data.transform(Matrix.Diagonal((-1, 1, 1, 1)))
    faces = triangles_of(mirrored)
    getattr(ops, operator)()
    ops.test_shellability()
    drawing = active()
    assert drawing != mirrored and answers(drawing)["Shellable"]
    np.testing.assert_array_equal(triangles_of(mirrored), faces)
    np.testing.assert_array_equal(vertices_of(drawing), vertices_of(mirrored))
    assert oracle.is_embedding(vertices_of(drawing), triangles_of(drawing), full=True)
    assert len({item.value for item in drawing.data.attributes["sm_polygon"].data}) == 6

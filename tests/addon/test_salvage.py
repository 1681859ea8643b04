"""One click past handles, and fusing pieces or objects. The originals stay as they were."""

import bpy
import numpy as np
import pytest

from support import models
from support.playback import assert_sinks
from support.scenes import active, choose, describe, mesh_object, ops, primitive, refusals, snapshot
from support.shared import SHARED, needs_shared

pytestmark = pytest.mark.usefixtures("node_groups")


def refusal():
    with pytest.raises(RuntimeError):
        ops.make_triangulation()
    return refusals()[0]


def extent(points):
    return np.ptp(np.array(points), axis=0)


def model_extent(drawing):
    """The size of the shape that a drawing inflates from."""
    return extent([item.vector for item in drawing.data.attributes["sm_model"].data])


def assert_fuses(objects):
    """The skin has the proportions of all the objects together, and sinks."""
    before = [describe(obj) for obj in objects]
    whole = extent([obj.matrix_world @ v.co for obj in objects for v in obj.data.vertices])
    ops.fuse()
    assert "fused" in active().spheremorph.repairs
    skin = model_extent(active())
    assert skin / skin.max() == pytest.approx(whole / whole.max(), abs=0.2)
    assert [describe(obj) for obj in objects] == before
    assert len(bpy.data.objects) == len(objects) + 1 and "Fused" not in bpy.data.meshes
    ops.sink(length=10)
    assert_sinks(active())


def test_a_torus_sinks_in_one_more_click():
    torus = primitive("torus")
    before, refused = describe(torus), refusal()
    assert refused.only_handles and refused.repairable and not refused.better_fused
    ops.salvage(object_name=refused.name)
    assert active().spheremorph.repairs == "cut 1 handle" and describe(torus) == before
    ops.sink(length=10)
    assert_sinks(active())


def test_fusing_is_not_offered_where_salvage_keeps_most():
    primitive("monkey")
    assert "keeps 441 of 507 vertices" in refusal().message and not refusals()[0].better_fused


def test_boxes_that_do_not_touch_are_fused():
    boxes = mesh_object(*models.voxels([(2 * x, 2 * y, 0) for x in range(4) for y in range(2)]))
    assert refusal().better_fused
    assert_fuses([boxes])


def test_several_objects_are_fused_where_they_stand():
    head = primitive("monkey", location=(5, 0, 1.5))
    body = primitive("cone", location=(5, 0, 0))
    plate = primitive("plane", location=(5, 0, -1), size=3)
    choose(head, body, plate)
    assert_fuses([head, body, plate])


def test_a_mesh_with_no_faces_is_not_fused():
    primitive("circle")
    before = snapshot()
    with pytest.raises(RuntimeError, match="no faces"):
        ops.fuse()
    assert snapshot() == before


@needs_shared
def test_the_teapot_keeps_its_lid_spout_and_handle():
    bpy.ops.wm.stl_import(filepath=str(SHARED / "models" / "teapot.stl"))
    assert "keeps 208 of 480 vertices" in refusal().message and refusals()[0].better_fused
    assert_fuses([active()])

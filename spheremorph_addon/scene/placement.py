"""Putting a new object where it can be seen: beside its source, which is left as it is."""

from collections.abc import Sequence
from typing import Any, cast

import bpy
import numpy as np
from bpy.types import Collection, Context, Object, SpaceView3D

from ..blender import meshes
from ..blender.meshes import Floats
from ..model import attributes, drawings
from ..model.baked import clips, markers
from . import framing

CLEARANCE = 2.5
"""Radii kept free around a new sphere's centre: enough for a 16:9 frame of it alone."""

_BACKDROP = 20
"""An object this many radii across is a floor or a room, and no obstacle."""


def add(
    context: Context, obj: Object, source: Object | None = None, radius: float | None = None
) -> None:
    """Link the object at the first free place along +X from its source, or from the 3D cursor."""
    start = source.matrix_world.translation if source else context.scene.cursor.location
    centre, radius = np.array(start, dtype=np.float64), radius or float(obj.scale.x)
    reach = CLEARANCE * radius
    boxes = []
    for other in context.view_layer.objects:
        if other.type in ("MESH", "CURVE", "SURFACE", "META", "FONT") and other.visible_get():
            low, high = _box(other)
            if other == source or (high - low).max() < _BACKDROP * radius:
                boxes.append((low - reach, high + reach))
    for low, high in sorted(boxes, key=lambda box: box[0][0]):
        if (low < centre).all() and (centre < high).all():
            centre[0] = high[0]
    obj.location = tuple(centre)
    _collection(context).objects.link(obj)
    context.view_layer.update()


def _box(obj: Object) -> tuple[Floats, Floats]:
    matrix = np.array(obj.matrix_world, dtype=np.float64)
    if drawings.kind_of(obj):
        half = np.linalg.norm(matrix[:3, :3], axis=1)
        return matrix[:3, 3] - half, matrix[:3, 3] + half
    points = np.nan_to_num(np.array(obj.bound_box)) @ matrix[:3, :3].T + matrix[:3, 3]
    return points.min(axis=0), points.max(axis=0)


def _collection(context: Context) -> Collection:
    layer = context.view_layer.active_layer_collection
    assert layer is not None
    collection = layer.collection
    locked = collection.library or collection.override_library or collection.hide_select
    return collection if layer.is_visible and not locked else context.scene.collection


def show_clip(context: Context, obj: Object) -> None:
    """Go to a clip's first frame, and have the scene and its timelines take in all of it."""
    if not (beats := clips.beats_of(obj) if drawings.is_baked(obj) else []):
        return
    scene = context.scene
    markers.mark(scene, obj)
    scene.frame_set(beats[0].first)
    for area in context.screen.areas if context.screen and not bpy.app.background else ():
        if area.ui_type == "TIMELINE":
            region = next(region for region in area.regions if region.type == "WINDOW")
            with cast(Any, context.temp_override(area=area, region=region)):
                bpy.ops.action.view_all()


def select_only(context: Context, objects: Sequence[Object], active: Object | None = None) -> None:
    """Select these objects and no others, and bring the active one into view."""
    active = active or objects[0]
    space = context.space_data
    for other in context.view_layer.objects.selected[:]:
        other.select_set(False)
    for obj in objects:
        if isinstance(space, SpaceView3D) and space.local_view:
            obj.local_view_set(space, True)
        obj.select_set(True)
    context.view_layer.objects.active = active
    framing.reveal(context, active)
    if (
        drawings.kind_of(active) == "DRAWING"
        and attributes.VERTEX_KIND in meshes.of(active).attributes
    ):
        # A plane drawing lies on one side of its sphere.
        own = attributes.required(meshes.of(active), attributes.VERTEX_KIND) == attributes.OWN
        framing.turn_toward(context, active, meshes.positions(meshes.of(active))[own])

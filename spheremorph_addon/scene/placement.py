"""Putting a new object where it can be seen: beside its source, which is left as it is."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from bpy_extras.view3d_utils import location_3d_to_region_2d
from mathutils import Vector

from . import drawings
from .meshes import Array

CLEARANCE = 2.5
"""Radii kept free around a new sphere's centre: enough for a 16:9 frame of it alone."""

_BACKDROP = 20
"""An object this many radii across is a floor or a room, and no obstacle."""


def add(context: Any, obj: Any, source: Any = None, radius: float | None = None) -> None:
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


def _box(obj: Any) -> tuple[Array, Array]:
    matrix = np.array(obj.matrix_world, dtype=np.float64)
    if drawings.kind_of(obj):
        half = np.linalg.norm(matrix[:3, :3], axis=1)
        return matrix[:3, 3] - half, matrix[:3, 3] + half
    points = np.nan_to_num(np.array(obj.bound_box)) @ matrix[:3, :3].T + matrix[:3, 3]
    return points.min(axis=0), points.max(axis=0)


def _collection(context: Any) -> Any:
    layer = context.view_layer.active_layer_collection
    collection = layer.collection
    locked = collection.library or collection.override_library or collection.hide_select
    return collection if layer.is_visible and not locked else context.scene.collection


def select_only(context: Any, objects: Sequence[Any], active: Any = None) -> None:
    """Select these objects and no others, and bring the active one into view."""
    active = active or objects[0]
    space = context.space_data
    in_viewport = space is not None and space.type == "VIEW_3D"
    for other in context.view_layer.objects.selected[:]:
        other.select_set(False)
    for obj in objects:
        if in_viewport and space.local_view:
            obj.local_view_set(space, True)
        obj.select_set(True)
    context.view_layer.objects.active = active
    if in_viewport:
        _reveal(context.area, space.region_3d, active)


def fill_view(context: Any, obj: Any) -> None:
    """Centre the viewport on a sphere, near enough to draw on it. A camera's view stays."""
    view = getattr(context.space_data, "region_3d", None)
    if view is not None and view.view_perspective != "CAMERA":
        view.view_location = obj.matrix_world.translation
        view.view_distance = 4.5 * max(obj.matrix_world.to_scale())


def _reveal(area: Any, view: Any, obj: Any) -> None:
    """Pan to an object that is off screen or under the sidebar. A camera's view stays."""
    if view.view_perspective == "CAMERA":
        return
    regions = {region.type: region for region in area.regions}
    window, centre = regions["WINDOW"], obj.matrix_world.translation
    radius = max(obj.matrix_world.to_scale())
    for offset in ((1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0)):
        point = centre + view.view_rotation @ Vector(offset) * radius
        seen = location_3d_to_region_2d(window, view, point)
        width = window.width - regions["UI"].width
        if seen is None or not (0 < seen.x < width and 0 < seen.y < window.height):
            view.view_location = centre
            view.view_distance = max(view.view_distance, 5 * radius)
            return

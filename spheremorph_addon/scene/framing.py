"""Moving the 3D Viewport so that an object, or a place on it, can be seen."""

import bpy
import numpy as np
from bpy.types import Area, Context, Object, SpaceView3D
from mathutils import Vector

from ..tasks.arrays import Array

_DISTANCE = 4.5
"""Radii from which a sphere fills the viewport, clear of the sidebar."""

_SMALLEST = 0.06
"""The share of the viewport's height that a sphere's radius needs, to be made out."""

_TOGETHER = 0.6
"""Directions whose mean is this long are on one side of the sphere."""


def _viewports(context: Context) -> list[tuple[Area, SpaceView3D]]:
    """The viewport that the user is in; from any other editor, all in the window."""
    areas = list(context.screen.areas) if context.screen else []
    found = [
        (a, a.spaces.active) for a in areas if isinstance(a.spaces.active, bpy.types.SpaceView3D)
    ]
    return [pair for pair in found if pair[0] == context.area] or found


def reveal(context: Context, obj: Object) -> None:
    """Go to an object that is off screen, under the sidebar, or too small or too near to see.

    A camera is never moved: the viewport stops looking through it.
    """
    for area, space in _viewports(context):
        if not _is_in_view(area, space, obj):
            go_to(space, obj)


def fill_view(context: Context, obj: Object) -> None:
    """Centre the viewport on a sphere, near enough to draw on it. A camera's view stays."""
    for _, space in _viewports(context):
        if space.region_3d.view_perspective != "CAMERA":
            go_to(space, obj)


def _radius(obj: Object) -> float:
    return float(np.abs(obj.matrix_world.to_scale()[:]).max())


def _is_in_view(area: Area, space: SpaceView3D, obj: Object) -> bool:
    regions = {region.type: region for region in area.regions}
    window, view = regions["WINDOW"], space.region_3d
    axes = np.array(view.view_matrix)[:3, :3]
    rim = np.array(obj.matrix_world.translation) + _radius(obj) * np.vstack([axes, -axes])
    clip = np.column_stack([rim, np.ones(6)]) @ np.array(view.perspective_matrix).T
    if not (np.abs(clip[:, :3]) < clip[:, 3:]).all():
        return False
    x, y = (clip[:, :2] / clip[:, 3:]).T / 2 + 0.5
    return bool(
        x.max() * window.width < window.width - regions["UI"].width and np.ptp(y) > 2 * _SMALLEST
    )


def go_to(space: SpaceView3D, obj: Object) -> None:
    """Put a sphere in the middle of one viewport."""
    view, radius = space.region_3d, _radius(obj)
    if view.view_perspective == "CAMERA":
        view.view_perspective = "PERSP"
    view.view_location, view.view_distance = obj.matrix_world.translation, _DISTANCE * radius
    space.clip_start = min(space.clip_start, 0.1 * radius)
    space.clip_end = max(space.clip_end, 10 * _DISTANCE * radius)


def turn_toward(context: Context, obj: Object, directions: Array) -> None:
    """Look at some places on a sphere, in its own space, if they are together and turned away."""
    middle = directions.mean(axis=0)
    if np.linalg.norm(middle) < _TOGETHER:
        return
    goal = (obj.matrix_world.to_3x3() @ Vector(middle)).normalized()
    for _, space in _viewports(context):
        view = space.region_3d
        if not view.lock_rotation and goal.dot(view.view_rotation @ Vector((0, 0, 1))) < 0.75:
            go_to(space, obj)
            view.view_rotation = goal.to_track_quat("Z", "Y")

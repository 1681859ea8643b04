"""Moving the 3D Viewport so that an object, or a place on it, can be seen."""

import bpy
import numpy as np
from bpy.types import Area, Context, Object, SpaceView3D
from mathutils import Euler, Vector

from ..model.look import places
from ..tasks.arrays import Floats

_DISTANCE = 4.5
"""Radii from which a sphere fills the viewport, clear of the sidebar."""

_SMALLEST = 0.15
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
    """Go to an object that is off screen, covered, covers another, or is too small or too near.

    A camera is never moved: the viewport stops looking through it.
    """
    for area, space in _viewports(context):
        view = space.region_3d
        overlaps = _overlaps_another(context, space, obj)
        if overlaps and not view.lock_rotation:
            # New objects are put side by side along X, so from the front none hides another.
            view.view_rotation = Euler((places.FRONT, 0.0, 0.0)).to_quaternion()
        if overlaps or not _is_in_view(area, space, obj):
            go_to(space, obj)
            sides = {region.type: region.width for region in area.regions}
            shift = (sides["UI"] - sides["TOOLS"]) / 2 / max(area.width, area.height)
            view.view_location += view.view_rotation @ Vector(
                (shift * view.view_distance * 72 / space.lens, 0, 0)
            )


def _overlaps_another(context: Context, space: SpaceView3D, obj: Object) -> bool:
    """Whether a sphere and a neighbour of about its size are seen one in front of the other."""
    eye, radius = space.region_3d.view_rotation @ Vector((0, 0, 1)), _radius(obj)
    for other in context.visible_objects:
        way = other.matrix_world.translation - obj.matrix_world.translation
        size = max(other.dimensions[:]) / 2
        is_neighbour = (
            other.type == "MESH" and size < 5 * radius and radius < way.length < 12 * radius
        )
        if is_neighbour and way.cross(eye).length < 1.1 * (radius + size):
            return space.region_3d.view_perspective != "CAMERA"
    return False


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
    left, right = regions["TOOLS"].width, window.width - regions["UI"].width
    is_clear = left < x.min() * window.width and x.max() * window.width < right
    return bool(is_clear and np.ptp(y) > 2 * _SMALLEST)


def go_to(space: SpaceView3D, obj: Object) -> None:
    """Put a sphere in the middle of one viewport."""
    view, radius = space.region_3d, _radius(obj)
    if view.view_perspective == "CAMERA":
        view.view_perspective = "PERSP"
    view.view_location, view.view_distance = obj.matrix_world.translation, _DISTANCE * radius
    space.clip_start = min(space.clip_start, 0.1 * radius)
    space.clip_end = max(space.clip_end, 10 * _DISTANCE * radius)


def turn_toward(context: Context, obj: Object, directions: Floats) -> None:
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

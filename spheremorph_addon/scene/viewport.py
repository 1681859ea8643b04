"""Turning the 3D Viewport to where a clip can be followed."""

from math import asin, atan2, pi

import bpy
from bpy.types import Context, Object
from mathutils import Euler, Vector

from ... import core
from . import framing


def face(context: Context, obj: Object, clip: "core.Clip") -> None:
    """Look at a sink from just under the equator. From above, it would end on a blank ball."""
    if not any(step.kind == "sink" for step in clip.steps):
        return
    (shot,) = clip.shots("fixed")
    areas = context.screen.areas if context.screen else ()
    spaces = [area.spaces.active for area in areas]
    for space in [context.space_data] if context.space_data in spaces else spaces:
        if not isinstance(space, bpy.types.SpaceView3D):
            continue
        view = space.region_3d
        if view.view_perspective == "CAMERA" or view.lock_rotation:
            continue
        eye, right = (view.view_rotation @ Vector(axis) for axis in ((0, 0, 1), (1, 0, 0)))
        if asin(min(max(eye.z, -1.0), 1.0)) > shot.elevation:
            turn = Euler((pi / 2 - shot.elevation, 0.0, atan2(right.y, right.x)))
            view.view_rotation = turn.to_quaternion()
    framing.reveal(context, obj)  # The turn may have taken it out of sight.

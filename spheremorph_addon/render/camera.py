"""An orthographic camera on an orbit around the drawings, or else the user's own."""

from math import pi
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene
from mathutils import Matrix, Quaternion, Vector

from ..blender import compat
from ..model.look import shared
from . import props
from .framing import Framing
from .script import Pose

DISTANCE, DEPTH = 6.0, 1.6
"""In radii: from the camera to the sphere's centre, and from there to each clipping plane."""


def radius_of(obj: Object) -> float:
    """The sphere's radius in the scene."""
    return float(np.linalg.norm(np.array(obj.matrix_world, dtype=np.float64)[:3, :3], ord=2))


def place(
    scene: Scene, radius: float, poses: list[Pose], tilt: Quaternion, framing: Framing
) -> Any:
    """Key the orbit, make or update its camera, and give that."""
    orbit = props.find(scene, "Orbit")
    orbit.rotation_mode, orbit.delta_rotation_euler = "XYZ", tilt.to_euler()
    turns = [(p.frame, (pi / 2 - p.elevation, 0.0, p.azimuth)) for p in poses]
    props.key(orbit, "rotation_euler", turns)
    props.key(orbit, "scale", [(p.frame, (radius * p.size,) * 3) for p in poses])

    camera = props.provide(scene, "Camera", bpy.data.cameras.new)
    camera.parent = orbit
    camera.matrix_parent_inverse.identity()
    for path in ("location", "rotation_euler", "scale"):
        compat.remove_fcurves(camera, path)
    camera.matrix_basis.identity()
    camera.location = (framing.shift, -framing.drop, DISTANCE)
    lens, largest = camera.data, max(pose.size for pose in poses)
    lens.type, lens.sensor_fit, lens.display_size = "ORTHO", "VERTICAL", 0.2
    lens.shift_x = lens.shift_y = 0.0
    lens.dof.use_dof = False
    lens.clip_start = radius * (DISTANCE - DEPTH)
    lens.clip_end = radius * (DISTANCE + DEPTH) * largest
    heights = [(p.frame, 2 * framing.half_height * radius * p.size) for p in poses]
    props.key(lens, "ortho_scale", heights)
    return camera


def reframe(camera: Any, old: Framing, new: Framing) -> None:
    """Give a camera that ``place`` has made another framing. Its orbit keeps its keys."""
    factor = new.half_height / old.half_height
    camera.location = (new.shift, -new.drop, DISTANCE)
    camera.data.ortho_scale *= factor
    for curve in compat.fcurves(camera.data):
        for point in curve.keyframe_points if curve.data_path == "ortho_scale" else ():
            point.co.y *= factor
        curve.update()


def users_own(scene: Scene) -> Object | None:
    """The active camera. Where that is ours, the user's first, if they have one."""
    cameras = [obj for obj in (scene.camera, *scene.objects) if obj and obj.type == "CAMERA"]
    return next((obj for obj in cameras if not shared.role_of(obj)), next(iter(cameras), None))


def screen_of(scene: Scene, camera: Any, framing: Framing, is_placed: bool) -> Matrix:
    """From the framing's radii, about the frame's middle, to just in front of a camera.

    One that ``place`` has made is in radii already.
    """
    if is_placed:
        return Matrix.Translation((0.0, 0.0, 0.95 * DEPTH - DISTANCE))
    corners = [Vector(corner) for corner in camera.data.view_frame(scene=scene)]
    depth = 1.5 * camera.data.clip_start
    nearer = 1.0 if camera.data.type == "ORTHO" else depth / -corners[0].z
    middle, height = sum(corners, Vector()) * nearer / 4, (corners[0].y - corners[1].y) * nearer
    # A camera's scale acts on its children and not on its view.
    unscaled = Matrix.Diagonal([*camera.matrix_world.to_scale(), 1.0]).inverted_safe()
    size = Matrix.Scale(height / (2 * framing.half_height), 4)
    return unscaled @ Matrix.Translation((middle.x, middle.y, -depth)) @ size

"""An orthographic camera on an orbit around the drawing, keyed to keep the action in view."""

from dataclasses import dataclass
from math import pi
from typing import Any

import bpy
import numpy as np

from . import props
from .script import Pose

DISTANCE, DEPTH = 6.0, 1.6
"""In radii: from the camera to the sphere's centre, and from there to each clipping plane."""


@dataclass(frozen=True)
class Framing:
    """In radii: half the frame's width and height, and how far its middle is below the sphere's."""

    half_width: float
    half_height: float
    drop: float

    @classmethod
    def of(cls, ratio: float, caption: bool) -> "Framing":
        """With room under the sphere for a caption, if there is one."""
        half_height = 1.4 if caption else 1.25
        return cls(half_height * ratio, half_height, 0.15 if caption else 0.0)


def radius_of(obj: Any) -> float:
    """The sphere's radius in the scene."""
    return float(np.linalg.norm(np.array(obj.matrix_world, dtype=np.float64)[:3, :3], ord=2))


def subject_of(scene: Any) -> Any:
    """The object that the scene's camera was set up for, or ``None``."""
    orbit = props.find(scene, "Orbit")
    rules = orbit.constraints if orbit else ()
    return next((rule.target for rule in rules if rule.type == "COPY_LOCATION"), None)


def place(scene: Any, obj: Any, poses: list[Pose], framing: Framing) -> Any:
    """Make or update the scene's camera, and give it."""
    radius = radius_of(obj)
    orbit = props.provide(scene, "Orbit", lambda name: None)
    orbit.empty_display_size = 0.1
    orbit.location = obj.matrix_world.translation
    rule = next((r for r in orbit.constraints if r.type == "COPY_LOCATION"), None)
    (rule or orbit.constraints.new("COPY_LOCATION")).target = obj
    azimuths = np.unwrap([pose.azimuth for pose in poses]).tolist()
    turns = [
        (p.frame, (pi / 2 - p.elevation, 0.0, a)) for p, a in zip(poses, azimuths, strict=True)
    ]
    props.key(orbit, "rotation_euler", turns)
    props.key(orbit, "scale", [(p.frame, (radius * p.size,) * 3) for p in poses])

    camera = props.provide(scene, "Camera", bpy.data.cameras.new)
    camera.parent = orbit
    camera.matrix_parent_inverse.identity()
    camera.matrix_basis.identity()
    camera.location = (0.0, -framing.drop, DISTANCE)
    lens, largest = camera.data, max(pose.size for pose in poses)
    lens.type, lens.sensor_fit, lens.display_size = "ORTHO", "VERTICAL", 0.2
    lens.clip_start = radius * (DISTANCE - DEPTH)
    lens.clip_end = radius * (DISTANCE + DEPTH) * largest
    heights = [(p.frame, 2 * framing.half_height * radius * p.size) for p in poses]
    props.key(lens, "ortho_scale", heights)
    scene.camera = camera
    return camera

"""Keeping other objects out of the picture. Only those that would be in it are hidden."""

from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any

import numpy as np
from mathutils import Euler

from .. import drawings, look
from ..look import shared
from ..meshes import Array
from . import props
from .camera import DEPTH, Framing, radius_of
from .script import Pose

_TAG = "spheremorph_hidden"
"""On an object that Set Up Render has hidden from renders, and may show again."""

_UNSEEN = ("CAMERA", "LIGHT", "LIGHT_PROBE", "SPEAKER", "ARMATURE", "LATTICE")


def release(scene: Any) -> None:
    """Show again what an earlier set-up hid."""
    for obj in scene.objects:
        if _TAG in obj and obj.library is None:
            del obj[_TAG]
            obj.hide_render = False


def clear_frame(scene: Any, subject: Any, poses: list[Pose], framing: Framing) -> list[str]:
    """Hide from renders the objects that would come into the frame, and give their names."""
    centre, radius = np.array(subject.matrix_world.translation), radius_of(subject)
    size = radius * max(pose.size for pose in poses)
    limit = size * np.array([framing.half_width, framing.half_height + framing.drop, DEPTH])
    axes = list(_camera_axes(poses))
    hidden = []
    for obj in scene.objects:
        if obj == subject or obj.hide_render or obj.library or not _is_seen(obj):
            continue
        seen = [(_corners(obj) - centre) @ matrix for matrix in axes]
        if obj.instance_collection or any(
            ((box.min(axis=0) < limit) & (box.max(axis=0) > -limit)).all() for box in seen
        ):
            obj.hide_render = obj[_TAG] = True
            hidden.append(obj.name)
    return hidden


def _is_seen(obj: Any) -> bool:
    bare = obj.type == "EMPTY" and obj.instance_collection is None
    return not (bare or obj.type in _UNSEEN or shared.role_of(obj) in props.ROLES)


def _camera_axes(poses: list[Pose]) -> Iterator[Array]:
    for a, b in pairwise([poses[0], *poses]):
        for elevation, azimuth in np.linspace(
            (a.elevation, a.azimuth), (b.elevation, b.azimuth), 6
        ):
            yield np.array(Euler((np.pi / 2 - elevation, 0.0, azimuth)).to_matrix())


def _corners(obj: Any) -> Array:
    """Of a box around the object. A drawing's views turn with the camera, so its box is a cube."""
    box = np.array(obj.bound_box)
    if drawings.is_drawing(obj) and look.modifier_of(obj) is not None:
        wide = look.get_input(obj, "View") != "Sphere" or look.keyed_frames(obj, "View")
        box = np.array(list(product((-1, 1), repeat=3))) * (2.4 if wide else 1.2)
    matrix = np.array(obj.matrix_world, dtype=np.float64)
    return box @ matrix[:3, :3].T + matrix[:3, 3]

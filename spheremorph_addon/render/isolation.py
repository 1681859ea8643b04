"""Keeping other objects out of the picture. Only those that would be in it are hidden."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product

import numpy as np
from bpy.types import Object, Scene
from mathutils import Euler, Quaternion

from ..blender.meshes import Floats
from ..model import drawings, look
from ..model.look import shared
from . import props, rig
from .camera import DEPTH, radius_of
from .framing import Framing
from .script import Pose

_TAG = "spheremorph_hidden"
"""On an object that Set Up Render has hidden from renders, and may show again."""

_UNSEEN = ("CAMERA", "LIGHT", "LIGHT_PROBE", "SPEAKER", "ARMATURE", "LATTICE")


def release(scene: Scene) -> None:
    """Show again what an earlier set-up hid, unless it is in another scene that is set up."""
    for obj in scene.objects:
        needed = any(other != scene and rig.subjects_of(other) for other in obj.users_scene)
        if _TAG in obj and obj.library is None and not needed:
            show(obj)


def show(obj: Object) -> None:
    """Enable an object in renders."""
    obj.hide_render = False
    obj.pop(_TAG, None)


def clear_frame(
    scene: Scene, subjects: Sequence[Object], poses: list[Pose], tilt: Quaternion, framing: Framing
) -> tuple[list[str], list[str]]:
    """Hide from renders the objects that would come into the frame.

    Gives their names, and the names of those that are not this scene's to hide.
    """
    centre = np.mean([obj.matrix_world.translation[:] for obj in subjects], axis=0)
    size = radius_of(subjects[0]) * max(pose.size for pose in poses)
    reach = framing.half_width + framing.shift, framing.half_height + abs(framing.drop)
    limit = size * np.array([*reach, DEPTH])
    axes = np.array(tilt.to_matrix()) @ np.array(list(_camera_axes(poses)))
    hidden, left = [], []
    backdrop = scene.background_set.objects if scene.background_set else ()
    for obj in dict.fromkeys((*scene.objects, *backdrop)):
        if obj in subjects or obj.hide_render or not _is_seen(obj):
            continue
        boxes = (_corners(obj) - centre) @ axes
        inside = ((boxes.min(axis=1) < limit) & (boxes.max(axis=1) > -limit)).all(axis=1)
        if not (obj.instance_collection or inside.any()):
            continue
        if obj.library or scene not in obj.users_scene or rig.others_filming(scene, obj):
            left.append(obj.name)
        else:
            obj.hide_render = obj[_TAG] = True
            hidden.append(obj.name)
    return hidden, left


def _is_seen(obj: Object) -> bool:
    bare = obj.type == "EMPTY" and obj.instance_collection is None
    return not (bare or obj.type in _UNSEEN or shared.role_of(obj) in props.ROLES)


def _camera_axes(poses: list[Pose]) -> Iterator[Floats]:
    for a, b in pairwise([poses[0], *poses]):
        ends = (a.elevation, a.azimuth), (b.elevation, b.azimuth)
        for elevation, azimuth in np.linspace(*ends, 6 + round(4 * abs(b.azimuth - a.azimuth))):
            yield np.array(Euler((np.pi / 2 - elevation, 0.0, azimuth)).to_matrix())


def _corners(obj: Object) -> Floats:
    """Of a box around the object. A drawing's views turn with the camera, so its box is a cube."""
    box = np.array(obj.bound_box)
    if drawings.is_drawing(obj) and look.modifier_of(obj) is not None:
        wide = look.get_input(obj, "View") != "Sphere" or look.keyed_frames(obj, "View")
        box = np.array(list(product((-1, 1), repeat=3))) * (2.4 if wide else 1.2)
    matrix = np.array(obj.matrix_world, dtype=np.float64)
    return box @ matrix[:3, :3].T + matrix[:3, 3]

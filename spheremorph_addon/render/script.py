"""What happens when, and from where it is seen."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, floor, radians

import numpy as np
from bpy.types import Object, Scene
from mathutils import Quaternion, Vector

from ... import core
from ..blender import compat, meshes, transforms
from ..model import attributes, drawings
from ..model.baked import clips
from ..model.baked.clips import Beat
from ..properties.access import stored_on
from . import rig

ELEVATION = radians(20)
"""From which a drawing that covers the sphere is seen."""

_SHELLING_ELEVATION = radians(38)


@dataclass(frozen=True)
class Pose:
    """The camera's direction from the sphere's centre at a frame, and the subject's size."""

    frame: int
    elevation: float = ELEVATION
    azimuth: float = 0.0
    size: float = 1.0


@dataclass(frozen=True)
class Script:
    """The frames of an animation, and its steps."""

    first: int
    last: int
    beats: list[Beat]


def script_of(obj: Object) -> Script | None:
    """Of a clip, a shelling, or settings that the user has keyed; else ``None``."""
    beats = clips.beats_of(obj) if drawings.is_drawing(obj) else []
    curves = compat.fcurves(obj)
    # A loop's own keys are of the type Jitter.
    frames = [p.co.x for curve in curves for p in curve.keyframe_points if p.type != "JITTER"]
    if beats:
        # The hold after the last step is no part of the motion, even where it is keyed.
        later = [frame for frame in frames if frame > clips.end_of(obj)]
        frames = [min([beats[0].first, *frames]), max([beats[-1].last, *later])]
    if not frames or min(frames) == max(frames):
        return None
    return Script(floor(min(frames)), ceil(max(frames)), beats)


def lead_of(subjects: Sequence[Object]) -> Object:
    """The one that the camera goes by: the clip with the most steps."""
    return max(subjects, key=lambda obj: (drawings.is_baked(obj), len(clips.beats_of(obj))))


def steps_of(scene: Scene) -> list[Beat]:
    """The steps of what Set Up Render has framed. Between one and the next, all holds still."""
    subjects = rig.subjects_of(scene)
    scripts = [script for obj in subjects if (script := script_of(obj))]
    if not scripts:
        return []
    whole = Beat(min(s.first for s in scripts), max(s.last for s in scripts), subjects[0].name)
    return clips.beats_of(lead_of(subjects)) or [whole]


def tilt_of(obj: Object) -> Quaternion:
    """The least rotation that takes the scene's up to the object's."""
    return Vector((0, 0, 1)).rotation_difference(obj.matrix_world.col[2].xyz)


def clip_poses(
    obj: Object, clip: "core.Clip", camera: str, tilt: Quaternion, alone: bool
) -> list[Pose]:
    """For an orbit that is tilted by ``tilt``. A row of drawings is only seen from the front."""
    stored, upright = stored_on(obj), np.array(tilt.inverted().to_matrix())
    turn = upright @ transforms.linear_part(obj)[0]
    shots = clip.shots(camera.lower(), turn=turn, side=None if alone else 0.0)
    poses = [Pose(stored.frame_start + s.frame, s.elevation, s.azimuth) for s in shots]
    if not stored.inflate:
        return poses
    mesh = meshes.of(obj)
    own = attributes.required(mesh, attributes.VERTEX_KIND) == attributes.OWN
    reach = np.linalg.norm(attributes.required(mesh, attributes.MODEL)[own], axis=1).max()
    angles = poses[0].elevation, poses[0].azimuth
    opening = Pose(stored.frame_start, *angles, max(float(reach) / 1.1, 1.0))
    later = [pose for pose in poses if pose.frame > stored.inflate_end]
    return [opening, Pose(stored.inflate_end, *angles), *later]


def drawing_poses(obj: Object, camera: str, alone: bool) -> list[Pose]:
    """For a direction map or a still drawing. The camera descends with a shelling."""
    beats = clips.beats_of(obj)
    if camera == "FIXED" or not drawings.is_drawing(obj):
        return [Pose(0)]
    if beats:
        end = ELEVATION if beats[-1].kind == "cycle" else -_SHELLING_ELEVATION
        return [Pose(beats[0].first, _SHELLING_ELEVATION), Pose(beats[0].last, end)]
    try:
        still = core.Clip(drawings.triangulation_of(obj))
    except core.SphereMorphError:  # A folded drawing is filmed too, with its folds in red.
        return [Pose(0)]
    shot = still.shots("follow", turn=transforms.linear_part(obj)[0], side=None if alone else 0.0)
    return [Pose(0, shot[0].elevation, shot[0].azimuth)]

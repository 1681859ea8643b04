"""What happens when, and from where it is best seen."""

from dataclasses import dataclass, replace
from itertools import pairwise
from math import asin, atan2, ceil, cos, floor, radians, sin
from typing import Any

import numpy as np

from .. import attributes, compat, drawings, layouts, look, shape_keys, timeline, transforms
from ..look import data
from ..meshes import Array

ELEVATION = radians(20)
"""From which a drawing that covers the sphere is seen."""

_SHELLING_ELEVATION = radians(38)
_SIDE_ON = radians(-14)
_OBLIQUE = [radians(degrees) for degrees in (34, 28, 22, 16, 10, 6, 3, 0.5)]
"""How far from straight on a drawing in one hemisphere is seen: the first that shows it all."""


@dataclass(frozen=True)
class Pose:
    """The camera's direction from the sphere's centre at a frame, and the subject's size."""

    frame: int
    elevation: float = ELEVATION
    azimuth: float = 0.0
    size: float = 1.0


@dataclass(frozen=True)
class Script:
    """The frames of an animation, the first frame of each caption, and the camera's poses."""

    first: int
    last: int
    captions: list[tuple[int, str]]
    poses: list[Pose]


def script_of(obj: Any) -> Script | None:
    """Of a baked morph, a shelling, or settings that the user has keyed; else ``None``."""
    keyed = [point.co.x for curve in compat.fcurves(obj) for point in curve.keyframe_points]
    script = _morph_script(obj) or _shelling_script(obj)
    if not keyed or (script is None and min(keyed) == max(keyed)):
        return script
    first, last = floor(min(keyed)), ceil(max(keyed))
    script = script or Script(first, last, [], [still_pose(obj, first)])
    return replace(script, first=min(first, script.first), last=max(last, script.last))


def _morph_script(obj: Any) -> Script | None:
    if not (stages := timeline.stages_of(obj)):
        return None
    captions = [(first, name) for name, first, _ in stages]
    return Script(stages[0][1], stages[-1][2], captions, _morph_poses(obj))


def _shelling_script(obj: Any) -> Script | None:
    shelling = look.modifier_of(obj) is not None and look.get_input(obj, "Shelling")
    frames = look.keyed_frames(obj, "Shelled") if shelling else []
    if len(frames) < 2:
        return None
    first, last = round(frames[0]), round(frames[-1])
    stuck = layouts.required(obj.data, data.CYCLE).any()
    end = Pose(last, ELEVATION if stuck else -_SHELLING_ELEVATION)
    captions = [(first, "Shelling"), (last, "Stuck" if stuck else "Shelled")]
    return Script(first, last, captions, [Pose(first, _SHELLING_ELEVATION), end])


def still_pose(obj: Any, frame: int) -> Pose:
    """For a drawing that does not move, or a direction map."""
    if not drawings.is_drawing(obj):
        return Pose(frame)
    return Pose(frame, *_direction(obj, layouts.required(obj.data, "position")))


def _morph_poses(obj: Any) -> list[Pose]:
    """The camera rests where the drawing does, and goes under the sphere as the drawing sinks."""
    stored = obj.spheremorph
    own = layouts.required(obj.data, attributes.VERTEX_KIND) == attributes.OWN
    poses = []
    for stage in stored.stages:
        for frame, key in (
            (stage.first_frame, stage.first_key),
            (stage.last_frame, stage.last_key),
        ):
            poses.append(Pose(frame, *_direction(obj, shape_keys.read(obj, key)[own])))
    # A stage that only changes its hidden triangles on the way gets one smooth move.
    ends = {frame for _, *frames in timeline.stages_of(obj) for frame in frames}
    poses = list({pose.frame: pose for pose in poses if pose.frame in ends}.values())
    poses = [poses[0], *(pose for a, b in pairwise(poses) for pose in (*_side_on(a, b), b))]
    if stored.inflate:
        model = layouts.required(obj.data, attributes.MODEL)[own]
        size = max(float(np.linalg.norm(model, axis=1).max()) / 1.1, 1.0)
        poses.insert(0, Pose(stored.frame_start, poses[0].elevation, poses[0].azimuth, size))
    return poses


def _side_on(a: Pose, b: Pose) -> list[Pose]:
    """A pose that keeps the camera near the equator, where longitudes show, for half a sink."""
    low, high = sorted((a.elevation, b.elevation))
    sinks = high == ELEVATION and low < -radians(45) and b.frame - a.frame > 1
    return [Pose((a.frame + b.frame) // 2, _SIDE_ON, (a.azimuth + b.azimuth) / 2)] if sinks else []


def _direction(obj: Any, vertices: Array) -> tuple[float, float]:
    """Elevation and azimuth: the usual ones, unless all the vertices are in one hemisphere."""
    linear = np.array(obj.matrix_world, dtype=np.float64)[:3, :3]
    points = transforms.unit(vertices.astype(np.float64) @ linear.T)
    for middle in transforms.unit(
        np.array([-linear[:, 2], linear[:, 2], points.sum(axis=0) + 1e-9])
    ):
        if (points @ middle > 0).all():
            break
    else:
        return ELEVATION, 0.0
    aside = np.array([0.0, -1.0, 0.0]) + middle[1] * middle
    aside = aside / max(float(np.linalg.norm(aside)), 0.5)
    for turn in _OBLIQUE:
        eye = transforms.unit(np.array([middle * cos(turn) + aside * sin(turn)]))[0]
        if (points @ eye > 0.03).all():
            break
    return asin(eye[2]), atan2(eye[0], -eye[1])

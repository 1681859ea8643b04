"""Putting the parts of a render set-up together."""

import json
from dataclasses import asdict
from typing import Any

from .. import drawings, look
from . import camera, captions, isolation, looping, output, props
from .script import Pose, script_of, still_pose
from .settings import Settings

_TAG = "spheremorph_settings"
"""On the camera's orbit: the settings that it was last set up with."""


def set_up(scene: Any, obj: Any, settings: Settings) -> list[str]:
    """Make the scene render ``obj``. Gives the names of the objects hidden to clear the frame."""
    poses, framing = _stage(scene, obj, settings)
    props.find(scene, "Orbit")[_TAG] = json.dumps(asdict(settings))
    output.set_backdrop(scene, settings.theme)
    output.set_engine(scene, settings)
    output.set_files(scene, obj.name, settings)
    isolation.release(scene)
    obj.hide_render = False
    return isolation.clear_frame(scene, obj, poses, framing) if settings.isolate else []


def follow(scene: Any, obj: Any) -> None:
    """After a change of timing, bring along a camera, caption and loop set up for ``obj``."""
    ours = props.find(scene, "Camera")
    if camera.subject_of(scene) != obj or ours is None:
        return
    if stored := props.find(scene, "Orbit").get(_TAG):
        chosen = scene.camera
        _stage(scene, obj, Settings(**json.loads(stored)))
        scene.camera = chosen


def _stage(scene: Any, obj: Any, settings: Settings) -> tuple[list[Pose], camera.Framing]:
    """Everything that depends on the timing: the frame range, camera, caption and loop."""
    if settings.loop and obj.data.shape_keys and obj.data.users > 1:
        obj.data = obj.data.copy()  # A linked duplicate is not to loop as well.
    animated = [obj, obj.data.shape_keys]
    looping.reopen(animated)
    script = script_of(obj)
    poses = script.poses if script else [still_pose(obj, scene.frame_current)]
    captioned = bool(settings.caption and script and script.captions)
    framing = camera.Framing.of(settings.ratio, captioned)
    rig = camera.place(scene, obj, poses, framing)
    if drawings.is_drawing(obj):
        look.set_input(obj, "Frame Width", framing.half_width)
    captions.hide(scene)
    if script is None:
        return poses, framing
    # The last picture stays for a second (a cycle for two), and a loop's first picture for as long.
    look_again = bool(script.captions) and script.captions[-1][1] == "Stuck"
    second = round(scene.render.fps / scene.render.fps_base)
    rest = max(settings.hold, 2 * second if look_again else second)
    first, last, titles = script.first, script.last + rest, script.captions
    if settings.loop:
        turn = script.last + (rest + 1) // 2
        looping.close([*animated, rig.parent, rig.data], first - rest, turn)
        titles = [*titles, (2 * turn - script.last, "Rewind")]
        last = 2 * turn - first + rest - 1
    scene.frame_start, scene.frame_end, scene.frame_step = first, last, 1
    if captioned:
        captions.show(scene, rig, titles, framing, settings.theme == "DARK")
    return poses, framing

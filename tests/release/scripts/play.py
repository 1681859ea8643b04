"""Open a baked file without the add-on, compare its motion, and render three of its frames."""

import sys
from pathlib import Path

import numpy as np

from tools.scratch_blender import EXTENSION, leave, scratch_profile

baked, folder = map(Path, sys.argv[1:])
scratch_profile()

import bpy  # noqa: E402

from support import playback  # noqa: E402

bpy.ops.wm.open_mainfile(filepath=str(baked / "baked.blend"), use_scripts=False)
assert EXTENSION not in sys.modules
expected = np.load(baked / "baked.npz")
morph = bpy.data.objects[str(expected["name"])]
for frame, directions in zip(expected["frames"], expected["directions"], strict=True):
    assert np.abs(playback.directions_at(morph, frame) - directions).max() < 1e-5

scene = bpy.context.scene
if hasattr(scene.render.image_settings, "media_type"):
    scene.render.image_settings.media_type = "IMAGE"
scene.render.image_settings.file_format = "PNG"
scene.render.filepath = str(folder / "frame")
bpy.ops.render.render(animation=True)
leave(0)

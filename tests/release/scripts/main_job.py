"""Install a zip in a Blender that has no SciPy, do the main job, and save what was baked."""

import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from tools.scratch_blender import EXTENSION, install_zip, leave

archive, folder = map(Path, sys.argv[1:])
assert not find_spec("scipy") and not find_spec("networkx")
install_zip(archive)
assert not {"scipy", "networkx"} & set(sys.modules), "enabling the add-on imported its libraries"

import addon_utils  # noqa: E402
import bpy  # noqa: E402

from support import playback  # noqa: E402

ops = bpy.ops.spheremorph
bpy.ops.mesh.primitive_uv_sphere_add(segments=8, ring_count=5)
for operator in (ops.make_triangulation, ops.test_shellability, ops.find_shelling_direction):
    assert operator() == {"FINISHED"}
assert ops.sink(length=12) == {"FINISHED"}
playback.assert_sinks(bpy.context.object)

bpy.ops.wm.read_homefile(use_empty=True)
assert ops.add_example(family="SHADDOCK") == {"FINISHED"}
assert ops.morph(length=24) == {"FINISHED"}
morph = bpy.context.object
assert ops.setup_render() == {"FINISHED"}
playback.assert_plays(morph)

for library in ("scipy", "networkx"):
    assert Path(import_module(library).__file__).is_relative_to(
        bpy.utils.user_resource("EXTENSIONS")
    )
addon_utils._extensions_warnings_get._is_first = True
assert not addon_utils._extensions_warnings_get().get(EXTENSION)

scene = bpy.context.scene
frames = np.linspace(scene.frame_start, scene.frame_end, 9)
directions = [playback.directions_at(morph, frame) for frame in frames]
np.savez(folder / "baked.npz", name=morph.name, frames=frames, directions=directions)
scene.render.resolution_x, scene.render.resolution_y = 160, 90
scene.render.resolution_percentage = 100
scene.frame_step = (scene.frame_end - scene.frame_start) // 2
scene.render.filepath = "//baked.mp4"
bpy.ops.wm.save_as_mainfile(filepath=str(folder / "baked.blend"))
bpy.ops.render.render(animation=True)
leave(0)

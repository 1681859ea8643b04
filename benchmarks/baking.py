"""Baking a morph into Blender, and enabling the add-on."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from tools.build import copy_parts
from tools.common import EXTENSION_PARTS, ROOT
from tools.scratch_blender import EXTENSION, enable_checkout

from .harness import duration, measure, row, table

KEYS = 200

_ENABLE = """
import sys, time, bpy
from tools.scratch_blender import EXTENSION, leave
sys.dont_write_bytecode = False
start = time.perf_counter()
bpy.ops.preferences.addon_enable(module=EXTENSION)
print("seconds", time.perf_counter() - start)
leave(0)
"""


def _enabling() -> list[float]:
    """Seconds to enable a new copy of the add-on, and to do so in the next Blender that starts."""
    with tempfile.TemporaryDirectory(prefix="spheremorph-profile-") as profile:
        folder = Path(profile, "extensions", "user_default", "spheremorph")
        folder.mkdir(parents=True)
        copy_parts([*EXTENSION_PARTS, "blender_manifest.toml"], folder)
        command = [sys.executable, "-c", _ENABLE]
        variables = {**os.environ, "BLENDER_USER_RESOURCES": profile}
        said = [subprocess.check_output(command, cwd=ROOT, env=variables) for _ in range(2)]
    return [float(lines.partition(b"seconds")[2].split()[0]) for lines in said]


def _bake(size: int) -> None:
    import bpy

    core = import_module(f"{EXTENSION}.core")
    baking, drawings, timeline = (
        import_module(f"{EXTENSION}.spheremorph_addon.model.{name}")
        for name in ("baked.baking", "drawings", "baked.timeline")
    )
    clips = import_module(f"{EXTENSION}.spheremorph_addon.tasks.clips")
    t = core.examples.random_hull(size)
    t = t.moved(t.vertices.astype(np.float32))
    keys = [t.vertices * (1, 1, height) for height in np.linspace(1, 2, KEYS)]
    morph = core.Morph(keys, [core.Stage("Sink", 0, KEYS - 1, t.faces, t.face_polygons)])
    timed = clips.SceneClip(core.Clip(morph, length=240), clips.ClipSettings(1))

    def bare(mesh: Any, through: str) -> None:
        obj: Any = bpy.data.objects.new("Bare", mesh)
        obj.shape_key_add(from_mix=False)
        for key in morph.keys:
            getattr(obj.shape_key_add(from_mix=False), through).foreach_set("co", key.ravel())

    def ours() -> None:
        obj = baking.new_morph("Ours", morph, drawings.Drawing(t, t.vertices))
        timeline.apply(obj, bpy.context.scene, timed)

    ours()  # The node groups are built once for each file.
    plain: Any = bpy.data.meshes.new("Plain")
    plain.from_pydata(morph.keys[0].tolist(), [], t.faces.tolist())
    baked = measure(ours, 5)
    usual = measure(lambda: bare(plain.copy(), "data"), 5)
    fastest = measure(lambda: bare(plain.copy(), "points"), 5)
    cells = [f"{b.time}, {b.memory} ({baked.seconds / b.seconds:.1f}×)" for b in (usual, fastest)]
    row(size, f"{baked.time}, {baked.memory}", *cells)
    bpy.ops.wm.read_homefile(use_empty=True)


def run(sizes: Sequence[int]) -> None:
    """Print the tables."""
    table("Enabling the add-on", "The first time, with compiling", "Afterwards")
    row(*map(duration, np.min([_enabling() for _ in range(3)], axis=0)))
    enable_checkout()
    table(
        f"Baking {KEYS} keys: mesh, shape keys, keyframes, markers and modifier",
        "Vertices",
        "Ours",
        "Bare `data.foreach_set` (ours ÷ bare)",
        "Bare `points.foreach_set` (ours ÷ bare)",
    )
    for size in sizes:
        _bake(size)

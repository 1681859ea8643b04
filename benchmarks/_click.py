"""Clicks Test Shellability on a sphere of so many vertices, and prints the wait for its answers."""

import json
import sys
import time
from importlib import import_module
from types import SimpleNamespace
from typing import Any

from tools.scratch_blender import EXTENSION, enable_checkout, leave


def _as_a_click(job: Any, context: Any) -> Any:
    """With no window Blender sends no events, so this is its loop."""
    status = job.begin(context)
    while status & {"RUNNING_MODAL", "PASS_THROUGH"}:
        time.sleep(0.005)
        status = job.modal(context, SimpleNamespace(type="TIMER", value="NOTHING"))
    return status


def main(size: int) -> None:
    """Print the seconds as JSON, for a drawing, once the worker has loaded its libraries."""
    enable_checkout()
    bpy: Any = import_module("bpy")
    job = import_module(f"{EXTENSION}.spheremorph_addon.operators.jobs").Job
    job.execute = _as_a_click
    rings = round((size / 2) ** 0.5)
    with bpy.context.temp_override(window=bpy.context.window_manager.windows[0]):
        bpy.ops.mesh.primitive_uv_sphere_add(segments=2 * rings, ring_count=rings)
        bpy.ops.spheremorph.make_triangulation()
        start = time.perf_counter()
        bpy.ops.spheremorph.test_shellability()
    print(json.dumps(time.perf_counter() - start))
    leave(0)


if __name__ == "__main__":
    main(int(sys.argv[1]))

"""How fast a baked sink scrubs: shape keys and the modifier, at the viewport's settings."""

from collections.abc import Sequence
from importlib import import_module
from typing import Any

from tools.scratch_blender import EXTENSION, enable_checkout

from .harness import measure, row, table

TARGET_SIZE = 2_500
"""Up to here a drawing should evaluate at 24 frames a second."""

_LARGEST = 10_000


def run(sizes: Sequence[int]) -> None:
    """Print frames a second for each view. Drawing the result on a screen is not counted."""
    enable_checkout()
    import bpy

    look = import_module(f"{EXTENSION}.spheremorph_addon.scene.look")
    timeline = import_module(f"{EXTENSION}.spheremorph_addon.scene.timeline")
    blender: Any = bpy
    views = look.INPUTS["View"].items
    rows = []
    for size in sorted({12, TARGET_SIZE, *(size for size in sizes if size <= _LARGEST)}):
        bpy.ops.wm.read_homefile(use_empty=True)
        blender.ops.spheremorph.add_example(family="RANDOM_HULL", vertices=size)
        blender.ops.spheremorph.sink()
        obj = blender.context.object
        stages = timeline.stages_of(obj)
        frames = range(stages[0][1], stages[-1][2], 5)
        rates = []
        for view in views:
            look.set_input(obj, "View", view)
            rates.append(_rate(blender.context.scene, frames))
        look.set_input(obj, "View", views[0])
        blender.ops.spheremorph.setup_render()
        rows.append((size, *rates, _rate(blender.context.scene, frames)))
    # Printed last, so that the operators' reports do not land inside the table.
    table("Scrubbing a sink, in frames a second", "Vertices", *views, "Sphere, after Set Up Render")
    for cells in rows:
        row(*cells)


def _rate(scene: Any, frames: range) -> str:
    played = measure(lambda: [scene.frame_set(frame) for frame in frames], repeats=2)
    return f"{len(frames) / played.seconds:.0f}"

"""How soon the verdicts come: after a click, and while the pole or a vertex is dragged."""

from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from statistics import median
from typing import Any

import numpy as np

from tools.scratch_blender import EXTENSION, enable_checkout

from .harness import duration, measure, row, run_alone, table

_CLICKED, _DRAGGED = 36_000, 1_000


def run(sizes: Sequence[int]) -> None:
    """Print the tables. Drawing the result on a screen is not counted."""
    table("Test Shellability", "Vertices", "Until the first verdicts")
    row(_CLICKED, duration(run_alone("_click", _CLICKED)))
    enable_checkout()
    title = f"Updates a second at {_DRAGGED:,} vertices"
    table(title, "Drawing", "Overlays", "Dragging the pole", "Dragging a vertex")
    for name, options in (
        ("Random hull", {"family": "RANDOM_HULL", "vertices": _DRAGGED}),
        ("Flipped, not shellable", {"family": "FLIPPED", "vertices": _DRAGGED}),
    ):
        for overlays in (["Witness"], ["Witness", "Dual Graph"]):
            rates = (f"{_rate(step):.0f}" for step in _drags(options, overlays))
            row(name, ", ".join(overlays), *rates)


def _rate(step: Callable[[int], None]) -> float:
    return 1 / median(measure(partial(step, number)).seconds for number in range(1, 30))


def _drags(options: dict[str, Any], overlays: list[str]) -> tuple[Callable[[int], None], ...]:
    """What one move of the mouse does in each drag: the edit, the verdicts, and the modifier."""
    bpy: Any = import_module("bpy")
    core = import_module(f"{EXTENSION}.core")
    drawings, editing, live, look, edit, edits = (
        import_module(f"{EXTENSION}.spheremorph_addon.{name}")
        for name in (
            *(f"model.{name}" for name in ("drawings", "editing", "live", "look")),
            "operators.edit",
            "tasks.edits",
        )
    )
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.spheremorph.add_example(**options)
    obj = bpy.context.object
    for overlay in overlays:
        look.set_input(obj, f"Show {overlay}", True)
    drawing = edit.read_in_place(bpy.context, obj).load(None)
    t = drawing.triangulation

    def pole(number: int) -> None:
        drawings.store_pole(obj, np.array([0.02 * number, 0.01, 1.0]))
        live.show(obj, t)
        bpy.context.view_layer.update()

    def vertex(number: int) -> None:
        moved = core.move_vertex(t, 0, t.vertices[0] + 1e-4 * number).triangulation
        editing.write(obj, edits.edited(drawing, moved), moved_only=True)
        live.show(obj, moved)
        bpy.context.view_layer.update()

    return pole, vertex

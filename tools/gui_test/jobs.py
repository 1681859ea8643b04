"""What ``gui-test`` does to long work."""

import os
import signal
import time
from typing import Any

import bpy

from .scene import EXTENSION, active, addon, answers, contents, start_with, ui
from .window import BLENDER, Steps, check


def _long_run() -> Steps:
    """Start a sink that takes seconds, and give its worker."""
    yield from ui.click("sink", across=0.3, wait=False)
    session = BLENDER.context.window_manager.spheremorph
    yield from ui.until(lambda: session.running and session.progress > 0.2)
    return addon("worker.process").workers()[0]


def cancel() -> Steps:
    """Esc, a crash and disabling the add-on, each during a long run."""
    yield from start_with(bpy.ops.mesh.primitive_ico_sphere_add, subdivisions=8)
    before = contents()
    worker = yield from _long_run()
    yield from ui.screenshot("12-progress")
    check(ui.is_busy(), "a long run shows its progress")
    start = time.monotonic()
    ui.window.event_simulate("ESC", "PRESS", x=ui.x, y=ui.y)
    yield from ui.until(lambda: not ui.is_busy())
    seconds = time.monotonic() - start
    check(seconds < 1 and worker.is_done(), f"Esc ends it within a second ({seconds:.2f} s)")
    check(contents() == before, "and the file is as it was")

    worker = yield from _long_run()
    os.kill(worker.pid, signal.SIGSEGV)
    yield from ui.until(lambda: not ui.is_busy())
    (refusal,) = BLENDER.context.window_manager.spheremorph.refusals
    check("ended unexpectedly" in refusal.message and contents() == before, "a crash is a message")
    yield from ui.screenshot("13-crash")
    yield from ui.press("ESC")  # The report covers the buttons.
    yield from ui.rest()

    worker = yield from _long_run()
    bpy.ops.preferences.addon_disable(module=EXTENSION)
    yield from ui.drawn()
    bpy.ops.preferences.addon_enable(module=EXTENSION)
    yield from ui.drawn()
    ui.region("UI").active_panel_category = "SphereMorph"
    check(worker.is_done() and not ui.is_busy(), "disabling the add-on ends the work")
    yield from start_with(bpy.ops.mesh.primitive_cube_add)
    yield from ui.click("make_triangulation")
    check(active().name.startswith("Cube Sphere"), "and the buttons work once it is enabled again")


def coherence() -> Steps:
    """Three verdicts first, and coherence when it is ready."""
    yield from start_with(bpy.ops.mesh.primitive_uv_sphere_add, segments=200, ring_count=100)
    yield from ui.click("test_shellability")
    obj: Any = active()
    check(len(answers(obj)) >= 3 and not ui.is_busy(), f"the buttons are free at {answers(obj)}")
    yield from ui.screenshot("14-three-verdicts")
    yield from ui.until(lambda: len(answers(obj)) == 4)


def load_file() -> Steps:
    """Loading a file during a long run."""
    yield from start_with(bpy.ops.mesh.primitive_ico_sphere_add, subdivisions=8)
    worker = yield from _long_run()
    bpy.ops.wm.read_homefile()
    yield 1.0
    is_free = not ui.is_busy() and not BLENDER.context.window_manager.spheremorph.running
    check(worker.is_done() and is_free, "it ends the work, and locks nothing")


PARTS = (coherence, cancel, load_file)

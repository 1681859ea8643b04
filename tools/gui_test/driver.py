"""What ``gui-test`` does in Blender's window, starting from the factory scene."""

import os
import sys
import traceback
from typing import Any

import bpy
from mathutils import Vector

from . import drawing, filming, jobs
from .scene import active, addon, answers, contents, on_screen, start_with, ui
from .window import FOLDER, Steps, check


def open_the_tab() -> Steps:
    """N opens the sidebar."""
    yield from ui.rest()
    yield from ui.press("N")
    yield from ui.until(lambda: ui.region("UI").active_panel_category == "Item")
    yield 1.0
    ui.region("UI").active_panel_category = "SphereMorph"
    yield from ui.screenshot("01-first-sight")


def main_job() -> Steps:
    """The buttons from top to bottom on the default cube, then undo and redo."""
    yield from ui.click("make_triangulation")
    check(active().name == "Cube Sphere", "Make Sphere Triangulation gives a drawing")
    check(on_screen(active().location), "the drawing is in view")
    yield from ui.click("test_shellability")
    check(len(answers(active())) == 4, "Test Shellability gives four answers")
    yield from ui.screenshot("02-cube-tested")
    yield from ui.click("find_shelling_direction")
    check(active().spheremorph.pole_mode == "CUSTOM", "Find Shelling Direction sets the pole")
    before = contents()
    yield from ui.click("sink", across=0.3)
    check(active().data.shape_keys and on_screen(active().location), "Sink bakes, in view")
    after = contents()
    ui.window.scene.frame_set(110)
    yield from ui.rest()
    yield from ui.screenshot("03-cube-sunk")
    yield from ui.press("Z", ctrl=True)
    check(contents() == before and not ui.window.scene.timeline_markers, "one undo removes it")
    yield from ui.press("Z", ctrl=True, shift=True)
    check(contents() == after, "redo brings it back")
    ui.window.scene.frame_set(1)


def tutorial() -> Steps:
    """An example from F3, its witness, its direction map, a morph, and the render."""
    yield from start_with()
    yield from ui.screenshot("04-nothing-selected")
    yield from ui.search("beaked")
    check(active() and len(active().data.vertices) == 12, "F3 finds an example")
    name = active().name
    yield from ui.press("F9")
    yield from ui.screenshot("04-redo-panel")
    yield from ui.press("ESC")
    yield from ui.click("test_shellability")
    check(answers(active())["Sinkable"] > answers(active())["Shellable"], "Jessen's only sinks")
    ui.area.spaces.active.region_3d.view_distance = 4.5
    yield from ui.move(0, 0)
    yield from ui.screenshot("05-tutorial")
    yield from ui.click("show_witness", across=0.8)
    is_shown = addon("model.look").get_input(active(), "Show Witness")
    check(active().mode == "OBJECT" and is_shown, "the witness is on the sphere")
    yield from ui.rest()
    yield from ui.screenshot("06-witness")
    yield from ui.search("direction map")
    check(active().spheremorph.kind == "MAP", "F3 finds Direction Map")
    yield from ui.search("pick pole", wait=False)
    wanted = ui.region("WINDOW").data.view_rotation @ Vector((0.48, 0.36, 0.8))
    yield from ui.move(*on_screen(active().matrix_world @ wanted))
    yield from ui.press("LEFTMOUSE")
    mapped: Any = bpy.data.objects[name]
    check(wanted.angle(mapped.spheremorph.pole) < 0.1, "a click on the map sets the pole there")
    yield from ui.screenshot("07-direction-map")
    yield from ui.click("morph", across=0.7)
    check(len(ui.window.scene.timeline_markers) >= 3, "Morph marks its stages")
    ui.window.scene.frame_set(120)
    yield from ui.screenshot("08-morph")
    yield from ui.search("set up render")
    check(ui.window.scene.camera is not None, "F3 finds Set Up Render")
    yield from ui.screenshot("09-render")
    ui.area.spaces.active.region_3d.view_perspective = "PERSP"


def suzanne() -> Steps:
    """A refusal, and the one more click."""
    yield from start_with(bpy.ops.mesh.primitive_monkey_add)
    before = contents()
    yield from ui.click("make_triangulation")
    check(contents() == before, "Suzanne is refused")
    yield from ui.rest()
    yield from ui.screenshot("10-refusal")
    yield from ui.click("salvage")
    check(active().name == "Suzanne Sphere", "and works in one more click")
    yield from ui.rest()
    yield from ui.screenshot("11-suzanne")


def session() -> Steps:
    """Everything, with a verdict for ``gui_test`` to find."""
    errors: list[BaseException] = []

    def note(kind: Any, error: BaseException, trace: Any) -> None:
        errors.append(error)
        traceback.print_exception(error)

    sys.excepthook = note
    try:
        parts = (main_job, tutorial, suzanne, *filming.PARTS, *drawing.PARTS, *jobs.PARTS)
        wanted = sys.argv[sys.argv.index("--") + 1 :]
        check(set(wanted) <= {part.__name__ for part in parts}, "the parts asked for exist")
        for part in (open_the_tab, *(p for p in parts if not wanted or p.__name__ in wanted)):
            print(part.__doc__, flush=True)
            yield from part()
        check(not errors, "no panel or operator raised an exception")
        (FOLDER / "passed").touch()
    except Exception:
        traceback.print_exc()
        yield from ui.screenshot("failure")
    sys.stderr.flush()
    os._exit(0)


steps = session()
bpy.app.timers.register(lambda: next(steps), first_interval=2.0, persistent=True)

"""What ``gui-test`` does with the Draw on Sphere tool."""

import time
from collections.abc import Sequence
from math import cos, radians, sin
from typing import Any

import bpy
import numpy as np
from mathutils import Vector

from .scene import active, addon, answers, in_viewport, on_screen, start_with, ui
from .window import BLENDER, Steps, check

_LATITUDE = 35.0


def direction(longitude: float, latitude: float) -> Vector:
    """A unit vector, from degrees."""
    east, north = radians(longitude), radians(latitude)
    return Vector((cos(east) * cos(north), sin(east) * cos(north), sin(north)))


def spot(point: Any) -> Any:
    """Where a point of the active object is in the window."""
    return on_screen(active().matrix_world @ Vector(point))


def vertex(number: int) -> Vector:
    """One of the active drawing's vertices."""
    return Vector(active().data.vertices[number].co)


def graph() -> Any:
    """The active drawing."""
    return addon("model.drawings").triangulation_of(active())


def edges() -> set[tuple[int, ...]]:
    """Its edges."""
    return set(map(tuple, graph().graph_edges.tolist()))


def words() -> str:
    """The line at the foot of the viewport."""
    return str(addon("operators.cues").current().words)


def look_from(point: Any, distance: float = 4.5) -> Steps:
    """Orbit, as the middle button would."""
    view = ui.area.spaces.active.region_3d
    view.view_rotation = Vector(point).to_track_quat("Z", "Y")
    view.view_location, view.view_distance = active().location, distance
    yield from ui.drawn()


def drag(path: Sequence[Any], **keys: bool) -> Steps:
    """Drag through some points of the active object."""
    yield from ui.drag([spot(point) for point in path], **keys)
    yield from ui.let_go()


def click(point: Any, key: str = "LEFTMOUSE", **keys: bool) -> Steps:
    """Press something while pointing at a point of the active object."""
    yield from ui.move(*spot(point))
    yield from ui.press(key, **keys)


def octahedron() -> Steps:
    """An octahedron by hand, twisted until it breaks, and morphed back."""
    yield from start_with()
    yield from ui.search("new drawing")
    check(graph().graph_vertices == 1, "New Drawing gives a sphere with one vertex")
    yield from ui.screenshot("20-new-drawing")
    top = [direction(120 * corner - 10, _LATITUDE) for corner in range(3)]
    bottom = [direction(120 * corner + 50, -_LATITUDE) for corner in range(3)]
    yield from look_from(vertex(0) + top[0])
    yield from drag([vertex(0), top[0]], shift=True)
    check(vertex(0).angle(top[0]) < 0.02, "the first vertex goes where it is dragged")
    yield from look_from((0, -0.01, 1), 6)
    for start, end in ((0, 1), (1, 2), (2, 0)):
        yield from drag([vertex(start), top[end]], ctrl=True)
    check(edges() == {(0, 1), (1, 2), (0, 2)}, "Ctrl-drags draw a triangle")
    yield from ui.screenshot("21-triangle")
    yield from look_from((0, -0.01, -1), 6)
    for point in bottom:
        yield from click(point)
    for start, end in ((3, 4), (4, 5), (5, 3)):
        yield from drag([vertex(start), vertex(end)], ctrl=True)
    for corner in range(3):
        yield from look_from(direction(120 * corner + 50, 0), 6)
        for end in (corner, (corner + 1) % 3):
            yield from drag([vertex(3 + corner), vertex(end)], ctrl=True)
    check(len(edges()) == 12 and len(active().data.vertices) == 6, "it is an octahedron")
    check(answers(active())["Shellable"], "and shellable, with no click on Test")
    yield from ui.screenshot("22-octahedron")
    yield from _twist()


def _twist() -> Steps:
    start = [vertex(number) for number in range(6)]
    yield from ui.page("ANIMATE")
    yield from ui.click("pose_morph")
    yield from look_from((0, -0.01, 1), 6)
    seen = []
    for turned in range(15, 106, 15):
        for corner in range(3):
            yield from drag([vertex(corner), direction(120 * corner - 13 + turned, _LATITUDE)])
        seen.append((answers(active())["Shellable"], answers(active())["Sinkable"]))
    expected = [(True, True)] * 4 + [(False, True)] * 2 + [(False, False)]
    check(seen == expected, f"twisted, it is first not shellable and then not sinkable: {seen}")
    yield from look_from(direction(20, 20))
    yield from ui.move(*spot(vertex(2)))
    yield from ui.screenshot("23-not-sinkable")
    yield from ui.click("morph", across=0.7, arguments="pose=")
    keys = active().data.shape_keys.key_blocks
    ends = [keys[-1].data[number].co.angle(start[number]) for number in range(6)]
    check(max(ends) < 1e-3 and active().mode == "OBJECT", "Morph Back ends at the first drawing")
    ui.window.scene.frame_set(100)
    yield from ui.screenshot("24-morph-back")
    ui.window.scene.frame_set(1)


def _example(**options: Any) -> Steps:
    yield from start_with(BLENDER.ops.spheremorph.add_example, **options)
    in_viewport(bpy.ops.wm.tool_set_by_id, name="spheremorph.draw_tool")


def gestures() -> Steps:
    """Each edit, its undo, a refusal, and a drag that is stopped."""
    yield from _example(family="SHADDOCK", twist=radians(-22))
    (a, b), before = graph().edges[0].tolist(), edges()
    middle = (vertex(a) + vertex(b)).normalized()
    yield from look_from(middle)
    for key, held, change in (
        ("LEFTMOUSE", {}, 0),
        ("LEFTMOUSE", {"ctrl": True}, 1),
        ("X", {}, -1),
    ):
        yield from click(middle, key, **held)
        check((a, b) not in edges() and len(edges()) == 30 + change, f"{key} {held} on an edge")
        yield from ui.press("Z", ctrl=True)
        check(edges() == before, "one undo takes it back")
    yield from click(vertex(a), "DEL")
    check(len(edges()) == 25, "Delete removes a vertex")
    yield from ui.press("Z", ctrl=True)
    c, d = (int(sum(face)) - a - b for face in graph().faces.tolist() if {a, b} < set(face))
    yield from ui.drag([spot(vertex(c)), spot(vertex(d))], ctrl=True)
    yield from ui.screenshot("25-crossing")
    yield from ui.let_go()
    check("would cross" in words() and edges() == before, f"a refusal says why: {words()}")
    yield from ui.screenshot("25-refusal")
    home, beyond = vertex(c), (middle + 0.3 * vertex(d)).normalized()
    yield from ui.drag([spot(home), spot(beyond)])
    check("Stopped" in words() and vertex(c).angle(middle) < 0.05, "a drag stops at an edge")
    yield from ui.screenshot("26-stopped")
    yield from ui.press("ESC")
    yield from ui.let_go()
    check(vertex(c) == home, "Esc puts the vertex back")
    yield from click(middle, "X")
    yield from ui.drag([spot(home), spot(beyond)])
    check("hold Shift" in words(), "a hidden edge stops it too")
    yield from ui.drag([spot(beyond)], pressed=True, shift=True)
    yield from ui.let_go()
    check(vertex(c).angle(beyond) < 0.02, "until Shift pushes it through")
    BLENDER.context.window_manager.spheremorph.show_hidden = True
    yield from ui.screenshot("27-pushed")
    BLENDER.context.window_manager.spheremorph.show_hidden = False
    yield from ui.press("Z", ctrl=True)
    check(vertex(c) == home and len(edges()) == 29, "the whole drag is one undo step")


def flat_views() -> Steps:
    """A vertex stays under the mouse in each flat view."""
    yield from _example(family="SHADDOCK", twist=radians(-22))
    look = addon("model.look")
    for view in ("Stereographic", "Gnomonic", "Side by Side"):
        look.set_input(active(), "View", view)
        look.set_input(active(), "Zoom", 1.5)
        yield from look_from((0, -1, 0.36), 7 if view == "Side by Side" else 5)
        lowest = int(graph().vertices[:, 2].argsort()[1])
        start = _drawn_at(lowest)
        yield from ui.drag([start, np.add(start, (6, 3))])
        check(np.hypot(*_drawn_at(lowest) - start - (6, 3)) < 1.5, f"{view}: it follows the mouse")
        yield from ui.screenshot(f"28-{view.split()[0].lower()}")
        yield from ui.let_go()
        check(look.get_input(active(), "Zoom") == 1.5, "and the zoom is the user's again")


def _drawn_at(number: int) -> Any:
    region = ui.region("WINDOW")
    with BLENDER.context.temp_override(window=ui.window, area=ui.area, region=region):
        pane = addon("scene.picking").panes_of(BLENDER.context, active())[-1]
    return pane.pixels(graph().vertices)[0][number] + (region.x, region.y)


def pole() -> Steps:
    """The pole, dragged on the sphere and on the map; and Blender's own edits, followed."""
    yield from _example(family="SCHONHARDT", twist=radians(45))
    name, aside = active().name, direction(-90, 25)
    for overlay in ("Show Witness", "Show Dual Graph"):
        addon("model.look").set_input(active(), overlay, True)
    yield from look_from(direction(-90, 45))
    yield from ui.drag([spot((0, 0, 1.13)), spot(direction(-90, 86) * 1.13)])
    check(not answers(active())["Sinkable"], "near the top, the pole gives a No")
    yield from ui.screenshot("29-pole-no")
    yield from ui.drag([spot(aside * 1.13)], pressed=True)
    check(answers(active())["Shellable"], "further down a Yes, before the button is released")
    yield from ui.screenshot("29-pole-yes")
    yield from ui.let_go()
    check(aside.angle(active().spheremorph.pole) < 0.03, "the pole is where it was dropped")
    yield from ui.press("Z", ctrl=True)
    check(active().spheremorph.pole_mode == "WORLD_UP", "one undo puts it back")
    yield from ui.search("direction map")
    yield from look_from(direction(-90, 45))
    yield from drag([aside, direction(-90, 85)])
    drawing: Any = bpy.data.objects[name]
    check(drawing.spheremorph.pole[2] > 0.98, "a drag on the map moves the pole")
    check(not answers(drawing)["Sinkable"], "and the verdict with it")
    yield from ui.screenshot("30-map")
    yield from _example(family="RANDOM_HULL", vertices=12)
    yield from ui.click("test_shellability")
    yield from ui.rest()
    yield from ui.press("TAB")
    in_viewport(bpy.ops.mesh.select_all, action="SELECT")
    in_viewport(bpy.ops.mesh.poke)
    check(not answers(active()), "an edit in Edit Mode blanks the verdict")
    yield from ui.press("TAB")
    yield from ui.until(lambda: answers(active()), 20)
    check(len(edges()) == 90, "on leaving it the new edges are drawn and tested, in place")


def speed() -> Steps:
    """How quickly everything follows the mouse at 1,000 vertices."""
    yield from _example(family="ROTOR", segments=499)
    for overlay in ("Show Witness", "Show Dual Graph"):
        addon("model.look").set_input(active(), overlay, True)
    yield from look_from(direction(-90, 45))
    path = [spot(direction(-90, 90 - step) * 1.13) for step in range(0, 40, 2)]
    yield from ui.drag(path[:4])
    start = time.monotonic()
    yield from ui.drag(path[4:], pressed=True)
    print(f"  {len(path[4:]) / (time.monotonic() - start):.1f} updates a second, drawn in software")
    yield from ui.let_go()
    check(len(answers(active())) >= 3, "the verdicts keep up")
    in_viewport(bpy.ops.wm.tool_set_by_id, name="builtin.select_box")


PARTS = (octahedron, gestures, flat_views, pole, speed)

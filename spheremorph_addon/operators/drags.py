"""Dragging a vertex, a new edge, or the pole. Each is one undo step, and Esc takes it back."""

from dataclasses import replace
from typing import Any

import bpy
import numpy as np
from bpy.types import Context, Event, Object

from ... import core
from ..model import direction_maps, drawings, editing, live, look
from ..properties.access import session_of, stored_on
from ..scene import panes, picking
from ..scene.panes import Ball, Chart
from ..scene.picking import Target
from ..tasks import edits
from ..tasks.arrays import Floats, unit
from . import cues
from .base import Operator, Status, redraw, required_subject, subject
from .cues import Cues
from .edit import not_editable, read_in_place, settle

_SHIFTS = ("LEFT_SHIFT", "RIGHT_SHIFT")

_TRIED = 300
"""Vertices up to which a new edge is tried at each move of the mouse."""


def pixel_of(event: Event) -> Floats:
    """The mouse in its region."""
    return np.array([event.mouse_region_x, event.mouse_region_y], dtype=np.float64)


def call(context: Context, name: str, **arguments: Any) -> None:
    """Run an edit as an undo step of its own. A refusal is shown where the user is looking."""
    cues.show(context)
    operators: Any = bpy.ops
    try:
        getattr(operators.spheremorph, name)("INVOKE_DEFAULT", True, **arguments)
    except RuntimeError as error:
        words = str(error).removeprefix("Error: ").strip()
        cues.show(context, Cues(words=words, is_refusal=True))
        session_of(context).refusals.clear()


class _Drag(Operator):
    """From a press on something of the subject's to the release."""

    bl_options = {"UNDO", "INTERNAL", "BLOCKING"}

    obj: Object
    target: Target

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return not_editable(subject(context))

    def grasp(self, context: Context) -> None:
        """Note what ``restore`` needs."""

    def drag(self, context: Context, event: Event) -> None:
        """Follow the mouse."""
        raise NotImplementedError

    def release(self, context: Context, event: Event) -> None:
        """Finish."""

    def restore(self, context: Context) -> None:
        """Put everything back."""

    def invoke(self, context: Context, event: Event) -> Status:
        self.obj, self.pressed = required_subject(context), pixel_of(event)
        target = picking.under(context, self.obj, self.pressed)
        if target is None:
            return {"CANCELLED"}
        self.target, self.button = target, event.type
        # A click on the map is a pick. Anywhere else, a click that hardly moves is no drag.
        self.has_moved = target.kind == "MAP"
        if self.attempt(context, lambda: self.grasp(context)) == {"CANCELLED"}:
            return {"CANCELLED"}
        if self.has_moved:
            self.drag(context, event)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Context, event: Event) -> Status:
        if event.type == self.button and event.value == "RELEASE":
            cues.show(context)
            if not self.has_moved:
                return {"CANCELLED"}
            self.release(context, event)
            redraw(context)
            return {"FINISHED"}
        if event.type in ("ESC", "RIGHTMOUSE"):
            self.cancel(context)
            return {"CANCELLED"}
        if event.type in ("MOUSEMOVE", *_SHIFTS):
            slack = context.preferences.inputs.drag_threshold_mouse
            self.has_moved |= bool(np.abs(pixel_of(event) - self.pressed).max() > slack)
            if self.has_moved:
                self.drag(context, event)
                redraw(context)
        return {"RUNNING_MODAL"}

    def cancel(self, context: Context) -> None:
        cues.show(context)
        if self.has_moved:
            self.restore(context)
            redraw(context)

    def held(self, event: Event, spot: Floats) -> Floats:
        """The pixel that something, which was at ``spot`` when it was pressed, should be at."""
        return pixel_of(event) - self.pressed + self.target.pane.pixels(spot[None])[0][0]


class SPHEREMORPH_OT_drag_vertex(_Drag):
    bl_idname = "spheremorph.drag_vertex"
    bl_label = "Move Vertex"

    def grasp(self, context: Context) -> None:
        self.start = self.drawing = read_in_place(context, self.obj).load(None)
        self.zoom = look.get_input(self.obj, "Zoom")

    def drag(self, context: Context, event: Event) -> None:
        (vertex,), pane, before = self.target.vertices, self.target.pane, self.drawing.triangulation
        goal, _ = pane.point(self.held(event, self.target.point))
        move = core.move_vertex(before, vertex, goal, push=event.shift)
        t = move.triangulation
        if t is not before:
            self.drawing = edits.edited(self.drawing, t)
            editing.write(self.obj, self.drawing, moved_only=True)
            live.show(self.obj, t)
        if isinstance(pane, Chart):  # A flat view fits itself to the drawing, and would run away.
            zoom = look.get_input(self.obj, "Zoom")
            look.set_input(self.obj, "Zoom", zoom * panes.reach(self.obj, t) / pane.reach)
        shown = Cues(self.obj.session_uid, [unit(t.vertices[vertex])], words="Esc cancels")
        if move.obstacle is not None:
            words = "Stopped, before an edge would cross"
            if move.hidden and not event.shift:
                words = "A hidden edge is in the way: hold Shift to push through"
            shown = replace(shown, obstacles=[unit(t.vertices[list(move.obstacle)])], words=words)
        cues.show(context, shown)

    def release(self, context: Context, event: Event) -> None:
        look.set_input(self.obj, "Zoom", self.zoom)
        settle(self.obj, self.drawing.triangulation)

    def restore(self, context: Context) -> None:
        look.set_input(self.obj, "Zoom", self.zoom)
        editing.write(self.obj, self.start)
        live.show(self.obj, self.start.triangulation)
        settle(self.obj, self.start.triangulation)


class SPHEREMORPH_OT_drag_edge(_Drag):
    bl_idname = "spheremorph.drag_edge"
    bl_label = "Draw Edge"
    bl_options = {"INTERNAL", "BLOCKING"}  # The edit that it calls is the undo step.

    def _end(self, context: Context, event: Event) -> Target | None:
        """The other vertex under the mouse, or else the place for a new one."""
        found = picking.under(context, self.obj, pixel_of(event))
        if found is None or found.kind == "MAP" or found.vertices == self.target.vertices:
            return None
        if found.kind == "VERTEX":
            return found
        point, inside = found.pane.point(pixel_of(event))
        return Target("FACE", found.pane, point) if inside else None

    def _crossed(self, end: Target) -> list[Floats]:
        """The arcs that the edge would cross, if the drawing is small enough to try it."""
        t, (start,) = picking.triangulation(self.obj), self.target.vertices
        try:
            if len(t.vertices) <= _TRIED and end.vertices:
                core.add_edge(t, start, end.vertices[0])
            elif len(t.vertices) <= _TRIED:
                edits.extended(end.point, start, t)
        except core.SphereMorphError as error:
            return [unit(t.vertices[list(edge)]) for edge in getattr(error, "edges", ())]
        return []

    def drag(self, context: Context, event: Event) -> None:
        start, end = self.target.point, self._end(context, event)
        shown = Cues(self.obj.session_uid, [start], words="Release on a vertex, or in a face")
        if end is not None:
            words = "Release to join" if end.vertices else "Release to add a vertex here"
            ends = [start, end.point]
            shown = replace(shown, rings=ends, arcs=[np.array(ends)], words=words)
            if crossed := self._crossed(end):
                shown = replace(shown, obstacles=crossed, words="This edge would cross another")
        cues.show(context, shown)

    def release(self, context: Context, event: Event) -> None:
        (start,), end = self.target.vertices, self._end(context, event)
        if end is not None and end.vertices:
            call(context, "add_edge", a=start, b=end.vertices[0])
        elif end is not None:
            call(context, "add_vertex", point=end.point, join_to=start)


class SPHEREMORPH_OT_drag_pole(_Drag):
    bl_idname = "spheremorph.drag_pole"
    bl_label = "Move Pole"

    def grasp(self, context: Context) -> None:
        self.t = read_in_place(context, self.obj).load(None).triangulation
        self.start = stored_on(self.obj).pole_mode, tuple(stored_on(self.obj).pole)
        handle = self.target.point * self.target.height
        self.is_behind = not self.target.pane.pixels(handle[None])[1][0]

    def _pole(self, context: Context, event: Event) -> Floats:
        target, pane = self.target, self.target.pane
        if target.kind == "MAP":
            chart = direction_maps.map_of(context, self.obj)
            return direction_maps.pole_toward(chart, pane.point(pixel_of(event))[0])
        pixel = self.held(event, target.point * target.height)
        if isinstance(pane, Ball):
            end, inside = pane.point(pixel, abs(target.height), self.is_behind)
            self.is_behind &= inside  # Over the horizon, it comes round to the front.
            return end * np.sign(target.height)
        # The south pole stays at a flat view's centre, so it is the picture that follows the mouse.
        return -pane.point(pixel - 2 * (pixel_of(event) - self.pressed))[0]

    def drag(self, context: Context, event: Event) -> None:
        drawings.store_pole(self.obj, self._pole(context, event))
        live.show(self.obj, self.t)
        cues.show(context, Cues(words="Esc cancels"))

    def restore(self, context: Context) -> None:
        mode, pole = self.start
        drawings.store_pole(self.obj, np.array(pole))
        if mode == "WORLD_UP":
            drawings.store_pole(self.obj, None)
        live.show(self.obj, self.t)


CLASSES = (SPHEREMORPH_OT_drag_vertex, SPHEREMORPH_OT_drag_edge, SPHEREMORPH_OT_drag_pole)

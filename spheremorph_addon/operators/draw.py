"""The Draw on Sphere tool's mouse and keys: what is under the mouse decides what each does."""

import time
from typing import Any

import bpy
from bpy.types import Context, Event

from ... import core
from .. import dependencies
from ..properties.access import session_of
from ..scene import picking
from ..scene.picking import Target
from ..tasks.arrays import unit
from . import cues
from .base import Status, required_subject, subject
from .cues import Cues
from .drags import call, pixel_of
from .edit import not_editable

_WORDS = {
    "VERTEX": "Vertex {}:  drag to move  ·  Ctrl-drag to draw an edge  ·  X deletes",
    "EDGE": "Edge {}:  click to flip  ·  Ctrl-click to split  ·  X deletes",
    "FACE": "Click to add a vertex",
    "POLE": "Drag to move the pole",
    "MAP": "Click or drag to move the pole",
}

_READING_TIME = 2.5
"""Seconds for which a refusal stays, however the mouse moves."""


class _Mouse(bpy.types.Operator):
    """Leaves an event that is not on the drawing to Blender, which selects or deletes objects."""

    bl_options = {"INTERNAL"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        is_free = not session_of(context).running and not dependencies.problem()
        return is_free and context.region_data is not None

    def act(self, context: Context, event: Event, target: Target) -> None:
        """Do what the event means here."""
        raise NotImplementedError

    def invoke(self, context: Context, event: Event) -> Status:
        target = _target(context, event)
        if target is None:
            return {"PASS_THROUGH"}
        self.act(context, event, target)
        return {"FINISHED"}


def _target(context: Context, event: Event) -> Target | None:
    if not_editable(subject(context)) or dependencies.load():
        cues.show(context)
        return None
    try:
        target = picking.under(context, required_subject(context), pixel_of(event))
    except core.SphereMorphError as error:
        cues.show(context, Cues(words=str(error)))
        return None
    if target is None:
        cues.show(context)
    return target


class SPHEREMORPH_OT_draw(_Mouse):
    bl_idname = "spheremorph.draw"
    bl_label = "Add, Move or Flip"

    def act(self, context: Context, event: Event, target: Target) -> None:
        if target.kind == "FACE":
            call(context, "add_vertex", point=target.point)
        elif target.kind == "VERTEX":
            call(context, "drag_edge" if event.ctrl or event.oskey else "drag_vertex")
        elif target.kind != "EDGE":
            call(context, "drag_pole")
        elif event.ctrl or event.oskey:
            call(context, "split_edge", **_ends(target), point=target.point)
        else:
            call(context, "flip_edge", **_ends(target))


class SPHEREMORPH_OT_erase(_Mouse):
    bl_idname = "spheremorph.erase"
    bl_label = "Delete Vertex or Edge"

    def act(self, context: Context, event: Event, target: Target) -> None:
        if target.kind == "VERTEX":
            call(context, "delete_vertex", vertex=target.vertices[0])
        elif target.kind == "EDGE":
            call(context, "delete_edge", **_ends(target))
        else:
            words = "Point at a vertex or an edge to delete it, or off the sphere for the object."
            cues.show(context, Cues(words=words, is_refusal=True))


def _ends(target: Target) -> dict[str, Any]:
    return dict(zip("ab", target.vertices, strict=True))


class SPHEREMORPH_OT_hover(_Mouse):
    bl_idname = "spheremorph.hover"
    bl_label = "Show What Is Under the Mouse"

    def invoke(self, context: Context, event: Event) -> Status:
        shown = cues.current()
        if not shown.is_refusal or time.monotonic() > shown.since + _READING_TIME:
            super().invoke(context, event)
        return {"PASS_THROUGH"}

    def act(self, context: Context, event: Event, target: Target) -> None:
        obj = required_subject(context)
        t = picking.triangulation(obj)
        name = "–".join(str(t.names[end] if t.names else end) for end in target.vertices)
        shown = Cues(obj.session_uid, words=_WORDS[target.kind].format(name))
        if target.kind == "EDGE":
            shown.arcs.append(unit(t.vertices[list(target.vertices)]))
        elif target.kind in ("VERTEX", "POLE"):
            shown.rings.append(target.point * target.height)
        cues.show(context, shown)


CLASSES = (SPHEREMORPH_OT_draw, SPHEREMORPH_OT_erase, SPHEREMORPH_OT_hover)

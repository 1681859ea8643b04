"""Catching up with Blender's own tools: a drawing that was turned, or edited in Edit Mode.

The handler only notes that something changed, since it may not write. A timer does the rest.
"""

from contextlib import suppress
from typing import Any, cast

import bpy
from bpy.types import Context

from ... import core
from .. import dependencies
from ..blender import meshes
from ..model import drawings, editing, live, verdicts
from ..properties.access import session_of
from ..tasks.verdicts import SHELLABLE
from .base import redraw, subject
from .edit import not_editable


def catch_up(context: Context) -> None:
    """Test the subject again if its verdicts are out of date. A fault waits for the next test."""
    obj = subject(context)
    if obj is None or not_editable(obj) or obj.mode != "OBJECT" or not live.is_quick(obj):
        return
    if session_of(context).running or meshes.of(obj).users > 1:
        return
    is_edited = editing.has_new_faces(obj)
    is_stale = live.was_tested(obj) and SHELLABLE not in verdicts.current(obj)
    if not (is_edited or is_stale) or dependencies.load():
        return
    with suppress(core.SphereMorphError):
        if is_edited:
            editing.adopt(context, obj)
        if live.was_tested(obj):
            live.show(obj, drawings.triangulation_of(obj))
        redraw(context)


def _later() -> None:
    windows = bpy.context.window_manager.windows
    if len(windows) and not cast(Any, bpy.app).is_job_running("RENDER"):
        with bpy.context.temp_override(window=windows[0]):
            catch_up(bpy.context)


@bpy.app.handlers.persistent
def _note(*_: object) -> None:
    if not bpy.app.background and not bpy.app.timers.is_registered(_later):
        bpy.app.timers.register(_later)


CLASSES = ()


def register() -> None:
    bpy.app.handlers.depsgraph_update_post.append(_note)


def unregister() -> None:
    bpy.app.handlers.depsgraph_update_post.remove(_note)
    if bpy.app.timers.is_registered(_later):
        bpy.app.timers.unregister(_later)

"""Long work that leaves Blender responsive.

An operator reads the scene, hands a function of arrays to a thread, and writes the scene only
once that has finished. Cancelling therefore has nothing to undo and need not wait for the thread.
From a script the same three steps run one after another.
"""

import threading
from collections.abc import Callable
from typing import Any

import bpy

from ..progress import Progress
from ..scene import transaction
from .base import Operator, redraw

Work = Callable[[Progress], Any]
"""Touches no Blender data."""

NAVIGATION = ("MOUSEMOVE", "MIDDLEMOUSE", "WHEEL", "TRACKPAD", "NDOF", "TIMER", "WINDOW")
"""Events that pass while work runs. Others could delete or undo what the result is written to."""


class Worker(threading.Thread):
    """Runs work, and keeps its progress and its outcome for the main thread to read."""

    def __init__(self, work: Work) -> None:
        super().__init__(name="SphereMorph", daemon=True)
        self.work = work
        self.status = (0.0, "Starting")
        self.cancelled = False
        self.result: Any = None
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            self.result = self.work(self._progress)
        except Exception as error:
            self.error = error

    def _progress(self, fraction: float, label: str) -> bool:
        self.status = (fraction, label)
        return not self.cancelled

    def outcome(self) -> Any:
        """The result, or the work's exception raised again."""
        if self.error is not None:
            raise self.error
        return self.result


class Job(Operator):
    """An operator in three steps. Subclasses implement ``prepare`` and ``finish``."""

    def prepare(self, context: Any) -> Work:
        """Read the scene, and return the work."""
        raise NotImplementedError

    def finish(self, context: Any, result: Any) -> None:
        """Write the work's result to the scene, which is in Object Mode."""
        raise NotImplementedError

    def run(self, context: Any) -> None:
        self._finish(context, self.prepare(context)(None))

    def _finish(self, context: Any, result: Any) -> None:
        transaction.leave_edit_mode(context)
        self.finish(context, result)

    def invoke(self, context: Any, event: Any) -> set[Any]:
        if bpy.app.background:
            return self.execute(context)
        if self.attempt(context, lambda: self.start(context)) == {"CANCELLED"}:
            return {"CANCELLED"}
        self._worker.join(0.1)
        if not self._worker.is_alive():
            return self._conclude(context)
        manager = context.window_manager
        self._timer = manager.event_timer_add(0.1, window=context.window)
        manager.modal_handler_add(self)
        self._show(context)
        return {"RUNNING_MODAL"}

    def start(self, context: Any) -> None:
        """Read the scene and set the thread going."""
        self._worker = Worker(self.prepare(context))
        self._worker.start()

    def modal(self, context: Any, event: Any) -> set[Any]:
        if event.type == "ESC" and event.value == "PRESS":
            self.cancel(context)
            self.report({"INFO"}, "Cancelled. Nothing was changed.")
            return {"CANCELLED"}
        if not self._worker.is_alive():
            self._stop(context)
            return self._conclude(context)
        if event.type == "TIMER":
            self._show(context)
        return {"PASS_THROUGH" if event.type.startswith(NAVIGATION) else "RUNNING_MODAL"}

    def cancel(self, context: Any) -> None:
        """Also called by Blender, when the file or the window closes."""
        self._worker.cancelled = True
        self._stop(context)

    def _conclude(self, context: Any) -> set[Any]:
        return self.attempt(context, lambda: self._finish(context, self._worker.outcome()))

    def _show(self, context: Any) -> None:
        session = context.window_manager.spheremorph
        session.running = True
        session.progress, session.label = self._worker.status
        status = f"{self.bl_label}: {session.label}, {session.progress:.0%}. Esc cancels."
        context.workspace.status_text_set(status)
        redraw(context)

    def _stop(self, context: Any) -> None:
        context.window_manager.event_timer_remove(self._timer)
        context.window_manager.spheremorph.running = False
        if context.workspace is not None:
            context.workspace.status_text_set(None)
        redraw(context)

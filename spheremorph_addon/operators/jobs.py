"""Long work that leaves Blender responsive, and cannot take it down.

A ``Job`` reads the scene, has a worker process run a function of what it read, and writes the scene
only once that has finished. So a cancel, a refusal or a crash has nothing to undo. From a script
the same three steps run one after another, in Blender's own process.

A new job is a function in ``tasks``, with ``progress`` as its last argument::

    def count_colours(source: Source, progress: Progress) -> int:
        drawing = source.load_as_seen(progress)
        return len(set(core.face_colours(drawing.triangulation)))

and an operator, listed in its module's ``CLASSES``::

    class SPHEREMORPH_OT_count_colours(Job):
        bl_idname = "spheremorph.count_colours"
        bl_label = "Count Colours"

        def prepare(self, context: Context) -> Work:
            self.source = sources.read(context, required_subject(context))
            return partial(colours.count_colours, self.source)

        def finish(self, context: Context, result: int) -> None:
            self.report({"INFO"}, f"“{sources.owner(self.source).name}” has {result} colours.")

The work and its result are pickled: no lambda, no nested function, nothing of Blender's. What only
``finish`` needs stays on ``self``. The add-on's tests send every job through a real worker.
"""

from collections.abc import Generator
from itertools import islice
from typing import Any

import bpy
from bpy.types import Context, Event

from ..blender import transaction
from ..model import drawings
from ..progress import Steps
from ..properties.access import session_of
from ..worker import process
from ..worker.process import Work, Worker
from .base import Operator, Status, redraw

__all__ = ["NAVIGATION", "Job", "Stepwise", "Work"]

NAVIGATION = ("MOUSEMOVE", "MIDDLEMOUSE", "WHEEL", "TRACKPAD", "NDOF", "TIMER", "WINDOW")
"""Events that pass while work runs. Others could delete or undo what the result is written to."""

QUICK = 0.1
"""Seconds for which a click waits, so that small work flashes no progress bar."""

_TICK = 0.02
"""Seconds between looks at the worker."""

_timers: list[bpy.types.Timer] = []
"""That of the job which shows its progress. There is at most one, since it greys every button."""

_under_way: list[Steps] = []
"""The steps that are left of a running ``Stepwise`` operator, or of a job's preparation."""

_CANCELLED = "Cancelled. Nothing was changed."


def perform(work: Work) -> Any:
    """Do a script's work."""
    return work(None)


class _Long(Operator):
    """An operator that shows its progress when it is clicked."""

    def begin(self, context: Context) -> Status:
        """Start the work."""
        raise NotImplementedError

    def invoke(self, context: Context, event: Event) -> Status:
        if bpy.app.background:
            return self.execute(context)
        status = self.begin(context)
        if status == {"RUNNING_MODAL"}:
            context.window_manager.modal_handler_add(self)
        return status


class Job(_Long):
    """An operator in three steps. Subclasses implement ``prepare`` and ``finish``."""

    interactive = False
    """Whether the user started it and a worker runs it, rather than a script or the redo panel."""

    def prepare(self, context: Context) -> Work | None:
        """Read the scene, and return the work, if there is any."""
        raise NotImplementedError

    def preparation(self, context: Context) -> Generator[tuple[float, str], None, Work | None]:
        """``prepare``, where that is long: it reports, and can be stopped, between its parts."""
        yield from ()
        return self.prepare(context)

    def finish(self, context: Context, result: Any) -> None:
        """Write the work's result to the scene, which is in Object Mode."""
        raise NotImplementedError

    def run(self, context: Context) -> None:
        self.interactive = False
        for _ in self._prepared(context):
            pass
        self._finish(context, self._work and perform(self._work))

    def _prepared(self, context: Context) -> Steps:
        self._work = yield from self.preparation(context)

    def _finish(self, context: Context, result: Any) -> None:
        transaction.leave_edit_mode(context)
        before = set(bpy.data.objects)
        self.finish(context, result)
        for obj in set(bpy.data.objects) - before if self.interactive else ():
            drawings.put_kind_first(obj)

    def begin(self, context: Context) -> Status:
        """Start the work. If it is not over at once, ``modal`` must be called from then on."""
        self.interactive = True
        self._worker: Worker | None = None
        process.warm_up()  # Now, so that it loads its libraries while Blender loads its own.
        self._steps = self._prepared(context)
        return self._advance(context)

    def _advance(self, context: Context) -> Status:
        """Take one more step of the preparation, and after the last start the work."""
        reports: list[tuple[float, str]] = []
        _remove_bar(context)
        _under_way.clear()
        status = self.attempt(context, lambda: self._start(context, reports))
        if self._worker is None and not reports:
            return status
        if self._worker is None:
            _under_way.append(self._steps)
        elif self._worker.is_done(QUICK):
            return self._conclude(context, self._worker)
        _timers.append(context.window_manager.event_timer_add(_TICK, window=context.window))
        _show_bar(
            context, self.bl_label, *(self._worker.progress() if self._worker else reports[0])
        )
        return {"RUNNING_MODAL"}

    def _start(self, context: Context, reports: list[tuple[float, str]]) -> None:
        reports.extend(islice(self._steps, 1))
        if reports:
            return
        if self._work is None:
            self._finish(context, None)
            return
        try:
            self._worker = process.start(self._work)
        except process.NotStartedError as error:
            self._finish(context, self._work_here(error))

    def _work_here(self, reason: Exception) -> Any:
        """Do the work in Blender's own process, since no worker starts."""
        self.report(
            {"WARNING"},
            f"No separate process could be started ({reason}), so the work ran inside Blender, "
            "where it cannot be cancelled.",
        )
        return self._work and self._work(None)

    def _outcome(self, worker: Worker) -> Any:
        try:
            return process.collect(worker)
        except process.NotStartedError as error:
            return self._work_here(error)

    def modal(self, context: Context, event: Event) -> Status:
        worker = self._worker
        if worker not in process.workers() and self._steps not in _under_way:
            return {"CANCELLED"}  # Another window loaded a file.
        if _is_escape(event):
            self.cancel(context)
            process.warm_up()
            self.report({"INFO"}, _CANCELLED)
            return {"CANCELLED"}
        if worker is None:
            return self._advance(context) if event.type == "TIMER" else _waiting(event)
        if worker.is_done():
            _remove_bar(context)
            return self._conclude(context, worker)
        if event.type == "TIMER":
            _show_bar(context, self.bl_label, *worker.progress())
        return _waiting(event)

    def cancel(self, context: Context) -> None:
        """Also called by Blender, when the file or the window closes."""
        if self._worker is not None:
            process.abandon(self._worker)
        _close_steps()
        _remove_bar(context)

    def _conclude(self, context: Context, worker: Worker) -> Status:
        return self.attempt(context, lambda: self._finish(context, self._outcome(worker)))


class Stepwise(_Long):
    """Long work that only Blender itself can do, such as rendering. Subclasses implement ``steps``.

    Between two steps the window is drawn, and Esc is heard.
    """

    def steps(self, context: Context) -> Steps:
        """The work. It must clear up after itself when it is closed."""
        raise NotImplementedError

    def run(self, context: Context) -> None:
        for _ in self.steps(context):
            pass

    def begin(self, context: Context) -> Status:
        """Take the first step. Unless it is refused, ``modal`` must be called from then on."""
        self._steps = self.steps(context)
        _under_way.append(self._steps)
        _timers.append(context.window_manager.event_timer_add(_TICK, window=context.window))
        return self._advance(context)

    def modal(self, context: Context, event: Event) -> Status:
        if self._steps not in _under_way:  # Another window loaded a file.
            return {"CANCELLED"}
        if _is_escape(event):
            self.cancel(context)
            self.report({"INFO"}, _CANCELLED)
            return {"CANCELLED"}
        return self._advance(context) if event.type == "TIMER" else _waiting(event)

    def cancel(self, context: Context) -> None:
        """Also called by Blender, when the file or the window closes."""
        _close_steps()
        _remove_bar(context)

    def _advance(self, context: Context) -> Status:
        reports: list[tuple[float, str]] = []
        try:
            status = self.attempt(context, lambda: reports.extend(islice(self._steps, 1)))
        finally:
            if not reports:
                self.cancel(context)
        if not reports:
            return status
        _show_bar(context, self.bl_label, *reports[0])
        return {"RUNNING_MODAL"}


def _is_escape(event: Event) -> bool:
    return event.type == "ESC" and event.value == "PRESS"


def _waiting(event: Event) -> Status:
    return {"PASS_THROUGH" if event.type.startswith(NAVIGATION) else "RUNNING_MODAL"}


def _close_steps() -> None:
    while _under_way:
        _under_way.pop().close()


def _show_bar(context: Context, title: str, fraction: float, label: str) -> None:
    session = session_of(context)
    if session.running and session.label == label and abs(session.progress - fraction) < 0.005:
        return
    session.running, session.progress, session.label = True, fraction, label
    context.workspace.status_text_set(f"{title}: {label}, {fraction:.0%}. Esc cancels.")
    redraw(context)


def _remove_bar(context: Context) -> None:
    """Take the progress bar away, and free the buttons."""
    manager = context.window_manager
    while _timers:
        manager.event_timer_remove(_timers.pop())
    session_of(context).running = False
    for window in manager.windows:
        window.workspace.status_text_set(None)
    redraw(context)


@bpy.app.handlers.persistent
def _end_all(*_: object) -> None:
    _close_steps()
    _remove_bar(bpy.context)
    process.end_all()


CLASSES = ()


def register() -> None:
    bpy.app.handlers.load_pre.append(_end_all)


def unregister() -> None:
    """Blender drops a disabled add-on's running operator without calling its ``cancel``."""
    bpy.app.handlers.load_pre.remove(_end_all)
    _end_all()

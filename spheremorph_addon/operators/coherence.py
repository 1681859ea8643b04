"""Coherence, which follows the other three verdicts when it is ready and locks nothing.

It can take a hundred times as long as they do. It has a worker to itself, which a timer looks at.
"""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import bpy
from bpy.types import Object

from ... import core
from ..model import drawings, sources, verdicts
from ..tasks.verdicts import COHERENT, coherence
from ..worker import process
from .base import redraw

SECONDS = 60.0
"""After so long it gives up, and the sidebar offers Decide, which has a progress bar and Esc."""

_TICK = 0.1


@dataclass(frozen=True)
class _Question:
    """A worker, and the object and the mesh that it is working on."""

    worker: process.Worker
    uid: int
    digest: str


_open: list[_Question] = []
"""At most one: that of the drawing which was tested last."""


def is_pending(obj: Object) -> bool:
    """Whether the drawing's coherence is being worked out."""
    return any(q.uid == obj.session_uid and q.worker in process.workers() for q in _open)


def ask(obj: Object, t: "core.SphereTriangulation") -> None:
    """Start on a drawing's coherence, unless that is known or under way."""
    digest = verdicts.mesh_digest(obj)
    if COHERENT in verdicts.current(obj) or (is_pending(obj) and _open[0].digest == digest):
        return
    drop()
    try:
        worker = process.start(partial(coherence, t, SECONDS))
    except process.NotStartedError:
        return  # The sidebar offers Decide, which can work inside Blender.
    _open.append(_Question(worker, obj.session_uid, digest))
    if not bpy.app.timers.is_registered(_look):
        bpy.app.timers.register(_look, first_interval=_TICK)


def settle(wait: float = 0.0) -> None:
    """Store the answer, if it comes within so many seconds and the drawing is as it was."""
    if not _open:
        return
    question = _open[0]
    obj = sources.find(question.uid)
    if obj is None or question.worker not in process.workers():
        drop()
    elif question.worker.is_done(wait):
        _open.clear()
        # A failure leaves the question open in the sidebar, and Decide then gives its reason.
        with suppress(core.SphereMorphError, MemoryError):
            answer = process.collect(question.worker)
            if drawings.is_drawing(obj) and verdicts.mesh_digest(obj) == question.digest:
                verdicts.store(obj, answer)


def drop() -> None:
    """Stop working on it."""
    while _open:
        process.abandon(_open.pop().worker)


def _look() -> float | None:
    settle()
    if not _open:
        redraw(bpy.context)
        return None
    if len(process.workers()) == 1:
        process.keep_spare()  # For the user's next click.
    return _TICK


CLASSES = ()


def unregister() -> None:
    drop()
    if bpy.app.timers.is_registered(_look):
        bpy.app.timers.unregister(_look)

"""The worker's side: load the libraries, then run one task after another."""

import faulthandler
import sys
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from ... import core
from .mailbox import STARTED, Mailbox, State

_LIBRARIES = ("numpy", "scipy.sparse.linalg", "scipy.spatial", "scipy.optimize", "networkx")


def serve(folder: Path) -> None:
    """Run a task for each byte of input, until Blender closes it."""
    faulthandler.enable()
    with suppress(OSError):  # When memory runs out, Linux should end this process, not Blender.
        Path("/proc/self/oom_score_adj").write_text("1000")
    mailbox = Mailbox(folder)
    (folder / STARTED).touch()
    _load_ahead(mailbox)
    while sys.stdin.buffer.read(1):
        _answer(mailbox)


def _load_ahead(mailbox: Mailbox) -> None:
    """Use the wait for the first task. Once it has come, it loads only what it needs."""
    with suppress(Exception):  # The task that needs a broken library will report it.
        for name in _LIBRARIES:
            if mailbox.state == State.ASKED:
                return
            import_module(name)
        if mailbox.state != State.ASKED:
            dir(core)


def _answer(mailbox: Mailbox) -> None:
    """The answer is a pair: the result, and the error if there is none."""
    try:
        mailbox.put((mailbox.take()(mailbox.report), None), State.ANSWERED)
        return
    except core.SphereMorphError as refusal:
        error: Exception = refusal
    except MemoryError:
        error = MemoryError()
    except ImportError as fault:
        # SciPy wraps the loader's own words in general ones, and a cause does not pickle.
        error = ImportError(str(fault.__cause__ or fault))
    except Exception as fault:
        # Another library's exception may not pickle, and solvers raise all kinds.
        error = RuntimeError(f"{type(fault).__name__}: {fault}")
        traceback.print_exc()
        sys.stderr.flush()
    mailbox.put((None, error), State.ANSWERED)

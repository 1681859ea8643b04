"""Blender's side: starting workers, giving them tasks, and ending them.

``start`` gives a task to the worker that is kept warm. Whoever called it looks at ``is_done`` from
time to time, and then either takes the outcome with ``collect`` or gives up with ``abandon``.
"""

import atexit
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from ... import core
from .. import dependencies
from ..progress import Progress
from .mailbox import STARTED, Mailbox, State

Work = Callable[[Progress], Any]
"""A function of ``tasks`` with all its arguments but the last, as ``functools.partial`` makes."""


class WorkerError(core.SphereMorphError):
    """The work broke down, as opposed to being refused."""


class NotStartedError(WorkerError):
    """No worker could be started, so the work has not begun and can be done elsewhere."""


class Worker:
    """A Python process that runs one task at a time, and the guard that ends it with Blender."""

    def __init__(self) -> None:
        with ExitStack() as undo:
            folder = Path(tempfile.mkdtemp(prefix="spheremorph-worker-"))
            undo.callback(shutil.rmtree, folder, ignore_errors=True)
            self._mailbox = Mailbox(folder)
            undo.callback(self._mailbox.close)
            (folder / "setup").write_text(json.dumps(_setup()), encoding="utf-8")
            self._process = _run_script("launch.py", [str(folder)], folder / "log")
            undo.callback(_end, self._process)
            guard = _run_script("guard.py", [str(self.pid), str(folder)])
            undo.callback(_end, guard)
            self._undo = undo.pop_all()

    @property
    def pid(self) -> int:
        return self._process.pid

    def is_usable(self) -> bool:
        """Whether it still runs, and no cleaner of temporary files has taken its folder."""
        return self._process.poll() is None and self._mailbox.folder.is_dir()

    def submit(self, work: Work) -> None:
        """Set it going."""
        self._mailbox.report(0.0, "Starting")
        self._mailbox.put(work, State.ASKED)
        assert self._process.stdin is not None
        with suppress(OSError):  # It has died, which ``outcome`` will say.
            self._process.stdin.write(b"!")

    def progress(self) -> tuple[float, str]:
        """The fraction done, and a label."""
        return self._mailbox.progress()

    def is_done(self, wait: float = 0.0) -> bool:
        """Whether it has answered or died, after waiting for at most so many seconds."""
        deadline = time.monotonic() + wait
        while self._process.poll() is None and self._mailbox.state != State.ANSWERED:
            if time.monotonic() >= deadline:
                return False
            time.sleep(0.001)
        return True

    def outcome(self) -> Any:
        """The result, once it is done. Raises the task's refusal, or what became of it."""
        if self._mailbox.state != State.ANSWERED:
            self._print_log()
            if not (self._mailbox.folder / STARTED).exists():
                raise NotStartedError(f"it ended at once, with code {self._process.returncode}")
            raise WorkerError(
                f"The work's process ended unexpectedly (code {self._process.returncode}), "
                "perhaps for lack of memory. Nothing was changed. Try again, or decimate the mesh."
            )
        result, error = self._mailbox.take()
        if isinstance(error, RuntimeError):
            self._print_log()
            raise WorkerError(
                f"The work failed ({error}). Nothing was changed. The system console has details."
            )
        if error is not None:
            raise error
        return result

    def _print_log(self) -> None:
        with suppress(OSError):
            log = (self._mailbox.folder / "log").read_text(encoding="ascii", errors="ignore")
            print(log, end="", file=sys.stderr)

    def end(self) -> None:
        """Stop it at once, whatever it is doing."""
        self._undo.close()


def _setup() -> dict[str, Any]:
    """What ``launch.py`` needs, to import as Blender does."""
    names = __name__.split(".")[:-2]
    above = [".".join(names[: count + 1]) for count in range(len(names))]
    return {
        "dlls": dependencies.restored_folders(),
        "packages": {name: list(getattr(sys.modules[name], "__path__", ())) for name in above},
        "server": f"{__package__}.serve",
    }


def _run_script(
    name: str, arguments: list[str], log: Path | None = None
) -> subprocess.Popen[bytes]:
    """Run a script of this folder in Blender's Python, deaf to the user's Python settings."""
    if not sys.executable:
        raise OSError("Blender does not say where its Python is")
    flags = ["-s", "-P", *(["-B"] if sys.dont_write_bytecode else [])]
    variables = {name: v for name, v in os.environ.items() if not name.startswith("PYTHON")}
    variables["PYTHONPATH"] = os.pathsep.join(map(str, sys.path))
    # On Windows, Blender keeps the C runtime that its Python needs in a folder of its own.
    for folder in Path(sys.executable).parents:
        if (runtime := folder / "blender.crt").is_dir():
            variables["PATH"] = os.pathsep.join([str(runtime), variables.get("PATH", "")])
    with ExitStack() as files:
        output = files.enter_context(log.open("wb")) if log else subprocess.DEVNULL
        return subprocess.Popen(
            [sys.executable, *flags, str(Path(__file__).with_name(name)), *arguments],
            env=variables,
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=output,
            start_new_session=True,  # Ctrl+C in Blender's terminal is not meant for it.
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )


def _end(process: subprocess.Popen[bytes]) -> None:
    with process:
        process.kill()


_idle: list[Worker] = []
"""At most one."""

_busy: list[Worker] = []


def workers() -> list[Worker]:
    """All that there are, the busy ones first."""
    return [*_busy, *_idle]


def warm_up() -> None:
    """Have a worker ready, so that the next click does not wait for Python to start."""
    if not workers():
        keep_spare()


def keep_spare() -> None:
    """Have a worker ready even though another is busy."""
    if not _idle:
        with suppress(OSError):  # ``start`` will report it.
            _idle.append(Worker())


def start(work: Work) -> Worker:
    """Give a task to the idle worker, or to a new one."""
    if _idle and not _idle[0].is_usable():
        _idle.pop().end()
    try:
        if not _idle:
            _idle.append(Worker())
        _idle[0].submit(work)
    except OSError as error:
        raise NotStartedError(error.strerror or str(error)) from error
    _busy.append(_idle.pop())
    return _busy[-1]


def collect(worker: Worker) -> Any:
    """The outcome of a worker that is done. It is kept for the next task, unless it broke down."""
    sound = True
    try:
        return worker.outcome()
    except (WorkerError, MemoryError, ImportError):
        sound = False
        raise
    finally:
        _busy.remove(worker)
        if sound and not _idle:
            _idle.append(worker)
        else:
            worker.end()


def abandon(worker: Worker) -> None:
    """Stop a task at once, by ending its worker."""
    if worker in _busy:
        _busy.remove(worker)
        worker.end()


def end_all() -> None:
    """End every worker."""
    for group in (_busy, _idle):
        while group:
            group.pop().end()


atexit.register(end_all)

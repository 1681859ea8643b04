"""A private folder through which Blender and a worker pass tasks, progress and outcomes.

Files serve where pipes cannot: Windows has no way to look at a pipe without waiting for it.
"""

import mmap
import pickle
import struct
from enum import IntEnum
from pathlib import Path
from typing import Any

STARTED = "started"
"""The file that a worker makes as soon as it can serve."""

_PROGRESS = struct.Struct("<d120s")
"""The fraction done and its label. They follow the state, which is the first byte."""


class State(IntEnum):
    """Whose turn it is. The letter is whole before the state changes."""

    IDLE = 0
    ASKED = 1
    ANSWERED = 2


class Mailbox:
    """One letter, which is the task and then its outcome, and a few bytes of shared memory."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._letter, status = folder / "letter", folder / "status"
        if not status.exists():
            status.write_bytes(bytes(1 + _PROGRESS.size))
        with status.open("r+b") as file:
            self._shared = mmap.mmap(file.fileno(), 0)

    @property
    def state(self) -> State:
        return State(self._shared[0])

    def put(self, contents: object, state: State) -> None:
        """Leave a letter for the other side."""
        with self._letter.open("wb") as file:
            # Protocol 5 copies no array, and keeps the read-only ones read-only.
            pickle.dump(contents, file, protocol=5)
        self._shared[0] = state

    def take(self) -> Any:
        """Read the letter, and free its space on the disk."""
        with self._letter.open("r+b") as file:
            contents = pickle.load(file)
            file.truncate(0)
        return contents

    def report(self, fraction: float, label: str) -> None:
        """The progress callback of a task."""
        self._shared[1:] = _PROGRESS.pack(fraction, label.encode())

    def progress(self) -> tuple[float, str]:
        """The last report. One that is read half written is put right by the next look."""
        fraction, label = _PROGRESS.unpack(self._shared[1:])
        return fraction, label.rstrip(b"\0").decode(errors="ignore")

    def close(self) -> None:
        """Let go of the folder, which Windows cannot remove before."""
        self._shared.close()

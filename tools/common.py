"""Places, files, and the one error that a command reports without a traceback.

Like every module that ``run.py`` imports, this one runs on Python 3.9 and on every system.
"""

import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
OUT = ROOT / "out"

EXTENSION_PARTS = ("__init__.py", "core", "spheremorph_addon")
"""The source that Blender loads."""

CACHE = Path(
    os.environ.get("SPHEREMORPH_CACHE")
    or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "spheremorph"
).resolve()
"""Environments and downloaded wheels, shared by every checkout of one user."""


class ToolError(Exception):
    """A command cannot go on. The message says why, and what to do."""


def say(message: str) -> None:
    """Print a line of progress at once, also into a pipe."""
    print(message, flush=True)


def copy(place: Path, target: Path) -> None:
    """Copy the file or folder ``target`` to ``place``, without caches and hidden files."""
    if target.is_dir():
        shutil.copytree(target, place, ignore=shutil.ignore_patterns("__pycache__", ".*"))
    else:
        shutil.copy(target, place)


def link(place: Path, target: Path) -> None:
    """Make ``place`` a symbolic link to ``target``, or a fresh copy where links are not allowed."""
    if place.resolve() == target.resolve():
        return
    place.parent.mkdir(parents=True, exist_ok=True)
    if place.is_dir() and not place.is_symlink():
        shutil.rmtree(place)
    place.unlink(missing_ok=True)
    # Windows refuses most users a link, and Wine reports one that it has not made.
    with suppress(OSError):
        place.symlink_to(target, target.is_dir())
    if not place.exists():
        copy(place, target)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep other commands waiting while this one fills ``folder``."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with folder.with_name(f"{folder.name}.lock").open("a") as file:
        if sys.platform == "win32":
            import msvcrt

            while True:
                try:
                    msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
                    break
                except PermissionError:
                    time.sleep(0.2)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX)
        yield

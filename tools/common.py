"""Places, and the one error that a command reports without a traceback."""

import os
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


def link(place: Path, target: Path) -> None:
    """Make ``place`` a symbolic link to ``target``, unless it is one already."""
    if place.resolve() != target.resolve():
        place.parent.mkdir(parents=True, exist_ok=True)
        place.unlink(missing_ok=True)
        place.symlink_to(target)

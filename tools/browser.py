"""What checking the player takes: Chromium for its page, and Node for its script's linters."""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
from pathlib import Path

from . import system_libraries
from .common import CACHE, ROOT, ToolError, locked, say

SETTINGS = ROOT / "tools" / "javascript"
SCRIPTS = ROOT / "core" / "figures" / "player" / "page"

_BROWSERS = (
    "chromium",
    "google-chrome",
    "chromium-browser",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)


def chromium() -> str:
    """The browser that ``SPHEREMORPH_BROWSER`` names, or else Chromium, installed if need be."""
    if named := os.environ.get("SPHEREMORPH_BROWSER"):
        if found := shutil.which(named):
            return found
        raise ToolError(f"SPHEREMORPH_BROWSER is {named}, and there is no such program.")
    return _program(_BROWSERS, {"Chromium": "chromium", "a font": "fonts-dejavu-core"})


def packages() -> Path:
    """The ``node_modules`` folder with the packages of the lock file, filled on first use."""
    folder, lock = CACHE / "javascript", SETTINGS / "package-lock.json"
    stamp, wanted = folder / "lock.sha256", hashlib.sha256(lock.read_bytes()).hexdigest()
    npm = _program(("npm",), {"Node.js": "nodejs", "npm": "npm"})
    with locked(folder):
        if not (stamp.exists() and stamp.read_text() == wanted):
            say(f"Setting up {folder}")
            folder.mkdir(exist_ok=True)
            for file in (lock, SETTINGS / "package.json"):
                shutil.copy(file, folder)
            command = [npm, "ci", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"]
            if subprocess.run(command, cwd=folder).returncode:
                raise ToolError("npm could not install the script's linters. Its reason is above.")
            stamp.write_text(wanted)
    return folder / "node_modules"


def lint() -> dict[str, int]:
    """The exit statuses of Biome's linter and formatter, and of TypeScript's strict checker."""
    say("== Biome and TypeScript, on the player")
    commands: dict[str, list[str | Path]] = {
        "biome": ["check", "--error-on-warnings", f"--config-path={SETTINGS}", SCRIPTS],
        "tsc": ["--project", SETTINGS],
    }
    programs = str(packages() / ".bin")
    return {
        name: subprocess.run([shutil.which(name, path=programs) or name, *rest]).returncode
        for name, rest in commands.items()
    }


def _program(names: tuple[str, ...], needs: dict[str, str]) -> str:
    """The first of some programs that is there, once their Debian packages are if none was."""
    if not any(map(shutil.which, names)):
        system_libraries.install(needs)
    if found := next(filter(None, map(shutil.which, names)), None):
        return found
    raise ToolError(f"{names[0]} was not found. Install it, then run this again.")

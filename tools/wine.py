"""Windows Blender on Linux: Windows Python and ``bpy`` under Wine, with the Windows zip installed.

SciPy and the other bundled libraries come from that zip alone, as they do for a user.
"""

from __future__ import annotations

import itertools
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from . import build, bundles, environments, system_libraries
from .common import CACHE, ROOT, ToolError, locked, say
from .scratch_blender import INSTALLED

PYTHON = "python=3.11.9=h631f459_0_cpython"
"""conda-forge's build for Windows."""

FOLDER = CACHE / f"windows-{environments.DEFAULT}"


def windows_path(path: Path) -> str:
    """Wine shows the root of the file system as drive Z."""
    return "Z:" + str(path.absolute()).replace("/", "\\")


@dataclass(frozen=True)
class Wine:
    """Windows Python, with a folder for Wine's state and an X display on which it finds OpenGL."""

    folder: Path
    display: str

    @property
    def profile(self) -> Path:
        """Blender's profile. It is kept between runs, so that SciPy need not be unpacked again."""
        return self.folder / "profile"

    def variables(self) -> dict[str, str]:
        """The process environment for Wine."""
        bundled = self.profile / "extensions" / ".local" / "lib" / "python3.11" / "site-packages"
        return {
            **os.environ,
            "DISPLAY": self.display,
            "WINEPREFIX": str(self.folder / "prefix"),
            "WINEDEBUG": "-all",
            # No offer to install .NET or a browser, no menu entries, no dialog after a crash.
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=",
            "PYTHONPATH": ";".join(map(windows_path, [ROOT / ".cache" / "imports", bundled])),
            "PYTHONUTF8": "1",
            "PYTHONUNBUFFERED": "1",
            INSTALLED: windows_path(self.profile),
        }

    def run(self, module: str, *arguments: str | Path) -> int:
        """Run ``python -m module`` in the checkout's root, and give its exit status."""
        words = [windows_path(word) if isinstance(word, Path) else word for word in arguments]
        # Windows Python cannot start on a Linux terminal or file, so it writes to a pipe.
        with subprocess.Popen(
            ["wine", str(FOLDER / "python" / "python.exe"), "-m", module, *words],
            cwd=ROOT,
            env=self.variables(),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        ) as process:
            assert process.stdout
            while chunk := os.read(process.stdout.fileno(), 65536):
                sys.stdout.buffer.write(chunk.replace(b"\r", b""))
                sys.stdout.flush()
        return process.returncode


@contextmanager
def windows_blender() -> Iterator[Wine]:
    """Set up what is missing, and install the checkout's Windows zip."""
    if bundles.this_platform() != "linux-x64":
        raise ToolError(
            "`test --windows` runs Windows Blender under Wine, and needs Linux on an Intel or AMD "
            "processor. On Windows itself, run `test`."
        )
    programs = {"wine": "wine", "wineserver": "wine64", "Xvfb": "xvfb"}
    if absent := {name: package for name, package in programs.items() if not shutil.which(name)}:
        system_libraries.install(absent)
    system_libraries.provide()
    _provide_python()
    with _free_folder() as folder, _screen() as display, _started(Wine(folder, display)) as wine:
        with tempfile.TemporaryDirectory() as zips:
            archive = build.build_zip("windows-x64", Path(zips))
            if wine.run("tools.scratch_blender", archive, wine.profile):
                raise ToolError(f"Windows Blender could not install {archive.name}.")
        yield wine


def _provide_python() -> None:
    release, native = environments.RELEASES[environments.DEFAULT], environments.library()
    # pip reads the markers of this system, so it would miss pytest's need for colorama.
    packages = [f"bpy=={release.bpy}", f"numpy=={release.numpy}", "colorama"]
    packages += environments.TEST_TOOLS
    python, wanted = FOLDER / "python", environments.fingerprint(PYTHON, packages)
    stamp = python / "pins.sha256"
    with locked(FOLDER):
        if stamp.exists() and stamp.read_text() == wanted:
            return
        say(f"Setting up {FOLDER} (once, which can take a few minutes)")
        shutil.rmtree(python, ignore_errors=True)
        _fetch_python(python)
        options = ["--quiet", "--only-binary=:all:", "--platform=win_amd64", "--no-compile"]
        options += [f"--target={python}/Lib/site-packages", f"--constraint={environments.PINS}"]
        if native.run("pip", "install", "--no-warn-conflicts", *options, *packages):
            raise ToolError(f"pip could not install {' '.join(packages)}. Its reason is above.")
        stamp.write_text(wanted)


def _fetch_python(folder: Path) -> None:
    if not (micromamba := shutil.which("micromamba")):
        raise ToolError(
            "`test --windows` needs micromamba, which fetches conda-forge's Python for Windows. "
            "Put it on PATH, then run this again."
        )
    with tempfile.TemporaryDirectory() as packages:
        options = ["--yes", "--quiet", f"--root-prefix={packages}", f"--prefix={folder}"]
        options += ["--platform=win-64", "--override-channels", "--channel=conda-forge"]
        if subprocess.run([micromamba, "create", *options, "--always-copy", PYTHON]).returncode:
            raise ToolError(f"micromamba could not install {PYTHON}. Its reason is above.")
    # On Linux, micromamba puts pip in a folder "lib", which Windows would confuse with "Lib".
    shutil.rmtree(folder / "lib", ignore_errors=True)


@contextmanager
def _screen() -> Iterator[str]:
    """An X display of our own. Windows Blender renders only through a window's OpenGL."""
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "640x480x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            assert server.stdout
            if not (number := server.stdout.readline().decode().strip()):
                raise ToolError(f"This did not start: {' '.join(command)}")
            yield f":{number}"
        finally:
            server.terminate()


@contextmanager
def _free_folder() -> Iterator[Path]:
    """A folder that no other run is using, since Wine's state holds one display and one zip."""
    assert sys.platform == "linux"
    import fcntl

    for number in itertools.count(1):
        folder = FOLDER / f"run-{number}"
        folder.mkdir(exist_ok=True)
        with (folder / "lock").open("a") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                continue
            yield folder
            return


@contextmanager
def _started(wine: Wine) -> Iterator[Wine]:
    """Start Wine's services apart, or they would hold our pipe open; and end them afterwards."""

    def quietly(*command: str) -> int:
        null = subprocess.DEVNULL
        done = subprocess.run(command, env=wine.variables(), stdin=null, stdout=null, stderr=null)
        return done.returncode

    (wine.folder / "prefix").mkdir(exist_ok=True)
    try:
        quietly("wineserver", "--persistent=30")
        if quietly("wine", "cmd", "/c", "exit"):
            raise ToolError("Wine did not start. Run `wine cmd /c exit` to see why.")
        yield wine
    finally:
        quietly("wineserver", "--kill")  # only what runs in this folder's prefix

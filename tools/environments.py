"""Virtual environments, made on first use from pinned versions.

Each supported Blender has two. The *Blender* environment holds ``bpy`` and NumPy only, as Blender
does. The *library* environment holds the same NumPy, SciPy, NetworkX and the test tools, and no
``bpy``. The add-on's tests see both.
"""

import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from . import system_libraries
from .common import CACHE, ROOT, ToolError, link, say

PINS = ROOT / "tools" / "pins.txt"


@dataclass(frozen=True)
class Release:
    """A supported Blender: its ``bpy`` on PyPI, and the Python and NumPy that it ships."""

    bpy: str
    python: str
    numpy: str


RELEASES = {
    "4.2": Release("4.2.23", "3.11", "1.24.3"),
    "4.5": Release("4.5.18", "3.11", "1.26.4"),
    "5.2": Release("5.2.6", "3.13", "2.3.4"),
}
DEFAULT = "4.5"


@dataclass(frozen=True)
class Environment:
    """An interpreter, and the folders that it imports from besides its own."""

    folder: Path
    paths: tuple[Path, ...] = ()

    @property
    def python(self) -> Path:
        """The interpreter."""
        return self.folder / "bin" / "python"

    @property
    def site_packages(self) -> Path:
        """Where its packages are installed."""
        return next(self.folder.glob("lib/python*/site-packages"))

    def variables(self) -> dict[str, str]:
        """The process environment for its interpreter."""
        return {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, self.paths))}

    def run(self, module: str, *arguments: str | Path) -> int:
        """Run ``python -m module`` in the checkout's root, and give its exit status."""
        command = [self.python, "-m", module, *arguments]
        return subprocess.run(command, cwd=ROOT, env=self.variables(), check=False).returncode


def blender(version: str = DEFAULT) -> Environment:
    """``bpy`` and NumPy, and nothing else that the add-on could lean on."""
    release = RELEASES[version]
    system_libraries.provide()
    packages = [f"bpy=={release.bpy}", f"numpy=={release.numpy}"]
    return _made(f"blender-{version}", release.python, packages)


def library(version: str = DEFAULT, extra: Sequence[str] = ()) -> Environment:
    """No Blender; ``import spheremorph`` gives the checkout's ``core``."""
    release = RELEASES[version]
    packages = [f"numpy=={release.numpy}", "scipy", "networkx", "pytest", "hypothesis", "pillow"]
    if version == DEFAULT:
        packages += ["ruff", "mypy", "fake-bpy-module-4.2", "setuptools"]
    made = _made("-".join(["library", version, *extra]), release.python, [*packages, *extra])
    imports = ROOT / ".cache" / "imports"
    link(imports / "spheremorph", ROOT / "core")
    return replace(made, paths=(imports,))


def both(version: str = DEFAULT, extra: Sequence[str] = ()) -> Environment:
    """The library environment, with ``bpy`` importable too."""
    base = library(version, extra)
    return replace(base, paths=(*base.paths, base.site_packages, blender(version).site_packages))


def find_python(version: str) -> str:
    """An interpreter of a minor version such as ``"3.13"``: this one, on PATH, or from pyenv."""
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    installed = sorted(pyenv.glob(f"versions/{version}.*/bin/python"), reverse=True)
    probe = "import sys; print('%d.%d' % sys.version_info[:2])"
    for candidate in filter(None, [sys.executable, shutil.which(f"python{version}"), *installed]):
        # A pyenv shim is on PATH even for a version that is not selected, and then fails.
        answer = subprocess.run([candidate, "-c", probe], capture_output=True, text=True)
        if answer.stdout.strip() == version:
            return str(candidate)
    raise ToolError(
        f"Python {version} was not found on PATH or in pyenv. Install it with your package "
        f"manager or with `pyenv install {version}`, then run this again."
    )


def _made(name: str, python: str, packages: list[str]) -> Environment:
    """The environment ``name``, brought up to date if its pins have changed."""
    environment = Environment(CACHE / name)
    stamp = environment.folder / "pins.sha256"
    wanted = hashlib.sha256(repr((python, packages, PINS.read_text())).encode()).hexdigest()
    CACHE.mkdir(parents=True, exist_ok=True)
    with (CACHE / f"{name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        usable = stamp.exists() and environment.python.exists()
        if usable and stamp.read_text() == wanted:
            return environment
        say(f"Setting up {environment.folder} (once, which can take a few minutes)")
        if not usable:
            _create(environment.folder, find_python(python))
        if environment.run("pip", "install", "--quiet", "--constraint", PINS, *packages):
            raise ToolError(f"pip could not install {' '.join(packages)}. Its reason is above.")
        stamp.write_text(wanted)
    return environment


def _create(folder: Path, python: str) -> None:
    if subprocess.run([python, "-c", "import ensurepip"], capture_output=True).returncode:
        system_libraries.install({"Python's venv module": f"{Path(python).resolve().name}-venv"})
    if subprocess.run([python, "-m", "venv", "--clear", folder]).returncode:
        raise ToolError(f"{python} could not make a virtual environment in {folder}.")

"""Virtual environments, made on first use from pinned versions.

Each supported Blender has two. The *Blender* environment holds ``bpy`` and NumPy only, as Blender
does. The *library* environment holds the same NumPy, the bundled libraries and the test tools, and
no ``bpy``. The add-on's tests see both.
"""

from __future__ import annotations

import ast
import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from . import bundles, system_libraries
from .common import CACHE, ROOT, ToolError, link, locked, say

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

TEST_TOOLS = ("pytest", "pytest-xdist", "hypothesis", "pillow")

SERVED = {
    "linux-x64": ("4.2", "4.5", "5.2"),
    "windows-x64": ("4.2", "4.5", "5.2"),
    "macos-arm64": ("4.2", "4.5", "5.2"),
    "macos-x64": ("4.2", "4.5"),
}
"""Where PyPI has both ``bpy`` and its NumPy."""


@dataclass(frozen=True)
class Environment:
    """An interpreter, and the folders that it imports from besides its own."""

    folder: Path
    paths: tuple[Path, ...] = ()

    @property
    def python(self) -> Path:
        """The interpreter."""
        return self.folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")

    @property
    def site_packages(self) -> Path:
        """Where its packages are installed."""
        if sys.platform == "win32":
            return self.folder / "Lib" / "site-packages"
        return next(self.folder.glob("lib/python*/site-packages"))

    def variables(self) -> dict[str, str]:
        """The process environment for its interpreter."""
        paths = os.pathsep.join(map(str, self.paths))
        return {**os.environ, "PYTHONPATH": paths, "PYTHONUTF8": "1"}

    def run(self, module: str, *arguments: str | Path) -> int:
        """Run ``python -m module`` in the checkout's root, and give its exit status."""
        command = [self.python, "-m", module, *arguments]
        return subprocess.run(command, cwd=ROOT, env=self.variables(), check=False).returncode


def check_served(version: str) -> None:
    """Refuse, before anything is downloaded, a computer on which this ``bpy`` cannot run."""
    here = bundles.this_platform()
    if version not in SERVED.get(here, ()):
        places = "; ".join(bundles.COMPUTERS[name] for name in SERVED if version in SERVED[name])
        raise ToolError(
            f"This command needs Blender {version} as a Python module (bpy), which can be set up "
            f"only on: {places}. This computer is {here}. `build` works here, and needs no bpy."
        )


def bundled_scipy(version: str) -> str:
    """The SciPy that this computer's zip gives to a version of Blender."""
    python, here = RELEASES[version].python, bundles.this_platform()
    return bundles.bundle_for(here if here in SERVED else "linux-x64", python).scipy(python)


def other_scipys() -> dict[str, str]:
    """Each SciPy that only another computer's zip holds, and the oldest Blender to test it in."""
    found: dict[str, str] = {}
    for version, release in RELEASES.items():
        for bundle in bundles.BUNDLES:
            if release.python in bundle.pythons and bundle.oldest <= version:
                found.setdefault(bundle.scipy(release.python), version)
    return {scipy: version for scipy, version in found.items() if scipy != bundled_scipy(version)}


def blender(version: str = DEFAULT) -> Environment:
    """``bpy`` and NumPy, and nothing else that the add-on could lean on."""
    release = RELEASES[version]
    check_served(version)
    system_libraries.provide()
    packages = [f"bpy=={release.bpy}", f"numpy=={release.numpy}"]
    return _made(f"blender-{version}", release.python, packages)


def library(
    version: str = DEFAULT, extra: Sequence[str] = (), scipy: str | None = None
) -> Environment:
    """No Blender; ``import spheremorph`` gives the checkout's ``core``."""
    release = RELEASES[version]
    packages = [f"numpy=={release.numpy}", f"scipy=={scipy or bundled_scipy(version)}"]
    packages += ["networkx", "ziamath", *TEST_TOOLS]
    if version == DEFAULT and not scipy:
        packages += ["ruff", "mypy", "fake-bpy-module-4.2", "setuptools", "check-jsonschema"]
        packages += ["playwright"]
    name = "-".join(["library", version, *extra, *(["scipy", scipy] if scipy else [])])
    made = _made(name, release.python, [*packages, *extra])
    imports = ROOT / ".cache" / "imports"
    link(imports / "spheremorph", ROOT / "core")
    return replace(made, paths=(imports,))


def both(
    version: str = DEFAULT, extra: Sequence[str] = (), scipy: str | None = None
) -> Environment:
    """The library environment, with ``bpy`` importable too."""
    check_served(version)
    base = library(version, extra, scipy)
    return replace(base, paths=(*base.paths, base.site_packages, blender(version).site_packages))


def find_python(version: str) -> str:
    """An interpreter of a minor version such as ``"3.13"``: this one, or one that is installed."""
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    installed = sorted(pyenv.glob(f"versions/{version}.*/bin/python"), reverse=True)
    named = [sys.executable, shutil.which(f"python{version}"), *installed]
    commands = [[str(python)] for python in named if python]
    if launcher := shutil.which("py"):
        commands.append([launcher, f"-{version}"])
    probe = "import sys; print('%d.%d' % sys.version_info[:2], ascii(sys.executable))"
    for command in commands:
        # A pyenv shim is on PATH even for a version that is not selected, and then fails.
        try:
            answer = subprocess.run([*command, "-c", probe], capture_output=True, text=True)
        except OSError:
            continue
        found, _, executable = answer.stdout.strip().partition(" ")
        if found == version:
            return str(ast.literal_eval(executable)) if command[1:] else command[0]
    raise ToolError(
        f"This command needs Python {version}, the one that Blender's module is made for, and it "
        "was not found. Install it from python.org, with your package manager or with "
        f"`pyenv install {version}`, then run this again. `build` does not need it."
    )


def fingerprint(*wanted: object) -> str:
    """What an environment's stamp holds: it changes with the pins and with ``wanted``."""
    return hashlib.sha256(repr((*wanted, PINS.read_text())).encode()).hexdigest()


def _made(name: str, python: str, packages: list[str]) -> Environment:
    """The environment ``name``, brought up to date if its pins have changed."""
    environment = Environment(CACHE / name)
    stamp = environment.folder / "pins.sha256"
    wanted = fingerprint(python, packages)
    with locked(environment.folder):
        usable = stamp.exists() and environment.python.exists()
        if usable and stamp.read_text() == wanted:
            return environment
        base = None if usable else find_python(python)
        say(f"Setting up {environment.folder} (once, which can take a few minutes)")
        if base:
            _create(environment.folder, base)
        if environment.run("pip", "install", "--quiet", "--constraint", PINS, *packages):
            raise ToolError(f"pip could not install {' '.join(packages)}. Its reason is above.")
        stamp.write_text(wanted)
    return environment


def _create(folder: Path, python: str) -> None:
    if subprocess.run([python, "-c", "import ensurepip"], capture_output=True).returncode:
        system_libraries.install({"Python's venv module": f"{Path(python).resolve().name}-venv"})
    if subprocess.run([python, "-m", "venv", "--clear", folder]).returncode:
        raise ToolError(f"{python} could not make a virtual environment in {folder}.")

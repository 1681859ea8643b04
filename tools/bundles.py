"""Which zips there are, and which wheels each one carries."""

from __future__ import annotations

import hashlib
import os
import platform as machine
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from .common import CACHE, ROOT, ToolError, locked, say

PLATFORMS = {
    "windows-x64": "win_amd64",
    "windows-arm64": "win_arm64",
    "macos-arm64": "macosx_12_0_arm64",
    "macos-x64": "macosx_10_13_x86_64",
    "linux-x64": "manylinux2014_x86_64",
}
"""Blender's name for each platform, and pip's."""

COMPUTERS = {
    "windows-x64": "Windows, Intel or AMD",
    "windows-arm64": "Windows on ARM",
    "macos-arm64": "Mac, Apple silicon",
    "macos-x64": "Mac, Intel",
    "linux-x64": "Linux, Intel or AMD",
}

HASHES = ROOT / "tools" / "wheels.sha256"
"""The bundled wheels, as ``sha256sum`` lists them.

Blender 4.2.0 ignores Python tags and takes the highest version, so within one zip the SciPy for
Python 3.13 must be older than the one for 3.11.
"""

LAST_WITH_3_11, FIRST_WITH_3_13 = "5.0", "5.1"
"""Where Blender changed its Python."""


@dataclass(frozen=True)
class Bundle:
    """One zip: its platform, the Pythons that it has wheels for, and its oldest Blender."""

    platform: str
    pythons: tuple[str, ...] = ("3.11", "3.13")
    oldest: str = "4.2"

    @property
    def ends(self) -> bool:
        """Whether a later Blender needs another zip."""
        return "3.13" not in self.pythons

    @property
    def blenders(self) -> str:
        """The versions that it serves, in words."""
        return f"{self.oldest} to {LAST_WITH_3_11}" if self.ends else f"{self.oldest} or later"

    @property
    def name(self) -> str:
        """The end of the zip's name. It gives the versions where a platform has two zips."""
        if len(self.pythons) > 1:
            return self.platform
        return f"{self.platform}-blender-{self.blenders.replace(' ', '-')}"

    def wheels(self) -> dict[str, str]:
        """The file name of each wheel, and its SHA-256."""
        tags = {"py3", *(f"cp{python.replace('.', '')}" for python in self.pythons)}
        endings = (f"{PLATFORMS[self.platform]}.whl", "-any.whl")
        rows = (line.split() for line in HASHES.read_text().splitlines())
        return {
            name: digest
            for digest, name in rows
            if name.endswith(endings) and name.split("-")[2] in tags
        }

    def scipy(self, python: str) -> str:
        """The version of SciPy that it gives to one of its Pythons."""
        tag = f"cp{python.replace('.', '')}"
        parts = (name.split("-") for name in self.wheels())
        return next(part[1] for part in parts if (part[0], part[2]) == ("scipy", tag))


BUNDLES = (
    Bundle("windows-x64"),
    # SciPy for Windows on ARM needs NumPy 1.25.2, which is newer than Blender 4.3's.
    Bundle("windows-arm64", ("3.11",), "4.4"),
    Bundle("windows-arm64", ("3.13",), FIRST_WITH_3_13),
    # macOS 27 refuses SciPy 1.15, and no other version suits the NumPy of both 4.2 and 5.1.
    Bundle("macos-arm64", ("3.11",)),
    Bundle("macos-arm64", ("3.13",), FIRST_WITH_3_13),
    Bundle("macos-x64"),
    Bundle("linux-x64"),
)


def bundle_for(platform: str, python: str) -> Bundle:
    """The zip that serves a platform's Blenders with this Python."""
    return next(b for b in BUNDLES if b.platform == platform and python in b.pythons)


def this_platform() -> str:
    """What this Python runs on, as Blender would name it. It need not be in ``PLATFORMS``."""
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    processor = machine.machine().lower()
    names = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}
    return f"{system}-{names.get(processor, processor)}"


def this_computer() -> str:
    """Like ``this_platform``, but not misled by an Intel Python on Apple silicon."""
    is_apple_silicon = sys.platform == "darwin" and "ARM64" in machine.version()
    return "macos-arm64" if is_apple_silicon else this_platform()


def checked_wheels(bundle: Bundle, folder: Path = CACHE / "wheels") -> list[Path]:
    """A zip's wheels in ``folder``, downloaded if need be. A wrong hash is refused."""
    wheels = bundle.wheels()
    with locked(folder):
        for name, digest in wheels.items():
            if not (folder / name).exists():
                _download(name, bundle.platform, folder)
            check_hash(folder / name, digest)
    return [folder / name for name in wheels]


def check_hash(file: Path, digest: str) -> None:
    """Refuse a download that is not the one that was pinned."""
    if hashlib.sha256(file.read_bytes()).hexdigest() != digest:
        raise ToolError(
            f"{file} does not have the hash that is pinned for it, so it was not used. "
            "Delete it and run this again."
        )


def _download(name: str, platform: str, folder: Path) -> None:
    say(f"Downloading {name}")
    package, version, tag = name.split("-")[:3]
    python = tag[2:] if tag.startswith("cp") else "311"
    wanted = [f"--python-version={python}", f"--platform={PLATFORMS[platform]}"]
    folder.mkdir(parents=True, exist_ok=True)
    # An interrupted download must not be left under the wheel's name.
    with tempfile.TemporaryDirectory(dir=folder) as partial:
        options = ["--quiet", "--no-deps", "--only-binary=:all:", f"--dest={partial}", *wanted]
        done = subprocess.run([*_pip(), "download", *options, f"{package}=={version}"])
        if done.returncode or not Path(partial, name).exists():
            raise ToolError(
                f"pip could not download {name}. Check the connection, or fetch that file from "
                f"PyPI yourself and put it in {folder}."
            )
        os.replace(Path(partial, name), folder / name)


def _pip() -> list[str]:
    """This Python's pip; failing that, the copy that comes with Python, which runs as it is."""
    if find_spec("pip"):
        return [sys.executable, "-m", "pip"]
    spec = find_spec("ensurepip")
    if spec and spec.origin:
        for wheel in Path(spec.origin).parent.glob("_bundled/pip-*.whl"):
            return [sys.executable, str(wheel / "pip")]
    raise ToolError(
        f"{sys.executable} has no pip, which fetches the wheels. Install it (on Debian or Ubuntu: "
        "sudo apt-get install python3-pip), then run this again."
    )

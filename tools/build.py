"""The extension's zips: the source, and the wheels that Blender does not ship."""

import hashlib
import json
import shutil
import subprocess
import tempfile
import tomllib
from pathlib import Path

from . import environments
from .common import CACHE, EXTENSION_PARTS, OUT, ROOT, ToolError, say

PLATFORMS = {
    "linux-x64": "manylinux2014_x86_64",
    "windows-x64": "win_amd64",
    "macos-arm64": "macosx_12_0_arm64",
    "macos-x64": "macosx_10_13_x86_64",
}
"""Blender's name for each platform, and pip's."""

HASHES = ROOT / "tools" / "wheels.sha256"
"""The bundled wheels, as ``sha256sum`` lists them.

Blender 4.2.0 ignores Python tags and takes the highest version, so the SciPy for Python 3.13 must
stay older than the one for 3.11.
"""


def build_zip(platform: str, folder: Path = OUT) -> Path:
    """Write and validate the zip for one of ``PLATFORMS``. It serves every supported Blender."""
    manifest = (ROOT / "blender_manifest.toml").read_text()
    version = tomllib.loads(manifest)["version"]
    archive = folder.resolve() / f"spheremorph-{version}-{platform}.zip"
    wheels = checked_wheels(platform)
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="spheremorph-build-") as name:
        stage = Path(name)
        copy_parts([*EXTENSION_PARTS, "LICENSE"], stage)
        (stage / "wheels").mkdir()
        for wheel in wheels:
            shutil.copy(wheel, stage / "wheels")
        listed = json.dumps([f"./wheels/{wheel.name}" for wheel in wheels], indent=2)
        # Top-level keys must come before the manifest's first table.
        keys, bracket, tables = manifest.partition("\n[")
        added = f'platforms = ["{platform}"]\nwheels = {listed}\n'
        (stage / "blender_manifest.toml").write_text(keys + added + bracket + tables)
        _blender_ext("build", "--source-dir", stage, "--output-filepath", archive)
    _blender_ext("validate", archive)
    return archive


def copy_parts(parts: list[str], folder: Path) -> None:
    """Copy files and folders of the checkout, without caches and hidden files."""
    for part in parts:
        if (ROOT / part).is_dir():
            ignore = shutil.ignore_patterns("__pycache__", ".*")
            shutil.copytree(ROOT / part, folder / part, ignore=ignore)
        else:
            shutil.copy(ROOT / part, folder)


def checked_wheels(platform: str, folder: Path = CACHE / "wheels") -> list[Path]:
    """A platform's wheels in ``folder``, downloaded if need be. A wrong hash is refused."""
    rows = (line.split() for line in HASHES.read_text().splitlines())
    endings = (f"{PLATFORMS[platform]}.whl", "-any.whl")
    return [
        _checked_wheel(name, digest, platform, folder)
        for digest, name in rows
        if name.endswith(endings)
    ]


def _checked_wheel(name: str, digest: str, platform: str, folder: Path) -> Path:
    wheel = folder / name
    if not wheel.exists():
        say(f"Downloading {name}")
        package, version, tag = name.split("-")[:3]
        status = environments.blender().run(
            "pip",
            "download",
            "--quiet",
            "--no-deps",
            "--only-binary=:all:",
            f"--python-version={tag[2:] if tag.startswith('cp') else '311'}",
            f"--platform={PLATFORMS[platform]}",
            f"--dest={folder}",
            f"{package}=={version}",
        )
        if status or not wheel.exists():
            raise ToolError(f"pip could not download {name}.")
    if hashlib.sha256(wheel.read_bytes()).hexdigest() != digest:
        raise ToolError(
            f"{wheel} does not have the hash in tools/{HASHES.name}, so it was not bundled. "
            "Delete it and build again."
        )
    return wheel


def _blender_ext(*arguments: str | Path) -> None:
    """Run Blender's own packaging tool."""
    blender = environments.blender()
    tool = next(blender.site_packages.glob("bpy/*/scripts/addons_core/bl_pkg/cli/blender_ext.py"))
    done = subprocess.run([blender.python, tool, *arguments], capture_output=True, text=True)
    if done.returncode:
        raise ToolError(f"Blender's `{arguments[0]}` failed:\n{done.stdout}{done.stderr}")

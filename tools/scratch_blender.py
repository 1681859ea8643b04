"""Blender as a Python module, in a throw-away profile that leaves the user's own alone."""

from __future__ import annotations

import atexit
import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import NoReturn

from .common import EXTENSION_PARTS, ROOT, ToolError, link

EXTENSION = "bl_ext.user_default.spheremorph"

INSTALLED = "SPHEREMORPH_INSTALLED"
"""The variable that names a profile with the checkout's zip in it, to be used in its place."""


def scratch_profile() -> Path:
    """Point Blender at an empty profile, removed at exit. Call it before ``import bpy``."""
    if "bpy" in sys.modules:
        raise ToolError("bpy was imported before its scratch profile was made.")
    profile = Path(tempfile.mkdtemp(prefix="spheremorph-profile-"))
    atexit.register(shutil.rmtree, profile, ignore_errors=True)
    os.environ["BLENDER_USER_RESOURCES"] = str(profile)
    return profile


def enable_checkout() -> None:
    """Import ``bpy``, enable the checkout as an extension, and start an empty file."""
    if INSTALLED in os.environ:
        os.environ["BLENDER_USER_RESOURCES"] = os.environ[INSTALLED]
    elif EXTENSION not in sys.modules:
        folder = scratch_profile() / "extensions" / "user_default" / "spheremorph"
        for part in (*EXTENSION_PARTS, "blender_manifest.toml"):
            link(folder / part, ROOT / part)
    import bpy

    if EXTENSION not in sys.modules:
        bpy.ops.preferences.addon_enable(module=EXTENSION)
    bpy.ops.wm.read_homefile(use_empty=True)


def install_zip(archive: Path, profile: Path | None = None) -> None:
    """Import ``bpy``, install and enable a built extension, and start an empty file."""
    os.environ["BLENDER_USER_RESOURCES"] = str(profile or scratch_profile())
    import bpy

    bpy.ops.extensions.package_install_files(
        filepath=str(archive), repo="user_default", enable_on_install=True
    )
    if EXTENSION not in sys.modules:
        raise ToolError(f"Blender did not enable {archive.name}. Its reason is above.")
    bpy.ops.wm.read_homefile(use_empty=True)


def leave(status: int) -> NoReturn:
    """Exit without Blender's own shutdown, which crashes in 4.2 once glTF has been used."""
    atexit._run_exitfuncs()
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(status)


if __name__ == "__main__":
    install_zip(Path(sys.argv[1]), Path(sys.argv[2]))
    leave(0)

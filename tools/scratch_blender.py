"""Blender as a Python module, in a throw-away profile that leaves the user's own alone."""

import atexit
import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import NoReturn

from .common import ROOT, ToolError, link

EXTENSION = "bl_ext.user_default.spheremorph"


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
    if EXTENSION not in sys.modules:
        link(scratch_profile() / "extensions" / "user_default" / "spheremorph", ROOT)
    import bpy

    if EXTENSION not in sys.modules:
        bpy.ops.preferences.addon_enable(module=EXTENSION)
    bpy.ops.wm.read_homefile(use_empty=True)


def install_zip(archive: Path) -> None:
    """Import ``bpy``, install and enable a built extension, and start an empty file."""
    scratch_profile()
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

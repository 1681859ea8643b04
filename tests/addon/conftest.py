"""Loads the checkout as a real extension in a scratch profile; each test gets an empty file."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

import pytest

from support.extension import addon

_profile = Path(tempfile.mkdtemp(prefix="spheremorph-profile-"))
atexit.register(shutil.rmtree, _profile, ignore_errors=True)
os.environ["BLENDER_USER_RESOURCES"] = str(_profile)
_link = _profile / "extensions" / "user_default" / "spheremorph"
_link.parent.mkdir(parents=True)
_link.symlink_to(Path(__file__).resolve().parents[2])

import bpy  # noqa: E402 (Blender reads its profile's place on import)

bpy.ops.preferences.addon_enable(module="bl_ext.user_default.spheremorph")


@pytest.fixture(autouse=True)
def empty_file():
    bpy.ops.wm.read_homefile(use_empty=True)


@pytest.fixture(scope="session")
def file_with_node_groups(tmp_path_factory):
    path = str(tmp_path_factory.mktemp("look") / "groups.blend")
    bpy.ops.wm.read_homefile(use_empty=True)
    addon("scene.look.nodes.main").main_group().use_fake_user = True
    bpy.ops.wm.save_as_mainfile(filepath=path)
    return path


@pytest.fixture
def node_groups(empty_file, file_with_node_groups):
    """An empty file that has the modifier's node groups already, which take a second to build."""
    bpy.ops.wm.read_homefile(filepath=file_with_node_groups)

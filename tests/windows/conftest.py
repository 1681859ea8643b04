"""The main job from end to end, for ``test --windows``. It runs on any system."""

import pytest

from tools.scratch_blender import enable_checkout

enable_checkout()

import bpy  # noqa: E402 (Blender reads its profile's place on import)


@pytest.fixture(autouse=True)
def empty_file():
    bpy.ops.wm.read_homefile(use_empty=True)

"""An empty file that has the modifier's node groups already, which take seconds to build."""

import tempfile
from functools import cache

import bpy

from support.extension import addon


@cache
def path():
    # The scratch profile is removed when the process ends.
    file = f"{tempfile.mkdtemp(dir=bpy.utils.resource_path('USER'))}/groups.blend"
    bpy.ops.wm.read_homefile(use_empty=True)
    addon("model.look.nodes.main").main_group().use_fake_user = True
    bpy.ops.wm.save_as_mainfile(filepath=file)
    return file


def new_file():
    bpy.ops.wm.read_homefile(filepath=path())

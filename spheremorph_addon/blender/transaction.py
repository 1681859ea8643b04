"""Writing the scene so that a failure leaves no stray data."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy
from bpy.types import ID, Context, bpy_struct

_KINDS = ("objects", "meshes", "actions", "node_groups", "materials", "cameras", "worlds", "fonts")


def _blocks() -> list[Any]:
    return [block for kind in _KINDS for block in getattr(bpy.data, kind)]


def _is_stray(block: ID) -> bool:
    """Removing a mesh that an older object has taken up would remove that object too."""
    return isinstance(block, bpy.types.Object) or block.users == block.use_fake_user


@contextmanager
def all_or_nothing() -> Iterator[None]:
    """If it ends in an exception, remove the new objects, and the new data that nothing uses."""
    before = {block.session_uid for block in _blocks()}
    try:
        yield
    except BaseException:
        _remove_strays(before)
        raise


@contextmanager
def temporary() -> Iterator[None]:
    """Remove those however it ends."""
    before = {block.session_uid for block in _blocks()}
    try:
        yield
    finally:
        _remove_strays(before)


def _remove_strays(before: set[int]) -> None:
    while stray := [b for b in _blocks() if b.session_uid not in before and _is_stray(b)]:
        bpy.data.batch_remove(stray)


@contextmanager
def kept(owner: bpy_struct, *names: str) -> Iterator[None]:
    """Put back, in order, those of some properties that this version of Blender has."""
    before = {name: getattr(owner, name) for name in names if hasattr(owner, name)}
    try:
        yield
    finally:
        for name, value in before.items():
            setattr(owner, name, value)


def leave_edit_mode(context: Context) -> None:
    """Go to Object Mode, keeping the edits. What is written to a mesh in Edit Mode is lost."""
    if context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")

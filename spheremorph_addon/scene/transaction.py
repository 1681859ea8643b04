"""Writing the scene so that a failure leaves no stray data."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy

_KINDS = ("objects", "meshes", "actions", "node_groups", "materials", "cameras", "worlds", "fonts")


def _blocks() -> list[Any]:
    return [block for kind in _KINDS for block in getattr(bpy.data, kind)]


@contextmanager
def all_or_nothing() -> Iterator[None]:
    """Remove every data-block made inside, if it ends in an exception."""
    before = {block.session_uid for block in _blocks()}
    try:
        yield
    except BaseException:
        bpy.data.batch_remove([block for block in _blocks() if block.session_uid not in before])
        raise


def leave_edit_mode(context: Any) -> None:
    """Go to Object Mode, keeping the edits. What is written to a mesh in Edit Mode is lost."""
    if context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")

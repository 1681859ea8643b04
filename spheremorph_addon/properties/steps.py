"""The steps of a clip, as its object stores them."""

from collections.abc import Callable
from typing import Any

import bpy

from ..limits import LAST_FRAME
from .fields import Group, props

caption_watchers: list[Callable[[bpy.types.Object], None]] = []
timing_watchers: list[Callable[[bpy.types.Object], None]] = []
"""Each is called with an object in which the user has changed some words, or some frames."""


def _telling(watchers: list[Callable[[bpy.types.Object], None]]) -> Any:
    def changed(group: Any, context: bpy.types.Context) -> None:
        if not group.id_data.spheremorph.is_writing:
            for watcher in watchers:
                watcher(group.id_data)

    return changed


def words(name: str, description: str) -> Any:
    """A line of text in the film."""
    return props.StringProperty(
        name=name, description=description, maxlen=400, update=_telling(caption_watchers)
    )


def _frames(name: str, description: str, least: int) -> Any:
    return props.IntProperty(
        name=name,
        description=description,
        min=least,
        soft_max=480,
        max=LAST_FRAME,
        default=least,
        options=set(),
        update=_telling(timing_watchers),
    )


class StoredStep(Group):
    """``length`` and ``hold`` are what the user wants; the three frames are what is keyed."""

    kind: str = props.StringProperty()
    stages: int = props.IntProperty()
    title: str = words("Title", "The first line of the caption, and the name of the marker")
    note: str = words("Note", "The second line of the caption")
    length: int = _frames("Length", "Frames that this step takes", 1)
    hold: int = _frames("Hold", "Frames of rest after it, under the same caption", 0)
    first_frame: int = props.IntProperty()
    last_frame: int = props.IntProperty()
    held_until: int = props.IntProperty()

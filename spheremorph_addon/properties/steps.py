"""The steps of a clip, as its object stores them."""

from collections.abc import Callable
from typing import Any

import bpy

from ..limits import LAST_FRAME
from .fields import Group, props

caption_watchers: list[Callable[[bpy.types.Object], None]] = []
timing_watchers: list[Callable[[bpy.types.Object], None]] = []
choice_watchers: list[Callable[[bpy.types.Object], None]] = []
"""Each is called with an object in which the user has changed words or frames, or chosen a step."""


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


def maths() -> Any:
    """Whether some words hold formulas."""
    return props.BoolProperty(
        name="Maths",
        description="Typeset what stands between dollar signs, such as $O(n^2)$. It needs no TeX",
        options=set(),
        update=_telling(caption_watchers),
    )


def chosen_step() -> Any:
    """The step that is marked in the list."""
    return props.IntProperty(name="Step", min=0, options=set(), update=_telling(choice_watchers))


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
    """``length`` and ``hold`` are what the user wants; the three frames are what is keyed.

    A step's goal is the custom property ``"goal"``, an array of any length.
    """

    kind: str = props.StringProperty()
    stages: int = props.IntProperty()
    title: str = words("Title", "The first line of the caption, and the name of the marker")
    note: str = words("Note", "The second line of the caption")
    maths: bool = maths()
    flat: bool = props.BoolProperty(
        name="In the Plane",
        description="Show this step by the gnomonic projection, in which edges are straight",
        options=set(),
        update=_telling(timing_watchers),
    )
    length: int = _frames("Length", "Frames that this step takes", 1)
    hold: int = _frames("Hold", "Frames of rest after it, under the same caption", 0)
    first_frame: int = props.IntProperty()
    last_frame: int = props.IntProperty()
    held_until: int = props.IntProperty()

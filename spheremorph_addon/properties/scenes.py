"""The sidebar's settings, which are saved with the scene."""

from collections.abc import Callable, Sequence

import bpy

from . import options
from .fields import Group, Items, props

slide_watchers: list[Callable[[bpy.types.Context], None]] = []
"""Each is called when the user has clicked a slide in the deck's list."""


class StoredMarker(Group):
    """A timeline marker that the add-on has placed."""

    frame: int = props.IntProperty()


class StoredPlace(Group):
    """One object of a slide."""

    obj: bpy.types.Object | None = props.PointerProperty(type=bpy.types.Object)


class StoredSlide(Group):
    """One slide of the deck. Its ``name`` is shown in the list and in the player's overview."""

    places: "Items[StoredPlace]" = props.CollectionProperty(type=StoredPlace)


def _slide_chosen(settings: "Settings", context: bpy.types.Context) -> None:
    for watcher in () if settings.is_writing else slide_watchers:
        watcher(context)


def _can_be_target(settings: "Settings", obj: bpy.types.Object) -> bool:
    return bool(obj.type == "MESH" and settings.id_data in obj.users_scene)


class Settings(Group):
    """``Scene.spheremorph``: what an operator uses for an option that it is not given."""

    frame_start: int = options.frame_start()
    sink_length: int = options.length(120)
    morph_length: int = options.length(240)
    pause: int = options.pause()
    inflate: bool = options.inflate()
    solution: str = options.solution()
    method: str = options.method()
    unidirectional: bool = options.unidirectional()
    via_coherent: bool = options.via_coherent()
    colour: Sequence[float] = options.colour()
    detail: int = options.detail()
    shaded: bool = options.shaded()
    slides: "Items[StoredSlide]" = props.CollectionProperty(type=StoredSlide)
    active_slide: int = props.IntProperty(name="Slide", min=0, options=set(), update=_slide_chosen)
    is_writing: bool = props.BoolProperty()
    markers: "Items[StoredMarker]" = props.CollectionProperty(type=StoredMarker)
    target: bpy.types.Object | None = props.PointerProperty(
        type=bpy.types.Object,
        name="Target",
        description=(
            "The drawing to end at. If empty: the other selected mesh, or with none a round "
            "drawing of the same graph"
        ),
        poll=_can_be_target,
    )


CLASSES = (StoredMarker, StoredPlace, StoredSlide, Settings)

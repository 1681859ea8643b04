"""The sidebar's settings, which are saved with the scene."""

from collections.abc import Sequence

import bpy

from . import options
from .fields import Group, Items, props


class StoredMarker(Group):
    frame: int = props.IntProperty()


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


CLASSES = (StoredMarker, Settings)

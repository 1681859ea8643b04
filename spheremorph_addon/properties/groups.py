"""What is stored on objects, the sidebar's settings, and what lasts only until Blender closes."""

from typing import Any

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    FloatVectorProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)

from ..scene import poles
from . import options


class StoredStage(bpy.types.PropertyGroup):
    first_key: IntProperty()
    last_key: IntProperty()
    layout: IntProperty()
    first_frame: IntProperty()
    last_frame: IntProperty()


class StoredPart(bpy.types.PropertyGroup):
    first_stage: IntProperty()
    length: IntProperty()
    pause: IntProperty()


class StoredMarker(bpy.types.PropertyGroup):
    frame: IntProperty()


class StoredVerdict(bpy.types.PropertyGroup):
    """The witness's faces are the custom property ``"faces"``, an array of any length."""

    answer: BoolProperty()
    digest: StringProperty()
    count: IntProperty()


def _pole_changed(stored: Any, context: Any) -> None:
    if not stored.is_writing:
        poles.show(stored.id_data)


class Stored(bpy.types.PropertyGroup):
    """``Object.spheremorph``; docs/file-format.md explains each field."""

    format_version: IntProperty()
    kind: EnumProperty(
        items=[("DRAWING", "Drawing", "", 0), ("MORPH", "Morph", "", 1), ("MAP", "Map", "", 2)]
    )
    faces_digest: StringProperty()
    method: StringProperty()
    repairs: StringProperty()
    notes: StringProperty()
    is_writing: BoolProperty()

    pole_mode: EnumProperty(
        name="Pole",
        description="The north pole. Vertices sink away from it, along its lines of longitude",
        items=[
            ("WORLD_UP", "World Up", "The scene's Z axis: turn the object to try another pole", 0),
            ("CUSTOM", "Custom", "A direction of your own, which turns with the object", 1),
        ],
        options=set(),
        update=_pole_changed,
    )
    pole: FloatVectorProperty(
        name="Direction",
        description="From the sphere's centre to the north pole, along the object's own axes",
        default=(0.0, 0.0, 1.0),
        subtype="XYZ",
        precision=3,
        options=set(),
        update=_pole_changed,
    )
    verdicts: CollectionProperty(type=StoredVerdict)
    nudged: BoolProperty()

    stages: CollectionProperty(type=StoredStage)
    parts: CollectionProperty(type=StoredPart)
    frame_start: IntProperty()
    hold: IntProperty()
    inflate: BoolProperty()
    inflate_end: IntProperty()
    wanted_start: options.frame_start()
    wanted_length: options.length(120)
    wanted_hold: options.hold()

    drawing: PointerProperty(type=bpy.types.Object)
    drawing_digest: StringProperty()
    shellable_share: FloatProperty()
    sinkable_share: FloatProperty()


def _can_be_target(settings: Any, obj: Any) -> bool:
    return bool(obj.type == "MESH" and settings.id_data in obj.users_scene)


class Settings(bpy.types.PropertyGroup):
    """``Scene.spheremorph``: what an operator uses for an option that it is not given."""

    frame_start: options.frame_start()
    sink_length: options.length(120)
    morph_length: options.length(240)
    pause: options.pause()
    inflate: options.inflate()
    solution: options.solution()
    method: options.method()
    unidirectional: options.unidirectional()
    detail: options.detail()
    markers: CollectionProperty(type=StoredMarker)
    target: PointerProperty(
        type=bpy.types.Object,
        name="Target",
        description=(
            "The drawing to end at. If empty: the other selected mesh, or with none a round "
            "drawing of the same graph"
        ),
        poll=_can_be_target,
    )


class Refusal(bpy.types.PropertyGroup):
    """Why an operator turned an object down. ``name`` is the object's."""

    session_uid: IntProperty()
    message: StringProperty()
    has_faults: BoolProperty()
    repairable: BoolProperty()
    unsinkable: BoolProperty()
    skipped: BoolProperty()


def _term(name: str, meaning: str) -> Any:
    """A property that only shows a word, because a label cannot have a tooltip."""
    return BoolProperty(
        name=name, description=meaning, get=lambda self: False, set=lambda self, value: None
    )


class Session(bpy.types.PropertyGroup):
    """``WindowManager.spheremorph``: not saved, so a refusal leaves the file as it was."""

    refusals: CollectionProperty(type=Refusal)
    running: BoolProperty()
    progress: FloatProperty()
    label: StringProperty()

    shellable: _term(
        "Shellable",
        "The faces can be put in an order in which every line of longitude meets them from north "
        "to south. A shellable drawing is always sinkable",
    )
    sinkable: _term(
        "Sinkable",
        "The vertices can slide along their lines of longitude into the southern hemisphere "
        "with no edges crossing",
    )
    floatable: _term("Floatable", "As sinkable, but into the northern hemisphere")
    coherent: _term(
        "Coherent",
        "The triangles are the shadow, cast from the centre, of a convex polyhedron. A coherent "
        "drawing is shellable from every pole",
    )


CLASSES = (StoredStage, StoredPart, StoredMarker, StoredVerdict, Stored, Settings, Refusal, Session)

_OWNERS: Any = (
    (bpy.types.Object, Stored),
    (bpy.types.Scene, Settings),
    (bpy.types.WindowManager, Session),
)


def register() -> None:
    pointer: Any = PointerProperty
    for owner, group in _OWNERS:
        owner.spheremorph = pointer(type=group)


def unregister() -> None:
    for owner, _ in _OWNERS:
        del owner.spheremorph

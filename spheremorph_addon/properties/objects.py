"""What is stored on our objects."""

from collections.abc import Callable, Sequence

import bpy

from . import options
from .fields import Group, Items, props
from .steps import StoredStep, chosen_step, maths, words

pole_watchers: list[Callable[[bpy.types.Object], None]] = []
"""Each is called with an object whose pole the user has changed."""


class StoredStage(Group):
    """A stage of a baked morph, with its keys and frames."""

    first_key: int = props.IntProperty()
    last_key: int = props.IntProperty()
    layout: int = props.IntProperty()
    first_frame: int = props.IntProperty()
    last_frame: int = props.IntProperty()
    kind: str = props.StringProperty()
    turn: Sequence[float] = props.FloatVectorProperty()


class StoredPart(Group):
    """One morph of a chain that Append Morph has made."""

    first_stage: int = props.IntProperty()
    length: int = props.IntProperty()
    pause: int = props.IntProperty()


class StoredVerdict(Group):
    """The witness's faces are the custom property ``"faces"``, an array of any length."""

    answer: bool = props.BoolProperty()
    digest: str = props.StringProperty()
    count: int = props.IntProperty()
    hidden: bool = props.BoolProperty()
    radius: float = props.FloatProperty()


class GraphFile(Group):
    """Where a graph came from: a file's ``path``, or pasted ``text``. ``name`` is the graph's."""

    path: str = props.StringProperty()
    text: str = props.StringProperty()
    number: int = props.IntProperty()
    count: int = props.IntProperty()
    has_more: bool = props.BoolProperty()
    afresh: bool = props.BoolProperty()
    format: str = options.graph_format()
    header: str = options.header()
    read_as: str = props.StringProperty()
    digest: str = props.StringProperty()


def _pole_changed(stored: "Stored", context: bpy.types.Context) -> None:
    obj = stored.id_data
    if not stored.is_writing and isinstance(obj, bpy.types.Object):
        for watcher in pole_watchers:
            watcher(obj)


class Stored(Group):
    """``Object.spheremorph``; docs/file-format.md explains each field."""

    format_version: int = props.IntProperty()
    kind: str = props.EnumProperty(
        items=[("DRAWING", "Drawing", "", 0), ("MORPH", "Morph", "", 1), ("MAP", "Map", "", 2)]
    )
    faces_digest: str = props.StringProperty()
    method: str = props.StringProperty()
    repairs: str = props.StringProperty()
    notes: str = props.StringProperty()
    file: GraphFile = props.PointerProperty(type=GraphFile)
    is_writing: bool = props.BoolProperty()

    pole_mode: str = props.EnumProperty(
        name="Pole",
        description="The north pole. Vertices sink away from it, along its lines of longitude",
        items=[
            ("WORLD_UP", "World Up", "The scene's Z axis: turn the object to try another pole", 0),
            ("CUSTOM", "Custom", "A direction of your own, which turns with the object", 1),
        ],
        options=set(),
        update=_pole_changed,
    )
    pole: Sequence[float] = props.FloatVectorProperty(
        name="Direction",
        description="From the sphere's centre to the north pole, along the object's own axes",
        default=(0.0, 0.0, 1.0),
        subtype="XYZ",
        precision=3,
        options=set(),
        update=_pole_changed,
    )
    verdicts: "Items[StoredVerdict]" = props.CollectionProperty(type=StoredVerdict)
    nudged: bool = props.BoolProperty()
    posed_from: bpy.types.Object | None = props.PointerProperty(type=bpy.types.Object)

    stages: "Items[StoredStage]" = props.CollectionProperty(type=StoredStage)
    parts: "Items[StoredPart]" = props.CollectionProperty(type=StoredPart)
    frame_start: int = props.IntProperty()
    hold: int = props.IntProperty()
    inflate: bool = props.BoolProperty()
    inflate_end: int = props.IntProperty()
    wanted_start: int = options.frame_start()
    wanted_length: int = options.length(120)
    wanted_hold: int = options.hold()
    steps: "Items[StoredStep]" = props.CollectionProperty(type=StoredStep)
    active_step: int = chosen_step()
    staged: bool = props.BoolProperty()
    attempt_keys: int = props.IntProperty()
    curves_digest: str = props.StringProperty()
    title: str = words("Title", "The caption of a still or a map, and what stands over it in a row")
    note: str = words("Note", "The second line of a still's or a map's caption")
    maths: bool = maths()

    drawing: bpy.types.Object | None = props.PointerProperty(type=bpy.types.Object)
    drawing_digest: str = props.StringProperty()
    shellable_share: float = props.FloatProperty()
    sinkable_share: float = props.FloatProperty()
    detail: int = props.IntProperty(default=5)
    shaded: bool = props.BoolProperty()


CLASSES = (StoredStep, StoredStage, StoredPart, StoredVerdict, GraphFile, Stored)

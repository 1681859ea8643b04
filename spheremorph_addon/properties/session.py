"""What lasts only until Blender closes: the sidebar's page, refusals, and the progress of a job."""

from typing import Any

from bpy.types import Context

from . import options
from .fields import Group, Items, props
from .objects import GraphFile


class Reading(Group):
    """One way to read an ambiguous file. ``name`` is what its button says."""

    format: str = options.graph_format()
    header: str = options.header()


class Refusal(Group):
    """Why an operator turned an object down. ``name`` is the object's."""

    session_uid: int = props.IntProperty()
    message: str = props.StringProperty()
    has_faults: bool = props.BoolProperty()
    repairable: bool = props.BoolProperty()
    only_handles: bool = props.BoolProperty()
    better_fused: bool = props.BoolProperty()
    unsinkable: bool = props.BoolProperty()
    skipped: bool = props.BoolProperty()

    # Of a graph that never became an object. ``session_uid`` is then of the one it was to replace.
    of_file: bool = props.BoolProperty()
    file: GraphFile = props.PointerProperty(type=GraphFile)
    can_draw_afresh: bool = props.BoolProperty()
    can_show_faults: bool = props.BoolProperty()
    readings: "Items[Reading]" = props.CollectionProperty(type=Reading)


def _term(name: str, meaning: str) -> Any:
    """A property that only shows a word, because a label cannot have a tooltip."""
    return props.BoolProperty(
        name=name, description=meaning, get=lambda self: False, set=lambda self, value: None
    )


def _redraw(session: Any, context: Context) -> None:
    if context.area is not None:
        context.area.tag_redraw()


class Session(Group):
    """``WindowManager.spheremorph``: not saved, so a refusal leaves the file as it was."""

    refusals: "Items[Refusal]" = props.CollectionProperty(type=Refusal)
    page: str = props.EnumProperty(
        name="Page",
        items=[
            ("DRAWING", "Drawing", "Get a drawing: an example, a graph file, a mesh, or by hand"),
            ("TEST", "Test", "Its verdicts, its pole, and the map of all poles"),
            ("ANIMATE", "Animate", "Make a clip, and edit its steps"),
            ("PRESENT", "Present", "Render, export, and build a deck"),
        ],
    )
    running: bool = props.BoolProperty()
    progress: float = props.FloatProperty()
    label: str = props.StringProperty()
    show_hidden: bool = props.BoolProperty(
        name="Hidden Edges",
        description="While you draw, show the edges that fill large faces. A click flips one",
        update=_redraw,
    )

    shellable: bool = _term(
        "Shellable",
        "The faces can be put in an order in which every line of longitude meets them from north "
        "to south. A shellable drawing is always sinkable",
    )
    sinkable: bool = _term(
        "Sinkable",
        "The vertices can slide along their lines of longitude into the southern hemisphere "
        "with no edges crossing",
    )
    floatable: bool = _term("Floatable", "As sinkable, but into the northern hemisphere")
    coherent: bool = _term(
        "Coherent",
        "The triangles are the shadow, cast from the centre, of a convex polyhedron. A coherent "
        "drawing is shellable from every pole",
    )


CLASSES = (Reading, Refusal, Session)

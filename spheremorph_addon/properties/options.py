"""Options that are both an operator's argument and a setting in the sidebar."""

from typing import Any

from bpy.props import BoolProperty, EnumProperty, FloatVectorProperty, IntProperty, StringProperty

from ..limits import LAST_FRAME

_FRESH: Any = {"SKIP_SAVE"}
"""An operator does not remember these from its last run: the sidebar does."""


def frame_start() -> Any:
    return IntProperty(
        name="Start Frame",
        description="The frame at which the animation starts",
        default=1,
        min=-LAST_FRAME,
        soft_min=0,
        max=LAST_FRAME,
        options=_FRESH,
    )


def length(default: int) -> Any:
    return IntProperty(
        name="Length",
        description="Frames of motion. Holds add to it",
        default=default,
        min=1,
        soft_max=2000,
        max=LAST_FRAME,
        options=_FRESH,
    )


def _rest(description: str, default: int) -> Any:
    return IntProperty(
        name="Hold",
        description=description,
        default=default,
        min=0,
        soft_max=240,
        max=LAST_FRAME,
        options=_FRESH,
    )


def hold(default: int = 0) -> Any:
    return _rest("Frames of rest between one step and the next", default)


def pause() -> Any:
    return _rest("Frames of rest before the appended morph", 24)


def inflate() -> Any:
    return BoolProperty(
        name="Inflate First",
        description=(
            "Open with the model swelling into its drawing on the sphere. This stage alone is "
            "not certified: the surface may pass through itself"
        ),
        options=_FRESH,
    )


def solution() -> Any:
    return EnumProperty(
        name="Result",
        description="Where in the southern hemisphere the vertices end",
        items=[
            ("CENTRED", "Centred", "Spread well over the hemisphere, with faces as fat as can be"),
            (
                "PAPER",
                "As in the Paper",
                "The Awartani–Henderson solution, in which half of the faces are nearly flat",
            ),
        ],
        options=_FRESH,
    )


def method() -> Any:
    return EnumProperty(
        name="Method",
        description="How to get from one drawing to the other with no edges crossing",
        items=[
            (
                "SINK",
                "Sink",
                "Slide the drawing into the southern hemisphere, rearrange it there as in a "
                "plane, and lift it back: the paper's strategy",
            ),
            (
                "FULL",
                "Stay Full",
                "One direct motion, in which the drawing keeps covering the whole sphere",
            ),
            (
                "ONE_BEND",
                "One Bend",
                "As Sink, but edges may bend once where they cross a seam, so that it works on "
                "drawings that sink from no pole",
            ),
        ],
        options=_FRESH,
    )


def target() -> Any:
    return StringProperty(
        name="Target",
        description="The name of the object to end at, instead of the sidebar's or the other "
        "selected mesh",
        options=_FRESH,
    )


def unidirectional() -> Any:
    return BoolProperty(
        name="Unidirectional Steps",
        description=(
            "In the planar stage, move all vertices in one direction at a time, as the paper's "
            "proof does. Takes many steps: for small graphs"
        ),
        options=_FRESH,
    )


def via_coherent() -> Any:
    return BoolProperty(
        name="Via Coherent",
        description=(
            "Go to a round, coherent drawing first and from there to the target, as the paper "
            "does, even if there is a shorter way"
        ),
        options=_FRESH,
    )


def colour() -> Any:
    return FloatVectorProperty(
        name="Colour",
        description="For the faces, edges or vertices that you choose",
        subtype="COLOR",
        default=(0.75, 0.02, 0.04),
        min=0.0,
        max=1.0,
        options=_FRESH,
    )


def detail() -> Any:
    return IntProperty(
        name="Map Detail",
        description="How finely to test: 5 is smooth at 1080p, and each step takes longer",
        default=5,
        min=2,
        max=7,
        options=_FRESH,
    )


def shaded() -> Any:
    return BoolProperty(
        name="Shade by Spectral Radius",
        description="Show how near each pole is to sinking the drawing, or to failing",
        options=_FRESH,
    )


def deck() -> Any:
    return BoolProperty(
        name="Whole Deck",
        description="Write the scene's deck. By default it is written if all of it or nothing is "
        "selected",
        options={"SKIP_SAVE", "HIDDEN"},
    )


def graph_format() -> Any:
    """How to read a table. The names are the core's, in capitals."""
    return EnumProperty(
        name="Read As",
        description="For a table that can be read in several ways",
        items=[
            ("AUTO", "Automatic", "The one reading that accounts for all of the file", 0),
            ("EDGES", "Edge List", "Each row is an edge", 1),
            ("ADJACENCY", "Adjacency Lists", "Each row is a vertex and its neighbours", 2),
            ("MATRIX", "Adjacency Matrix", "A row and a column for each vertex", 3),
            ("FACES", "List of Faces", "Each row is the corners of a face", 4),
        ],
        options={"SKIP_SAVE"},
    )


def header() -> Any:
    """Whether a table's first row is no data."""
    return EnumProperty(
        name="Header",
        description="Whether the first row names the columns or gives the size",
        items=[("AUTO", "Automatic", "", 0), ("YES", "Yes", "", 1), ("NO", "No", "", 2)],
        options={"SKIP_SAVE"},
    )


def list_index(name: str) -> Any:
    """Which item of a list in the sidebar an operator acts on."""
    return IntProperty(
        name=name, description="From 0; by default the list's", min=0, options=_FRESH
    )

"""The kinds of step that a clip can have, as one table. It loads without NumPy."""

from dataclasses import dataclass
from types import MappingProxyType
from typing import Literal

__all__ = ["STEP_KINDS"]


@dataclass(frozen=True)
class StepKind:
    """All that the clip, the camera, the sidebar and the outputs know about one kind of step.

    Attributes
    ----------
    title, note
        The default caption. A note is short enough for one line that a whole hall can read.
    length
        The default frames, at 24 a second: time to read the caption, and for the camera to move
        gently. With 0 they follow from the drawing.
    plays
        The kinds of stage of the morph that it plays, if it is a motion.
    shows
        The findings that it draws: the shelling ``"order"`` as it grows; that order when it is
        ``"shelled"``, with the cycle if it is stuck; only the ``"cycle"``, which follows the pole;
        or the ``"obstruction"`` to a sink.
    detour
        What it plays beside the morph, before it cuts back: a straight ``"blend"`` or the
        ``"chase"``, which are not certified, or the morph's last key as the ``"target"``.
    camera, arrives
        Where the held camera wants to be, and the part of the step in which it goes there.
    needs
        What must be true there: the drawing is ``"shellable"``, ``"stuck"``, ``"unsinkable"`` or
        ``"sunk"``, or the step comes ``"first"``.
    is_swing
        Whether it is only the camera's, and so is not stretched with the clip.
    has_board
        Whether the verdicts stand beside the sphere, for each frame.
    offer
        Its tooltip in Add Step, if it can be added with no more than its kind.
    """

    title: str
    note: str
    length: int = 0
    plays: tuple[str, ...] = ()
    shows: Literal["order", "shelled", "cycle", "obstruction"] | None = None
    detour: Literal["blend", "chase", "target"] | None = None
    camera: Literal["side", "motion", "under", "marked", "fold", "poles"] | None = None
    arrives: tuple[float, float] = (0.0, 1.0)
    needs: Literal["shellable", "stuck", "unsinkable", "sunk", "first"] | None = None
    is_swing: bool = False
    has_board: bool = False
    offer: str = ""


_EARLY = (0.0, 0.3)

# fmt: off
STEP_KINDS = MappingProxyType({
    "show": StepKind(
        "A Graph on the Sphere", "Each edge is the shortest arc between its ends", 60,
        offer="The drawing as it is, under a caption of yours",
    ),
    "shelling": StepKind(
        "Shelling", "Every longitude meets the coloured faces in one arc",
        shows="order", camera="marked",
        offer="Colour the faces in from north to south, until done or stuck",
    ),
    "shelled": StepKind(
        "Shelled", "Every face had its turn, from north to south", 60,
        shows="shelled", needs="shellable",
        offer="The finished shelling, if the drawing is shellable",
    ),
    "cycle": StepKind(
        "Stuck", "Each face on this cycle waits for the one before", 132,
        shows="shelled", camera="marked", arrives=(0.0, 0.25), needs="stuck",
        offer="The cycle of faces that blocks the shelling, if the drawing is not shellable",
    ),
    "ring": StepKind(
        "Cannot Sink", "The attempt fails: each mended face folds the next", 288,
        shows="obstruction", detour="chase", camera="under", arrives=(0.0, 0.22),
        needs="unsinkable",
        offer="An attempt to sink that fails, seen from below, if the drawing is not sinkable",
    ),
    "sunk": StepKind(
        "Sunk", "The whole graph is now below the equator", 84,
        camera="under", arrives=(0.4, 1.0), needs="sunk", is_swing=True,
        offer="The camera goes under a drawing that has sunk",
    ),
    "rise": StepKind(
        "Rearranged", "It has a new shape, still below the equator", 48,
        arrives=(0.0, 0.8), needs="sunk", is_swing=True,
        offer="The camera comes back from under a drawing that has sunk",
    ),
    "target": StepKind(
        "The Target", "The morph is to end at this drawing of the same graph", 60,
        detour="target",
        offer="The drawing at which the clip's motions end",
    ),
    "inflate": StepKind(
        "Inflate (not certified)", "The model swells into a drawing on the sphere", 36,
        needs="first",
    ),
    "blend": StepKind(
        "Straight Blend Fails", "Each vertex goes straight to its target, and a face folds", 120,
        detour="blend", camera="fold", arrives=(0.0, 0.05),
    ),
    "pole": StepKind(
        "Move the Pole", "The drawing stays. Its verdicts depend on the pole", 120,
        shows="cycle", camera="poles", arrives=(0.0, 0.05), has_board=True,
    ),
    "twist": StepKind(
        "Twist", "The verdicts follow the twist",
        plays=("other",), camera="motion", arrives=_EARLY, has_board=True,
    ),
    "rotate": StepKind(
        "Rotate", "The sphere turns to put a good pole on top", plays=("rotate", "nudge"),
    ),
    "sink": StepKind(
        "Sink", "Vertices slide along longitudes. No edges cross", plays=("sink",), camera="side",
    ),
    "planar": StepKind(
        "Planar Morph", "In one hemisphere, it can move as in a plane",
        plays=("planar",), camera="under", arrives=_EARLY,
    ),
    "unsink": StepKind(
        "Unsink", "Vertices slide back along their longitudes", plays=("unsink",), camera="side",
    ),
    "rotate_back": StepKind(
        "Rotate Back", "The sphere turns to its final position", plays=("rotate_back",),
    ),
    "full": StepKind(
        "Stay Full", "No edges cross, and no face holds a hemisphere",
        plays=("full",), camera="motion", arrives=_EARLY,
    ),
    "other": StepKind("Morph", "No edges cross", plays=("other",), camera="motion", arrives=_EARLY),
})
"""Each kind of ``Step``, by its name."""
# fmt: on

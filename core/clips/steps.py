"""The Step type: one thing that a clip shows, with its caption."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..arguments import one_of, whole
from ..errors import InputError
from ..geometry.arrays import norm
from ..geometry.poles import LONGEST_NUDGE
from ..morphs.stage import Stage

CAPTIONS = {
    "rotate": ("Rotate", "The sphere turns to put a good pole on top"),
    "sink": ("Sink", "Vertices slide along longitudes. No edges cross"),
    "planar": ("Planar Morph", "In one hemisphere, it can move as in a plane"),
    "unsink": ("Unsink", "Vertices slide back along their longitudes"),
    "rotate_back": ("Rotate Back", "The sphere turns to its final position"),
    "full": ("Stay Full", "No edges cross, and no face holds a hemisphere"),
    "other": ("Morph", "No edges cross"),
    "inflate": ("Inflate (not certified)", "The model swells into a drawing on the sphere"),
    "show": ("A Graph on the Sphere", "Each edge is the shortest arc between its ends"),
    "shelling": ("Shelling", "Each face waits for its northern neighbours"),
    "shelled": ("Shelled", "Every face had its turn, from north to south"),
    "cycle": ("Stuck", "Each face on this cycle waits for the one before"),
    "ring": ("Cannot Sink", "Each coloured face pushes the next further south"),
    "sunk": ("Sunk", "The whole graph is now below the equator"),
    "rise": ("Rearranged", "It has a new shape, still below the equator"),
}
"""Each kind's title and note. A note is short enough for one line that a whole hall can read."""

MOTIONS = ("rotate", "sink", "planar", "unsink", "rotate_back", "full", "other")
"""The kinds that play stages of the morph. In all others the drawing stands still."""

ABOUT_THE_POLE = ("shelling", "shelled", "cycle", "ring")
"""The kinds that show findings."""

SWINGS = ("sunk", "rise")
"""The kinds that give the camera time to go under the sphere, and to come back."""

STILL_LENGTHS = {
    "inflate": 36,
    "show": 60,
    "shelled": 60,
    "cycle": 132,
    "ring": 96,
    "sunk": 84,
    "rise": 48,
}
"""Frames, at 24 a second: time to read the caption, and for the camera to move gently."""


@dataclass(frozen=True)
class Step:
    """One thing that a clip shows.

    Attributes
    ----------
    kind
        A motion: ``"rotate"``, ``"sink"``, ``"planar"``, ``"unsink"``, ``"rotate_back"``,
        ``"full"`` or ``"other"``. Or, while the drawing stands still: ``"show"``; ``"shelling"``,
        which ends ``"shelled"`` or at a ``"cycle"``; the ``"ring"`` of faces that forbid a sink;
        ``"sunk"`` and ``"rise"``, in which the camera goes under the sphere and comes back; and
        ``"inflate"``, for a picture that has a model to start from.
    length
        Its frames. With 0 the clip chooses.
    hold
        Frames of rest after it, under the same caption.
    title, note
        The caption's two lines; by default the kind's.
    stages
        How many of the morph's stages a motion plays, after those of the steps before it.
    start
        Its first frame, which the clip sets.
    """

    kind: str
    length: int = 0
    hold: int = 0
    title: str | None = None
    note: str | None = None
    stages: int = 0
    start: int = 0

    def __post_init__(self) -> None:
        one_of(self.kind, "step's kind", list(CAPTIONS))
        for name, ours in zip(("title", "note"), CAPTIONS[self.kind], strict=True):
            words = getattr(self, name)
            if not isinstance(words, str | None):
                raise InputError(f"A step's {name} must be text, not {type(words).__name__}.")
            self.__dict__[name] = ours if words is None else words
        for name in ("length", "hold", "stages", "start"):
            self.__dict__[name] = whole(getattr(self, name), f"step's {name}", 0)
        if self.kind in MOTIONS:
            self.__dict__["stages"] = max(self.stages, 1)
        elif self.stages:
            raise InputError(f"A “{self.kind}” step plays no stages.")

    @property
    def end(self) -> int:
        """Its last frame, before the hold."""
        return self.start + self.length


def motions_of(stages: Sequence[Stage]) -> list[Step]:
    """A step for each run of stages that an audience sees as one motion.

    A stage may only change the hidden triangles of the one before, or nudge the pole.
    """
    seen = [stage for stage in stages if not _is_slight(stage)] or list(stages)
    steps: list[Step] = []
    played = 0
    for stage in seen:
        upto = len(stages) if stage is seen[-1] else stages.index(stage) + 1
        kind = "rotate" if stage.kind == "nudge" else stage.kind or "other"
        goes_on = steps and (steps[-1].kind, steps[-1].title) == (kind, stage.name)
        before = steps.pop().stages if goes_on else 0
        steps.append(Step(kind, title=stage.name, stages=before + upto - played))
        played = upto
    return steps


def _is_slight(stage: Stage) -> bool:
    turns_little = stage.turn is not None and norm(stage.turn) <= 2 * LONGEST_NUDGE
    return stage.kind == "nudge" or bool(turns_little)

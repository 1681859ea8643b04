"""The Step type: one thing that a clip shows, with its caption."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import as_floats, flag, one_of, whole
from ..errors import InputError
from ..geometry.arrays import frozen, norm
from ..geometry.poles import LONGEST_NUDGE
from ..morphs.stage import Stage
from ..step_kinds import STEP_KINDS, StepKind

_GOALS = {
    "blend": ((-1, 3), "a direction for each vertex"),
    "pole": ((3,), "the pole to move to"),
    "twist": ((2,), "the first and the last angle in degrees"),
}

_ALONG_A_SEAM = {
    "rotate": ("Rotate", "Any pole will do. The sphere turns to show the seam"),
    "sink": ("Sink with One Bend", "Edges may bend once, where they cross the seam"),
    "planar": ("Planar Morph", "It moves as in a plane, and the bends straighten"),
    "unsink": ("Unsink with One Bend", "Edges bend only where they cross the seam"),
}
"""The captions of a one-bend morph's motions."""


@dataclass(frozen=True)
class Step:
    """One captioned part of a clip, such as a shelling, a sink or a pause.

    Attributes
    ----------
    kind
        A name from ``STEP_KINDS``. The motions are ``"rotate"``, ``"sink"``, ``"planar"``,
        ``"unsink"``, ``"rotate_back"``, ``"full"``, ``"twist"`` and ``"other"``. While the morph
        stands still there are ``"show"``; ``"shelling"``, which ends ``"shelled"`` or at a
        ``"cycle"``; ``"pole"``, which moves the pole; ``"target"``; ``"sunk"`` and ``"rise"``, in
        which the camera goes under the sphere and comes back; and ``"inflate"``. Two are attempts
        that fail: the straight ``"blend"``, and the chase round the ``"ring"`` that forbids a sink.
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
    maths
        Whether what the caption has between dollar signs is typeset as a formula.
    flat
        Whether it is seen in the plane, by the gnomonic projection, where edges are straight.
    goal
        For a ``"blend"``, where each vertex is to go; for ``"pole"``, the new pole; and for a
        ``"twist"``, its first and last angle in degrees.
    """

    kind: str
    length: int = 0
    hold: int = 0
    title: str | None = None
    note: str | None = None
    stages: int = 0
    start: int = 0
    maths: bool = False
    flat: bool = False
    goal: ArrayLike | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        kind = STEP_KINDS[one_of(self.kind, "step's kind", list(STEP_KINDS))]
        for name in ("title", "note"):
            words = getattr(self, name)
            if not isinstance(words, str | None):
                raise InputError(f"A step's {name} must be text, not {type(words).__name__}.")
            self.__dict__[name] = getattr(kind, name) if words is None else words
        for name in ("length", "hold", "stages", "start"):
            self.__dict__[name] = whole(getattr(self, name), f"step's {name}", 0)
        for name in ("maths", "flat"):
            self.__dict__[name] = flag(getattr(self, name), name)
        if kind.plays:
            self.__dict__["stages"] = max(self.stages, 1)
        elif self.stages:
            raise InputError(f"A “{self.kind}” step plays no stages.")
        if kind.detour:  # The cut back comes at the end of the hold, so a stop still shows it.
            self.__dict__["hold"] = max(self.hold, 1)
        self._check_goal()

    def _check_goal(self) -> None:
        if self.kind not in _GOALS:
            self.__dict__["goal"] = None
            return
        shape, what = _GOALS[self.kind]
        problem = f"A “{self.kind}” step needs a goal: {what}."
        goal = as_floats(() if self.goal is None else self.goal, problem)
        fits = goal.size and goal.size % 3 == 0 if -1 in shape else goal.shape == shape
        if not (fits and np.isfinite(goal).all() and goal.reshape(shape).any(axis=-1).all()):
            raise InputError(problem)
        self.__dict__["goal"] = frozen(goal.reshape(shape))

    @property
    def end(self) -> int:
        """Its last frame, before the hold."""
        return self.start + self.length


def kind_of(step: Step) -> StepKind:
    """A step's entry in the table of kinds."""
    return STEP_KINDS[step.kind]


def motions_of(stages: Sequence[Stage]) -> list[Step]:
    """A step for each run of stages that an audience sees as one motion.

    A stage may only change the hidden triangles of the one before, or nudge the pole.
    """
    seen = [stage for stage in stages if not _is_slight(stage)] or list(stages)
    steps: list[Step] = []
    played = 0
    for stage, following in zip(seen, [*seen[1:], seen[-1]], strict=True):
        upto = len(stages) if stage is seen[-1] else stages.index(stage) + 1
        kind = "rotate" if stage.kind == "nudge" else stage.kind or "other"
        title, note = stage.name, None
        if len((following if kind == "rotate" else stage).seam) and kind in _ALONG_A_SEAM:
            ours, note = _ALONG_A_SEAM[kind]
            title = ours if title == STEP_KINDS[kind].title else title
        goes_on = steps and (steps[-1].kind, steps[-1].title) == (kind, title)
        before = steps.pop().stages if goes_on else 0
        steps.append(Step(kind, title=title, note=note, stages=before + upto - played))
        played = upto
    return steps


def _is_slight(stage: Stage) -> bool:
    turns_little = stage.turn is not None and norm(stage.turn) <= 2 * LONGEST_NUDGE
    return stage.kind == "nudge" or bool(turns_little)

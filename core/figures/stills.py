"""What one panel shows: a drawing, a map, one frame of a clip, or a moment in a strip of them."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..analysis import DirectionMap, shellability
from ..arguments import whole
from ..clips import Clip, Cue, Step
from ..clips.camera import axes_at
from ..clips.steps import kind_of
from ..errors import LimitError
from ..geometry.arrays import Floats, Ints, unit
from ..picture import PICTURE, Board, board_of, rules
from ..picture.algebra import NUMPY
from .style import FigureStyle, palette_of, switched_on
from .subjects import Subject, moment

MAX_PANELS = 200

COLUMNS = 4
"""The most panels in a row, unless the caller wants more."""


@dataclass(frozen=True, eq=False)
class Still:
    """A subject and how it is shown. ``shelled`` is the share of the cue's turns that are over."""

    subject: Subject
    style: FigureStyle
    pole: Floats
    eye: Floats
    caption: str = ""
    maths: bool = False
    cue: Cue = field(default_factory=lambda: Cue(0))
    shelled: float = 1.0
    board: Board = field(default_factory=Board)
    direction_map: DirectionMap | None = None

    @cached_property
    def cycle(self) -> Ints:
        """The faces of the cycle that is shown, if any: the cue's, or else the style's."""
        if (
            len(self.cue.cycle)
            or "witness" not in switched_on(self.style)
            or self.subject.is_attempt
        ):
            return self.cue.cycle
        found = shellability(self.subject.t, self.pole).cycle
        return self.cue.cycle if found is None else found

    @cached_property
    def arrivals(self) -> Floats:
        """How far each triangle has been coloured in."""
        if (turns := self.cue.turns) is None:
            return np.ones(len(self.subject.t.faces))
        return np.asarray(rules.arrival(NUMPY, turns, turns.max(), self.shelled))

    @property
    def ink(self) -> str:
        """The colour of the graph's lines and dots."""
        return PICTURE.pale_ink if self.style.pale else palette_of(self.style).ink


def still_at(clip: Clip, frame: float, style: FigureStyle, step: Step | None = None) -> Still:
    """A clip at one frame, under the caption of a step: by default the one that has begun."""
    step = step or next((s for s in clip.steps[::-1] if s.start <= frame), clip.steps[0])
    # A step's last frame is also the first of the next, if it has no hold.
    within = max(min(frame, step.end + step.hold - 0.5), 0)
    cue = next(cue for cue in clip.cues[::-1] if cue.frame <= within)
    timing = clip.played if kind_of(step).detour else clip.timing
    morph, position = clip.morph, float(np.interp(frame, timing.times, timing.positions))
    if position > len(morph.keys) - 1:
        rest = float(np.interp(frame, clip.timing.times, clip.timing.positions))
        subject = moment(morph, morph.stages[cue.stage or 0], rest)
        key, share = int(position), position % 1
        points = (1 - share) * clip.keys[key] + share * clip.keys[key + (share > 0)]
        points = unit(points[subject.numbers].astype(np.float64))
        subject = replace(subject, points=points, is_attempt=True)
    else:
        playing = next(stage for stage in morph.stages if position <= stage.last)
        subject = moment(morph, playing if cue.stage is None else morph.stages[cue.stage], position)
    readout = next((one for start, one in clip.readouts[::-1] if start <= within), None)
    return Still(
        subject,
        style if position == 0 and cue.turns is None else replace(style, highlight=()),
        clip.pole_at(frame),
        axes_at(clip.shots(), np.array([frame], dtype=np.float64))[0][0],
        str(step.title),
        step.maths,
        cue,
        min((frame - cue.frame) / cue.grows, 1.0) if cue.grows else 1.0,
        board_of(readout) if readout else Board(),
    )


def strip(clip: Clip, style: FigureStyle, steps: object, from_below: bool) -> list[Still]:
    """The start, ``steps`` evenly paced panels for each motion, and one for each finding.

    With ``from_below``, the sunk drawing is shown again from where its planar morph is seen.
    """
    count = _checked_steps(steps, sum(step.stages > 0 for step in clip.steps))
    panels = [replace(still_at(clip, 0, style), caption="Start", cue=Cue(0), shelled=1.0)]
    for step, following in zip(clip.steps, [*clip.steps[1:], None], strict=True):
        kind = kind_of(step)
        for done in range(1, count if step.stages else 0):
            # The pacing eases in and out; undo that, for equal steps of motion.
            frame = step.start + step.length * float(np.arccos(1 - 2 * done / count)) / np.pi
            still = still_at(clip, frame, style, step)
            panels.append(replace(still, caption=f"{step.title}, {done}/{count}"))
        again = from_below and following and (step.kind, following.kind) == ("sunk", "planar")
        if step.stages or again or kind.detour or (kind.shows and kind.needs != "shellable"):
            # At its end a chase has shrunk to a point, so it is shown as it begins to circle.
            frame = step.start + 0.55 * step.length if kind.detour == "chase" else step.end
            by_order = replace(style, colouring="order", base_colours={}, face_colours={})
            panels.append(still_at(clip, frame, by_order if kind.shows == "order" else style, step))
    return panels


def _checked_steps(steps: object, motions: int) -> int:
    usual = max((COLUMNS - 1) // max(motions, 1), 1)
    count = usual if steps is None else whole(steps, "number of steps", 1)
    if (moments := count * motions) >= MAX_PANELS:
        raise LimitError(
            f"The strip would have {moments + 1:,} panels and the limit is {MAX_PANELS}."
        )
    return count

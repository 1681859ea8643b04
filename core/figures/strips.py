"""The panels of a strip: a clip's start, and the end of each step."""

from dataclasses import dataclass, replace

import numpy as np

from ..arguments import whole
from ..clips import Clip, Findings, Step
from ..errors import LimitError
from ..geometry.arrays import Floats
from .shooting import axes_at
from .style import FigureStyle
from .subjects import Subject, moment

MAX_PANELS = 200

COLUMNS = 4
"""The most panels in a row, unless the caller wants more."""


@dataclass(frozen=True, eq=False)
class Still:
    """What one panel shows, and how."""

    subject: Subject
    caption: str
    style: FigureStyle
    pole: Floats
    eye: Floats


def stills(clip: Clip, style: FigureStyle, steps: object, from_below: bool) -> list[Still]:
    """``steps`` evenly paced panels for each motion, and one for each finding.

    With ``from_below``, the sunk drawing is shown again from where its planar morph is seen.
    """
    count = _checked_steps(steps, sum(step.stages > 0 for step in clip.steps))
    kinds = [step.kind for step in clip.steps]
    shown: list[tuple[float, str, Step | None, Findings | None]] = [(0, "Start", None, None)]
    for step, following, found in zip(clip.steps, [*kinds[1:], None], clip.findings, strict=True):
        for done in range(1, count if step.stages else 0):
            # The pacing eases in and out; undo that, for equal steps of motion.
            frame = step.start + step.length * np.arccos(1 - 2 * done / count) / np.pi
            shown.append((frame, f"{step.title}, {done}/{count}", step, None))
        again = from_below and (step.kind, following) == ("sunk", "planar")
        if step.stages or again or step.kind in ("shelling", "cycle", "ring"):
            shown.append((step.end, str(step.title), step, found))
    frames = np.array([frame for frame, *_ in shown], dtype=np.float64)
    positions = np.interp(frames, clip.timing.times, clip.timing.positions).tolist()
    poles = np.column_stack([np.interp(frames, clip.axis[:, 0], x) for x in clip.axis.T[1:]])
    eyes, panels = axes_at(clip.shots(), frames)[0], []
    for (_, caption, at, found), position, pole, eye in zip(
        shown, positions, poles, eyes, strict=True
    ):
        stage = next(stage for stage in clip.morph.stages if position <= stage.last)
        subject = moment(clip.morph, stage, position)
        shows = style if at is None else _showing(replace(style, highlight=()), at.kind, found)
        panels.append(Still(subject, caption, shows, pole, eye))
    return panels


def _showing(style: FigureStyle, kind: str, found: Findings | None) -> FigureStyle:
    if kind == "shelling":
        return replace(style, colouring="order", face_colours={})
    if kind == "cycle":
        return replace(style, witness=True)
    if kind == "ring" and found:
        return replace(style, highlight=found.ring.tolist(), legs=True)
    return style


def _checked_steps(steps: object, motions: int) -> int:
    usual = max((COLUMNS - 1) // max(motions, 1), 1)
    count = usual if steps is None else whole(steps, "number of steps", 1)
    if (moments := count * motions) >= MAX_PANELS:
        raise LimitError(
            f"The strip would have {moments + 1:,} panels and the limit is {MAX_PANELS}."
        )
    return count

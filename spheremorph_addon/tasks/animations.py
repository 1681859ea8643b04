"""Finding morphs, and when their keys play."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from ... import core
from ..progress import Progress, part
from .arrays import UP
from .sources import Drawing, Source
from .timing import Schedule, StoredClip, Tempo, plan

Solution = Literal["centred", "paper"]


@dataclass(frozen=True, eq=False)
class Animation:
    """All that is needed to bake a new object."""

    drawing: Drawing
    schedule: Schedule


def _about(drawing: Drawing, tempo: Tempo) -> Tempo:
    return replace(tempo, pole=UP if drawing.pole is None else drawing.pole)


def sink(source: Source, solution: Solution, tempo: Tempo, progress: Progress) -> Animation:
    """The source, sinking away from its pole."""
    drawing = source.load_as_seen(part(progress, 0.0, 0.3))
    tempo, step = _about(drawing, tempo), part(progress, 0.3, 0.95)
    found = core.sink(drawing.triangulation, tempo.pole, solution=solution, progress=step)
    return Animation(drawing, plan(found, tempo))


def morph(
    source: Source, target: Source | None, how: dict[str, Any], tempo: Tempo, progress: Progress
) -> Animation:
    """From the source to the target, or to a round drawing. ``how`` is for ``core.morph``."""
    drawing = source.load_as_seen(part(progress, 0.0, 0.15))
    end = target.load_as_seen(part(progress, 0.15, 0.3)).triangulation if target else None
    found = core.morph(drawing.triangulation, end, progress=part(progress, 0.3, 0.95), **how)
    return Animation(drawing, plan(found, _about(drawing, tempo)))


def explain(source: Source, tempo: Tempo, progress: Progress) -> Animation:
    """The whole argument about the source and its pole."""
    drawing = source.load_as_seen(part(progress, 0.0, 0.2))
    tempo, step = _about(drawing, tempo), part(progress, 0.2, 0.95)
    clip = core.explain(drawing.triangulation, tempo.pole, hold=tempo.hold, progress=step)
    opening = [core.Step("inflate", 60, tempo.hold)] if tempo.inflate else []
    return Animation(drawing, plan(clip.morph, replace(tempo, steps=(*opening, *clip.steps))))


def retime(stored: StoredClip, progress: Progress) -> Schedule:
    """A baked clip's schedule, at the tempo that it comes with."""
    return plan(stored.morph(progress), stored.tempo)

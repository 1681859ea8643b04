"""Finding morphs, and when their keys play."""

from dataclasses import dataclass
from typing import Any

from ... import core
from ..progress import Progress, part
from .arrays import UP, Array
from .sources import Drawing, Source, StoredMorph
from .timing import Schedule, Tempo, plan


@dataclass(frozen=True, eq=False)
class Animation:
    """All that is needed to bake a new object."""

    drawing: Drawing
    morph: "core.Morph"
    schedule: Schedule


def sink(source: Source, solution: str, tempo: Tempo, progress: Progress) -> Animation:
    """The source, sinking away from its pole."""
    drawing = source.load_as_seen(part(progress, 0.0, 0.3))
    pole = UP if drawing.pole is None else drawing.pole
    step = part(progress, 0.3, 0.95)
    found = core.sink(drawing.triangulation, pole, solution=solution, progress=step)
    return Animation(drawing, found, plan(found, tempo, part(progress, 0.95, 1.0)))


def morph(
    source: Source, target: Source | None, how: dict[str, Any], tempo: Tempo, progress: Progress
) -> Animation:
    """From the source to the target, or to a round drawing. ``how`` is for ``core.morph``."""
    drawing = source.load_as_seen(part(progress, 0.0, 0.15))
    end = target.load_as_seen(part(progress, 0.15, 0.3)).triangulation if target else None
    found = core.morph(drawing.triangulation, end, progress=part(progress, 0.3, 0.95), **how)
    return Animation(drawing, found, plan(found, tempo, part(progress, 0.95, 1.0)))


def append(
    stored: StoredMorph,
    target: Source | None,
    to_local: Array,
    how: dict[str, Any],
    tempo: Tempo,
    progress: Progress,
) -> tuple["core.Morph", "core.SphereTriangulation", Schedule]:
    """A baked morph continued to the target, the drawing that it starts at, and its schedule."""
    first, end = stored(part(progress, 0.0, 0.1)), None
    if target is not None:
        end = target.load_as_seen(part(progress, 0.1, 0.2)).transformed(to_local).triangulation
    second = core.morph(core.drawing_at(first, -1), end, progress=part(progress, 0.2, 0.85), **how)
    whole = core.chain(first, second)
    return whole, core.drawing_at(first, 0), plan(whole, tempo, part(progress, 0.9, 1.0))


def retime(stored: StoredMorph, tempo: Tempo, progress: Progress) -> Schedule:
    """A baked morph's schedule at another tempo."""
    return plan(stored(part(progress, 0.0, 0.6)), tempo, part(progress, 0.6, 1.0))

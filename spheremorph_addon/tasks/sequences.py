"""Building a clip step by step."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from ... import core
from ..progress import Progress, part
from .animations import Solution
from .arrays import UP, Array
from .sources import Drawing, Source
from .timing import Schedule, StoredClip, Tempo, plan, scheduled

Motion = Callable[["core.SphereTriangulation", Array, Progress], "core.Morph"]
"""From a drawing and its pole to a morph that starts there."""


@dataclass(frozen=True, eq=False)
class Edited:
    """A clip after a change. If its morph is another, ``start`` is the first drawing."""

    schedule: Schedule
    start: "core.SphereTriangulation | None" = None


@dataclass(frozen=True)
class Addition:
    """A still step of some ``kind``, or a motion of some length, and the rest before it."""

    kind: str | None = None
    motion: Motion | None = None
    length: int | None = None
    pause: int = 0


def sinking(
    solution: Solution, t: "core.SphereTriangulation", pole: Array, progress: Progress
) -> "core.Morph":
    """A ``Motion``, once it has its solution."""
    return core.sink(t, pole, solution=solution, progress=progress)


def turning(t: "core.SphereTriangulation", pole: Array, progress: Progress) -> "core.Morph":
    """A ``Motion``: the turn to a pole that shells, or else to one that sinks."""
    found = core.find_shelling_direction(t, progress=part(progress, 0.0, 0.4)).direction
    if found is None:
        found = core.find_sinking_direction(t, progress=part(progress, 0.4, 0.7)).direction
    if found is None:
        raise core.InputError("No pole was found from which it sinks. Morph it by One Bend.")
    morph = core.sink(t, found, progress=part(progress, 0.7, 1.0))
    if morph.stages[0].kind != "rotate":
        raise core.InputError("The best pole is on top already, so there is nothing to turn to.")
    return _first_stages(morph, 1)


def morphing(
    target: Source | None,
    to_local: Array,
    how: dict[str, Any],
    t: "core.SphereTriangulation",
    pole: Array,
    progress: Progress,
) -> "core.Morph":
    """A ``Motion``, once it has its target. ``how`` is for ``core.morph``."""
    goal = None
    if target is not None:
        goal = target.load_as_seen(part(progress, 0.0, 0.15)).transformed(to_local).triangulation
    return core.morph(t, goal, progress=part(progress, 0.15, 1.0), **how)


def begin(
    source: Source, tempo: Tempo, addition: Addition, progress: Progress
) -> tuple[Drawing, Schedule]:
    """A new clip of one step."""
    drawing = source.load_as_seen(part(progress, 0.0, 0.2))
    t, pole = drawing.triangulation, UP if drawing.pole is None else drawing.pole
    if addition.motion is None:
        clip = core.Clip(t, [core.Step(str(addition.kind), hold=tempo.hold)], pole=pole)
    else:
        clip = _paced(addition.motion(t, pole, part(progress, 0.2, 1.0)), addition, tempo)
        clip = core.Clip(clip.morph, clip.steps, pole=pole)
    return drawing, scheduled(clip, replace(tempo, pole=pole))


def add(stored: StoredClip, addition: Addition, after: int, progress: Progress) -> Edited:
    """A still step goes after the step ``after``, and a motion at the end."""
    clip, tempo = stored(part(progress, 0.0, 0.15)), stored.tempo
    steps = list(clip.steps)
    if addition.motion is None:
        steps.insert(after + 1, core.Step(str(addition.kind), hold=tempo.hold))
        return Edited(plan(clip.morph, replace(tempo, steps=tuple(steps))))
    moves = any(step.stages for step in steps)
    pole = clip.axis[-1, 1:] if moves else clip.pole
    second = addition.motion(core.drawing_at(clip.morph, -1), pole, part(progress, 0.15, 0.9))
    steps[-1] = replace(steps[-1], hold=addition.pause)
    steps += _paced(second, addition, tempo).steps
    whole = core.chain(clip.morph, second) if moves else second
    parts = (*tempo.parts, len(clip.morph.stages)) if moves else (0,)
    tempo = replace(tempo, steps=tuple(steps), parts=parts)
    return Edited(plan(whole, tempo), core.drawing_at(clip.morph, 0))


def _paced(morph: "core.Morph", addition: Addition, tempo: Tempo) -> "core.Clip":
    clip = core.Clip(morph, length=addition.length)
    if tempo.staged:
        return clip.staged(tempo.hold)
    return core.Clip(morph, [replace(step, hold=tempo.hold) for step in clip.steps])


def remove(stored: StoredClip, index: int, progress: Progress) -> Edited:
    """Without one step. A motion goes with all that follows it, which must be still."""
    morph, tempo = stored.morph(progress), stored.tempo
    steps = list(tempo.steps)
    gone = steps.pop(index)
    if gone.stages and any(step.stages for step in steps[index:]):
        raise core.InputError(
            f"The motions after “{gone.title}” start where it ends. Remove those first."
        )
    steps = steps[:index] if gone.stages else steps
    if not steps:
        raise core.InputError("A clip needs a step. To be rid of it, delete its object.")
    if not gone.stages:
        return Edited(plan(morph, replace(tempo, steps=tuple(steps))))
    played, start = sum(step.stages for step in steps), core.drawing_at(morph, 0)
    shorter = _first_stages(morph, played) if played else core.Clip(start).morph
    parts = tuple(first for first in tempo.parts if first < max(played, 1))
    return Edited(plan(shorter, replace(tempo, steps=tuple(steps), parts=parts)), start)


def swap(stored: StoredClip, index: int, progress: Progress) -> Edited:
    """With a step and the next one exchanged."""
    steps = list(stored.tempo.steps)
    first, second = steps[index : index + 2]
    if first.stages and second.stages:
        raise core.InputError(f"“{second.title}” starts where “{first.title}” ends, so they stay.")
    steps[index : index + 2] = second, first
    return Edited(plan(stored.morph(progress), replace(stored.tempo, steps=tuple(steps))))


def _first_stages(morph: "core.Morph", count: int) -> "core.Morph":
    stages = morph.stages[:count]
    graph: dict[str, Any] = {"graph_vertices": morph.graph_vertices, "names": morph.names}
    return core.Morph(morph.keys[: stages[-1].last + 1], stages, morph.notes, **graph)

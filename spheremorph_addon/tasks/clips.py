"""Making and changing clips: the work of Sink, Morph, the lessons, the steps and Retime."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Any, Literal

from ... import core
from ..limits import LAST_FRAME
from ..progress import Progress, part
from .arrays import UP, Floats
from .sources import Drawing, Source, StoredMorph

Motion = Callable[["core.SphereTriangulation", Floats, Progress], "core.Clip"]
"""From a drawing and its pole to a clip that starts there."""

_INFLATING, _USUAL_INFLATION = 5, 60
"""Inflating takes one part in so many of a new clip's length; with none given, so many frames."""


@dataclass(frozen=True)
class ClipSettings:
    """What an object stores about its clip, beside the morph and the steps.

    Attributes
    ----------
    start
        The scene's frame at which the clip begins.
    hold
        The rest that was last given to all the steps.
    parts
        The first stage of each morph that was appended.
    staged
        Whether the held camera has been given its time to swing.
    """

    start: int
    hold: int = 0
    parts: tuple[int, ...] = (0,)
    staged: bool = False


@dataclass(frozen=True, eq=False)
class SceneClip:
    """A clip that fits on the scene's timeline, and is ready to be baked."""

    clip: "core.Clip"
    settings: ClipSettings
    timing: "core.Timing" = field(init=False)
    """The keyframes. Like the clip's cues, they are worked out here so that the worker does it."""

    def __post_init__(self) -> None:
        end = self.settings.start + self.clip.steps[-1].end
        if max(end, -self.settings.start) > LAST_FRAME:
            raise core.LimitError(
                f"The morph would end at frame {end:,} and the limit is {LAST_FRAME:,}. "
                "Start it earlier or shorten it."
            )
        object.__setattr__(self, "timing", self.clip.playable)
        _ = self.clip.cues, self.clip.readouts


@dataclass(frozen=True, eq=False)
class StoredClip:
    """A clip as it was copied out of an object. Calling it certifies the morph again."""

    morph: StoredMorph
    steps: tuple["core.Step", ...]
    pole: Floats
    settings: ClipSettings

    def __call__(self, progress: Progress) -> "core.Clip":
        return core.Clip(self.morph(progress), self.steps, pole=self.pole)

    def pauses(self) -> list[int]:
        """The steps whose hold is the pause before an appended morph."""
        played = accumulate(step.stages for step in self.steps)
        pairs = enumerate(zip(played, self.steps[1:], strict=False))
        return [
            i for i, (count, after) in pairs if after.stages and count in self.settings.parts[1:]
        ]

    def has_own_holds(self) -> bool:
        """Whether any rest was asked for, apart from those pauses and the cut after an attempt."""
        steps = (step for index, step in enumerate(self.steps) if index not in self.pauses())
        least = {name: int(bool(kind.detour)) for name, kind in core.STEP_KINDS.items()}
        return bool(self.settings.hold) or any(step.hold > least[step.kind] for step in steps)


def sinking(
    solution: Literal["centred", "paper"],
    t: "core.SphereTriangulation",
    pole: Floats,
    progress: Progress,
) -> "core.Clip":
    """A ``Motion``, once it has its solution."""
    return core.Clip(core.sink(t, pole, solution=solution, progress=progress), pole=pole)


def turning(t: "core.SphereTriangulation", pole: Floats, progress: Progress) -> "core.Clip":
    """A ``Motion``: the turn to a pole that shells, or else to one that sinks."""
    found = core.find_shelling_direction(t, progress=part(progress, 0.0, 0.4)).direction
    if found is None:
        found = core.find_sinking_direction(t, progress=part(progress, 0.4, 0.7)).direction
    if found is None:
        raise core.InputError("No pole was found from which it sinks. Morph it by One Bend.")
    clip = core.Clip(core.sink(t, found, progress=part(progress, 0.7, 1.0)), pole=pole)
    if clip.steps[0].kind != "rotate":
        raise core.InputError("The best pole is on top already, so there is nothing to turn to.")
    return clip.removed(1) if len(clip.steps) > 1 else clip


def morphing(
    target: Source | None,
    to_local: Floats | None,
    how: dict[str, Any],
    t: "core.SphereTriangulation",
    pole: Floats,
    progress: Progress,
) -> "core.Clip":
    """A ``Motion``, once it has its target, if any. ``how`` is for ``core.morph``."""
    goal = target and target.load_as_seen(part(progress, 0.0, 0.15))
    if goal and to_local is not None:
        goal = goal.transformed(to_local)
    end = goal.triangulation if goal else None
    return core.Clip(core.morph(t, end, progress=part(progress, 0.15, 1.0), **how), pole=pole)


def standing(
    kind: str, t: "core.SphereTriangulation", pole: Floats, progress: Progress
) -> "core.Clip":
    """A ``Motion`` in which nothing moves, once it has its kind of step."""
    return core.Clip(t, [core.Step(kind)], pole=pole)


def explaining(t: "core.SphereTriangulation", pole: Floats, progress: Progress) -> "core.Clip":
    """A ``Motion``: the whole argument about the drawing and its pole."""
    return core.explain(t, pole, progress=progress)


def moving_the_pole(t: "core.SphereTriangulation", pole: Floats, progress: Progress) -> "core.Clip":
    """A ``Motion``: the pole travels to where the drawing shells."""
    return core.move_the_pole(t, pole, progress=progress)


def blending(
    target: Source, t: "core.SphereTriangulation", pole: Floats, progress: Progress
) -> "core.Clip":
    """A ``Motion``, once it has its target: the straight blend."""
    return core.straight_blend(t, target.load_as_seen(progress).triangulation)


def twisting(
    example: Callable[[float], "core.SphereTriangulation"],
    angles: tuple[float, float],
    t: "core.SphereTriangulation",
    pole: Floats,
    progress: Progress,
) -> "core.Clip":
    """A ``Motion``, once it has its example and its first and last angle."""
    return core.twist(example, *angles, progress=progress)


def new(
    source: Source,
    motion: Motion,
    settings: ClipSettings,
    length: int | None,
    inflate: bool,
    progress: Progress,
) -> tuple[Drawing, SceneClip]:
    """A source's drawing, and its clip. With ``inflate``, that opens as the model swells."""
    drawing = source.load_as_seen(part(progress, 0.0, 0.2))
    pole = UP if drawing.pole is None else drawing.pole
    clip = motion(drawing.triangulation, pole, part(progress, 0.2, 0.95))
    opening = max(length // _INFLATING, 1) if length else _USUAL_INFLATION
    clip = _paced(clip, length and max(length - opening * inflate, 1), settings)
    if inflate:
        clip = clip.inserted(0, core.Step("inflate", opening, settings.hold))
    return drawing, SceneClip(clip, settings)


def with_its_map(
    work: Callable[[Progress], tuple[Drawing, SceneClip]], detail: int, progress: Progress
) -> tuple[Drawing, SceneClip, "core.DirectionMap"]:
    """The result of ``new``, and the direction map of the clip's first drawing."""
    drawing, timed = work(part(progress, 0.0, 0.6))
    start = core.drawing_at(timed.clip.morph, 0)
    return drawing, timed, core.direction_map(start, detail, progress=part(progress, 0.6, 1.0))


def _paced(clip: "core.Clip", length: int | None, settings: ClipSettings) -> "core.Clip":
    clip = clip.retimed(length, settings.hold)
    return clip.staged(None) if settings.staged else clip


def append(
    stored: StoredClip, motion: Motion, length: int | None, pause: int, progress: Progress
) -> SceneClip:
    """The clip, a pause, and then a motion from where it ends."""
    clip, settings = stored(part(progress, 0.0, 0.15)), stored.settings
    more = motion(core.drawing_at(clip.morph, -1), clip.last_pole, part(progress, 0.15, 0.9))
    if any(step.stages for step in clip.steps):
        settings = replace(settings, parts=(*settings.parts, len(clip.morph.stages)))
    return SceneClip(clip.appended(_paced(more, length, settings), pause), settings)


def edit(stored: StoredClip, change: Callable[..., "core.Clip"], progress: Progress) -> SceneClip:
    """The clip after a change, such as ``methodcaller("removed", 2)``."""
    clip, settings = change(stored(progress)), stored.settings
    played = max(sum(step.stages for step in clip.steps), 1)
    return SceneClip(clip, replace(settings, parts=tuple(p for p in settings.parts if p < played)))


def retime(
    stored: StoredClip, length: int | None, hold: int | None, progress: Progress
) -> SceneClip:
    """The clip with another length or hold, where one is given. Pauses between morphs stay."""
    settings = stored.settings if hold is None else replace(stored.settings, hold=hold)
    return SceneClip(stored(progress).retimed(length, hold, keep=stored.pauses()), settings)


def for_filming(
    stored: Sequence[tuple[StoredClip, int | None]], swings: bool, progress: Progress
) -> list[SceneClip]:
    """Clips in step with each other, each with a new hold if it comes with one.

    With ``swings`` they get time for the held camera to go under the sphere.
    """
    found = []
    for index, (one, hold) in enumerate(stored):
        ready = retime(
            one, None, hold, part(progress, index / len(stored), (index + 1) / len(stored))
        )
        if swings and not ready.settings.staged:
            ready = SceneClip(ready.clip.staged(None), replace(ready.settings, staged=True))
        found.append(ready)
    if len(found) < 2:
        return found
    first = min(one.settings.start for one in found)
    return [
        SceneClip(clip, replace(one.settings, start=first + wait))
        for one, (wait, clip) in zip(found, core.in_step(one.clip for one in found), strict=True)
    ]

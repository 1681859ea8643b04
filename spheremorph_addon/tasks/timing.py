"""Working out when a clip plays: from the tempo that is asked for to keyframes."""

from dataclasses import dataclass, field, replace
from itertools import accumulate

from ... import core
from ..limits import LAST_FRAME
from ..progress import Progress
from .arrays import UP, Array
from .sources import StoredMorph

_INFLATING = 5
"""Inflating takes one part in so many of a new clip's length."""


@dataclass(frozen=True, eq=False)
class Tempo:
    """What the user asks for.

    Attributes
    ----------
    start
        The scene's frame at which the clip begins.
    steps
        With none, one for each motion, after an opening in which the model inflates if ``inflate``.
    length
        Frames to stretch the steps over.
    hold
        The rest that was last given to all the steps.
    parts
        The first stage of each morph in a chain.
    staged
        Whether the held camera has been given its time to swing.
    """

    start: int
    steps: tuple["core.Step", ...] = ()
    length: int | None = None
    hold: int = 0
    inflate: bool = False
    parts: tuple[int, ...] = (0,)
    staged: bool = False
    pole: Array = field(default_factory=lambda: UP)

    def held(self, hold: int) -> "Tempo":
        """With one hold for all the steps, but for those before an appended morph."""
        steps = [
            step if pauses else replace(step, hold=hold)
            for step, pauses in zip(self.steps, self._pauses(), strict=True)
        ]
        return replace(self, steps=tuple(steps), hold=hold)

    def has_own_holds(self) -> bool:
        """Whether any rest was asked for, apart from the one that every appended morph has."""
        pairs = zip(self.steps, self._pauses(), strict=True)
        return bool(self.hold) or any(step.hold and not pauses for step, pauses in pairs)

    def _pauses(self) -> list[bool]:
        played = accumulate(step.stages for step in self.steps)
        following = (*self.steps[1:], None)
        return [
            count in self.parts[1:] and step is not None and step.stages > 0
            for count, step in zip(played, following, strict=True)
        ]


@dataclass(frozen=True, eq=False)
class Schedule:
    """A tempo worked out."""

    tempo: Tempo
    clip: "core.Clip"
    playable: "core.Timing"
    """The clip's timing, allowing for the rounding of shape keys."""


@dataclass(frozen=True, eq=False)
class StoredClip:
    """A baked object's morph and tempo. Calling it certifies the morph again."""

    morph: StoredMorph
    tempo: Tempo

    @property
    def start(self) -> int:
        """The scene's frame for the clip's frame 0."""
        return self.tempo.start

    def __call__(self, progress: Progress) -> "core.Clip":
        return _clip_at(self.morph(progress), self.tempo)


def plan(morph: "core.Morph", tempo: Tempo) -> Schedule:
    """The clip at a tempo."""
    return scheduled(_clip_at(morph, tempo), tempo)


def _clip_at(morph: "core.Morph", tempo: Tempo) -> "core.Clip":
    if tempo.steps:
        clip = core.Clip(morph, tempo.steps, pole=tempo.pole, length=tempo.length)
    elif tempo.inflate and tempo.length:
        opening = core.Step("inflate", max(tempo.length // _INFLATING, 1))
        rest = core.Clip(morph, length=max(tempo.length - opening.length, 1))
        clip = core.Clip(morph, [opening, *rest.steps], pole=tempo.pole)
    else:
        clip = core.Clip(morph, pole=tempo.pole, length=tempo.length)
    return clip


def scheduled(clip: "core.Clip", tempo: Tempo) -> Schedule:
    """A clip as it is, from the tempo's start."""
    end = tempo.start + clip.steps[-1].end
    if max(end, -tempo.start) > LAST_FRAME:
        raise core.LimitError(
            f"The morph would end at frame {end:,} and the limit is {LAST_FRAME:,}. "
            "Start it earlier or shorten it."
        )
    playable = core.playable(clip.morph, clip.timing)
    return Schedule(replace(tempo, steps=clip.steps, length=None), clip, playable)

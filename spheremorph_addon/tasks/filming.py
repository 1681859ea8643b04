"""Getting clips ready to be filmed, alone or in step with others."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import accumulate, pairwise

from ... import core
from ..progress import Progress, part
from .sources import Drawing, Source
from .timing import Schedule, StoredClip, Tempo, plan, scheduled


def prepare(
    stored: Sequence[StoredClip], plain: Source | None, swings: bool, progress: Progress
) -> tuple[list[Schedule], Drawing | None]:
    """The clips' schedules, with time for the held camera's ``swings``; or a mesh's drawing."""
    schedules = []
    for index, one in enumerate(stored):
        morph = one.morph(part(progress, index / len(stored), (index + 1) / len(stored)))
        schedule = plan(morph, one.tempo)
        if swings and not one.tempo.staged:
            schedule = scheduled(schedule.clip.staged(None), replace(one.tempo, staged=True))
        schedules.append(schedule)
    if len(schedules) > 1:
        tempos = in_step([schedule.tempo for schedule in schedules])
        schedules = [plan(s.clip.morph, tempo) for s, tempo in zip(schedules, tempos, strict=True)]
    return schedules, plain.load_as_seen(progress) if plain else None


def in_step(tempos: Sequence[Tempo]) -> list[Tempo]:
    """Tempos in which the steps that all have come at the same frames.

    Between two such steps, a clip with less to show goes more slowly, and one with nothing waits.
    """
    kinds = [["cycle" if s.kind == "shelled" else s.kind for s in t.steps] for t in tempos]
    common = kinds[0]
    for other in kinds[1:]:
        blocks = SequenceMatcher(None, common, other, autojunk=False).get_matching_blocks()
        common = [kind for a, _, size in blocks for kind in common[a : a + size]]
    # Each clip in runs: the steps before the first common one, and then from each to the next.
    runs = [_runs(t.steps, own, common) for t, own in zip(tempos, kinds, strict=True)]
    first = min(tempo.start for tempo in tempos)
    opening = max(_duration(own[0]) for own in runs)
    steps = [_stretched(own[0], opening) for own in runs]
    for together in list(zip(*runs, strict=True))[1:]:
        length = max(run[0].length for run in together)
        gap = max(run[0].hold + _duration(run[1:]) for run in together)
        for own, (head, *rest) in zip(steps, together, strict=True):
            own.append(replace(head, length=length, hold=head.hold if rest else gap))
            own += _stretched(rest, gap - head.hold)
    return [
        replace(tempo, start=first if own[0] else first + opening, steps=tuple(laid))
        for tempo, own, laid in zip(tempos, runs, steps, strict=True)
    ]


def _runs(
    steps: Sequence["core.Step"], kinds: list[str], common: list[str]
) -> list[Sequence["core.Step"]]:
    places = [-1]
    for kind in common:
        places.append(kinds.index(kind, places[-1] + 1))
    return [steps[a:b] for a, b in pairwise([0, *places[1:], len(steps)])]


def _duration(steps: Sequence["core.Step"]) -> int:
    return sum(step.length + step.hold for step in steps)


def _stretched(steps: Sequence["core.Step"], duration: int) -> list["core.Step"]:
    """The steps over a duration that is no shorter. Their holds stay."""
    spare, total = duration - _duration(steps), sum(step.length for step in steps)
    ends = [0, *(spare * done // total for done in accumulate(step.length for step in steps))]
    return [
        replace(s, length=s.length + b - a) for s, (a, b) in zip(steps, pairwise(ends), strict=True)
    ]

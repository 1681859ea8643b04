"""Clips that play side by side."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import accumulate, pairwise

from ..errors import InputError
from .clip import Clip
from .steps import Step


def in_step(clips: Iterable[Clip]) -> list[tuple[int, Clip]]:
    """Retime clips so that the steps which all of them have come at the same frames.

    Between two such steps, a clip with less to show goes more slowly, and one with nothing waits.

    Parameters
    ----------
    clips
        One or more.

    Returns
    -------
    list of (int, Clip)
        Each clip, with the frames that it waits before it starts.

    Examples
    --------
    >>> t = sm.examples.schonhardt(0.3)
    >>> (_, told), (wait, plain) = sm.in_step([sm.explain(t), sm.Clip(sm.sink(t))])
    >>> wait + plain.steps[0].start == told.steps[3].start
    True
    """
    given = list(clips) if isinstance(clips, Iterable) else []
    if not given or not all(isinstance(clip, Clip) for clip in given):
        raise InputError("The clips must be a list of Clip, and not an empty one.")
    kinds = [["cycle" if s.kind == "shelled" else s.kind for s in clip.steps] for clip in given]
    common = kinds[0]
    for other in kinds[1:]:
        blocks = SequenceMatcher(None, common, other, autojunk=False).get_matching_blocks()
        common = [kind for a, _, size in blocks for kind in common[a : a + size]]
    # Each clip in runs: the steps before the first common one, and then from each to the next.
    runs = [_runs(clip.steps, own, common) for clip, own in zip(given, kinds, strict=True)]
    opening = max(_duration(own[0]) for own in runs)
    steps = [_stretched(own[0], opening) for own in runs]
    for together in list(zip(*runs, strict=True))[1:]:
        length = max(run[0].length for run in together)
        gap = max(run[0].hold + _duration(run[1:]) for run in together)
        for own, (head, *rest) in zip(steps, together, strict=True):
            own.append(replace(head, length=length, hold=head.hold if rest else gap))
            own += _stretched(rest, gap - head.hold)
    return [
        (0 if own[0] else opening, Clip(clip.morph, laid, pole=clip.pole))
        for clip, own, laid in zip(given, runs, steps, strict=True)
    ]


def _runs(steps: Sequence[Step], kinds: list[str], common: list[str]) -> list[Sequence[Step]]:
    places = [-1]
    for kind in common:
        places.append(kinds.index(kind, places[-1] + 1))
    return [steps[a:b] for a, b in pairwise([0, *places[1:], len(steps)])]


def _duration(steps: Sequence[Step]) -> int:
    return sum(step.length + step.hold for step in steps)


def _stretched(steps: Sequence[Step], duration: int) -> list[Step]:
    """The steps over a duration that is no shorter. Their holds stay."""
    spare, total = duration - _duration(steps), sum(step.length for step in steps)
    ends = [0, *(spare * done // total for done in accumulate(step.length for step in steps))]
    return [
        replace(s, length=s.length + b - a) for s, (a, b) in zip(steps, pairwise(ends), strict=True)
    ]

"""Fitting steps to a morph: whether they suit it, what they find, and which keys they add."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np

from ..analysis import sinkability, spectral_radius
from ..errors import InputError
from ..geometry.arrays import Floats, frozen
from ..limits import check_keys
from ..morphs.morph import Morph
from ..step_kinds import STEP_KINDS
from . import attempts, timeline
from .findings import (
    Findings,
    check_true,
    findings_at,
    key_after,
    triangles_at,
)
from .steps import Step, kind_of, motions_of

_NO_FOLD = "Straight Blend", "Each vertex goes straight to its target. Here nothing folds"


def checked_steps(morph: Morph, steps: Iterable[Step] | None) -> list[Step]:
    """The steps, by default the morph's motions; refused unless they fit its stages."""
    still = len(morph.keys) == 2 and np.array_equal(*morph.keys)
    if steps is None:
        return [Step("show")] if still else motions_of(morph.stages)
    given = list(steps) if isinstance(steps, Iterable) else []
    if not given or not all(isinstance(step, Step) for step in given):
        raise InputError("The steps must be a list of Step, and not an empty one.")
    played = sum(step.stages for step in given)
    if played != len(morph.stages) and (played or not still):
        raise InputError(f"The steps play {played} stages, and the morph has {len(morph.stages)}.")
    for step, end in zip(given, accumulate(step.stages for step in given), strict=True):
        kinds = {stage.kind for stage in morph.stages[end - step.stages : end]}
        if step.stages and kinds.isdisjoint(kind_of(step).plays):
            raise InputError(f"“{step.title}” is a “{step.kind}” step, and its stages are not.")
    if any(kind_of(step).needs == "first" for step in given[1:]):
        raise InputError("Only the first step can inflate the model.")
    motion = None
    for step in given:
        motion = step.kind if step.stages else motion
        if kind_of(step).needs == "sunk" and motion not in ("sink", "planar"):
            raise InputError(f"“{step.title}” can only come while the drawing is sunk.")
    return given


def findings_of(
    morph: Morph, steps: Sequence[Step], rests: Sequence[int], poles: Sequence[Floats]
) -> tuple[Findings | None, ...]:
    """What each step shows about its drawing and pole, if anything."""
    known: dict[tuple[int, bytes], Findings] = {}
    shown: list[Findings | None] = []
    for step, rest, pole in zip(steps, rests, poles, strict=False):
        found = None
        if kind_of(step).shows:
            found = known.get((rest, pole.tobytes())) or findings_at(morph, rest, pole)
            known[rest, pole.tobytes()] = found
            check_true(kind_of(step).needs, found)
        shown.append(found)
    return tuple(shown)


def detours_of(
    morph: Morph,
    steps: Sequence[Step],
    rests: Sequence[int],
    poles: Sequence[Floats],
    findings: Sequence[Findings | None],
) -> tuple[Floats, timeline.Detours, dict[int, int]]:
    """All the keys, where each detour is among them, and the face at which each blend stops."""
    keys, folded = morph.keys, {}
    detours: timeline.Detours = {}
    for index, (step, found) in enumerate(zip(steps, findings, strict=True)):
        if kind_of(step).detour == "target":
            detours[index] = np.array([0.0, 1.0]), np.full(2, len(morph.keys) - 1.0)
        elif kind_of(step).detour:
            key, stage = key_after(morph, rests[index])
            t = triangles_at(morph, stage, key)
            if found is None:
                is_plain = len(morph.stages[stage].drawn_edges) == len(t.edges)
                attempt = attempts.blend(t, np.asarray(step.goal), is_plain)
            else:
                pole = sinkability(t, poles[index]).pole
                attempt = attempts.chase(t, pole, spectral_radius(t, pole))
            if attempt.folded is not None:
                folded[index] = attempt.folded
            detours[index] = attempt.shares, len(keys) + attempt.positions
            check_keys(len(keys) + len(attempt.keys), keys.shape[1])
            added = np.repeat(morph.keys[key, None], len(attempt.keys), axis=0)
            added[:, np.unique(morph.stages[stage].faces)] = attempt.keys
            keys = frozen(np.concatenate([keys, added]))
    return keys, detours, folded


def truthful(step: Step, folds: bool) -> Step:
    """A blend's default caption says whether it fails. The user's own words stay."""
    if step.kind != "blend":
        return step
    fails = STEP_KINDS["blend"].title, STEP_KINDS["blend"].note
    right, wrong = (fails, _NO_FOLD) if folds else (_NO_FOLD, fails)
    title = right[0] if step.title == wrong[0] else step.title
    return replace(step, title=title, note=right[1] if step.note == wrong[1] else step.note)

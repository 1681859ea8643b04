"""Ready-made clips that each make one point: Explain, Straight Blend, Twist and Move the Pole."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import pairwise
from math import ceil, degrees, radians

import numpy as np
from numpy.typing import ArrayLike

from ..analysis import (
    coherence,
    find_shelling_direction,
    find_sinking_direction,
    shellability,
    sinkability,
)
from ..arguments import as_pole, between, whole
from ..errors import InputError, NotSinkableError
from ..geometry.arrays import Floats, unit
from ..geometry.poles import UP
from ..geometry.triangulation import SphereTriangulation, check_triangulation
from ..morphs.morph import Morph
from ..morphs.segments import stored
from ..morphs.stage import Stage
from ..morphs.stages.sink import sink
from ..progress import Progress, part, report
from .attempts import goal_of
from .clip import Clip, standing_still
from .findings import findings_at
from .steps import Step, motions_of

_MOTION_LENGTHS = {"rotate": 72, "sink": 120}

_SINKS_ANYWAY = "Each push round the cycle is smaller, so it still sinks"

_STANDINGS = ("not sinkable", "sinkable, but not shellable", "shellable", "coherent")
"""Each implies the one before, but for the first."""

_DEGREES_A_KEY, _FRAMES_A_DEGREE = 2.0, 3.0


def explain(
    t: SphereTriangulation, pole: ArrayLike = UP, *, hold: int = 12, progress: Progress = None
) -> Clip:
    """Shell ``t`` until that is done or stuck, and then sink it, from another pole if need be.

    Parameters
    ----------
    t
        The triangulation.
    pole : (3,)
        North: any non-zero vector.
    hold
        Frames of rest after each step.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    Clip
        If no pole is found that sinks the drawing, it ends with the attempt that fails.

    References
    ----------
    Erickson and Howard, Section 3 for the shelling and Section 5 for the sink.

    Examples
    --------
    >>> [step.kind for step in sm.explain(sm.examples.schonhardt(0.3)).steps]
    ['show', 'shelling', 'cycle', 'sink', 'sunk']
    >>> [step.kind for step in sm.explain(sm.examples.schonhardt(0.9)).steps]
    ['show', 'shelling', 'cycle', 'ring', 'rotate', 'sink', 'sunk']
    """
    check_triangulation(t)
    north, rest = as_pole(pole), whole(hold, "hold", 0)
    morph: Morph | None
    try:
        morph = sink(t, north, progress=part(progress, 0.0, 0.3))
    except NotSinkableError:
        working = find_sinking_direction(t, progress=part(progress, 0.3, 0.6)).direction
        morph = None if working is None else sink(t, working, progress=part(progress, 0.6, 1.0))
    motions = [] if morph is None else motions_of(morph.stages)
    morph = morph or standing_still(t)
    # The verdicts are about what the clip shows: float32 numbers, and the sink's hidden edges.
    found = findings_at(morph, 0, north)
    kinds = ["show", "shelling", "cycle" if len(found.cycle) else "shelled"]
    if len(found.cycle) and not len(found.ring):
        motions = [replace(s, note=_SINKS_ANYWAY) if s.kind == "sink" else s for s in motions]
    steps = [
        *map(Step, [*kinds, "ring"] if len(found.ring) else kinds),
        *(replace(step, length=_MOTION_LENGTHS[step.kind]) for step in motions),
        *([Step("sunk")] if motions else []),
    ]
    return Clip(morph, [replace(step, hold=rest) for step in steps], pole=north)


def straight_blend(a: SphereTriangulation, b: SphereTriangulation, *, hold: int = 12) -> Clip:
    """Why morphing is hard: every vertex goes straight to its target, until a face folds.

    Parameters
    ----------
    a, b
        Two drawings of one triangulation, as for ``first_fold``.
    hold
        Frames of rest after each step.

    Returns
    -------
    Clip
        Its morph only holds ``a``. The blend is an attempt, and its caption says if it fails.

    References
    ----------
    Erickson and Howard, Section 1.

    Examples
    --------
    >>> sm.straight_blend(*sm.examples.folding_pair()).steps[-1].title
    'Straight Blend Fails'
    """
    return Clip(a, [Step("show", 36, hold), Step("blend", hold=hold, goal=goal_of(a, b))])


def twist(
    example: Callable[[float], SphereTriangulation],
    start: float,
    end: float,
    *,
    hold: int = 24,
    progress: Progress = None,
) -> Clip:
    """Run an example's angle over a range beside the verdicts, and stop wherever one changes.

    Parameters
    ----------
    example
        From an angle in radians to a drawing, such as ``examples.schonhardt``.
    start, end
        Radians.
    hold
        Frames of rest at each stop.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    Clip
        A certified morph, with a step from each stop to the next. Changes are looked for every
        2°, and placed by bisection. ``Clip.readouts`` are tested on each frame.

    References
    ----------
    Erickson and Howard, Section 1.2.

    Examples
    --------
    >>> [step.goal.tolist() for step in sm.twist(sm.examples.schonhardt, -0.35, 0.7).steps[1:]]
    [[0.0, 30.0], [30.0, 40.107]]
    """
    if not callable(example):
        raise InputError("The example must be a function from an angle to a drawing.")
    first, last = (round(degrees(between(x, "twist", -7, 7)), 3) for x in (start, end))
    if first == last:
        raise InputError("The twist must end at another angle than it starts.")

    def drawing(angle: float) -> SphereTriangulation:
        check_triangulation(t := example(radians(angle)))
        return stored(t)

    def standing(angle: float) -> int:
        t = drawing(angle)
        if not shellability(t).shellable:
            return int(sinkability(t).sinkable)
        return 2 + bool(coherence(t).coherent)

    stops = [first]
    for before, after in pairwise(samples := _angles(first, last)):
        report(progress, samples.index(before) / len(samples), "Looking for changes of verdict")
        while standing(before) != standing(after):
            near, before = before, after
            for _ in range(20):
                middle = (near + before) / 2
                near, before = (
                    (middle, before) if standing(middle) == standing(near) else (near, middle)
                )
            # Rounding finds a whole angle, such as 30°, at which an example is exactly critical.
            if (stop := round(before, 3) + 0.0) not in (stops[-1], last):
                stops.append(stop)
    t, stages, steps = drawing(first), [], []
    keys = [t.vertices]
    for a, b in pairwise([*stops, last]):
        drawings = [drawing(angle) for angle in _angles(a, b)[1:]]
        if not all(np.array_equal(one.faces, t.faces) for one in drawings):
            raise InputError("The example's faces change with its angle, so it cannot be twisted.")
        keys += [one.vertices for one in drawings]
        stages.append(
            Stage("Twist", len(keys) - len(drawings) - 1, len(keys) - 1, t.faces, t.face_polygons)
        )
        # The caption stays during the stop, where the board already has the next verdict.
        until = "" if b == last else f". That ends at {b:.3g}°"
        note = f"Past {a:.3g}° it is {_STANDINGS[standing((a + b) / 2)]}{until}"
        length = max(round(_FRAMES_A_DEGREE * abs(b - a)), 24)
        steps.append(Step("twist", length, hold, note=note.replace("-", "−"), goal=(a, b)))
    return Clip(Morph(keys, stages, names=t.names), steps)


def _angles(first: float, last: float) -> list[float]:
    return np.linspace(first, last, ceil(abs(last - first) / _DEGREES_A_KEY) + 1).tolist()


def move_the_pole(
    t: SphereTriangulation,
    pole: ArrayLike = UP,
    to: Iterable[ArrayLike] | None = None,
    *,
    hold: int = 24,
    progress: Progress = None,
) -> Clip:
    """The pole travels while the drawing stays, beside the verdicts and with its cycle.

    Parameters
    ----------
    t
        The triangulation.
    pole : (3,)
        Where the pole starts.
    to : optional
        The poles at which it stops. By default it goes to one that shells, or else to one that
        sinks, and stops on the way where the drawing only sinks.
    hold
        Frames of rest at each stop.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    Clip

    References
    ----------
    Erickson and Howard, Sections 3.2 and 4.

    Examples
    --------
    >>> clip = sm.move_the_pole(sm.examples.schonhardt(0.8))
    >>> clip.readouts[0][1].sinkable, clip.readouts[-1][1].shellable
    (False, True)
    """
    check_triangulation(t)
    north, t = as_pole(pole), stored(t)
    if not isinstance(to, Iterable | None):
        raise InputError("The poles to stop at must be a list.")
    stops = _stops(t, unit(north), progress) if to is None else [as_pole(stop) for stop in to]
    steps = []
    for stop in stops:
        found = findings_at(standing_still(t), 0, stop)
        standing = _STANDINGS[2 - bool(len(found.cycle)) - bool(len(found.ring))]
        note = f"It moves to where the drawing is {standing}"
        steps.append(Step("pole", hold=hold, note=note, goal=stop))
    return Clip(t, steps, pole=north)


def _stops(t: SphereTriangulation, start: Floats, progress: Progress) -> list[Floats]:
    """A good pole, after the middle of the stretch on the way from which the drawing only sinks."""
    goal = find_shelling_direction(t, progress=part(progress, 0.0, 0.5)).direction
    if goal is None:
        goal = find_sinking_direction(t, progress=part(progress, 0.5, 0.9)).direction
    if goal is None or abs(start @ unit(goal)) > 0.999:
        goal = np.cross(start, np.eye(3)[np.abs(start).argmin()] + 0.1)
    # A pole shells exactly if its antipode does, so go to the nearer of the two.
    goal = unit(goal) * (-1 if start @ goal < 0 and shellability(t, goal).shellable else 1)
    way = unit(np.linspace(start, goal, 41))
    only_sink = [p for p in way if not shellability(t, p).shellable and sinkability(t, p).sinkable]
    has_stop = only_sink and not sinkability(t, start).sinkable and only_sink[-1] @ goal < 0.9999
    return [only_sink[len(only_sink) // 2], goal] if has_stop else [goal]

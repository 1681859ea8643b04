"""The whole argument about one drawing, as a clip."""

from dataclasses import replace

from numpy.typing import ArrayLike

from ..analysis import find_sinking_direction, shellability, sinkability
from ..arguments import as_pole, whole
from ..geometry.poles import UP
from ..geometry.triangulation import SphereTriangulation, check_triangulation
from ..morphs.segments import stored
from ..morphs.stages.sink import sink
from ..progress import Progress, part, report
from .clip import Clip
from .steps import Step, motions_of

_MOTION_LENGTHS = {"rotate": 72, "sink": 120}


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
        If no pole is found that sinks the drawing, it ends at the faces that forbid this one.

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
    report(progress, 0.0, "Testing")
    t = stored(t)  # The verdicts are to be about what the clip shows.
    kinds = ["show", "shelling", "shelled" if shellability(t, north).shellable else "cycle"]
    working = north
    if not sinkability(t, north).sinkable:
        kinds.append("ring")
        found = find_sinking_direction(t, progress=part(progress, 0.05, 0.4)).direction
        if found is None:
            return Clip(t, [Step(kind, hold=rest) for kind in kinds], pole=north)
        working = found
    morph = sink(t, working, progress=part(progress, 0.4, 0.95))
    motions = [replace(s, length=_MOTION_LENGTHS[s.kind]) for s in motions_of(morph.stages)]
    steps = [*map(Step, kinds), *motions, Step("sunk")]
    return Clip(morph, [replace(step, hold=rest) for step in steps], pole=north)

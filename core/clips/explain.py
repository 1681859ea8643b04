"""The whole argument about one drawing, as a clip."""

from dataclasses import replace

from numpy.typing import ArrayLike

from ..analysis import find_sinking_direction
from ..arguments import as_pole, whole
from ..errors import NotSinkableError
from ..geometry.poles import UP
from ..geometry.triangulation import SphereTriangulation, check_triangulation
from ..morphs.morph import Morph
from ..morphs.stages.sink import sink
from ..progress import Progress, part
from .clip import Clip, standing_still
from .findings import findings_at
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
    steps = [
        *map(Step, [*kinds, "ring"] if len(found.ring) else kinds),
        *(replace(step, length=_MOTION_LENGTHS[step.kind]) for step in motions),
        *([Step("sunk")] if motions else []),
    ]
    return Clip(morph, [replace(step, hold=rest) for step in steps], pole=north)

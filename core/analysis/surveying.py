"""Shellability and sinkability for many poles at once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..geometry.arrays import Bools, Floats, frozen
from ..geometry.poles import settle
from ..geometry.triangulation import SphereTriangulation
from ..progress import Progress, report
from .arguments import check_triangulation
from .digraphs import strong_components
from .down_faces import down_faces
from .spectral import radii

BATCH_NODES = 40_000
"""Poles times vertices in one block-diagonal system: small enough to stay in the cache."""


@dataclass(frozen=True, eq=False)
class Survey:
    """Boolean arrays ``shellable`` and ``sinkable``, with an entry for each direction."""

    shellable: Bools
    sinkable: Bools


def survey(t: SphereTriangulation, directions: ArrayLike, *, progress: Progress = None) -> Survey:
    """The exact verdicts of ``shellability`` and ``sinkability`` for each of many poles.

    Parameters
    ----------
    t
        The triangulation.
    directions : (d, 3)
        Non-zero vectors. One on a vertex or an edge is nudged, as in the single calls.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Examples
    --------
    >>> found = sm.survey(sm.examples.schonhardt(0.3), [(0, 0, 1), (0, 1, 0)])
    >>> found.shellable.tolist(), found.sinkable.tolist()
    ([False, True], [True, True])
    """
    check_triangulation(t)
    poles, count = _checked(directions), len(t.vertices)
    shellable, sinkable = np.ones((2, len(poles)), dtype=bool)
    step = max(1, BATCH_NODES // count)
    for start in range(0, len(poles), step):
        report(progress, start / len(poles), "Testing directions")
        batch = poles[start : start + step]
        eastward = t._circles.sides(batch)
        for row in np.flatnonzero(~eastward.all(axis=1)):
            settled = settle(t, batch[row])
            batch[row], eastward[row] = settled.pole, settled.eastward
        system = down_faces(t, batch, eastward)
        found = radii(system, strong_components(system.bases)[1])
        shellable[start + found.nodes // count] = False
        sinkable[start + found.nodes[~found.below_one] // count] = False
    return Survey(frozen(shellable), frozen(sinkable))


def _checked(directions: ArrayLike) -> Floats:
    try:
        poles = np.array(directions, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError("The directions must be rows of three numbers.") from error
    if poles.shape == (0,):
        return poles.reshape(0, 3)
    if poles.ndim != 2 or poles.shape[1] != 3:
        raise InputError(f"The directions must have shape (d, 3), not {poles.shape}.")
    wrong = np.flatnonzero(~(np.isfinite(poles).all(axis=1) & poles.any(axis=1)))
    if len(wrong):
        raise InputError(f"Direction {wrong[0]} must be three finite numbers, not all zero.")
    return poles

"""Shellability and sinkability for many poles at once."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import as_directions, check_progress, flag
from ..errors import InputError
from ..geometry.arrays import Bools, Floats, Ints, frozen
from ..geometry.poles import settle
from ..geometry.triangulation import SphereTriangulation, check_triangulation, edge_circles
from ..progress import Progress, report
from .components import strong_components
from .down_faces import down_faces
from .exact_radius import compare_radii
from .spectral_radius import radii_of

BATCH_NODES = 200_000
"""Poles times vertices in one batch."""

SYSTEM_NODES = 40_000
"""Poles times vertices in one block-diagonal system: small enough to stay in the cache."""

MAX_SWEEPS = 100
"""Steps of the search for strong connection; on a deeper graph it costs more than it saves."""


@dataclass(frozen=True, eq=False)
class Survey:
    """The verdicts from many poles.

    Attributes
    ----------
    shellable, sinkable : (d,)
        A boolean for each direction.
    radii : (d,) or None
        Each direction's ``spectral_radius``, if they were asked for.
    """

    shellable: Bools
    sinkable: Bools
    radii: Floats | None = None


def survey(
    t: SphereTriangulation, directions: ArrayLike, *, radii: bool = False, progress: Progress = None
) -> Survey:
    """The exact verdicts of ``shellability`` and ``sinkability`` for each of many poles.

    Parameters
    ----------
    t
        The triangulation.
    directions : (d, 3)
        Non-zero vectors. One on a vertex or an edge is nudged, as in the single calls.
    radii
        Whether to find the spectral radii too.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    Survey
        Both verdicts for each direction.

    References
    ----------
    Erickson and Howard, Lemma 3.1 and Theorem 5.3; Section 6 for the experiment.

    Examples
    --------
    >>> found = sm.survey(sm.examples.schonhardt(0.3), [(0, 0, 1), (0, 1, 0)])
    >>> found.shellable.tolist(), found.sinkable.tolist()
    ([False, True], [True, True])
    """
    check_triangulation(t)
    check_progress(progress)
    return survey_below(t, _checked(directions), Fraction(1), flag(radii, "radii"), progress)


def survey_below(
    t: SphereTriangulation, poles: Floats, threshold: Fraction, with_radii: bool, progress: Progress
) -> Survey:
    """``survey``, where sinkable means a radius below ``threshold``. It may nudge ``poles``."""
    count, radii = len(t.vertices), np.zeros(len(poles))
    shellable, sinkable = np.ones((2, len(poles)), dtype=bool)
    step, width = max(1, BATCH_NODES // count), max(1, SYSTEM_NODES // count)
    for start in range(0, len(poles), step):
        report(progress, start / len(poles), "Testing directions")
        batch = poles[start : start + step]
        eastward = np.concatenate(
            [edge_circles(t).sides(batch[k : k + width]) for k in range(0, len(batch), width)]
        )
        for row in np.flatnonzero(~eastward.all(axis=1)):
            report(progress, start / len(poles), "Testing directions")
            settled = settle(t, batch[row])
            batch[row], eastward[row] = settled.pole, settled.eastward
        doubtful = np.flatnonzero(~_surely_shellable(t, eastward))
        for first in range(0, len(doubtful), width):
            rows = doubtful[first : first + width]
            system = down_faces(t, batch[rows], eastward[rows])
            labels = strong_components(system.bases)[1]
            found = compare_radii(system, labels, threshold)
            if with_radii:
                radii[start + rows] = radii_of(system, labels, found)
            owners = start + rows[found.nodes // count]
            shellable[owners] = False
            sinkable[owners[~found.below]] = False
    return Survey(frozen(shellable), frozen(sinkable), frozen(radii) if with_radii else None)


def _surely_shellable(t: SphereTriangulation, eastward: Ints) -> Bools:
    """Poles whose oriented primal graph is seen to be strongly connected, 64 to a machine word.

    Vertex 0 must reach every vertex going east, and going west. The search is cut short on graphs
    too deep for it to pay, so ``False`` says nothing.
    """
    batch = len(eastward)
    if batch < 32:
        return np.zeros(batch, dtype=bool)
    signs = np.zeros((len(t.edges), 64 * ceil(batch / 32)), dtype=np.int8)
    signs[:, :batch], signs[:, batch : 2 * batch] = eastward.T, -eastward.T
    allowed = np.packbits(np.concatenate([signs >= 0, signs <= 0]), axis=1).view(np.uint64)
    tails, heads = np.concatenate([t.edges, t.edges[:, ::-1]]).T
    order = np.argsort(heads)
    tails, allowed = tails[order], allowed[order]
    starts = np.searchsorted(heads[order], np.arange(len(t.vertices)))
    reached = np.zeros((len(t.vertices), allowed.shape[1]), dtype=np.uint64)
    reached[0] = ~reached[0]
    for _ in range(MAX_SWEEPS):
        grown = reached | np.bitwise_or.reduceat(reached.take(tails, axis=0) & allowed, starts)
        if np.array_equal(grown, reached):
            break
        reached = grown
    everywhere = np.unpackbits(np.bitwise_and.reduce(reached).view(np.uint8)).view(bool)
    return everywhere[:batch] & everywhere[batch : 2 * batch]


def _checked(directions: ArrayLike) -> Floats:
    poles = as_directions(directions, "The directions must be rows of three numbers.", "direction")
    if poles.shape == (0,):
        return poles.reshape(0, 3)
    if poles.ndim != 2 or poles.shape[1] != 3:
        raise InputError(f"The directions must have shape (d, 3), not {poles.shape}.")
    wrong = np.flatnonzero(~(np.isfinite(poles).all(axis=1) & poles.any(axis=1)))
    if len(wrong):
        raise InputError(f"Direction {wrong[0]} must be three finite numbers, not all zero.")
    return poles

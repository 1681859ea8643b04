"""Sinkability and floatability (Section 5), decided without a tolerance.

With u = −z, the down-faces ask for u ≥ A u, where A ≥ 0 (see ``down_faces``). A triangulation is
sinkable exactly when the spectral radius of A is below 1.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import NotSinkableError
from ..geometry.arrays import Floats, Ints, frozen
from ..geometry.poles import UP, settle
from ..geometry.triangulation import SphereTriangulation, check_triangulation
from .components import ranks
from .down_faces import down_faces
from .exact_radius import compare_radii
from .shelling import Verdict, has_hidden_side


@dataclass(frozen=True, eq=False)
class _Verdict(Verdict):
    """What the verdicts on sinking and on floating have in common."""

    witness: NDArray[Any]
    levels: Ints
    faces: Ints
    pole: Floats
    nudged: bool


@dataclass(frozen=True, eq=False)
class Sinkability(_Verdict):
    """Whether the vertices can slide along their longitudes into the southern hemisphere.

    Attributes
    ----------
    sinkable
        The verdict.
    witness : (n,)
        For yes, u > 0 with u > A u, counting only the entries of A within one level. For no,
        y ≥ 0, y ≠ 0, with A y ≥ y. It is float64, or ``Fraction`` objects where floats are too
        coarse, and belongs to the vertices as given.
    levels : (n,)
        The strong components of A's graph. No apex has a lower level than its base, so
        ``witness * M**levels`` satisfies u > A u in full once M is large.
    faces
        For no, the down-faces that force each other ever deeper. For yes, the down-faces on
        cycles, which the witness shows to be harmless; there are none if it is shellable.
    pole : (3,)
        The pole that was used.
    nudged
        Whether the pole was moved, because it or its antipode lay on a vertex or an edge.
    depends_on_hidden_edges
        Whether the answer is no and a face of the witness has a side that the graph does not
        draw. Other hidden edges may then give another answer.
    triangulation
        The drawing that it is about.
    """

    sinkable: bool
    depends_on_hidden_edges: bool = False


@dataclass(frozen=True, eq=False)
class Floatability(_Verdict):
    """Whether the vertices can slide along their longitudes into the northern hemisphere.

    Attributes
    ----------
    floatable
        The verdict.
    witness, levels, faces, pole, nudged, depends_on_hidden_edges
        As in ``Sinkability``, with up-faces in place of down-faces.
    triangulation
        The drawing that it is about.
    """

    floatable: bool
    depends_on_hidden_edges: bool = False


def sinkability(t: SphereTriangulation, pole: ArrayLike = UP) -> Sinkability:
    """Test exactly whether ``t`` can be sunk away from ``pole``.

    Parameters
    ----------
    t
        The triangulation.
    pole : (3,)
        North: any non-zero vector.

    Returns
    -------
    Sinkability
        The verdict and its witness.

    References
    ----------
    Erickson and Howard, Lemma 5.1 and Theorem 5.3.

    Examples
    --------
    >>> from math import pi
    >>> sm.sinkability(sm.examples.schonhardt(pi / 6 - 1e-12)).sinkable
    True
    >>> verdict = sm.sinkability(sm.examples.schonhardt(pi / 6))
    >>> verdict.sinkable, len(verdict.faces)
    (False, 3)
    """
    check_triangulation(t)
    poles = settle(t, pole)
    verdict, witness, levels, faces = _decide(t, poles.pole, poles.eastward)
    hidden = not verdict and has_hidden_side(t, faces)
    return Sinkability(
        witness, levels, faces, poles.pole, poles.nudged, verdict, hidden, triangulation=t
    )


def floatability(t: SphereTriangulation, pole: ArrayLike = UP) -> Floatability:
    """Test exactly whether ``t`` can be floated toward ``pole``.

    Parameters
    ----------
    t
        The triangulation.
    pole : (3,)
        North: any non-zero vector.

    Returns
    -------
    Floatability
        The verdict and its witness.

    References
    ----------
    Erickson and Howard, Lemma 5.1 and Theorem 5.3, with north and south exchanged.

    Examples
    --------
    >>> sm.floatability(sm.examples.schonhardt(0.3)).floatable
    True
    """
    check_triangulation(t)
    poles = settle(t, pole)
    verdict, witness, levels, faces = _decide(t, -poles.pole, -poles.eastward)
    hidden = not verdict and has_hidden_side(t, faces)
    return Floatability(
        witness, levels, faces, poles.pole, poles.nudged, verdict, hidden, triangulation=t
    )


def _decide(
    t: SphereTriangulation, pole: Floats, eastward: Ints
) -> tuple[bool, NDArray[Any], Ints, Ints]:
    system = down_faces(t, pole[None], eastward[None])
    levels = ranks(system.bases)[1]
    found = compare_radii(system, levels)
    sinkable = bool(found.below.all())
    shown = np.ones(len(found.nodes), dtype=bool)
    if not sinkable:
        own = levels[found.nodes]
        shown = (own == own[~found.below].min()) & (found.witness > 0)
    witness = np.full(len(levels), int(sinkable), dtype=found.witness.dtype)
    witness[found.nodes[shown]] = found.witness[shown]
    faces = np.sort(system.corners[found.nodes[shown]] // 3).astype(np.int64)
    return sinkable, frozen(witness), frozen(levels.astype(np.int64)), frozen(faces)


def check_sinkable(verdict: Sinkability) -> None:
    """Refuse a drawing that does not sink, with the faces at fault."""
    if not verdict.sinkable:
        raise NotSinkableError(
            f"Not sinkable from this pole: in a ring of {len(verdict.faces):,} faces, each pushes "
            "the next one south without end. Use Find Sinking Direction, or turn the object.",
            faces=verdict.faces,
        )

"""How near a drawing is to being unsinkable: the spectral radius of A (see ``down_faces``)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array, eye_array
from scipy.sparse.linalg import splu

from ..geometry.arrays import Floats, Ints, norm
from ..geometry.poles import UP, settle
from ..geometry.triangulation import SphereTriangulation, check_triangulation
from .components import ranks
from .down_faces import down_faces
from .radius_witness import radii

_PRECISION = 1e-10
_MAX_SOLVES = 80
"""Each solve at least halves the logarithm of the bracket's ratio. About six are usual."""


def spectral_radius(t: SphereTriangulation, pole: ArrayLike = UP) -> float:
    """How near ``t`` is to being unsinkable from ``pole``, which it is from 1 upward.

    In a ring of down-faces, each pushes the next one south. The radius is the factor by which the
    push grows from face to face, in the ring where it grows most.

    Parameters
    ----------
    t
        The triangulation.
    pole : (3,)
        North: any non-zero vector. It is nudged as for ``sinkability``.

    Returns
    -------
    float
        0 if ``t`` is shellable. The value is found in floating point, but it is below 1 exactly
        when ``t`` is sinkable.

    References
    ----------
    Erickson and Howard, Theorem 5.3, whose system is (I − A) u = b. The bounds are Collatz and
    Wielandt's.

    Examples
    --------
    >>> from math import pi
    >>> [round(sm.spectral_radius(sm.examples.schonhardt(a)), 2) for a in (-0.1, 0.3, pi / 6)]
    [0.0, 0.43, 1.0]
    """
    check_triangulation(t)
    poles = settle(t, pole)
    system = down_faces(t, poles.pole[None], poles.eastward[None])
    labels = ranks(system.bases)[1]
    exact = radii(system, labels)
    nodes = exact.nodes
    if len(nodes) == 0:
        return 0.0
    weights = system.weights(nodes)[0]
    bases = system.bases_among(nodes, labels)
    legs, rows = np.nonzero(bases >= 0)
    with np.errstate(all="ignore"):
        entries = np.nan_to_num(weights[1 + legs, rows] / weights[0, rows], posinf=1e100)
        matrix = csr_array((entries, (rows, bases[legs, rows])), shape=(len(nodes),) * 2)
        groups = np.unique(labels[nodes], return_inverse=True)[1]
        radius = _perron_root(matrix, groups, norm(t.vertices[nodes]))
    return min(radius, 1 - 2.0**-53) if exact.below_one.all() else max(radius, 1.0)


def _perron_root(matrix: csr_array, groups: Ints, vector: Floats) -> float:
    """The largest eigenvalue of a non-negative matrix whose strong components are ``groups``.

    For a positive vector x, a component's root lies between the least and the greatest of
    (A x) / x. Inverse iteration with a shift above the root keeps x positive and closes that
    bracket; with a shift below the root, x is not positive, which raises the bracket's foot.
    """
    identity = eye_array(len(vector), format="csr")
    low, high = 1e-100, 1e100
    for _ in range(_MAX_SOLVES):
        ratios = matrix @ vector / vector
        least = np.full(groups.max() + 1, np.inf)
        np.minimum.at(least, groups, ratios)
        low, high = max(low, float(least.max())), min(high, float(ratios.max()))
        if high <= low * (1 + _PRECISION):
            break
        shift = (low * high) ** 0.5
        try:
            factors = splu((shift * identity - matrix).T, diag_pivot_thresh=0.0, relax=1)
        except RuntimeError:  # The shift is an eigenvalue.
            low = shift
            continue
        solution = factors.solve(vector, "T")
        if (solution > 0).all():
            high = shift
        else:
            low = shift
        # Near the root the solution is nearly the eigenvector, or its negative.
        sizes = np.abs(factors.solve(np.abs(solution), "T"))
        sizes /= np.bincount(groups, sizes)[groups]
        if (sizes > 0).all():
            vector = sizes
    return float((low * high) ** 0.5)

"""Exact signs of determinants: a float64 filter, then Python integers for the rest."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import Floats, Ints, cross, dot

ERROR = 8 * 2.0**-53
"""A 3×3 determinant takes five roundings a term, so its error is below this times the permanent."""

UNDERFLOW = 1e-200
"""Covers products that underflow, for coordinates up to ``LARGEST``."""

LARGEST = 1e90
"""Coordinates above this go straight to exact arithmetic."""


def integers(vectors: Floats) -> NDArray[Any]:
    """Python integers equal to each vector (the last axis) times a power of two of its own."""
    mantissas, exponents = np.frexp(np.asarray(vectors, dtype=np.float64))
    exponents = np.where(mantissas == 0, exponents.max(axis=-1, keepdims=True), exponents)
    shifts = exponents - exponents.min(axis=-1, keepdims=True)
    return np.ldexp(mantissas, 53).astype(np.int64).astype(object) << shifts.astype(object)


def exact_determinants(a: NDArray[Any], b: NDArray[Any], c: NDArray[Any]) -> NDArray[Any]:
    """``det(a, b, c)`` for rows of Python integers."""
    return (a * cross(b, c)).sum(axis=-1)


def cross_bounds(a: Floats, b: Floats) -> Floats:
    """``cross(a, b)`` with every term made positive: what its rounding error is relative to."""
    a, b = np.abs(a), np.abs(b)
    following, previous = [1, 2, 0], [2, 0, 1]
    return np.add(a[..., following] * b[..., previous], a[..., previous] * b[..., following])


def orientations(a: Floats, b: Floats, c: Floats) -> Ints:
    """The exact sign of ``det(a, b, c)``, for finite vectors that broadcast to (..., 3)."""
    a, b, c = (np.asarray(vectors, dtype=np.float64) for vectors in (a, b, c))
    with np.errstate(all="ignore"):
        values = dot(a, cross(b, c))
        sure = np.abs(values) > ERROR * dot(np.abs(a), cross_bounds(b, c)) + UNDERFLOW
    if max(np.abs(vectors).max(initial=0.0) for vectors in (a, b, c)) > LARGEST:
        sure = np.zeros_like(sure)
    signs = np.where(values > 0, 1, -1).astype(np.int8)
    if not sure.all():
        rows = (integers(vectors[~sure]) for vectors in np.broadcast_arrays(a, b, c))
        signs[~sure] = np.sign(exact_determinants(*rows))
    return signs


def face_signs(points: Floats, faces: Ints) -> Ints:
    """The exact sign of each face's determinant: +1 where it is counter-clockwise."""
    return orientations(points[faces[:, 0]], points[faces[:, 1]], points[faces[:, 2]])


class GreatCircles:
    """The great circles through pairs of points, ready for many exact side tests.

    Attributes
    ----------
    normals : (e, 3)
        ``cross(tail, head)`` in float64.
    errors : (e,)
        Bounds on the error of each normal's product with a vector whose entries are at most 1.
    """

    def __init__(self, tails: Floats, heads: Floats) -> None:
        self._tails, self._heads = tails, heads
        self._huge = max(np.abs(tails).max(), np.abs(heads).max()) > LARGEST
        with np.errstate(all="ignore"):
            self.normals: Floats = cross(tails, heads)
            self._columns = np.ascontiguousarray(self.normals.T)
            self.errors: Floats = ERROR * cross_bounds(tails, heads).sum(axis=-1)

    def sides(self, poles: Floats) -> Ints:
        """The exact signs of ``det(pole, tail, head)``: (e,) for one pole, (d, e) for d poles."""
        batch = np.atleast_2d(poles)
        size = np.abs(batch).max(axis=1, keepdims=True)
        with np.errstate(all="ignore"):
            # A matrix product this thin costs more in BLAS's threads than it saves.
            values = np.einsum("di,ie->de", batch / size, self._columns)
            unsure = ~(np.abs(values) > self.errors + UNDERFLOW) | self._huge
        signs = (values > 0).astype(np.int8) * np.int8(2) - np.int8(1)
        if unsure.any():
            which, edges = np.nonzero(unsure)
            signs[which, edges] = orientations(batch[which], self._tails[edges], self._heads[edges])
        return signs if np.ndim(poles) == 2 else signs[0]

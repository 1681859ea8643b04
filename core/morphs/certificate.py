"""The certificate: no face goes flat at any instant of the linear blend between two keys.

With s = t / (1 − t), a face's determinant is a positive multiple of c0 + c1 s + c2 s² + c3 s³,
whose coefficients are sums of mixed determinants of the two keys (the Bernstein form). Given
c0, c3 > 0, the cubic has no positive root exactly when c1, c2 ≥ 0 or its discriminant is negative.
Float64 with error bounds settles nearly every face, and Python integers settle the rest.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..geometry.arrays import Bools, Floats, Ints, cross, norm
from ..geometry.poles import UP
from ..geometry.predicates import integers

_ERROR = 64 * 2.0**-53
"""A coefficient's error over its vectors' lengths: 8 roundings a term, permanent ≤ 2 × lengths."""

Cubics = tuple[NDArray[Any], NDArray[Any], NDArray[Any], NDArray[Any]]


def unsafe_faces(start: Floats, end: Floats, faces: Ints) -> Ints:
    """The faces that keep the blend from being a morph, given that ``start`` is an embedding.

    A face need not have a positive determinant if it is everted throughout, or if its three pieces
    stay positive when it is split at an inner point.
    """
    start, end = np.asarray(start, dtype=np.float64), np.asarray(end, dtype=np.float64)
    if not (np.isfinite(start).all() and np.isfinite(end).all()):
        return np.flatnonzero(~np.isfinite(np.hstack([start, end]))[faces].all(axis=(1, 2)))
    unsafe = np.flatnonzero(~stays_positive(start, end, faces))
    if len(unsafe) > 2:
        return unsafe
    return unsafe[[not _may_evert(start[faces[f]], end[faces[f]]) for f in unsafe]]


def _may_evert(start: Floats, end: Floats) -> bool:
    """Try each pole, and the centre of the circle through the corners, which turns with them."""
    poles = np.array([UP, np.negative(UP)])
    start, end = (
        np.vstack([key, poles, cross(key, key[[1, 2, 0]]).sum(axis=0)]) for key in (start, end)
    )
    pieces = [(2, 1, 0)] + [(i, (i + 1) % 3, point) for point in (3, 4, 5) for i in range(3)]
    safe = stays_positive(start, end, np.array(pieces))
    return bool(safe[0] or safe[1:].reshape(3, 3).all(axis=1).any())


def stays_positive(start: Floats, end: Floats, faces: Ints) -> Bools:
    """Exactly whether each face's determinant is positive for every t in [0, 1]."""
    with np.errstate(all="ignore"):
        c0, c1, c2, c3 = _cubics(start, end, faces)
        e0, e1, e2, e3 = _bounds(norm(start), norm(end), faces, _ERROR)
        safe = _positive((c0 - e0, c1 - e1, c2 - e2, c3 - e3), doubt=1e-14)
        rest = np.flatnonzero(~safe)
        highest = ((c0 + e0)[rest], (c1 + e1)[rest], (c2 + e2)[rest], (c3 + e3)[rest])
        rest = rest[_positive(highest, doubt=-1e-14)]
    if len(rest):
        exact = integers(np.hstack([start, end])[faces[rest].ravel()])
        triples = np.arange(len(exact)).reshape(-1, 3)
        safe[rest] = _positive(_cubics(exact[:, :3], exact[:, 3:], triples))
    return safe


def doubtful_faces(start: Floats, end: Floats, faces: Ints, error: float, least: float) -> Ints:
    """The faces whose determinant may fall to ``error`` times the product of the corners' lengths.

    A length counts as at least ``least``.
    """
    bounds = _bounds(np.maximum(norm(start), least), np.maximum(norm(end), least), faces, error)
    c0, c1, c2, c3 = np.subtract(_cubics(start, end, faces), bounds)
    return np.flatnonzero(~_positive((c0, c1, c2, c3), doubt=1e-14))


def stays_roomy(start: Floats, end: Floats, faces: Ints, floor: float) -> Bools:
    """Whether each determinant stays above ``floor`` times its lesser end, in floating point.

    This steers the choice of keys toward blends that look good. It proves nothing.
    """
    c0, c1, c2, c3 = _cubics(start, end, faces)
    least = floor * np.minimum(c0, c3)
    return _positive((c0 - least, c1 - 3 * least, c2 - 3 * least, c3 - least))


def _cubics(start: NDArray[Any], end: NDArray[Any], faces: Ints) -> Cubics:
    (a0, b0, c0), (a1, b1, c1) = (np.take(key, faces.T, axis=0) for key in (start, end))
    before, between, after = cross(b0, c0), cross(b0, c1) + cross(b1, c0), cross(b1, c1)
    return (
        _dot(a0, before),
        _dot(a1, before) + _dot(a0, between),
        _dot(a0, after) + _dot(a1, between),
        _dot(a1, after),
    )


def _bounds(before: Floats, after: Floats, faces: Ints, error: float) -> Cubics:
    """``error`` times the cubic that is the product of a face's three blended lengths."""
    (a0, b0, c0), (a1, b1, c1) = before[faces.T], after[faces.T]
    return (
        error * (a0 * b0 * c0) + 1e-200,
        error * (a1 * b0 * c0 + a0 * b1 * c0 + a0 * b0 * c1) + 1e-200,
        error * (a0 * b1 * c1 + a1 * b0 * c1 + a1 * b1 * c0) + 1e-200,
        error * (a1 * b1 * c1) + 1e-200,
    )


def _dot(p: NDArray[Any], q: NDArray[Any]) -> NDArray[Any]:
    """Row by row, also on Python integers."""
    return p[:, 0] * q[:, 0] + p[:, 1] * q[:, 1] + p[:, 2] * q[:, 2]


def _positive(cubics: Cubics, doubt: float = 0.0) -> Bools:
    """Whether each cubic is positive on [0, ∞]; ``doubt`` shades the discriminant's rounding."""
    ends = (cubics[0] > 0) & (cubics[3] > 0)
    positive = ends & (cubics[1] >= 0) & (cubics[2] >= 0)
    dips = np.flatnonzero(ends & ~positive)
    if len(dips):
        d, c, b, a = (coefficients[dips] for coefficients in cubics)
        if a.dtype != object:
            scale = np.frexp(np.maximum.reduce([a, np.abs(b), np.abs(c), d]))[1]
            d, c, b, a = (np.ldexp(value, -scale) for value in (d, c, b, a))
        terms = [18 * a * b * c * d, -4 * b**3 * d, (b * c) ** 2, -4 * a * c**3, -27 * (a * d) ** 2]
        slack = doubt * (sum(np.abs(term) for term in terms) + 1e-250) if doubt else 0
        positive[dips] = sum(terms) + slack < 0
    return positive

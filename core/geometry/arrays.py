"""Array types, and small operations on rows of vectors."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.signedinteger[Any]]
Bools = NDArray[np.bool_]

_Array = TypeVar("_Array", bound=NDArray[Any])


def frozen(array: _Array) -> _Array:
    """The same array, made read-only."""
    array.setflags(write=False)
    return array


def wide(numbers: ArrayLike) -> NDArray[np.int64]:
    """Whole numbers in 64 bits, ready to be multiplied by a count.

    NumPy 1 on Windows makes 32-bit integers unless told otherwise, and SciPy does so everywhere.
    They hold any one index, but the product of two wraps around in silence.
    """
    return np.asarray(numbers, dtype=np.int64)


def pair_codes(first: ArrayLike, second: ArrayLike) -> Ints:
    """One number for each ordered pair of indices. They sort by the first, then the second."""
    return wide(first) << 32 | wide(second)


def pairs_of(codes: Ints) -> tuple[Ints, Ints]:
    """The first and second indices that ``pair_codes`` stand for."""
    return codes >> 32, codes & 0xFFFFFFFF


def phases(radians: Floats) -> NDArray[np.complex128]:
    """Unit complex numbers. Wine, under which the Windows tests run, lacks the complex ``exp``."""
    return np.cos(radians) + 1j * np.sin(radians)


def summed(places: Ints, values: Floats, size: int = 0) -> Floats:
    """The sum of ``values`` at each place from 0 to ``size`` − 1; the two have one shape."""
    return np.bincount(places.ravel(), values.ravel(), size).astype(np.float64, copy=False)


def dot(a: Floats, b: Floats) -> Floats:
    """Dot products along the last axis."""
    return np.einsum("...i,...i->...", a, b)


def cross(a: NDArray[Any], b: NDArray[Any]) -> NDArray[Any]:
    """Cross products along the last axis; exact on arrays of Python integers."""
    ax, ay, az = a[..., 0], a[..., 1], a[..., 2]
    bx, by, bz = b[..., 0], b[..., 1], b[..., 2]
    first = ay * bz - az * by
    result = np.empty((*np.shape(first), 3), dtype=np.result_type(a, b))
    result[..., 0], result[..., 1], result[..., 2] = first, az * bx - ax * bz, ax * by - ay * bx
    return result


def norm(vectors: Floats) -> Floats:
    """Lengths along the last axis."""
    return np.sqrt(dot(vectors, vectors))


def rescaled(vectors: Floats) -> Floats:
    """Each vector times the power of two that puts its length in [0.75, 1.5): the same ray."""
    doubles = np.asarray(vectors, dtype=np.float64)
    doubles = np.ldexp(doubles, -np.frexp(np.abs(doubles).max(axis=-1, keepdims=True))[1])
    return np.ldexp(doubles, -np.frexp(norm(doubles) / 1.5)[1][..., None])


def unit(vectors: Floats) -> Floats:
    """Unit vectors in float64, from non-zero vectors of any length."""
    doubles = np.asarray(vectors, dtype=np.float64)
    lengths = norm(doubles)
    if not np.all((lengths > 1e-100) & (lengths < 1e100)):
        doubles = rescaled(doubles)
        lengths = norm(doubles)
    return doubles / lengths[..., None]


def tangent_bases(points: Floats) -> Floats:
    """(n, 2, 3): two unit vectors across each unit vector, counter-clockwise seen from outside."""
    furthest_axes = np.eye(3)[np.abs(points).argmin(axis=1)]
    first = unit(cross(points, furthest_axes))
    return np.stack([first, cross(points, first)], axis=1)


def rounded(vectors: Floats) -> Floats:
    """The float32 values that Blender would store, held in float64."""
    return np.asarray(vectors).astype(np.float32).astype(np.float64)


def angles(a: Floats, b: Floats) -> Floats:
    """Angles between vectors, accurate near 0 and π."""
    return np.arctan2(norm(cross(a, b)), dot(a, b))


def determinants(points: Floats, faces: Ints) -> Floats:
    """Each face's determinant in floating point: a measure, never a verdict."""
    a, b, c = points.take(faces.T, axis=0)
    return dot(a, cross(b - a, c - a))


def widths(points: Floats, faces: Ints) -> Floats:
    """Each face's least height, as the sine of an angle; negative if it is folded or everted."""
    points = unit(points)
    a, b, c = (points[faces[:, corner]] for corner in range(3))
    longest = np.maximum.reduce([norm(cross(a, b)), norm(cross(b, c)), norm(cross(c, a))])
    return determinants(points, faces) / np.maximum(longest, 1e-300)

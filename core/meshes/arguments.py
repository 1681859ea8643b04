"""Checking what the caller hands over."""

from collections.abc import Iterable, Sized
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..errors import InputError, LimitError, MeshError
from ..geometry.arrays import Floats, Ints
from ..geometry.polygons import Polygons
from ..phrases import counted

Loops = Iterable[Iterable[int]] | Ints
"""Polygons as a caller gives them: lists of vertex numbers, or an (f, k) array."""

CORNERS_PER_VERTEX = 12
"""A triangulated sphere has under 6 corners a vertex; this allows for every face twice."""


def as_points(vertices: ArrayLike) -> Floats:
    """At least four finite points, (n, 3)."""
    if isinstance(vertices, Sized) and getattr(vertices, "ndim", None) != 0:
        limits.check_vertices(len(vertices))
    points = _numbers(vertices, "The vertices must be rows of three numbers.")
    if points.size == 0:
        points = points.reshape(0, 3)
    if points.ndim != 2 or points.shape[1] != 3:
        raise InputError(f"The vertices must have shape (n, 3), not {points.shape}.")
    wrong = np.flatnonzero(~np.isfinite(points).all(axis=1))
    if len(wrong):
        raise MeshError(
            f"The mesh has {counted(len(wrong), 'vertex')} with non-finite coordinates. "
            "Move or delete them.",
            causes={"non-finite coordinates": len(wrong)},
            vertices=wrong,
        )
    check_enough(np.arange(len(points)))
    return points


def check_enough(vertices: Ints) -> None:
    """Refuse a mesh that has only these vertices, if they are fewer than four."""
    if len(vertices) < 4:
        raise MeshError(
            f"The mesh has {counted(len(vertices), 'vertex')} in use, and a sphere needs at least "
            "four vertices.",
            causes={"too few vertices": len(vertices)},
            vertices=vertices,
        )


def as_origin(origin: ArrayLike) -> Floats:
    """One finite point."""
    problem = "The origin must be three finite numbers."
    point = _numbers(origin, problem)
    if point.shape != (3,) or not np.isfinite(point).all():
        raise InputError(problem)
    return point


def as_polygons(polygons: Loops, count: int, name: str = "polygons") -> Polygons:
    """Polygons on ``count`` vertices."""
    problem = f"The {name} must be lists of whole vertex numbers from 0 to {count - 1}."
    if isinstance(polygons, np.ndarray) and polygons.ndim == 2 and polygons.dtype != object:
        _check_corners(polygons.size)
        corners, sizes = polygons.ravel(), np.full(len(polygons), polygons.shape[1])
    else:
        try:
            rows: list[Any] = [row if isinstance(row, Sized) else list(row) for row in polygons]
            sizes = np.fromiter(map(len, rows), np.int64)
            _check_corners(int(sizes.sum()))
            corners = np.array(list(chain.from_iterable(rows)))
        except (TypeError, ValueError, OverflowError) as error:
            raise InputError(problem) from error
    if corners.ndim != 1 or (
        len(corners)
        and (corners.dtype.kind not in "iu" or corners.min() < 0 or corners.max() >= count)
    ):
        raise InputError(problem)
    return Polygons(corners.astype(np.int64), sizes.astype(np.int64), np.arange(len(sizes)))


def as_edges(edges: Loops | None, count: int) -> Ints:
    """Pairs of vertices, (e, 2)."""
    pairs = as_polygons(() if edges is None else edges, count, "edges")
    if (pairs.sizes != 2).any():
        raise InputError("The edges must be pairs of vertex numbers.")
    return pairs.corners.reshape(-1, 2)


def _numbers(values: ArrayLike, problem: str) -> Floats:
    try:
        if not np.iscomplexobj(values):
            return np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(problem) from error
    raise InputError(problem)


def _check_corners(count: int) -> None:
    if count > (limit := CORNERS_PER_VERTEX * limits.MAX_VERTICES):
        raise LimitError(
            f"The mesh has {count:,} face corners and the limit is {limit:,}. Decimate it first."
        )

"""Every check of a caller's arguments: a wrong one is an ``InputError`` that names it.

Nothing here knows the library's own types, so every folder may import it.
"""

import inspect
from collections.abc import Iterable, Sequence, Sized
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from math import gcd, lcm
from numbers import Rational
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import limits
from .errors import InputError

Loops = Iterable[Iterable[int]] | NDArray[np.integer[Any]]
"""Polygons as a caller gives them: lists of vertex numbers, or an (f, k) array."""


def check_instance(value: object, kind: type, advice: str = "") -> None:
    """Refuse anything but a ``kind``; ``advice`` says where to get one."""
    if not isinstance(value, kind):
        found = type(value).__name__
        raise InputError(f"Expected a {kind.__name__}, not {found}. {advice}".strip())


def check_progress(progress: object) -> None:
    """Refuse anything but ``None`` or a function of a fraction and a label."""
    if progress is None:
        return
    problem = "progress must be a function of the fraction done and a label, or None."
    if not callable(progress):
        raise InputError(problem)
    try:
        inspect.signature(progress).bind(0.0, "")
    except TypeError:
        raise InputError(problem) from None
    except ValueError:
        pass  # Some built-in functions do not tell their arguments.


def whole(value: object, name: str, least: int) -> int:
    """``value`` as an integer of at least ``least``."""
    if not isinstance(value, int | np.integer) or value < least:
        raise InputError(f"The {name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def between(value: object, name: str, low: float, high: float) -> float:
    """``value`` as a number strictly between ``low`` and ``high``."""
    if not isinstance(value, int | float | np.integer | np.floating) or not low < value < high:
        raise InputError(f"The {name} must be between {low:.4g} and {high:.4g}, not {value!r}.")
    return float(value)


def flag(value: object, name: str) -> bool:
    """``value`` as a switch. 0, 1 and ``None`` will do, but not a word such as "no"."""
    if value is not None and not (
        isinstance(value, int | np.integer | np.bool_) and value in (0, 1)
    ):
        raise InputError(f"{name} must be True or False, not {value!r}.")
    return bool(value)


def one_of(value: object, name: str, choices: Sequence[str]) -> str:
    """``value`` as one of some words."""
    if not isinstance(value, str) or value not in choices:
        *others, last = map(repr, choices)
        raise InputError(f"The {name} must be {', '.join(others)} or {last}, not {value!r}.")
    return value


def generator(seed: object) -> np.random.Generator:
    """The random numbers for ``seed``."""
    return np.random.default_rng(whole(seed, "seed", 0))


def as_floats(values: ArrayLike, problem: str) -> NDArray[np.float64]:
    """A copy in float64, of any shape; ``problem`` is the message if they are not real numbers."""
    try:
        if not np.iscomplexobj(values):
            return np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(problem) from error
    raise InputError(problem)


def as_point(point: ArrayLike, name: str) -> NDArray[np.float64]:
    """Three finite numbers."""
    problem = f"The {name} must be three finite numbers."
    vector = as_floats(point, problem)
    if vector.shape != (3,) or not np.isfinite(vector).all():
        raise InputError(problem)
    return vector


def as_pole(pole: ArrayLike, name: str = "pole") -> NDArray[np.float64]:
    """A direction, kept exactly: three finite numbers that are not all zero."""
    vector = as_directions(pole, f"The {name} must be three numbers.", name)
    if vector.shape != (3,) or not np.isfinite(vector).all() or not vector.any():
        raise InputError(f"The {name} must be three finite numbers, not all zero.")
    return vector


def as_vertices(vertices: ArrayLike, *, directions: bool = False) -> NDArray[np.float64]:
    """Rows of three numbers, (n, 3). Too many are refused before they are copied.

    Points in space are rounded to float64, and ``directions`` are kept exactly.
    """
    if isinstance(vertices, Sized) and getattr(vertices, "ndim", None) != 0:
        limits.check_vertices(len(vertices))
    problem = "The vertices must be rows of three numbers."
    points = (as_directions if directions else as_floats)(vertices, problem)
    if points.size == 0:
        points = points.reshape(0, 3)
    if points.ndim != 2 or points.shape[1] != 3:
        raise InputError(f"The vertices must have shape (n, 3), not {points.shape}.")
    return points


def as_directions(values: ArrayLike, problem: str, name: str = "vertex") -> NDArray[np.float64]:
    """As ``as_floats``, but no vector of three numbers is turned by rounding.

    One that float64 cannot hold, such as (1/3, 1/3, 1), is replaced by a positive multiple that it
    can. If there is none, the vector is refused.
    """
    if not has_exact_numbers(values) or (given := np.array(values, dtype=object)).shape[-1:] != (
        3,
    ):
        return as_floats(values, problem)
    vectors = []
    for index, row in enumerate(given.reshape(-1, 3).tolist()):
        try:
            vector = _exact_multiple([_as_fraction(number) for number in row])
        except (TypeError, ValueError, OverflowError):  # Not finite numbers, which callers refuse.
            vector = row
        if vector is None:
            subject = f"The {name}" if given.ndim == 1 else f"{name.capitalize()} {index}"
            raise InputError(
                f"{subject} cannot be kept exactly: no multiple of it fits in float64, which has "
                "53 bits. Convert it with float() if it may be rounded."
            )
        vectors.append(vector)
    return as_floats(vectors, problem).reshape(given.shape)


def has_exact_numbers(values: ArrayLike) -> bool:
    """Whether any number is more than a float64: a fraction, a decimal or an integer over 2⁵³."""
    try:
        array = np.asarray(values)
    except (TypeError, ValueError, OverflowError):
        return False
    if array.dtype.kind == "f" and (array is values or array.itemsize > 8):
        return array.itemsize > 8 and bool((array != array.astype(np.float64)).any())
    # NumPy rounds a large integer that stands among floats, so those are looked at one by one.
    if array.dtype.kind != "O" and not (array.dtype.kind in "fiu" and (abs(array) >= 2**53).any()):
        return False
    return any(
        abs(int(number)) > 2**53
        if isinstance(number, int | np.integer)
        else isinstance(number, Rational | Decimal)
        for number in np.array(values, dtype=object).flat
    )


def _as_fraction(number: Any) -> Fraction:
    if isinstance(number, Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    has_ratio = isinstance(number, Decimal | np.floating)
    return Fraction(*(number if has_ratio else float(number)).as_integer_ratio())


def _exact_multiple(vector: list[Fraction]) -> list[float] | None:
    """The vector itself in float64, or else a positive multiple of it, if there is one."""
    if all(abs(number) < 1e308 and float(number) == number for number in vector):
        return [float(number) for number in vector]
    # The least integers in this direction have the fewest bits, and a power of two adds none.
    numerators, denominators = zip(*(number.as_integer_ratio() for number in vector), strict=True)
    least = [number * lcm(*denominators) / gcd(*numerators) for number in vector]
    scaled = [number / 2 ** int(max(map(abs, least))).bit_length() for number in least]
    return [float(n) for n in scaled] if all(float(n) == n for n in scaled) else None


def as_triangles(faces: ArrayLike, count: int) -> NDArray[np.int64]:
    """Rows of three vertex numbers below ``count``, (f, 3)."""
    try:
        triangles = np.asarray(faces)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError("The faces must be rows of three numbers.") from error
    if triangles.ndim != 2 or triangles.shape[1] != 3:
        raise InputError(f"The faces must have shape (n, 3), not {triangles.shape}.")
    if not _are_numbers_below(triangles, count):
        raise InputError(f"The faces must be whole vertex numbers from 0 to {count - 1}.")
    return triangles.astype(np.int64)


def as_face_polygons(face_polygons: ArrayLike | None, count: int) -> NDArray[np.int64]:
    """The polygon of each of ``count`` faces. With ``None``, each face is its own."""
    if face_polygons is None:
        return np.arange(count, dtype=np.int64)
    problem = "face_polygons must give each face a polygon, numbered from 0 with no gap."
    try:
        owners = np.asarray(face_polygons)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(problem) from error
    if owners.shape != (count,) or not _are_numbers_below(owners, count):
        raise InputError(problem)
    owners = owners.astype(np.int64)
    if not np.bincount(owners).all():
        raise InputError(problem)
    return owners


def as_loops(
    loops: Loops, count: int, name: str = "polygons"
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Lists of vertex numbers below ``count``: all the numbers in a row, and each list's length."""
    problem = f"The {name} must be lists of whole vertex numbers from 0 to {count - 1}."
    if isinstance(loops, np.ndarray) and loops.ndim == 2 and loops.dtype != object:
        limits.check_corners(loops.size)
        corners, sizes = loops.ravel(), np.full(len(loops), loops.shape[1], dtype=np.int64)
    else:
        try:
            rows: list[Any] = [row if isinstance(row, Sized) else list(row) for row in loops]
            sizes = np.fromiter(map(len, rows), np.int64)
            limits.check_corners(int(sizes.sum()))
            corners = np.array(list(chain.from_iterable(rows)))
        except (TypeError, ValueError, OverflowError) as error:
            raise InputError(problem) from error
    if corners.ndim != 1 or not _are_numbers_below(corners, count):
        raise InputError(problem)
    return corners.astype(np.int64), sizes


def as_edges(edges: Loops | None, count: int) -> NDArray[np.int64]:
    """Pairs of vertex numbers below ``count``, (e, 2)."""
    ends, sizes = as_loops(() if edges is None else edges, count, "edges")
    if (sizes != 2).any():
        raise InputError("The edges must be pairs of vertex numbers.")
    return ends.reshape(-1, 2)


def _are_numbers_below(values: NDArray[Any], count: int) -> bool:
    if not values.size:
        return True
    return values.dtype.kind in "iu" and bool(values.min() >= 0 and values.max() < count)

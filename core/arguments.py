"""Checks on the arguments that the analyses and the examples share."""

import numpy as np

from .errors import InputError
from .geometry.arrays import Floats, unit
from .geometry.triangulation import SphereTriangulation


def check_triangulation(t: object) -> None:
    """Refuse anything but a ``SphereTriangulation``."""
    if not isinstance(t, SphereTriangulation):
        raise InputError(
            f"Expected a SphereTriangulation, not {type(t).__name__}. Make one with from_mesh."
        )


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


def generator(seed: object) -> np.random.Generator:
    """The random numbers for ``seed``."""
    return np.random.default_rng(whole(seed, "seed", 0))


def random_poles(count: int, seed: object) -> Floats:
    """Uniform unit vectors, from a stream apart from the one that places an example's vertices."""
    return unit(np.random.default_rng([whole(seed, "seed", 0), 1]).normal(size=(count, 3)))

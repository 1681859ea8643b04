"""Convex cells of the sphere with integer corners, cut exactly by great circles."""

from dataclasses import dataclass
from itertools import product
from math import gcd

import numpy as np

from ...geometry.arrays import Floats, cross, unit

Vector = tuple[int, int, int]


@dataclass(frozen=True)
class Cell:
    """A convex polygon, arc or point within one octant.

    Attributes
    ----------
    corners
        In order around the cell's closure, each in lowest terms.
    open_sides
        Normals of the boundary circles whose own points are not in the cell.
    """

    corners: tuple[Vector, ...]
    open_sides: tuple[Vector, ...] = ()

    def split(self, normal: Vector) -> tuple["Cell | None", "Cell | None"]:
        """The part where ``normal · p > 0``, and the rest. An empty part is ``None``."""
        values = [inner(normal, corner) for corner in self.corners]
        if min(values) > 0:
            return self, None
        if max(values) <= 0:
            return None, self
        ahead = Cell(clip(self.corners, values), (*self.open_sides, normal))
        rest = Cell(clip(self.corners, [-value for value in values]), self.open_sides)
        return ahead, rest if rest.holds(rest.middle()) else None

    def holds(self, point: Vector) -> bool:
        """Whether a point of the closure is in the cell."""
        return all(inner(normal, point) > 0 for normal in self.open_sides)

    def middle(self, skew: int = 0) -> Vector:
        """A point of the relative interior. Each ``skew`` gives another."""
        bits = max(abs(x).bit_length() for corner in self.corners for x in corner)
        scaled = []
        for k, corner in enumerate(self.corners):
            weight = (7 + (skew * (k + 1)) ** 2 % 11) << bits - max(map(abs, corner)).bit_length()
            scaled.append([weight * x for x in corner])
        x, y, z = map(sum, zip(*scaled, strict=True))
        return lowest_terms((x, y, z))


def octants() -> list[Cell]:
    """Eight closed cells that cover the sphere."""
    return [Cell(((x, 0, 0), (0, y, 0), (0, 0, z))) for x, y, z in product((-1, 1), repeat=3)]


def clip(corners: tuple[Vector, ...], values: list[int]) -> tuple[Vector, ...]:
    """The part of a convex polygon where a linear function with these values is not negative."""
    kept: list[Vector] = []
    for k, (b, there) in enumerate(zip(corners, values, strict=True)):
        a, here = corners[k - 1], values[k - 1]
        if here * there < 0:
            x, y, z = (abs(there) * p + abs(here) * q for p, q in zip(a, b, strict=True))
            kept.append(lowest_terms((x, y, z)))
        if there >= 0:
            kept.append(b)
    return tuple(dict.fromkeys(kept))


def inner(a: Vector, b: Vector) -> int:
    """The dot product."""
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def outer(a: Vector, b: Vector) -> Vector:
    """The cross product, in lowest terms."""
    return lowest_terms(tuple(cross(np.array(a, dtype=object), np.array(b, dtype=object))))


def lowest_terms(vector: Vector) -> Vector:
    """The shortest integer vector of the same direction."""
    divisor = gcd(*vector) or 1
    return vector[0] // divisor, vector[1] // divisor, vector[2] // divisor


def as_floats(vector: Vector) -> Floats:
    """The vector over a power of two, about 1 long. It is exact if float64 has the digits."""
    scale = 1 << max(map(abs, vector)).bit_length()
    return np.array([x / scale for x in vector])


def as_unit(vector: Vector) -> Floats:
    """The vector's direction, rounded."""
    return unit(as_floats(vector))

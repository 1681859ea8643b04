"""Convex cells of the sphere with integer corners, and the search that cuts regions out of them."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count, product
from math import gcd, inf

import numpy as np

from ...geometry.arrays import Floats, Ints, cross, dot, unit
from ...progress import Progress, report

Vector = tuple[int, int, int]

_POINTS_A_CELL = 8
"""One point nearly always settles a cell; a cell that eight do not is too thin for a pole."""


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


def area(corners: Floats) -> float:
    """The share of the sphere in a convex polygon of unit vectors."""
    a, b, c = corners[0], corners[1:-1], corners[2:]
    tangents = np.abs(cross(b - a, c - a) @ a), 1 + b @ a + c @ a + dot(b, c)
    return float(np.arctan2(*tangents).sum() / (2 * np.pi))


@dataclass(frozen=True, eq=False)
class Region:
    """The poles that one witness rules out: those with a positive product with every normal."""

    normals: list[Vector]
    witness: Ints

    def holds(self, point: Vector) -> bool:
        """Whether the point is in the region's interior."""
        return all(inner(normal, point) > 0 for normal in self.normals)


@dataclass(frozen=True, eq=False)
class Cover:
    """How a search ended: with a pole, with the sphere covered, or with neither.

    Attributes
    ----------
    witnesses
        Those of the regions that were cut out, if no pole was found.
    share_left
        The share of the sphere that they do not cover.
    """

    pole: Floats | None
    witnesses: tuple[Ints, ...] = ()
    complete: bool = False
    share_left: float = 0.0


def cover_sphere(
    probe: Callable[[Vector], Region | Floats | None],
    progress: Progress,
    keep_borders: bool,
    max_steps: float = inf,
) -> Cover:
    """Cut regions out of the sphere, the largest cell first, until a pole is found or none is left.

    ``probe`` gives a region that holds a point, or a pole that ends the search, or ``None`` if it
    can say nothing of that point. With ``keep_borders``, arcs and points have to be covered too.
    """
    order = count()
    queue = [(-1 / 8, next(order), cell) for cell in octants()]
    known = _KnownRegions()
    unsettled: list[float] = []
    done, steps = 0.0, 0
    while queue and steps < max_steps:
        report(progress, done, "Searching every direction")
        steps += 1
        negated_share, _, cell = heapq.heappop(queue)
        found: Region | Floats | None = None
        for skew in range(_POINTS_A_CELL):
            point = cell.middle(skew)
            found = known.holding(point) or probe(point)
            if found is not None:
                break
        if found is None:
            unsettled.append(-negated_share)
        elif isinstance(found, Region):
            known.add(found)
            covered = -negated_share
            for piece in _outside(cell, found, point):
                if keep_borders or len(piece.corners) > 2:
                    share = area(np.array([as_unit(corner) for corner in piece.corners]))
                    heapq.heappush(queue, (-share, next(order), piece))
                    covered -= share
            done += max(covered, 0.0)
        else:
            return Cover(found)
    unsettled += [-negated_share for negated_share, _, _ in queue]
    witnesses = tuple(region.witness for region in known.regions)
    return Cover(None, witnesses, not unsettled, sum(unsettled))


class _KnownRegions:
    """The regions so far, with their normals in floats too, to find those near a point quickly."""

    def __init__(self) -> None:
        self.regions: list[Region] = []
        self._normals = np.zeros((0, 3))
        self._starts: list[int] = []

    def add(self, region: Region) -> None:
        if region not in self.regions:
            self.regions.append(region)
            self._starts.append(len(self._normals))
            fresh = unit(np.array([as_floats(normal) for normal in region.normals]))
            self._normals = np.vstack([self._normals, fresh])

    def holding(self, point: Vector) -> Region | None:
        """Of those that hold the point, the one whose border is farthest from it."""
        if not self.regions:
            return None
        depths = np.minimum.reduceat(self._normals @ as_unit(point), self._starts)
        near = np.flatnonzero(depths > -1e-12)
        deepest_first = (self.regions[k] for k in near[np.argsort(-depths[near])])
        return next((region for region in deepest_first if region.holds(point)), None)


def _outside(cell: Cell, region: Region, point: Vector) -> list[Cell]:
    """Convex pieces that make up the part of ``cell`` outside a region around ``point``."""
    pieces = []
    distances = unit(np.array([as_floats(normal) for normal in region.normals])) @ as_unit(point)
    remaining: Cell | None = cell
    # The nearest circles go first: after them most of the others miss what remains.
    for k in np.argsort(distances, kind="stable"):
        if remaining is not None:
            remaining, piece = remaining.split(region.normals[k])
            pieces += [piece] if piece else []
    return pieces

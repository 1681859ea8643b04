"""Great-circle arcs as exact curves in a picture.

Points are in the picture's frame: the eye is below, at −Z, and X and Y are SVG's. A picture shows
the part of the sphere that is lower than its rim.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import acos, atan2, ceil, cos, degrees, dist, hypot, pi, sin, sqrt, tau

import numpy as np

from ..geometry.arrays import Floats, cross, dot, unit
from .picture import PICTURE

RADIUS = 500.0
"""Of the rim, in the figure's units."""

Point = tuple[float, float, float]


@dataclass(frozen=True)
class Piece:
    """Part of an arc that is wholly on one side of the rim, and at most a quarter turn long."""

    start: Point
    end: Point
    normal: Point
    shown: bool

    @property
    def turn(self) -> float:
        """The angle that it sweeps about the Z axis."""
        (ax, ay, _), (bx, by, _) = self.start, self.end
        return atan2(ax * by - ay * bx, ax * bx + ay * by)

    def reversed(self) -> "Piece":
        """The same piece, from its end to its start."""
        x, y, z = self.normal
        return Piece(self.end, self.start, (-x, -y, -z), self.shown)


@dataclass(frozen=True)
class Lens:
    """Along Z if ``source`` is ``None``, or from that height: 1 stereographic, 0 gnomonic."""

    source: float | None = None
    rim: float = 0.0

    @classmethod
    def fitted(cls, source: float, tails: Floats, heads: Floats, zoom: float) -> "Lens":
        """The flat view whose rim is a little outside some arcs, if they are within reach."""
        normals = unit(cross(tails, heads))
        crests = (cross(normals, tails)[:, 2] > 0) & (cross(normals, heads)[:, 2] < 0)
        ends = np.maximum(tails[:, 2], heads[:, 2])
        top = float(np.where(crests, np.hypot(normals[:, 0], normals[:, 1]), ends).max())
        limit = PICTURE.most_reach
        needed = sqrt(max(1 - top * top, 0)) / (source - top) if top < source - 1e-9 else limit
        if source:
            vertices = len(tails) / 3 + 2
            limit = min(max(PICTURE.crowd_reach / sqrt(vertices), PICTURE.least_reach), limit)
        reach = min(PICTURE.margin * max(needed, source), limit) / zoom
        return cls(source, 1 - 2 / (reach * reach + 1) if source else -1 / hypot(reach, 1))

    def _scale(self, height: float) -> float:
        if self.source is None:
            return RADIUS
        return RADIUS * (self.source - self.rim) / sqrt(1 - self.rim**2) / (self.source - height)

    def place(self, point: Point) -> tuple[float, float]:
        """Where a point is in the figure."""
        scale = self._scale(point[2])
        return point[0] * scale, point[1] * scale

    def magnification(self, height: float) -> float:
        """The length in the figure of a radian along the circle at a height."""
        return self._scale(min(height, self.rim))

    def pieces(self, a: Floats, b: Floats) -> list[Piece]:
        """The arc between two unit vectors, cut where it crosses the rim."""
        normal = unit(cross(a, b - a))
        ahead = cross(normal, a)
        span = atan2(float(dot(ahead, b)), float(dot(a, b)))
        start, onward, axis = a.tolist(), ahead.tolist(), _point(normal.tolist())

        def at(turn: float) -> Point:
            return _point(
                [p * cos(turn) + q * sin(turn) for p, q in zip(start, onward, strict=True)]
            )

        steps = ceil(span / (pi / 2))
        cuts = [span * step / steps for step in range(steps + 1)]
        if (top := hypot(start[2], onward[2])) > abs(self.rim):
            crest, half = atan2(onward[2], start[2]), acos(self.rim / top)
            cuts += [cut for side in (-1, 1) if 0 < (cut := (crest + side * half) % tau) < span]
        cuts.sort()
        stops = [_point(start), *map(at, cuts[1:-1]), _point(b.tolist())]
        return [
            Piece(p, q, axis, at((s + t) / 2)[2] <= self.rim)
            for (p, q), (s, t) in zip(pairwise(stops), pairwise(cuts), strict=True)
        ]

    def curve(self, piece: Piece) -> str:
        """Path commands from the piece's start to its end: a line, or arcs of an ellipse."""
        x, y, z = piece.normal
        end, sweep = pair(self.place(piece.end)), int(z > 0)
        if self.source == 0 or abs(z) < 1e-5:
            return f"L{end}"
        if self.source is None:
            return f"A{pair((RADIUS, RADIUS * abs(z)))} {degrees(atan2(x, -y)):.5f} 0 {sweep} {end}"
        radius = self._scale(0.0) / abs(z)
        return "".join(
            f"A{pair((radius, radius))} 0 0 {sweep} {pair(p)}" for p in self._stops(piece)
        )

    def _stops(self, piece: Piece) -> Iterator[tuple[float, float]]:
        """Two ends fix an arc well only if it is much less than half of its circle."""
        total = [p + q for p, q in zip(piece.start, piece.end, strict=True)]
        middle = _point([value / hypot(*total) for value in total])
        p, m, q = map(self.place, (piece.start, middle, piece.end))
        if dist(p, m) + dist(m, q) < 1.05 * dist(p, q) + 1e-6:
            yield q
        else:
            yield from self._stops(Piece(piece.start, middle, piece.normal, True))
            yield from self._stops(Piece(middle, piece.end, piece.normal, True))

    def pressed(self, point: Point) -> tuple[float, float]:
        """Where a point is in the figure once everything above the rim is pressed onto it."""
        return self.place(point) if point[2] <= self.rim else _on_rim(atan2(point[1], point[0]))

    def outline(self, piece: Piece) -> str:
        """As ``curve``, but a hidden piece runs along the rim, so that a face stays closed."""
        if piece.shown:
            return self.curve(piece)
        start, turn = atan2(piece.start[1], piece.start[0]), piece.turn
        if abs(turn) < 1e-4:
            return f"L{pair(_on_rim(start + turn))}"
        stops = (_on_rim(start + turn * share) for share in (0.5, 1.0))
        return "".join(f"A{RADIUS:g} {RADIUS:g} 0 0 {int(turn > 0)} {pair(p)}" for p in stops)


def _on_rim(azimuth: float) -> tuple[float, float]:
    return RADIUS * cos(azimuth), RADIUS * sin(azimuth)


def _point(values: list[float]) -> Point:
    return values[0], values[1], values[2]


def pair(point: tuple[float, float]) -> str:
    """Two numbers, as SVG writes them."""
    return f"{point[0]:.3f} {point[1]:.3f}"


def areas_from_below(tails: Floats, heads: Floats) -> Floats:
    """The signed area between each arc and −Z.

    Around a face these sum to its area, less 4π for the one face that holds +Z.
    """
    down = np.array([0.0, 0.0, -1.0])
    return 2 * np.arctan2(-cross(tails, heads)[:, 2], dot(tails + down, heads + down))

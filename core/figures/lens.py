"""Great-circle arcs as exact curves in a picture.

Points are in the picture's frame: the eye is below, at −Z, and X and Y are the canvas's. A picture
shows the part of the sphere that is lower than its rim.
"""

from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from math import acos, asin, atan2, ceil, cos, dist, hypot, pi, sin, sqrt, tau

import numpy as np

from ..geometry.arrays import Floats, cross, dot, norm, unit
from ..picture import rules
from ..picture.algebra import NUMPY
from .canvas import RADIUS, Arc, Curve, Spot

_STRAIGHT = 0.005
"""An arc that bulges less than this is written as a line: its ellipse is too large or too thin."""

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
    def fitted(
        cls, source: float, tails: Floats, heads: Floats, vertices: int, zoom: float
    ) -> "Lens":
        """The flat view whose rim is a little outside some arcs, if they are within reach.

        An arc may be a point, for a vertex with no edge.
        """
        normals = cross(tails, heads)
        normals /= np.maximum(norm(normals), 1e-300)[:, None]
        crests = (cross(normals, tails)[:, 2] > 0) & (cross(normals, heads)[:, 2] < 0)
        ends = np.maximum(tails[:, 2], heads[:, 2])
        top = float(np.where(crests, np.hypot(normals[:, 0], normals[:, 1]), ends).max())
        return cls(source, float(rules.rim_height(NUMPY, top, vertices, source, zoom)))

    def _scale(self, height: float) -> float:
        if self.source is None:
            return RADIUS
        return RADIUS * (self.source - self.rim) / sqrt(1 - self.rim**2) / (self.source - height)

    def place(self, point: Point) -> Spot:
        """Where a point is in the figure."""
        scale = self._scale(point[2])
        return point[0] * scale, point[1] * scale

    def magnification(self, height: float) -> float:
        """The length in the figure of a radian along the circle at a height."""
        return self._scale(min(height, self.rim))

    def pieces(self, a: Floats, b: Floats) -> list[Piece]:
        """The arc between two unit vectors, cut where it crosses the rim."""
        normal = cross(a, b - a)
        if not normal.any():
            return []
        normal = unit(normal)
        ahead = cross(normal, a)
        span = atan2(float(dot(ahead, b)), float(dot(a, b)))
        start, onward, axis = a.tolist(), ahead.tolist(), _point(normal.tolist())

        def at(turn: float) -> Point:
            return _point(
                [p * cos(turn) + q * sin(turn) for p, q in zip(start, onward, strict=True)]
            )

        steps = max(ceil(span / (pi / 2)), 1)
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

    def steps(self, piece: Piece) -> list[Arc | Spot]:
        """From the piece's start to its end: a line, or arcs of an ellipse."""
        start, end = self.place(piece.start), self.place(piece.end)
        if self.source == 0:
            return [end]
        middle = _point([p + q for p, q in zip(piece.start, piece.end, strict=True)])
        middle = _point([value / hypot(*middle) for value in middle])
        chord, via = dist(start, end), self.place(middle)
        if self.source and dist(start, via) + dist(via, end) > 1.05 * chord + 1e-6:
            # SVG fixes an arc by its ends, which serves only for much less than half a circle.
            halves = (replace(piece, end=middle), replace(piece, start=middle))
            return [step for half in halves for step in self.steps(half)]
        if abs(_wedge(start, via, end)) <= _STRAIGHT * chord:
            return [end]
        nx, ny, nz = piece.normal
        if self.source is None:
            x, y, z = piece.start
            ahead = (RADIUS * (ny * z - nz * y), RADIUS * (nz * x - nx * z))
            return [Arc((0.0, 0.0), start, ahead, 2 * asin(dist(piece.start, piece.end) / 2))]
        scale = self._scale(0.0) / nz
        return [_circular((-nx * scale, -ny * scale), start, 2 * asin(chord / (2 * scale)))]

    def pressed(self, point: Point) -> Spot:
        """Where a point is in the figure once everything above the rim is pressed onto it."""
        return self.place(point) if point[2] <= self.rim else _on_rim(atan2(point[1], point[0]))

    def outline(self, piece: Piece) -> list[Arc | Spot]:
        """As ``steps``, but a hidden piece runs along the rim, so that a face stays closed."""
        if piece.shown:
            return self.steps(piece)
        start, turn = atan2(piece.start[1], piece.start[0]), piece.turn
        if RADIUS * turn * turn / 32 <= _STRAIGHT:
            return [_on_rim(start + turn)]
        return [
            _circular((0.0, 0.0), _on_rim(start + share * turn), turn / 2) for share in (0, 0.5)
        ]

    def trace(self, pieces: list[Piece], shown: bool = True) -> list[Curve]:
        """The curves of those pieces of a path that are shown, or of those that are not."""
        runs = (list(run) for side, run in groupby(pieces, lambda p: p.shown) if side == shown)
        return [
            Curve(self.place(run[0].start), [step for piece in run for step in self.steps(piece)])
            for run in runs
        ]


def _circular(centre: Spot, start: Spot, turn: float) -> Arc:
    """The arc of a circle that turns from X toward Y, or the other way if ``turn`` is negative."""
    x, y = start[0] - centre[0], start[1] - centre[1]
    return Arc(centre, (x, y), (-y, x) if turn > 0 else (y, -x), abs(turn))


def _on_rim(azimuth: float) -> Spot:
    return RADIUS * cos(azimuth), RADIUS * sin(azimuth)


RIM = Curve(_on_rim(0), [_circular((0.0, 0.0), _on_rim(i * pi / 2), pi / 2) for i in range(4)])


def _wedge(a: Spot, b: Spot, c: Spot) -> float:
    """Twice a triangle's signed area."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _point(values: list[float]) -> Point:
    return values[0], values[1], values[2]


def areas_from_below(tails: Floats, heads: Floats) -> Floats:
    """The signed area between each arc and −Z.

    Around a face these sum to its area, less 4π for the one face that holds +Z.
    """
    down = np.array([0.0, 0.0, -1.0])
    return 2 * np.arctan2(-cross(tails, heads)[..., 2], dot(tails + down, heads + down))

"""Marks on the sphere as shapes on the page."""

import re
from itertools import pairwise
from math import atan2, cos, dist, hypot, sin, tau

import numpy as np

from ..geometry.arrays import Floats, Ints, angles, summed, unit
from ..picture import PICTURE, rules
from ..picture.algebra import NUMPY
from ..progress import Progress, report
from .canvas import RADIUS, Curve, Dot, Fill, Layer, Line, Shape, Spot, Words
from .lens import Lens, Piece
from .marks import Marks, Stroke
from .stills import Still
from .style import palette_of

FAINT = 0.45
"""The opacity of what is behind the sphere."""

LONGEST_INSIDE = 3
"""If a label has more letters than this, all the labels stand beside their dots."""

# On paper, marks are a little lighter than on a screen, and lighter still behind the sphere.
_PRINT, _FAR_LINE, _FAR_DOT = 0.85, 0.47, 0.65
_LABELLED_DOT, _LABEL_BESIDE = 6.0, 9.0
_COMMAND = re.compile(r"\\[A-Za-z]+")


class Pen:
    """Draws marks that suit the graph's size, and that thin where it is crowded.

    ``frame`` turns the drawing's space into the lens's.
    """

    def __init__(self, still: Still, lens: Lens, frame: Floats) -> None:
        subject, style, self.ink = still.subject, still.style, still.ink
        self.subject, self.style, self.lens, self.frame = subject, style, lens, frame
        self.palette, self.round = palette_of(style), lens.source is None
        self.points = points = subject.points @ frame.T
        self.edges = edges = subject.t.edges[subject.drawn]
        self.scale = RADIUS * (1 if self.round else PICTURE.flat_marks)
        self.base = self.scale * float(rules.line_radius(NUMPY, int(subject.own.sum())))
        room = room_at(edges, angles(points[edges[:, 0]], points[edges[:, 1]]), len(points))
        room *= [lens.magnification(height) for height in points[:, 2].tolist()]
        self.thinning = rules.thinning(NUMPY, room / self.base).tolist()

    def _radius(self, near: tuple[int, ...]) -> float:
        return self.base * (sum(self.thinning[v] for v in near) / len(near) if near else 1)

    def _pieces(self, stops: Floats) -> list[Piece]:
        turned = [self.frame @ stop for stop in stops]
        return [piece for a, b in pairwise(turned) for piece in self.lens.pieces(a, b)]

    def _sees(self, point: Floats) -> bool:
        return bool(point[2] <= self.lens.rim + 1e-6)

    def poles(self, north: Floats) -> Layer:
        """The axis where the sphere does not hide it, headed north; in a flat view, a dot."""
        colour, shapes = self.palette.guide, list[Shape]()
        for sign in (1, -1):
            pole = sign * self.frame @ north
            if self._sees(pole):
                shapes.append(Dot(self.lens.place(tuple(pole)), 0.015 * RADIUS, colour))
            x, y = RADIUS * pole[:2]
            # The lengths of the axis at which it comes into sight, and at which it ends.
            first, last = (
                1.0 if self._sees(pole) else RADIUS / max(hypot(x, y), 1e-9),
                PICTURE.axis_length,
            )
            if self.round and first < last and hypot(x, y) > 0.1 * RADIUS:
                tip = (x * last, y * last)
                shapes.append(Line([Curve((x * first, y * first), [tip])], colour, 5))
                shapes += [_arrowhead(tip, (x, y), 3.5, colour)] if sign > 0 else []
        return Layer("poles", shapes)

    def layers(self, marks: Marks, progress: Progress = None) -> tuple[Layer, Layer]:
        """The marks on the far side, dashed and faint, and those that are in sight."""
        far: list[Shape] = []
        near: list[Shape] = []
        shows_far_side, scale = self.round and marks.see_through, _PRINT * self.style.line_width
        for done, stroke in enumerate(marks.strokes if scale else ()):
            if done % 2000 == 0:
                report(progress, done / len(marks.strokes), "Drawing edges")
            radius = max(self._radius(stroke.near) * stroke.radius, stroke.least * self.scale)
            radius *= scale
            if len(stroke.stops) == 1:
                point = self.frame @ stroke.stops[0]
                if self._sees(point):
                    near.append(Dot(self.lens.place(tuple(point)), radius, stroke.colour))
                elif shows_far_side:
                    far.append(Dot(self.lens.place(tuple(point)), _FAR_DOT * radius, stroke.colour))
                continue
            pieces = self._pieces(stroke.stops) if stroke.has_line else []
            if curves := self.lens.trace(pieces):
                near.append(Line(curves, stroke.colour, 2 * radius))
            if shows_far_side and (curves := self.lens.trace(pieces, shown=False)):
                dashes = (3 * self.base, 2.6 * self.base)
                far.append(Line(curves, stroke.colour, 2 * _FAR_LINE * radius, dashes))
            if stroke.arrow:
                in_sight, head = self._head(stroke, stroke.arrow, radius)
                if head and (in_sight or shows_far_side):
                    (near if in_sight else far).append(head)
        return Layer(f"far-{marks.name}", far, FAINT), Layer(marks.name, near)

    def _head(self, stroke: Stroke, share: float, radius: float) -> tuple[bool, Fill | None]:
        """Whether a stroke's arrowhead is in sight, and its shape, small enough for its arc."""
        a, b = (self.frame @ stop for stop in stroke.stops[-2:])
        span = float(angles(a, b))
        if span < 1e-9:
            return False, None
        before, point = (
            unit(np.sin([(1 - s) * span, s * span]) @ [a, b]) for s in (share - 0.01, share)
        )
        in_sight = self._sees(point) and self._sees(before)
        if not (in_sight or self.round):
            return False, None
        start, spot = self.lens.place(tuple(before)), self.lens.place(tuple(point))
        size = min(radius if in_sight else radius * _FAR_DOT, 8 * dist(start, spot))
        heading = (spot[0] - start[0], spot[1] - start[1])
        return in_sight, _arrowhead(spot, heading, size, stroke.colour) if size else None

    def vertices(self, labels: list[str | None]) -> tuple[Layer, Layer]:
        """The vertices with their labels: small and grey on the far side, and those in sight."""
        far: list[Shape] = []
        near: list[Shape] = []
        style = self.style
        beside = any(self._letters(label) > LONGEST_INSIDE for label in labels if label)
        gaps = self._gaps() if beside else {}
        for vertex in np.flatnonzero(self.subject.own).tolist() if style.dot_size else ():
            number, point = int(self.subject.numbers[vertex]), self.points[vertex]
            label, in_sight = labels[number], self._sees(point)
            if label is None or not (in_sight or self.round):
                continue
            spot, chosen = self.lens.place(tuple(point)), style.vertex_colours.get(number)
            scale = style.dot_size * self._radius((vertex,)) * (1 if in_sight else _FAR_DOT)
            radius = scale * _PRINT * PICTURE.dot * (PICTURE.chosen_dot if chosen else 1)
            ink = self.ink if in_sight else self.palette.guide
            colour, words = chosen or ink, None
            if label and beside:
                turn, size = gaps.get(vertex, 0.0), _LABEL_BESIDE * scale
                reach = radius + 0.25 * size
                place = (spot[0] + reach * cos(turn), spot[1] + (reach + 0.4 * size) * sin(turn))
                align = 0.5 if abs(cos(turn)) < 0.3 else float(cos(turn) < 0)
                words = Words(place, label, size, ink, align, style.latex_labels)
            elif label:
                radius = _LABELLED_DOT * scale
                size = 2.2 * radius / max(self._letters(label), 1.6)
                words = Words(spot, label, size, _legible_on(colour), 0.5, style.latex_labels)
            (near if in_sight else far).extend([Dot(spot, radius, colour), *filter(None, [words])])
        return Layer("far-vertices", far), Layer("vertices", near)

    def _letters(self, label: str) -> int:
        if self.style.latex_labels:
            return len(_COMMAND.sub("x", label).translate(dict.fromkeys(map(ord, "${}_^ "))))
        return len(label)

    def _gaps(self) -> dict[int, float]:
        """For each vertex with an edge, the middle of the widest angle between them on the page."""
        turns: dict[int, list[float]] = {}
        for a, b in [*self.edges.tolist(), *self.edges[:, ::-1].tolist()]:
            point = self.points[a]
            if self.round or self._sees(point):
                onward = unit(point + 1e-4 * (self.points[b] - point))
                (x, y), (u, v) = self.lens.place(tuple(point)), self.lens.place(tuple(onward))
                turns.setdefault(a, []).append(atan2(v - y, u - x))
        gaps = {}
        for vertex, around in turns.items():
            low, high = max(
                pairwise([*sorted(around), min(around) + tau]), key=lambda p: p[1] - p[0]
            )
            gaps[vertex] = (low + high) / 2
        return gaps


def _arrowhead(middle: Spot, heading: Spot, radius: float, colour: str) -> Fill:
    """A triangle about a spot, for a line of some radius."""
    (x, y), scale = middle, radius / hypot(*heading)
    dx, dy = heading[0] * scale, heading[1] * scale
    half, wide = PICTURE.arrow_length / 2, PICTURE.arrow_radius
    barbs = [(x - half * dx + side * dy, y - half * dy - side * dx) for side in (wide, -wide)]
    return Fill([Curve((x + half * dx, y + half * dy), barbs)], colour)


def _legible_on(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return "#000000" if 0.3 * red + 0.6 * green + 0.1 * blue > 150 else "#ffffff"


def room_at(edges: Ints, lengths: Floats, count: int) -> Floats:
    """The room around each vertex, from the drawn edges (e, 2) and their lengths."""
    degrees = np.bincount(edges.ravel(), minlength=count)
    means = summed(edges, np.repeat(lengths, 2), count) / np.maximum(degrees, 1)
    return np.where(degrees > 2, means, np.where(degrees > 0, PICTURE.chain_room * means, 1.0))

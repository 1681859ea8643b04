"""The lines, dots and labels of an SVG figure."""

import re
from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby

import numpy as np

from ..geometry.arrays import Floats, Ints, angles
from .lens import RADIUS, Lens, Piece, pair
from .palettes import Palette
from .picture import PICTURE

Arcs = dict[tuple[int, int], list[Piece]]
"""The pieces of each edge, from its lower vertex to its higher."""

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def text(words: object) -> str:
    """Any text, made safe to put in XML."""
    return escape(_NOT_XML.sub("\ufffd", str(words)))


class Pen:
    """Draws a graph with marks that suit its size, and that thin where it is crowded."""

    def __init__(self, lens: Lens, palette: Palette, points: Floats, edges: Ints) -> None:
        self.lens, self.palette, self.points, self.edges = lens, palette, points, edges
        self.round = lens.source is None
        radius = min(PICTURE.line_scale * len(points) ** PICTURE.line_power, PICTURE.line_most)
        self.base = RADIUS * radius * (1 if self.round else PICTURE.flat_marks)
        lengths = np.repeat(angles(points[edges[:, 0]], points[edges[:, 1]]), 2)
        degrees = np.bincount(edges.ravel(), minlength=len(points))
        room = np.bincount(edges.ravel(), lengths, len(points)) / np.maximum(degrees, 1)
        room *= [lens.magnification(height) for height in points[:, 2].tolist()]
        self.thinning = np.clip(room / (PICTURE.room * self.base), PICTURE.thinnest, 1.0)

    def _path(self, pieces: list[Piece], shown: bool) -> str:
        runs = (list(run) for side, run in groupby(pieces, lambda p: p.shown) if side == shown)
        return "".join(
            f"M{pair(self.lens.place(run[0].start))}" + "".join(map(self.lens.curve, run))
            for run in runs
        )

    def equator(self, axes: Floats) -> Iterator[str]:
        """The visible part of the great circle through the first two of three axes."""
        stops = [axes[0], axes[1], -axes[0], -axes[1], axes[0]]
        pieces = [piece for i in range(4) for piece in self.lens.pieces(stops[i], stops[i + 1])]
        if path := self._path(pieces, True):
            yield (
                f'<path id="equator" fill="none" stroke="{self.palette.guide}" stroke-width="3" '
                f'stroke-dasharray="0 9" stroke-linecap="round" d="{path}"/>'
            )

    def lines(self, arcs: Arcs, width: float) -> Iterator[str]:
        """The edges: on the sphere, those of the far side first, dashed."""
        dashes = f'opacity="0.45" stroke-dasharray="{3 * self.base:.2f} {2.6 * self.base:.2f}"'
        for name, shown, weight, extra in (
            ("far-edges", False, 0.8, dashes),
            ("edges", True, 1.7, 'stroke-linecap="round"'),
        ):
            if width == 0 or not (shown or self.round):
                continue
            yield f'<g id="{name}" fill="none" stroke="{self.palette.ink}" {extra}>'
            for a, b in self.edges.tolist():
                if path := self._path(arcs[a, b], shown):
                    size = weight * width * self.base * (self.thinning[a] + self.thinning[b]) / 2
                    yield f'<path stroke-width="{size:.2f}" d="{path}"/>'
            yield "</g>"

    def dots(self, labels: Sequence[str | None] | None, size: float) -> Iterator[str]:
        """The vertices, small and faint on the far side, each with its label."""
        yield f'<g id="vertices" fill="{self.palette.ink}" font-family="sans-serif">'
        for vertex in np.unique(self.edges).tolist() if size else ():
            label = "" if labels is None else labels[vertex]
            x, y, z = self.points[vertex].tolist()
            near = z <= self.lens.rim + 1e-6
            if label is None or not (near or self.round):
                continue
            label = str(label)
            x, y = self.lens.place((x, y, z))
            radius = size * self.base * self.thinning[vertex] * (6.0 if label else 2.8)
            radius *= 1.0 if near else 0.65
            faint = "" if near else ' opacity="0.45"'
            yield f'<circle cx="{x:.3f}" cy="{y:.3f}" r="{radius:.2f}"{faint}/>'
            if label:
                height = 2.2 * radius / max(len(label), 1.6)
                yield (
                    f'<text x="{x:.3f}" y="{y + 0.36 * height:.3f}" font-size="{height:.2f}" '
                    f'fill="#ffffff" text-anchor="middle">{text(label)}</text>'
                )
        yield "</g>"

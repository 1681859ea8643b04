"""Drawings laid out as the panels of a sheet."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np
from scipy.spatial.transform import Rotation

from ..geometry.arrays import Floats, cross, norm, unit
from ..geometry.poles import upright
from ..picture import PICTURE
from ..progress import Progress, part, report
from .fills import blend, fills, triangle_colours
from .lens import RIM, Lens
from .marks import marks, witness_cycle
from .pen import Pen
from .sheet import CAPTION_SIZE, MARGIN, RADIUS, Layer, Line, Panel, Sheet, Words, half_width
from .style import FigureStyle, palette_of
from .subjects import Subject

VIEWS = {"sphere": None, "stereographic": 1.0, "gnomonic": 0.0}
"""The height from which each view projects."""

_JOG = Rotation.from_rotvec([1.3e-9, 0.7e-9, 0.0]).as_matrix()
"""Too small to see; it takes the hidden centre of a picture off any vertex or edge."""

_POINTS_A_MILLIMETRE = 72 / 25.4


@dataclass(frozen=True, eq=False)
class Viewpoint:
    """One of ``VIEWS``, the caller's pole, and the sphere's unit vectors ``eye`` and ``up``."""

    view: str
    pole: Floats
    eye: Floats
    up: Floats

    def frame(self) -> Floats:
        """The rotation that puts the eye at −Z and the top of the page at −Y."""
        if VIEWS[self.view] is not None:
            return _JOG @ upright(unit(self.pole))
        right = cross(self.up, self.eye)
        right = unit(right) if norm(right) > 1e-9 else upright(self.eye)[0]
        return _JOG @ np.array([right, cross(right, self.eye), -self.eye])


def panel(
    subject: Subject,
    viewpoint: Viewpoint,
    style: FigureStyle,
    labels: list[str | None],
    caption: str,
    progress: Progress,
) -> list[Layer]:
    """One drawing's layers, from back to front."""
    t, palette, pole, frame = subject.t, palette_of(style), viewpoint.pole, viewpoint.frame()
    pen = Pen(subject, style, _lens(subject, viewpoint, style.zoom), frame)
    arcs = []
    for done, (a, b) in enumerate(t.edges.tolist()):
        if done % 2000 == 0:
            report(progress, 0.3 * done / len(t.edges), "Drawing edges")
        arcs.append(pen.lens.pieces(pen.points[a], pen.points[b]))
    colours, cycle = triangle_colours(t, pole, style), witness_cycle(subject, pole, style)
    if style.highlight:
        paled = {colour: blend(colour, palette.blank, PICTURE.paled) for colour in set(colours)}
        lit = set(style.highlight)
        colours = [PICTURE.highlight_fill if f in lit else paled[c] for f, c in enumerate(colours)]
    for face in () if cycle is None else cycle:
        colours[face] = PICTURE.cycle_fill
    faces = fills(t, pen.points, pen.lens, arcs, colours, palette.blank, part(progress, 0.3, 0.6))
    groups = marks(subject, pole, style, cycle)
    far, near = zip(
        *(
            pen.layers(group, part(part(progress, 0.6, 1), i / len(groups), (i + 1) / len(groups)))
            for i, group in enumerate(groups)
        ),
        pen.vertices(labels),
        strict=True,
    )
    under = Words((0.0, RADIUS + 1.5 * CAPTION_SIZE), caption, CAPTION_SIZE, palette.ink)
    layers = [
        Layer("faces", faces),
        *([pen.equator(upright(unit(pole)))] if style.equator else []),
        Layer("rim", [Line([RIM], palette.guide, 2.5)]),
        *far,
        *([pen.poles(unit(pole))] if style.poles else []),
        *near,
        Layer("caption", [under] if caption else []),
    ]
    return [layer for layer in layers if layer.shapes]


def _lens(subject: Subject, viewpoint: Viewpoint, zoom: float) -> Lens:
    if (source := VIEWS[viewpoint.view]) is None:
        return Lens()
    points, own = unit(subject.t.vertices) @ viewpoint.frame().T, np.flatnonzero(subject.own)
    arcs = np.concatenate([subject.t.edges[subject.drawn], np.column_stack([own, own])])
    return Lens.fitted(source, points[arcs[:, 0]], points[arcs[:, 1]], len(own), zoom)


def sheet(panels: Sequence[list[Layer]], columns: int, width: float, title: str) -> Sheet:
    """Panels in rows, on a sheet that is ``width`` millimetres wide."""
    left, top, right, bottom = _extent([layer for layers in panels for layer in layers])
    columns = min(columns, len(panels))
    across, down = right - left, bottom - top
    placed = [
        Panel((i % columns * across, i // columns * down), layers)
        for i, layers in enumerate(panels)
    ]
    box = (left, top, columns * across, ceil(len(panels) / columns) * down)
    return Sheet(placed, box, width * _POINTS_A_MILLIMETRE / box[2], title)


def _extent(layers: list[Layer]) -> tuple[float, float, float, float]:
    """The left, top, right and bottom of a box that holds the rim, the axis and all text."""
    half = RADIUS + MARGIN
    xs, ys = [-half, half], [-half, half]
    for layer in layers:
        for shape in layer.shapes:
            if isinstance(shape, Words):
                (x, y), length = shape.spot, 2 * half_width(shape)
                # One very long name must not shrink the picture to nothing.
                length = min(length, 2 * RADIUS)
                xs += [x - shape.align * length, x + (1 - shape.align) * length]
                ys += [y - 0.9 * shape.size, y + 0.9 * shape.size]
            elif isinstance(shape, Line) and layer.name == "poles":
                x, y = shape.curves[0].end
                xs, ys = [*xs, 1.05 * x], [*ys, 1.05 * y]
    return min(xs), min(ys), max(xs), max(ys)

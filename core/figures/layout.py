"""Drawings laid out as the panels of a canvas."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np
from scipy.spatial.transform import Rotation

from ..geometry.arrays import Floats, cross, norm, unit
from ..geometry.poles import upright
from ..picture import PICTURE, Board
from ..picture.formulas import typeset, upright_text
from ..progress import Progress, part, report
from .canvas import (
    BASELINE,
    CAPTION_SIZE,
    MARGIN,
    RADIUS,
    Canvas,
    Curve,
    Dot,
    Fill,
    Layer,
    Line,
    Panel,
    Shape,
    Words,
    half_width,
)
from .fills import fills, map_fills
from .lens import RIM, Lens
from .marks import marks
from .pen import Pen
from .stills import Still
from .style import palette_of, switched_on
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
    still: Still, viewpoint: Viewpoint, labels: list[str | None], progress: Progress
) -> list[Layer]:
    """One still's layers, from back to front."""
    t, style, frame = still.subject.t, still.style, viewpoint.frame()
    palette, pen = palette_of(style), Pen(still, _lens(still.subject, viewpoint, style.zoom), frame)
    arcs = []
    for done, (a, b) in enumerate(t.edges.tolist()):
        if done % 2000 == 0:
            report(progress, 0.3 * done / len(t.edges), "Drawing edges")
        arcs.append(pen.lens.pieces(pen.points[a], pen.points[b]))
    if still.direction_map is None:
        faces = fills(still, pen.points, pen.lens, arcs, part(progress, 0.3, 0.6))
    else:
        faces = map_fills(still.direction_map, frame, pen.lens)
    groups = marks(still)
    far, near = zip(
        *(
            pen.layers(group, part(part(progress, 0.6, 1), i / len(groups), (i + 1) / len(groups)))
            for i, group in enumerate(groups)
        ),
        pen.vertices(labels),
        strict=True,
    )
    layers = [
        Layer("faces", faces),
        Layer("rim", [Line([RIM], palette.guide, 2.5)]),
        *far,
        *([pen.poles(unit(still.pole))] if "poles" in switched_on(style) else []),
        *near,
        Layer("caption", _caption(still.caption, still.maths, palette.ink)),
        Layer("board", _board(still.board, palette.ink, 2.8 if still.caption else 1.5)),
    ]
    return [layer for layer in layers if layer.shapes]


def _caption(text: str, maths: bool, ink: str) -> list[Shape]:
    """A line under the picture. One with a formula is outlines, so that no TeX has to read it."""
    middle = RADIUS + 1.5 * CAPTION_SIZE
    parts = typeset(text) if maths else [text]
    if all(isinstance(one, str) for one in parts):
        return [Words((0.0, middle), "".join(map(str, parts)), CAPTION_SIZE, ink)] if text else []
    runs = [upright_text(one) if isinstance(one, str) else one for one in parts]
    width = sum(run.width for run in runs)
    size = min(1.1 * CAPTION_SIZE, 2 * RADIUS / width)
    left, curves = -size * width / 2, []
    for run in runs:
        for outline in run.outlines:
            spots = outline * (size, -size) + (left, middle + BASELINE * CAPTION_SIZE)
            first, *rest = ((x, y) for x, y in spots.tolist())
            curves.append(Curve(first, rest))
        left += size * run.width
    return [Fill(curves, ink, by_winding=True)]


def _board(board: Board, ink: str, drop: float) -> list[Shape]:
    """Verdicts or a legend, in rows under the picture."""
    shapes: list[Shape] = []
    size = 0.8 * CAPTION_SIZE
    for number, (label, answer, is_yes) in enumerate(board.rows):
        y = RADIUS + drop * CAPTION_SIZE + 1.3 * size * number
        colour = ink if board.swatches else (PICTURE.yes_ink if is_yes else PICTURE.no_ink)[0]
        shapes.append(Words((-0.6 * RADIUS, y), label, size, ink, 0.0))
        shapes += [Words((0.7 * RADIUS, y), answer, size, colour, 1.0)] if answer else []
        shapes += [Dot((-0.7 * RADIUS, y), 0.5 * size, one) for one in board.swatches[number:][:1]]
    return shapes


def _lens(subject: Subject, viewpoint: Viewpoint, zoom: float) -> Lens:
    if (source := VIEWS[viewpoint.view]) is None:
        return Lens()
    points, own = subject.points @ viewpoint.frame().T, np.flatnonzero(subject.own)
    arcs = np.concatenate([subject.t.edges[subject.drawn], np.column_stack([own, own])])
    return Lens.fitted(source, points[arcs[:, 0]], points[arcs[:, 1]], len(own), zoom)


def canvas(panels: Sequence[list[Layer]], columns: int, width: float, title: str) -> Canvas:
    """Panels in rows, on a canvas that is ``width`` millimetres wide."""
    left, top, right, bottom = _extent([layer for layers in panels for layer in layers])
    columns = min(columns, len(panels))
    across, down = right - left, bottom - top
    placed = [
        Panel((i % columns * across, i // columns * down), layers)
        for i, layers in enumerate(panels)
    ]
    box = (left, top, columns * across, ceil(len(panels) / columns) * down)
    return Canvas(placed, box, width * _POINTS_A_MILLIMETRE / box[2], title)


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
            elif layer.name == "caption":
                ys.append(RADIUS + 2.4 * CAPTION_SIZE)
            elif isinstance(shape, Line) and layer.name == "poles":
                x, y = shape.curves[0].end
                xs, ys = [*xs, 1.05 * x], [*ys, 1.05 * y]
    return min(xs), min(ys), max(xs), max(ys)

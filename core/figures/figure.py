"""``figure_svg``, ``figure_tikz`` and ``figure_ipe``: the same arguments, and the same picture."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import ceil, inf
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from ..analysis import DirectionMap
from ..arguments import Loops, as_pole, between, one_of, whole
from ..clips import Clip
from ..errors import InputError
from ..geometry.arrays import unit
from ..geometry.poles import UP
from ..geometry.triangulation import SphereTriangulation
from ..morphs import Morph
from ..progress import Progress, part, report
from .canvas import Canvas
from .formats import ipe, svg, tikz
from .layout import VIEWS, Viewpoint, canvas, panel
from .stills import COLUMNS, Still, still_at, strip
from .style import FigureStyle, checked_style, style_on_a_map
from .subjects import check_chosen, checked_labels, subject_of

Drawable = SphereTriangulation | Morph | Clip | DirectionMap

FRONT = (0.0, -0.94, 0.34)
"""The usual eye: in front, 20° above the equator."""

_DOCSTRING = """{summary}

    A morph or a clip becomes a strip of captioned panels: its start, and the end of each step.

    Parameters
    ----------
    t
        A drawing, a ``Morph``, a ``Clip`` or a ``DirectionMap``. Only the graph's own edges and
        vertices are drawn.
    view
        ``"sphere"``, with the far side dashed; or ``"stereographic"`` or ``"gnomonic"``, seen
        from below and cut off at a circle.
    pole : (3,)
        North. With the default, a clip has its own.
    eye, up : (3,)
        For the sphere: the direction toward the viewer, and one that points up the page. By
        default a drawing is seen from a little above the equator, and a strip as its film is.
    style
        Colours, sizes and overlays.
    labels
        For each vertex, text to write on it; ``""`` for a plain dot, ``None`` for no dot.
        ``True`` writes the vertices' names, or else their numbers. By default a graph of up to 40
        vertices shows its names, if it has any.
    title
        The figure's name, which is stored in the file and not drawn.
    seam_edges : (s, 2)
        For a drawing taken from a one-bend morph, its stage's ``seam``.
    width
        Of the whole figure, in millimetres. {width}
    steps
        For a strip, the panels that each motion gets. By default a short strip gets several.
    columns
        For a strip, the panels in a row. By default rows are even, and hold at most four.
    frame
        For a clip, the one frame to draw instead of a strip, with its findings and its caption.
    progress
        Called with a fraction and a label. Returning ``False`` cancels.

    Returns
    -------
    str
        The file's text, to be saved as UTF-8.

    Examples
    --------
    >>> text = sm.{name}(sm.examples.schonhardt(0.3), "stereographic", labels=[*"abcde", "5%"])
    >>> {example}
    True
    """


class FigureFunction(Protocol):
    """The signature of ``figure_svg``, ``figure_tikz`` and ``figure_ipe``."""

    def __call__(
        self,
        t: Drawable,
        view: str = ...,
        pole: ArrayLike = ...,
        *,
        eye: ArrayLike = ...,
        up: ArrayLike = ...,
        style: FigureStyle | None = ...,
        labels: Sequence[str | None] | bool | None = ...,
        title: str = ...,
        seam_edges: Loops | None = ...,
        width: float | None = ...,
        steps: int | None = ...,
        columns: int | None = ...,
        frame: float | None = ...,
        progress: Progress = ...,
    ) -> str: ...


def _checked_width(width: object) -> float:
    millimetres = between(width, "width", -inf, inf)
    if not 1 <= millimetres <= 2000:
        raise InputError(f"The width must be from 1 to 2000 millimetres, not {width!r}.")
    return millimetres


def _for_format(
    write: Callable[[Canvas], str], widths: tuple[float, float], **words: str
) -> FigureFunction:
    """The function that draws in one format. ``widths`` are of a drawing and of a strip."""

    def figure(
        t: Drawable,
        view: str = "sphere",
        pole: ArrayLike = UP,
        *,
        eye: ArrayLike = FRONT,
        up: ArrayLike = UP,
        style: FigureStyle | None = None,
        labels: Sequence[str | None] | bool | None = None,
        title: str = "",
        seam_edges: Loops | None = None,
        width: float | None = None,
        steps: int | None = None,
        columns: int | None = None,
        frame: float | None = None,
        progress: Progress = None,
    ) -> str:
        one_of(view, "view", list(VIEWS))
        style, north = checked_style(style), as_pole(pole)
        toward, upward = unit(as_pole(eye, "eye")), unit(as_pole(up, "up"))
        if frame is not None and not isinstance(t, Morph | Clip):
            raise InputError("Only a morph or a clip has frames.")
        if isinstance(t, SphereTriangulation):
            shown = [Still(subject_of(t, seam_edges), style, north, toward)]
        elif isinstance(t, DirectionMap):
            subject, thin = subject_of(t.drawing), style_on_a_map(style)
            shown = [Still(subject, thin, north, toward, board=t.legend, direction_map=t)]
        elif isinstance(t, Morph | Clip):
            filmed = view == "sphere" and np.array_equal(eye, FRONT)
            clip = t if isinstance(t, Clip) else Clip(t).staged()
            if frame is None:
                shown = strip(clip, style, steps, from_below=filmed)
            else:
                shown = [still_at(clip, between(frame, "frame", -inf, inf), style)]
            shown = [still if filmed else replace(still, eye=toward) for still in shown]
            shown = [one if np.array_equal(pole, UP) else replace(one, pole=north) for one in shown]
        else:
            raise InputError(
                "Expected a SphereTriangulation, a Morph, a Clip or a DirectionMap, not "
                f"{type(t).__name__}."
            )
        count, first = len(shown), shown[0].subject
        width = widths[count > 1] if width is None else _checked_width(width)
        if columns is None:
            columns = ceil(count / ceil(count / COLUMNS))
        columns, texts = whole(columns, "number of columns", 1), checked_labels(labels, first)
        check_chosen(style, first)
        panels = []
        for i, still in enumerate(shown):
            share = part(progress, 0.9 * i / count, 0.9 * (i + 1) / count)
            seen = "gnomonic" if still.cue.flat else view
            panels.append(
                panel(still, Viewpoint(seen, still.pole, still.eye, upward), texts, share)
            )
        report(progress, 0.9, "Writing")
        text = write(canvas(panels, columns, width, str(title or "")))
        report(progress, 1.0, "Writing")
        return text

    figure.__name__ = figure.__qualname__ = words["name"]
    figure.__doc__ = _DOCSTRING.format(
        width=f"By default {widths[0]:.0f}, or {widths[1]:.0f} for a strip.", **words
    )
    return figure


figure_svg = _for_format(
    svg.write,
    (545 * 25.4 / 96, 1090 * 25.4 / 96),
    name="figure_svg",
    summary="The text of an SVG file, with each edge as its true ellipse, circle or line.",
    example='">5%</text>" in text',
)
figure_tikz = _for_format(
    tikz.write,
    (70, 120),
    name="figure_tikz",
    summary="A TikZ picture, which a paper can input and pdflatex can also compile alone.",
    example='"5" + chr(92) + "%" in text',
)
figure_ipe = _for_format(
    ipe.write,
    (70, 120),
    name="figure_ipe",
    summary="The text of an Ipe file, with true arcs, a layer for each part, and LaTeX labels.",
    example='"<ipe version=" in text',
)

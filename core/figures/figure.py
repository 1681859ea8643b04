"""``figure_svg``, ``figure_tikz`` and ``figure_ipe``: the same arguments, and the same picture."""

from collections.abc import Callable, Sequence
from math import ceil
from typing import Protocol, cast

from numpy.typing import ArrayLike

from ..arguments import Loops, as_pole, between, one_of, whole
from ..errors import InputError, LimitError
from ..geometry.arrays import unit
from ..geometry.poles import UP
from ..geometry.triangulation import SphereTriangulation
from ..morphs import Morph
from ..progress import Progress, part, report
from .formats import ipe, svg, tikz
from .layout import VIEWS, Viewpoint, panel, sheet
from .sheet import Sheet
from .style import FigureStyle, checked_style
from .subjects import check_chosen, checked_labels, motions, strip, subject_of

FRONT = (0.0, -0.94, 0.34)
"""The usual eye: in front, 20° above the equator."""

SIDE_ON = (0.0, -0.978, -0.208)
"""The eye for a morph: 12° under the equator, from where sinking looks like sinking."""

MAX_PANELS = 200
_COLUMNS = 4

_DOCSTRING = """{summary}

    A morph becomes a strip of captioned panels: its start, and the end of each stage.

    Parameters
    ----------
    t
        A drawing or a ``Morph``. Only the graph's own edges and vertices are drawn.
    view
        ``"sphere"``, with the far side dashed; or ``"stereographic"`` or ``"gnomonic"``, seen
        from below and cut off at a circle.
    pole : (3,)
        North.
    eye, up : (3,)
        For the sphere: the direction toward the viewer, and one that points up the page. By
        default a drawing is seen from a little above the equator, and a morph from a little below.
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
        For a strip, the panels that each stage gets. By default a short strip gets several.
    columns
        For a strip, the panels in a row. By default rows are even, and hold at most four.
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
    """The type of the three public functions."""

    def __call__(
        self,
        t: SphereTriangulation | Morph,
        view: str = ...,
        pole: ArrayLike = ...,
        **options: object,
    ) -> str: ...


def _for_format(
    write: Callable[[Sheet], str], widths: tuple[float, float], **words: str
) -> FigureFunction:
    """The function that draws in one format. ``widths`` are of a drawing and of a strip."""

    def figure(
        t: SphereTriangulation | Morph,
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
        progress: Progress = None,
    ) -> str:
        one_of(view, "view", list(VIEWS))
        style, is_strip = checked_style(style), isinstance(t, Morph)
        if is_strip and eye is FRONT:
            eye = SIDE_ON
        viewpoint = Viewpoint(
            view, as_pole(pole), unit(as_pole(eye, "eye")), unit(as_pole(up, "up"))
        )
        width = widths[is_strip] if width is None else between(width, "width", 1, 2000)
        if isinstance(t, Morph):
            shown = strip(t, _checked_steps(steps, len(motions(t))))
        elif isinstance(t, SphereTriangulation):
            shown = [(subject_of(t, seam_edges), "")]
        else:
            raise InputError(f"Expected a SphereTriangulation or a Morph, not {type(t).__name__}.")
        count = len(shown)
        if columns is None:
            columns = ceil(count / ceil(count / _COLUMNS))
        columns, texts = whole(columns, "number of columns", 1), checked_labels(labels, shown[0][0])
        check_chosen(style, shown[0][0])
        panels = []
        for i, (subject, caption) in enumerate(shown):
            share = part(progress, 0.9 * i / count, 0.9 * (i + 1) / count)
            panels.append(panel(subject, viewpoint, style, texts, caption, share))
        report(progress, 0.9, "Writing")
        text = write(sheet(panels, columns, width, str(title or "")))
        report(progress, 1.0, "Writing")
        return text

    figure.__name__ = figure.__qualname__ = words["name"]
    figure.__doc__ = _DOCSTRING.format(
        width=f"By default {widths[0]:.0f}, or {widths[1]:.0f} for a strip.", **words
    )
    return cast(FigureFunction, figure)


def _checked_steps(steps: object, stages: int) -> int:
    count = (
        max((_COLUMNS - 1) // stages, 1) if steps is None else whole(steps, "number of steps", 1)
    )
    if (moments := count * stages) >= MAX_PANELS:
        raise LimitError(
            f"The strip would have {moments + 1:,} panels and the limit is {MAX_PANELS}."
        )
    return count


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

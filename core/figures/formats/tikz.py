"""A canvas as a TikZ picture.

Arcs are written as the cubic curves that TikZ's own ``arc`` would become. TeX's arithmetic is too
coarse to make them meet, and overflows on the huge circles of a stereographic view.
"""

from collections.abc import Iterator, Sequence
from math import ceil, hypot, tan

from ..canvas import BASELINE, Arc, Canvas, Curve, Dot, Fill, Line, Shape, Spot
from ..text import latex_text

_TOLERANCE = 0.01
"""How far a cubic may be from its arc, in the figure's units."""

_ANCHORS = {0.0: "base west", 0.5: "base", 1.0: "base east"}

# LaTeX makes \@nodocument mean \relax once a document has begun.
_OPENING = r"""% Use \input in a document that loads tikz, or compile this file alone.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\smopen{}\def\smclose{}%
\else
  \def\smopen{\documentclass{article}\usepackage{tikz}%
    \usepackage[papersize={WIDTHbp,HEIGHTbp},margin=0pt]{geometry}%
    \pagestyle{empty}\topskip=0pt\begin{document}\noindent}%
  \def\smclose{\end{document}}%
\fi\smopen"""


def write(canvas: Canvas) -> str:
    """The file's text. Coordinates are in points, with Y up."""
    left, top, across, down = canvas.box
    width, height = across * canvas.scale, down * canvas.scale
    shapes = (shape for p in canvas.panels for layer in p.layers for shape in layer.shapes)
    colours = dict.fromkeys(shape.colour[1:].upper() for shape in shapes)
    lines = [f"% {latex_text(canvas.title)}"] if canvas.title else []
    lines += [
        _OPENING.replace("WIDTH", f"{width + 0.01:.2f}").replace("HEIGHT", f"{height + 0.01:.2f}"),
        r"\begin{tikzpicture}[x=1bp, y=1bp, even odd rule, line cap=round, line join=round,",
        r"  label text/.style={inner sep=0pt, font=\fontsize{10}{12}\selectfont, transform shape}]",
        *(rf"\definecolor{{sm{code}}}{{HTML}}{{{code}}}" for code in colours),
        rf"\useasboundingbox (0,0) rectangle ({width:.3f},{-height:.3f});",
    ]
    for panel in canvas.panels:
        page = _Page(canvas.scale, panel.centre[0] - left, panel.centre[1] - top)
        for layer in panel.layers:
            faint = f"[opacity={layer.opacity:g}]" if layer.opacity < 1 else ""
            lines += [rf"\begin{{scope}}{faint} % {layer.name}", *map(page.command, layer.shapes)]
            lines.append(r"\end{scope}")
    return "\n".join([*lines, r"\end{tikzpicture}%", "\\smclose\n"])


class _Page:
    """Writes the shapes of a panel whose middle is at ``x`` and ``y`` on the canvas."""

    def __init__(self, scale: float, x: float, y: float) -> None:
        self.scale, self.x, self.y = scale, x, y

    def command(self, shape: Shape) -> str:
        colour, scale = f"sm{shape.colour[1:].upper()}", self.scale
        if isinstance(shape, Fill):
            rule = ", nonzero rule" if shape.by_winding else ""
            return rf"\fill[{colour}{rule}] {self._path(shape.curves, ' -- cycle')};"
        if isinstance(shape, Line):
            pen = f"{colour}, line width={shape.width * scale:.3f}bp"
            if shape.dashes:
                on, off = (length * scale for length in shape.dashes)
                pen += f", dash pattern=on {on:.3f}bp off {off:.3f}bp"
            if not shape.is_round:
                pen += ", line cap=butt"
            return rf"\draw[{pen}] {self._path(shape.curves, '')};"
        if isinstance(shape, Dot):
            radius = shape.radius * scale
            return rf"\fill[{colour}] {self._point(shape.centre)} circle[radius={radius:.3f}];"
        x, y = shape.spot
        text = shape.text if shape.is_latex else latex_text(shape.text)
        size = max(shape.size * scale / 10, 0.01)
        return (
            rf"\node[label text, text={colour}, anchor={_ANCHORS[shape.align]}, scale={size:.3f}] "
            f"at {self._point((x, y + BASELINE * shape.size))} {{{text}}};"
        )

    def _point(self, spot: Spot) -> str:
        return f"({(self.x + spot[0]) * self.scale:.3f},{-(self.y + spot[1]) * self.scale:.3f})"

    def _path(self, curves: Sequence[Curve], close: str) -> str:
        """A step a line, after the first: TeX cannot read a very long line."""
        texts = []
        for curve in curves:
            steps = [text for step in curve.steps for text in self._steps(step)]
            texts.append(f"{self._point(curve.start)} " + "\n  ".join(steps) + close)
        return "\n  ".join(texts)

    def _steps(self, step: Arc | Spot) -> Iterator[str]:
        if not isinstance(step, Arc):
            yield f"-- {self._point(step)}"
            return
        # A cubic strays from a circle of radius r by r·angle⁶/55296.
        longest = (55296 * _TOLERANCE / hypot(*step.u, *step.v)) ** (1 / 6)
        count = max(ceil(step.span / longest), 1)
        turn = step.span / count
        for i in range(count):
            handles = []
            for at, reach in ((i * turn, tan(turn / 4)), ((i + 1) * turn, -tan(turn / 4))):
                (x, y), (dx, dy) = step.at(at), step.velocity(at)
                handles.append(self._point((x + 4 / 3 * reach * dx, y + 4 / 3 * reach * dy)))
            yield f".. controls {' and '.join(handles)} .. {self._point(step.at((i + 1) * turn))}"

"""A figure as flat shapes: the one description that every format writes.

X runs to the right and Y down the page, from the middle of a panel, whose rim has ``RADIUS``.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import cos, sin

RADIUS = 500.0
"""Of a panel's rim, in the figure's units."""

MARGIN = 45.0
"""The least room around the rim."""

CAPTION_SIZE = 0.13 * RADIUS

BASELINE = 0.34
"""How far a line of text's baseline is under its middle, as a share of its size."""

Spot = tuple[float, float]


@dataclass(frozen=True)
class Arc:
    """The points ``centre + u cos s + v sin s`` of an ellipse, for s from 0 to ``span`` < π."""

    centre: Spot
    u: Spot
    v: Spot
    span: float

    def at(self, turn: float) -> Spot:
        """The point for s = ``turn``."""
        (x, y), (ux, uy), (vx, vy) = self.centre, self.u, self.v
        return x + ux * cos(turn) + vx * sin(turn), y + uy * cos(turn) + vy * sin(turn)

    def velocity(self, turn: float) -> Spot:
        """The derivative of ``at``."""
        (ux, uy), (vx, vy) = self.u, self.v
        return vx * cos(turn) - ux * sin(turn), vy * cos(turn) - uy * sin(turn)


@dataclass(frozen=True)
class Curve:
    """From ``start`` along arcs, and along straight lines to spots."""

    start: Spot
    steps: Sequence[Arc | Spot]

    @property
    def end(self) -> Spot:
        """Where the last step arrives."""
        last = self.steps[-1]
        return last.at(last.span) if isinstance(last, Arc) else last


@dataclass(frozen=True)
class Fill:
    """What lies inside an odd number of closed curves; or ``by_winding``, what they wind round."""

    curves: Sequence[Curve]
    colour: str
    by_winding: bool = False


@dataclass(frozen=True)
class Line:
    """Open curves. With ``dashes``, a length drawn and a length left out; 0 draws dots."""

    curves: Sequence[Curve]
    colour: str
    width: float
    dashes: tuple[float, float] | None = None

    @property
    def is_round(self) -> bool:
        """Whether its ends are round. Those of a dash are square."""
        return not (self.dashes and self.dashes[0])


@dataclass(frozen=True)
class Dot:
    """A disc."""

    centre: Spot
    radius: float
    colour: str


@dataclass(frozen=True)
class Words:
    """One line of text, centred in height. ``align`` is the share of its width left of ``spot``."""

    spot: Spot
    text: str
    size: float
    colour: str
    align: float = 0.5
    is_latex: bool = False


Shape = Fill | Line | Dot | Words


@dataclass(frozen=True)
class Layer:
    """Shapes of one meaning, from back to front."""

    name: str
    shapes: Sequence[Shape]
    opacity: float = 1.0


@dataclass(frozen=True)
class Panel:
    """One picture of a drawing, with its middle at ``centre`` on the canvas."""

    centre: Spot
    layers: Sequence[Layer]


@dataclass(frozen=True)
class Canvas:
    """Panels in a box of left, top, width and height. A unit is ``scale`` PostScript points."""

    panels: Sequence[Panel]
    box: tuple[float, float, float, float]
    scale: float
    title: str


def half_width(words: Words) -> float:
    """A generous guess at half the width of some text, whose font is the reader's."""
    widths = (
        1.7 if ord(letter) >= 0x2E80 else 1.5 if letter in "%@&mw" or letter.isupper() else 1
        for letter in words.text
    )
    return 0.3 * words.size * sum(widths)

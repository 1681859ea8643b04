"""How the frame is shared between the drawings, their titles and their captions."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

from ..model.look.lettering import NOTE_DROP, NOTE_SIZE, TITLE_SIZE

PICTURE = 1.25
"""Radii above and below a sphere's centre that any view of it needs, with its axis."""

_LETTER = 0.35 * NOTE_SIZE
"""The mean width of a note's letters."""

_MARGIN = 0.045
"""Under a caption's last baseline."""

_FILLED = 0.93
"""The share of a drawing's width that words may take."""

_NARROWEST = 0.72
"""Beside many others, words shrink until a drawing is this many times as wide as their scale."""

_MOST_LINES = 4


@dataclass(frozen=True)
class Framing:
    """In radii.

    Attributes
    ----------
    half_width, half_height
        Of the frame.
    drop
        How far the frame's middle is below the spheres' centres.
    cell
        The width that each drawing has.
    scale
        The unit of the words' sizes: the frame's height, unless that would crowd them.
    depth
        The height of a caption, in that unit.
    """

    half_width: float
    half_height: float
    drop: float
    cell: float
    scale: float
    depth: float

    @classmethod
    def of(
        cls, ratio: float, notes: Sequence[str], count: int = 1, spacing: float = 0.0
    ) -> "Framing":
        """For a row of drawings ``spacing`` apart, with room under them for the longest note."""
        lines, over = 1, (TITLE_SIZE if count > 1 else 0.0)
        while True:
            depth = NOTE_DROP + (lines - 1) * NOTE_SIZE + _MARGIN if notes else 0.0
            height = max(2 * PICTURE / (1 - depth - over), count * spacing / ratio)
            cell = spacing if count > 1 else height * ratio
            scale = min(height, cell / _NARROWEST)
            made = cls(
                height * ratio / 2, height / 2, (depth - over) * scale / 2, cell, scale, depth
            )
            if lines == _MOST_LINES or all(made.wrapped(n).count("\n") < lines for n in notes):
                return made
            lines += 1

    @property
    def text_width(self) -> float:
        """What a caption may take, in the unit of its sizes."""
        return _FILLED * self.cell / self.scale

    def wrapped(self, note: str) -> str:
        """A note in as few lines as fit, of about equal length."""
        most = int(self.text_width / _LETTER)
        count = len(textwrap.wrap(note, most))
        widths = range(max(len(note) // max(count, 1), 1), most)
        tries = (textwrap.wrap(note, width, break_long_words=False) for width in widths)
        return "\n".join(next((t for t in tries if len(t) == count), textwrap.wrap(note, most)))

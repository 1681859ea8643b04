"""How the frame is shared between the drawings, their titles, their captions and the board."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..model.look import lettering
from ..model.look.lettering import GAUGE_WIDTH, NOTE_DROP, NOTE_SIZE, TITLE_DROP, TITLE_SIZE

PICTURE = 1.25
"""Radii above and below a sphere's centre that any view of it needs, with its axis."""

_FILLS = 0.85
"""With the words beside it, the sphere's share of the frame's height."""

_SHIFT, _COLUMN = 0.87, (0.38, 2.02)
"""Radii. The sphere is then this far left of the middle, and the words stand between these two."""

_MARGIN = 0.045
"""Under a caption's last baseline."""

_OVER = 0.015
"""From the top of the picture to its title's baseline, in the unit of the words' sizes."""

_FILLED = 0.93
"""The share of a drawing's width that words may take."""

_NARROWEST = 0.72
"""Beside many others, words shrink until a drawing is this many times as wide as their scale."""

_MOST_LINES, _BOARD_SIZE = 4, 0.7


@dataclass(frozen=True)
class Framing:
    """The layout of the frame, in radii of the sphere.

    Attributes
    ----------
    half_width, half_height
        Of the frame.
    drop, shift
        How far the frame's middle is below the spheres' centres, and to the right of them.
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
    shift: float = 0.0

    @classmethod
    def beside(cls, ratio: float, has_words: bool) -> "Framing":
        """For one large sphere, with its words to the right."""
        half, shift = 1 / _FILLS, _SHIFT if has_words else 0.0
        return cls(half * ratio, half, 0.0, 2 * (half * ratio - shift), 2 * half, 0.0, shift)

    @classmethod
    def below(
        cls,
        ratio: float,
        notes: Sequence[str],
        count: int,
        spacing: float,
        has_board: bool,
        has_headings: bool,
    ) -> "Framing":
        """For a row of drawings ``spacing`` apart, with room under them for a note or a board."""
        lines, over = _MOST_LINES if has_board else 1, TITLE_SIZE * has_headings
        while True:
            depth = NOTE_DROP + (lines - 1) * NOTE_SIZE + _MARGIN if notes else 0.0
            height = max(2 * PICTURE / (1 - depth - over), count * spacing / ratio)
            cell = spacing if count > 1 else height * ratio
            scale = min(height, cell / _NARROWEST)
            made = cls(
                height * ratio / 2, height / 2, (depth - over) * scale / 2, cell, scale, depth
            )
            if lines == _MOST_LINES or all(made.note(n).count("\n") < lines for n in notes):
                return made
            lines += 1

    @property
    def text_width(self) -> float:
        """What a caption may take, in the unit of its sizes."""
        return (_COLUMN[1] - _COLUMN[0] if self.shift else _FILLED * self.cell) / self.scale

    def note(self, letters: str) -> str:
        """A note, broken into lines."""
        return lettering.wrapped(letters, self.text_width / NOTE_SIZE)

    def title(self, letters: str) -> str:
        """A title. Under a picture it has one line, and shrinks to fit."""
        if self.shift:
            return lettering.wrapped(letters, self.text_width / TITLE_SIZE)
        return lettering.left_to_right(letters)

    def caption(
        self, place: float, has_board: bool
    ) -> tuple[tuple[float, float, float], dict[str, object]]:
        """Where a caption's object is, from the frame's middle, and the inputs that lay it out.

        ``place`` counts the drawings from the middle of their row.
        """
        inputs: dict[str, object] = {"Beside": bool(self.shift), "Width": self.text_width}
        if self.shift:
            top = TITLE_DROP + (0.29 if has_board else 0.07)
            board = -0.06 - top
            inputs["Depth"] = -board - NOTE_SIZE if has_board else top + 0.45
            return (_COLUMN[0], top * self.scale, 0.0), inputs | {"Board Place": (0, board, 1)}
        # The board takes the note's place.
        rise, size = 2 * PICTURE / self.scale, min(self.text_width / GAUGE_WIDTH, _BOARD_SIZE)
        inputs["Board Place"] = (-size * GAUGE_WIDTH / 2, 0.01 - NOTE_DROP, size)
        inputs |= {"Rise": rise + _OVER, "Depth": max(self.depth - _OVER, 0.1)}
        return (place * self.cell, self.drop - PICTURE, 0.0), inputs

"""The board of verdicts that stands beside the sphere."""

from dataclasses import dataclass
from typing import Protocol


class Verdicts(Protocol):
    """What a board reads of a clip's ``Readout``."""

    @property
    def coherent(self) -> bool | None: ...
    @property
    def shellable(self) -> bool | None: ...
    @property
    def sinkable(self) -> bool | None: ...
    @property
    def radius(self) -> float | None: ...
    @property
    def value(self) -> str: ...


@dataclass(frozen=True)
class Board:
    """The lines of a board, as every output writes them.

    Attributes
    ----------
    rows
        Each has a label, an answer, and whether that answer is written in the colour of a Yes.
    gauge
        How full the bar under the rows is, from 0 to 1, or ``None`` for no bar. A tick in its
        middle stands for a spectral radius of 1. It has the colour of the last row.
    swatches
        For a legend, the colour that each row explains.
    """

    rows: tuple[tuple[str, str, bool], ...] = ()
    gauge: float | None = None
    swatches: tuple[str, ...] = ()


def board_of(readout: Verdicts) -> Board:
    """The board that shows a readout. It has no rows if the readout is empty.

    Parameters
    ----------
    readout
        The verdicts at one frame, as in ``Clip.readouts``.

    Returns
    -------
    Board

    Examples
    --------
    >>> sm.board_of(sm.Readout(shellable=False, sinkable=True, radius=0.5)).rows[-1]
    ('Spectral radius', '0.50', True)
    """
    rows = [(readout.value, "", True)] if readout.value else []
    for name in ("coherent", "shellable", "sinkable"):
        if (answer := getattr(readout, name)) is not None:
            rows.append((name.title(), "Yes" if answer else "No", bool(answer)))
    if (radius := readout.radius) is None:
        return Board(tuple(rows))
    # A radius near 1 gets the digits that show which side it is on.
    digits = next((n for n in (2, 3, 4) if round(radius, n) != 1), 2)
    below = radius < 1 if readout.sinkable is None else readout.sinkable
    rows.append(("Spectral radius", f"{radius:.{digits}f}", bool(below)))
    return Board(tuple(rows), min(radius / 2, 1.0))

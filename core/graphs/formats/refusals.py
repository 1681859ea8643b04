"""What a graph file may hold, and how a fault in one is worded."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from ...errors import InputError, LimitError
from ...limits import MAX_VERTICES
from ...phrases import counted

MAX_BYTES = 200_000_000
"""The size of a file that is read whole, or of one graph in a file that is read graph by graph."""

MAX_EDGES = 6 * MAX_VERTICES
"""Edges as listed: enough for the largest planar graph with each edge given from both ends."""

MAX_NONPLANAR_EDGES = 50_000
"""Edges up to which a graph that is too dense to be planar is read, to show where it fails."""

MAX_BLANK_LINES = 100_000
"""Blank lines and comments in a row."""

MAX_DEPTH = 100
"""Brackets, braces or XML elements inside one another."""


def fault(line: int | None, cause: str) -> InputError:
    """The error for a broken or ambiguous file."""
    return InputError(cause if line is None else f"line {line}: {cause}")


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Put a file's name before the message of any fault in it."""
    try:
        yield
    except (InputError, LimitError) as error:
        joint = "," if str(error).startswith(("line ", "graph ")) else ":"
        error.args = (f"{name}{joint} {error}",)
        raise error from None


def dropped(loops: int, repeats: int) -> list[str]:
    """The notes for the edges that a simple graph cannot have."""
    counts = ((loops, "loop"), (repeats, "repeated edge"))
    return [f"dropped {counted(count, noun)}" for count, noun in counts if count]


def shown(value: object) -> str:
    """A piece of a file as a message quotes it: short, and on one line."""
    text = str(value)
    text = text if len(text) <= 40 else text[:39] + "…"
    return '"' + "".join(c if c.isprintable() else " " for c in text) + '"'


def line_at(text: str, offset: int) -> int:
    """The line that holds a character, counted from 1."""
    return text.count("\n", 0, offset) + 1


def coordinate(value: object) -> float | None:
    """A finite number, or None. Text may have a decimal comma or a typographic minus sign."""
    if isinstance(value, str):
        value = value.replace(",", ".").replace("−", "-")
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return None
    try:
        number = float(value)
    except (ValueError, OverflowError):
        return None
    return number if math.isfinite(number) else None


def check_size(vertices: int = 0, edges: int = 0) -> None:
    """Refuse a graph that is too large, before it is built."""
    for count, limit, noun in ((vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges")):
        if count > limit:
            raise LimitError(f"the graph has more than the limit of {limit:,} {noun}.")


def check_density(vertices: int, edges: int) -> None:
    """Refuse a large graph that Euler's formula shows not to be planar."""
    if edges > max(3 * vertices - 6, MAX_NONPLANAR_EDGES):
        raise LimitError(
            f"the graph is not planar: {vertices:,} vertices have {edges:,} edges or more, and a "
            f"planar graph has at most {3 * vertices - 6:,}."
        )


def check_bytes(count: int) -> None:
    """Refuse too much text for one graph."""
    if count > MAX_BYTES:
        raise LimitError(f"it is larger than the limit of {MAX_BYTES // 10**6} MB for one graph.")


def too_deep(line: int) -> LimitError:
    """The error for nesting past ``MAX_DEPTH``."""
    return LimitError(f"line {line}: the nesting is deeper than the limit of {MAX_DEPTH} levels.")

"""Text with no signature, read in the one way that accounts for all of its rows and columns.

Each reader offers the readings that it can defend, or says which line it cannot account for. Two
readings that give different graphs are a refusal that names both.
"""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise

import networkx as nx

from ...errors import AmbiguityError, InputError
from ...phrases import counted
from . import adjacency, edge_list, matrix
from .collector import Record
from .refusals import MAX_EDGES, check_size, fault
from .rows import Reading, Table
from .source import Source

Reader = Callable[[Table, bool | None, bool], Iterator[Reading]]
"""Takes a table, whether it has a header, and whether the user has chosen this format."""

FORMATS: dict[str, tuple[str, Reader]] = {
    "edges": ("an edge list", edge_list.readings),
    "adjacency": ("adjacency lists", adjacency.readings),
    "matrix": ("an adjacency matrix", matrix.readings),
    "faces": ("a list of faces", adjacency.face_readings),
}
"""What a message calls each, and its reader."""

_SUFFIXES = {".adjlist": "adjacency", ".edgelist": "edges", ".edges": "edges", ".el": "edges"}
_BLANK_ROWS = re.compile(r"\n(?:[ \t,;]*+\n)++")
_FIRST_HEAD = re.compile(r"^[ \t]*+(\w++)[ \t]*+:", re.MULTILINE)

_CELLS_A_ROW = 8
"""More numbers and words than a row of an edge list is expected to have."""


def records(
    source: Source, format: str | None = None, header: bool | None = None
) -> Iterator[Record]:
    """The graph of a text, or each of several that follow one another."""
    lines, words = source.count_lines_and_words()
    check_size(edges=max(lines, (words - _CELLS_A_ROW * lines) // 2))
    text = source.text()
    if text.count("\n") > 2 * MAX_EDGES:
        raise fault(None, "it is nearly all blank lines.")
    starts, format = _parts(text, format, header)
    line = 1
    for start, end in pairwise([*starts, len(text)]):
        part = text[start:end]
        yield partial(_graph, part, line, format, header, _SUFFIXES.get(source.suffix))
        line += part.count("\n")


def _parts(text: str, format: str | None, header: bool | None) -> tuple[list[int], str | None]:
    """Where each graph starts, and their format.

    A text is cut at its blank rows, or where its lists start again, only if each of the first two
    parts is confirmed as a whole graph and they use the same names.
    """
    cuts = [[0, *(gap.end() for gap in _BLANK_ROWS.finditer(text.rstrip()))]]
    if head := _FIRST_HEAD.search(text):
        again = re.compile(rf"^[ \t]*+{head[1]}[ \t]*+:", re.MULTILINE)
        cuts.append([0, *(row.start() for row in again.finditer(text, head.end()))])
    for starts in cuts:
        # A title above the first graph belongs to it.
        for starts in (starts, [0, *starts[2:]]):  # noqa: B020
            pair = []
            for start, end in list(pairwise([*starts[:3], len(text)]))[:2]:
                pair += _confirmed(text[start:end], format, header) if starts[1:] else []
            if len(pair) == 2 and pair[0].graph.vertices.keys() & pair[1].graph.vertices:
                return starts, pair[0].format
    return [0], format


def _confirmed(text: str, format: str | None, header: bool | None) -> list[Reading]:
    try:
        reading = _chosen(Table(text), format, header, None)
    except InputError:
        return []
    return [reading] if reading.is_confirmed and reading.format != "faces" else []


def _graph(
    text: str, line: int, format: str | None, header: bool | None, suggested: str | None
) -> nx.Graph:
    reading = _chosen(Table(text, line), format, header, suggested)
    graph = reading.graph.graph()
    graph.graph["read_as"] = FORMATS[reading.format][0]
    return graph


def _chosen(
    table: Table, format: str | None, header: bool | None, suggested: str | None
) -> Reading:
    """The one reading of a table. ``suggested`` is the format that the file's suffix names."""
    if not table.rows:
        raise fault(None, edge_list.NO_EDGES)
    readings: list[Reading] = []
    faults: dict[str, InputError] = {}
    for name in [format] if format else FORMATS:
        try:
            readings += FORMATS[name][1](table, header, name == format)
        except InputError as error:
            faults[name] = error
    if any(reading.is_confirmed for reading in readings):
        readings = [reading for reading in readings if not reading.is_doubtful]
    readings = [reading for reading in readings if reading.format == suggested] or readings
    distinct = [r for k, r in enumerate(readings) if not any(map(r.agrees_with, readings[:k]))]
    if len(distinct) == 1:
        return distinct[0]
    if distinct:
        raise _ambiguity(distinct)
    # A reader that does not recognise the text at all offers nothing and raises nothing.
    for name in ("matrix", "adjacency", "edges", "faces"):
        if name in faults:
            raise faults[name]
    raise fault(None, f"it cannot be read as {FORMATS[format or 'edges'][0]}.")


def _ambiguity(readings: list[Reading]) -> AmbiguityError:
    choices = []
    for reading in readings:
        has_rival = sum(other.format == reading.format for other in readings) > 1
        name = FORMATS[reading.format][0]
        if has_rival:
            name += " under a header" if reading.header else " with no header"
        choices.append((reading.format, reading.header if has_rival else None, name))
    ways = (
        f"{name} ({counted(len(reading.graph.vertices), 'vertex')}, "
        f"{counted(len(reading.edge_set()), 'edge')}; format={format!r}"
        f"{'' if header is None else f', header={header}'})"
        for reading, (format, header, name) in zip(readings, choices, strict=True)
    )
    doubt = next((reading.doubt for reading in readings if reading.doubt), "")
    return AmbiguityError(f"{doubt}it can be read as {' or as '.join(ways)}.", readings=choices)

"""Edge lists, as people type them and as spreadsheets and programs save them."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import networkx as nx

from . import numbered_lists
from .collector import Collector, Record
from .edge_headings import below_the_header, without_counts
from .edge_names import tidy_names
from .edge_rows import ARROW, NUMBER, Row, Table
from .refusals import fault, shown
from .source import Source

EXTRA = "dropped the weights or other columns"

_WEIGHT = re.compile(rf"(?:\s|:\s?|\s?[(\[]){NUMBER.pattern}[)\]]?$")


def records(source: Source) -> Iterator[Record]:
    """The one graph of a file."""
    yield partial(_graph, source)


def _graph(source: Source) -> nx.Graph:
    text = source.text()
    if known := numbered_lists.collected(text):
        return known.graph()
    table, graph = Table(text), Collector()
    rows = list(table.rows())
    if rows and not numbered_lists.add_matrix(graph, rows, table):
        _drop_path_weights(graph, rows, table)
        rows, columns = below_the_header(graph, rows, table)
        _add_rows(graph, without_counts(graph, rows), columns, table)
        tidy_names(graph)
    if not graph.edges:
        raise fault(
            next(iter(table.lines), None),
            'found no edges. Write two names on each line, such as "a b" or "a, b".',
        )
    graph.directed = any(map(ARROW.search, table.lines.values()))
    return graph.graph()


def _drop_path_weights(graph: Collector, rows: list[Row], table: Table) -> None:
    """Take the 3 from ``a - b 3``, unless names end in numbers, as in ``Room 1 - Room 2``."""
    paths = [row for row in rows if row.kind == "path" and len(row.cells) > 1]
    numbered = any(_WEIGHT.search(row.cells[0][-60:]) for row in paths)
    weighted = []
    for row in paths:
        end = row.cells[-1]
        if (weight := _WEIGHT.search(end[-60:])) and (not numbered or weight[0][-1] in ")]"):
            row.cells[-1] = end[: -len(weight[0])].rstrip(" :")
            weighted.append(Row(row.line, "words", [*row.cells[-2:], weight[0].strip(" :()[]")]))
    if weighted:
        graph.notes.append(EXTRA)
    if len(weighted) < len(paths):
        names = {cell for row in paths for cell in row.cells}
        for row in weighted:
            _check_extras(row, names, table)


def _add_rows(
    graph: Collector, rows: list[Row], columns: tuple[int, int] | None, table: Table
) -> None:
    names = {cell for row in rows for cell in row.cells[:2]}
    spaced = any(" " in cell for row in rows if row.kind != "words" for cell in row.cells[:2])
    widths = {len(row.cells) for row in rows if row.kind in ("columns", "words")}
    listed: set[tuple[str, str]] = set()
    for row in rows:
        cells = row.cells
        if row.kind == "words" and spaced and " ".join(cells) in names:
            continue
        if row.kind in ("columns", "words"):
            is_lone = len(rows) == 1 and columns is None
            if is_lone or (row.kind == "words" and (spaced or columns is None or len(widths) > 1)):
                _check_words(row, names, spaced and row.kind == "words", len(widths) > 1, table)
            elif columns is None and len(widths) > 1:
                _check_extras(row, names, table)
            if len(cells) > 2:
                graph.notes.append(EXTRA)
            cells = [cells[k] for k in columns or (0, 1) if k < len(cells)]
        if not all(cells) or not cells:
            line = shown(table.revealed(table.lines[row.line]))
            raise fault(row.line, f"an edge in {line} lacks one of its ends.")
        ends = [table.revealed(cell) for cell in cells]
        for end in ends:
            graph.mention(end)
        if row.kind != "neighbours":
            for tail, head in pairwise(ends):
                graph.edge(tail, head, row.line)
            continue
        for head in ends[1:]:
            # An edge that is listed from both ends is no repeat.
            if (head, ends[0]) not in listed:
                graph.edge(ends[0], head, row.line)
            listed.add((ends[0], head))


def _check_words(row: Row, names: set[str], spaced: bool, ragged: bool, table: Table) -> None:
    """Refuse words between spaces that can be read in more than one way."""
    if spaced or not all(NUMBER.fullmatch(table.revealed(cell)) for cell in row.cells[2:]):
        raise fault(
            row.line,
            f"it is not clear which two names {shown(table.revealed(table.lines[row.line]))} "
            "joins. Put one comma between them, or quotation marks around each.",
        )
    if ragged:
        _check_extras(row, names, table)


def _check_extras(row: Row, names: set[str], table: Table) -> None:
    """Refuse a row that is longer than others and goes on with vertices."""
    if len(row.cells) > 2 and names.issuperset(row.cells[2:]):
        first, second, third = (table.revealed(cell) for cell in row.cells[:3])
        raise fault(
            row.line,
            f"{shown(third)} could be a weight or another neighbour. For neighbours write "
            f'{shown(f"{first}: {second} {third}")}; for weights add the header "from to weight".',
        )

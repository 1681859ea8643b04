"""Edge lists, as people type them and as spreadsheets and programs save them."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import networkx as nx

from . import numbered_lists
from .collector import Collector, Record
from .edge_rows import ARROW, NUMBER, TERSE, Row, Table
from .refusals import fault, shown
from .source import Source

PREAMBLE = 10
"""The most rows that a title and a header take."""

EXTRA = "dropped the weights or other columns"

_TAILS = re.compile(r"source|src|from|start|tail|origin|parent|von|quelle", re.IGNORECASE)
_HEADS = re.compile(r"target|dst|dest|destination|to|end|head|child|nach|ziel", re.IGNORECASE)
_EITHER = re.compile(r"(?:node|vertex|name|id|end|endpoint|v)[ _.]?[12ab]?|[uij]", re.IGNORECASE)
_TITLE = re.compile(r"\b(?:graphs?|edges?|edgelist|network|list|vertices|nodes)\b", re.IGNORECASE)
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
        rows, columns = _below_the_header(graph, rows, table)
        _drop_path_weights(graph, rows)
        _add_rows(graph, _without_counts(graph, rows), columns, table)
    if not graph.edges:
        raise fault(
            next(iter(table.lines), None),
            'found no edges. Write two names on each line, such as "a b" or "a, b".',
        )
    graph.directed = any(map(ARROW.search, table.lines.values()))
    return graph.graph()


def _columns_named(row: Row) -> tuple[int, int] | None:
    """The columns of an edge's ends, if the row is a header that names them."""
    stems = [re.sub(r"(?i)[ _.]?(?:node|vertex|id|name)$", "", cell[:40]) for cell in row.cells]
    tails = [k for k, stem in enumerate(stems) if _TAILS.fullmatch(stem)]
    heads = [k for k, stem in enumerate(stems) if _HEADS.fullmatch(stem)]
    if tails and heads:
        return tails[0], heads[0]
    either = [k for k, cell in enumerate(row.cells) if _EITHER.fullmatch(cell)]
    return (either[-2], either[-1]) if len(either) > 1 else None


def _below_the_header(
    graph: Collector, rows: list[Row], table: Table
) -> tuple[list[Row], tuple[int, int] | None]:
    """The rows of the graph, and the columns of the ends if a header names them."""
    uses = Counter(cell for row in rows for cell in set(row.cells))

    def skip(count: int) -> list[Row]:
        for line in dict.fromkeys(row.line for row in rows[:count]):
            graph.notes.append(f"took line {line} as a heading")
        return rows[count:]

    for k, row in enumerate(rows[:PREAMBLE]):
        if (columns := _columns_named(row)) and k + 1 < len(rows):
            ends = [row.cells[column] for column in columns]
            repeats = sum(other.cells == row.cells for other in rows)
            is_terse = all(map(TERSE.fullmatch, ends))
            if all(uses[end] == repeats for end in ends) and not (is_terse and k):
                table.lines.pop(row.line, None)
                if is_terse:
                    graph.notes.append(f"took line {row.line} as a heading")
                # Tables that were joined end to end have a header each.
                below = [other for other in skip(k)[1:] if other.cells != row.cells]
                return below, columns
    count = 0
    while count < min(PREAMBLE, len(rows) - 1) and _is_heading(rows, count, uses, table):
        count += 1
    first = rows[count]
    if len(rows) > count + 2 and len(first.cells) > 1:
        ends = first.cells[:2]
        if all(uses[end] == 1 and not TERSE.fullmatch(end) for end in ends):
            graph.notes.append(f"took line {first.line} as an edge, not as a heading")
    # A data frame's row numbers stand under an empty heading.
    has_index = count and rows[count - 1].kind == "columns" and not rows[count - 1].cells[0]
    return skip(count), (1, 2) if has_index else None


def _is_heading(rows: list[Row], k: int, uses: Counter[str], table: Table) -> bool:
    """Whether a row at the top is unlike the rows below it."""
    row, last = rows[k], rows[-1]
    ends = [cell for cell in row.cells[:2] if cell]
    if all(map(TERSE.fullmatch, ends)) and all(row.cells):
        is_numbered = all(NUMBER.fullmatch(cell) for r in rows[k + 1 :] for cell in r.cells)
        return is_numbered and len(rows) > k + 2 and not any(map(NUMBER.fullmatch, row.cells))
    is_like = row.kind == last.kind and len(row.cells) == len(last.cells)
    if row.line == last.line or (is_like and any(uses[end] > 1 for end in ends)):
        return False
    if not is_like and (all(uses[end] > 1 for end in ends) or uses[" ".join(row.cells)] > 1):
        return False
    below = [r for r in rows[k + 1 :][-100:] if r.kind == last.kind and r.line > row.line]
    below = below[len(below) // 4 :]
    weights = [r.cells[2] for r in below if len(r.cells) > 2]
    return bool(
        _TITLE.search(table.revealed(" ".join(row.cells)))
        or not row.cells[0]
        or all(TERSE.fullmatch(cell) for r in below for cell in r.cells[:2])
        or (not is_like and (len(row.cells) != 2 or row.kind == "words") and uses[ends[0]] == 1)
        or (
            weights
            and all(map(NUMBER.fullmatch, weights))
            and len(row.cells) > 2
            and not NUMBER.fullmatch(row.cells[2])
        )
    )


def _without_counts(graph: Collector, rows: list[Row]) -> list[Row]:
    """Without a first line that counts the vertices and the edges."""
    first, rest = rows[0] if rows else None, rows[1:]
    if not first or len(first.cells) > 2 or len(rest) < 2 or first.line == rest[0].line:
        return rows
    if not all(cell.isdecimal() and len(cell) < 9 for cell in first.cells):
        return rows
    names = {cell for row in rest for cell in row.cells[:2]}
    counts = [int(cell) for cell in first.cells]
    if counts not in ([len(names), len(rest)], [len(names)], [len(rest)]):
        return rows
    could_be_edge = len(counts) == 2 and counts[1] < counts[0] and first.cells[1] in names
    is_listed = any(set(row.cells[:2]) == set(first.cells) for row in rest)
    if could_be_edge and not is_listed and len(first.cells) == len(rest[0].cells):
        raise fault(
            first.line,
            f"{shown(' '.join(first.cells))} could be an edge, or the numbers of vertices and "
            "edges. If it is an edge, move it down; if not, put # before it.",
        )
    graph.notes.append(f"took line {first.line} as the size of the graph")
    return rest


def _drop_path_weights(graph: Collector, rows: list[Row]) -> None:
    """Take the 3 from ``a - b 3``, unless names end in numbers, as in ``Room 1 - Room 2``."""
    paths = [row.cells for row in rows if row.kind == "path" and len(row.cells) > 1]
    numbered = any(_WEIGHT.search(cells[0][-60:]) for cells in paths)
    for cells in paths:
        end = cells[-1][-60:]
        if (weight := _WEIGHT.search(end)) and (not numbered or weight[0][-1] in ")]"):
            cells[-1] = cells[-1][: -len(weight[0])].rstrip(" :")
            graph.notes.append(EXTRA)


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
            if row.kind == "words" and (spaced or columns is None or len(widths) > 1):
                _check_words(row, names, spaced, len(widths) > 1, table)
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
                graph.edge(tail, head)
            continue
        for head in ends[1:]:
            # An edge that is listed from both ends is no repeat.
            if (head, ends[0]) not in listed:
                graph.edge(ends[0], head)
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

"""Edge lists, as people type them and as spreadsheets and programs save them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from . import matrix
from .collector import EXTRA, Collector
from .headings import Body, bodies
from .refusals import fault, shown
from .rows import ARROW, NUMBER, Reading, Row, Table, check_names, could_be_vertices, shape

NO_EDGES = 'found no edges. Write two names on each line, such as "a b" or "a, b".'

_WEIGHT = re.compile(rf"(?:\s|:\s?|\s?[(\[]){NUMBER.pattern}[)\]]?$")
_MISSING = re.compile(r"nan|-?inf(?:inity)?|n/a|na|null|none|#[\w/]+[!?]|#n/a", re.IGNORECASE)
_FLOAT = re.compile(r"[-+]?\d{1,15}(?:\.\d{0,30})?(?:[eE]\+?\d{1,2})?")
_MEASUREMENT = re.compile(r"(?:[-−]\d*|0)?[.,]\d*[1-9].*|.*[eE]-\d+|\d+[.,]\d{4,}")


def readings(table: Table, header: bool | None, is_chosen: bool) -> Iterator[Reading]:
    """The rows as edges, under each header that they may have."""
    lists = sum(row.kind == "neighbours" for row in table.rows)
    if 2 * lists > sum(len(row.cells) > 1 for row in table.rows) and not is_chosen:
        return
    rows, weights = _without_path_weights(table.rows)
    for body in bodies(rows, table, header):
        graph = Collector()
        graph.notes += body.notes + [EXTRA] * bool(weights)
        if not is_chosen:
            _check_accounted(body, weights, table)
        has_unheaded_columns = _add_rows(graph, body, table, is_chosen)
        if not graph.edges:
            raise fault(rows[0].line, NO_EDGES)
        _tidy_names(graph)
        if not is_chosen:
            check_names(graph)
        for vertex in body.vertices:
            graph.mention(str(vertex))
        graph.directed = any(ARROW.search(table.lines[row.line]) for row in body.rows)
        reading = Reading("edges", graph, body.header, body.is_headed, doubt=body.doubt)
        mostly_repeats = 2 * len(reading.edge_set()) <= len(graph.edges)
        mostly_lone = 2 * len(graph.edges) <= len(body.rows) + 1
        is_doubtful = has_unheaded_columns or mostly_repeats or mostly_lone
        yield replace(reading, is_doubtful=is_doubtful and not body.is_headed)


def _without_path_weights(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """Take the 3 from ``a - b 3``, unless names end in numbers, as in ``Room 1 - Room 2``.

    Also gives each such edge as a row of three cells.
    """
    paths = [row for row in rows if row.kind == "path" and len(row.cells) > 1]
    numbered = any(_WEIGHT.search(row.cells[0][-60:]) for row in paths)
    plain, weighted = [], []
    for row in rows:
        weight = row.kind == "path" and len(row.cells) > 1 and _WEIGHT.search(row.cells[-1][-60:])
        if weight and (not numbered or weight[0][-1] in ")]"):
            cells = [*row.cells[:-1], row.cells[-1][: -len(weight[0])].rstrip(" :")]
            weighted.append(Row(row.line, "words", [*cells[-2:], weight[0].strip(" :()[]")]))
            row = replace(row, cells=cells)
        plain.append(row)
    return plain, weighted


def _check_accounted(body: Body, weights: list[Row], table: Table) -> None:
    """Refuse rows that an edge list does not explain: odd rows, neighbours, nodes or points."""
    rows = body.rows
    if not rows or body.is_headed:
        return
    for row in weights:
        if _WEIGHT.search(row.cells[1][-60:]) and not _WEIGHT.search(row.cells[0][-60:]):
            raise fault(row.line, f"{table.quoted(row)} ends in more numbers than one weight.")
    if matrix.resembles(table):
        raise fault(rows[-1].line, "the rows are a table of numbers, and no edge list.")
    ends = [row.cells if row.kind == "path" else _ends(row, body) for row in rows]
    uses = Counter(cell for cells in ends for cell in set(cells))
    usual = Counter(row.kind for row in rows if len(row.cells) > 1).most_common(1)
    shapes = {shape(cell) for cells in ends[:1000] if len(cells) > 1 for cell in cells}
    for row, cells in zip(rows, ends, strict=True):
        is_odd = usual and (row.kind != usual[0][0] or len(cells) == 1)
        is_alone = is_odd and row.cells and all(uses[cell] == 1 for cell in cells)
        if is_alone and (row.kind == "neighbours" or not shapes.issuperset(map(shape, cells))):
            raise fault(row.line, f"{table.quoted(row)} is unlike the edges. Put # before it.")

    tabular = [row for row in rows if row.kind in ("columns", "words")]
    longer = [row for row in tabular if len(row.cells) > 2] if body.columns is None else []
    is_ragged = len({len(row.cells) for row in tabular}) > 1
    if 0 < len(weights) < sum(row.kind == "path" for row in rows):
        longer, is_ragged = weights, True
    extras = {cell for row in longer for cell in row.cells[2:] if cell}
    are_numbers = all(map(NUMBER.fullmatch, extras))
    # One column of numbers is weights, even if a row lacks its own.
    are_weights = are_numbers and (not is_ragged or all(len(row.cells) in (2, 3) for row in rows))
    if not are_weights and could_be_vertices(extras, set(uses)) and extras & uses.keys():
        row = next(row for row in longer if uses.keys() & row.cells[2:])
        first, second, third = (table.revealed(cell) for cell in row.cells[:3])
        raise fault(
            row.line,
            f"{shown(third)} could be a weight or another neighbour. For neighbours write "
            f'{shown(f"{first}: {second} {third}")}; for weights add the header "from to weight".',
        )
    if len(tabular) > 2:
        _check_not_a_table_of_vertices([_ends(row, body) for row in tabular], uses, tabular[0].line)


def _check_not_a_table_of_vertices(pairs: list[list[str]], uses: Counter[str], line: int) -> None:
    names = [cell for pair in pairs[:1000] for cell in pair]
    if all(map(NUMBER.fullmatch, names)) and any(
        _MEASUREMENT.fullmatch(name) and not re.search(r"[eE]\+|[.,]0+$", name) for name in names
    ):
        raise fault(line, "these are points or measurements, with no edges.")
    kinds = {tuple(bool(NUMBER.fullmatch(cell)) for cell in pair) for pair in pairs}
    are_values = max(uses.values()) == 1 or any(shape(name) == "number" for name in names)
    if are_values and kinds in ({(True, False)}, {(False, True)}):
        raise fault(line, "this is a table of nodes, with no edges.")


def _ends(row: Row, body: Body) -> list[str]:
    if body.columns is None:
        return row.cells[:2]
    return [row.cells[k] for k in body.columns if k < len(row.cells)]


def _add_rows(graph: Collector, body: Body, table: Table, is_chosen: bool) -> bool:
    """Add the edges, and say whether columns with no heading were passed over."""
    rows, has_extras = body.rows, False
    names = {cell for row in rows for cell in row.cells[:2]}
    spaced = any(" " in cell for row in rows if row.kind != "words" for cell in row.cells[:2])
    is_ragged = len({len(row.cells) for row in rows if row.kind in ("columns", "words")}) > 1
    for row in rows:
        cells = row.cells
        if row.kind == "words" and spaced and " ".join(cells) in names:
            continue
        if row.kind in ("columns", "words"):
            is_lone = len(rows) == 1 and body.columns is None
            is_loose = row.kind == "words" and (spaced or body.columns is None or is_ragged)
            if (is_lone or is_loose) and not is_chosen:
                _check_words(row, spaced and row.kind == "words", table)
            has_extras |= len(cells) > 2
            cells = _ends(row, body)
        if not all(cells) or not cells:
            raise fault(row.line, f"an edge in {table.quoted(row)} lacks one of its ends.")
        ends = [table.revealed(cell) for cell in cells]
        for end in ends:
            graph.mention(end)
        star = ((ends[0], end) for end in ends[1:])
        for tail, head in star if row.kind == "neighbours" else pairwise(ends):
            graph.edge(tail, head, row.line)
    graph.notes += [EXTRA] * has_extras
    return has_extras and not body.is_headed


def _check_words(row: Row, spaced: bool, table: Table) -> None:
    """Refuse words between spaces that can be paired in more than one way."""
    if spaced or not all(NUMBER.fullmatch(table.revealed(cell)) for cell in row.cells[2:]):
        raise fault(
            row.line,
            f"it is not clear which two names {table.quoted(row)} joins. Put one comma between "
            "them, or quotation marks around each.",
        )


def _tidy_names(graph: Collector) -> None:
    """Make 1.0 into 1, refuse a missing value, and point out names that are nearly the same."""
    words = [name for name in graph.vertices if not _FLOAT.fullmatch(name)]
    if not words:
        _make_whole(graph)
    elif len(words) < len(graph.vertices) and all(map(_MISSING.fullmatch, words)):
        line = next((line for *ends, line in graph.edges if words[0] in ends), None)
        raise graph.fault(line, f"{shown(words[0])} is a missing value, not a vertex.")
    elif len(words) == 1 and len(graph.vertices) > 4:
        graph.notes.append(f"took {shown(words[0])} as a name, though all others are numbers")
    spellings: dict[str, str] = {}
    for name in words:
        plain = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
        # A and a, or V1 and v1, are often meant to differ.
        if sum(map(str.isalpha, plain)) > 2 and spellings.setdefault(plain, name) != name:
            graph.notes.append(f"took {shown(spellings[plain])} and {shown(name)} as two vertices")
            return


def _make_whole(graph: Collector) -> None:
    """NumPy's ``savetxt`` writes the vertex 1 as 1.000000000000000000e+00."""
    if all(name.isascii() and name.lstrip("-").isdecimal() for name in graph.vertices):
        return
    values = {name: float(name) for name in graph.vertices}
    if all(value.is_integer() and abs(value) < 1e15 for value in values.values()):
        names = {name: str(int(value)) for name, value in values.items()}
        graph.vertices = dict.fromkeys(names.values())
        graph.edges = [(names[tail], names[head], line) for tail, head, line in graph.edges]

"""Edge lists that say what they are: DIMACS, PACE, Matrix Market, and a matrix of 0 and 1."""

import re
from collections.abc import Iterator

from .collector import Collector
from .edge_rows import NUMBER, Row, Table
from .refusals import check_size, fault, line_at, shown

_PROBLEM = re.compile(r"^[ \t]*+p[ \t]++[a-z]++[ \t]++(\d{1,18})[ \t]++(\d{1,18})[ \t]*+$", re.M)
_MARKET = re.compile(r"^[ \t]*+(\d{1,18})[ \t]++\1[ \t]++(\d{1,18})[ \t]*+$", re.M)
_PAJEK = re.compile(r"^\*vertices\b", re.M | re.IGNORECASE)


def collected(text: str) -> Collector | None:
    """The graph of a file whose header counts its vertices and edges, or None."""
    head = text[:65_536]
    if pajek := _PAJEK.search(head):
        raise fault(line_at(text, pajek.start()), "this is Pajek's format. Export it as GraphML.")
    is_market = head.startswith("%%MatrixMarket")
    header = (_MARKET if is_market else _PROBLEM).search(head)
    if not header:
        if is_market:
            raise fault(1, "only a square Matrix Market file of coordinates is a graph.")
        return None
    count, promised, first = int(header[1]), int(header[2]), line_at(text, header.start())
    check_size(count, promised)
    graph = Collector()
    for v in range(1, count + 1):
        graph.mention(str(v))
    for line, words in _lines(text[header.end() :], first):
        graph.directed |= words[0] == "a"
        ends = words[1:] if words[0] in ("e", "a") else words
        if len(ends) < 2:
            raise fault(line, f"expected two vertex numbers, not {shown(' '.join(words))}.")
        if len(ends) > 2:
            graph.notes.append("dropped the weights or other columns")
        graph.edge(ends[0], ends[1], line)
    # Some programs count each edge from both ends.
    if promised not in (len(graph.edges), 2 * len(graph.edges), len(graph.edges) / 2):
        raise fault(first, f"it promises {promised:,} edges, but {len(graph.edges):,} follow.")
    return graph


def _lines(text: str, first: int) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(text.split("\n"), first):
        words = line.replace(",", " ").split()
        if words and words[0] not in ("c", "n") and words[0][0] not in "#%":
            yield number, words


def add_matrix(graph: Collector, rows: list[Row], table: Table) -> bool:
    """Add an adjacency matrix, with or without names along its sides, if the rows are one."""
    size = len(rows[-1].cells)
    if size < 3 or len(rows) != size or any(len(row.cells) != size for row in rows[1:]):
        return False
    names = [row.cells[0] for row in rows[1:]]
    if rows[0].cells[1 - size :] == names and len(set(names)) == len(names):
        matrix = [row.cells[1:] for row in rows[1:]]
    else:
        names, matrix = [str(v) for v in range(size)], [row.cells for row in rows]
    if not all(len(cells) == len(names) and all(map(NUMBER.fullmatch, cells)) for cells in matrix):
        return False
    filled = [[bool(re.search("[1-9]", cell)) for cell in cells] for cells in matrix]
    if any(row[k] for k, row in enumerate(filled)):
        return False
    is_symmetric = filled == [list(column) for column in zip(*filled, strict=True)]
    # Three rows of three numbers are more often three edges with their weights.
    if size == 3 and not (is_symmetric and {c for cells in matrix for c in cells} <= {"0", "1"}):
        return False
    names = [table.revealed(name) for name in names]
    for name in names:
        graph.declare(name, rows[0].line)
    for i, row in enumerate(filled):
        for j in range(i + 1, len(names)):
            if row[j] or filled[j][i]:
                graph.edge(names[i], names[j])
    graph.notes.append("read the rows as an adjacency matrix")
    return True

"""What stands above an edge list: a title, a header, or the numbers of vertices and edges."""

import re
from collections import Counter

from .collector import Collector
from .edge_rows import NUMBER, TERSE, Row, Table
from .refusals import fault, shown

PREAMBLE = 10
"""The most rows that a title and a header take."""

_TAILS = re.compile(r"source|src|from|start|tail|origin|parent|von|quelle", re.IGNORECASE)
_HEADS = re.compile(r"target|dst|dest|destination|to|end|head|child|nach|ziel", re.IGNORECASE)
_EITHER = re.compile(r"(?:node|vertex|name|id|end|endpoint|v)[ _.]?[12ab]?|[uij]", re.IGNORECASE)
_TITLE = re.compile(r"\b(?:graphs?|edges?|edgelist|network|list|vertices|nodes)\b", re.IGNORECASE)
_COLUMN = re.compile(
    r"person|friend|user|city|country|state|station|atom|author|neighbou?r|first|second|left|right",
    re.IGNORECASE,
)


def _columns_named(row: Row) -> tuple[int, int] | None:
    """The columns of an edge's ends, if the row is a header that names them."""
    stems = [re.sub(r"(?i)[ _.]?(?:node|vertex|id|name)$", "", cell[:40]) for cell in row.cells]
    tails = [k for k, stem in enumerate(stems) if _TAILS.fullmatch(stem)]
    heads = [k for k, stem in enumerate(stems) if _HEADS.fullmatch(stem)]
    if tails and heads:
        return tails[0], heads[0]
    either = [k for k, cell in enumerate(row.cells) if _EITHER.fullmatch(cell)]
    return (either[-2], either[-1]) if len(either) > 1 else None


def below_the_header(
    graph: Collector, rows: list[Row], table: Table
) -> tuple[list[Row], tuple[int, int] | None]:
    """The rows of the graph, and the columns of the ends if a header names them."""
    uses = Counter(cell for row in rows for cell in set(row.cells))

    def skip(count: int) -> list[Row]:
        for line in dict.fromkeys(row.line for row in rows[:count]):
            graph.notes.append(f"took line {line} as a heading")
        return rows[count:]

    for k, row in enumerate(rows[:PREAMBLE]):
        if columns := _columns_named(row):
            ends = [row.cells[column] for column in columns]
            repeats = sum(other.cells == row.cells for other in rows)
            is_terse = all(map(TERSE.fullmatch, ends))
            if is_terse and (k or len(rows) == 1):
                continue
            if all(uses[end] == repeats for end in ends):
                table.lines.pop(row.line, None)
                if is_terse:
                    graph.notes.append(f"took line {row.line} as a heading")
                # Tables that were joined end to end have a header each.
                below = [other for other in skip(k)[1:] if other.cells != row.cells]
                return below, columns
    count = 0
    while count < min(PREAMBLE, len(rows) - 1) and _is_heading(rows, count, uses, table):
        count += 1
    count += _is_unknown_header(rows[count:], uses, table)
    # A data frame's row numbers stand under an empty heading.
    has_index = count and rows[count - 1].kind == "columns" and not rows[count - 1].cells[0]
    return skip(count), (1, 2) if has_index else None


def _is_unknown_header(rows: list[Row], uses: Counter[str], table: Table) -> bool:
    """Whether the first row, if its two names occur nowhere else, is a header and not an edge."""
    first, rest = rows[0], rows[1:]
    ends = [table.revealed(cell) for cell in first.cells[:2]]
    if len(rest) < 2 or len(ends) < 2 or first.kind not in ("columns", "words"):
        return False
    if any(uses[cell] > 1 for cell in first.cells[:2]) or any(map(TERSE.fullmatch, ends)):
        return False
    if any(all(uses[cell] == 1 for cell in row.cells[:2]) for row in rest):
        return False
    below = [table.revealed(cell) for row in rest for cell in row.cells[:2]]
    stems = {re.sub(r"(?i)[ _]?[12]$|[ _][ab]$", "", end) for end in ends}
    if (len(stems) == 1 and not any(name.startswith(min(stems)) for name in below)) or (
        all(end[:1].isupper() for end in ends) and not any(name[:1].isupper() for name in below)
    ):
        return True
    if any(map(_COLUMN.fullmatch, ends)):
        return True
    raise fault(
        first.line,
        f"{shown(table.revealed(table.lines[first.line]))} could be a header, or an edge that "
        "touches no other. If it is a header, put # before it; if not, move it down.",
    )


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


def without_counts(graph: Collector, rows: list[Row]) -> list[Row]:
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

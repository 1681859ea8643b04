"""Adjacency matrices, as spreadsheets, R, NumPy and MATLAB save them."""

import re
from collections.abc import Iterator
from itertools import product

from .collector import Collector
from .headings import PREAMBLE, heading_note
from .refusals import fault, shown
from .rows import NUMBER, Reading, Table

Grid = list[tuple[int, list[str]]]
"""Each row's line and cells. Blank cells keep their places."""

_YES = {"true", "t", "yes", "y", "x", "✓", "✔", "wahr", "vrai"}
_NO = {"", "false", "f", "no", "n", "-", "–", ".", "na", "nan", "inf", "∞", "falsch", "faux"}
_NUMBERING = re.compile(r"(?i)(?:v|x|var|column ?)?(\d{1,9})")
_SUM = re.compile(r"(?i)(?:grand )?totals?|sum|all|degrees?")
_R_INDEX = re.compile(r"\[,(\d+)\]|\[(\d+),\]")
_ASSIGNMENT = re.compile(r"^\s*+(?:\w++\s*+=\s*+)?(?:[\w.]++\()?(?=[\[{(])|,\s*+dtype=.*")


def readings(table: Table, header: bool | None, is_chosen: bool) -> Iterator[Reading]:
    """Each way in which the rows are square, once titles and names are set aside."""
    found = False
    for grid in _grids(table):
        for top in range(min(PREAMBLE, len(grid))):
            rows = _without_margins(grid[top:])
            for has_header, has_labels in product((True, False), repeat=2):
                if header in (None, has_header) and (
                    reading := _reading(rows, has_header, has_labels, is_chosen)
                ):
                    reading.graph.notes[:0] = [heading_note(line) for line, _ in grid[:top]]
                    found = True
                    yield reading
                    if has_header and has_labels and not rows[0][1][0]:
                        return  # Under a blank corner, both sides are names.
            if found or not _is_title(grid[top][1], len(grid) - top - 1):
                break
        if found:
            return
    if is_chosen or resembles(table):
        last = table.rows[-1]
        raise fault(
            last.line,
            f"these rows are like a matrix, but are no adjacency matrix: {len(table.rows):,} rows, "
            f"the last of {len(last.cells):,} cells. It must be square, with the same names along "
            "both sides and no totals.",
        )


def resembles(table: Table) -> bool:
    """Whether the rows are wide, and their second column is one of many numbers, not a vertex."""
    rows = [row.cells for row in table.rows[-100:] if row.kind != "neighbours"]
    rows = [cells for cells in rows if all(_entry(cell) is not None for cell in cells[1:4])]
    if 2 * sum(len(cells) > 3 for cells in rows) <= min(len(table.rows), 100):
        return False
    seconds = [cells[1] for cells in rows if len(cells) > 3]
    are_named = not any(NUMBER.fullmatch(cells[0]) for cells in rows if len(cells) > 3)
    has_numbers = any(not cell or NUMBER.fullmatch(cell) for cell in seconds)
    entries = [_entry(cell) for cells in rows for cell in cells[1:]]
    return (are_named and has_numbers) or 3 * entries.count(False) > len(entries) > 8


def _entry(cell: str) -> bool | None:
    """Whether a cell marks an edge; or None if it is no number, truth value or blank."""
    if NUMBER.fullmatch(cell):
        return bool(re.match(r"[^eE1-9]*+[1-9]", cell))
    word = cell.casefold()
    return True if word in _YES else False if word in _NO else None


def _grids(table: Table) -> Iterator[Grid]:
    """The rows, cut at each separator that the last of them has."""
    lines = []
    for number, line in table.lines.items():
        line = _ASSIGNMENT.sub("", _R_INDEX.sub(r"\1\2", line))
        is_bracketed = line.lstrip().startswith(("[", "{", "(")) or line.rstrip(";").endswith("]")
        for row in re.split(r"[]});]", line) if is_bracketed else [line]:
            row = re.sub(r"[\[{(]", "", row).strip(", ") if is_bracketed else row
            lines += [(number, row.removesuffix("\\\\"))] if row else []
        # A matrix of this many rows would be larger than a file may be.
        if len(lines) > 15_000:
            return
    ending = "".join(line for _, line in lines[-3:])
    for separator in "\t;,|&":
        if separator in ending:
            yield [(k, [table.revealed(c.strip()) for c in r.split(separator)]) for k, r in lines]
    words = [(k, [table.revealed(cell) for cell in row.split()]) for k, row in lines]
    yield [(k, [*c[0]] if re.fullmatch("[01]{3,}", " ".join(c)) else c) for k, c in words]


def _without_margins(grid: Grid) -> Grid:
    """Without the empty columns on the left of a sheet."""
    margin = min(next((k for k, cell in enumerate(cells) if cell), 0) for _, cells in grid)
    # An upper triangle with blank zeros has a first column that is empty and still counts.
    is_square = all(len(cells) == len(grid) for _, cells in grid)
    return grid if is_square else [(line, cells[margin:]) for line, cells in grid]


def _is_title(cells: list[str], below: int) -> bool:
    """Whether a row is words, or counts the rows below it, which may start with a header."""
    filled = [cell for cell in cells if cell]
    if 0 < len(filled) <= 2 and filled[0] in (str(below), str(below - 1)):
        return True
    words = sum(_entry(cell) is None for cell in filled)
    could_be_header = len(filled) in (below, below + 1)
    return (words > 1 and not could_be_header) or (words == 1 and len(filled) <= 2)


def _reading(grid: Grid, has_header: bool, has_labels: bool, is_chosen: bool) -> Reading | None:
    """The matrix, if it is one with just these sides named."""
    body = [cells[has_labels:] for _, cells in grid[has_header:]]
    size = len(body)
    # Numbers along both sides could be entries, unless the corner is blank.
    is_worded = has_header and has_labels and not all(map(NUMBER.fullmatch, grid[0][1][1:]))
    is_worded |= has_header and has_labels and grid[0][1][:1] == [""]
    if size < (1 if is_chosen else 2 if is_worded else 3):
        return None
    if any(any(cells[size:]) for cells in body):
        return None
    labels = [cells[0] if cells else "" for _, cells in grid[has_header:]] if has_labels else None
    heads = _column_names(grid[0][1], size, has_labels) if has_header else None
    if (has_header and not _are_names(heads)) or (has_labels and not _are_names(labels)):
        return None
    widths = [len(cells) for cells in body]
    is_triangle = widths in ([*range(size)], [*range(1, size + 1)])
    # Some spreadsheets leave out the blank cells that end a row.
    may_be_short = has_header and has_labels and any("" in cells for cells in body)
    if min(widths) < size and not (is_triangle or may_be_short):
        return None
    cells = [row[:size] + [""] * (size - len(row)) for row in body]
    values = {cell: _entry(cell) for row in cells for cell in row}
    if None in values.values():
        return None
    has_same_sides = False
    if heads and labels and (order := _column_order(heads, labels)):
        cells, has_same_sides = [[row[k] for k in order] for row in cells], True
    filled = {(i, j) for i, row in enumerate(cells) for j, cell in enumerate(row) if values[cell]}
    is_symmetric = all((j, i) in filled for i, j in filled)
    has_loops = any((k, k) in filled for k in range(size))
    is_binary = len({cell.casefold() for cell, value in values.items() if value}) == 1
    are_numbered = [_is_numbering(side) for side in (heads, labels) if side]
    if are_numbered == [False, False] and not (has_same_sides or (is_symmetric and not has_loops)):
        return None
    is_named = has_same_sides and is_worded
    mirrors = cells == [list(column) for column in zip(*cells, strict=True)]
    is_plausible = is_binary or (not has_loops and (is_symmetric or not are_numbered))
    if not filled or not (is_chosen or is_named or is_plausible or (mirrors and size > 3)):
        return None

    sides = [side for side in (labels, heads) if side]
    names = min(sides, key=_is_numbering, default=[str(v) for v in range(size)])
    if any(map(_SUM.fullmatch, names[-1:])):
        return None
    graph = Collector()
    for name in names:
        graph.mention(name)
    for i, j in sorted({(min(pair), max(pair)) for pair in filled}):
        graph.edge(names[i], names[j])
    graph.directed = not is_symmetric and len({i < j for i, j in filled if i != j}) > 1
    if are_numbered == [False, False] and not has_same_sides:
        graph.notes.append("took the rows' names, which differ from the columns'")
    if not is_binary:
        graph.notes.append(f"took each entry but {shown(0)} as an edge")
    # Three rows of three numbers are as often three edges with their weights.
    is_confirmed = is_named or is_binary or (is_symmetric and size > 3 and not has_loops)
    return Reading("matrix", graph, has_header, is_confirmed=is_confirmed)


def _column_names(cells: list[str], size: int, has_labels: bool) -> list[str] | None:
    """The header's names. R leaves out the corner cell above the rows' names."""
    while cells and not cells[-1]:
        cells = cells[:-1]
    return cells[-size:] if len(cells) in (size, size + has_labels) else None


def _are_names(side: list[str] | None) -> bool:
    """Whether cells could name a side: all differ, and any that are numbers are whole."""
    if not side or not all(side) or len(set(side)) < len(side):
        return False
    return all(name.isdecimal() or not NUMBER.fullmatch(name) for name in side)


def _is_numbering(side: list[str]) -> bool:
    """Whether names only count, as R's V1, V2, V3 do."""
    numbers = [int(found[1]) if (found := _NUMBERING.fullmatch(name)) else -1 for name in side]
    return numbers in ([*range(len(side))], [*range(1, len(side) + 1)])


def _column_order(heads: list[str], labels: list[str]) -> list[int] | None:
    """The column of each row's name. R respells "Mo i Rana" as "Mo.i.Rana", and "7" as "X7"."""
    for spelled in (str, lambda name: re.sub(r"^x(?=\d)|[\W_]", "", name.casefold())):
        places = {spelled(name): k for k, name in enumerate(heads)}
        if len(places) == len(heads) and places.keys() == set(map(spelled, labels)):
            return [places[spelled(name)] for name in labels]
    return None

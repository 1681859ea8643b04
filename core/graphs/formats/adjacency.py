"""Rows that list more than two vertices: each vertex's neighbours, or each face's corners."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain

from .collector import Collector
from .headings import PREAMBLE, TITLE, heading_note, sizes_note
from .refusals import fault, shown
from .rows import ARROW, Reading, Row, Table, check_names, could_be_vertices, shape

Lists = list[tuple[str, list[str]]]
"""Each vertex, with its neighbours."""

_COLUMN_NAME = re.compile(r"(?i)vertex|node|id|name|(?:neighbou?rs?|adj\w*|[vnijkabc])[ _]?\d*")


def readings(table: Table, header: bool | None, is_chosen: bool) -> Iterator[Reading]:
    """The rows as adjacency lists.

    Lists in which every edge is given from both ends confirm themselves, however they are laid
    out. Other lists must start with their vertex, and have colons or differ in length.
    """
    rows, notes = _below_the_title(_rows(table), header)
    if not rows:
        return
    cells = [[table.revealed(cell) for cell in row.cells] for row in rows]
    has_colons = 2 * sum(r.kind == "neighbours" for r in rows) > sum(len(r.cells) > 1 for r in rows)
    for skipped in (0, 1) if _counts_rows(rows) and header is not False else (0,):
        for lists, is_rotation in _layouts(cells[skipped:], has_colons):
            if _is_symmetric(lists):
                graph = _collected(lists, notes + [sizes_note(rows[0].line)] * skipped)
                graph.rotations = dict(lists) if is_rotation else None
                yield Reading("adjacency", graph, bool(notes or skipped), is_confirmed=True)
                return
    if not has_colons and (lists := _one_neighbour_a_row(cells)):
        yield Reading("adjacency", _collected(lists, notes), bool(notes), is_confirmed=True)
        return
    if has_colons and _counts_rows(rows) and header is not False:
        notes, rows, cells = [*notes, sizes_note(rows[0].line)], rows[1:], cells[1:]
    if has_colons or is_chosen:
        _check_rows(rows, table, has_colons)
    elif not _are_unmarked_lists(cells):
        return
    graph = _collected([(row[0], row[1:]) for row in cells], notes)
    check_names(graph)
    # NetworkX lists each edge once, but gives every vertex a row.
    is_complete = len(graph.vertices) == len(cells) and min(map(len, cells)) == 1
    repeats = any(len(set(row)) < len(row) for row in cells)
    is_doubtful = repeats or not (has_colons or is_complete)
    yield Reading("adjacency", graph, bool(notes), is_complete, is_doubtful)


def _rows(table: Table) -> list[Row]:
    """The table's rows, or nothing if they are paths. ``a -> b c`` is a row of three cells."""
    paths = [k for k, row in enumerate(table.rows) if row.kind == "path" and len(row.cells) > 1]
    # One path at the top may be a title with a dash in it.
    if not paths or (paths == [0] and len(table.rows) > 2):
        return table.rows
    parts = [ARROW.split(line) for line in table.lines.values()]
    if any(len(part) > 2 for part in parts) or sum(len(part) == 2 for part in parts) < 2:
        return []
    return [
        Row(line, "words", [part[0].strip(), *re.findall(r"[^][(){}\s,;]+", "".join(part[1:]))])
        for line, part in zip(table.lines, parts, strict=True)
    ]


def _below_the_title(rows: list[Row], header: bool | None) -> tuple[list[Row], list[str]]:
    """The rows from the first that is like the others, and a note for each line above it."""
    uses = Counter(cell for row in rows for cell in set(row.cells))
    shapes = {shape(cell) for row in rows[len(rows) // 2 :][-100:] for cell in row.cells}
    has_colons = any(row.kind == "neighbours" for row in rows[-100:])

    def is_title(row: Row) -> bool:
        if not row.cells or uses[row.cells[0]] > 1 or row.line == rows[-1].line:
            return False
        if TITLE.search(" ".join(row.cells)):
            return True
        is_unlike = not any(shape(cell) in shapes for cell in row.cells)
        names_columns = all(len(cell) > 1 and _COLUMN_NAME.fullmatch(cell) for cell in row.cells)
        has_no_colon = has_colons and row.kind != "neighbours"
        return all(uses[cell] == 1 for cell in row.cells) and (
            is_unlike
            or (names_columns and not row.cells[0][-1].isdecimal())
            or (has_no_colon and len(row.cells) > 1)
        )

    count = 0
    while header is not False and count < min(PREAMBLE, len(rows)) and is_title(rows[count]):
        count += 1
    count = max(count, bool(header))
    return rows[count:], [heading_note(row.line) for row in rows[:count]]


def _counts_rows(rows: list[Row]) -> bool:
    """Whether the first row could give the number of vertices, and perhaps of edges."""
    first = rows[0]
    is_short = first.kind != "neighbours" and len(first.cells) <= 2
    return is_short and first.cells[:1] == [str(len(rows) - 1)]


def _layouts(cells: list[list[str]], has_colons: bool) -> Iterator[tuple[Lists, bool]]:
    """Each way to take the rows as lists, and whether it is the way of a rotation system."""
    layouts: list[tuple[Lists, bool]] = []
    if all(cells):
        layouts.append(([(row[0], row[1:]) for row in cells], False))
    if not has_colons:
        # Row k lists the neighbours of vertex k.
        layouts += [([(str(v), row) for v, row in enumerate(cells, k)], True) for k in (0, 1)]
    for lists, is_rotation in layouts:
        yield lists, is_rotation
        if all(row[:1] == [str(len(row) - 1)] for _, row in lists):
            yield [(vertex, row[1:]) for vertex, row in lists], is_rotation
        if any(all(row[-1:] == [end] for _, row in lists) for end in ("0", "-1")):
            yield [(vertex, row[:-1]) for vertex, row in lists], is_rotation


def _is_symmetric(lists: Lists) -> bool:
    """Whether each vertex has one row, and each edge is listed once from each end."""
    rows = dict(lists)
    if len(rows) < len(lists):
        return False
    if any(vertex not in rows.get(row[0], ()) for vertex, row in lists[:10] if row):
        return False  # As below, but a long edge list is told at once.
    darts = {(vertex, other) for vertex, row in lists for other in row}
    is_simple = 0 < len(darts) == sum(len(row) for _, row in lists)
    return is_simple and all(a != b and (b, a) in darts for a, b in darts)


def _one_neighbour_a_row(cells: list[list[str]]) -> Lists:
    """NetworkX's multiline lists: a vertex and its degree, and then a row for each neighbour."""
    lists, at = [], 0
    while at < len(cells):
        if len(cells[at]) != 2 or not re.fullmatch("[0-9]{1,9}", cells[at][1]):
            return []
        end = at + 1 + int(cells[at][1])
        if end > len(cells) or any(len(row) != 1 for row in cells[at + 1 : end]):
            return []
        lists.append((cells[at][0], [row[0] for row in cells[at + 1 : end]]))
        at = end
    others = {other for _, row in lists for other in row}
    return lists if others and others <= dict(lists).keys() else []


def _are_unmarked_lists(cells: list[list[str]]) -> bool:
    """Whether rows with no colon are too long or too ragged to be only edges with weights."""
    widths = set(map(len, cells))
    if len(cells) < 2 or min(widths) == 0 or max(widths) < 3 or widths == {3}:
        return False
    if len({row[0] for row in cells}) < len(cells):
        return False
    if any(len(set(row)) < len(row) or "" in row for row in cells):
        return False
    if len(widths) > 1 and all(row[1:2] == [str(len(row) - 2)] for row in cells):
        return False  # The second column may count the neighbours.
    ends = {cell for row in cells for cell in row[:2]}
    uses = Counter(chain.from_iterable(cells))
    is_title = all(uses[cell] == 1 for cell in cells[0]) or cells[0][1:] == [str(len(cells) - 1)]
    if is_title and len(set(map(len, cells[1:]))) == 1:
        return False
    if widths == {1, 3} and all(uses[row[0]] == 1 for row in cells if len(row) == 1):
        return False  # Edges with weights, and vertices that have no edge.
    # Lines of prose are ragged too, but they do not start with the words of other lines.
    are_linked = 2 * sum(uses[row[0]] > 1 for row in cells) >= len(cells) - 1 > 0
    return are_linked and could_be_vertices({cell for row in cells for cell in row[2:]}, ends)


def _check_rows(rows: list[Row], table: Table, has_colons: bool) -> None:
    """Refuse a row that is no list, and lists that start again as a second graph's would."""
    heads = Counter(row.cells[0] for row in rows if row.cells)
    again = [row for row in rows if len(row.cells) > 2 and heads[row.cells[0]] > 1]
    uses = Counter(cell for row in rows for cell in set(row.cells))
    for row in rows:
        is_odd = has_colons and row.kind != "neighbours"
        is_known = all(uses[cell] > 1 for cell in row.cells[:2])
        if not all(row.cells or [""]) or (is_odd and len(row.cells) > 1 and not is_known):
            raise fault(row.line, f'{table.quoted(row)} is not a list such as "a: b c d".')
    if len(heads) > 2 and len(again) > len(heads):
        raise fault(
            again[-1].line,
            f"{shown(table.revealed(again[-1].cells[0]))} has a second list. Put one empty row "
            "between two graphs, and list each edge from both ends.",
        )


def _collected(lists: Lists, notes: list[str]) -> Collector:
    """The graph. An edge that is listed from both ends is no repeat."""
    graph, listed = Collector(), set()
    graph.notes += notes
    for vertex, row in lists:
        for name in (vertex, *row):
            graph.mention(name)
        for other in row:
            if (other, vertex) not in listed:
                graph.edge(vertex, other)
            listed.add((vertex, other))
    return graph


def face_readings(table: Table, header: bool | None, is_chosen: bool) -> Iterator[Reading]:
    """The rows as faces, if they fit together into a sphere, or a disc with a vertex inside."""
    if not is_chosen and len(table.rows[-1].cells) < 3:
        return
    rows, notes = _below_the_title(table.rows, header)
    if rows and _counts_rows(rows):
        rows, notes = rows[1:], [*notes, sizes_note(rows[0].line)]
    faces = [[table.revealed(cell) for cell in row.cells] for row in rows]
    if all(len(face) > 3 and face[0] == str(len(face) - 1) for face in faces):
        faces = [face[1:] for face in faces]
    for row, face in zip(rows, faces, strict=True):
        if row.kind == "neighbours" or len(set(face) - {""}) < max(len(face), 3):
            if is_chosen:
                raise fault(row.line, f"{table.quoted(row)} is not three or more corners.")
            return
    sides = Counter(tuple(sorted((f[k - 1], f[k]))) for f in faces for k in range(len(f)))
    vertices = dict.fromkeys(chain.from_iterable(faces))
    rim = [side for side, count in sides.items() if count == 1]
    euler = len(vertices) - len(sides) + len(faces)
    is_surface = max(sides.values(), default=3) <= 2 and euler == (1 if rim else 2)
    is_disc = len(rim) == len(set(chain.from_iterable(rim))) < len(vertices)
    if is_chosen or (is_surface and is_disc and len(faces) > 2):
        graph = _collected([(vertex, []) for vertex in vertices], notes)
        for tail, head in sides:
            graph.edge(tail, head)
        yield Reading("faces", graph, bool(notes), is_confirmed=not rim or len(faces) > 5)

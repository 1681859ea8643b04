"""What stands above an edge list: a title, a header, or the numbers of vertices and edges."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

from .refusals import fault, shown
from .rows import NUMBER, TERSE, Row, Table, shape

PREAMBLE = 10
"""The most rows that a title and a header take."""

TITLE = re.compile(
    r"\b(?:graphs?|edges?|edgelist|network|lists?|vertices|nodes|adjacency)\b", re.IGNORECASE
)
_TAILS = re.compile(r"source|src|from|start|tail|origin|parent|von|quelle", re.IGNORECASE)
_HEADS = re.compile(r"target|dst|dest|destination|to|end|head|child|nach|ziel", re.IGNORECASE)
_EITHER = re.compile(r"(?:node|vertex|name|id|end|endpoint|v)[ _.]?[12ab]?|[uij]", re.IGNORECASE)
_COLUMN = re.compile(
    r"person|friend|user|city|country|state|station|atom|author|neighbou?r|first|second|left|right",
    re.IGNORECASE,
)
_OF_NODES = re.compile(
    r"(?i)(?:id|name|node|vertex|label|key),(?:label|name|x,y|lat\w*|lon\w*|group|colou?r|degree)\b"
    r"|\w+,weight$"
)


@dataclass(frozen=True)
class Body:
    """The rows that are edges, and what the rows above them said.

    Attributes
    ----------
    header
        Whether a header or a line of sizes was passed over.
    columns, is_headed
        The columns of an edge's ends, and whether a header names them so.
    vertices
        Those that a line of sizes promises.
    doubt
        How a message starts, if the first row could be taken in another way.
    """

    rows: list[Row]
    notes: list[str] = field(default_factory=list)
    header: bool = False
    columns: tuple[int, int] | None = None
    is_headed: bool = False
    vertices: range = range(0)
    doubt: str = ""


def heading_note(line: int) -> str:
    """The note for a line that was passed over."""
    return f"took line {line} as a heading"


def sizes_note(line: int) -> str:
    """The note for a line that counts the vertices or the edges."""
    return f"took line {line} as the size of the graph"


def bodies(rows: list[Row], table: Table, header: bool | None) -> list[Body]:
    """The rows of the graph: one choice, or two if the first row may or may not be an edge."""
    uses = Counter(cell for row in rows for cell in set(row.cells))
    if header is not False and (headed := _under_named_columns(rows, uses)):
        return [headed]
    count = 0
    while count < min(PREAMBLE, len(rows) - 1) and _is_heading(rows, count, uses, table):
        count += 1
    body = _without(rows, count)
    if header is False and body.header:
        body = replace(_without(rows, count - 1), header=False)
    if header is None:
        _check_not_nodes(rows[: count + 1], uses, table)
    answers = _is_unknown_header(body.rows, uses, table)
    found = _with_sizes(body) if False in answers else []
    if True in answers:
        found.append(_without(rows, len(rows) - len(body.rows) + 1))
    if header is not None:
        forced = _without(rows, len(rows) - len(body.rows) + 1) if header else body
        return [next((one for one in found if one.header == header), forced)]
    if len(found) > 1:
        first = body.rows[0]
        what = "a header" if True in answers else "the numbers of vertices and edges"
        doubt = f"line {first.line}: {table.quoted(first)} could be an edge or {what}, so "
        found = [replace(one, header=one.rows[0] is not first, doubt=doubt) for one in found]
    return found


def _without(rows: list[Row], count: int) -> Body:
    """The body below the first ``count`` rows."""
    notes = [heading_note(line) for line in dict.fromkeys(row.line for row in rows[:count])]
    if not count:
        return Body(rows)
    last = rows[count - 1]
    # A data frame's row numbers stand under an empty heading.
    has_index = last.kind == "columns" and last.cells[:1] == [""]
    is_header = last.kind == rows[-1].kind and len(last.cells) == len(rows[-1].cells)
    return Body(rows[count:], notes, is_header, (1, 2) if has_index else None)


def _check_not_nodes(rows: list[Row], uses: Counter[str], table: Table) -> None:
    for row in rows:
        if _OF_NODES.match(",".join(row.cells)) and uses[row.cells[0]] == 1:
            raise fault(
                row.line,
                f"{table.quoted(row)} heads a table of nodes, with no edges. Choose the table "
                f"that has {shown('Source')} and {shown('Target')}.",
            )


def _columns_named(row: Row) -> tuple[int, int] | None:
    """The columns of an edge's ends, if the row is a header that names them."""
    stems = [re.sub(r"(?i)[ _.]?(?:node|vertex|id|name)$", "", cell[:40]) for cell in row.cells]
    tails = [k for k, stem in enumerate(stems) if _TAILS.fullmatch(stem)]
    heads = [k for k, stem in enumerate(stems) if _HEADS.fullmatch(stem)]
    if tails and heads:
        return tails[0], heads[0]
    either = [k for k, cell in enumerate(row.cells) if _EITHER.fullmatch(cell)]
    # "v1, v2, v3" heads faces, and "id, name" heads nodes.
    has_third = any(re.fullmatch(r"(?i)(?:node|vertex|v)[ _.]?3|k", cell) for cell in row.cells)
    if len(either) < 2 or has_third or (len(either) == 2 and _OF_NODES.match(",".join(row.cells))):
        return None
    return either[-2], either[-1]


def _under_named_columns(rows: list[Row], uses: Counter[str]) -> Body | None:
    """The body under a header of known words, unless those words are vertices here."""
    for k, row in enumerate(rows[:PREAMBLE]):
        if not (columns := _columns_named(row)):
            continue
        ends = [row.cells[column] for column in columns]
        is_terse = all(map(TERSE.fullmatch, ends))
        # Tables that were joined end to end have a header each.
        below = [other for other in rows[k + 1 :] if other.cells != row.cells]
        shapes = {shape(cell) for other in below[:1000] for cell in other.cells}
        is_like_the_rest = ends[0][-1].isdecimal() and shape(ends[0]) in shapes
        if is_like_the_rest or (is_terse and len(rows) == 1):
            continue
        if is_terse and any(len(other.cells) == len(row.cells) for other in rows[:k]):
            continue
        if all(uses[end] == len(rows) - k - len(below) for end in ends):
            notes = _without(rows, k + is_terse).notes
            # R leaves out the heading of its row names.
            shift = bool(below) and all(
                len(other.cells) == len(row.cells) + 1 and other.cells[0] == str(number)
                for number, other in enumerate(below, 1)
            )
            return Body(below, notes, True, (columns[0] + shift, columns[1] + shift), True)
    return None


def _is_unknown_header(rows: list[Row], uses: Counter[str], table: Table) -> tuple[bool, ...]:
    """Whether a first row whose two names occur nowhere else is a header: one answer, or both."""
    first, rest = rows[0], rows[1:]
    ends = [table.revealed(cell) for cell in first.cells[:2]]
    if len(rest) < 2 or len(ends) < 2 or first.kind not in ("columns", "words"):
        return (False,)
    if any(uses[cell] > 1 for cell in first.cells[:2]) or any(map(TERSE.fullmatch, ends)):
        return (False,)
    if any(all(uses[cell] == 1 for cell in row.cells[:2]) for row in rest):
        return (False,)
    below = [table.revealed(cell) for row in rest for cell in row.cells[:2]]
    stems = {re.sub(r"(?i)[ _]?[12]$|[ _][ab]$", "", end) for end in ends}
    if len(stems) == 1:
        return (not any(name.startswith(min(stems)) for name in below),)
    is_unlike = all(end[:1].isupper() for end in ends) and not any(n[:1].isupper() for n in below)
    return (True,) if is_unlike or any(map(_COLUMN.fullmatch, ends)) else (False, True)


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
    has_title_word = TITLE.search(table.revealed(" ".join(row.cells)))
    # A longer row of the same kind that names vertices is a list of neighbours.
    if row.kind == last.kind and not has_title_word and any(uses[c] > 1 for c in row.cells[1:]):
        return not row.cells[0]
    below = [r for r in rows[k + 1 :][-100:] if r.kind == last.kind and r.line > row.line]
    below = below[len(below) // 4 :]
    weights = [r.cells[2] for r in below if len(r.cells) > 2]
    heads_weights = len(row.cells) > 2 and not NUMBER.fullmatch(row.cells[2])
    return bool(
        has_title_word
        or not row.cells[0]
        or all(TERSE.fullmatch(cell) for r in below for cell in r.cells[:2])
        or (not is_like and (len(row.cells) != 2 or row.kind == "words") and uses[ends[0]] == 1)
        or (weights and all(map(NUMBER.fullmatch, weights)) and heads_weights)
    )


def _with_sizes(body: Body) -> list[Body]:
    """The body without its line of sizes, if it has one; and also with it, if that may be an edge.

    The counts and the range of the vertices' numbers must all agree with the line.
    """
    rows = body.rows
    taken = 2 if [len(row.cells) for row in rows[:2]] == [1, 1] else 1
    cells, rest = [cell for row in rows[:taken] for cell in row.cells], rows[taken:]
    if len(rest) < 2 or not 0 < len(cells) <= 2 or rows[taken - 1].line == rest[0].line:
        return [body]
    if not all(re.fullmatch("[0-9]{1,8}", cell) for cell in cells):
        return [body]
    counts, names = list(map(int, cells)), {cell for row in rest for cell in row.cells[:2]}
    numbers = {int(name) for name in names if re.fullmatch("0|[1-9][0-9]{0,8}", name)}
    first = 0 if 0 in numbers else 1
    promised = range(first, first + counts[0])
    is_in_range = len(numbers) == len(names) and max(numbers, default=0) in promised
    notes = body.notes + [sizes_note(row.line) for row in rows[:taken]]
    sized = Body(rest, notes, True, body.columns)
    edges = [row for row in rest if len(row.cells) > 1]
    if len(counts) == 1:
        return [sized if counts[0] in (len(names), len(edges)) else body]
    if counts[1] != len(edges):
        return [body]
    if is_in_range:
        sized = replace(sized, vertices=promised)
    is_like = (rows[0].kind, len(rows[0].cells)) == (edges[0].kind, len(edges[0].cells))
    is_new_edge = cells[0] != cells[1] and all(set(row.cells[:2]) != set(cells) for row in rest)
    if not (is_like and numbers):
        return [sized]
    if not (is_in_range or counts[0] == len(names)):
        return [body]
    if not is_new_edge or (min(numbers) > max(counts) and max(numbers) > 3 * max(counts)):
        return [sized]
    if not is_in_range:
        return [body] if names.intersection(cells) else [body, sized]
    if counts[0] == len(names):
        return [body, sized] if cells[1] in names else [sized]
    # As sizes the line would add lone vertices; as an edge it may leave a gap in the numbers.
    numbers.update(counts)
    return [body] if max(numbers) - min(numbers) < len(numbers) else [body, sized]

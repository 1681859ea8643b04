"""Cutting a text into rows and cells, by the separator that most lines use; and a reading of it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from ...limits import MAX_VERTICES
from .collector import Collector
from .refusals import check_size, fault, line_at, shown

SAMPLE = 200
"""The lines from which the separator is told."""

NUMBER = re.compile(r"[-+−]?(?:\d++(?:[.,]\d++)*+\.?|\.\d++)(?:[eE][-+]?\d++)?%?")
TERSE = re.compile(r"-?\d++(?:\.\d++)*+(?:e\+\d++)?|[^\W\d]\d*'*")
"""A name such as 7, b or v12, which nobody would take for a word."""
ARROW = re.compile(r"(?<![<-])-++>|<-++(?!>)|=>|[→←⟶⇒]")

_QUOTED = re.compile(r""""((?:[^"]|"")*+)"|(?<![\w'])'([^']*+)'(?!\w)|“([^“”]*+)”|‘([^‘’]*+)’""")
_ROW_IN_QUOTES = re.compile(r'^"[^"\n]++"[,;]*+$', re.MULTILINE)
_SPREADSHEET_ERROR = re.compile(r"^(#(?:N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!))[,;\t]", re.MULTILINE)
_HIDDEN = re.compile("\x01([0-9]+)\x02")
_COMMENT = re.compile(r"\s(?:#(?!\w)|#[^\W\d]\w*+\s|//|%\s).*")
_DATA = re.compile(r"(?<=[\w\x02'])\s++(?:\{[^{}]*+\}|\[[^][=]*+=[^][]*+\]);?$")
_LINK = re.compile(r"<-++>?|(?<!-)-++>|<?=>|(?<!-)--++|[→←↔⟶⟷⇒⇔—]|\s[-–−]\s")
_DASH = re.compile(r"(?<=[\w\x02'.)])\s?[-–−‐‑]\s?(?=[\w\x01(])")
_GROUP = re.compile(r"[(\[{]([^][(){}]*+)(?:\{[^{}]*+\})?[)\]}]")
_NEIGHBOURS = re.compile(r"([^][{}:,]++):\s*+[\[{(]([^][{}()]*+)[]})]")
_WORD = r"[\w\x01\x02.']++"
_PAIR = re.compile(rf"({_WORD})(?:\s*+[-–,]\s*+|\s++)({_WORD})")
_LEAD = re.compile(
    r"^(?:[-*•]|\d++[.)])\s(?=[^-–—→,]++[-–—→,])"
    r"|^\w[\w ]{0,40}+:\s(?=\w++\s?(?:[-–—→]|->|--)\s?\w++[,;])"
)
"""A list's bullet or number, or a caption before a row of edges."""
_WRAPPER = re.compile(r"\A\s*+Graph\[(\{[^][]*+)\]")
"""Mathematica's ``Graph[{1 <-> 2}]``."""
_TWO_NUMBERS = re.compile(r"[0-9]+[,;\t ][0-9]+")
_NUMBERS = re.compile(r"^(\d++)[ \t,;]++(\d++)$", re.MULTILINE)
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"(?:[^"]|"")*+$')
_CLOSING_QUOTE = re.compile(r'(?:[^"]|"")*+"(?:[,;\t]|\s*+$)')
_INNERMOST_LIST = re.compile(r"\[[^][]*+\]")
_TUPLE = re.compile(r"\(\s*+-?\d++(?:\s*+,\s*+-?\d++)++\s*+\)")

Kind = Literal["columns", "words", "path", "neighbours"]


@dataclass(slots=True)
class Row:
    """Cells of a table, words between spaces, a path, or a vertex followed by its neighbours."""

    line: int
    kind: Kind
    cells: list[str]


Cut = list[tuple[Kind, list[str]]]
Cutter = Callable[[str], Cut]
"""Gives nothing for a line that lacks its separator."""


@dataclass(frozen=True)
class Reading:
    """A graph that accounts for all of a table.

    Attributes
    ----------
    format, header
        The options that ask for it.
    is_confirmed
        Whether the table has a structure that chance would not give it, such as symmetry.
    is_doubtful
        Whether it passes over columns with no heading, or most rows add no edge. It then gives
        way to a reading that is confirmed.
    doubt
        How a message starts, if another reading differs from it at one line.
    """

    format: str
    graph: Collector
    header: bool
    is_confirmed: bool = False
    is_doubtful: bool = False
    doubt: str = ""

    def edge_set(self) -> set[tuple[str, str]]:
        """The edges, without loops and repeats."""
        return {(a, b) if a < b else (b, a) for a, b, _ in self.graph.edges if a != b}

    def agrees_with(self, other: "Reading") -> bool:
        """Whether both give the same vertices and edges."""
        same_vertices = self.graph.vertices.keys() == other.graph.vertices.keys()
        return same_vertices and self.edge_set() == other.edge_set()


def shape(name: str) -> str:
    """What a name looks like: 7 and 12 look alike, as do v1 and v2, or Ash and Birch."""
    if NUMBER.fullmatch(name):
        return "whole" if name.isdecimal() else "number"
    if name[-1:].isdecimal() and name[0] != "\x01":
        return name.rstrip("0123456789") + "#"
    return "letter" if len(name) == 1 else "word" if name[:1].islower() else "Word"


def could_be_vertices(cells: set[str], vertices: set[str]) -> bool:
    """Whether cells look like the vertices. Numbers must also continue the vertices' numbering."""
    if not set(map(shape, cells)) <= set(map(shape, vertices)):
        return False
    names = cells | vertices
    if cells <= vertices or not all(name.isdecimal() and len(name) < 19 for name in names):
        return True
    return max(map(int, names)) - min(map(int, names)) < len(names)


def check_names(graph: Collector) -> None:
    """Refuse a name that is several vertices in a row, or a vertex with a weight after it."""
    for name in graph.vertices:
        words = (
            [] if name.isalnum() else re.findall(r"[^\s,;]+", re.sub(r"\(-?[\d.]+\)$", "", name))
        )
        if words and words != [name] and all(word in graph.vertices for word in words):
            line = next((line for *ends, line in graph.edges if name in ends), None)
            raise graph.fault(
                line,
                f"{shown(name)} could be one name, or more than one thing. For neighbours write "
                '"a: b c".',
            )


class Table:
    """The rows of a text, and its ``lines`` by number.

    A quoted name is a placeholder until it is ``revealed``.
    """

    def __init__(self, text: str, first_line: int = 1) -> None:
        self._quoted: dict[str, int] = {}
        _check_size(text)
        self.lines = dict(self._lines(text, first_line))
        self._hidden = list(self._quoted)
        self.rows = list(self._rows())

    def revealed(self, cell: str) -> str:
        """A cell's own text."""
        return _HIDDEN.sub(lambda m: self._hidden[int(m[1])], cell) if "\x01" in cell else cell

    def quoted(self, row: Row) -> str:
        """A row's line, as a message quotes it."""
        return shown(self.revealed(self.lines[row.line]))

    def _rows(self) -> Iterator[Row]:
        """Every row. A line without the usual separator is cut at any other that it has."""
        lines = list(self.lines.values())
        sample = lines[: SAMPLE // 2] + lines[SAMPLE // 2 :][-SAMPLE // 2 :]
        cutters = [_bracketed, _linked, *map(_columns, "\t;,|"), _listed, _dashed, _words]
        if _has_many_pairs_a_line(sample):
            cutters.insert(2, _pairs)
        elif len(sample) == 1:
            cutters.insert(2, _dashed_tersely)
        scores = [sum(bool(cutter(line)) for line in sample) for cutter in cutters]
        if all(len(line.split()) == 2 for line in sample) and not all(map(_dashed, sample[1:])):
            scores[cutters.index(_dashed)] = 0
        # A title or a header may have another separator than the rows.
        usual = next(c for c, k in zip(cutters, scores, strict=True) if 2 * k > max(scores) - 1)
        if usual is _words:
            cutters.remove(_listed)
        elif usual is not _dashed:
            cutters.remove(_dashed)
            cutters.insert(-1, _dashed_tersely)
        for number, line in self.lines.items():
            cut = usual(line) or next((found for cutter in cutters if (found := cutter(line))), [])
            for kind, cells in cut or [("path", [line.strip(",;")])]:
                yield Row(number, kind, cells)

    def _hide(self, quoted: re.Match[str]) -> str:
        name = (quoted[quoted.lastindex or 0]).replace('""', '"').strip()
        if not name or name.isalnum() or NUMBER.fullmatch(name.replace(",", "x")):
            return name
        return self._placeholder(name)

    def _placeholder(self, name: str) -> str:
        return f"\x01{self._quoted.setdefault(name, len(self._quoted))}\x02"

    def _lines(self, text: str, first: int) -> Iterator[tuple[int, str]]:
        text = re.sub("[\u200b\ufeff]", "", re.sub("[\xa0\u202f]", " ", text))
        if error := _SPREADSHEET_ERROR.search(text):
            cause = f"{shown(error[1])} is a spreadsheet's error, not a vertex."
            raise fault(first - 1 + line_at(text, error.start()), cause)
        if not _ROW_IN_QUOTES.sub("", text).strip():
            # A spreadsheet that took each row for one cell has quoted it.
            text = text.replace('"', "")
        text = _WRAPPER.sub(r"\1", text.replace("\\[UndirectedEdge]", "--"))
        has_tuples = _has_tuples_as_names(text)
        if re.match(r"\s*+\[\s*+\[", text):
            text = _INNERMOST_LIST.sub(_on_one_line, text)
        for number, line in _joined(text.split("\n"), first):
            line = line.strip(" ")
            if _TWO_NUMBERS.fullmatch(line):  # Nearly every line of a huge file is such.
                yield number, line
                continue
            if line.lstrip().startswith(("#", "%", "//", "sep=")):
                continue
            hidden = _QUOTED.sub(self._hide, _LEAD.sub("", line))
            if has_tuples:
                hidden = _TUPLE.sub(lambda m: self._placeholder(_tuple_name(m[0])), hidden)
            hidden = _DATA.sub("", _COMMENT.sub("", hidden))
            if re.search(r'(?:^|[\s,;])"', hidden):
                raise fault(number, f"a quotation mark in {shown(line)} is never closed.")
            if re.search(r"[^][\s,;|(){}=:-]|\[\]", hidden):
                yield number, hidden


def _on_one_line(found: re.Match[str]) -> str:
    """A list that was printed over several lines, with those line ends after it."""
    return found[0].replace("\n", " ") + "\n" * found[0].count("\n")


def _joined(lines: list[str], first: int) -> Iterator[tuple[int, str]]:
    """The lines with their numbers. A spreadsheet's quoted cell may run over several."""
    at = 0
    while at < len(lines):
        start, line = at, lines[at]
        at += 1
        while line.count('"') % 2 and _OPEN_QUOTE.search(line) and not line.startswith("#"):
            end = next(
                (k for k in range(at, len(lines)) if '"' in lines[k].replace('""', "")), None
            )
            if end is None or not _CLOSING_QUOTE.match(lines[end]):
                break
            line, at = " ".join([line, *lines[at : end + 1]]), end + 1
        yield first + start, line


def _check_size(text: str) -> None:
    """Refuse a huge list before its lines are cut. Nearly all such are pairs of numbers."""
    if 2 * text.count("\n") > MAX_VERTICES:
        ends: set[str] = set()
        for count, pair in enumerate(_NUMBERS.finditer(text), 1):
            ends.update(pair.groups())
            if not count % 10_000:
                check_size(len(ends), count)


def _has_tuples_as_names(text: str) -> bool:
    """Whether (0, 1) is a vertex, as in NetworkX's grids, and not an edge."""
    head = _TUPLE.sub("\x01", text[:10_000])
    if re.search(r"[(\[]\x01, ?\x01[]),]|\x01 ?(?:<?-++>?|[–—→]) ?\x01|\x01 \x01 [{\d]", head):
        return not re.search(r"^[^(\[]*+[(\[]\x01,", head)
    lines = [line.strip() for line in head.split("\n")[:-1] if "\x01" in line]
    return bool(lines) and all(re.fullmatch(r"\x01\s++\x01", line) for line in lines)


def _tuple_name(text: str) -> str:
    return "".join(text.split()).replace(",", ", ")


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _columns(separator: str) -> Cutter:
    def cut(line: str) -> Cut:
        # A Markdown table has bars around its rows, and a typed list may end each with a mark.
        line = line.strip("| ") if separator == "|" else line
        cells = _trimmed(line.rstrip(",; ").split(separator))
        if separator == "\t" and cells[1:2] == [""]:
            # Several tabs in a row line the columns up.
            cells = [cell for cell in cells if cell]
        return [("columns", cells)] if len(cells) > 1 else []

    return cut


def _words(line: str) -> Cut:
    cells = line.rstrip(",; ").split()
    return [("words", cells)] if len(cells) > 1 else []


def _listed(line: str) -> Cut:
    """``a: b c d``."""
    vertex, colon, rest = line.partition(":")
    if not colon or not vertex.strip() or (" " in vertex.strip() and not rest.startswith(" ")):
        return []
    if " " in rest.strip() and ":" in rest:
        return []
    cells = _trimmed(rest.split(",")) if "," in rest else rest.split()
    return [("neighbours", [vertex.strip(), *cells])]


def _bracketed(line: str) -> Cut:
    """``[(0, 1), (1, 2)]``, ``{{1, 2}, {2, 3}}`` or ``{0: [1, 2], 1: [2]}``."""
    line = re.sub(r"^\w++\s*+=\s*+", "", line.strip())
    if _NEIGHBOURS.match(line.lstrip("{ ")) and not _LINK.search(line):
        parts = re.split(r"(?<=[]})])", line)
        lists = filter(None, (_NEIGHBOURS.match(part.lstrip("{, ")) for part in parts))
        return [("neighbours", [m[1].strip(), *m[2].replace(",", " ").split()]) for m in lists]
    if not line.startswith(("(", "[", "{")) or re.search(r"[^][(){}\s,;]", _GROUP.sub("", line)):
        return []
    groups = [
        _trimmed(group.split("," if "," in group else None)) for group in _GROUP.findall(line)
    ]
    is_list = line.lstrip(", ").startswith("[") or all(len(cells) > 1 for cells in groups)
    return [("columns", cells) for cells in groups] if is_list and not _LINK.search(line) else []


def _paths(line: str, link: re.Pattern[str]) -> Cut:
    """``a - b - c``, or several such between commas, semicolons or spaces."""
    if not link.search(line):
        return []
    items = _trimmed(re.split(r"[;\t]|(?<!\d),|,(?!\d++\s*+$)", line.strip("[]{} ")))
    if len(items) == 1 or any(item and not link.search(item) for item in items[:1]):
        items = _trimmed(line.replace("\t", " ").strip("[]{} ").split(";"))
        if "," in re.sub(r"\d,\d++\s*+$", "", items[0]) or not link.search(items[0]):
            return []
    cut: Cut = []
    for item in filter(None, items):
        words = item.split()
        are_paths = all(len(ends := link.split(word)) > 1 and all(ends) for word in words)
        for path in words if are_paths else [item]:
            if link.search(path):
                cut.append(("path", [cell.strip() for cell in link.split(path)]))
            elif cut and NUMBER.fullmatch(path) and len(items) == 2:
                cut[-1][1][-1] += f" ({path})"
            else:
                # A bare name after a comma could be a vertex, a neighbour or a label.
                cut.append(("words", [line.strip(), "", path]))
    return cut


def _linked(line: str) -> Cut:
    return _paths(line, _LINK)


def _dashed(line: str) -> Cut:
    """``a-b``, but not ``Jean-Luc Marie`` or ``a b 1e-3``."""
    words = line.split()
    if len(words) > 1 and not _DASH.search(words[0]) and NUMBER.fullmatch(words[-1]):
        return []
    if len(words) == 2 and words[0][-1] not in ",;" and all(map(_DASH.search, words)):
        return []
    return _paths(line, _DASH)


def _dashed_tersely(line: str) -> Cut:
    """Among other separators a hyphen is part of a name, unless it joins names such as 1 and 2."""
    cut = _dashed(line)
    return cut if all(TERSE.fullmatch(cell) for _, cells in cut for cell in cells) else []


def _pairs(line: str) -> Cut:
    """``1 2, 2 3``, ``a-b b-c`` or ``1,2; 2,3``."""
    for separator in (";", ",", None):
        pairs = [_PAIR.fullmatch(item) for item in _trimmed(line.split(separator))]
        if pairs and all(pairs):
            return [("path", list(pair.groups())) for pair in pairs if pair]
    return []


def _has_many_pairs_a_line(sample: list[str]) -> bool:
    """Whether lines hold several edges each, rather than two names of two words each."""
    cuts = [cut for cut in map(_pairs, sample) if cut]
    most = max(map(len, cuts), default=0)
    if most < 2 or 2 * len(cuts) < len(sample):
        return False
    pairs = [tuple(cells) for cut in cuts for _, cells in cut]
    is_terse = all(TERSE.fullmatch(name) for pair in pairs for name in pair)
    if most > 2 and len(cuts) == 1:
        return True
    return (most > 2 or is_terse) and len(set(pairs)) == len(pairs)

"""Graphviz's DOT language.

pydot takes milliseconds for each edge, and time that doubles with each level of braces.
"""

import html
import re
from collections.abc import Iterator
from itertools import pairwise, product

from ...errors import InputError
from .collector import Collector, Record
from .refusals import MAX_DEPTH, check_density, check_size, fault, line_at, shown, too_deep
from .source import Source

START = re.compile(
    r'^[ \t]*+(?:strict\s++)?(?:di)?graph\b\s*+(?:"[^"\n]*+"|[\w.]++)?\s*+(?:(?://|#).*+\s*+)*+\{',
    re.IGNORECASE | re.MULTILINE,
)

_TOKEN = re.compile(
    r"""(?:\s++|//[^\n]*+|\#[^\n]*+|/\*.*?\*/)*+
    (?: (?P<mark>--|->|[][{};,=:+])
      | (?P<word>-?(?:[\w.]|[^\x00-\x7f\s])++)
      | "(?P<string>(?:[^"\\]++|\\.)*+)"
      | (?P<other>.|\Z) )""",
    re.VERBOSE | re.DOTALL,
)
_ANGLE = re.compile("[<>]")
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}


def records(source: Source) -> Iterator[Record]:
    """Each graph of a file."""
    parser = _Parser(source.text())
    while parser.kind != "end":
        yield parser.whole_graph().graph


def _plain(label: str, name: str) -> str:
    """A label as Graphviz shows it, on one line and without markup."""
    label = re.sub(r"(?i)\\[nlr]|<br\b[^<>]*+>", " ", label.replace("\\N", name))
    return " ".join(html.unescape(re.sub(r"</?\w[^<>]*+>", "", label)).split())


class _Parser:
    """Recursive descent. ``kind`` is the next token's: a mark, a keyword, "name" or "end"."""

    def __init__(self, text: str) -> None:
        self.text, self.kind, self.value, self.start, self.end = text, "", "", 0, 0
        first = _TOKEN.match(text)
        if first and (first["word"] or "").lower() not in _KEYWORDS:
            # There is a title above the graph.
            self.end = found.start() if (found := START.search(text)) else 0
        self.advance()

    def fault(self, cause: str) -> InputError:
        return fault(line_at(self.text, self.start), cause)

    def advance(self) -> str:
        """Move on by one token, and return the one that is passed."""
        passed, token = self.value, _TOKEN.match(self.text, self.end)
        assert token and token.lastgroup, "the last alternative matches anything"
        group = token.lastgroup
        self.value, self.start, self.end = token[group], token.start(group), token.end()
        if group == "mark":
            self.kind = self.value
        elif group == "word":
            self.kind = self.value.lower() if self.value.lower() in _KEYWORDS else "name"
        elif group == "string":
            self.kind, self.value = "name", self.value.replace("\\\n", "").replace('\\"', '"')
        elif self.value == "<":
            self.html()
        elif self.value == '"' or self.text.startswith("/*", self.start):
            raise self.fault("a quotation or a comment starts here and is never closed.")
        elif self.value:
            raise self.fault(f"DOT has no {shown(self.value)} outside quotation marks.")
        else:
            self.kind = "end"
        return passed

    def html(self) -> None:
        depth = 0
        for angle in _ANGLE.finditer(self.text, self.start):
            depth += 1 if angle[0] == "<" else -1
            if not depth:
                self.kind, self.end = "name", angle.end()
                self.value = self.text[self.start + 1 : angle.start()]
                return
        raise self.fault('a "<" is never closed.')

    def accept(self, *kinds: str) -> bool:
        if found := self.kind in kinds:
            self.advance()
        return found

    def expect(self, kind: str, wanted: str = "") -> str:
        if self.kind != kind:
            found = "the end of the file" if self.kind == "end" else shown(self.value)
            raise self.fault(f"expected {wanted or shown(kind)}, but found {found}.")
        return self.advance()

    def name(self) -> str:
        parts = [self.expect("name", "a name")]
        while self.accept("+"):
            parts.append(self.expect("name", "a name"))
        return "".join(parts)

    def whole_graph(self) -> Collector:
        text = self.text
        self.graph = Collector(lambda offset: line_at(text, offset))
        self.mentions: list[str] = []
        self.subgraphs: dict[str, dict[str, None]] = {}
        self.gathered = 0
        self.accept("strict")
        if not self.accept("digraph"):
            self.expect("graph", '"graph" or "digraph"')
        if self.kind == "name":
            title = self.name()
            self.graph.title = title if len(title) > 1 else ""
        self.block(1)
        self.accept(";")
        return self.graph

    def block(self, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise too_deep(line_at(self.text, self.start))
        self.expect("{")
        while self.kind not in ("}", "end"):
            if self.accept("graph", "node", "edge"):
                self.attributes()
            elif not self.accept(";", ","):
                self.statement(depth)
        self.expect("}")

    def statement(self, depth: int) -> None:
        """Vertices, a subgraph, a chain of edges between those, or a setting of the graph."""
        start, is_vertex = self.start, self.kind == "name"
        ends = [self.side(depth)]
        while self.kind in ("--", "->"):
            self.graph.directed |= self.advance() == "->"
            ends.append(self.side(depth))
        attributes = self.attributes()
        if len(ends) > 1:
            self.join(ends)
        elif is_vertex:
            for name in self.mentions[ends[0]]:
                label = _plain(attributes.get("label", ""), name)
                self.graph.describe(name, attributes | {"label": label}, start)

    def join(self, ends: list[slice]) -> None:
        """Two short lists can ask for many edges, so they are counted before they are made."""
        self.gathered += sum(end.stop - end.start for end in ends)
        check_size(edges=self.gathered // 2)
        for tails, heads in pairwise(dict.fromkeys(self.mentions[end]) for end in ends):
            check_size(edges=len(self.graph.edges) + len(tails) * len(heads))
            check_density(len(tails | heads), len(tails) * len(heads) // 2 - len(tails))
            for tail, head in product(tails, heads):
                self.graph.edge(tail, head)

    def side(self, depth: int) -> slice:
        """Read a subgraph or a list of vertices, and return its part of ``mentions``."""
        first = len(self.mentions)
        if self.kind in ("subgraph", "{"):
            title = self.name() if self.accept("subgraph") and self.kind == "name" else None
            if title is None or self.kind == "{":
                self.block(depth + 1)
            if title is not None:
                # Subgraphs of one name are one subgraph, so it brings its earlier vertices.
                members = self.subgraphs.setdefault(title, {})
                members.update(dict.fromkeys(self.mentions[first:]))
                self.mentions[first:] = members
                check_size(edges=len(self.mentions) // 2)
            return slice(first, len(self.mentions))
        while True:
            name = self.name()
            if self.accept("="):
                self.name()
                break
            while self.accept(":"):
                self.name()
            self.graph.mention(name)
            self.mentions.append(name)
            if not self.accept(",") or self.kind != "name":
                break
        return slice(first, len(self.mentions))

    def attributes(self) -> dict[str, str]:
        found = {}
        while self.accept("["):
            while not self.accept("]"):
                key = self.expect("name", 'an attribute or "]"')
                found[key] = self.name() if self.accept("=") else ""
                self.accept(",", ";")
        return found

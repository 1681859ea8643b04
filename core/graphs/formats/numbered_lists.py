"""Lists that say what they are: DIMACS, PACE, Matrix Market, writegraph, TGF and "N=" lists."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import takewhile

import networkx as nx

from .collector import EXTRA, Collector, Record
from .refusals import check_size, coordinate, fault, line_at, shown
from .source import Source

PROBLEM = re.compile(r"^[ \t]*+p[ \t]++[a-z]++[ \t]++(\d{1,18})[ \t]++(\d{1,18})[ \t]*+$", re.M)
MARKET = re.compile(r"^%%MatrixMarket", re.M)
WRITEGRAPH = re.compile(r"^[ \t]*+>>writegraph([23])d[^<\n]*+<<", re.M)
PLANARITY = re.compile(r"^[ \t]*+N[ \t]*+=[ \t]*+(\d{1,18})\s*+(?=[01][ \t]*+:)", re.M)

_MARKET_SIZES = re.compile(r"^[ \t]*+(\d{1,18})[ \t]++\1[ \t]++(\d{1,18})[ \t]*+$", re.M)
_TGF_DIVIDER = re.compile(r"^[ \t]*+#[ \t]*+$", re.M)

Rows = list[tuple[int, list[str]]]


def _rows(text: str, first: int = 1) -> Iterator[tuple[int, list[str]]]:
    """The line and the words of each row that is no comment."""
    for number, line in enumerate(text.split("\n"), first):
        words = re.sub("[,;]", " ", line).split()
        if words and words[0][0] not in "#%":
            yield number, words


def counted_records(source: Source) -> Iterator[Record]:
    """The graph of a file whose header counts its vertices and edges."""
    yield partial(_counted_graph, source)


def _counted_graph(source: Source) -> nx.Graph:
    header = (_MARKET_SIZES if MARKET.search(source.head) else PROBLEM).search(source.head)
    if not header:
        raise fault(1, 'expected a line such as "p edge 4 6", or a square matrix of coordinates.')
    count, promised, first = int(header[1]), int(header[2]), line_at(source.head, header.start())
    check_size(count, max(promised, source.count_lines_and_words()[0] // 2))
    graph = Collector()
    for v in range(1, count + 1):
        graph.mention(str(v))
    for line, words in _rows(source.text()):
        if line <= first or words[0] in ("c", "n"):
            continue
        graph.directed |= words[0] == "a"
        ends = words[1:] if words[0] in ("e", "a") else words
        if len(ends) < 2:
            raise fault(line, f"expected two vertex numbers, not {shown(' '.join(words))}.")
        if len(ends) > 2:
            graph.notes.append(EXTRA)
        graph.edge(ends[0], ends[1], line)
    # Some programs count each edge from both ends.
    if promised not in (len(graph.edges), 2 * len(graph.edges), len(graph.edges) / 2):
        raise fault(first, f"it promises {promised:,} edges, but {len(graph.edges):,} follow.")
    return graph.graph()


def writegraph_records(source: Source) -> Iterator[Record]:
    """CaGe's graphs: a row for each vertex with its coordinates and neighbours, and then a 0."""
    rows: Rows = []
    dimensions = 0 if WRITEGRAPH.search(source.head) else 3
    for line, text in source.lines():
        words = re.sub("[;\t]", " ", text).split()
        if header := WRITEGRAPH.match(text):
            dimensions = int(header[1])
        elif words == ["0"]:
            yield partial(_writegraph, rows, dimensions)
            rows = []
        elif dimensions:
            rows.append((line, words))
            check_size(vertices=len(rows))
    if rows:
        yield partial(_writegraph, rows, dimensions)


def _writegraph(rows: Rows, dimensions: int) -> nx.Graph:
    graph = _from_rotations([(line, [w[0], *w[1 + dimensions :]]) for line, w in rows])
    # A generator writes zeros until an embedder has placed the vertices.
    is_placed = any(coordinate(x) != 0 for _, words in rows for x in words[1 : 1 + dimensions])
    for line, words in rows:
        graph.position(words[0], words[1 : 1 + dimensions], line)
    if not is_placed:
        graph.positions.clear()
    elif dimensions == 3:
        graph.centre()
    return graph.graph()


def planarity_records(source: Source) -> Iterator[Record]:
    """The Edge Addition Planarity Suite's lists. Each ends with the number before the first."""
    text = source.text()
    if not (header := PLANARITY.search(text)):
        raise fault(1, 'expected a line such as "N=6", and then the lists.')
    count, first = int(header[1]), line_at(text, header.end())
    check_size(vertices=count)
    lines = _rows(text[header.end() :].replace(":", " "), first)
    # The suite may append its own data, in angle brackets.
    rows = list(takewhile(lambda row: not row[1][0].startswith("<"), lines))
    if len(rows) != count:
        raise fault(first, f"it promises {count:,} vertices, but {len(rows):,} lists follow.")
    end = str(int(rows[0][1][0][0]) - 1)
    rows = [(line, words[:-1] if words[1:][-1:] == [end] else words) for line, words in rows]
    yield lambda: _from_rotations(rows).graph()


def _from_rotations(rows: Rows) -> Collector:
    """Each row is a vertex and then its neighbours, in their order around it."""
    graph = Collector()
    graph.rotations = {words[0]: words[1:] for _, words in rows}
    darts = {(words[0], other) for _, words in rows for other in words[1:]}
    for line, (vertex, *others) in rows:
        graph.declare(vertex, line)
        for other in others:
            if vertex <= other or (other, vertex) not in darts:
                graph.edge(vertex, other, line)
    return graph


def is_tgf(source: Source) -> bool:
    """Whether rows of ids and labels stand above a "#", and edges between those ids below it."""
    parts = _TGF_DIVIDER.split(source.head.rpartition("\n")[0] or source.head)
    if source.suffix == ".tgf" and len(parts) == 1:
        return len(source.head) > 60_000
    above, below = ([words for _, words in _rows(part)] for part in [*parts, ""][:2])
    ids = {words[0] for words in above}
    if len(parts) != 2 or not above or not below or len(ids) < len(above):
        return False
    # An edge list may have an empty comment between two of its rows.
    are_edges = all(len(w) > 1 for w in above) and any(w[1] in ids - {w[0]} for w in above)
    known = sum(len(words) > 1 and ids.issuperset(words[:2]) for words in below)
    return source.suffix == ".tgf" or (not are_edges and 2 * known > len(below))


def tgf_records(source: Source) -> Iterator[Record]:
    """The Trivial Graph Format."""
    graph, is_below = Collector(), False
    for line, text in enumerate(source.text().split("\n"), 1):
        words = text.split()
        if words == ["#"] and graph.vertices:
            is_below = True
        elif not words or words[0].startswith("#"):
            continue
        elif not is_below:
            graph.declare(words[0], line)
            graph.labels[words[0]] = " ".join(words[1:]).strip('"')
        elif len(words) == 1:
            raise fault(line, f"expected the ids of two vertices, not {shown(text)}.")
        else:
            graph.edge(words[0], words[1], line)
            graph.notes += [EXTRA] * (len(words) > 2)
    yield graph.graph

"""graph6, sparse6 and digraph6, one graph a line.

NetworkX's readers take quadratic time on a long sparse6 line, and build as many vertices as a
line of nine bytes asks for.
"""

import math
import re
from collections.abc import Iterator
from functools import partial

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from .collector import Collector, Record
from .refusals import check_size, fault, shown
from .source import Source

HEADER = re.compile(r">>(?:graph6|sparse6|digraph6)<<")
LINE = re.compile(r"([:&]?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*+)")
"""The kind, the number of vertices, and the edges."""

_Bytes = NDArray[np.uint8]


def is_graph(line: str, whole: bool = True) -> bool:
    """Whether a line is one graph, or, unless it is ``whole``, the start of one."""
    found = LINE.fullmatch(line)
    if not found or not whole or found[1] == ":":
        return bool(found)
    return len(found[3]) == _length(found[1], _count(found[2]))


def records(source: Source) -> Iterator[Record]:
    """The graphs of a file, after any title."""
    begun = False
    for number, line in source.lines():
        if line[0] == ">":
            # nauty's own remarks start with ">A" and ">Z".
            header = HEADER.match(line)
            line, begun = line[header.end() :] if header else "", begun or bool(header)
        begun = begun or is_graph(line) or (len(line) > 20 and " " not in line)
        if line and not begun:
            source.notes[:] = [f"took the text up to line {number} as a heading"]
        elif line:
            yield partial(_decoded, line, number)
    if not begun:
        for number, line in source.lines():
            yield partial(_decoded, line, number)


def _count(size: str) -> int:
    digits = size[{1: 0, 4: 1, 8: 2}[len(size)] :]
    return sum((ord(digit) - 63) << 6 * k for k, digit in enumerate(reversed(digits)))


def _length(kind: str, count: int) -> int:
    """The characters in a matrix of bits."""
    return ((count * count if kind == "&" else count * (count - 1) // 2) + 5) // 6


def _decoded(line: str, number: int) -> nx.Graph:
    found = LINE.fullmatch(line)
    if not found:
        if line[0] == ";":
            raise fault(number, "incremental sparse6 is not read. Convert it with copyg -s.")
        raise fault(number, f"{shown(line)} is neither graph6 nor sparse6.")
    kind, count = found[1], _count(found[2])
    check_size(vertices=count)
    if not count:
        raise fault(number, "the graph has no vertices.")
    if kind != ":" and len(found[3]) != _length(kind, count):
        raise fault(
            number,
            f"the edges of {count:,} vertices take {_length(kind, count):,} characters of graph6, "
            f"not {len(found[3]):,}.",
        )
    digits = (np.frombuffer(found[3].encode(), np.uint8) - 63).astype(np.uint8)
    edges = _sparse(digits, count) if kind == ":" else _dense(digits, count, kind == "&")
    graph = Collector()
    graph.directed = kind == "&"
    for v in range(count):
        graph.mention(str(v))
    for tail, head in edges:
        graph.edge(str(tail), str(head))
    return graph.graph()


def _bits(digits: _Bytes) -> _Bytes:
    return np.unpackbits(digits[:, None], axis=1)[:, 2:]


def _dense(digits: _Bytes, count: int, square: bool) -> Iterator[tuple[int, int]]:
    """The edges of a whole matrix by rows, or of its upper triangle by columns."""
    check_size(edges=int(np.count_nonzero(digits)))
    used = np.flatnonzero(digits)
    rows, columns = np.nonzero(_bits(digits[used]))
    for bit in (6 * used[rows].astype(np.int64) + columns).tolist():
        if square:
            head, tail = divmod(bit, count)
        else:
            head = (1 + math.isqrt(1 + 8 * bit)) // 2
            tail = bit - head * (head - 1) // 2
        if head < count:
            yield tail, head


def _sparse(digits: _Bytes, count: int) -> Iterator[tuple[int, int]]:
    """Each step is a bit that advances the current vertex, and a vertex to jump or to join to."""
    width = max((count - 1).bit_length(), 1) + 1
    steps = 6 * len(digits) // width
    check_size(edges=steps - count)
    table = _bits(digits).ravel()[: steps * width].reshape(steps, width)
    others = np.zeros(steps, dtype=np.int64)
    for column in table.T[1:]:
        others = 2 * others + column
    current = 0
    for advance, other in zip(table[:, 0].tolist(), others.tolist(), strict=True):
        current += advance
        if max(current, other) >= count:
            return
        if other > current:
            current = other
        else:
            yield other, current

"""planar_code and its text form, as plantri, fullgen, buckygen, nauty and CaGe write them."""

import re
from collections.abc import Iterator
from functools import cache, partial
from typing import IO

import networkx as nx
import numpy as np

from ...errors import InputError
from .collector import Record
from .refusals import check_size, fault, shown
from .rotations import embedded
from .source import Source

HEADER = re.compile(rb">>planar_code(?: (le|be))?<<")
BLOCK = 1 << 16

_TEXT = re.compile(r"([0-9]{1,3})[ \xa0]++([a-\xff,;\t ]*+)")


def binary_records(source: Source) -> Iterator[Record]:
    """The graphs of a planar_code file, read a block at a time."""
    with source.binary() as stream:
        for number, (code, kind) in enumerate(_codes(stream), 1):
            yield partial(_decoded, code, kind, number)


@cache
def _lists(count: int) -> re.Pattern[bytes]:
    """Matches a number of lists of bytes, each ended by a zero."""
    return re.compile(rb"(?:[^\0]*+\0){%d}" % count)


def _codes(stream: IO[bytes]) -> Iterator[tuple[bytes, str]]:
    """Each graph's lists, with the type of their integers."""
    data, at, ended, number = b"", 0, False, 1
    orders: tuple[str, ...] = (">u2", "<u2")
    wanted = BLOCK
    while True:
        if not ended and len(data) - at < wanted:
            more = stream.read(2 * wanted)
            data, at, ended = data[at:] + more, 0, not more
            continue
        # Files that were joined end to end have a header each.
        if header := HEADER.match(data, at):
            orders = {b"le": ("<u2",), b"be": (">u2",)}.get(header[1], (">u2", "<u2"))
            at = header.end()
            continue
        if len(data) - at <= 2 and data[at:] in (b"", b"\n", b"\r\n"):
            return
        if data[at]:
            found = _lists(data[at]).match(data, at + 1)
            start, end, kind = at + 1, found.end() if found else None, "u1"
        else:
            start, (end, kind) = at + 3, _wide_end(data, at + 1, orders)
        if end is not None:
            yield data[start:end], kind
            at, number, wanted = end, number + 1, BLOCK
        elif ended:
            raise InputError(f"graph {number}: the planar_code is cut short or damaged.")
        else:
            check_size(edges=(len(data) - at) // 4)
            wanted = 2 * (len(data) - at)


def _wide_end(data: bytes, at: int, orders: tuple[str, ...]) -> tuple[int | None, str]:
    """Where a graph of 16-bit numbers ends, and the byte order in which it makes sense."""
    if len(data) - at < 2:
        return None, ""
    counts = {order: int(np.frombuffer(data, order, 1, at)[0]) for order in orders}
    found = []
    for order, count in counts.items():
        words = np.frombuffer(data, order, (len(data) - at - 2) // 2, at + 2)
        # Look no further than the graph can reach, since the block may hold many more.
        reach = 8 * count + 8
        while len(zeros := np.flatnonzero(words[:reach] == 0)) < count and reach < len(words):
            reach *= 4
        if 0 < count <= len(zeros) and words[: zeros[count - 1] + 1].max() <= count:
            lists = words[: zeros[count - 1] + 1]
            # In the wrong order the numbers can be in range, but do not name every vertex.
            unnamed = count - len(np.unique(lists[lists > 0]))
            isolated = np.count_nonzero(np.diff(zeros[:count], prepend=-1) == 1)
            if unnamed == isolated:
                found.append((at + 2 + 2 * len(lists), order))
    return min(found, default=(None, ""))


def _decoded(code: bytes, kind: str, number: int) -> nx.Graph:
    rotations: list[list[int]] = [[]]
    for neighbour in np.frombuffer(code, kind).tolist():
        if neighbour:
            rotations[-1].append(neighbour - 1)
        else:
            rotations.append([])
    count = len(rotations) - 1
    try:
        if (highest := max(max(ring, default=0) for ring in rotations)) >= count:
            raise InputError(f"it has {count} vertices, but an edge to vertex {highest + 1}.")
        return embedded(rotations[:-1], range(1, count + 1))
    except InputError as error:
        raise InputError(f"graph {number}: {error}") from None


def _lists_of_text(line: str) -> tuple[int, list[str]] | None:
    """The number of vertices and their lists. A spreadsheet may have changed the separators."""
    found = _TEXT.fullmatch(line.replace('"', ""))
    if not found:
        return None
    count, lists = int(found[1]), re.split("[,;\t]", found[2].replace(" ", ""))
    return count, lists if any(lists[count:]) else lists[:count]


def is_text(line: str) -> bool:
    """Whether a line is a graph such as ``3 bc,ca,ab``."""
    count, lists = _lists_of_text(line) or (0, [])
    return 1 < count == len(lists) and ord(max("".join(lists), default="a")) < ord("a") + count


def text_records(source: Source) -> Iterator[Record]:
    """The graphs of plantri's text form, one a line, after any title."""
    begun = False
    # Past 31 vertices the letters leave ASCII, a byte each.
    for number, line in source.lines("latin-1"):
        begun = begun or is_text(line) or bool(re.match(r"[0-9]+ \S+,\S+,\S+$", line))
        if not begun:
            source.notes[:] = [f"took the text up to line {number} as a heading"]
        elif line.strip(",;") and not re.match(r"[0-9]+ \w[\w -]* written to ", line):
            yield partial(_from_text, line, number)


def _from_text(line: str, number: int) -> nx.Graph:
    found = _lists_of_text(line)
    if not found:
        raise fault(number, f'{shown(line)} is not a graph such as "3 bc,ca,ab".')
    count, lists = found
    if count != len(lists) or not count:
        raise fault(number, f"it has {count} vertices, but {len(lists)} lists of neighbours.")
    rotations = [[ord(letter) - ord("a") for letter in letters] for letters in lists]
    if (highest := max(max(ring, default=0) for ring in rotations)) >= count:
        raise fault(number, f"{shown(chr(ord('a') + highest))} is past its {count} vertices.")
    letters = [chr(ord("a") + v) for v in range(count)]
    return embedded(rotations, letters if count <= 26 else range(1, count + 1), number)

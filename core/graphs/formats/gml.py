"""GML, as OGDF, yEd, Gephi, igraph and NetworkX write it.

NetworkX's reader refuses repeated edges and text that is not ASCII, and names no line for them.
"""

import html
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

import networkx as nx

from .collector import STRAIGHTENED, Collector, Record
from .refusals import MAX_DEPTH, check_size, fault, line_at, shown, too_deep
from .source import Source

START = re.compile(r"(?:^|[ \t])graph\s*+\[(?!\s*+\{)", re.IGNORECASE | re.MULTILINE)

_TOKEN = re.compile(r'\#[^\n]*+|"[^"]*+"?|[][]|[^][\s"]++')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_ENTITY = re.compile(r"&#?\w{1,10};")

Entries = list[tuple[str, Any, int]]
"""Each key of a list, with its value (text or a list) and its offset in the file."""


def records(source: Source) -> Iterator[Record]:
    """Each graph of a file."""
    text = source.text()
    start = found.start() if (found := START.search(text)) else 0
    check_size(text.count("node ["), text.count("edge ["))
    # yEd and Cytoscape keep a screen's coordinates.
    y_down = bool(re.search(r'Creator\s+"(yFiles|Cytoscape)', text[:start]))
    for key, value, _ in _entries(text, start):
        if key == "graph" and isinstance(value, list):
            yield partial(_graph, value, text, y_down)


def _entries(text: str, start: int) -> Iterator[tuple[str, Any, int]]:
    """The outermost entries, each as soon as it is whole."""
    stack: list[Entries] = [[]]
    key, offset = None, 0
    for token in _TOKEN.finditer(text, start):
        word = token[0]
        if word[0] == "#":
            continue
        if key is None and word == "]" and len(stack) > 1:
            stack.pop()
        elif key is None:
            if not _KEY.fullmatch(word):
                raise fault(line_at(text, token.start()), f"expected a key, not {shown(word)}.")
            key, offset = word.lower(), token.start()
        elif word == "]":
            break
        else:
            if word[0] == '"' and (len(word) == 1 or word[-1] != '"'):
                raise fault(line_at(text, token.start()), "a quotation is never closed.")
            value: Any = [] if word == "[" else word.strip('"')
            stack[-1].append((key, value, offset))
            key = None
            if word == "[":
                stack.append(value)
                if len(stack) > MAX_DEPTH + 1:
                    raise too_deep(line_at(text, offset))
        if len(stack) == 1 and stack[0]:
            yield stack[0].pop()
    if key is not None:
        raise fault(line_at(text, offset), f"{shown(key)} has no value.")
    if len(stack) > 1:
        key, _, offset = stack[-2][-1]
        raise fault(line_at(text, offset), f'the "[" after {shown(key)} is never closed.')


def _texts(entries: Entries) -> dict[str, str]:
    return {
        key: _ENTITY.sub(lambda entity: html.unescape(entity[0]), value) if "&" in value else value
        for key, value, _ in entries
        if isinstance(value, str)
    }


def _inside(entries: Entries, wanted: str) -> Entries:
    return next((v for key, v, _ in entries if key == wanted and isinstance(v, list)), [])


def _graph(entries: Entries, text: str, y_down: bool) -> nx.Graph:
    graph = Collector(partial(line_at, text))
    settings = _texts(entries)
    graph.title = settings.get("name") or settings.get("label", "")
    graph.directed = settings.get("directed") == "1"
    for key, value, offset in entries:
        if key not in ("node", "edge") or not isinstance(value, list):
            continue
        fields = _texts(value)
        for needed in ("id",) if key == "node" else ("source", "target"):
            if needed not in fields:
                raise graph.fault(offset, f"the {key} has no {needed}.")
        if key == "edge":
            graph.edge(fields["source"], fields["target"], offset)
            if len(_inside(_inside(value, "graphics"), "line")) > 2:
                graph.notes.append(STRAIGHTENED)
        else:
            name = fields["id"]
            graph.declare(name, offset)
            if fields.get("isgroup") == "1":
                graph.groups.add(name)
            graph.describe(name, _attributes(value), offset)
    if y_down:
        graph.flip()
    return graph.graph()


def _attributes(node: Entries) -> dict[str, str]:
    """A node's fields, with those that editors keep one or two levels down."""
    graphics = _inside(node, "graphics")
    # NetworkX writes a list as one key many times, or as text.
    position = " ".join(value for key, value, _ in node if key == "pos" and isinstance(value, str))
    label = {"label": _texts(_inside(node, "labelgraphics")).get("text", "")}
    inner = _texts(_inside(graphics, "center")) | _texts(graphics)
    place = {axis: inner[axis] for axis in "xyz" if axis in inner}
    return label | _texts(node) | place | {"pos": position}

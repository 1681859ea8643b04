"""From the vertices and edges that a reader finds to a simple undirected graph."""

import math
import re
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import networkx as nx

from ...errors import InputError
from ...phrases import counted
from .refusals import check_size, coordinate, fault, shown

Record = Callable[[], nx.Graph]
"""One graph of a file, not yet built, so that stepping past it costs little."""

STRAIGHTENED = "straightened bent edges"

_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,14}")
_SERIAL = re.compile(r"(?:[nv]|node|n[0-9]+::n)?[0-9]+", re.IGNORECASE)


def dropped(loops: int, repeats: int) -> list[str]:
    """The notes for the edges that a simple graph cannot have."""
    counts = ((loops, "loop"), (repeats, "repeated edge"))
    return [f"dropped {counted(count, noun)}" for count, noun in counts if count]


class Collector:
    """Gathers one graph. Vertices are known by the text of their ids.

    ``locate`` turns the ``place`` that a reader gives with a vertex or an edge into a line. It is
    called only for a fault, so it may be slow.
    """

    def __init__(self, locate: Callable[[Any], int | None] = lambda line: line) -> None:
        self.title, self.directed = "", False
        self.notes: list[str] = []
        self.vertices: dict[str, None] = {}
        self.labels: dict[str, str] = {}
        self.positions: dict[str, tuple[float, ...]] = {}
        self.edges: list[tuple[str, str, Any]] = []
        self._locate = locate

    def fault(self, place: Any, cause: str) -> InputError:
        """The error for a fault at ``place``."""
        return fault(self._locate(place), cause)

    def mention(self, name: str) -> None:
        """Add a vertex, unless it is known."""
        if name not in self.vertices:
            self.vertices[name] = None
            check_size(vertices=len(self.vertices))

    def declare(self, name: str, place: Any) -> None:
        """Add a vertex, in a format that lists each once."""
        if name in self.vertices:
            raise self.fault(place, f"a second vertex has the id {shown(name)}.")
        self.mention(name)

    def position(self, name: str, values: Sequence[object], place: Any) -> None:
        """Give a vertex its coordinates, as the file spells them."""
        numbers = tuple(x for x in map(coordinate, values[:4]) if x is not None)
        if len(numbers) != len(values) or len(numbers) not in (2, 3):
            given = ", ".join("nothing" if x is None else str(x) for x in values[:4])
            raise self.fault(
                place,
                f"the position of {shown(name)} must be two or three numbers, not {shown(given)}.",
            )
        self.positions[name] = numbers

    def edge(self, tail: str, head: str, place: Any = None) -> None:
        """Add an edge. Its ends may be declared later."""
        self.edges.append((tail, head, place))
        check_size(edges=len(self.edges))

    def flip(self) -> None:
        """Turn a screen's coordinates, in which y runs down, into the plane's."""
        self.positions = {v: (x, 0.0 - y, *z) for v, (x, y, *z) in self.positions.items()}

    def graph(self) -> nx.Graph:
        """The graph, with its ``name`` and its ``notes``."""
        if not self.vertices:
            raise fault(None, "the graph has no vertices.")
        names = self._names()
        graph = nx.Graph(name=self.title)
        graph.add_nodes_from(names.values())
        for tail, head, place in self.edges:
            for end in (tail, head):
                if end not in names:
                    raise self.fault(place, f"an edge ends at {shown(end)}, which is no vertex.")
        pairs = [(names[tail], names[head]) for tail, head, _ in self.edges if tail != head]
        graph.add_edges_from(pairs)
        for name, position in self._positions().items():
            graph.nodes[names[name]]["pos"] = position
        notes = ["dropped the edges' directions"] if self.directed and pairs else []
        notes += dropped(len(self.edges) - len(pairs), len(pairs) - graph.number_of_edges())
        graph.graph["notes"] = list(dict.fromkeys(self.notes + notes))
        return graph

    def _names(self) -> dict[str, Hashable]:
        """Labels where ids only count the vertices; and integers where every name is one."""
        names = list(self.vertices)
        labels = [self.labels.get(name, "").strip() for name in names]
        if all(labels) and len(set(labels)) == len(names) and all(map(_SERIAL.fullmatch, names)):
            names = labels
        whole = all(map(_WHOLE.fullmatch, names))
        return dict(zip(self.vertices, map(int, names) if whole else names, strict=True))

    def _positions(self) -> dict[str, tuple[float, ...]]:
        """Positions of one length for all vertices, or for none."""
        given = {v: self.positions[v] for v in self.vertices if v in self.positions}
        if not given:
            return {}
        if missing := len(self.vertices) - len(given):
            self.notes.append(f"dropped the positions, missing for {counted(missing, 'vertex')}")
            return {}
        points = given.values()
        if len(given) > 1 and len(set(points)) == 1:
            self.notes.append("dropped the positions, which are all the same")
            return {}
        if all(len(point) == 3 for point in points) and (
            any(point[2] for point in points) or is_round(list(points))
        ):
            return given
        if any(any(point[2:]) for point in points):
            self.notes.append("dropped the z that only some vertices have")
        # Editors of plane drawings write z = 0.
        return {name: point[:2] for name, point in given.items()}


def is_round(points: Sequence[Sequence[float]]) -> bool:
    """Whether points are on one sphere about the origin, to the few digits that files keep."""
    lengths = [math.hypot(*point) for point in points]
    return min(lengths) > 0.999 * max(lengths)

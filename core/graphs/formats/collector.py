"""From the vertices and edges that a reader finds to a simple undirected graph."""

import math
import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import networkx as nx

from ...errors import InputError
from ...phrases import counted
from .refusals import check_density, check_size, coordinate, dropped, fault, shown
from .rotations import embedded

Record = Callable[[], nx.Graph]
"""One graph of a file, not yet built, so that stepping past it costs little."""

STRAIGHTENED = "straightened bent edges"
EXTRA = "dropped the weights or other columns"

_LABELS = ("label", "name", "vertexlabels")
_POSITIONS = ("pos", "position", "coords", "coordinates", "vertexcoordinates")
_PLACE_WORDS = re.compile(r"^(?:lat|lon|lng)|coord|^pos[_.]?[xy]$|^[xy][_.]?pos")
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,14}")
_SERIAL = re.compile(r"(?:[nv]|node|(?:n[0-9]+::)+n)?[0-9]+|[0-9a-f-]{32,36}", re.IGNORECASE)


class Collector:
    """Gathers one graph. Vertices are known by the text of their ids.

    ``locate`` turns the ``place`` that a reader gives with a vertex or an edge into a line. It is
    called only for a fault, so it may be slow. ``rotations`` are each vertex's neighbours in
    clockwise order, if the file gives that. ``groups`` are the vertices that hold others.
    """

    def __init__(self, locate: Callable[[Any], int | None] = lambda line: line) -> None:
        self.title, self.directed = "", False
        self.notes: list[str] = []
        self.vertices: dict[str, None] = {}
        self.labels: dict[str, str] = {}
        self.positions: dict[str, tuple[float, ...]] = {}
        self.edges: list[tuple[str, str, Any]] = []
        self.rotations: dict[str, list[str]] | None = None
        self.groups: set[str] = set()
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

    def describe(self, name: str, fields: Mapping[str, str], place: Any) -> None:
        """Give a vertex the label and position that its attributes hold, under any usual key."""
        if label := next((fields[key] for key in _LABELS if fields.get(key)), None):
            self.labels[name] = label
        if "x" in fields and "y" in fields:
            self.position(name, [fields[axis] for axis in "xyz" if axis in fields], place)
        elif text := next((fields[key] for key in _POSITIONS if fields.get(key)), None):
            # Mathematica writes List[0.`, 1.5`*^-3].
            text = re.sub(r"^List|`[\d.]*", "", text).replace("*^", "e")
            self.position(name, re.findall(r"[^][(){},!\s]+", text), place)
        elif unread := next(filter(_PLACE_WORDS.search, fields), None):
            self.notes.append(f"did not take {shown(unread)} as a position")

    def edge(self, tail: str, head: str, place: Any = None) -> None:
        """Add an edge. Its ends may be declared later."""
        self.edges.append((tail, head, place))
        check_size(edges=len(self.edges))

    def flip(self) -> None:
        """Turn a screen's coordinates, in which y runs down, into the plane's."""
        self.positions = {v: (x, 0.0 - y, *z) for v, (x, y, *z) in self.positions.items()}

    def centre(self) -> None:
        """Move a model in space to the origin, unless it is on a sphere about it already."""
        points = list(self.positions.values())
        if any(point[2] != points[0][2] for point in points) and not is_round(points):
            x, y, z = (math.fsum(p[axis] / len(points) for p in points) for axis in range(3))
            self.positions = {v: (p[0] - x, p[1] - y, p[2] - z) for v, p in self.positions.items()}
            self.notes.append("centred the model")

    def graph(self) -> nx.Graph:
        """The graph, with its ``name`` and its ``notes``."""
        # A box around other nodes is a vertex only if an edge ends at it.
        if boxes := self.groups - {end for edge in self.edges for end in edge[:2]}:
            self.vertices = {name: None for name in self.vertices if name not in boxes}
            self.notes.append(f"dropped {counted(len(boxes), 'group')} around other vertices")
        if not self.vertices:
            raise fault(None, "the graph has no vertices.")
        names = self._names()
        for tail, head, place in self.edges:
            for end in (tail, head):
                if end not in names:
                    raise self.fault(place, f"an edge ends at {shown(end)}, which is no vertex.")
        pairs = [(names[tail], names[head]) for tail, head, _ in self.edges if tail != head]
        graph = nx.Graph()
        graph.add_nodes_from(names.values())
        graph.add_edges_from(pairs)
        check_density(len(graph), graph.number_of_edges())
        notes = ["dropped the edges' directions"] if self.directed and pairs else []
        notes += dropped(len(self.edges) - len(pairs), len(pairs) - graph.number_of_edges())
        graph = self._embedding(names, graph.number_of_edges()) or graph
        for name, position in self._positions().items():
            graph.nodes[names[name]]["pos"] = position
        graph.graph.update(name=self.title, notes=list(dict.fromkeys(self.notes + notes)))
        return graph

    def _embedding(self, names: dict[str, Hashable], edges: int) -> nx.Graph | None:
        """The ``PlanarEmbedding``, if the order of the neighbours is one."""
        if not self.rotations or sum(map(len, self.rotations.values())) != 2 * edges:
            return None
        index = {name: k for k, name in enumerate(names)}
        rings = [[index[other] for other in self.rotations[name]] for name in names]
        graph = embedded(rings, list(names.values()))
        self.notes += graph.graph["notes"]
        return graph

    def _names(self) -> dict[str, Hashable]:
        """Labels where ids only count the vertices; and integers where every name is one."""
        names = list(self.vertices)
        labels = [self.labels.get(name, "").strip() for name in names]
        if any(label not in ("", name) for label, name in zip(labels, names, strict=True)):
            labels = [label or name for label, name in zip(labels, names, strict=True)]
            if len(set(labels)) < len(names):
                self.notes.append("named the vertices by their ids, since some labels repeat")
            elif not all(map(_SERIAL.fullmatch, names)):
                self.notes.append("named the vertices by their ids, and not by their labels")
            else:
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

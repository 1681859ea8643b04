"""Reading one graph of a file and drawing it; and writing a drawing's graph."""

from dataclasses import dataclass, replace
from io import StringIO
from pathlib import Path
from typing import Any

import numpy as np

from ... import core
from ..progress import Progress, part
from .arrays import Floats
from .colours import of_regions
from .sources import Drawing, Source

LOOK_AHEAD = 100_000
"""Graphs to count beyond the one that is wanted. A generator's file can hold billions."""


@dataclass(frozen=True)
class Request:
    """Graph ``number``, from 1, of pasted ``text`` or else of the file at ``path``."""

    path: str = ""
    text: str = ""
    number: int = 1
    afresh: bool = False
    format: str | None = None
    header: bool | None = None

    def file(self) -> str | StringIO:
        """What the core reads."""
        return StringIO(self.text) if self.text else self.path


@dataclass(frozen=True, eq=False)
class Faults:
    """A graph as a wire mesh, with the ``edges_at_fault`` and the names of what is to blame."""

    points: Floats
    edges: list[tuple[int, int]]
    edges_at_fault: tuple[tuple[int, ...], ...]
    blamed: dict[int, str]


@dataclass(frozen=True, eq=False)
class Outcome:
    """A drawing or a refusal. ``count`` is of the file's graphs; ``has_more`` if it stops short.

    ``read_as`` names the format, with the counts of vertices and edges.
    """

    request: Request
    name: str
    count: int
    has_more: bool
    result: Drawing | core.SphereMorphError
    faults: Faults | None = None
    can_draw_afresh: bool = False
    read_as: str = ""


def read_each(requests: list[Request], progress: Progress) -> list[Outcome]:
    """What comes of each request."""
    share = 1 / len(requests)
    return [_read(r, part(progress, k * share, (k + 1) * share)) for k, r in enumerate(requests)]


def _read(request: Request, progress: Progress) -> Outcome:
    name, count, graph = "Graph" if request.text else Path(request.path).name, 0, None
    limit, step = request.number + LOOK_AHEAD, part(progress, 0.0, 0.3)
    try:
        count = core.count_graphs(request.file(), request.format, request.header, at_most=limit)
        if request.number > count:
            raise core.InputError(f"There is no graph {request.number:,}: the last is {count:,}.")
        graph = next(
            core.read_graphs(
                request.file(),
                request.format,
                request.header,
                start=request.number - 1,
                progress=step,
            )
        )
        name = graph.graph["name"]
        if count > 1 and name in ("Graph", Path(request.path.removesuffix(".gz")).stem):
            name = f"{name[:50]} #{request.number}"
        t = core.from_graph(graph, positions=not request.afresh, progress=part(progress, 0.3, 1.0))
        drawing = Drawing.of(t).transformed(np.eye(3))
        if graph.graph.get("regions"):
            drawing = replace(drawing, colours=of_regions(t, graph.graph["regions"]))
        return Outcome(request, name, count, count == limit, drawing, read_as=_read_as(graph))
    except core.Cancelled:
        raise
    except core.SphereMorphError as error:
        refused = Outcome(request, name, count, count == limit, error)
        if graph is None or not isinstance(error, core.MeshError):
            return refused
        error.args = (f"{_read_as(graph)}. {error}",)
        is_planar = "not planar" not in error.causes
        is_placed = not request.afresh and "pos" in graph.nodes[next(iter(graph))]
        if not is_planar:
            return replace(refused, faults=_kuratowski(graph, error))
        faults = _as_placed(graph, error) if is_placed and (error.edges or error.vertices) else None
        return replace(refused, faults=faults, can_draw_afresh=is_placed)


def _read_as(graph: Any) -> str:
    # A PlanarEmbedding is directed, and holds each edge both ways.
    vertices, edges = len(graph), graph.number_of_edges() // (1 + graph.is_directed())
    nouns = "vertex" if vertices == 1 else "vertices", "edge" if edges == 1 else "edges"
    return f"Read as {graph.graph['read_as']}: {vertices:,} {nouns[0]}, {edges:,} {nouns[1]}"


def _as_placed(graph: Any, error: core.MeshError) -> Faults:
    """The whole graph at its own positions, brought to unit size."""
    names, numbers = list(graph), {name: k for k, name in enumerate(graph)}
    points = np.array([position for _, position in graph.nodes(data="pos")], dtype=np.float64)
    points /= np.abs(points).max() or 1.0
    if points.shape[1] == 2:
        points -= (points.min(axis=0) + points.max(axis=0)) / 2
        points = np.insert(points / (np.abs(points).max() or 1.0), 2, 0.0, axis=1)
    edges = sorted({(min(e), max(e)) for e in ((numbers[a], numbers[b]) for a, b in graph.edges)})
    blamed = error.vertices or [vertex for edge in error.edges for vertex in edge]
    return Faults(points, edges, error.edges, {vertex: str(names[vertex]) for vertex in blamed})


def _kuratowski(graph: Any, error: core.MeshError) -> Faults:
    """The subgraph alone, as in a textbook: its corners on a circle, and straight paths between."""
    around: dict[int, list[int]] = {}
    for a, b in error.edges:
        around.setdefault(a, []).append(b)
        around.setdefault(b, []).append(a)
    paths = [[corner, step] for corner in error.vertices for step in around[corner]]
    for path in paths:
        while path[-1] not in error.vertices:
            path.append(next(vertex for vertex in around[path[-1]] if vertex != path[-2]))
    # The two sides of K3,3 are the first corner's neighbours, and the rest.
    near = [path[-1] for path in paths if path[0] == error.vertices[0]]
    corners = near + [corner for corner in error.vertices if corner not in near]
    angles = np.linspace(0, 2 * np.pi, len(corners), endpoint=False) - np.pi / 3 * (len(near) == 3)
    places = {v: np.array([np.sin(a), np.cos(a), 0]) for v, a in zip(corners, angles, strict=True)}
    for path in paths:
        line = np.linspace(places[path[0]], places[path[-1]], len(path))
        places.update(zip(path[1:-1], line[1:-1], strict=True))
    names, numbers = list(graph), {vertex: k for k, vertex in enumerate(places)}
    edges = [(numbers[a], numbers[b]) for a, b in error.edges]
    blamed = {number: str(names[vertex]) for vertex, number in numbers.items()}
    return Faults(np.array(list(places.values())), edges, tuple(edges), blamed)


def write(source: Source, path: Path, progress: Progress) -> None:
    """Write the drawing as it is seen in the scene."""
    core.write_graph(source.load_as_seen(progress).triangulation, path)

"""Graphs in JSON: NetworkX's, D3's, Cytoscape's, the Graph Drawing contest's, GEG and our own."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import networkx as nx

from ...errors import InputError, MeshError
from ...geometry.triangulation import SphereTriangulation
from . import geojson
from .collector import STRAIGHTENED, Collector, Record
from .json_text import Document, Trail, documents
from .refusals import check_size, shown
from .source import Source

OURS = "spheremorph"
"""The key under which we keep the hidden vertices and the triangles."""
VERSION = 1

_NODES = ("nodes", "vertices", "positions", "points")
_EDGES = ("edges", "links")
_ENDS = (("source", "target"), ("from", "to"), ("u", "v"), ("src", "dst"), ("start", "end"))


def records(source: Source) -> Iterator[Record]:
    """Each graph or map of a file."""
    pending = documents(source)
    first = next(pending, None)
    if first is None:
        return
    document = first()
    value, trail = document.value, ()
    several: list[Trail] = [trail]
    if isinstance(value, dict) and isinstance(value.get("graphs"), list):
        several = [("graphs", k) for k in range(len(value["graphs"]))]
    elif isinstance(value, list) and value and _key(value[0], _NODES + _EDGES):
        several = [(k,) for k in range(len(value))]
    for place in several:
        yield partial(_graph, lambda: document, place, source)
    for later in pending:
        yield partial(_graph, later, (), source)


def _key(value: Any, keys: tuple[str, ...]) -> str | None:
    """The first of ``keys``, in any case, that an object has."""
    if not isinstance(value, dict):
        return None
    given = {key.lower(): key for key in value if value[key] is not None}
    return next((given[key] for key in keys if key in given), None)


def _graph(parsed: Callable[[], Document], trail: Trail, source: Source) -> nx.Graph:
    document = parsed()
    value = document.value
    for step in trail:
        value = value[step]
    if geojson.is_map(value):
        borders = geojson.borders(document, source.progress)
        borders.graph["read_as"] = "GeoJSON"
        return borders
    graph = Collector(document.line)
    for holder in (value, value.get("graph")) if isinstance(value, dict) else ():
        if isinstance(holder, dict):
            if key := _key(holder, ("name", "title", "label")):
                graph.title = holder[key] if isinstance(holder[key], str) else ""
            graph.directed |= holder.get("directed") is True
    for wrapper in ("graph", "elements", "data"):
        if isinstance(value, dict) and not _key(value, _NODES + _EDGES) and wrapper in value:
            value, trail = value[wrapper], (*trail, wrapper)
    if isinstance(value, list) and "elements" in trail:
        _add_elements(graph, value, trail)
    elif isinstance(value, list):
        _add_edges(graph, value, trail)
    elif _key(value, _NODES + _EDGES):
        _add_lists(graph, value, trail)
    elif isinstance(value, dict) and value and all(isinstance(v, list) for v in value.values()):
        _add_neighbours(graph, value, trail)
    else:
        raise document.fault(trail, 'the JSON is no graph: it has no "nodes", "edges" or "links".')
    # Cytoscape and vis.js, whose edges run "from" and "to", keep a screen's coordinates.
    edges = value.get("edges") if isinstance(value, dict) else None
    if "elements" in trail or (isinstance(edges, list) and edges and _key(edges[0], ("from",))):
        graph.flip()
    result = graph.graph()
    if isinstance(value, dict) and OURS in value:
        result = _with_drawing(result, graph, value, trail)
    return result


def _add_elements(graph: Collector, elements: list[Any], trail: Trail) -> None:
    """Cytoscape's one list of vertices and edges."""
    nodes: dict[int, Any] = {}
    edges: dict[int, Any] = {}
    for k, element in enumerate(elements):
        is_edge = isinstance(element, dict) and "source" in _flat(element)
        (edges if is_edge else nodes)[k] = element
    _add_nodes(graph, nodes, trail)
    _add_edges(graph, edges, trail)


def _add_lists(graph: Collector, value: dict[str, Any], trail: Trail) -> None:
    nodes, edges = _key(value, _NODES), _key(value, _EDGES)
    order: list[str] = []
    if nodes and not isinstance(value[nodes], int):
        order = _add_nodes(graph, value[nodes], (*trail, nodes))
    if edges:
        _add_edges(graph, value[edges], (*trail, edges), order)
    elif isinstance(rows := value.get("adjacency"), list) and len(rows) == len(graph.vertices):
        _add_neighbours(graph, dict(zip(graph.vertices, rows, strict=True)), (*trail, "adjacency"))
    else:
        raise graph.fault(trail, 'the graph has no "edges" or "links".')


def _name(graph: Collector, value: Any, trail: Trail) -> str:
    if isinstance(value, dict) and "id" in value:
        value = value["id"]
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, list):
        # NetworkX writes a tuple so.
        return str(tuple(value))
    if value is None or isinstance(value, dict):
        raise graph.fault(trail, f"expected the name of a vertex, not {shown(value or 'null')}.")
    # JSON can spell half of a surrogate pair, which no file or window can hold.
    return str(value).encode(errors="replace").decode()


def _flat(item: dict[str, Any]) -> dict[str, Any]:
    """An element's fields, with those that some programs keep one level down."""
    inner = (item.get(key) for key in ("attributes", "metadata", "data"))
    parts = (*(part for part in inner if isinstance(part, dict)), item)
    return {key.lower(): v for part in parts for key, v in part.items() if v is not None}


def _add_nodes(graph: Collector, nodes: Any, trail: Trail) -> list[str]:
    """Add the vertices, and return them if an edge may name one by its place in the list."""
    if not isinstance(nodes, list | dict):
        raise graph.fault(trail, f"expected a list of vertices, not {shown(nodes)}.")
    check_size(vertices=len(nodes))
    for key, node in nodes.items() if isinstance(nodes, dict) else enumerate(nodes):
        place = (*trail, key)
        if not isinstance(node, dict):
            node = {"pos" if isinstance(node, list) else "id": node}
        fields = _flat(node)
        ids = (fields[k] for k in ("id", "key", "name", "label") if k in fields)
        name = _name(graph, key if isinstance(key, str) else next(ids, key), place)
        graph.declare(name, place)
        if "elements" in trail and "parent" in fields:
            graph.groups.add(_name(graph, fields["parent"], place))
        if isinstance(label := fields.get("label", fields.get("name")), str):
            graph.labels[name] = _name(graph, label, place)
        position = next((fields[k] for k in ("pos", "position", "coords") if k in fields), fields)
        if isinstance(position, dict):
            if "x" not in position and "y" not in position:
                continue
            position = [position.get(axis) for axis in ("xyz" if "z" in position else "xy")]
        elif not isinstance(position, list):
            position = re.findall(r"[^][(),!\s]+", str(position))
        graph.position(name, position, place)
    # Numbers that are ids are what the edges mean. D3's "name" is only a label.
    has_ids = any(not isinstance(v, dict) or _key(_flat(v), ("id", "key")) for v in nodes)
    return [] if has_ids and any(map(str.isdecimal, graph.vertices)) else list(graph.vertices)


def _add_edges(graph: Collector, edges: Any, trail: Trail, order: Sequence[str] = ()) -> None:
    """Add the edges. Numbers are places in ``order``, if all of them can be."""
    has_nodes = bool(graph.vertices)
    if not isinstance(edges, list | dict):
        raise graph.fault(trail, f"expected a list of edges, not {shown(edges)}.")
    check_size(edges=len(edges))
    numbered = True
    for key, edge in edges.items() if isinstance(edges, dict) else enumerate(edges):
        place = (*trail, key)
        if isinstance(edge, dict):
            fields = _flat(edge)
            if fields.get("polyline") is True or fields.get("bends"):
                graph.notes.append(STRAIGHTENED)
            edge = next(([fields[a], fields[b]] for a, b in _ENDS if {a, b} <= fields.keys()), None)
        if not isinstance(edge, list) or len(edge) < 2:
            raise graph.fault(place, 'an edge needs a "source" and a "target".')
        numbered &= all(type(end) is int and 0 <= end < len(order) for end in edge[:2])
        tail, head = _name(graph, edge[0], place), _name(graph, edge[1], place)
        graph.edge(tail, head, place)
        if not has_nodes:
            graph.mention(tail)
            graph.mention(head)
    # D3 names a vertex by its place in the list.
    if order and numbered:
        graph.edges = [(order[int(a)], order[int(b)], place) for a, b, place in graph.edges]


def _add_neighbours(graph: Collector, lists: dict[str, Any], trail: Trail) -> None:
    """Add each vertex's neighbours. An edge that is listed from both ends is no repeat."""
    seen = set()
    tails = [_name(graph, key, trail) for key in lists]
    for tail in tails:
        graph.mention(tail)
    for tail, neighbours in zip(tails, lists.values(), strict=True):
        if not isinstance(neighbours, list):
            raise graph.fault(trail, f"expected a list of neighbours, not {shown(neighbours)}.")
        for neighbour in neighbours:
            head = _name(graph, neighbour, (*trail, tail))
            graph.mention(head)
            seen.add((tail, head))
            if tail == head or (head, tail) not in seen:
                graph.edge(tail, head)


def _with_drawing(result: nx.Graph, graph: Collector, value: Any, trail: Trail) -> nx.Graph:
    """Attach the triangulation that we wrote, unless the file has been edited away from it."""
    ours = value[OURS]
    if isinstance(ours, dict) and isinstance(v := ours.get("version"), int) and v > VERSION:
        cause = "a newer SphereMorph wrote this file. Update it to read the file."
        raise graph.fault((*trail, OURS), cause)
    index = {name: k for k, name in enumerate(graph.vertices)}
    try:
        points = [graph.positions[name] for name in index]
        names = [_as_written(node["id"]) for node in value["nodes"]]
        drawing = SphereTriangulation(
            points + ours["hidden_vertices"],
            ours["triangles"],
            ours["triangle_faces"],
            graph_edges=[(index[tail], index[head]) for tail, head, _ in graph.edges],
            graph_vertices=len(index),
            names=names,
        )
    except (InputError, MeshError, KeyError, TypeError, ValueError):
        result.graph["notes"].append("dropped the hidden edges, which no longer fit the graph")
        return result
    result = nx.relabel_nodes(result, dict(zip(result, names, strict=True)))
    nx.set_node_attributes(result, dict(zip(names, points, strict=True)), "pos")
    result.graph["drawing"] = drawing
    return result


def _as_written(name: Any) -> Any:
    """In our own file "1" is text, 1 is a number, and a list is a tuple."""
    if isinstance(name, list):
        return tuple(map(_as_written, name))
    return name.encode(errors="replace").decode() if isinstance(name, str) else name

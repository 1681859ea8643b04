"""Writing a drawing as JSON, GraphML, OFF or planar_code."""

import json
import os
import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from ...errors import InputError, LimitError
from ...files import as_path, write_whole
from ...geometry.arrays import unit
from ...geometry.embedding import embedding_of
from ...geometry.triangulation import SphereTriangulation, check_triangulation, names_of
from .collector import is_round
from .node_link import OURS, VERSION
from .off import DIRECTIONS

_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def write_graph(t: SphereTriangulation, path: str | os.PathLike[str]) -> None:
    """Write a drawing's graph, in the format that the suffix names.

    Parameters
    ----------
    t
        The drawing.
    path
        ``.json`` is node-link JSON, which gives back exactly ``t``, hidden edges and all.
        ``.graphml`` keeps names and directions, and ``.off`` directions and faces. ``.pc`` or
        ``.plc`` is planar_code, which keeps only the order of each vertex's neighbours. A file
        that is there already is replaced only once the new one is whole.

    Raises
    ------
    InputError
        If the suffix is another, or the file cannot be written.
    LimitError
        For planar_code of more than 65,535 vertices.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> t = sm.from_graph([("a", "b"), ("b", "c")])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     sm.write_graph(t, path := pathlib.Path(folder, "path.json"))
    ...     again = sm.from_graph(next(sm.read_graphs(path)))
    >>> again.names, bool((again.vertices == t.vertices).all())
    (('a', 'b', 'c'), True)
    """
    check_triangulation(t)
    file = as_path(path)
    if file.suffix.lower() not in _WRITERS:
        *others, last = _WRITERS
        raise InputError(f"The name “{file.name}” must end in {', '.join(others)} or {last}.")
    write_whole(file, _WRITERS[file.suffix.lower()](t))


def _plain(name: Hashable) -> object:
    """A name as JSON holds it: a whole number, a tuple of such names, or else its text."""
    if isinstance(name, int | np.integer) and not isinstance(name, bool):
        return int(name)
    if isinstance(name, tuple):
        return tuple(map(_plain, name))
    return str(name).encode(errors="replace").decode()


def _distinct(names: Iterable[object]) -> list[object]:
    """With a number after any name whose text is taken, as that of "1" is by 1."""
    found: dict[str, object] = {}
    for vertex, name in enumerate(names):
        while str(name) in found:
            name = f"{name} ({vertex})"
        found[str(name)] = name
    return list(found.values())


def _directions(t: SphereTriangulation) -> list[list[float]]:
    """Of the graph's vertices, at one length, so that no reader takes them for a plane drawing."""
    points = t.vertices[: t.graph_vertices]
    return list((points if is_round(points.tolist()) else unit(points)).tolist())


def _json(t: SphereTriangulation) -> bytes:
    ids, points = _distinct(map(_plain, names_of(t))), t.vertices.tolist()
    nodes = ({"id": name, "pos": point} for name, point in zip(ids, points, strict=False))
    edges = [{"source": ids[a], "target": ids[b]} for a, b in t.graph_edges.tolist()]
    ours = {
        "version": VERSION,
        "hidden_vertices": points[len(ids) :],
        "triangles": t.faces.tolist(),
        "triangle_faces": t.face_polygons.tolist(),
    }

    # Reading joins a letter with an accent that follows it, unless they are escaped.
    escaped = not all(unicodedata.is_normalized("NFC", f"n{name}") for name in ids)

    def rows(items: Iterable[object]) -> str:
        return ",".join(f"\n    {json.dumps(item, ensure_ascii=escaped)}" for item in items)

    # NetworkX looks for "links" by default before version 3.6, as D3 does, and "edges" since.
    return (
        '{\n  "directed": false,\n  "multigraph": false,\n  "graph": {},\n'
        f'  "nodes": [{rows(nodes)}\n  ],\n  "edges": [{rows(edges)}\n  ],\n'
        f'  "links": [{rows(edges)}\n  ],\n  "{OURS}": {json.dumps(ours)}\n}}\n'
    ).encode()


def _graphml(t: SphereTriangulation) -> bytes:
    texts = (unicodedata.normalize("NFC", str(_plain(name))) for name in names_of(t))
    names = _distinct(_NOT_XML.sub("\ufffd", text) for text in texts)
    ids = [quoteattr(str(name)) for name in names]
    keys = {"label": "string", "x": "double", "y": "double", "z": "double"}
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(f'  <key id="{k}" for="node" attr.name="{k}" attr.type="{v}"/>' for k, v in keys.items()),
        '  <graph edgedefault="undirected">',
    ]
    for quoted, name, point in zip(ids, names, _directions(t), strict=True):
        values = zip(keys, (escape(str(name)), *map(repr, point)), strict=True)
        data = "".join(f'<data key="{key}">{value}</data>' for key, value in values)
        lines.append(f"    <node id={quoted}>{data}</node>")
    lines += [f"    <edge source={ids[a]} target={ids[b]}/>" for a, b in t.graph_edges.tolist()]
    return "\n".join([*lines, "  </graph>", "</graphml>", ""]).encode()


def _off(t: SphereTriangulation) -> bytes:
    """The faces that are polygons. An edge of no such face is a face of two corners."""
    borders = (rims[0] for rims in embedding_of(t).faces if len(rims) == 1)
    faces = [rim for rim in borders if len(set(rim)) == len(rim) > 2]
    sides = {frozenset((face[k - 1], face[k])) for face in faces for k in range(len(face))}
    faces += [edge for edge in t.graph_edges.tolist() if frozenset(edge) not in sides]
    lines = [
        "OFF",
        f"{t.graph_vertices} {len(faces)} {len(t.graph_edges)}",
        *(" ".join(map(repr, point)) for point in _directions(t)),
        *(" ".join(map(str, (len(face), *face))) for face in faces),
        # Last, because some programs read no comment above the vertices.
        DIRECTIONS,
    ]
    return "\n".join([*lines, ""]).encode()


def _planar_code(t: SphereTriangulation) -> bytes:
    count = t.graph_vertices
    if count > 65_535:
        raise LimitError(f"planar_code holds 65,535 vertices, not {count:,}. Write JSON instead.")
    numbers = [count]
    for heads in embedding_of(t).around:
        numbers += [*(head + 1 for head in reversed(heads)), 0]
    if count < 256:
        return b">>planar_code<<" + bytes(numbers)
    return b">>planar_code le<<\0" + np.array(numbers, dtype="<u2").tobytes()


_WRITERS: dict[str, Callable[[SphereTriangulation], bytes]] = {
    ".json": _json,
    ".graphml": _graphml,
    ".off": _off,
    ".pc": _planar_code,
    ".plc": _planar_code,
}

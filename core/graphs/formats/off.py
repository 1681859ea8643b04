"""OFF: a model, a flat mesh, or a drawing on the sphere."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

import networkx as nx
import numpy as np

from ...errors import MeshError
from ...geometry.arrays import Floats
from ...meshes.from_mesh import from_mesh
from ...progress import Progress
from .collector import Collector, Record, is_round
from .refusals import check_size, coordinate, fault, shown
from .rotations import embedded
from .source import Source

HEADER = re.compile(r"(?:ST)?C?N?4?n?OFF(?![^\s\d#])(?=[\s\d]*+(?:#|$|BINARY))")
DIRECTIONS = "# The vertices are directions from the centre of a sphere."
"""Our own comment, which tells a drawing from a model."""

Faces = Sequence[Sequence[int]]
Rows = Iterator[tuple[int, list[str]]]


def records(source: Source) -> Iterator[Record]:
    """The one graph of a file."""
    yield partial(_graph, source)


def _graph(source: Source) -> nx.Graph:
    text = source.text()
    points, faces = _parsed(text)
    if DIRECTIONS in text:
        graph = _from_edges(len(points), faces)
    elif (flat := _in_a_plane(points)) is not None:
        graph, points = _from_edges(len(points), faces), flat
    elif all(len(face) < 3 for face in faces):
        graph = _from_edges(len(points), faces)
        if not is_round(points.tolist()):
            points = points / 2 - (points / 2 / len(points)).sum(axis=0)
            graph.graph["notes"].append("centred the model")
    else:
        return _from_model(points, faces, source.progress)
    nx.set_node_attributes(graph, dict(enumerate(map(tuple, points.tolist()))), "pos")
    return graph


def _rows(text: str) -> Rows:
    """The words of each line after the header, which some files lack."""
    lines = [line.partition("#")[0].strip() for line in text.split("\n")]
    first = next((k for k, line in enumerate(lines[:50]) if HEADER.match(line)), 0)
    if "BINARY" in lines[first]:
        raise fault(first + 1, "binary OFF is not read. Export it as text.")
    if re.match(r"[A-Z]*4n?OFF", lines[first]):
        raise fault(first + 1, "OFF with homogeneous coordinates is not read. Export plain OFF.")
    lines[first] = HEADER.sub("", lines[first], 1)
    for number, line in enumerate(lines[first:], first + 1):
        if words := line.split():
            yield number, words if len(words) > 1 else re.split("[,;]", line)


def _parsed(text: str) -> tuple[Floats, Faces]:
    rows = _rows(text)
    last = text.rstrip().count("\n") + 1

    def row(wanted: str) -> tuple[int, list[str]]:
        if (found := next(rows, None)) is None:
            raise fault(last, f"the file ends before {wanted}.")
        return found

    line, words = row("the numbers of vertices and faces")
    dimensions = 3
    if re.search(r"(?m)^\s*+[A-Z]*+nOFF", text[:2000]):
        (dimensions,) = _wholes(words, 1, line, "the number of dimensions")
        if dimensions not in (2, 3):
            raise fault(line, f"the vertices have {dimensions} coordinates, not two or three.")
        line, words = (line, words[1:]) if words[1:] else row("the numbers of vertices and faces")
    count, face_count = _wholes(words, 2, line, "the numbers of vertices and faces")
    check_size(count, face_count)
    if not count:
        raise fault(line, "the graph has no vertices.")
    points, faces = [], []
    for v in range(count):
        line, words = row(f"vertex {v + 1} of {count}")
        given = [coordinate(word.rstrip(",;")) for word in words[:dimensions]]
        points.append(given + [0.0] * (3 - dimensions))
        if len(points[-1]) < 3 or None in points[-1]:
            raise fault(line, f"expected {dimensions} coordinates, not {shown(' '.join(words))}.")
    for f in range(face_count):
        line, words = row(f"face {f + 1} of {face_count}")
        (size,) = _wholes(words, 1, line, "a face's number of corners")
        faces.append(_wholes(words[1:], size, line, f"{size} vertex numbers"))
        if (highest := max(faces[-1], default=0)) >= count:
            raise fault(line, f"there is no vertex {highest}: they run from 0 to {count - 1}.")
    # A few programs list the edges last, as pairs; anything longer is a face that was not counted.
    if (extra := next(rows, None)) and len(extra[1]) > 2:
        raise fault(extra[0], f"there is more than the header's {face_count} faces.")
    return np.array(points, dtype=np.float64), faces


def _wholes(words: list[str], count: int, line: int, wanted: str) -> list[int]:
    found = [word.rstrip(",;") for word in words[:count]]
    if len(found) < count or not all(word.isdecimal() and len(word) < 19 for word in found):
        raise fault(line, f"expected {wanted}, not {shown(' '.join(words))}.")
    return list(map(int, found))


def _in_a_plane(points: Floats) -> Floats | None:
    """Two coordinates for each point, if the third is the same for all."""
    for axis, others in ((2, [0, 1]), (1, [0, 2]), (0, [1, 2])):
        if (points[:, axis] == points[0, axis]).all():
            return points[:, others]
    return None


def _from_edges(count: int, faces: Faces) -> nx.Graph:
    """The sides of the faces. A face of two corners is an edge."""
    graph = Collector()
    for v in range(count):
        graph.mention(str(v))
    sides = (sorted((face[k - 1], face[k])) for face in faces for k in range(len(face)))
    for tail, head in dict.fromkeys((tail, head) for tail, head in sides if tail != head):
        graph.edge(str(tail), str(head))
    return graph.graph()


def _from_faces(count: int, faces: Faces, names: Sequence[int] | None = None) -> nx.Graph:
    """The embedding of counter-clockwise faces, or the bare graph if they do not fit together."""
    turns: list[dict[int, int]] = [{} for _ in range(count)]
    for face in faces:
        for k in range(len(face)):
            before, v, after = face[k - 2 if len(face) > 1 else 0], face[k - 1], face[k]
            if len(face) < 3 or before in turns[v]:
                return _from_edges(count, faces)
            turns[v][before] = after
    rotations = []
    for turn in turns:
        ring: list[int] = []
        # At the rim of a hole the fan of faces is open, and must be walked from its start.
        for w in [*(turn.keys() - turn.values()), *turn]:
            if w in turn:
                first = w
                ring.append(w)
                while w in turn and (w := turn.pop(w)) != first:
                    ring.append(w)
        if len(set(ring)) < len(ring):
            return _from_edges(count, faces)
        rotations.append(ring)
    return embedded(rotations, names or range(count))


def _from_model(points: Floats, faces: Faces, progress: Progress) -> nx.Graph:
    """A closed model keeps its shape, as a mesh would. Any other gives only its graph."""
    # A record of one or two corners that the polygons have already only gives that a colour.
    polygons = [face for face in faces if len(face) > 2]
    if len(polygons) < len(faces):
        sides = {frozenset((face[k - 1], face[k])) for face in polygons for k in range(len(face))}
        faces = [face for face in faces if len(face) > 1 and frozenset(face) not in sides]
    try:
        t = from_mesh(points, faces, progress=progress) if min(map(len, faces)) > 2 else None
    except MeshError:
        t = None
    if t is None or t.provenance is None:
        graph = _from_faces(len(points), faces)
        graph.graph["notes"].append("dropped the positions, since the model is no closed sphere")
        return graph
    names = [v for v in t.provenance.source_vertices.tolist() if v >= 0]
    graph = _from_faces(len(names), t.polygons, names)
    for node, point in zip(graph, t.vertices.tolist(), strict=False):
        graph.nodes[node]["pos"] = tuple(point)
    graph.graph["notes"] += t.provenance.repairs
    return graph

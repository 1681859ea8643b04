"""Growing a graph, in the same way in both its drawings, into a connected frame on all vertices.

A helper of one drawing becomes a leaf in the same corner of the other. A hidden edge that joins two
components becomes a path between the same corners, with as many bends in both drawings. Each face
of the frame is then a disc, in which the two triangulations differ only by their chords.
"""

from collections import deque
from math import dist

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from ...geometry.arrays import Ints, unit
from ...geometry.editable import Editable
from ...geometry.triangulation import SphereTriangulation

Frame = list[set[int]]
"""Each vertex's neighbours in the frame."""

Corner = tuple[int, int | None]
"""A vertex, and the frame's next neighbour counter-clockwise; ``None`` if it has no edge yet."""


def framed(
    source: SphereTriangulation, target: SphereTriangulation
) -> tuple[Editable, Editable, Frame]:
    """Both drawings on the same vertices, and the frame that both hold."""
    own, ours = source.graph_vertices, len(source.vertices)
    # Each drawing keeps a place for the other's helpers, which are in no face to begin with.
    start = Editable(np.vstack([source.vertices, target.vertices[own:]]), source.faces)
    end = Editable(
        np.vstack([target.vertices[:own], source.vertices[own:], target.vertices[own:]]),
        np.where(target.faces < own, target.faces, target.faces + ours - own),
    )
    frame: Frame = [set() for _ in start.points]
    pieces = DisjointSet(range(len(frame)))
    for a, b in source.graph_edges.tolist():
        _link(frame, a, b)
        pieces.merge(a, b)
    for known, other, edges in ((start, end, source.added_edges), (end, start, None)):
        waiting = _shortest_first(known, other, _edges(known) if edges is None else edges)
        while waiting:
            # An edge between two helpers that the other drawing lacks must wait for one of them.
            later = []
            for a, b in waiting:
                if not (other.links[a] or other.links[b]):
                    later.append((a, b))
                elif max(a, b) in pieces and pieces.merge(a, b):
                    _copy_edge(known, other, frame, *((a, b) if other.links[a] else (b, a)))
            waiting = later
    return start, end, frame


def _edges(mesh: Editable) -> Ints:
    pairs = [(a, b) for a, link in enumerate(mesh.links) for b in link if a < b]
    return np.array(pairs, dtype=np.int64)


def _shortest_first(known: Editable, other: Editable, edges: Ints) -> list[tuple[int, int]]:
    """Edges that both drawings have come first, then those that are short in both."""

    def cost(edge: tuple[int, int]) -> tuple[bool, float]:
        a, b = edge
        lengths = (dist(mesh.points[a], mesh.points[b]) for mesh in (known, other))
        return b not in other.links[a], sum(lengths)

    return sorted(((a, b) for a, b in edges.tolist()), key=cost)


def _link(frame: Frame, a: int, b: int) -> None:
    frame[a].add(b)
    frame[b].add(a)


def _copy_edge(known: Editable, other: Editable, frame: Frame, a: int, b: int) -> None:
    """Put the hidden edge ab of ``known`` into the frame, and so into ``other``, which has a."""
    first = _corner(known, frame, a, b)
    if not other.links[b]:
        face = max(_faces_in(other, frame, first), key=lambda face: other.det(*face))
        other.split(*face, _between(other, face), vertex=b)
        _link(frame, a, b)
        return
    across = _route(other, frame, first, _corner(known, frame, b, a))
    previous = a
    for done, edge in enumerate(across):
        other.split_edge(*edge, _between(other, edge))
        share = 1 / (len(across) + 1 - done)
        ends = unit(np.array([known.points[previous], known.points[b]]))
        bend = known.split_edge(previous, b, unit((1 - share) * ends[0] + share * ends[1]))
        frame.append(set())
        _link(frame, previous, bend)
        previous = bend
    _link(frame, previous, b)


def _between(mesh: Editable, vertices: tuple[int, ...]) -> np.ndarray:
    return unit(unit(np.array([mesh.points[vertex] for vertex in vertices])).sum(axis=0))


def _corner(mesh: Editable, frame: Frame, vertex: int, neighbour: int) -> Corner:
    """The corner of the frame that holds a hidden edge."""
    if not frame[vertex]:
        return vertex, None
    while neighbour not in frame[vertex]:
        neighbour = mesh.links[vertex][neighbour]
    return vertex, neighbour


def _faces_in(mesh: Editable, frame: Frame, corner: Corner) -> list[tuple[int, int, int]]:
    """The triangles that fill a corner, each starting at the corner's vertex."""
    vertex, last = corner
    if last is None:
        return [(vertex, b, c) for b, c in mesh.links[vertex].items()]
    faces = [(vertex, mesh.links[last][vertex], last)]
    while (last := faces[-1][1]) not in frame[vertex]:
        faces.append((vertex, mesh.links[last][vertex], last))
    return faces


def _route(mesh: Editable, frame: Frame, first: Corner, last: Corner) -> list[tuple[int, int]]:
    """The fewest hidden edges that a path between two corners of one face must cross, in order."""
    goals = {frozenset(face) for face in _faces_in(mesh, frame, last)}
    waiting = deque(_faces_in(mesh, frame, first))
    came_from: dict[frozenset[int], frozenset[int] | None] = dict.fromkeys(map(frozenset, waiting))
    while (here := frozenset(face := waiting.popleft())) not in goals:
        for a, b in zip(face, face[1:] + face[:1], strict=True):
            beyond = (b, a, mesh.links[b][a])
            if b not in frame[a] and frozenset(beyond) not in came_from:
                came_from[frozenset(beyond)] = here
                waiting.append(beyond)
    across = []
    while (before := came_from[here]) is not None:
        a, b = here & before
        across.append((a, b))
        here = before
    return across[::-1]

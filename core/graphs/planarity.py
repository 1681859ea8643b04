"""An embedding for a graph that has none, or the Kuratowski subgraph that rules one out."""

from collections.abc import Hashable, Sequence

import networkx as nx
import numpy as np

from ..errors import MeshError
from ..geometry.arrays import Ints
from ..geometry.embedding import rims_of
from ..phrases import listed
from ..progress import Progress, report

Edge = tuple[int, int]


def planar_neighbours(
    names: Sequence[Hashable], edges: Ints, progress: Progress
) -> list[list[int]]:
    """Each vertex's neighbours, counter-clockwise in some crossing-free drawing; or a refusal.

    The blocks (2-connected parts) at a cut vertex share their largest faces, so none is cramped.
    """
    around: list[list[int]] = [[] for _ in names]
    for block in nx.biconnected_component_edges(nx.Graph(edges.tolist())):
        if len(block) == 1:
            ((a, b),) = block
            around[a].append(b)
            around[b].append(a)
            continue
        report(progress, 0.0, "Finding an embedding")
        vertices, pairs = np.unique(np.array(block, dtype=np.int64), return_inverse=True)
        inner = _block_neighbours(pairs.reshape(-1, 2), len(vertices))
        if inner is None:
            raise _not_planar(names, _kuratowski(nx.Graph(block), progress))
        # Each face is just clockwise of the side by which its rim came in. Larger faces come last.
        rims = sorted(rims_of(inner), key=len)
        firsts = {vertex: rim[place - 1] for rim in rims for place, vertex in enumerate(rim)}
        numbers = vertices.tolist()
        for vertex, heads in enumerate(inner):
            first = heads.index(firsts[vertex])
            around[numbers[vertex]] += [numbers[head] for head in heads[first:] + heads[:first]]
    return around


def _block_neighbours(edges: Ints, count: int) -> list[list[int]] | None:
    """An embedding of a block, with all its vertices on one face if they can be."""
    pairs = sorted(np.sort(edges).tolist())
    # They can exactly if one more vertex can be joined to them all. The block then shortens to
    # nothing, which is far quicker to rule out.
    spokes = [[vertex, count] for vertex in range(count)]
    may = len(pairs) <= 2 * count - 3 and not _shortened({(a, b): [] for a, b in pairs})
    for option in [pairs + spokes, pairs] if may else [pairs]:
        planar, embedding = nx.check_planarity(nx.Graph(option))
        if planar:
            rings = (list(embedding.neighbors_cw_order(vertex)) for vertex in range(count))
            return [[head for head in ring[::-1] if head < count] for ring in rings]
    return None


def _not_planar(names: Sequence[Hashable], edges: list[Edge]) -> MeshError:
    branches = sorted(vertex for vertex, degree in nx.Graph(edges).degree if degree > 2)
    return MeshError(
        "The graph is not planar, so every drawing has a crossing: it holds a subdivided "
        f"{'K5' if len(branches) == 5 else 'K3,3'} on the vertices "
        f"{listed([f'“{names[vertex]}”' for vertex in branches])}. At least one of those "
        f"{len(edges):,} edges must go.",
        causes={"not planar": 1},
        vertices=branches,
        edges=sorted(edges),
    )


def _kuratowski(graph: nx.Graph, progress: Progress) -> list[Edge]:
    """The edges of a minimal subgraph that is not planar.

    NetworkX tests the whole graph once for each edge. Here edges go in ever smaller batches, and
    each path that remains stands as one edge, so that the graph under test soon becomes small.
    """
    # In breadth-first order a batch is a patch of the graph. Euler's formula bounds what is needed.
    order = list(nx.edge_bfs(graph))[: 3 * len(graph) - 5]
    paths = {(min(edge), max(edge)): [(min(edge), max(edge))] for edge in order}
    total = batch = len(paths)
    while batch > 1:
        paths = _shortened(paths)
        batch = (min(batch, len(paths)) + 1) // 2
        ends = list(paths)
        for first in range(0, len(ends), batch):
            report(progress, 1 - (len(paths) / total) ** 0.3, "Looking for what is not planar")
            spared = set(ends[first : first + batch])
            rest = {edge: path for edge, path in paths.items() if edge not in spared}
            if not nx.is_planar(nx.Graph(list(rest))):
                paths = rest
    return [edge for path in paths.values() for edge in path]


def _shortened(paths: dict[Edge, list[Edge]]) -> dict[Edge, list[Edge]]:
    """Without leaves, and with the two paths at each vertex of degree 2 joined into one."""
    paths, graph = dict(paths), nx.Graph(list(paths))
    waiting = list(graph)
    while waiting:
        vertex = waiting.pop()
        if vertex not in graph or graph.degree[vertex] > 2:
            continue
        ends = sorted(graph[vertex])
        parts = [paths.pop((min(vertex, end), max(vertex, end))) for end in ends]
        graph.remove_node(vertex)
        if len(ends) == 2 and not graph.has_edge(*ends):
            shorter, longer = sorted(parts, key=len)
            longer += shorter
            graph.add_edge(*ends)
            paths[ends[0], ends[1]] = longer
        waiting += ends
    return paths

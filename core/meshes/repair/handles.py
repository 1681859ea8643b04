"""Loops of edges that go around handles, by Eppstein's tree-cotree decomposition.

Take a spanning tree of the edges, and a spanning tree of the faces that crosses none of it. Two
edges for each handle are in neither, and each closes a loop with the first tree. No set of these
loops cuts the surface in two.
"""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra, minimum_spanning_tree

from ...geometry.arrays import Floats, Ints, norm, pair_codes
from ...geometry.polygons import components
from .surface import Surface

_SEARCHES = 6
"""Times that the trees are grown again from the loops just found, in search of shorter ones."""

_SLACK = 1.5
"""Loops up to this many times as long as the shortest are cut along with it."""


def handle_loops(surface: Surface) -> Ints:
    """The sides of two loops for each handle."""
    firsts = surface.polygons.starts[np.unique(surface.patches, return_index=True)[1]]
    return np.concatenate(_loops(surface, np.ones(len(surface.polygons.corners)), firsts))


def short_cuts(surface: Surface, points: Floats) -> Ints:
    """The sides of some short loops that do not meet, each around a handle of a closed surface."""
    polygons = surface.polygons
    # No side is free, so that a loop does not wander among edges of no length.
    lengths = norm(points[polygons.corners] - points[polygons.heads]) + 1e-9
    roots, found = np.zeros(1, dtype=np.int64), []
    for _ in range(_SEARCHES):
        loops = sorted(_loops(surface, lengths, roots), key=lambda loop: lengths[loop].sum())
        found.append(_apart(surface, loops, lengths))
        # A loop's first side is the farthest from its root, so the handle is near there.
        roots = np.array([loop[0] for loop in loops[: (len(loops) + 1) // 2]], dtype=np.int64)
    return np.concatenate(min(found, key=lambda loops: lengths[loops[0]].sum()))


def _apart(surface: Surface, loops: list[Ints], lengths: Floats) -> list[Ints]:
    """The shortest of some sorted loops, and those nearly as short that meet no earlier one."""
    polygons, longest = surface.polygons, _SLACK * lengths[loops[0]].sum()
    taken, chosen = np.zeros(int(surface.vertices[-1]) + 1, dtype=bool), []
    for loop in loops:
        ends = np.append(polygons.corners[loop], polygons.heads[loop])
        if lengths[loop].sum() <= longest and not taken[ends].any():
            taken[ends] = True
            chosen.append(loop)
    return chosen


def _loops(surface: Surface, lengths: Floats, roots: Ints) -> list[Ints]:
    """Two loops of sides for each handle, along shortest paths from the corners ``roots``."""
    polygons, fans = surface.polygons, surface.fans
    sides = np.append(polygons.side_pairs[:, 0], surface.rim)
    beyond = np.append(
        polygons.owners[polygons.side_pairs[:, 1]], len(polygons) + surface.rim_holes
    )
    tails, heads, lengths = fans[sides], fans[polygons.following[sides]], lengths[sides]
    count = int(fans.max()) + 1
    graph = _compact(coo_array((lengths, (tails, heads)), shape=(count, count)))
    depths, parents, _ = dijkstra(
        graph, False, np.unique(fans[roots]), return_predecessors=True, min_only=True
    )
    # The tree is the shortest paths, joined where those of two roots come nearest.
    on_path = (parents[tails] == heads) | (parents[heads] == tails)
    order = np.argsort((depths[tails] + depths[heads] + lengths) * ~on_path, kind="stable")
    tree = spanning(count, tails, heads, order)
    # The faces' tree takes the edges with the longest loops, and leaves the short ones.
    others = order[~np.isin(order, tree)][::-1]
    faces = max(len(polygons), int(beyond.max()) + 1)
    spare = np.setdiff1d(others, spanning(faces, polygons.owners[sides], beyond, others))
    return [sides[loop] for loop in _closed(count, tails, heads, tree, spare)]


def _closed(count: int, tails: Ints, heads: Ints, tree: Ints, links: Ints) -> list[list[int]]:
    """Each link, followed by the path in a spanning forest between its ends."""
    forest = coo_array((np.ones(len(tree)), (tails[tree], heads[tree])), shape=(count, count))
    trees = components(count, tails[tree], heads[tree])
    roots = np.unique(trees, return_index=True)[1]
    depths, parents, _ = dijkstra(
        _compact(forest), False, roots, return_predecessors=True, min_only=True
    )
    upward = np.full(count, -1, dtype=np.int64)
    upward[np.where(parents[tails[tree]] == heads[tree], tails[tree], heads[tree])] = tree
    loops = []
    for link in links.tolist():
        one, other, loop = tails[link], heads[link], [link]
        while one != other:
            if depths[one] < depths[other]:
                one, other = other, one
            loop.append(upward[one])
            one = parents[one]
        loops.append(loop)
    return loops


def spanning(count: int, first: Ints, second: Ints, order: Ints) -> Ints:
    """The links of a spanning forest, taken greedily in the given order."""
    low, high = np.minimum(first, second)[order], np.maximum(first, second)[order]
    ranks = np.unique(pair_codes(low, high), return_index=True)[1]
    graph = coo_array((ranks + 1.0, (low[ranks], high[ranks])), shape=(count, count))
    return order[minimum_spanning_tree(_compact(graph)).data.astype(np.int64) - 1]


def _compact(graph: coo_array) -> object:
    """The graph with the 32-bit indices that SciPy's graph routines need."""
    rows = graph.tocsr()
    rows.indices, rows.indptr = rows.indices.astype(np.int32), rows.indptr.astype(np.int32)
    return rows

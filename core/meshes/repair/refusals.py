"""Saying why a surface is no sphere, and where."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra, minimum_spanning_tree

from ...errors import MeshError
from ...geometry.arrays import Floats, Ints, norm, pair_codes
from ...geometry.polygons import components
from ...phrases import counted, listed
from .surface import Surface

_FAULTS = {
    "holes": ("hole", "fill the holes"),
    "pieces": ("separate piece", "keep one piece"),
    "handles": ("handle", "cut through each handle and cap the cuts"),
    "pinched vertices": ("pinched vertex", "split each pinched vertex"),
    "non-manifold edges": ("non-manifold edge", "leave two faces on every edge"),
    "one-sided": ("one-sided surface", "use a surface that has an inside"),
    "faulty faces": ("faulty face", "split each face that visits a vertex twice"),
}


def refusal(surface: Surface, points: Floats, repairable: bool) -> MeshError:
    """The error for a surface that has faults."""
    polygons, faults = surface.polygons, surface.faults
    sides = [surface.rim, surface.crowded]
    if "handles" in faults:
        sides.append(_handle_loops(surface))
    if "one-sided" in faults:
        sides.append(_winding_seam(surface))
    faces = surface.faulty
    if "pieces" in faults:
        smaller = surface.pieces != largest(surface.pieces, norm(polygons.normals(points)))
        faces = np.union1d(faces, np.flatnonzero(smaller))
    found = listed([counted(count, _FAULTS[cause][0]) for cause, count in faults.items()])
    advice = listed([_FAULTS[cause][1] for cause in faults])
    if repairable:
        advice = "keep the largest piece and close its holes"
    return MeshError(
        f"The mesh is {'open' if 'holes' in faults else 'not a sphere'}: it has {found}. "
        f"{advice.capitalize()}.",
        causes=faults,
        vertices=surface.pinched,
        edges=polygons.edges_of(np.concatenate(sides)),
        faces=polygons.sources[faces],
        repairable=repairable,
    )


def largest(parts: Ints, areas: Floats) -> int:
    """The part with the most area; the first, if some are equal up to rounding."""
    totals = np.bincount(parts, areas)
    return int(np.argmax(totals >= totals.max() * (1 - 1e-6)))


def _spanning(count: int, first: Ints, second: Ints, order: Ints) -> Ints:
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


def _winding_seam(surface: Surface) -> Ints:
    """Sides across which a winding that spreads from face to face meets its own reverse."""
    polygons = surface.polygons
    count = len(polygons)
    left, right = polygons.owners[polygons.side_pairs].T
    tree = _spanning(count, left, right, np.argsort(surface.clashing, kind="stable"))
    swap = count * surface.clashing
    sheets = components(
        2 * count,
        np.append(left[tree], left[tree] + count),
        np.append((right + swap)[tree], (right + count - swap)[tree]),
    )
    return polygons.side_pairs[sheets[left] != sheets[right + swap], 0]


def _handle_loops(surface: Surface) -> Ints:
    """The sides of two loops for each handle, by Eppstein's tree-cotree decomposition."""
    polygons, fans = surface.polygons, surface.fans
    sides = np.append(polygons.side_pairs[:, 0], surface.rim)
    beyond = np.append(
        polygons.owners[polygons.side_pairs[:, 1]], len(polygons) + surface.rim_holes
    )
    tails, heads = fans[sides], fans[polygons.following[sides]]
    count = int(fans.max()) + 1
    graph = _compact(coo_array((np.ones(len(sides)), (tails, heads)), shape=(count, count)))
    roots = fans[polygons.starts[np.unique(surface.patches, return_index=True)[1]]]
    depths, parents, _ = dijkstra(graph, False, roots, return_predecessors=True, min_only=True)

    upward = np.full(count, -1)
    for child, parent in ((tails, heads), (heads, tails)):
        links = np.flatnonzero(parents[child] == parent)
        upward[child[links]] = links
    others = np.setdiff1d(np.arange(len(sides)), upward)
    longest_first = others[np.argsort(-(depths[tails] + depths[heads])[others], kind="stable")]
    faces = max(len(polygons), int(beyond.max()) + 1)
    cotree = _spanning(faces, polygons.owners[sides], beyond, longest_first)

    loops = np.setdiff1d(others, cotree).tolist()
    for one, other in zip(tails[loops], heads[loops], strict=True):
        while one != other:
            if depths[one] < depths[other]:
                one, other = other, one
            loops.append(upward[one])
            one = parents[one]
    return sides[loops]

"""Making arcs on the sphere into a drawing without crossings, in float32.

Points closer than ``SNAP`` become one. Then, until nothing changes, an arc is bent through each
vertex that nearly lies on it, and two arcs that cross get a vertex there.
"""

from collections.abc import Iterator
from itertools import chain

import numpy as np
from scipy.spatial import cKDTree

from ...errors import InputError, LimitError
from ...geometry.arrays import Floats, Ints, cross, dot, norm, rounded, unit, wide
from ...progress import Progress, report
from .refusals import check_size

SNAP = 4e-6
"""Radians: 25 m on the Earth, and some 60 steps of float32."""

CLEARANCE = SNAP / 4
"""No vertex stays this close to an arc, so float64 decides every side test with room to spare."""

ROUNDS = 30

PAIRS_AN_ARC, PAIRS_AT_LEAST = 100, 5_000_000
"""The pairs of nearby arcs to look at in a round. A world map has about 3 for each arc."""


def merged(points: Floats) -> tuple[Floats, Ints]:
    """Points that are ``SNAP`` apart, in their first order, and the one for each given point."""
    # One point for each cell of a grid, so that none has more than a few hundred close to it.
    cells = np.round(points / (SNAP / 4)).astype(np.int64) + (1 << 20)
    codes = wide(cells[:, 0]) << 42 | wide(cells[:, 1]) << 21 | cells[:, 2]
    _, firsts, cell = np.unique(codes, return_index=True, return_inverse=True)
    leader = np.arange(len(points))
    close = np.sort(firsts[cKDTree(points[firsts]).query_pairs(SNAP, output_type="ndarray")])
    # A point follows an earlier one that stays, so a row of close points does not collapse.
    for early, late in close[np.argsort(close[:, 0], kind="stable")].tolist():
        if leader[early] == early and leader[late] == late:
            leader[late] = early
    kept, number = np.unique(leader[firsts[cell]], return_inverse=True)
    return points[kept], number


def untangled(points: Floats, arcs: Ints, progress: Progress) -> tuple[Floats, Ints, Ints]:
    """The points, the pieces of ``arcs`` in their directions, and each piece's arc.

    ``points`` are ``merged`` already. Pieces may coincide; one from a point to itself is a dot.
    """
    sources = np.arange(len(arcs))
    for done in range(ROUNDS):
        report(progress, 1 - 0.5**done, "Untangling the borders")
        edges, edge_of = np.unique(np.sort(arcs), axis=0, return_inverse=True)
        points, stops = _stops(points, edges)
        if not len(stops):
            return points, arcs, sources
        arcs, parents = _split(points, arcs, edge_of.ravel(), stops)
        sources = sources[parents]
        check_size(len(points), len(arcs))
    raise InputError("the map's borders are too tangled to draw. Simplify the map first.")


def _near_pairs(points: Floats, edges: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Batches of pairs of edges, among which are all that touch."""
    tails, heads = points[edges[:, 0]], points[edges[:, 1]]
    middles, reach = unit(tails + heads), 1.1 * norm(tails - heads) + SNAP
    tree = cKDTree(middles)
    budget, work = max(PAIRS_AN_ARC * len(edges), PAIRS_AT_LEAST), 0
    step = 1024
    for start in range(0, len(edges), step):
        batch = slice(start, start + step)
        work += int(tree.query_ball_point(middles[batch], reach[batch], return_length=True).sum())
        if work > budget:
            raise LimitError("too many of the map's borders lie over one another. Simplify it.")
        near = tree.query_ball_point(middles[batch], reach[batch])
        one = np.repeat(np.arange(start, start + len(near)), list(map(len, near)))
        other = np.fromiter(chain.from_iterable(near), np.int64)
        # The longer edge of a pair is sure to find the shorter.
        longer = (reach[one] > reach[other]) | ((reach[one] == reach[other]) & (one < other))
        yield one[longer], other[longer]


def _stops(points: Floats, edges: Ints) -> tuple[Floats, Ints]:
    """The points with any new ones, and rows (edge, vertex that it must pass through)."""
    tails, heads = points[edges[:, 0]], points[edges[:, 1]]
    normals = cross(tails, heads)
    normals /= np.maximum(norm(normals), 1e-300)[:, None]
    forward, backward = cross(normals, tails), cross(heads, normals)
    stops, crossed = [np.empty((0, 2), dtype=np.int64)], [np.empty((0, 2), dtype=np.int64)]
    found = 0
    for one, other in _near_pairs(points, edges):
        sides, clear = [], np.ones(len(one), dtype=bool)
        for edge, vertex in ((a, v) for a, b in ((one, other), (other, one)) for v in edges[b].T):
            point = points[vertex]
            height = dot(normals[edge], point)
            is_end = (edges[edge] == vertex[:, None]).any(axis=1)
            beside = (dot(forward[edge], point) > 0) & (dot(backward[edge], point) > 0)
            on = beside & ~is_end & (np.abs(height) < CLEARANCE)
            stops.append(np.column_stack([edge[on], vertex[on]]))
            clear &= ~on & ~is_end
            sides.append(np.sign(height) * (np.abs(height) > 1e-12))
        crossing = clear & (np.abs(sides[0] - sides[1] - sides[2] + sides[3]) == 4)
        crossed.append(np.column_stack([one, other])[crossing])
        found += len(crossed[-1])
        check_size(vertices=len(points) + found)
    one, other = np.vstack(crossed).T
    if len(one):
        meetings = unit(cross(normals[one], normals[other]))
        meetings *= np.sign(dot(meetings, tails[one] + heads[one]))[:, None]
        count = len(points)
        points, number = merged(np.vstack([points, rounded(meetings)]))
        stops += [np.column_stack([edge, number[count:]]) for edge in (one, other)]
    rows = np.unique(np.vstack(stops), axis=0)
    return points, rows[(edges[rows[:, 0]] != rows[:, 1:]).all(axis=1)]


def _split(points: Floats, arcs: Ints, edge_of: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Each arc as a path through its edge's stops, and the arc that each piece comes from."""
    through: dict[int, list[int]] = {}
    for edge, vertex in stops.tolist():
        through.setdefault(edge, []).append(vertex)
    bent = np.isin(edge_of, stops[:, 0])
    pieces, parents = [arcs[~bent]], [np.flatnonzero(~bent)]
    total = 0
    for arc in np.flatnonzero(bent):
        (low, high), inner = sorted(arcs[arc]), np.array(through[edge_of[arc]])
        along = dot(points[inner] - points[low], points[high] - points[low])
        path = np.concatenate([[low], inner[np.argsort(along, kind="stable")], [high]])
        path = path if arcs[arc, 0] == low else path[::-1]
        pieces.append(np.column_stack([path[:-1], path[1:]]))
        parents.append(np.full(len(path) - 1, arc))
        total += len(path)
        check_size(edges=total)
    return np.vstack(pieces).astype(np.int64), np.concatenate(parents).astype(np.int64)

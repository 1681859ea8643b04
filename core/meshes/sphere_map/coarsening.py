"""Simplifying a triangulated sphere, many vertices at a time, until a tetrahedron is left."""

from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Bools, Floats, Ints
from ...geometry.polygons import among, edge_codes

MAX_DEGREE = 12
"""Only vertices of at most this degree are removed. At least half of all vertices are such."""


@dataclass(frozen=True, eq=False)
class Level:
    """A triangulation on the vertices 0 to n − 1, and the edge contractions that simplify it.

    Attributes
    ----------
    faces : (f, 3)
    removed, targets : (r,)
        Vertices, no two adjacent, and the neighbour into which each is contracted.
    kept : (n − r,)
        The other vertices, in the order in which the next level numbers them.
    """

    faces: Ints
    removed: Ints
    targets: Ints
    kept: Ints


def simplified(
    faces: Ints, masses: Floats, random: np.random.Generator
) -> tuple[Level, Ints, Floats]:
    """One level, and the next one's faces and masses.

    A vertex's mass is how many of the first level's vertices it stands for. Light vertices go
    first, so that every part of the mesh is simplified at the same rate.
    """
    count = len(masses)
    hubs, ahead, behind = faces.ravel(), faces[:, [1, 2, 0]].ravel(), faces[:, [2, 0, 1]].ravel()
    order = np.argsort(hubs, kind="stable")
    hubs, ahead, behind = hubs[order], ahead[order], behind[order]
    degrees = np.bincount(hubs)
    starts = np.cumsum(degrees) - degrees
    priority = masses * random.uniform(1, 1.3, count) * np.sqrt(degrees)
    allowed = degrees <= MAX_DEGREE
    allowed &= priority <= 1.5 * np.median(priority[allowed])
    chosen = independent(hubs, ahead, priority, allowed)

    # Pair each neighbour of a chosen vertex, as the target, with each face about that vertex.
    options = np.flatnonzero(chosen[hubs])
    sizes = degrees[hubs[options]]
    option = np.repeat(np.arange(len(options)), sizes)
    face = (
        starts[hubs[options]][option] + np.arange(len(option)) - (np.cumsum(sizes) - sizes)[option]
    )
    target, far = ahead[options][option], ahead[face]
    joined = (far != target) & (far != behind[options][option]) & (behind[face] != target)
    codes = edge_codes(target, far)
    repeats = joined & among(codes, np.sort(edge_codes(hubs, ahead)[hubs < ahead]))
    beside = np.bincount(option, degrees[far] * (~joined & (far != target)))
    cost = 2.0 * degrees[ahead[options]] - beside + random.uniform(0, 1, len(options))
    cost[option[repeats]] = np.inf
    best = np.lexsort((cost, hubs[options]))
    best = best[np.unique(hubs[options][best], return_index=True)[1]]

    # Two contractions may not add the same edge.
    taken = np.zeros(len(options), dtype=bool)
    taken[best] = True
    added = np.flatnonzero(joined & taken[option])
    again = np.delete(added, np.unique(codes[added], return_index=True)[1])
    taken[option[again]] = False
    contracted = options[taken][: count - 4]
    removed, targets = hubs[contracted], ahead[contracted]

    names = np.arange(count)
    names[removed] = targets
    stays = names == np.arange(count)
    coarse = (np.cumsum(stays) - 1)[names[faces]]
    coarse = coarse[(coarse != coarse[:, [1, 2, 0]]).all(axis=1)]
    masses = masses + np.bincount(ahead, (masses / degrees * ~stays)[hubs])
    return Level(faces, removed, targets, np.flatnonzero(stays)), coarse, masses[stays]


def independent(tails: Ints, heads: Ints, priority: Floats, allowed: Bools) -> Bools:
    """A maximal set of allowed vertices with no two adjacent, low priorities first (Luby).

    Each edge is listed in both directions, and no two priorities are equal.
    """
    chosen, free = np.zeros_like(allowed), allowed.copy()
    while free.any():
        live = free[tails] & free[heads]
        tails, heads = tails[live], heads[live]
        winners = free.copy()
        winners[tails[priority[heads] < priority[tails]]] = False
        chosen |= winners
        free &= ~winners
        free[heads[winners[tails]]] = False
    return chosen

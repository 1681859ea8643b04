"""Simplifying a triangulated sphere, many vertices at a time, until a tetrahedron is left.

Contracting a vertex into a neighbour, its target, removes the vertex and fills the hole with a fan
of new edges from the target. One level is made in three steps:

1. Choose vertices of which no two are adjacent, so that their holes do not overlap.
2. Give each the target that keeps the degrees most even, and whose fan repeats no edge.
3. Contract them all at once.
"""

from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Bools, Floats, Ints
from ...geometry.polygons import among, edge_codes

_MAX_DEGREE = 12
"""Only vertices of at most this degree are removed. At least half of all vertices are such."""

_JITTER = 1.3
"""Priorities are multiplied by a random number up to this, so that a regular mesh has no ties."""

_HEAVIEST = 1.5
"""A vertex whose priority is over this many times the median waits for a later level."""


@dataclass(frozen=True, eq=False)
class Level:
    """A triangulation on the vertices 0 to n − 1, and the edge contractions that simplify it.

    Attributes
    ----------
    faces : (f, 3)
    removed, targets : (r,)
        Vertices in rising order, no two adjacent, and the neighbour into which each is contracted.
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
    tails, heads = faces.ravel(), faces[:, [1, 2, 0]].ravel()
    degrees = np.bincount(tails)
    priority = masses * random.uniform(1, _JITTER, count) * np.sqrt(degrees)
    allowed = degrees <= _MAX_DEGREE
    allowed &= priority <= _HEAVIEST * np.median(priority[allowed])
    edges = edges_once(faces)
    chosen = independent(*edges, priority, allowed)

    removed, targets = _contractions(faces, chosen, degrees, np.sort(edge_codes(*edges)), random)
    spare = count - 4  # A tetrahedron must be left.
    removed, targets = removed[:spare], targets[:spare]

    names = np.arange(count)
    names[removed] = targets
    stays = names == np.arange(count)
    coarse = (np.cumsum(stays) - 1)[names][faces]
    a, b, c = coarse.T
    coarse = coarse[(a != b) & (b != c) & (c != a)]  # Two faces collapse with each edge.
    # A removed vertex shares its mass equally among its neighbours.
    masses = masses + np.bincount(heads, (masses / degrees * ~stays)[tails])
    return Level(faces, removed, targets, np.flatnonzero(stays)), coarse, masses[stays]


def _contractions(
    faces: Ints, chosen: Bools, degrees: Ints, edges: Ints, random: np.random.Generator
) -> tuple[Ints, Ints]:
    """Those of the chosen vertices that can be contracted together, and their targets.

    ``edges`` are the sorted codes of the edges that there are.
    """
    # Each corner at a chosen vertex is an option: to contract its hub into the following vertex.
    hubs, targets, previous = corners_at(faces, chosen)
    firsts = np.flatnonzero(np.diff(hubs, prepend=-1))
    sizes = degrees[hubs[firsts]]

    # Pair each option with every corner at the same hub, which is to say with every neighbour.
    pairs = degrees[hubs]
    option = np.repeat(np.arange(len(hubs)), pairs)
    rank = np.arange(len(option)) - np.repeat(np.cumsum(pairs) - pairs, pairs)
    other = np.repeat(firsts, sizes)[option] + rank
    target, neighbour = targets[option], targets[other]
    # Two neighbours are next to the target around the hub. The fan joins it to the rest.
    is_next = (neighbour == previous[option]) | (previous[other] == target)
    in_fan = ~is_next & (neighbour != target)
    fan_option, fan_edges = option[in_fan], edge_codes(target[in_fan], neighbour[in_fan])

    # The target gains edges and the two next to it each lose one, so its degree should be low
    # and theirs high. Chance settles ties.
    cost = 2.0 * degrees[targets] - np.bincount(option, degrees[neighbour] * is_next)
    cost = cost + random.uniform(0, 1, len(cost))
    cost[fan_option[among(fan_edges, edges)]] = np.inf
    cheapest = np.flatnonzero(cost == np.repeat(np.minimum.reduceat(cost, firsts), sizes))
    taken = np.zeros(len(cost), dtype=bool)
    taken[cheapest[np.diff(hubs[cheapest], prepend=-1) > 0]] = True

    # Two fans may not add the same edge, so all but the first wait for a later level.
    added = np.flatnonzero(taken[fan_option])
    again = np.delete(added, np.unique(fan_edges[added], return_index=True)[1])
    taken[fan_option[again]] = False
    return hubs[taken], targets[taken]


def corners_at(faces: Ints, chosen: Bools) -> tuple[Ints, Ints, Ints]:
    """The faces about the chosen vertices, sorted by that hub: it, and the two corners after it."""
    corners = faces.ravel()
    places = np.flatnonzero(chosen[corners])
    places = places[np.argsort(corners[places], kind="stable")]
    first = places - places % 3
    return corners[places], corners[first + (places + 1) % 3], corners[first + (places + 2) % 3]


def edges_once(faces: Ints) -> tuple[Ints, Ints]:
    """The lower and the higher end of each edge of a closed surface."""
    tails, heads = faces.ravel(), faces[:, [1, 2, 0]].ravel()
    rising = np.flatnonzero(tails < heads)
    return tails[rising], heads[rising]


def independent(tails: Ints, heads: Ints, priority: Floats, allowed: Bools) -> Bools:
    """A maximal set of allowed vertices with no two adjacent, low priorities first (Luby).

    Each edge is listed once.
    """
    in_order = priority[tails] < priority[heads]
    earlier, later = np.where(in_order, tails, heads), np.where(in_order, heads, tails)
    chosen, free = np.zeros_like(allowed), allowed.copy()
    while free.any():
        live = np.flatnonzero(free[earlier] & free[later])
        earlier, later = earlier[live], later[live]
        # A free vertex wins if no free neighbour comes before it. Its neighbours are then out.
        winners = free.copy()
        winners[later] = False
        chosen |= winners
        free &= ~winners
        free[later[winners[earlier]]] = False
    return chosen

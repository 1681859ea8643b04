"""Colouring faces so that neighbours differ."""

import numpy as np

from ..arguments import generator
from ..geometry.arrays import Ints, frozen, pair_codes, pairs_of
from ..geometry.triangulation import SphereTriangulation, check_triangulation, topology

COLOURS = 7


def face_colours(t: SphereTriangulation, *, seed: int = 0) -> Ints:
    """A number from 0 to 6 for each polygon, such that polygons with a common edge differ.

    The result depends on the graph alone: not on where its vertices are, nor on the diagonals
    inside its polygons. The seven numbers are used about equally often.

    Parameters
    ----------
    t
        The triangulation. Triangle ``f`` has the colour ``result[t.face_polygons[f]]``.
    seed
        Chooses among the valid colourings.

    Returns
    -------
    (p,) int
        Each polygon's place in a palette's ``faces``.

    Examples
    --------
    >>> len(set(sm.face_colours(sm.examples.schonhardt(0.3)))) >= 6
    True
    """
    check_triangulation(t)
    random = generator(seed)
    count = int(t.face_polygons.max()) + 1
    left, right = t.face_polygons[topology(t).edge_faces].T
    tails, heads = np.concatenate([left, right]), np.concatenate([right, left])
    tails, heads = tails[tails != heads], heads[tails != heads]
    # For each set of colours in use nearby and each wish, the first free colour from the wish on.
    wishes = np.arange(COLOURS, dtype=np.int64)
    tries = (wishes[:, None] + wishes) % COLOURS
    taken = np.arange(1 << COLOURS, dtype=np.int64)[:, None, None] >> tries & 1
    first_free = tries[wishes, taken.argmin(axis=2)]
    colours, coloured = np.zeros(count, dtype=np.int64), 0
    for layer, own, others in reversed(_layers(tails, heads, random.permutation(count))):
        used = np.zeros(count, dtype=np.int64)
        np.bitwise_or.at(used, own, 1 << colours[others])
        turns = coloured + np.arange(len(layer), dtype=np.int64)
        colours[layer] = first_free[used[layer], turns % COLOURS]
        coloured += len(layer)
    return frozen(colours)


def _layers(tails: Ints, heads: Ints, priority: Ints) -> list[tuple[Ints, Ints, Ints]]:
    """Peel off independent sets of nodes that have at most six neighbours left, with their arcs.

    A planar graph's mean degree is below six, so every round takes a share of what remains.
    """
    count = len(priority)
    tails, heads = pairs_of(np.unique(pair_codes(tails, heads)))
    remaining, layers = np.ones(count, dtype=bool), []
    while remaining.any():
        chosen = remaining & (np.bincount(tails, minlength=count) < COLOURS)
        chosen[tails[chosen[heads] & (priority[heads] > priority[tails])]] = False
        leaving = chosen[tails]
        layers.append((np.flatnonzero(chosen), tails[leaving], heads[leaving]))
        staying = ~leaving & ~chosen[heads]
        tails, heads = tails[staying], heads[staying]
        remaining &= ~chosen
    return layers

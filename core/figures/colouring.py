"""Colouring faces so that neighbours differ."""

import numpy as np

from ..arguments import check_triangulation
from ..geometry.arrays import Ints, frozen
from ..geometry.triangulation import SphereTriangulation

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

    Examples
    --------
    >>> len(set(sm.face_colours(sm.examples.schonhardt(0.3)))) >= 6
    True
    """
    check_triangulation(t)
    count = int(t.face_polygons.max()) + 1
    left, right = t.face_polygons[t._topology.edge_faces].T
    tails, heads = np.concatenate([left, right]), np.concatenate([right, left])
    tails, heads = tails[tails != heads], heads[tails != heads]
    # For each set of colours in use nearby and each wish, the first free colour from the wish on.
    tries = (np.arange(COLOURS)[:, None] + np.arange(COLOURS)) % COLOURS
    taken = np.arange(1 << COLOURS)[:, None, None] >> tries & 1
    first_free = tries[np.arange(COLOURS), taken.argmin(axis=2)]
    colours, coloured = np.zeros(count, dtype=np.int64), 0
    for layer, own, others in reversed(_layers(count, tails, heads, seed)):
        used = np.zeros(count, dtype=np.int64)
        np.bitwise_or.at(used, own, 1 << colours[others])
        colours[layer] = first_free[used[layer], (coloured + np.arange(len(layer))) % COLOURS]
        coloured += len(layer)
    return frozen(colours)


def _layers(count: int, tails: Ints, heads: Ints, seed: int) -> list[tuple[Ints, Ints, Ints]]:
    """Peel off independent sets of nodes that have at most six neighbours left, with their arcs.

    A planar graph's mean degree is below six, so every round takes a share of what remains.
    """
    codes = np.unique(tails * count + heads)
    tails, heads = codes // count, codes % count
    priority = np.random.default_rng(seed).permutation(count)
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

"""Directed graphs of bounded degree, held as tables.

Row ``i`` of a table lists the heads of node ``i``'s arcs, and ``i`` itself in each unused place.
"""

from graphlib import TopologicalSorter

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from ..geometry.arrays import Bools, Ints


def strong_components(table: Ints) -> tuple[int, Ints]:
    """The number of strongly connected components, and each node's."""
    return connected_components(_matrix(table), connection="strong")


def ranks(table: Ints) -> tuple[int, Ints]:
    """Strong components, numbered so that no arc leads to a higher number. This is checked."""
    count, labels = strong_components(table)
    heads = labels.take(table)
    if (heads <= labels[:, None]).all():  # SciPy numbers them so, but does not promise to.
        return count, labels
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for tail, row in zip(labels.tolist(), heads.tolist(), strict=True):
        sorter.add(tail, *(head for head in row if head != tail))
    return count, np.argsort(list(sorter.static_order()))[labels]


def on_cycles(labels: Ints) -> Bools:
    """Which nodes share their strong component with another."""
    return (np.bincount(labels) > 1).take(labels)


def cycle_through(table: Ints, node: int) -> Ints:
    """A shortest directed cycle through ``node``, which must be on one."""
    reached, parents = breadth_first_order(_matrix(table), node)
    cycle = [int(reached[1:][(table[reached[1:]] == node).any(axis=1)][0])]
    while cycle[-1] != node:
        cycle.append(int(parents[cycle[-1]]))
    return np.array(cycle[::-1])


def arcs_of(table: Ints) -> Ints:
    """The arcs as rows of tail and head."""
    tails, places = np.nonzero(table != np.arange(len(table))[:, None])
    return np.column_stack([tails, table[tails, places]])


def _matrix(table: Ints) -> csr_array:
    count, degree = table.shape
    starts = np.arange(0, table.size + 1, degree, dtype=np.int32)
    return csr_array(
        (np.ones(table.size), np.asarray(table, dtype=np.int32).ravel(), starts),
        shape=(count, count),
    )

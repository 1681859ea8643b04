"""From each vertex's neighbours in clockwise order to a ``PlanarEmbedding``."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import islice, product

import networkx as nx

from .refusals import dropped, fault, shown

PAIRING_WORK = 500_000
"""Darts to visit, at most, in finding which end of a repeated edge belongs to which."""

Rotations = Sequence[Sequence[int]]
Places = dict[tuple[int, int], list[int]]


def embedded(rotations: Rotations, names: Sequence[Hashable], line: int | None = None) -> nx.Graph:
    """The simple graph in which vertex ``v`` has the neighbours ``rotations[v]``, clockwise.

    It is a plain graph, with a note, if that order is no embedding on the sphere.
    """
    around = [[w for w in ring if w != v] for v, ring in enumerate(rotations)]
    loops = (sum(map(len, rotations)) - sum(map(len, around)) + 1) // 2
    places: Places = defaultdict(list)
    for v, ring in enumerate(around):
        for place, w in enumerate(ring):
            places[v, w].append(place)
    for (v, w), found in places.items():
        if len(found) > len(places.get((w, v), ())):
            one, other = shown(names[v]), shown(names[w])
            raise fault(line, f"vertex {one} has an edge to {other}, which has none back.")
    notes = dropped(loops, (sum(map(len, around)) - len(places)) // 2)
    simple = _without_repeats(around, places)
    graph = nx.Graph() if simple is None else nx.PlanarEmbedding()
    graph.add_nodes_from(names)
    if simple is None:
        graph.add_edges_from((names[v], names[w]) for v, w in places)
        notes.append("dropped the order of the neighbours, which gave no embedding on the sphere")
    else:
        graph.set_data({names[v]: [names[w] for w in ring] for v, ring in enumerate(simple)})
    graph.graph["notes"] = notes
    return graph


def _without_repeats(around: Rotations, places: Places) -> Rotations | None:
    """The rotations with one edge left of each bundle, or None if they are not planar.

    A bundle of k edges leaves its two ends in opposite orders, but the lists do not say from
    which of k shifts. The right shifts are those that satisfy Euler's formula.
    """
    bundles = [(v, w) for (v, w), found in places.items() if v < w and len(found) > 1]
    darts = sum(map(len, around))
    faces = 2 * _pieces(around) - sum(map(bool, around)) + darts // 2
    choices = product(*(range(len(places[bundle])) for bundle in bundles))
    for choice in islice(choices, 1 + PAIRING_WORK // (darts + len(around))):
        shifts = dict(zip(bundles, choice, strict=True))
        twins = {}
        for (v, w), found in places.items():
            shift, back = shifts.get((min(v, w), max(v, w)), 0), places[w, v]
            for k, place in enumerate(found):
                twins[v, place] = (w, back[(shift - k) % len(back)])
        if _count_faces(around, dict(twins)) == faces:
            kept = {(v, found[0]) for (v, w), found in places.items() if v < w}
            kept |= {twins[dart] for dart in kept}
            return [[w for k, w in enumerate(r) if (v, k) in kept] for v, r in enumerate(around)]
    return None


def _pieces(around: Rotations) -> int:
    """The number of components that have an edge."""
    unseen = {v for v, ring in enumerate(around) if ring}
    count = 0
    while unseen:
        count, stack = count + 1, [unseen.pop()]
        while stack:
            found = unseen.intersection(around[stack.pop()])
            stack.extend(found)
            for v in found:
                unseen.remove(v)
    return count


def _count_faces(around: Rotations, twins: dict[tuple[int, int], tuple[int, int]]) -> int:
    """Walk around every face, using up ``twins``."""
    count = 0
    for dart in list(twins):
        count += dart in twins
        while dart in twins:
            w, place = twins.pop(dart)
            dart = (w, (place + 1) % len(around[w]))
    return count

"""From the outlines of countries to one graph, and the country on each side of each edge."""

from collections import Counter, defaultdict

import networkx as nx
import numpy as np

from ...geometry.arrays import Floats, Ints, cross, dot, norm, rounded
from ...geometry.polygons import components
from ...phrases import counted
from ...progress import Progress
from .refusals import check_size, fault
from .snapping import merged, untangled

LINE = -1
"""The owner of a line or a point, which bounds no country."""

Windings = dict[int, int]
"""A number for each country; those that are left out have 0."""
Steps = dict[tuple[int, int], Windings]
"""For an edge (low, high): how many more times each country winds around its left than right."""


def border_graph(
    chains: list[Floats], owners: list[int], names: list[str], progress: Progress
) -> nx.Graph:
    """The graph of chains of directions, each with the country ``names[owner]`` on its left."""
    given = rounded(np.vstack(chains))
    points, number = merged(given)
    check_size(vertices=len(points))
    snapped = len(np.unique(np.round(given, 9) + 0.0, axis=0)) - len(points)
    sizes = np.array([len(chain) for chain in chains], dtype=np.int64)
    arcs = np.column_stack([number, np.roll(number, -1)])
    # The last point of a chain leads nowhere, and stays as a dot.
    arcs[np.cumsum(sizes) - 1, 1] = arcs[np.cumsum(sizes) - 1, 0]
    arc_owners = np.repeat(owners, sizes)
    wanted = (arcs[:, 0] != arcs[:, 1]) | (arc_owners == LINE)
    if not wanted.any():
        raise fault(None, "the map is too small to draw on a globe.")
    count = len(points)
    points, arcs, sources = untangled(points, arcs[wanted], progress)
    steps = _steps(arcs, arc_owners[wanted][sources])
    used = sorted({v for edge in steps for v in edge})
    if not used:
        raise fault(None, "the map's polygons have no borders.")
    steps = {edge: step for edge, step in steps.items() if edge[0] != edge[1]}
    name = {v: k for k, v in enumerate(used)}
    graph = nx.Graph()
    graph.add_nodes_from((k, {"pos": tuple(p)}) for k, p in enumerate(points[used].tolist()))
    graph.add_edges_from((name[low], name[high]) for low, high in steps)
    graph.graph["regions"] = {
        (name[tail], name[head]): names[country]
        for (tail, head), country in _countries(points, steps).items()
    }
    counts = (
        ("merged {} into close neighbours", snapped, "point"),
        ("added {} where borders cross", len(points) - count, "vertex"),
    )
    graph.graph["notes"] = [text.format(counted(k, noun)) for text, k, noun in counts if k > 0]
    return graph


def _steps(arcs: Ints, owners: Ints) -> Steps:
    """The edges to draw. One that a country runs along both ways, as at 180°, is no border."""
    totals: Steps = defaultdict(dict)
    for (tail, head), owner in zip(arcs.tolist(), owners.tolist(), strict=True):
        step = totals[min(tail, head), max(tail, head)]
        step[owner] = step.get(owner, 0) + (1 if tail < head or owner == LINE else -1)
    return {
        edge: {owner: k for owner, k in step.items() if k and owner != LINE}
        for edge, step in totals.items()
        if any(step.values())
    }


def _rims(points: Floats, darts: Ints) -> Ints:
    """Number the closed walks that keep a face on their left. Dart d ^ 1 is d reversed."""
    tails, heads = points[darts[:, 0]], points[darts[:, 1]]
    east = cross(np.eye(3)[np.abs(tails).argmin(axis=1)], tails)
    bearing = np.arctan2(dot(heads - tails, cross(tails, east)), dot(heads - tails, east))
    order = np.lexsort((bearing, darts[:, 0]))
    around = darts[order, 0]
    first, after = np.searchsorted(around, around), np.searchsorted(around, around, side="right")
    places = np.arange(len(order))
    clockwise = order[np.where(places == first, after, places) - 1]
    return components(len(darts), order ^ 1, clockwise)


def _countries(points: Floats, steps: Steps) -> dict[tuple[int, int], int]:
    """The country on the left of each dart that has one.

    Where an outline crosses itself or a neighbour, its own left is not always its inside. So
    winding numbers are carried from face to face, and each country's are measured from the value
    that is on the right of most of its outline.
    """
    if not any(steps.values()):
        return {}
    darts = np.array([dart for edge in steps for dart in (edge, edge[::-1])], dtype=np.int64)
    lengths = norm(points[darts[:, 0]] - points[darts[:, 1]]).tolist()
    changes = [side for s in steps.values() for side in (s, {c: -k for c, k in s.items()})]
    rims = _rims(points, darts).tolist()
    members = defaultdict(list)
    for dart, rim in enumerate(rims):
        members[rim].append(dart)
    inside: dict[int, int | None] = {}
    work = 0
    # Start each component from its longest rim, which is nearly always the outside.
    for root in sorted(members, key=lambda rim: -len(members[rim])):
        if root in inside:
            continue
        windings: dict[int, Windings] = {root: {}}
        votes: dict[int, Counter[int]] = defaultdict(Counter)
        for rim in (queue := [root]):
            for dart in members[rim]:
                if (beyond := rims[dart ^ 1]) not in windings:
                    total = Counter(windings[rim])
                    total.subtract(changes[dart])
                    windings[beyond] = {country: k for country, k in total.items() if k}
                    queue.append(beyond)
                    work += len(total)
                    check_size(edges=work)
                for country, change in changes[dart].items():
                    if change < 0:
                        votes[country][windings[rim].get(country, 0)] += lengths[dart]
        outside = {country: vote.most_common(1)[0][0] for country, vote in votes.items()}
        offset = [country for country, level in outside.items() if level]
        for rim, winding in windings.items():
            holders = (c for c in (*winding, *offset) if winding.get(c, 0) > outside.get(c, 0))
            inside[rim] = max(holders, default=None)
    sides = zip(darts.tolist(), map(inside.get, rims), strict=True)
    return {(tail, head): country for (tail, head), country in sides if country is not None}

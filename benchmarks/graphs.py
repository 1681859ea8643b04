"""Any planar graph: published drawings, unrelated drawings of a tree, and large graphs."""

import json
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from math import isqrt
from pathlib import Path
from statistics import median
from typing import Literal

import networkx as nx

import spheremorph as sm

from .harness import duration, measure, row, table

PUBLISHED = Path(__file__).resolve().parents[2] / "shared" / "graphs" / "published.jsonl"
METHODS: dict[Literal["sink", "full"], str] = {"sink": "Sink", "full": "Stay Full"}
TREE = 300


def run(sizes: Sequence[int]) -> None:
    """Print the tables."""
    _large_graphs([size for size in sizes if size <= 10_000])
    _trees()
    _stars()
    if PUBLISHED.is_file():
        _published()
    else:
        print("\nSkipped the published drawings: ../shared/graphs/published.jsonl is absent.")


def _large_graphs(sizes: Sequence[int]) -> None:
    table("Drawing a graph that has no coordinates", "Graph", "Vertices", "Time", "Memory")
    for size in sizes:
        hull = sm.examples.random_hull(size, 0).edges.tolist()
        for name, graph in (
            ("Random tree", nx.random_labeled_tree(size, seed=0)),
            ("Square grid", nx.grid_2d_graph(isqrt(size), isqrt(size))),
            ("Triangulation", nx.Graph(hull)),
            ("Half of its edges", nx.compose(nx.empty_graph(size), nx.Graph(hull[::2]))),
        ):
            result = measure(partial(sm.from_graph, graph))
            row(name, len(graph), result.time, result.memory)


def _trees() -> None:
    title = f"Morphs between unrelated drawings of a {TREE}-vertex tree, seeds 0 to 4"
    table(title, "Ends", "Method", "Median time", "Longest", "Most vertices, with helpers")
    trees = [sm.examples.tree(TREE, seed) for seed in range(5)]
    evens = [sm.from_graph(sm.to_graph(tree), positions=False) for tree in trees]
    layered = [_in_layers(sm.to_graph(tree)) for tree in trees]
    for ends, targets in (("Random, even", evens), ("Random, in layers", layered)):
        for method, name in METHODS.items():
            pairs = zip(trees, targets, strict=True)
            runs = [measure(partial(sm.morph, *pair, method)) for pair in pairs]
            seconds = [each.seconds for each in runs]
            most = max(each.result.keys.shape[1] for each in runs)
            row(ends, name, duration(median(seconds)), duration(max(seconds)), most)


def _stars() -> None:
    table("Drawing a star, and its Sink morph", "Vertices", "Positions", "Time", "Memory")
    for has_positions, size in product((True, False), (1_000, 2_000)):
        star = nx.star_graph(size - 1)
        if has_positions:
            places = nx.circular_layout(range(1, size)) | {0: (0, 0)}
            nx.set_node_attributes(star, places, "pos")
        result = measure(partial(_morphs, star, "sink"))
        time = result.time if result.result else "refused"
        row(size, "On a circle" if has_positions else "None", time, result.memory)


def _in_layers(tree: nx.PlanarEmbedding) -> sm.SphereTriangulation:
    """Hung from its last vertex: one row a generation, and the columns in the embedding's order."""
    graph = nx.Graph(tree.edges)
    waiting: list[tuple[int, int | None, int]] = [(len(tree) - 1, None, 0)]
    for column in range(len(tree)):
        vertex, parent, depth = waiting.pop()
        graph.nodes[vertex]["pos"] = (column, 6 * depth)
        around = list(tree.neighbors_cw_order(vertex))
        first = 0 if parent is None else around.index(parent)
        children = [other for other in around[first:] + around[:first] if other != parent]
        waiting += [(child, vertex, depth + 1) for child in children[::-1]]
    return sm.from_graph(graph)


def _drawings() -> Iterator[nx.Graph]:
    for line in PUBLISHED.read_text(encoding="utf-8").splitlines():
        record, graph = json.loads(line), nx.Graph()
        graph.add_nodes_from((v, {"pos": spot}) for v, spot in enumerate(record["positions"]))
        graph.add_edges_from(record["edges"])
        yield graph


def _morphs(graph: nx.Graph, method: Literal["sink", "full"]) -> bool:
    try:
        sm.morph(sm.from_graph(graph), method=method)
    except sm.SphereMorphError:
        return False
    return True


def _published() -> None:
    title = "Published drawings, taken as drawn and morphed to their even drawings"
    table(title, "Method", "Certified", "Median time", "Longest")
    for method, name in METHODS.items():
        runs = [measure(partial(_morphs, graph, method)) for graph in _drawings()]
        seconds = [each.seconds for each in runs]
        certified = f"{sum(each.result for each in runs)} of {len(runs)}"
        row(name, certified, duration(median(seconds)), duration(max(seconds)))

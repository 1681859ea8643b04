"""Reading a triangulation in each format, beside NetworkX's reader where it has one."""

import json
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import networkx as nx

import spheremorph as sm

from .harness import measure, row, table

BASELINES: dict[str, Callable[[Path], object]] = {
    "csv": partial(nx.read_edgelist, delimiter=","),
    "gml": nx.read_gml,
    "graphml": nx.read_graphml,
    "json": lambda path: nx.node_link_graph(json.loads(path.read_text()), edges="edges"),
}


def _write(t: sm.SphereTriangulation, path: Path) -> None:
    edges = t.edges.tolist()
    if path.suffix == ".csv":
        path.write_text("".join(f"v{a},v{b}\n" for a, b in edges))
    elif path.suffix == ".dot":
        path.write_text("graph {\n" + "".join(f"{a} -- {b};\n" for a, b in edges) + "}\n")
    elif path.suffix == ".gml":
        nx.write_gml(nx.Graph(edges), path)
    elif path.suffix == ".s6":
        nx.write_sparse6(nx.Graph(edges), path)
    else:
        sm.write_graph(t, path)


def _first(path: Path) -> nx.Graph:
    return next(sm.read_graphs(path))


def run(sizes: Sequence[int]) -> None:
    """Print the table."""
    table("Graph files", "Format", "Vertices", "File", "Time", "Memory", "NetworkX")
    drawings = [sm.examples.random_hull(size, 0) for size in sizes]
    with tempfile.TemporaryDirectory() as folder:
        for suffix in ("csv", "dot", "gml", "graphml", "json", "off", "pc", "s6"):
            for size, t in zip(sizes, drawings, strict=True):
                if suffix == "pc" and size > 65_535:
                    continue
                _write(t, path := Path(folder, f"graph.{suffix}"))
                ours = measure(partial(_first, path))
                assert len(ours.result) == size
                theirs = suffix in BASELINES and measure(partial(BASELINES[suffix], path)).time
                megabytes = f"{path.stat().st_size / 1e6:.2g} MB"
                row(suffix, size, megabytes, ours.time, ours.memory, theirs or "")

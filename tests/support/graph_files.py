"""One small graph in every format, and ways to compare what is read."""

import io
import json

import networkx as nx

import spheremorph as sm

NAMES = ["Zürich", "Oslo", "Mo i Rana", "São Paulo"]
POINTS = [(0.0, 0.0), (4.0, 0.5), (1.5, 3.0), (-2.0, 4.25)]
PAIRS = [(0, 1), (1, 2), (0, 2), (2, 3)]
EDGES = [(NAMES[a], NAMES[b]) for a, b in PAIRS]


def edge_set(edges):
    return {frozenset(edge) for edge in edges}


def summary(graph):
    """What two readings of one graph must share."""
    return dict(graph.nodes(data="pos")), edge_set(graph.edges), graph.graph.get("regions")


def read(folder, contents, name="graph.txt"):
    """Every graph of a file with these contents."""
    path = folder / name
    path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
    return list(sm.read_graphs(path))


def parsed(text):
    """The one graph of a text."""
    (graph,) = sm.read_graphs(io.StringIO(text))
    return graph


def _placed():
    graph = nx.Graph()
    graph.add_nodes_from((v, {"x": x, "y": y}) for v, (x, y) in zip(NAMES, POINTS, strict=True))
    graph.add_edges_from(EDGES)
    return graph


def country(name, *rings):
    geometry = {"type": "Polygon", "coordinates": [[*ring, ring[0]] for ring in rings]}
    return {"type": "Feature", "properties": {"name": name}, "geometry": geometry}


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north]]


def atlas(*countries):
    value = {"type": "FeatureCollection", "features": list(countries)}
    return json.dumps(value, indent=1, ensure_ascii=False)


TEXTS = {
    "csv": "source,target,weight\n" + "".join(f"{a},{b},1.5\n" for a, b in EDGES),
    "txt": "".join(f"{a} - {b}\n" for a, b in EDGES),
    "gr": "p tw 4 4\n" + "".join(f"{a + 1} {b + 1}\n" for a, b in PAIRS),
    "graphml": "\n".join(nx.generate_graphml(_placed())) + "\n",
    "gml": "\n".join(nx.generate_gml(_placed())) + "\n",
    "json": json.dumps(nx.node_link_data(_placed(), edges="links"), indent=1, ensure_ascii=False),
    "dot": "graph {\n"
    + "".join(f'"{v}" [pos="{x},{y}!"];\n' for v, (x, y) in zip(NAMES, POINTS, strict=True))
    + "".join(f'"{a}" -- "{b}";\n' for a, b in EDGES)
    + "}\n",
    "off": "OFF\n4 2 4\n" + "".join(f"{x} {y} 0\n" for x, y in POINTS) + "3 0 1 2\n2 2 3\n",
    "g6": nx.to_graph6_bytes(_placed(), header=False).decode() * 2,
    "s6": nx.to_sparse6_bytes(nx.convert_node_labels_to_integers(_placed())).decode(),
    "ascii": "4 bc,ca,abd,c\n4 bcd,adc,abd,acb\n",
    "geojson": atlas(country("Côte", box(0, 0, 5, 5)), country("Mo", box(5, 0, 9, 5))),
}
"""By suffix. NetworkX writes those that it can."""

PLANAR_CODE = b">>planar_code<<" + bytes([4, 2, 3, 0, 3, 1, 0, 1, 2, 4, 0, 3, 0]) * 2

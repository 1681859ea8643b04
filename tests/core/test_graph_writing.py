"""What is written is read again, by our readers and by NetworkX's."""

import json

import networkx as nx
import numpy as np
import pytest

import spheremorph as sm
from support.graph_files import edge_set

MARKUP = ['<b a="1">', "]]>&amp;", "\\u0041\n'", "=SUM(A1)", " ", "e\u0301", "é", "1", 1, (0, "x")]

DRAWINGS = {
    "triangles": lambda: sm.examples.flipped(30, 1),
    "everted": lambda: (t := sm.examples.schonhardt(0.3)).moved(sm.sink(t).keys[-1]),
    "long vectors": lambda: (t := sm.examples.schonhardt(0.3)).moved(t.vertices * np.pi),
    "polygons": lambda: sm.from_graph(nx.dodecahedral_graph()),
    "tree": lambda: sm.from_graph(nx.balanced_tree(2, 3)),
    "cycle": lambda: sm.from_graph(nx.cycle_graph(5)),
    "pieces": lambda: sm.from_graph(nx.disjoint_union(nx.wheel_graph(5), nx.empty_graph(2))),
    "edge": lambda: sm.from_graph([("a", "b")]),
    "two bytes": lambda: sm.examples.random_hull(256, 0),
}


def again(t, path):
    sm.write_graph(t, path)
    (graph,) = sm.read_graphs(path)
    assert graph.graph["notes"] == []
    return sm.from_graph(graph)


def turns(t):
    """Each vertex's neighbours in clockwise pairs, by their numbers."""
    graph = sm.to_graph(t)
    number = {name: k for k, name in enumerate(graph)}
    return {(number[v], number[w], number[graph[v][w]["cw"]]) for v, w in graph.edges}


@pytest.mark.parametrize("name", DRAWINGS)
def test_round_trips(name, tmp_path):
    t = DRAWINGS[name]()
    exact = again(t, tmp_path / "a.json")
    for field in ("vertices", "faces", "face_polygons", "graph_edges", "added_vertices"):
        assert np.array_equal(getattr(exact, field), getattr(t, field)), field
    own = t.vertices[: t.graph_vertices]
    for suffix in ("graphml", "OFF", "pc"):
        other = again(t, tmp_path / f"a.{suffix}")
        assert other.graph_vertices == len(own) and turns(other) == turns(t), suffix
        if suffix != "pc":
            directions = own / np.linalg.norm(own, axis=1)[:, None]
            assert np.allclose(other.vertices[: len(own)], directions, atol=1e-6, rtol=0)


def test_names_stay_text(tmp_path):
    t = sm.from_graph(nx.cycle_graph(MARKUP[:-2]))
    assert again(t, tmp_path / "a.json").names == t.names
    data = json.loads((tmp_path / "a.json").read_bytes())
    theirs = nx.node_link_graph(data, edges="edges")
    assert edge_set(theirs.edges) == edge_set(nx.cycle_graph(MARKUP[:-2]).edges)
    t = sm.from_graph(nx.cycle_graph([*MARKUP, "\x00\ud800"]))
    names = again(t, tmp_path / "a.graphml").names
    theirs = nx.read_graphml(tmp_path / "a.graphml")
    assert tuple(theirs) == names and len(names) == theirs.number_of_edges() == 11
    assert list(names[:5]) == MARKUP[:5]
    assert [theirs.nodes[names[0]][axis] for axis in "xyz"] == t.vertices[0].tolist()


def test_json_keeps_the_types_of_names(tmp_path):
    for names in (["1", "2", "3"], [7, 8, 9], [(0, 1), (0, "a"), 5]):
        assert again(sm.from_graph(nx.path_graph(names)), tmp_path / "a.json").names == tuple(names)


def test_json_that_was_edited_is_read_as_edited(tmp_path):
    sm.write_graph(sm.from_graph(nx.cycle_graph(6)), path := tmp_path / "a.json")
    data = json.loads(path.read_text())
    data["nodes"].append({"id": "new", "pos": [0.3, 0.5, 0.7]})
    path.write_text(json.dumps(data))
    t = sm.from_graph(next(sm.read_graphs(path)))
    assert t.graph_vertices == 7 and "no longer fit" in t.provenance.repairs[0]
    data["spheremorph"]["version"] += 1
    path.write_text(json.dumps(data))
    with pytest.raises(sm.InputError, match="a newer SphereMorph"):
        next(sm.read_graphs(path))


def test_a_refusal_leaves_the_folder_as_it_was(tmp_path):
    t = sm.examples.schonhardt(0.3)
    (tmp_path / "folder.json").mkdir()
    for path, message in (("a.gml", "must end in"), ("no/a.off", "cannot"), ("folder.json", "can")):
        with pytest.raises(sm.InputError, match=message):
            sm.write_graph(t, tmp_path / path)
    with pytest.raises(sm.InputError, match="Expected a SphereTriangulation"):
        sm.write_graph(nx.path_graph(3), tmp_path / "a.json")
    assert [path.name for path in tmp_path.iterdir()] == ["folder.json"]

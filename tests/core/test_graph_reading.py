"""Every format's reader, against NetworkX and other people's files."""

import codecs
import gzip
import json

import networkx as nx
import numpy as np
import pytest

import spheremorph as sm
from support.graph_files import (
    EDGES,
    NAMES,
    PAIRS,
    PLANAR_CODE,
    POINTS,
    TEXTS,
    edge_set,
    parsed,
    read,
    summary,
)
from support.shared import SHARED, shared_rows

SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16, big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16, unmarked": lambda text: text.encode("utf-16-le"),
    "Windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old Mac": lambda text: text.replace("\n", "\r"),
    "blank rows": lambda text: "\n\n" + text.replace("\n", "\n  \n"),
    "comment": lambda text: "# made by hand\n" + text,
    "title": lambda text: "My graph of four towns\n\n" + text,
    "code fence": lambda text: f"```text\n{text}\n```\n",
    "separate accents": lambda text: text.replace("ü", "u\u0308", 1),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("suffix", ["graphml", "gml", "json", "dot"])
def test_names_positions_and_edges(suffix, tmp_path):
    (graph,) = read(tmp_path, TEXTS[suffix], f"towns.{suffix}")
    assert list(graph.nodes(data="pos")) == list(zip(NAMES, POINTS, strict=True))
    assert edge_set(graph.edges) == edge_set(EDGES)
    assert (graph.graph["name"], graph.graph["notes"]) == ("towns", [])


@pytest.mark.parametrize("suffix", TEXTS)
def test_files_as_people_save_them(suffix, tmp_path):
    clean = list(map(summary, read(tmp_path, TEXTS[suffix], f"graph.{suffix}")))
    assert len(clean[0][1]) >= 4
    for how, save in SAVED.items():
        found = read(tmp_path, save(TEXTS[suffix]), f"graph.{suffix}")
        assert list(map(summary, found)) == clean, how
    for wrong in (*TEXTS, "pc", ""):
        assert list(map(summary, read(tmp_path, TEXTS[suffix], f"graph.{wrong}"))) == clean, wrong


@pytest.mark.parametrize("row", shared_rows("graphs"))
def test_other_peoples_files(row):
    path = SHARED / "graphs" / row["file"]
    graphs = list(sm.read_graphs(path))
    assert len(graphs) == sm.count_graphs(path) == int(row["graphs in file"])
    if path.suffix not in (".geojson", ".jsonl"):
        assert {len(graph) for graph in graphs} == {int(row["vertices"])}
        sizes = {len(edge_set(graph.edges)) for graph in graphs}
        assert sizes == set(map(int, row["edges"].split("/")))
    assert {nx.is_planar(nx.Graph(graph)) for graph in graphs} == {row["planar"] == "yes"}


@pytest.mark.parametrize("count", [1, 2, 4, 8, 16, 17, 62, 63, 64, 130])
def test_graph6_and_sparse6_agree_with_networkx(count, tmp_path):
    graphs = [nx.gnp_random_graph(count, min(1, 3 / count), seed=seed) for seed in range(5)]
    for write in (nx.to_graph6_bytes, nx.to_sparse6_bytes):
        found = read(tmp_path, b"".join(write(g, header=k == 0) for k, g in enumerate(graphs)))
        assert [(len(g), edge_set(g.edges)) for g in found] == [
            (count, edge_set(g.edges)) for g in graphs
        ]


@pytest.mark.parametrize(
    ("header", "kind"),
    [
        *((b"", "u1"), (b">>planar_code<<", "u1"), (b">>planar_code<<", ">u2")),
        *((b">>planar_code<<", "<u2"), (b">>planar_code le<<", "<u2")),
        (b">>planar_code be<<", ">u2"),
    ],
)
def test_planar_code_lists_neighbours_clockwise(header, kind, tmp_path):
    numbers = np.array([4, 2, 3, 4, 0, 1, 4, 3, 0, 1, 2, 4, 0, 1, 3, 2, 0], dtype=kind).tobytes()
    graphs = read(tmp_path, header + ((b"" if kind == "u1" else b"\0") + numbers) * 3)
    assert len(graphs) == 3
    a, b, c, d = sm.from_graph(graphs[2]).vertices
    assert list(graphs[2].neighbors_cw_order(1)) == [2, 3, 4]
    # Seen from outside, b is followed clockwise by c around a.
    assert np.linalg.det([a, b, c]) < 0 and np.linalg.det([a, c, d]) < 0


def test_planar_code_drops_loops_and_parallel_edges(tmp_path):
    (graph,) = read(tmp_path, "3 bbcaa,aac,ab\n")
    assert isinstance(graph, nx.PlanarEmbedding)
    assert edge_set(graph.edges) == edge_set(["ab", "bc", "ca"])
    assert graph.graph["notes"] == ["dropped 1 loop", "dropped 1 repeated edge"]


def test_stepping_through_many_graphs(tmp_path):
    path = tmp_path / "many.g6"
    path.write_text("Bw\n" * 500 + "C~\n" + "Cxx\n" + "Bw\n")
    assert (sm.count_graphs(path), sm.count_graphs(path, at_most=7)) == (503, 7)
    assert [len(next(sm.read_graphs(path, start=k))) for k in (0, 500, 502)] == [3, 4, 3]
    with pytest.raises(sm.InputError, match=r"many\.g6, line 502: the edges of 4 vertices"):
        next(sm.read_graphs(path, start=501))
    with pytest.raises(sm.InputError, match="only 503 graphs"):
        next(sm.read_graphs(path, start=600))


@pytest.mark.parametrize(
    "text",
    [
        "strict digraph G { 0 -> 1 -> 2:n [color=red]; 2 -> {0 3} /* end */ }",
        'graph { node [shape=box] rankdir=LR; subgraph cluster { 0--1 } {0,1} -- 2 "2" -- 3 }',
        'graph { 2 [label=<<b>2</b>>]; 0 -- 1; 1 -- 2; 0 -- 2; 2 -- 3 [label="a \\" }"] }',
        '{"nodes": [{}, {}, {}, {}], "links": [[0, 1], [1, 2], [0, 2], [2, 3]]}',
        '{"edges": [{"from": 0, "to": 1}, [1, 2], [0, 2], [2, 3],], // by hand\n}',
        '{"0": [1, 2], "1": [0, 2], "2": [3]}',
        json.dumps(nx.cytoscape_data(nx.Graph(PAIRS))),
        json.dumps(nx.adjacency_data(nx.Graph(PAIRS))),
        "\n".join(nx.generate_gml(nx.MultiDiGraph([*PAIRS, (0, 1), (3, 3)]))),
        "\n".join(nx.generate_graphml(nx.MultiDiGraph([*PAIRS, (0, 1), (3, 3)]))),
        TEXTS["off"],
    ],
)
def test_dialects(text):
    graph = parsed(text)
    assert (len(graph), edge_set(graph.edges)) == (4, edge_set(PAIRS))


def test_a_closed_model_in_off_keeps_its_faces(tmp_path):
    corners = "".join(f"{x + 5} {y} {z}\n" for x in (0, 1) for y in (0, 1) for z in (0, 1))
    faces = "4 0 1 3 2\n4 4 6 7 5\n4 0 4 5 1\n4 2 3 7 6\n4 0 2 6 4\n4 1 5 7 3\n"
    t = sm.from_graph(read(tmp_path, f"OFF\n8 6 12\n{corners}{faces}")[0])
    assert sorted(map(len, t.polygons)) == [4] * 6
    assert np.allclose(np.abs(t.vertices[:8]), 3**-0.5)


def test_what_cannot_be_drawn_is_refused_with_its_edges():
    graph = parsed("\n".join(nx.generate_gml(nx.petersen_graph())))
    with pytest.raises(sm.MeshError, match="K3,3") as refusal:
        sm.from_graph(graph)
    assert not nx.is_planar(nx.Graph(refusal.value.edges))
    graph = parsed(
        'graph {a [pos="0,0"] b [pos="1,1"] c [pos="0,1"] d [pos="1,0"] a -- b -- c -- d}'
    )
    with pytest.raises(sm.MeshError) as refusal:
        sm.from_graph(graph)
    assert edge_set(refusal.value.edges) == edge_set([(0, 1), (2, 3)])
    assert len(sm.from_graph(graph, positions=False).graph_edges) == 3


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ("graph {\n a -- b\n b -- ;\n}", 'line 3: expected a name, but found ";"'),
        ('graph {\n a [pos="1"]\n}', 'line 2: the position of "a"'),
        ("graph [\n node [ id 1 ]\n edge [ source 1 target 2 ]\n]", 'line 3: an edge ends at "2"'),
        ("graph [\n node [ id 1 ]\n node [ id 1 ]\n]", "line 3: a second vertex"),
        ("<graphml>\n<graph>\n<node/>", "line 3: the node has no id"),
        ('<graphml>\n<graph>\n<node id="a">\n</graph>', "line 4: the XML is broken"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "line 1: a DOCTYPE"),
        ('<svg width="1"></svg>', "not GraphML"),
        ('{"nodes": [1, 2],\n"edges": [\n[1, 2],\n[1, 3]]}', 'line 4: an edge ends at "3"'),
        ('{"nodes": [1, 2],\n"edges": [[1 2]]}', "line 2: the JSON is broken"),
        ("{'nodes': [1], 'edges': []}", "line 1: the JSON is broken"),
        ("OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 3", "line 6: there is no vertex 3"),
        ("OFF\n3 1 0\n0 0 0", "line 3: the file ends before vertex 2 of 3"),
        ("3 bc,ca,ab\n3 bc,c,ab", 'line 2: vertex "a" has an edge to "b", which has none back'),
        (PLANAR_CODE[:-1], "graph 2: the planar_code is cut short"),
        (b"PK\x03\x04....", "a zip archive or a spreadsheet"),
        (gzip.compress(b"a b\n" * 99, mtime=0)[:-9], "gzip archive is damaged"),
        (bytes(range(256)), "neither text nor planar_code"),
    ],
)
def test_a_broken_file_is_refused_with_its_line(contents, message, tmp_path):
    with pytest.raises(sm.InputError, match=f"^graph.txt.*{message}"):
        read(tmp_path, contents)


def test_wrong_arguments(tmp_path):
    for path in (None, 3, "a\0b", tmp_path, tmp_path / "absent.gml"):
        for call in (sm.read_graphs, sm.count_graphs):
            with pytest.raises(sm.InputError):
                call(path)
    with (tmp_path / "a.pc").open("w+b") as stream:
        stream.write(PLANAR_CODE)
        stream.seek(0)
        assert sm.count_graphs(stream) == 2
    with pytest.raises(sm.InputError, match="the stream cannot be read"):
        sm.read_graphs(stream)


@pytest.mark.parametrize("line", ["4 bcd,adc,abd,acb", "C~"])
def test_a_few_graphs_under_a_title_are_no_edge_list(line, tmp_path):
    (path := tmp_path / "graphs.txt").write_text(f"Tetrahedra,,,\n,,,\n{line}\n{line}\n")
    assert [graph.to_undirected().number_of_edges() for graph in sm.read_graphs(path)] == [6, 6]

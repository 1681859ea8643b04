"""A file gives its own graph or a refusal: saved files, matrices, lists and ambiguous tables."""

import csv
import gzip
import io
import itertools
import json
import pickle
import random

import networkx as nx
import numpy as np
import pytest

import spheremorph as sm
from support.graph_files import atlas, country, edge_set, parsed, read
from tools.common import ROOT

SAVED = ROOT / "tests" / "data" / "saved"
TREES = ["Ash", "Birch", "Red Cedar", "Elm", "Fir", "Oak"]
WHEEL = nx.relabel_nodes(nx.wheel_graph(6), dict(enumerate(TREES)))

with (SAVED / "index.tsv").open(encoding="utf-8") as lines:
    ANSWERS = {row[0]: row[1] for row in list(csv.reader(lines, delimiter="\t"))[1:]}


def saved(name):
    return next(sm.read_graphs(SAVED / name))


def text_of(text, **options):
    return next(sm.read_graphs(io.StringIO(text), **options))


@pytest.mark.parametrize("name", ANSWERS)
def test_files_as_programs_save_them(name):
    if refusal := {"igraph-wheel.leda": "LEDA", "node-table-only.csv": "table of nodes"}.get(name):
        with pytest.raises(sm.InputError, match=refusal):
            saved(name)
        return
    graphs = list(sm.read_graphs(SAVED / name))
    assert " ".join(f"{len(g)}/{len(edge_set(g.edges))}" for g in graphs) == ANSWERS[name]
    assert sm.count_graphs(SAVED / name) == len(graphs) and graphs[0].graph["read_as"]
    assert len(sm.from_graph(graphs[-1]).graph_edges) == len(edge_set(graphs[-1].edges))


def test_names_positions_and_embeddings_are_kept():
    assert list(saved("cage-prism-and-cube.w3d").neighbors_cw_order(1)) == [2, 4, 3]
    assert saved("d3-links-by-index.json").degree[3] == 3
    assert saved("igraph-wheel.dot").nodes["Birch"]["pos"] == (1, 0)
    assert saved("mathematica-k4.graphml").nodes[4]["pos"] == (2, 1.5)
    assert list(saved("yed-label-model.graphml")) == ["Ash", "Birch", "Cedar"]
    assert list(saved("towns.tgf")) == ["Ashford", "Birchley", "Cedar", "Elmwood"]
    heights = {name: pos[1] for name, pos in saved("vis-triangle.json").nodes(data="pos")}
    assert max(heights, key=heights.get) == "top"
    assert np.allclose(saved("coloured-edges.off").nodes[0]["pos"], 3**-0.5)


@pytest.mark.parametrize("separator", [",", ";", "\t", ", ", " | ", " "])
def test_a_named_matrix_in_the_ways_that_people_save_it(separator):
    def quoted(cell):
        return f'"{cell}"' if " " in cell and separator == " " else cell

    entries = [("1", "0"), ("1", ""), ("TRUE", "FALSE"), ("1.0", "0.0"), ("x", "")]
    titles = ["", "Trees of the park\n", "Adjacency matrix\n\n", "6\n", "# by hand\n"]
    sides = ["both", "corner", "short", "top", "left", "shouting"]
    for (yes, no), title, side, gap in itertools.product(entries, titles, sides, ("", "\n")):
        if separator == " " and not no:
            continue
        rows = [[yes if WHEEL.has_edge(a, b) else no for b in TREES] for a in TREES]
        if side != "top":
            rows = [[name, *row] for name, row in zip(TREES, rows, strict=True)]
        heads = [name.upper() for name in TREES] if side == "shouting" else TREES
        corner = {"corner": ["Tree"], "short": [], "top": []}.get(side, [""])
        rows = rows if side == "left" else [corner + heads, *rows]
        text = title + "".join(separator.join(map(quoted, row)) + "\n" + gap for row in rows)
        assert edge_set(parsed(text).edges) == edge_set(WHEEL.edges), text


def _lists(graph, row, first=0):
    return "".join(row(v + first, [str(w + first) for w in graph[v]]) + "\n" for v in graph)


def _triangle(matrix):
    return "".join(" ".join(map(str, row[: k + 1])) + "\n" for k, row in enumerate(matrix))


WRITERS = {
    "colons": lambda g, m: _lists(g, lambda v, row: f"{v}: {' '.join(row)}"),
    "arrows": lambda g, m: _lists(g, lambda v, row: f"{v} -> {', '.join(row)}"),
    "spaces": lambda g, m: _lists(g, lambda v, row: f"{v} {' '.join(row)}"),
    "counted": lambda g, m: _lists(g, lambda v, row: f"{v} {len(row)} {' '.join(row)}"),
    "by row": lambda g, m: f"{len(g)}\n" + _lists(g, lambda v, row: " ".join(row)),
    "nested": lambda g, m: json.dumps([list(g[v]) for v in g]),
    "nested, indented": lambda g, m: json.dumps([list(g[v]) for v in g], indent=1),
    "adjlist": lambda g, m: "\n".join(nx.generate_adjlist(g)),
    "multiline": lambda g, m: "\n".join(nx.generate_multiline_adjlist(g)),
    "numpy": lambda g, m: str(m),
    "numpy repr": lambda g, m: repr(m * 1.0),
    "list of rows": lambda g, m: str(m.tolist()),
    "matlab": lambda g, m: "A = [" + "; ".join(" ".join(map(str, row)) for row in m) + "];",
    "packed": lambda g, m: "\n".join("".join(map(str, row)) for row in m),
    "triangle": lambda g, m: _triangle(m),
    "weights": lambda g, m: "\n".join(",".join(map(str, row)) for row in m * 2.5),
}


@pytest.mark.parametrize("how", WRITERS)
def test_numbered_lists_and_matrices(how):
    graphs = [nx.cubical_graph(), nx.wheel_graph(7), nx.balanced_tree(2, 2), nx.complete_graph(4)]
    for graph in graphs:
        text = WRITERS[how](graph, nx.to_numpy_array(graph, dtype=int))
        assert edge_set(parsed(text).edges) == edge_set(graph.edges), text


@pytest.mark.parametrize("how", ["colons", "spaces", "packed"])
def test_several_graphs_follow_one_another(how, tmp_path):
    graphs = [nx.dodecahedral_graph(), nx.cubical_graph(), nx.wheel_graph(5)]
    parts = [WRITERS[how](g, nx.to_numpy_array(g, dtype=int)).strip() + "\n" for g in graphs]
    for text in ["\n".join(parts), "Solids\n\n" + "\n".join(parts), "".join(parts)]:
        if "\n\n" in text or how == "colons":
            found = read(tmp_path, text)
            assert [edge_set(g.edges) for g in found] == [edge_set(g.edges) for g in graphs]


def test_an_edge_list_is_never_read_as_another_graph():
    chance, refused = random.Random(0), 0
    for _ in range(600):
        count, first = chance.randint(3, 8), chance.randint(0, 1)
        pairs = list(itertools.permutations(range(first, first + count), 2))
        edges = list({frozenset(e): e for e in chance.sample(pairs, chance.randint(2, 6))}.values())
        weights = chance.choice([0, 0, 9])
        rows = [[*edge, chance.randint(1, weights)] if weights else edge for edge in edges]
        text = "\n".join(" ".join(map(str, row)) for row in rows)
        try:
            assert edge_set(parsed(text).edges) == edge_set(edges), text
        except sm.AmbiguityError as error:
            refused += 1
            options = [dict(zip(("format", "header"), r, strict=False)) for r in error.readings]
            assert edge_set(edges) in [edge_set(text_of(text, **o).edges) for o in options]
    assert refused < 0.03 * 600


def test_each_reading_of_an_ambiguous_table_can_be_chosen():
    with pytest.raises(sm.AmbiguityError, match=r"header .5 vert.*header .3 vert") as refusal:
        parsed(text := "Mentor,Pupil\nAnn,Bob\nBob,Cat")
    readings = pickle.loads(pickle.dumps(refusal.value)).readings
    assert [len(text_of(text, format=f, header=h)) for f, h, _ in readings] == [5, 3]
    text = "1 2 3\n2 3 4\n3 4"
    sizes = [text_of(text, format=name).number_of_edges() for name in ("edges", "adjacency")]
    assert sizes == [3, 5]
    assert len(text_of("a,b\nb,c\nc,d", header=True)) == 3
    assert len(text_of("source,target\na,b", header=False)) == 4
    with pytest.raises(sm.InputError, match="format must be"):
        text_of(text, format="csv")


def test_faces_are_not_taken_for_weighted_edges():
    t = sm.examples.shaddock(0.3)
    graph = parsed("\n".join(" ".join(map(str, face)) for face in t.faces))
    assert edge_set(graph.edges) == edge_set(t.graph_edges.tolist())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",a,b,c\na,0,1,1\nb,1,0,1", "no adjacency matrix"),
        (",a,b,c,Total\na,0,1,1,2\nb,1,0,1,2\nc,1,1,0,2\nTotal,2,2,2,6", "no adjacency matrix"),
        ("0 1 1 0 1\n1 0 1 0 0\n1 1 0 1 1\n0 0 1 0 0", "no adjacency matrix"),
        (",p,q,r\na,0,1,1\nb,1,1,0\nc,0,0,1", "no adjacency matrix"),
        ("1,Ashford,0.5\n2,Birchley,4.5\n3,Cedar,2.5", "table of nodes"),
        ("Source,Weight\nAsh,1.5\nElm,2\nAsh,1", "table of nodes"),
        (",1,2,3,Note\n1,0,1,1,ok\n2,1,0,0,ok\n3,1,0,0,ok", "line 1"),
        ("0.5 0.25\n4.5 0.25\n2.5 4.5", "points or measurements"),
        ("1,2\n2,3\n3,1\nTotal: three", "line 4: .* unlike the edges"),
        ("a,b c\nb,c\nc,a", "more than one thing"),
        ("*Vertices 2\n1 a\n2 b\n*Edges\n1 2", "Pajek"),
        ("Dear reader, this is a letter.\nIt holds no graph at all\nYours", "line"),
    ],
)
def test_what_is_no_graph_is_refused(text, message):
    with pytest.raises(sm.InputError, match=message):
        parsed(text)


YED_LIVE = """<graphml xmlns:y="y" xmlns:x="x"><graph>
<node id="n0"><data key="d4"><x:List><y:Label><y:Label.Text>Ash</y:Label.Text></y:Label></x:List>
</data><data key="d5"><y:RectD X="0" Y="0" Width="30" Height="10"/></data></node>
<node id="n1"><data key="d4"><x:List><y:Label Text="Elm"/></x:List></data>
<data key="d5"><y:RectD X="100" Y="40" Width="30" Height="10"/></data></node>
<edge source="n0" target="n1"><data key="d9"><y:Label Text="road"/></data></edge>
</graph></graphml>"""


def test_other_programs_dialects():
    assert dict(parsed(YED_LIVE).nodes(data="pos")) == {"Ash": (15, -5), "Elm": (115, -45)}
    nodes = [{"data": {"id": v, "parent": "box"}} for v in "ab"] + [{"data": {"id": "box"}}]
    edges = [{"data": {"source": "a", "target": "b"}}]
    graph = parsed(json.dumps({"elements": {"nodes": nodes, "edges": edges}}))
    assert list(graph) == ["a", "b"] and "group" in graph.graph["notes"][0]
    dot = '# 1 "x.gv"\ngraph {\n1 [label="Z&uuml;rich"]; 2 [label=<R&amp;<b>D</b>>]; 1 -- 2 }'
    assert list(parsed(dot)) == ["Zürich", "R&D"]
    gml = "graph [ node [ id 1 isGroup 1 ] node [ id 2 gid 1 ] edge [ source 2 target 1 ] ]"
    assert edge_set(parsed(gml).edges) == edge_set([(1, 2)])
    assert parsed("nOFF\n2\n3 1 3\n0 0\n4 0\n0 3\n3 0 1 2").nodes[2]["pos"] == (0, 3)
    wide = parsed(atlas(country("Band", [[-170, 0], [170, 0], [170, 5], [-170, 5]])))
    assert "antimeridian" in wide.graph["notes"][-1]
    named = parsed('graph { a [label="x"]; b [label="x"]; a -- b }')
    assert list(named) == ["a", "b"] and "labels repeat" in named.graph["notes"][0]


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_our_json_loads_in_networkx(tmp_path):
    sm.write_graph(sm.from_graph(WHEEL), tmp_path / "wheel.json")
    data = json.loads((tmp_path / "wheel.json").read_text())
    for options in ({}, {"edges": "edges"}, {"edges": "links"}):
        assert edge_set(nx.node_link_graph(data, **options).edges) == edge_set(WHEEL.edges)


def test_huge_files_are_refused_before_they_are_built(tmp_path):
    sides = [" ".join(f"{side}{k}" for k in range(500)) for side in "ab"]
    for contents, message in (
        (gzip.compress(b"1 2\n" * 7_000_000, 1), "6,000,000 edges"),
        (gzip.compress(b"\n" * 1_000_000), "blank lines"),
        (gzip.compress(b"Bw\nBw\n" + b"\n" * 1_000_000), "blank lines"),
        ("graph {{ {{{}}} -- {{{}}} }}".format(*sides), "not planar"),
    ):
        with pytest.raises(sm.SphereMorphError, match=message):
            read(tmp_path, contents, "huge.g6.gz")

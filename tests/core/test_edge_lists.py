"""Edge lists as people type them, and as programs save them."""

import networkx as nx
import numpy as np
import pytest

import spheremorph as sm
from support.graph_files import EDGES, edge_set, parsed


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n3 1\n3 4",
        "1-2,2-3,3-1,3-4",
        "1-2 2-3 3-1 3-4",
        "1 2, 2 3, 3 1, 3 4",
        "1-2-3-1, 3-4",
        "1 -> 2 -> 3 -> 1; 3 -> 4",
        "Paw: 1-2, 2-3, 3-1, 3-4",
        "[(1, 2), (2, 3), (3, 1), (3, 4)]",
        "edges = [\n (1,2),\n (2,3),\n (3,1),\n (3,4),\n]",
        "{{1,2},{2,3},{3,1},{3,4}}",
        "Graph[{1 <-> 2, 2 <-> 3, 3 \\[UndirectedEdge] 1, 3 <-> 4}]",
        "{1: [2, 3], 2: [3], 3: [4]}",
        "1: 2 3\n2: 1 3\n3: 1 2 4\n4: 3",
        "1 2 {'weight': 3}\n2 3 {}\n3 1 {}\n3 4 {}",
        "4 4\n1 2\n2 3\n3 1\n3 4",
        "x y\n1 2\n2 3\n3 1\n3 4",
        ",source,target\n0,1,2\n1,2,3\n2,3,1\n3,3,4",
        "weight,to,from\n9,1,2\n9,2,3\n9,3,1\n9,3,4",
        "| from | to |\n|---|---|\n| 1 | 2 |\n| 2 | 3 |\n| 3 | 1 |\n| 3 | 4 |",
        '"1 2"\n"2 3"\n"3 1"\n"3 4"\n',
        "1.0,2\n2,3.0\n3,1\n3,4e0",
        "c A comment\np edge 4 4\ne 1 2\ne 2 3\ne 3 1\ne 3 4",
        "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 4\n2 1\n3 2\n3 1\n4 3",
        ",1,2,3,4\n1,0,1,1,0\n2,1,0,1,0\n3,1,1,0,1\n4,0,0,1,0",
    ],
)
def test_many_spellings_of_one_graph(text):
    graph = parsed(text)
    assert sorted(graph) == [1, 2, 3, 4]
    assert edge_set(graph.edges) == edge_set([(1, 2), (2, 3), (3, 1), (3, 4)])


@pytest.mark.parametrize(
    "row",
    [
        *(f"{{}}{mark}{{}}" for mark in (",", ", ", ";", "\t", " - ", "--", "–", " -> ", " → ")),
        *("{},{},2.5", "{};{};2,5", "{}\t{}\t7", "{} - {} 12", "{} -> {} (0.5)"),
        *('"{}" "{}"', '"{}","{}",', "- {} - {}", "{}, {}  # a road\n"),
    ],
)
@pytest.mark.parametrize("above", ["", "# made by hand\n\n", "Roads of my network\n\n"])
def test_names_with_spaces(row, above):
    graph = parsed(above + "\n".join(row.format(*edge) for edge in EDGES))
    assert (len(graph), edge_set(graph.edges)) == (4, edge_set(EDGES))


@pytest.mark.parametrize("header", ["Source,Target", "node1,node2", "Town A,Town B", "City,Twin"])
def test_a_header_is_no_edge(header):
    graph = parsed("\n".join([header, *map(",".join, EDGES)]))
    assert edge_set(graph.edges) == edge_set(EDGES)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("u v\nv w", ["uv", "vw"]),
        ("start end\nend other", [("start", "end"), ("end", "other")]),
        ("ann,bob\ncat,dan\neve,fay", [("ann", "bob"), ("cat", "dan"), ("eve", "fay")]),
        ("Jean-Luc Marie\nMarie Ann", [("Jean-Luc", "Marie"), ("Marie", "Ann")]),
        ("Room 1 - Room 2\nRoom 2 - Room 3", [("Room 1", "Room 2"), ("Room 2", "Room 3")]),
        ('"Doe, J.",Roe\nRoe,O\'Neil', [("Doe, J.", "Roe"), ("Roe", "O'Neil")]),
        ("-1 2\n2 -3", [(-1, 2), (2, -3)]),
        ("1.1 1.10\n007 7", [("1.1", "1.10"), ("007", "7")]),
        ("0 1 1\n1 0 1\n1 1 0", [(0, 1), (0, 2), (1, 2)]),
    ],
)
def test_names_that_look_like_something_else(text, edges):
    assert edge_set(parsed(text).edges) == edge_set(edges)


def test_what_networkx_and_numpy_write(tmp_path):
    grid, path = nx.grid_2d_graph(2, 3), tmp_path / "edges"
    expected = edge_set(map(str, edge) for edge in grid.edges)
    assert edge_set(parsed(str(list(grid.edges))).edges) == expected
    for data in (True, False):
        nx.write_edgelist(grid, path, data=data)
        assert edge_set(next(sm.read_graphs(path)).edges) == expected
    np.savetxt(path, list(nx.wheel_graph(6).edges))
    assert edge_set(next(sm.read_graphs(path)).edges) == edge_set(nx.wheel_graph(6).edges)


def test_what_is_dropped_or_doubtful_is_noted():
    graph = parsed("a -> b\nb -> a\nb -> b\nc")
    assert list(graph) == ["a", "b", "c"]
    notes = ["dropped the edges' directions", "dropped 1 loop", "dropped 1 repeated edge"]
    assert graph.graph["notes"] == notes
    assert list(sm.from_graph(graph).provenance.repairs) == notes
    assert parsed("Oslo,Bern\nBern,OSLO").graph["notes"] == [
        'took "Oslo" and "OSLO" as two vertices'
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Oslo Bern\nBern Mo i Rana", "line 2: it is not clear which two names"),
        ("ab, bc, ca", "line 1: it is not clear which two names"),
        ("a,b,c\nb,c,d\nc,d,e", 'line 1: "c" could be a weight or another neighbour'),
        ("1 -> 2, 3\n2 -> 3", "as an edge list .* or as adjacency lists"),
        ("4 3\n1 2\n2 3\n2 4", 'line 1: "4 3" could be an edge or the numbers'),
        ("Mentor,Pupil\nAnn,Bob\nBob,Cat", 'line 1: "Mentor,Pupil" could be an edge or a header'),
        ("a,b\n\n,c", "line 3: an edge in .* lacks one of its ends"),
        ('a,b\n"b,c', "line 2: a quotation mark"),
        ("1,2\n2,NaN", 'line 2: "NaN" is a missing value'),
        ("1,2\n#REF!,2", 'line 2: "#REF!" is a spreadsheet'),
        ("source,target", "found no edges"),
        ("p tw 3 5\n1 2", "line 1: it promises 5 edges"),
        ("p tw 3 1\n1 4", 'line 2: an edge ends at "4"'),
        ("a b\nb \x1b[0mc\n", "line 2: it has the control character 27"),
        ("  \n", "it is empty"),
    ],
)
def test_an_ambiguous_or_broken_list_is_refused_with_its_line(text, message):
    with pytest.raises(sm.InputError, match=message):
        parsed(text)

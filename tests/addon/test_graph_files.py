"""Importing, pasting, stepping through and exporting graphs."""

import bpy
import networkx as nx
import numpy as np
import pytest

import spheremorph as sm
from support.extension import addon
from support.graph_files import EDGES, NAMES, TEXTS, edge_set
from support.scenes import active, answers, choose, data_blocks, ops, primitive, refusals, snapshot

pytestmark = pytest.mark.usefixtures("node_groups")

CROSSED = 'graph {a [pos="0,0"] b [pos="1,1"] c [pos="0,1"] d [pos="1,0"] a -- b -- c -- d}'


def graph6(*graphs):
    return "".join(nx.to_graph6_bytes(graph, header=False).decode() for graph in graphs)


def saved(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return str(folder / name)


def drawn(obj=None):
    return addon("model.drawings").triangulation_of(obj or active())


def named_edges(t):
    return edge_set((t.names[a], t.names[b]) for a, b in t.graph_edges)


def selected_edges():
    active().update_from_editmode()
    return [tuple(edge.vertices) for edge in active().data.edges if edge.select]


def test_dropped_files_become_drawings_that_sink(tmp_path):
    cube = primitive("cube")
    for suffix in ("csv", "gml", "geojson"):
        saved(tmp_path, f"{suffix}.{suffix}", TEXTS[suffix])
    names = [{"name": path.name} for path in sorted(tmp_path.iterdir())]
    ops.import_graph(directory=str(tmp_path), files=names)
    assert sorted(obj.name for obj in bpy.context.selected_objects) == ["csv", "geojson", "gml"]
    assert cube.name == "Cube"
    for name in ("csv", "gml"):
        assert named_edges(drawn(bpy.data.objects[name])) == edge_set(EDGES)
    assert bpy.data.objects["csv"].spheremorph.repairs == "dropped the weights or other columns"
    swatches = addon("model.colours").read(bpy.data.objects["geojson"].data).swatches
    assert len(set(swatches)) == 3 and min(swatches) == -1
    choose(bpy.data.objects["gml"])
    ops.sink()
    assert active().name == "gml Sink"


def test_blender_offers_the_import_for_every_suffix_that_is_written():
    handler = addon("operators.import_graph").SPHEREMORPH_FH_graphs
    written = addon("operators.export_graph").SPHEREMORPH_OT_export_graph.FORMATS.values()
    assert handler.is_registered and set(written) < set(handler.bl_file_extensions.split(";"))


def test_stepping_keeps_the_object_and_passes_a_refused_graph(tmp_path):
    graphs = [nx.wheel_graph(5), nx.path_graph(3), nx.complete_graph(5), nx.cycle_graph(7)]
    ops.import_graph(filepath=saved(tmp_path, "many.g6", graph6(*graphs)))
    obj, look = active(), addon("model.look")
    obj.location.y = 3
    look.set_input(obj, "Line Width", 0.03125)
    ops.test_shellability()
    ops.step_graph(number=2)
    assert (active(), obj.name, obj.location.y, answers()) == (obj, "many #2", 3, {})
    assert look.get_input(obj, "Line Width") == 0.03125
    assert named_edges(drawn()) == edge_set(graphs[1].edges)
    obj.name = "Mine"
    for number, message in ((5, "the last is 4"), (3, "K5")):
        with pytest.raises(RuntimeError, match=message):
            ops.step_graph(number=number)
    ops.retry_graph(action="NEXT")
    assert (obj.spheremorph.file.number, obj.spheremorph.file.count, refusals()) == (4, 4, [])
    assert named_edges(drawn(obj)) == edge_set(graphs[3].edges)
    assert (data_blocks()["objects"], len(bpy.data.meshes)) == (["Mine"], 1)


def test_stepping_spares_an_edited_drawing():
    ops.paste_graph(text=graph6(nx.wheel_graph(5), nx.path_graph(3)))
    edited = active()
    edited.data.vertices[0].co.x += 0.01
    ops.step_graph(number=2)
    assert (drawn(edited).graph_vertices, drawn().graph_vertices) == (5, 3)


def test_crossed_positions_are_shown_and_drawn_afresh():
    primitive("cube")
    before = snapshot()
    with pytest.raises(RuntimeError, match="“a”–“b” and “c”–“d”"):
        ops.paste_graph(text=CROSSED)
    assert snapshot() == before
    (refusal,) = refusals()
    assert refusal.of_file and refusal.can_draw_afresh
    ops.retry_graph(action="FAULTS")
    assert (len(active().data.edges), selected_edges()) == (3, [(0, 1), (2, 3)])
    ops.retry_graph(action="AFRESH")
    assert named_edges(drawn()) == edge_set(["ab", "bc", "cd"]) and not refusals()


@pytest.mark.parametrize("graph", [nx.petersen_graph(), nx.complete_graph(5)], ids=["K33", "K5"])
def test_a_kuratowski_subgraph_is_shown_with_its_names(graph):
    with pytest.raises(RuntimeError, match="not planar"):
        ops.paste_graph(text=graph6(graph))
    assert not refusals()[0].can_draw_afresh
    ops.retry_graph(action="FAULTS")
    tags = {tuple(tag.location): int(tag.name) for tag in active().children}
    names = [tags[tuple(vertex.co)] for vertex in active().data.vertices]
    shown = [(names[a], names[b]) for a, b in selected_edges()]
    assert edge_set(shown) <= edge_set(graph.edges) and not nx.is_planar(nx.Graph(shown))


def test_a_broken_or_missing_file_changes_nothing(tmp_path):
    primitive("cube")
    before = snapshot()
    for path, message in (
        (saved(tmp_path, "a.dot", "graph {\n a -- }"), "a.dot, line 2"),
        (str(tmp_path / "absent.gml"), "cannot be read"),
        ("", "Choose a file"),
    ):
        with pytest.raises(RuntimeError, match=message):
            ops.import_graph(filepath=path)
        assert snapshot() == before and all(item.of_file for item in refusals())
    with pytest.raises(RuntimeError, match="clipboard has no text"):
        ops.paste_graph()


def test_export_gives_back_the_same_drawing(tmp_path):
    ops.paste_graph(text=TEXTS["txt"])
    t = drawn()
    for name in ("JSON", "GRAPHML", "OFF", "PLANAR_CODE"):
        ops.export_graph(filepath=str(tmp_path / "towns"), format=name)
    assert sorted(path.suffix for path in tmp_path.iterdir()) == [
        ".graphml",
        ".json",
        ".off",
        ".pc",
    ]
    assert {next(sm.read_graphs(path)).order() for path in tmp_path.iterdir()} == {4}
    ops.import_graph(filepath=str(tmp_path / "towns.json"))
    assert active().name == "towns" and drawn().names == tuple(NAMES)
    for field in ("vertices", "faces", "graph_edges"):
        assert np.array_equal(getattr(drawn(), field), getattr(t, field))


def test_export_writes_the_current_frame(tmp_path):
    ops.paste_graph(text=TEXTS["txt"])
    ops.sink()
    bpy.context.scene.frame_set(bpy.context.scene.frame_end)
    ops.export_graph(filepath=str(tmp_path / "sunk.graphml"))
    theirs = nx.read_graphml(tmp_path / "sunk.graphml")
    assert edge_set(theirs.edges) == edge_set(EDGES)
    assert max(z for _, z in theirs.nodes(data="z")) < 0


def test_an_ambiguous_table_offers_each_reading():
    text = "Mentor,Pupil\nAnn,Bob\nBob,Cat"
    for number, counts in enumerate(("5 vertices, 3 edges", "3 vertices, 2 edges")):
        with pytest.raises(RuntimeError, match="could be an edge or a header"):
            ops.paste_graph(text=text)
        assert len(bpy.context.window_manager.spheremorph.refusals[0].readings) == 2
        ops.retry_graph(action="READ_AS", reading=number)
        assert active().spheremorph.file.read_as == f"Read as an edge list: {counts}"
    ops.paste_graph(text="1 2 3\n2 3 4\n3 4", format="ADJACENCY", header="NO")
    assert active().spheremorph.file.read_as == "Read as adjacency lists: 4 vertices, 5 edges"

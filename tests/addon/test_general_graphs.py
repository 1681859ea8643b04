"""Trees, flat drawings and named graphs: stored, read back, drawn, and taken by every button."""

from dataclasses import replace
from importlib import import_module

import bpy
import networkx as nx
import numpy as np
import pytest

from support.extension import EXTENSION, addon
from support.pictures import arc_distances, go_to, linear, picture_of, style, unit
from support.playback import vertices_of
from support.scenes import active, answers, choose, mesh_object, ops, primitive

core = import_module(f"{EXTENSION}.core")
pytestmark = pytest.mark.usefixtures("node_groups")

PASTEL = core.PALETTES["Pastel"]


def add(t, **facts):
    drawing = replace(addon("tasks.sources").Drawing.of(t), **facts).transformed(np.eye(3))
    obj = addon("model.drawings").new_drawing("Graph", drawing)
    addon("scene.placement").add(bpy.context, obj)
    choose(obj)
    return obj


def read(obj):
    return addon("model.drawings").triangulation_of(obj)


def forest():
    graph = nx.Graph([("a", "Köln"), ("Köln", 7), ("Köln", "New York City"), ("x", "y")])
    graph.add_node("alone")
    return core.from_graph(graph)


def assert_draws_only(obj, t, dotted=None):
    """Ink is on every edge and vertex of the graph, and nowhere else."""
    style(obj, Show_Labels=False)
    ink = unit(picture_of(obj).inked(PASTEL.ink))
    own = unit(t.vertices[: t.graph_vertices])
    to_edges = arc_distances(ink, *own[t.graph_edges.T])
    to_vertices = np.linalg.norm(ink[:, None] - own, axis=2)
    assert ((to_edges.min(axis=1) < 0.02) | (to_vertices.min(axis=1) < 0.05)).all()
    middles = unit(own[t.graph_edges].sum(axis=1))
    assert np.linalg.norm(ink[:, None] - middles, axis=2).min(axis=0).max() < 0.1
    assert to_vertices.min(axis=0)[:dotted].max() < 0.05


def test_a_forest_is_read_back_with_its_names_and_drawn_without_helpers(tmp_path):
    t = forest()
    add(t)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "forest.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "forest.blend"))
    back = read(active())
    assert back.general and back.names == t.names and back.graph_vertices == 7
    assert np.array_equal(back.graph_edges, t.graph_edges)
    assert_draws_only(active(), t)


def test_names_are_labels_as_wide_as_their_words():
    def width(name):
        graph = nx.Graph()
        graph.add_node(name, pos=(0.0, 0.0, -1.0))
        obj = add(core.from_graph(graph))
        style(obj, View="Stereographic")
        picture = picture_of(obj)
        letters, plate = (picture.inked(code)[:, 0] for code in ("#ffffff", PASTEL.ink))
        assert plate.min() < letters.min() < 0 < letters.max() < plate.max()
        return np.ptp(letters)

    assert width("mmmmmm") == pytest.approx(3 * width("mm"), rel=0.1)


def test_a_turned_and_mirrored_forest_sinks_as_the_same_graph():
    t = forest()
    obj = add(t)
    obj.rotation_euler, obj.scale = (0.3, 0.2, 0.1), (-1, 1, 1)
    ops.find_sinking_direction()
    ops.sink(length=4)
    start = read(active())
    assert start.names == t.names and np.array_equal(start.graph_edges, t.graph_edges)
    assert_draws_only(active(), start)


@pytest.mark.parametrize("method", ["SINK", "FULL", "ONE_BEND"])
def test_a_forest_morphs_and_goes_on_as_the_same_graph(method):
    t = forest()
    graph = core.to_graph(t)
    for name, spot in graph.nodes(data="pos"):
        graph.nodes[name]["pos"] = np.multiply(spot, (1, 0.4, 1.5))
    squashed = add(core.from_graph(graph))
    add(t)
    ops.morph(method=method, target=squashed.name, length=12)
    obj = active()
    ops.append_morph(method="SINK", length=6)
    for frame in (1, 6, 100):
        go_to(frame)
        now = addon("model.drawings").triangulation_now(obj, bpy.context.evaluated_depsgraph_get())
        bends = now.graph_vertices - 7
        assert len(now.graph_edges) == 4 + bends and (now.names == t.names) == (bends == 0)
        assert bends == 0 or (method, frame) == ("ONE_BEND", 6)
        assert_draws_only(obj, now, dotted=7)


def test_a_no_says_whether_it_rests_on_hidden_edges():
    t = core.examples.schonhardt(0.9)
    for edges, hidden in ((t.edges, False), (t.edges[:5], True)):
        obj = add(core.SphereTriangulation(t.vertices, t.faces, graph_edges=edges))
        ops.test_shellability()
        found = addon("model.verdicts").current(obj)["Sinkable"]
        assert not found.answer and found.hidden == hidden


def test_countries_keep_one_colour_and_the_sea_is_blank():
    graph, regions, centres = nx.Graph(), {}, []
    for x, country in ((0, "West"), (1, "East"), (3, "West")):
        ring = [(x, 0), (x + 1, 0), (x + 1, 1), (x, 1)]
        graph.add_nodes_from((corner, {"pos": corner}) for corner in ring)
        nx.add_cycle(graph, ring)
        regions |= dict.fromkeys(zip(ring, ring[1:] + ring[:1], strict=True), country)
        centres.append([list(graph).index(corner) for corner in ring])
    t = core.from_graph(graph)
    obj = add(t, colours=addon("tasks.colours").of_regions(t, regions))
    ops.test_shellability()
    rays = np.array([*(t.vertices[ring].mean(axis=0) for ring in centres), (0.1, 1.0, 0.1)])
    swatches = addon("model.colours").read(obj.data).swatches
    holder = [
        np.linalg.solve(t.vertices[t.faces].transpose(0, 2, 1), r[None, :, None]) for r in rays
    ]
    west, east, island, sea = (
        swatches[t.face_polygons[h.min(axis=(1, 2)).argmax()]] for h in holder
    )
    assert west == island != east and sea == -1 and min(west, east) >= 0
    style(obj, View="Stereographic")
    picture = picture_of(obj)
    shown = np.unique(picture.colours[picture.faces[:, 0]].round(4), axis=0)
    wanted = [linear(code) for code in (PASTEL.faces[west], PASTEL.faces[east], PASTEL.blank)]
    assert np.allclose(shown, np.unique(np.round(wanted, 4), axis=0), atol=2e-4)


def flat_k4():
    points = [(0, 0, 0), (2, 0, 0), (1, 2, 0), (1, 0.7, 0)]
    return mesh_object(points, [], edges=[(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)])


def path_on_a_sphere():
    points = [(1, 0, 0), (0, 1, 0), (0, 0.6, 0.8), (-0.6, 0, -0.8), (0, -1, 0)]
    return mesh_object(points, [], edges=[(0, 1), (1, 2), (2, 3)])


def grid():
    return primitive("grid", x_subdivisions=3, y_subdivisions=2)


@pytest.mark.parametrize("make", [flat_k4, path_on_a_sphere, grid])
def test_flat_meshes_and_meshes_of_edges_work_from_every_button(make, tmp_path):
    mesh = make()
    edges, before = sorted(sorted(e.vertices) for e in mesh.data.edges), vertices_of(mesh)
    ops.test_shellability()
    obj = active()
    assert read(obj).graph_edges.tolist() == edges and "Sinkable" in answers()
    assert_draws_only(obj, read(obj))
    ops.find_shelling_direction()
    ops.animate_shelling(length=4)
    ops.export_figure(filepath=str(tmp_path / "figure.svg"))
    ops.direction_map(detail=2)
    choose(obj)
    ops.sink(length=4)
    assert read(active()).graph_edges.tolist() == edges
    ops.retime(length=6)
    ops.setup_render()
    assert np.array_equal(vertices_of(mesh), before)

"""A figure's overlays, labels, chosen colours and strips, read back from SVG; and safe text."""

from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spheremorph as sm
from support.painting import distances, unit
from support.svg import SVG, figure, group, lifter, polylines

PALETTE = sm.PALETTES["Pastel"]


def lifted(root, t, layer, filled=False):
    """A layer's lines, or its arrowheads, as points on the sphere, from a stereographic view."""
    lift = lifter(t, "stereographic", root)
    paths = [p for p in group(root, layer) if p.get("d") and (p.get("fill") != "none") == filled]
    return [lift(np.concatenate(polylines(path))) for path in paths]


def sparse(names=None):
    """A path of three edges and a vertex with none, among the triangles of a Schönhardt drawing."""
    t = sm.examples.schonhardt(0.3)
    return sm.SphereTriangulation(
        t.vertices, t.faces, graph_edges=[(0, 1), (1, 2), (0, 3)], graph_vertices=5, names=names
    )


def texts(root):
    return [text.text for text in root.iter(f"{SVG}text")]


def test_the_primal_arrows_point_east_and_the_legs_to_their_apex():
    t = sm.examples.schonhardt(-0.3)
    root = figure(t, "stereographic", style=sm.FigureStyle(primal=True, legs=True))
    heads = lifted(root, t, "primal", filled=True)
    assert len(heads) == len(t.edges)
    assert all(np.cross(head[8] + head[16], head[0])[2] > 0 for head in heads)
    ends = np.array([line[[0, -1]] for line in lifted(root, t, "legs")])
    np.testing.assert_allclose(ends, unit(t.vertices)[sm.directed_graphs(t).legs], atol=1e-3)


@pytest.mark.parametrize(("layer", "twist", "count"), [("dual", -0.3, 12), ("witness", 0.8, 6)])
def test_dual_arrows_cross_their_edge_from_north_to_south(layer, twist, count):
    t = sm.examples.schonhardt(twist)
    root = figure(t, "stereographic", style=sm.FigureStyle(**{layer: True}))
    tails, heads = unit(t.vertices)[t.edges.T]
    lines = lifted(root, t, layer)
    assert len(lines) == count
    for line in lines:
        edge = np.linalg.norm(line[:, None] - unit(tails + heads), axis=2).min(axis=0).argmin()
        normal = np.cross(tails[edge], heads[edge])
        start, end = line[[0, -1]] @ (normal * np.sign(normal[2]))
        assert start > 0 > end


def test_a_shellable_drawing_has_no_witness():
    root = figure(sm.examples.schonhardt(-0.3), "sphere", style=sm.FigureStyle(witness=True))
    assert not group(root, "witness") and not group(root, "polar-region")


def test_each_longitude_passes_through_its_vertex():
    t = sm.examples.schonhardt(0.3)
    root = figure(t, "stereographic", style=sm.FigureStyle(longitudes=True))
    for line, vertex in zip(lifted(root, t, "longitudes"), unit(t.vertices), strict=True):
        assert np.abs(np.cross(line, vertex)[:, 2]).max() < 1e-3
        assert (line[:, :2] @ vertex[:2]).min() > -1e-3


def test_a_strip_runs_from_the_source_to_the_target_with_its_seam():
    source, target = sm.examples.schonhardt(0.8), sm.examples.schonhardt(-0.3)
    morph = sm.morph(source, target, method="one_bend")
    root = figure(morph, "sphere", style=sm.FigureStyle(seam=True))
    sinks = "Sink with One Bend", "Planar Morph", "Unsink"  # The target sinks with no bend.
    assert texts(root) == ["Start", "Rotate", *sinks, "Rotate Back"]
    panels = root.findall(f"{SVG}g")
    for panel, t in ((panels[0], source), (panels[-1], target)):
        dots = [c for g in panel if "vertices" in g.get("id") for c in g]
        spots = np.array([(float(c.get("cx")), -float(c.get("cy"))) for c in dots])
        gaps = np.linalg.norm(spots[:, None] - 500 * unit(t.vertices)[:, [0, 2]], axis=2)
        assert len(dots) == 6 and gaps.min(axis=0).max() < 0.01
    assert [any("seam" in g.get("id") for g in panel) for panel in panels[2:4]] == [True, True]


def test_a_strip_of_one_stage_has_steps_on_the_way():
    root = figure(sm.sink(sm.examples.schonhardt(0.3)), "sphere", steps=2, columns=1)
    assert texts(root) == ["Start", "Sink, 1/2", "Sink"]
    assert float(root.get("height")) > 3 * float(root.get("width"))


def test_only_a_general_graphs_own_parts_are_drawn():
    t = sparse()
    root = figure(t, "stereographic")
    assert len(group(root, "vertices")) == 5 and len(group(root, "faces")) == 1
    tails, heads = unit(t.vertices)[t.graph_edges.T]
    lines = lifted(root, t, "edges")
    assert len(lines) == 3
    assert distances(np.concatenate(lines), tails, heads).min(axis=1).max() < 2e-3


def test_names_are_the_labels_unless_others_are_asked_for():
    t = sparse(["a", (0, 1), 7, "δ", "e"])
    assert texts(figure(t, "stereographic")) == ["a", "(0, 1)", "7", "δ", "e"]
    assert texts(figure(t, "stereographic", labels=False)) == []
    assert texts(figure(sparse(), "stereographic", labels=True)) == list("01234")


def test_chosen_colours_and_a_palette_of_ones_own():
    palette = sm.Palette(("#000001",), PALETTE.kinds, PALETTE.ramp)
    style = sm.FigureStyle(
        palette,
        face_colours={3: "#000002"},
        edge_colours={(1, 0): "#000003"},
        vertex_colours={4: "#000004"},
    )
    root = figure(sm.examples.schonhardt(0.3), "stereographic", style=style)
    assert [p.get("fill") for p in group(root, "faces")].index("#000002") == 3
    assert [p.get("fill") for p in group(root, "faces")].count("#000001") >= 5
    assert [p.get("stroke") for p in group(root, "edges")].count("#000003") == 1
    assert [c.get("fill") for c in group(root, "vertices")].index("#000004") == 4


@settings(max_examples=25)
@given(st.text(), st.text(min_size=1))
def test_any_text_leaves_the_markup_as_it_was(title, label):
    t, options = sm.examples.schonhardt(0.3), {"title": title, "labels": [label] * 6}
    root = ElementTree.fromstring(sm.figure_ipe(t, **options).encode())
    assert len(root.findall("page/text")) == 6
    bare = sm.latex_text(label).replace(r"\{", "").replace(r"\}", "").replace(r"\%", "")
    assert bare.count("{") == bare.count("}") and not set(bare) & set("%\n\r")


@pytest.mark.parametrize("write", [sm.figure_svg, sm.figure_tikz, sm.figure_ipe])
@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"width": 0}, "width"),
        ({"columns": 0}, "columns"),
        ({"labels": {0: "a"}}, "labels"),
        ({"seam_edges": [(0, 0)]}, "seam"),
        ({"style": sm.FigureStyle(face_colours={8: "#000000"})}, "face 8"),
        ({"style": sm.FigureStyle(edge_colours={(0, 9): "#000000"})}, "edge"),
    ],
)
def test_bad_options_are_named(write, options, cause):
    with pytest.raises(sm.InputError, match=cause):
        write(sm.examples.schonhardt(0.3), **options)


def test_a_colour_must_be_a_colour_and_a_strip_has_a_limit():
    with pytest.raises(sm.InputError, match="#77aadd"):
        sm.FigureStyle(vertex_colours={0: 'red"/><script>'})
    with pytest.raises(sm.LimitError, match="panels"):
        sm.figure_svg(sm.sink(sm.examples.schonhardt(0.3)), steps=500)


def panels(root):
    """Each panel of a strip, as its layers by name."""
    return [{g.get("id").rpartition("-")[0]: list(g) for g in panel} for panel in root]


@pytest.mark.parametrize("method", ["sink", "one_bend"])
def test_a_strip_of_a_tree_has_its_names_and_none_of_its_helpers(method):
    tree = sm.from_graph([("root", "a_1"), ("root", "50%"), ("root", "Ω"), ("Ω", "<b>")])
    turned = tree.moved(tree.vertices[:, [1, 2, 0]])
    morph = sm.morph(tree, turned, method=method)
    for layers in panels(ElementTree.fromstring(sm.figure_svg(morph).encode())):
        marks = layers.get("vertices", []) + layers.get("far-vertices", [])
        assert sorted(m.text for m in marks if m.text) == sorted(tree.names)
        assert len(marks) == 2 * len(tree.names) and len(layers["faces"]) == 1
    sunk = panels(ElementTree.fromstring(sm.figure_svg(sm.sink(tree), "stereographic").encode()))
    assert len(sunk[-1]["edges"]) == 4


def test_a_strip_of_a_clip_tells_its_argument():
    clip = sm.explain(sm.examples.schonhardt(0.8))
    shown = panels(ElementTree.fromstring(sm.figure_svg(clip, steps=1).encode()))
    captions = [layers["caption"][0].text for layers in shown]
    assert captions == ["Start", "Shelling", "Stuck", "Cannot Sink", "Rotate", "Sink"]
    assert [i for i, layers in enumerate(shown) if "witness" in layers] == [2]
    assert [i for i, layers in enumerate(shown) if "folds" in layers] == [3]


def test_great_circles_and_a_highlight():
    t = sm.examples.schonhardt(0.8)
    ring = sm.sinkability(t).faces
    root = figure(t, "sphere", style=sm.FigureStyle(great_circles=True, highlight=ring))
    lift, normals = lifter(t, "sphere", root), unit(np.cross(*t.vertices[t.edges.T]))
    for path, normal in zip(group(root, "great-circles"), normals, strict=True):
        points = lift(np.concatenate(polylines(path)))
        assert np.abs(points @ normal).max() < 5e-3 and (points @ points.T).min() < -0.99
    root = figure(t, "stereographic", style=sm.FigureStyle(highlight=ring))
    fills = [path.get("fill") for path in group(root, "faces")]
    assert np.flatnonzero(np.array(fills) == sm.PICTURE.highlight_fill).tolist() == sorted(ring)
    with pytest.raises(sm.InputError, match="triangle 8"):
        sm.figure_svg(t, style=sm.FigureStyle(highlight=[8]))
    with pytest.raises(sm.InputError, match="highlight"):
        sm.FigureStyle(highlight=3)

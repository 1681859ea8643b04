"""Face colours, palettes and SVG figures."""

from itertools import combinations

import numpy as np
import pytest

import spheremorph as sm
from support.painting import distances, holders, unit
from support.svg import SVG, covers, figure, group, lifter, polylines

# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
VISIONS = {
    "normal": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}


def prism(sides):
    turns = np.arange(sides) * 2 * np.pi / sides
    points = [(np.cos(a), np.sin(a), z) for z in (-0.4, 0.4) for a in turns]
    walls = [(i, (i + 1) % sides, sides + (i + 1) % sides, sides + i) for i in range(sides)]
    return sm.from_mesh(points, [*walls, range(sides)[::-1], range(sides, 2 * sides)])


def octahedron():
    """Every axis of a picture passes through two of its vertices."""
    points = [(1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1)]
    faces = [f for i in range(4) for f in ((i, (i + 1) % 4, 4), ((i + 1) % 4, i, 5))]
    return sm.SphereTriangulation(points, faces)


DRAWINGS = {
    "twisted": lambda: sm.examples.schonhardt(0.8),
    "long edges": lambda: sm.examples.antipodal(8, 1),
    "everted": lambda: sm.drawing_at(sm.sink(sm.examples.shaddock(0.2)), -1),
    "polygons": lambda: prism(7),
    "on the axes": octahedron,
}


def lab(code, vision):
    rgb = np.frombuffer(bytes.fromhex(code[1:]), dtype=np.uint8) / 255
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    to_xyz = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])
    x, y, z = np.cbrt(to_xyz @ np.clip(np.array(vision) @ linear, 0, 1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def own_edges(t):
    return np.array([e for e in t.edges.tolist() if e not in t.added_edges.tolist()])


@pytest.mark.parametrize(
    "make", [*DRAWINGS.values(), lambda: prism(60), lambda: sm.examples.flipped(400, 0)]
)
def test_neighbouring_polygons_get_different_colours(make):
    t = make()
    colours = sm.face_colours(t)
    owner = {
        (a, b): i for i, p in enumerate(t.polygons) for a, b in zip(p, (*p[1:], p[0]), strict=True)
    }
    assert len(colours) == len(t.polygons) and set(colours) <= set(range(7))
    assert all(colours[i] != colours[owner[b, a]] for (a, b), i in owner.items())


def test_colours_are_balanced_and_ignore_where_the_vertices_are():
    source, target = sm.examples.flipped_pair(300, 0)
    assert np.array_equal(sm.face_colours(source), sm.face_colours(target))
    counts = np.bincount(sm.face_colours(source))
    assert len(counts) == 7 and counts.max() < 1.5 * counts.min()


@pytest.mark.parametrize("vision", VISIONS)
@pytest.mark.parametrize("name", sm.PALETTES)
def test_palettes_stay_apart_for_colour_blind_viewers(name, vision):
    palette = sm.PALETTES[name]
    for codes, apart in (
        (palette.faces, 8),
        (palette.kinds, 10),
        ((palette.ink, palette.dual, palette.legs), 20),
    ):
        seen = [lab(code, VISIONS[vision]) for code in codes]
        assert min(np.linalg.norm(a - b) for a, b in combinations(seen, 2)) > apart
    assert (np.diff([lab(code, VISIONS[vision])[0] for code in palette.ramp]) < 0).all()


@pytest.mark.parametrize("view", ["sphere", "stereographic", "gnomonic"])
@pytest.mark.parametrize("name", DRAWINGS)
def test_curves_and_fills_are_the_drawing(name, view):
    t = DRAWINGS[name]()
    root, points = figure(t, view), unit(t.vertices)
    lift, (tails, heads) = lifter(t, view, root), points[own_edges(t).T]
    for layer, side in (("edges", 1), ("far-edges", -1)):
        for path in group(root, layer):
            drawn = np.concatenate(polylines(path))
            inside = drawn[np.hypot(*drawn.T) < 495]  # At the horizon, depth cannot be read back.
            assert distances(lift(inside, side), tails, heads).max(axis=0, initial=0).min() < 2e-3

    spots = np.random.default_rng(0).uniform(-500, 500, (500, 2))
    spots = spots[np.hypot(*spots.T) < 495]
    spots = spots[distances(lift(spots), tails, heads).min(axis=1) > 0.01]
    holder = holders(t, lift(spots))
    paths = group(root, "faces")
    covered = np.array([covers(path, spots) for path in paths])
    assert (covered.sum(axis=0) == 1).all()
    pairs = set(zip(t.face_polygons[holder].tolist(), covered.argmax(axis=0).tolist(), strict=True))
    assert len(pairs) == len({a for a, _ in pairs}) == len({b for _, b in pairs})
    if name == "long edges":
        wanted = [sm.PALETTES["Pastel"].faces[sm.face_colours(t)[a]] for a, _ in pairs]
        assert (
            np.mean([paths[b].get("fill") == c for (_, b), c in zip(pairs, wanted, strict=True)])
            > 0.9
        )


def test_the_sphere_shows_each_own_edge_whole_with_its_far_part_dashed():
    t = prism(7)
    root = figure(t, "sphere")
    lift, length = lifter(t, "sphere", root), 0.0
    for layer, side in (("edges", 1), ("far-edges", -1)):
        lines = [lift(line, side) for path in group(root, layer) for line in polylines(path)]
        length += sum(np.linalg.norm(np.diff(line, axis=0), axis=1).sum() for line in lines)
    tails, heads = unit(t.vertices)[own_edges(t).T]
    assert length == pytest.approx(np.arccos((tails * heads).sum(axis=1)).sum(), rel=2e-3)
    dashed = [g.get("id") for g in root if any(path.get("stroke-dasharray") for path in g)]
    assert dashed == ["far-edges"]


def test_colouring_by_kind_and_by_order():
    t = sm.examples.schonhardt(-0.3)
    palette = sm.PALETTES["Vivid"]

    def fills(colouring):
        style = sm.FigureStyle(palette="Vivid", colouring=colouring)
        return [
            path.get("fill") for path in group(figure(t, "stereographic", style=style), "faces")
        ]

    assert [fills("kind").count(code) for code in palette.kinds] == [1, 1, 3, 3]
    verdict, by_order = sm.shellability(t), fills("order")
    assert (by_order[verdict.north_face], by_order[verdict.south_face]) == palette.ramp[::4]
    assert set(fills("plain")) == {palette.blank}


def test_names_are_escaped():
    hostile = '</title><script>alert("θ & é")</script>'
    labels = [hostile, "a\x00b", "", None, "4", "]]>"]
    root = figure(sm.examples.schonhardt(0.3), "stereographic", title=hostile, labels=labels)
    assert root.find(f"{SVG}title").text == hostile
    assert [text.text for text in root.iter(f"{SVG}text")] == [hostile, "a\ufffdb", "4", "]]>"]
    assert len([e for e in group(root, "vertices") if e.tag == f"{SVG}circle"]) == 5
    assert not list(root.iter(f"{SVG}script"))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda t: sm.figure_svg(t, "mercator"), "view"),
        (lambda t: sm.figure_svg(t, eye=(0, 0, 0)), "eye"),
        (lambda t: sm.figure_svg(t, pole=(0, np.nan, 1)), "pole"),
        (lambda t: sm.figure_svg(t, labels=["a"]), "labels"),
        (lambda t: sm.figure_svg(t, style="Pastel"), "FigureStyle"),
        (lambda t: sm.figure_svg(t.vertices), "SphereTriangulation"),
        (lambda t: sm.figure_svg(t, labels=6), "labels"),
        (lambda t: sm.face_colours(t, seed=-1), "seed"),
        (lambda t: sm.face_colours(t, seed="a"), "seed"),
        (lambda t: sm.FigureStyle(palette="Neon"), "palette"),
        (lambda t: sm.FigureStyle(zoom=0), "zoom"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises(sm.InputError, match=cause):
        call(sm.examples.schonhardt(0.3))


def test_a_figure_can_be_cancelled():
    with pytest.raises(sm.Cancelled):
        sm.figure_svg(sm.examples.schonhardt(0.3), progress=lambda fraction, label: False)

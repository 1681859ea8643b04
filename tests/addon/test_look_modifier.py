"""What the modifier draws, read back from the evaluated mesh and checked against the drawing."""

from itertools import pairwise

import bpy
import numpy as np
import pytest

import spheremorph as sm
from support.extension import addon
from support.pictures import arc_distances, go_to, linear, picture_of, style, unit
from support.scenes import active, example, mesh_object, ops, primitive

pytestmark = pytest.mark.usefixtures("node_groups")

look, drawings, timeline = (
    addon("model.look"),
    addon("model.drawings"),
    addon("model.baked.timeline"),
)
PALETTE = sm.PALETTES["Pastel"]
DIRECTIONS = unit(np.random.default_rng(0).normal(size=(300, 3)))


def now(obj):
    t = drawings.triangulation_now(obj, bpy.context.evaluated_depsgraph_get())
    return sm.SphereTriangulation(t.vertices, t.faces, t.face_polygons)


def own_arcs(t):
    added = t.added_edges.tolist()
    return t.vertices[np.array([e for e in t.edges.tolist() if e not in added]).T]


def holders(t, directions):
    normals = np.cross(t.vertices[t.faces], t.vertices[np.roll(t.faces, -1, axis=1)])
    inside = (np.einsum("pi,fsi->pfs", directions, normals) > 0).all(axis=2)
    return np.where(inside.any(axis=1), inside.argmax(axis=1), t.everted or 0)


def assert_covers_the_sphere_once(picture):
    a, b, c = picture.points[picture.faces.T]
    areas = 2 * np.arctan2((a * np.cross(b - a, c - a)).sum(1), ((a + b) * (a + c)).sum(1))
    assert np.abs(areas).sum() == pytest.approx(4 * np.pi, abs=2e-3)
    assert areas.sum() == pytest.approx(4 * np.pi, abs=2e-3)
    assert np.linalg.norm((a + b + c) / 3, axis=1).min() > 0.99


def flat_colours(obj, directions):
    """The unshaded colours at some directions, from the Stereographic view and a camera above."""
    scene = bpy.context.scene
    if scene.camera is None:
        scene.camera = bpy.data.objects.new("Above", bpy.data.cameras.new("Above"))
        scene.collection.objects.link(scene.camera)
    style(obj, View="Stereographic", Show_Equator=True, Show_Poles=False)
    picture = picture_of(obj)
    radii = np.hypot(*picture.inked(PALETTE.guide)[:, :2].T)
    spots = directions * (1, -1, 0) / (1 - directions[:, 2:]) * radii[radii < 1.08].mean()
    inside = np.linalg.norm(spots, axis=1) < 1.05
    origins = spots[inside] + (0, 0, 1)
    return inside, picture.colours_under(origins, np.tile((0.0, 0.0, -1.0), (len(origins), 1)))


def clear_directions(t):
    tails, heads = t.vertices[t.edges.T]
    return DIRECTIONS[arc_distances(DIRECTIONS, tails, heads).min(axis=1) > 0.02]


def test_faces_cover_the_sphere_once_while_the_north_face_everts():
    example("SCHONHARDT", 20)
    ops.sink(length=24)
    obj, (_, first, last) = active(), timeline.stages_of(active())[-1]
    low, high = float(first), float(last)
    for _ in range(16):  # Closing in on the instant at which the face is a hemisphere.
        go_to(middle := (low + high) / 2)
        low, high = (middle, high) if now(obj).everted is None else (low, middle)
        assert_covers_the_sphere_once(picture_of(obj))
    seen = []
    for frame in (low - 0.01, high + 0.01, last):
        go_to(frame)
        assert (now(obj).everted is None) == (frame < low)
        assert_covers_the_sphere_once(picture := picture_of(obj))
        seen.append(picture.colours_under(DIRECTIONS * 0, DIRECTIONS))
    assert np.quantile(np.abs(seen[0] - seen[1]).max(axis=1), 0.99) < 0.05


def test_slivers_and_long_edges_are_neither_everted_nor_folded():
    example("ANTIPODAL", pairs=25, seed=2)
    ops.find_sinking_direction()
    ops.sink(length=12)
    for frame in np.linspace(1, timeline.stages_of(active())[-1][2], 6):
        go_to(frame)
        picture = picture_of(active())
        assert_covers_the_sphere_once(picture)
        assert picture.colours[picture.faces.ravel(), 1].min() > 0.05


def test_an_edge_of_179_degrees_is_drawn_on_its_great_circle():
    half = np.radians(179.4) / 2
    points = [
        (np.sin(half), 0, np.cos(half)),
        (-np.sin(half), 0, np.cos(half)),
        (0, 1, -0.6),
        (0, -1, -0.6),
    ]
    mesh_object(unit(np.array(points)), [(0, 2, 1), (0, 1, 3), (0, 3, 2), (1, 2, 3)])
    ops.make_triangulation()
    obj = active()
    style(obj, Dot_Size=0)
    tails, heads = own_arcs(now(obj))
    assert np.degrees(np.arccos((unit(tails) * unit(heads)).sum(axis=1))).max() > 179.3
    picture = picture_of(obj)
    ink = picture.inked(PALETTE.ink)
    assert arc_distances(ink, tails, heads).min(axis=1).max() < 0.013
    assert np.linalg.norm(ink - (0, 0, 1), axis=1).min() < 0.1
    assert_covers_the_sphere_once(picture)


def test_only_a_polygon_meshs_own_edges_are_drawn():
    primitive("cube")
    ops.make_triangulation()
    style(active(), Dot_Size=0)
    near = arc_distances(picture_of(active()).inked(PALETTE.ink), *own_arcs(now(active()))) < 0.013
    assert near.shape[1] == 12 and near.any(axis=1).all() and (near.sum(axis=0) > 30).all()


@pytest.mark.parametrize("palette", sm.PALETTES)
def test_faces_have_the_colours_that_they_stand_for(palette):
    obj = example("RANDOM_HULL", vertices=30, seed=1)
    t, codes = now(obj), sm.PALETTES[palette]
    directions = clear_directions(t)
    faces, graphs = holders(t, directions), sm.directed_graphs(t)
    stops = np.argsort(graphs.partial_order) / (len(t.faces) - 1) * 4
    ramp = np.array([linear(code) for code in codes.ramp])
    for colouring, wanted in {
        "Neighbours Differ": [linear(codes.faces[i]) for i in sm.face_colours(t)],
        "Face Kind": [linear(codes.kinds[i]) for i in graphs.face_kinds],
        "Shelling Order": np.column_stack([np.interp(stops, range(5), c) for c in ramp.T]),
    }.items():
        style(obj, Palette=palette, Colour_By=colouring)
        inside, found = flat_colours(obj, directions)
        assert inside.sum() > 150
        np.testing.assert_allclose(found, np.array(wanted)[faces[inside]], atol=2e-3)


def test_one_bend_keeps_its_colours_across_layouts_and_has_a_seam_switch():
    example("SCHONHARDT", 50)
    ops.morph(method="ONE_BEND", length=60)
    obj = active()
    stages = obj.spheremorph.stages
    changes = [b.first_frame for a, b in pairwise(stages) if a.layout != b.layout]
    assert changes
    for frame in changes:
        seen = []
        for moment in (frame - 0.01, frame + 0.01):
            go_to(moment)
            assert_covers_the_sphere_once(picture := picture_of(obj))
            seen.append(picture.colours_under(DIRECTIONS * 0, DIRECTIONS))
        assert np.quantile(np.abs(seen[0] - seen[1]).max(axis=1), 0.98) < 0.06
    go_to(next((a + b) / 2 for name, a, b in timeline.stages_of(obj) if name.startswith("Sink")))
    style(obj, Dot_Size=0, Show_Seam=False)
    picture = picture_of(obj)
    assert len(picture.inked(PALETTE.dual)) == 0
    assert arc_distances(picture.inked(PALETTE.ink), *own_arcs(now(obj))).min(axis=1).max() < 0.013
    style(obj, Show_Seam=True)
    seam = picture_of(obj).inked(PALETTE.dual)
    assert (
        len(seam) > 20 and np.linalg.svd(seam[:, :2], compute_uv=False)[1] < 0.02 * len(seam) ** 0.5
    )


def table_of(obj, build):
    """The ends of the strokes that one of the modifier's parts makes from the drawing."""
    graph, formulas = addon("model.look.nodes.compiler"), addon("model.look.nodes.formulas")
    tree = bpy.data.node_groups.new("Probe", "GeometryNodeTree")
    with graph.building(tree):
        tree.interface.new_socket("Geometry", socket_type="NodeSocketGeometry")
        source = graph.node("NodeGroupInput")
        mesh = addon("model.look.nodes.drawing").drawing(
            source, 0, formulas.about_x(0.0), 1.0, False
        )
        graph.finish(tree, graph.node("GeometryNodePointsToVertices", build(mesh)))
    probe = bpy.data.objects.new("Probe", obj.data)
    bpy.context.scene.collection.objects.link(probe)
    probe.modifiers.new("Probe", "NODES").node_group = tree
    mesh = probe.evaluated_get(bpy.context.evaluated_depsgraph_get()).data
    return [
        addon("model.attributes").read(mesh, name).astype(float) for name in ("a", "b", "arrow")
    ]


@pytest.mark.parametrize("family", ["SCHONHARDT", "FLIPPED"])
def test_arrows_are_the_three_directed_graphs(family):
    obj = example(family, vertices=40)
    t, overlays = now(obj), addon("model.look.nodes.overlays")
    graphs, points = sm.directed_graphs(t), unit(t.vertices)

    def arcs(a, b, arrow):
        assert (arrow > 0).all()
        return sorted(
            zip(*((end @ points.T).argmax(axis=1).tolist() for end in (a, b)), strict=True)
        )

    def strokes(name):
        def build(mesh):
            mesh = addon("model.look.nodes.drawing").with_inner_points(mesh)
            setting = overlays.Setting(mesh, None, 0.01, 1.0, 0.0, 0.0, 1.0)
            return overlays.rows_of(name, setting, dots=False)

        return table_of(obj, build)

    assert arcs(*strokes("primal")) == sorted(map(tuple, graphs.primal.tolist()))
    assert arcs(*strokes("legs")) == sorted(map(tuple, graphs.legs.tolist()))
    a, b, arrow = strokes("dual")
    out, back = arrow == 0, arrow > 0
    np.testing.assert_allclose(b[out], a[back], atol=1e-6)
    dual = zip(holders(t, a[out]).tolist(), holders(t, b[back]).tolist(), strict=True)
    assert sorted(dual) == sorted(map(tuple, graphs.dual.tolist()))


def test_the_witness_is_shown_only_while_it_is_true():
    obj = example("SCHONHARDT", 20)
    style(obj, Show_Witness=True)
    t = now(obj)
    cycle, red = sm.shellability(t).cycle, picture_of(obj).inked(PALETTE.dual)
    corners = sm.polar_region(t, cycle)
    assert set(holders(t, red[np.abs(red[:, 2]) < 0.6])) == set(cycle)
    region = unit(red[red[:, 2] > corners[:, 2].min() - 0.01])
    assert len(region) > 100
    assert (region @ unit(np.cross(corners, np.roll(corners, -1, axis=0))).T > -0.012).all()
    obj.rotation_euler.x = np.pi / 2  # World up is now a shelling direction.
    assert len(picture_of(obj).inked(PALETTE.dual)) == 0


def test_longitudes_equator_axis_and_labels():
    obj = example("RANDOM_HULL", vertices=12)
    points = unit(now(obj).vertices)
    style(obj, Show_Poles=False, Show_Equator=False)
    assert len(picture_of(obj).inked(PALETTE.guide)) == 0
    style(obj, Show_Longitudes=True)
    guide = picture_of(obj).inked(PALETTE.guide)
    guide = guide[np.abs(guide[:, 2]) < 0.9]
    along = unit(guide[:, :2]) @ unit(points[:, :2]).T > 0.9998
    assert along.any(axis=0).all() and along.any(axis=1).all()

    pole = unit(np.array([1.0, 2.0, 2.0]))
    style(obj, Show_Longitudes=False, Show_Equator=True, Pole=pole, Pole_Is_World_Up=False)
    assert np.abs(picture_of(obj).inked(PALETTE.guide) @ pole).max() < 0.01
    style(obj, Show_Equator=False, Show_Poles=True)
    axis = picture_of(obj).inked(PALETTE.guide)
    assert np.linalg.norm(np.cross(axis, pole), axis=1).max() < 0.03 and (axis @ pole).max() > 1.1

    assert len(picture_of(obj).inked("#ffffff")) == 0
    style(obj, View="Polyhedron", Show_Labels=True)
    digits = np.linalg.norm(picture_of(obj).inked("#ffffff")[:, None] - points, axis=2)
    assert digits.min(axis=1).max() < 0.12 and len(set(digits.argmin(axis=1))) == 12


def test_the_polyhedron_and_the_uninflated_model_are_the_mesh():
    primitive("cube").scale = (1.0, 0.6, 0.3)
    ops.make_triangulation()
    half = np.array([1.0, 0.6, 0.3]) / np.linalg.norm([1.0, 0.6, 0.3])
    for inputs in ({"View": "Polyhedron"}, {"View": "Sphere", "Inflate": 0.0}):
        style(active(), **inputs)
        picture = picture_of(active())
        reach = np.abs(picture.points[picture.faces.ravel()] / half).max(axis=1)
        np.testing.assert_allclose(reach, reach.mean(), atol=1e-4)


def test_the_gnomonic_chart_draws_straight_edges():
    example("SHADDOCK", 12)
    ops.sink(length=10)
    obj = active()
    ops.setup_render(words="BELOW", camera="FIXED")
    go_to(bpy.context.scene.frame_end)
    style(obj, View="Side by Side", Flat_View="Gnomonic", Dot_Size=0)
    ink = (
        picture_of(obj).inked(PALETTE.ink)
        @ np.array(bpy.context.scene.camera.matrix_world.normalized())[:3, :3]
    )
    ink = ink[ink[:, 0] > 0, :2] - (1.14, 0)
    t = now(obj)
    plane = t.vertices[:, :2] / -t.vertices[:, 2:] * (1, -1)
    scale = np.hypot(*ink.T).max() / np.hypot(*plane.T).max()
    tails, heads = (scale * plane)[t.edges.T]
    share = ((ink[:, None] - tails) * (heads - tails)).sum(2) / ((heads - tails) ** 2).sum(1)
    nearest = tails + np.clip(share, 0, 1)[..., None] * (heads - tails)
    assert np.linalg.norm(ink[:, None] - nearest, axis=2).min(axis=1).max() < 0.02


def test_the_faded_far_side_is_drawn_where_the_camera_would_see_it():
    obj = example("SCHONHARDT", 20)
    ops.setup_render()
    before = picture_of(obj)
    style(obj, Fade_Far_Side=True, Dot_Size=0, Show_Poles=False, Show_Equator=False)
    picture, eye = picture_of(obj), np.array(bpy.context.scene.camera.matrix_world)[:3, 2]
    ghosts = picture.points[picture.marks[picture.colours[picture.marks, 0] > 0.1]]
    assert (ghosts @ eye > -0.01).all() and len(picture.points) > len(before.points) / 2
    mirrored = ghosts - 2 * np.outer(ghosts @ eye, eye)
    near, far = (
        arc_distances(p, *own_arcs(now(obj))).min(axis=1) < 0.01 for p in (ghosts, mirrored)
    )
    assert (near | far).all() and (far & ~near).mean() > 0.25


def test_lines_thin_as_the_mesh_grows():
    radii = []
    for count in (6, 200, 3000):
        obj = example("RANDOM_HULL", vertices=count)
        style(obj, Dot_Size=0)
        radii.append(np.ptp(np.linalg.norm(picture_of(obj).inked(PALETTE.ink), axis=1)) / 2)
        assert 0.005 < radii[-1] / np.sqrt(4 * np.pi / count) < 0.04
    assert radii[0] > 2 * radii[1] > 4 * radii[2]


def test_a_face_folded_by_hand_is_red():
    obj = example("RANDOM_HULL", vertices=20)
    obj.data.vertices[0].co = -obj.data.vertices[0].co
    obj.data.update()
    with pytest.raises(Exception, match="folded"):
        now(obj)
    picture = picture_of(obj)
    corners = picture.points[picture.faces.ravel()]
    red, green, _ = picture.colours[picture.faces.ravel()].T
    is_red, radii = green < 0.13 * red, np.linalg.norm(corners, axis=1)
    # It lies clear above the faces that it overlaps, so no two fight for a pixel.
    assert is_red.any() and radii[is_red].min() > radii[~is_red].max() + 0.004
    assert len(picture.inked(PALETTE.dual))


def test_a_view_can_be_keyed_and_a_style_passes_to_the_morph():
    obj = example("SCHONHARDT", 20)
    style(obj, Palette="Vivid", Line_Width=2.0, Show_Labels=True)
    ops.sink(length=10)
    obj = active()
    assert [look.get_input(obj, n) for n in ("Palette", "Line Width", "Show Labels")] == [
        "Vivid",
        2,
        1,
    ]
    look.key_input(obj, "View", [(1, "Sphere"), (5, "Stereographic")], "CONSTANT")
    for frame, depth in ((4, 2.0), (5, 0.0)):
        go_to(frame)
        picture = picture_of(obj)
        surface = picture.points[picture.faces.ravel()]
        thinnest = np.linalg.svd(surface, full_matrices=False)[2][2]
        assert np.ptp(surface @ thinnest) == pytest.approx(depth, abs=0.02)

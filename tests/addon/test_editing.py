"""Edits in place: by operator and in Edit Mode; verdicts that follow; examples, poses and maps."""

from dataclasses import replace
from itertools import combinations

import bmesh
import bpy
import numpy as np
import pytest

from support import oracle
from support.extension import addon
from support.playback import assert_plays, triangles_of, vertices_of
from support.scenes import (
    active,
    answers,
    choose,
    example,
    ops,
    primitive,
    refusals,
    selected_elements,
    snapshot,
)

pytestmark = pytest.mark.usefixtures("node_groups")


def drawing(obj):
    return addon("model.drawings").triangulation_of(obj)


def edges(obj):
    return set(map(tuple, drawing(obj).graph_edges.tolist()))


def shown_edges(obj):
    """Those that the modifier draws."""
    hidden = obj.data.attributes["sm_hidden"].data
    return {tuple(sorted(edge.vertices)) for edge in obj.data.edges if not hidden[edge.index].value}


def radius(obj):
    return addon("model.verdicts").current(obj)["Sinkable"].radius


def colours(obj):
    """Each face's colour, by where its corners are. No two neighbours have the same."""
    t, swatches = drawing(obj), addon("model.colours").read(obj.data).swatches
    for p, q in combinations(range(len(t.polygons)), 2):
        assert swatches[p] != swatches[q] or len(set(t.polygons[p]) & set(t.polygons[q])) < 2
    corners = (frozenset(map(tuple, t.vertices[list(p)].tolist())) for p in t.polygons)
    return dict(zip(corners, swatches.tolist(), strict=True))


def assert_colours_stay(before, obj):
    after = colours(obj)
    kept = before.keys() & after.keys()
    assert len(kept) > len(before) / 2 and all(before[face] == after[face] for face in kept)


def prism(degrees):
    return vertices_of(example(degrees=degrees))


def flips(t):
    """The edges that can be flipped, and those that would fold a face."""
    third = {(f[i - 2], f[i - 1]): f[i] for f in t.faces.tolist() for i in range(3)}
    found = {True: [], False: []}
    for a, b in t.edges.tolist():
        c, d = third[a, b], third[b, a]
        if sorted((c, d)) not in t.edges.tolist():
            found[bool((np.linalg.det(t.vertices[[(a, d, c), (b, c, d)],]) > 0).all())].append(
                (a, b)
            )
    return found[True], found[False]


def test_an_octahedron_is_drawn_twisted_and_morphed_back():
    start, twists = prism(-20), {degrees: prism(degrees) for degrees in (15, 45)}
    wanted = edges(active())
    ops.new_drawing(point=start[0])
    original = active()
    for point in start[1:]:
        ops.add_vertex(point=point)
    for a, b in wanted:
        ops.add_edge(a=a, b=b)
    assert edges(original) == wanted and len(original.data.vertices) == 6
    assert answers()["Shellable"] and radius(original) == 0 and len(colours(original)) == 8
    ops.pose_morph()
    pose = active()
    for degrees, points in twists.items():
        for vertex, point in enumerate(points):
            ops.move_vertex(vertex=vertex, point=point)
        assert not answers()["Shellable"]
        assert answers()["Sinkable"] == (0 < radius(pose) < 1) == (degrees < 30)
    assert list(colours(pose).values()) == list(colours(original).values())
    for way, ends in (("BACK", (pose, original)), ("TO", (original, pose))):
        choose(pose)
        ops.morph(pose=way, length=12)
        path = assert_plays(active())
        for frame, obj in zip((0, -1), ends, strict=True):
            np.testing.assert_allclose(path[frame][:6], vertices_of(obj), atol=1e-5)
    choose(original)
    with pytest.raises(RuntimeError, match="Pose a Morph"):
        ops.morph(pose="TO")


def test_each_edit_is_one_undo_step_in_place_and_colours_stay():
    name = example("RANDOM_HULL", vertices=30).name
    t = drawing(active())
    (a, b), (c, d) = flips(t)[0][20], t.edges[-1].tolist()
    bpy.ops.ed.undo_push()
    states = []
    for operator, options in (
        (ops.flip_edge, {"a": a, "b": b}),
        (ops.delete_edge, {"a": c, "b": d}),
        (ops.add_edge, {"a": c, "b": d}),
        (ops.split_edge, {"a": c, "b": d}),
        (ops.delete_vertex, {"vertex": 0}),
        (ops.add_vertex, {"point": t.vertices[0], "join_to": int(t.edges[0, 1]) - 1}),
    ):
        states.append((edges(active()), colours(active())))
        operator("EXEC_DEFAULT", True, **options)
        assert bpy.data.objects.keys() == [name] and len(bpy.data.meshes) == 1
        assert edges(active()) != states[-1][0] and "Shellable" in answers()
        assert shown_edges(active()) == edges(active())
        assert_colours_stay(states[-1][1], active())
    for before in reversed(states):
        bpy.ops.ed.undo()
        assert (edges(active()), colours(active())) == before


def test_colours_that_the_user_or_the_model_chose_stay_too():
    mesh = primitive("ico_sphere", subdivisions=2).data
    paint = mesh.color_attributes.new("Paint", "FLOAT_COLOR", "POINT")
    for vertex, item in zip(mesh.vertices, paint.data, strict=True):
        item.color = (*np.abs(vertex.co), 1)
    mesh.color_attributes.active_color = paint
    ops.make_triangulation()
    stored, t, red = addon("model.colours"), drawing(active()), (1.0, 0.0, 0.0)
    a, b = t.edges[-1].tolist()
    chosen = {"faces": {70: red}, "edges": {(a, b): red}, "vertices": {b: red, 0: red}}
    stored.write(active().data, replace(stored.read(active().data), **chosen))
    ops.delete_vertex(vertex=0)
    found, now = stored.read(active().data), drawing(active())
    assert (found.edges, found.vertices) == ({(a - 1, b - 1): red}, {b - 1: red})
    assert [set(now.polygons[face]) for face in found.faces] == [{v - 1 for v in t.polygons[70]}]
    wrong = np.abs(found.paint.colours - np.abs(now.vertices[found.paint.corners[:, 1]])) > 1e-4
    # Only the new face has corners that its origin had not.
    assert len(np.unique(found.paint.corners[wrong.any(axis=1)], axis=0)) == 3


def test_a_refused_edit_says_why_and_changes_nothing():
    obj = example("FLIPPED", vertices=20)
    a, b = flips(drawing(obj))[1][0]
    before = snapshot()
    with pytest.raises(RuntimeError, match="would fold"):
        ops.flip_edge(a=a, b=b)
    with pytest.raises(RuntimeError, match="no vertex 20"):
        ops.delete_vertex(vertex=20)
    assert snapshot() == before and not refusals()[0].has_faults
    primitive("cube")
    with pytest.raises(RuntimeError, match="Make Sphere Triangulation"):
        ops.add_vertex(point=(0, 0, 1))


def test_an_edit_spares_a_linked_duplicate():
    first = example()
    bpy.ops.object.duplicate(linked=True)
    ops.delete_vertex(vertex=0)
    assert (len(edges(first)), len(edges(active()))) == (12, 8)


def in_edit_mode(obj, operator, *, edge=None, face=None):
    addon("scene.selection").show(
        bpy.context, obj, edges=[edge] if edge else (), faces=() if face is None else [face]
    )
    assert operator() == {"FINISHED"}


def test_a_folded_drawing_is_refused_and_never_mapped_afresh():
    obj = example("FLIPPED", vertices=20)
    ops.test_shellability()
    in_edit_mode(obj, bpy.ops.mesh.edge_rotate, edge=flips(drawing(obj))[1][0])
    for operator in (ops.test_shellability, ops.sink, ops.morph, ops.make_triangulation):
        with pytest.raises(RuntimeError, match="folded"):
            operator()
    assert len(bpy.data.objects) == 1 and obj.mode == "EDIT" and answers() == {}
    bpy.ops.object.mode_set(mode="OBJECT")
    folded = np.flatnonzero(oracle.signs(vertices_of(obj), triangles_of(obj)) <= 0).tolist()
    ops.select_faults()
    assert folded and selected_elements(obj)[1] == folded


def test_a_drawing_that_a_shape_key_folds_is_refused_too():
    obj = example("RANDOM_HULL", vertices=20)
    obj.shape_key_add()
    key = obj.shape_key_add()
    key.data[0].co, key.value = -key.data[0].co, 1
    with pytest.raises(RuntimeError, match="folded"):
        ops.test_shellability()


@pytest.mark.parametrize("by_test", [True, False])
@pytest.mark.parametrize(
    ("edit", "more"), [("edge_rotate", 0), ("poke", 3), ("dissolve_edges", -1)]
)
def test_a_legal_edit_in_edit_mode_shows_and_is_tested_in_place(edit, more, by_test):
    obj = example("RANDOM_HULL", vertices=20)
    ops.test_shellability()
    before, old = colours(obj), edges(obj)
    where = {"face": 3} if edit == "poke" else {"edge": flips(drawing(obj))[0][0]}
    in_edit_mode(obj, getattr(bpy.ops.mesh, edit), **where)
    assert answers() == {}
    now = {tuple(sorted(v.index for v in e.verts)) for e in bmesh.from_edit_mesh(obj.data).edges}
    if by_test:
        ops.test_shellability()
    else:
        bpy.ops.object.mode_set(mode="OBJECT")
        addon("operators.following").catch_up(bpy.context)
    assert bpy.data.objects[:] == [obj] and "Shellable" in answers()
    assert edges(obj) == now != old and len(now) == len(old) + more
    assert shown_edges(obj) == now
    assert_colours_stay(before, obj)


def test_an_edit_in_edit_mode_keeps_hidden_edges_hidden_and_helpers_last():
    obj = example("TREE", vertices=5)
    before = edges(obj)
    assert len(obj.data.vertices) >= 5
    ops.new_drawing()
    in_edit_mode(active(), bpy.ops.mesh.poke, face=0)
    ops.test_shellability()
    assert len(edges(active())) == 3 and drawing(active()).general
    choose(obj)
    in_edit_mode(obj, bpy.ops.mesh.poke, face=0)
    ops.test_shellability()
    assert before < edges(obj) and len(edges(obj)) == len(before) + 3


def test_verdicts_follow_the_pole_and_a_turn_of_the_object():
    obj = example(degrees=45)
    ops.test_shellability()
    obj.rotation_euler.x = 1.5
    bpy.context.view_layer.update()
    addon("operators.following").catch_up(bpy.context)
    followed = answers()
    ops.test_shellability()
    assert followed == answers() and followed["Sinkable"]
    obj.spheremorph.pole_mode = "CUSTOM"
    assert not answers()["Sinkable"] and radius(obj) > 1


def test_an_examples_twist_stays_adjustable_through_30_degrees(tmp_path):
    name = example(degrees=-5).name
    ops.sink(length=4)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "talk.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "talk.blend"))
    choose(obj := bpy.data.objects[name])
    before, seen = list(colours(obj).values()), []
    for degrees in (-1, 1, 29.9, 30.1):
        obj.spheremorph_example.twist = np.radians(degrees)
        seen.append((answers()["Shellable"], answers()["Sinkable"]))
    assert seen == [(True, True), (False, True), (False, True), (False, False)]
    assert radius(obj) == pytest.approx(1, abs=0.02) and list(colours(obj).values()) == before
    points = vertices_of(obj)
    obj.spheremorph_example.twist = 3
    assert "twist" in refusals()[0].message and np.array_equal(vertices_of(obj), points)
    ops.delete_edge(a=0, b=1)
    obj.spheremorph_example.twist = 0
    assert len(edges(obj)) == 11 and not ops.adjust_example.poll()


def test_a_slow_example_waits_for_apply():
    obj = example("FLIPPED", vertices=12)
    obj.spheremorph_example.vertices = 15
    assert len(obj.data.vertices) == 12
    ops.adjust_example()
    assert len(obj.data.vertices) == 15 and bpy.data.objects[:] == [obj] and len(colours(obj)) == 26


def test_the_map_shows_the_graph_and_the_pole_as_they_are_seen():
    obj = example()
    obj.rotation_euler = (0.4, 0.2, 0.1)
    ops.direction_map(detail=2)
    chart, turn = active(), np.array(obj.rotation_euler.to_matrix())

    def shown():
        depsgraph = bpy.context.evaluated_depsgraph_get()
        return np.array([vertex.co for vertex in chart.evaluated_get(depsgraph).data.vertices])

    def pin():
        head = shown()[np.linalg.norm(shown(), axis=1) > 1.1].mean(axis=0)
        return head / np.linalg.norm(head)

    points = vertices_of(obj) @ turn.T
    for a, b in edges(obj):
        middle = (points[a] + points[b]) / np.linalg.norm(points[a] + points[b])
        assert np.linalg.norm(shown() - middle, axis=1).min() < 0.06
    np.testing.assert_allclose(pin(), (0, 0, 1), atol=0.01)
    ops.pole_from_map(direction=(1, 0, 0))
    assert pin()[0] > 0.9
    obj.spheremorph.pole = (0, 1, 0)
    np.testing.assert_allclose(pin(), turn[:, 1], atol=0.01)


@pytest.mark.parametrize("pole", [(0, 0, 1), (0.2, -0.3, 1), (0, 0, -1)])
@pytest.mark.parametrize("view", ["Sphere", "Stereographic", "Gnomonic", "Side by Side"])
def test_the_mouse_finds_each_vertex_where_the_nodes_draw_it(view, pole):
    bpy.ops.object.camera_add(location=(1, -9, 3), rotation=(1.25, 0.1, 0.1))
    camera = bpy.context.scene.camera = active()
    obj, look = example("RANDOM_HULL", vertices=25), addon("model.look")
    obj.rotation_euler, obj.scale = (0.3, 0.5, 0.2), (1.5,) * 3
    obj.spheremorph.pole, obj.spheremorph.pole_mode = pole, "CUSTOM"
    look.set_input(obj, "View", view)
    look.set_input(obj, "Zoom", 1.3)
    depsgraph = bpy.context.evaluated_depsgraph_get()
    to_screen = np.array(camera.calc_matrix_camera(depsgraph) @ camera.matrix_world.inverted())

    def spots(dot_size):
        look.set_input(obj, "Dot Size", dot_size)
        shown = obj.evaluated_get(bpy.context.evaluated_depsgraph_get()).data
        return {vertex.co[:] for vertex in shown.vertices}

    dots = np.array([(*spot, 1) for spot in spots(0.01) - spots(0)])
    dots = dots @ (to_screen @ np.array(obj.matrix_world)).T
    t = drawing(obj)
    panes = addon("scene.panes").panes(obj, t, to_screen, camera)
    assert len(panes) == 1 + (view == "Side by Side")
    for pane in panes:
        pixels, seen = pane.pixels(t.vertices)
        assert seen.sum() > 5
        for pixel, vertex in zip(pixels[seen], t.vertices[seen], strict=True):
            assert np.linalg.norm(dots[:, :2] / dots[:, 3:] - pixel, axis=1).min() < 0.008
            assert pane.point(pixel)[0] @ vertex > 0.99

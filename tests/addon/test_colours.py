"""A model's own colours, the user's palette and chosen colours, and witnesses on the sphere."""

import bpy
import numpy as np
import pytest

from support.extension import addon
from support.pictures import arc_distances, go_to, linear, picture_of, style, unit
from support.playback import vertices_of
from support.scenes import active, choose, example, mesh_object, ops, primitive

pytestmark = pytest.mark.usefixtures("node_groups")

RED, GREEN, BLUE = np.eye(3)


def shown(obj, name):
    return addon("model.look").get_input(obj, name)


def face_colours(obj):
    """The different colours of the faces, unshaded."""
    style(obj, View="Stereographic", Zoom=0.1)
    picture = picture_of(obj)
    return np.unique(picture.colours[picture.faces.ravel()].round(3), axis=0)


def hues(obj, directions):
    """The strongest channel of the sphere's colour in each direction."""
    directions = unit(np.array(directions, dtype=float))
    return picture_of(obj).colours_under(0 * directions, directions).argmax(axis=1).tolist()


def material(colour=None):
    made = bpy.data.materials.new("Own")
    made.use_nodes = True
    base = made.node_tree.nodes["Principled BSDF"].inputs["Base Color"]
    if colour is not None:
        base.default_value = (*colour, 1)
    return made, base


def test_materials_are_the_default_and_stay_on_their_faces_through_a_morph():
    cube = primitive("cube")
    for colour in (RED, GREEN, BLUE):
        cube.data.materials.append(material(colour)[0])
    for face in cube.data.polygons:
        face.material_index = int(np.abs(face.normal).argmax())
    ops.morph(method="ONE_BEND", length=6)
    assert shown(active(), "Colour By") == "Model"
    go_to(1)
    assert hues(active(), np.vstack([np.eye(3), -np.eye(3)]) + 0.1) == [0, 1, 2] * 2


def test_vertex_colours_survive_welding_and_turning_the_faces():
    ico = primitive("ico_sphere", subdivisions=2)
    points = vertices_of(ico)[np.array([f.vertices[:] for f in ico.data.polygons])].reshape(-1, 3)
    soup = mesh_object(points, np.arange(len(points)).reshape(-1, 3)[:, ::-1])
    layer = soup.data.color_attributes.new("Scan", "BYTE_COLOR", "POINT")
    layer.data.foreach_set("color", np.where(points[:, :1] > 0, [*RED, 1], [*BLUE, 1]).ravel())
    ops.make_triangulation()
    assert len(active().data.vertices) == 42
    assert hues(active(), [(1, 0.1, 0.2), (-1, 0.1, 0.2)]) == [0, 2]


def test_a_texture_shows_detail_inside_a_face(tmp_path):
    cube, image = primitive("cube"), bpy.data.images.new("Stripes", 3, 1)
    image.pixels = np.column_stack([np.eye(3), np.ones(3)]).ravel()
    made, base = material()
    texture = made.node_tree.nodes.new("ShaderNodeTexImage")
    texture.image = image
    made.node_tree.links.new(texture.outputs[0], base)
    cube.data.materials.append(made)
    for loop in cube.data.loops:
        height = cube.data.vertices[loop.vertex_index].co.z
        cube.data.uv_layers[0].uv[loop.index].vector = (0.5 + height / 3, 0.5)
    ops.sink(length=4)
    go_to(1)
    assert hues(active(), [(1, 0.2, z) for z in (-0.9, 0.0, 0.9)]) == [0, 1, 2]
    ops.export_figure(filepath=str(tmp_path / "figure.svg"))
    assert "#77aadd" not in (tmp_path / "figure.svg").read_text()


def test_a_dense_grey_model_gets_smooth_colours_and_a_small_one_does_not():
    primitive("cube").data.materials.append(material()[0])
    ops.make_triangulation()
    assert shown(active(), "Colour By") == "Neighbours Differ"
    primitive("ico_sphere", subdivisions=4)
    ops.make_triangulation()
    assert shown(active(), "Colour By") == "Shape"
    picture = picture_of(active())
    assert np.ptp(picture.colours[picture.faces], axis=1).max() < 0.25
    assert np.ptp(picture.colours[picture.faces.ravel()], axis=0).min() > 0.4


def test_the_users_palette_replaces_every_colour(tmp_path):
    obj = example("RANDOM_HULL", vertices=20)
    own = {f"Colour_{i + 1}": (i / 10, 0.5, 0.25, 1) for i in range(7)}
    style(obj, Palette="Your Own", Line_Colour=(*GREEN, 1), **own)
    assert np.allclose(face_colours(obj), np.array(list(own.values()))[:, :3], atol=1e-3)
    assert len(picture_of(obj).inked("#00ff00")) and not len(picture_of(obj).inked("#1c2238"))
    ops.export_figure(filepath=str(tmp_path / "figure.svg"))
    assert "#00ff00" in (tmp_path / "figure.svg").read_text()


def test_chosen_elements_keep_their_colours_in_a_morph_that_bends_edges():
    obj = example("SCHONHARDT", 50)
    points, edges = vertices_of(obj), [edge.vertices[:] for edge in obj.data.edges]
    ops.colour_selected(vertices="2", colour=GREEN)
    ops.colour_selected(edges=" ".join(f"{a}-{b}" for a, b in edges), colour=BLUE)
    ops.colour_selected(faces="1", colour=RED)
    middle = points[list(obj.data.polygons[1].vertices)].mean(axis=0)
    ops.morph(method="ONE_BEND", length=20)
    go_to(1)
    picture = picture_of(active())
    assert np.linalg.norm(picture.inked("#00ff00") - points[2], axis=1).max() < 0.06
    assert arc_distances(picture.inked("#0000ff"), *points[np.array(edges).T]).min(1).max() < 0.03
    assert picture.colours_under(np.zeros((1, 3)), middle[None])[0, 1:].max() == 0
    go_to(10)
    style(active(), Dot_Size=0)
    assert len(picture_of(active()).inked("#1c2238")) == 0
    ops.clear_colours()
    assert len(picture_of(active()).inked("#0000ff")) == 0 < len(picture_of(obj).inked("#0000ff"))


def test_a_selected_triangle_colours_its_polygon_and_the_rest_can_pale():
    primitive("cube")
    ops.make_triangulation()
    obj = active()
    addon("scene.selection").show(bpy.context, obj, faces=[0])
    ops.colour_selected(colour=RED)
    colours = addon("model.colours").read(obj.data)
    assert obj.mode == "OBJECT" and (len(colours.faces), colours.edges) == (1, {})
    style(obj, Pale_the_Rest=True)
    *others, red = sorted(face_colours(obj).tolist(), key=min, reverse=True)
    assert red == RED.tolist() and np.abs(others - linear("#eef0f4")).max() < 0.15


@pytest.mark.parametrize(
    ("listed", "cause"),
    [
        ({"faces": "8"}, "no face"),
        ({"vertices": "x"}, "no vertex"),
        ({"edges": "1"}, "two ends"),
        ({"edges": "1-1"}, "no edge"),
    ],
)
def test_a_wrong_list_is_refused(listed, cause):
    example()
    with pytest.raises(RuntimeError, match=cause):
        ops.colour_selected(**listed)


def test_a_witness_is_lit_on_the_sphere_for_as_long_as_it_is_true():
    obj = example("SCHONHARDT", 50)
    ops.test_shellability()
    faces = sorted(addon("model.verdicts").current(obj)["Sinkable"].faces)
    middles = unit(vertices_of(obj)[np.array([f.vertices[:] for f in obj.data.polygons])].sum(1))

    def reds():
        red, green, _ = picture_of(obj).colours_under(0 * middles, middles).T
        return set(np.flatnonzero(red > 4 * green).tolist())

    red_anyway = reds()
    assert red_anyway.isdisjoint(faces)

    def lit():
        return sorted(reds() - red_anyway)

    ops.show_witness(verdict="SINKABLE")
    assert obj.mode == "OBJECT" and lit() == faces
    obj.rotation_euler.x = 1.0
    assert lit() == []
    obj.rotation_euler.x = 0.0
    choose(obj)
    ops.show_witness(verdict="SHELLABLE")
    assert len(picture_of(obj).inked("#c81e32")) and lit() == []
    ops.show_witness(verdict="SHELLABLE")
    assert not len(picture_of(obj).inked("#c81e32"))


def test_great_circles_run_through_every_edge_and_nowhere_else():
    obj = example("SCHONHARDT", 20)
    style(obj, Show_Great_Circles=True)
    tails, heads = vertices_of(obj)[np.array([edge.vertices[:] for edge in obj.data.edges]).T]
    points = unit(picture_of(obj).inked("#1453d1"))
    assert np.abs(points @ unit(np.cross(tails, heads)).T).min(axis=1).max() < 0.005
    assert (points @ -unit(tails + heads).T).max(axis=0).min() > 0.99


@pytest.mark.parametrize("view", ["Sphere", "Stereographic"])
def test_the_viewports_sketch_has_the_full_pictures_faces_and_edges(view):
    obj = example("RANDOM_HULL", vertices=3100)
    ops.colour_selected(vertices="5", colour=GREEN)
    style(obj, View=view, Quick_Viewport=False)
    full = picture_of(obj)
    style(obj, Quick_Viewport=True)
    sketch = picture_of(obj)
    assert len(sketch.points) < 0.7 * len(full.points) and len(sketch.inked("#00ff00"))
    ends = full.points[full.faces[:: len(full.faces) // 300]].mean(axis=1)
    rays = unit(ends) if view == "Sphere" else np.tile((0, 0.94, -0.34), (len(ends), 1))
    colours = [one.colours_under(ends - 0.3 * rays, rays) for one in (full, sketch)]
    assert (np.abs(colours[0] - colours[1]).max(axis=1) < 0.05).mean() > 0.97
    if view == "Sphere":
        ink = unit(sketch.inked("#1c2238"))
        assert (vertices_of(obj)[::20] @ ink.T).max(axis=1).min() > np.cos(0.004)

"""The sphere map of meshes that are not star-shaped."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import spheremorph as sm
from spheremorph.meshes.sphere_map.mapping import sphere_map
from support import models, oracle
from support.drawing_checks import check_drawing, loops, same_directions, thinnest


@pytest.mark.parametrize(
    ("make", "width"),
    [
        (models.horseshoe, 0.2),
        (lambda: models.snake(3, 400), 1e-3),
        (lambda: models.snake(70, 12), 1e-3),
        (lambda: models.spider(5, 60), 1e-3),
    ],
)
def test_long_limbs_stay_fat_in_float32(make, width):
    points, polygons = make()
    t = sm.from_mesh(points, polygons)
    check_drawing(t)
    assert (t.provenance.method, t.provenance.repairs) == ("map", ())
    assert t.polygons == loops(polygons)
    assert len(t.vertices) == len(points)
    assert thinnest(t) > width


@pytest.mark.parametrize("count", [4, 5, 6, 300])
@pytest.mark.parametrize("keep", [slice(0, 2), slice(1, 3)])
def test_stacked_triangles_are_mapped(count, keep):
    faces, top = [[0, 2, 1]], [0, 1, 2]
    for vertex in range(3, count):
        a, b, c = top
        top = [*top[keep], vertex]
        faces += [f for f in ([a, b, vertex], [b, c, vertex], [c, a, vertex]) if f != top]
    faces = np.array([*faces, top])
    assert oracle.is_embedding(sphere_map(faces).astype(np.float32), faces, full=True)


def test_the_map_faces_the_way_the_model_does():
    points, polygons = models.spider(5, 6)
    t = sm.from_mesh(points, polygons)
    cosines = (oracle.directions(points - points.mean(axis=0)) * t.vertices).sum(axis=1)
    assert np.degrees(np.arccos(cosines)).mean() < 25
    turn = Rotation.random(random_state=1).as_matrix()
    assert same_directions(sm.from_mesh(points @ turn, polygons).vertices, t.vertices @ turn, 1e-5)


def test_two_quads_about_a_vertex_of_degree_two_do_not_share_a_diagonal():
    points, polygons = models.horseshoe()
    a, b, c, d = polygons[0]
    middle = points[polygons[0]].mean(axis=0)
    points[[b, d]] += 5 * (points[[b, d]] - middle)
    # Folded up, both quads would rather have the short diagonal from a to c.
    lifted = middle + 3 * np.cross(points[b] - points[a], points[c] - points[b])
    halves = [[a, b, c, len(points)], [c, d, a, len(points)]]
    t = sm.from_mesh(np.vstack([points, lifted]), halves + polygons[1:])
    check_drawing(t)
    assert (t.provenance.method, len(t.added_vertices)) == ("map", 0)


def test_progress_rises_and_can_cancel():
    mesh, fractions = models.spider(3, 4), []
    sm.from_mesh(*mesh, progress=lambda fraction, label: fractions.append(fraction))
    assert len(fractions) > 20
    assert fractions[-1] == 1 and (np.diff(fractions) > -1e-9).all()
    with pytest.raises(sm.Cancelled):
        sm.from_mesh(*mesh, progress=lambda fraction, label: fraction < 0.5)

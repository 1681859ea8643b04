import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spheremorph as sm
from spheremorph.geometry.arrays import angles, rescaled
from spheremorph.geometry.poles import LONGEST_NUDGE, settle, upright
from spheremorph.geometry.predicates import GreatCircles, orientations
from support.oracle import exact_det

OCTAHEDRON = np.array([(1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1)], float)
FACES = [(i, (i + 1) % 4, 4) for i in range(4)] + [((i + 1) % 4, i, 5) for i in range(4)]
TETRAHEDRON_FACES = [(0, 1, 2), (1, 0, 3), (2, 1, 3), (0, 2, 3)]

vectors = st.tuples(*[st.floats(allow_nan=False, allow_infinity=False)] * 3)


@given(vectors, vectors, vectors)
def test_signs_are_exact_for_any_floats(a, b, c):
    expected = np.sign(exact_det(a, b, c))
    assert orientations(np.array([a]), np.array([b]), np.array([c]))[0] == expected
    assert GreatCircles(np.array([b]), np.array([c])).sides(np.array(a))[0] == expected


def test_signs_are_exact_where_floats_are_wrong():
    a, b = np.random.default_rng(1).normal(size=(2, 500, 3))
    c = 0.3 * a + 0.7 * b
    expected = [np.sign(exact_det(*rows)) for rows in zip(a, b, c, strict=True)]
    assert orientations(a, b, c).tolist() == expected
    assert (np.sign((a * np.cross(b, c)).sum(axis=1)) != expected).any()


def test_a_triangulation_keeps_its_input_and_is_immutable():
    t = sm.SphereTriangulation(OCTAHEDRON * np.arange(1, 7)[:, None], FACES)
    assert t.vertices[5].tolist() == [0, 0, -6]
    assert t.faces.tolist() == [list(face) for face in FACES]
    with pytest.raises(ValueError, match="read-only"):
        t.vertices[0] = 1
    with pytest.raises(AttributeError):
        t.faces = None


@pytest.mark.parametrize(("height", "everted"), [(0.5, None), (0.0, 0), (-0.5, 0)])
def test_one_face_may_hold_a_hemisphere(height, everted):
    points = [(1, 0, height), (-1, 1, height), (-1, -1, height), (0, 0, -1)]
    assert sm.SphereTriangulation(points, TETRAHEDRON_FACES).everted == everted


def test_one_folded_face_is_not_taken_for_an_everted_one():
    points = [(1, 0, 1), (-1, 1, 1), (-1, -1, 1), (0, 0, -1), (-1.1, 0, 1)]
    faces = [(0, 1, 4), (1, 2, 4), (2, 0, 4), *TETRAHEDRON_FACES[1:]]
    with pytest.raises(sm.MeshError, match="1 face is folded") as caught:
        sm.SphereTriangulation(points, faces)
    assert caught.value.faces == (1,)


def test_a_double_cover_is_refused():
    turn = np.arange(5) * 4 * np.pi / 5
    points = [*np.column_stack([np.cos(turn), np.sin(turn), 0 * turn]), (0, 0, 1), (0, 0, -1)]
    faces = [(i, (i + 1) % 5, 5) for i in range(5)] + [((i + 1) % 5, i, 6) for i in range(5)]
    with pytest.raises(sm.MeshError, match="2 times"):
        sm.SphereTriangulation(points, faces)


@pytest.mark.parametrize(
    ("points", "faces", "words"),
    [
        (OCTAHEDRON, np.array(FACES)[:, ::-1], "clockwise"),
        (OCTAHEDRON, FACES[1:], "8 faces"),
        (OCTAHEDRON, [FACES[0][::-1], *FACES[1:]], "3 edges"),
        (OCTAHEDRON, [(0, 1, 9), *FACES[1:]], "0 to 5"),
        (OCTAHEDRON, [(0, 1), *FACES[1:]], "rows of three"),
        (OCTAHEDRON[:3], FACES, "four vertices"),
        ([(np.nan, 0, 0), *OCTAHEDRON[1:]], FACES, "non-finite"),
        ([(0, 0, 0), *OCTAHEDRON[1:]], FACES, "no direction"),
        ([(0, 1, 0), *OCTAHEDRON[1:]], FACES, "flat"),
    ],
)
def test_bad_input_names_its_cause(points, faces, words):
    with pytest.raises(sm.SphereMorphError, match=words):
        sm.SphereTriangulation(points, faces)


def test_polygons_come_from_their_triangles():
    t = sm.SphereTriangulation(OCTAHEDRON, FACES, [0, 0, 0, 0, 1, 2, 3, 4])
    assert t.polygons[0] == (0, 1, 2, 3)
    assert t.added_vertices.tolist() == [4]
    assert t.added_edges.tolist() == [[0, 4], [1, 4], [2, 4], [3, 4]]


@pytest.mark.parametrize(
    ("pole", "nudged"), [((0, 0, 2), True), ((1, 1, 0), True), ((1, 1e-300, 1), False)]
)
def test_only_a_pole_on_the_graph_is_nudged(pole, nudged):
    poles = settle(sm.SphereTriangulation(OCTAHEDRON, FACES), pole)
    assert poles.nudged == nudged
    assert angles(poles.pole, np.array(pole, float)) <= (LONGEST_NUDGE if nudged else 0)
    a, b, c = OCTAHEDRON[list(FACES[poles.north])]
    assert all(exact_det(poles.pole, p, q) > 0 for p, q in ((a, b), (b, c), (c, a)))


@pytest.mark.parametrize("pole", [(0, 0, 0), (1, 2), (np.inf, 0, 0), "up"])
def test_bad_poles_are_refused(pole):
    with pytest.raises(sm.InputError, match="pole"):
        settle(sm.SphereTriangulation(OCTAHEDRON, FACES), pole)


@pytest.mark.parametrize("pole", [(0, 0, 1), (0, 0, -1), (1e-9, 0, -1), (3, -4, 0)])
def test_upright_turns_the_pole_up(pole):
    pole = np.array(pole, float)
    assert np.allclose(upright(pole) @ pole, (0, 0, np.linalg.norm(pole)), atol=1e-14)


def test_rescaling_leaves_unit_vectors_alone():
    vectors = np.array([(0.6, 0.8, 0), (0, 0, 1), (3e200, 4e200, 0)])
    result = rescaled(vectors)
    assert np.array_equal(result[:2], vectors[:2])
    assert 0.75 <= np.linalg.norm(result[2]) < 1.5

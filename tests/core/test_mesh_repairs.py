"""Quiet repairs, refusals, salvage and limits."""

import networkx as nx
import numpy as np
import pytest

import spheremorph as sm
from support import models
from support.drawing_checks import check_drawing, loops, same_directions, thinnest


def refused(*mesh, **options):
    with pytest.raises(sm.MeshError) as caught:
        sm.from_mesh(*mesh, **options)
    return caught.value


@pytest.mark.parametrize("make", [models.cube, models.horseshoe])
@pytest.mark.parametrize("shift", [0, 9])
@pytest.mark.parametrize("count", [2, 3, 5, None])
def test_winding_is_put_right(make, shift, count):
    points, polygons = make()
    count = count or len(polygons)
    wrong = [p[:1] + p[:0:-1] for p in polygons[:count]] + polygons[count:]
    t = sm.from_mesh(points + shift, wrong)
    assert t.polygons == loops(polygons)
    assert t.provenance.repairs == (f"turned {count} faces outward",)


def test_loose_elements_are_removed():
    points, polygons = models.cube()
    t = sm.from_mesh(
        np.vstack([(1e30, 0, 0), (0, 0, 0), points]),
        np.array(polygons) + 2,
        edges=[(0, 1), (1, 2), *(np.array(models.edges_of(polygons)) + 2)],
    )
    assert t.provenance.repairs == ("removed 2 loose edges", "removed 2 loose vertices")
    assert t.provenance.source_vertices.tolist() == list(range(2, 10))
    assert same_directions(t.vertices, points)


@pytest.mark.parametrize(
    ("extra", "repair"),
    [
        (lambda p: [p[0], p[1][::-1], p[1][1:] + p[1][:1]], "removed 3 duplicate faces"),
        (lambda p: [[0, 1, 8], [8, 1, 0]], "removed 2 duplicate faces"),
        (lambda p: [[0, 0, 1], [2, 2, 2], [0, 1], []], "removed 4 zero-area faces"),
        (lambda p: [[0, 9, 1]], "removed 1 zero-area face"),
        (lambda p: [[8, 10, 11]], "removed 1 zero-area face"),
    ],
)
def test_spare_faces_are_removed(extra, repair):
    points, polygons = models.cube()
    more = [(2, 2, 2), (points[0] + points[1]) / 2, (3, 3, 3), (4, 4, 4)]
    t = sm.from_mesh(np.vstack([points, more]), polygons + extra(polygons))
    assert t.provenance.repairs[0] == repair
    assert t.polygons == loops(polygons)


@pytest.mark.parametrize(("along", "vertices"), [(0.5, 9), (0.0, 8)])
def test_a_zero_area_face_within_the_surface_does_not_spoil_the_projection(along, vertices):
    points, faces = models.triangles(*models.cube())
    a, b, c = faces[0]
    points = np.vstack([points, points[a] + along * (points[b] - points[a])])
    t = sm.from_mesh(points, [[a, 8, c], [8, b, c], [a, b, 8], *faces[1:]])
    check_drawing(t)
    assert (t.provenance.method, len(t.vertices)) == ("origin", vertices)
    assert "zero-area" in t.provenance.repairs[-1]
    assert thinnest(t) > 0.1


@pytest.mark.parametrize("noise", [0, 1e-7])
def test_a_soup_is_welded(noise):
    points, polygons = models.soup(*models.triangles(*models.cylinder(8)))
    t = sm.from_mesh(points + np.random.default_rng(0).normal(0, noise, points.shape), polygons)
    assert t.provenance.repairs == ("welded 68 split vertices",)
    assert same_directions(t.vertices[t.faces], points[np.array(polygons)], 1e-6)


@pytest.mark.parametrize("prepare", [lambda *mesh: mesh, models.soup])
def test_vertices_that_only_touch_are_not_welded(prepare):
    points, polygons = models.horseshoe()
    points[(points == (1, 0, 2)).all(axis=1)] = (2, 0, 2)
    t = sm.from_mesh(*prepare(points, polygons))
    check_drawing(t)
    assert len(t.vertices) == len(points)


def test_holes_are_counted_and_their_rims_named():
    points, polygons = models.cylinder(6)
    error = refused(points, polygons[:-2])
    assert (error.causes, error.repairable) == ({"holes": 2}, True)
    assert "open" in str(error) and "2 holes" in str(error)
    assert sorted(error.edges) == models.edges_of(polygons[-2:])


def test_the_smaller_pieces_are_named_by_area_not_by_faces():
    points, faces = models.ball(30)
    error = refused(*models.together((points + 9, faces), models.cube()))
    assert (error.causes, error.faces) == ({"pieces": 2}, tuple(range(56)))


@pytest.mark.parametrize(("handles", "holes"), [(1, 0), (2, 0), (2, 1)])
def test_the_loops_named_for_handles_cut_the_surface_open_without_parting_it(handles, holes):
    cells = [(x, y, 0) for x in range(2 * handles + 1) for y in range(3) if (x % 2, y) != (1, 1)]
    points, polygons = models.voxels(cells)
    error = refused(points, polygons[holes:])
    assert error.causes == {"handles": handles} | ({"holes": 1} if holes else {})
    assert error.repairable
    cut = nx.Graph(error.edges)
    assert len(nx.cycle_basis(cut)) >= 2 * handles
    faces = nx.Graph()
    for face, polygon in enumerate(polygons[holes:]):
        faces.add_node(face)
        faces.add_edges_from((face, e) for e in models.edges_of([polygon]) if e not in error.edges)
    assert nx.is_connected(faces)


def test_a_pinched_vertex_is_named():
    points, polygons = models.voxels([(0, 0, 0), (1, 1, 1)])
    error = refused(points, polygons)
    assert error.causes == {"pinched vertices": 1}
    assert points[list(error.vertices)].tolist() == [[1, 1, 1]]


def test_a_non_manifold_edge_is_named():
    points, polygons = models.voxels([(0, 0, 0), (1, 1, 0)])
    error = refused(points, polygons)
    assert error.causes == {"non-manifold edges": 1}
    assert sorted(points[list(*error.edges)].tolist()) == [[1, 1, 0], [1, 1, 1]]


def test_a_one_sided_surface_is_refused_with_an_edge_across_it():
    error = refused(*models.moebius(8))
    assert (error.causes, error.repairable) == ({"holes": 1, "one-sided": 1}, False)
    assert len(error.edges) == 16 + 1


def test_a_face_that_visits_a_vertex_twice_is_named():
    points, polygons = models.cube()
    assert refused(points, [*polygons, [0, 1, 2, 0, 5, 6]]).faces == (6,)


def test_meshes_with_no_shape_are_refused():
    points, polygons = models.cube()
    assert refused(points[:3], [[0, 1, 2]]).causes == {"too few vertices": 3}
    assert refused(points, [[0, 1, 2], [2, 1, 0]]).causes == {"too few vertices": 3}
    assert refused([], []).causes == {"too few vertices": 0}
    assert refused(points, []).causes == {"loose vertices": 8}
    assert refused(0 * points, polygons).causes == {"coincident vertices": 8}
    points[[2, 5], 0] = np.nan, np.inf
    error = refused(points, polygons)
    assert (error.causes, error.vertices) == ({"non-finite coordinates": 2}, (2, 5))


def test_salvage_keeps_the_largest_piece_and_closes_its_holes():
    points, polygons = models.uv_sphere(12, 8)
    body = [p for face, p in enumerate(polygons) if face not in (30, 43, 70, 71)]
    mesh = models.together((0.1 * models.cube()[0], models.cube()[1][1:]), (points, body))
    assert refused(*mesh).repairable
    t = sm.from_mesh(*mesh, salvage=True)
    check_drawing(t)
    assert t.provenance.repairs == (
        "dropped 1 smaller piece",
        "closed 3 holes",
        "kept 86 vertices of 94",
    )
    assert t.polygons[:-3] == loops(body)
    assert same_directions(t.vertices, points)


@pytest.mark.parametrize(
    "change",
    [
        {"vertices": "cube"},
        {"vertices": None},
        {"vertices": np.zeros((8, 2))},
        {"vertices": np.zeros((8, 3), dtype=complex)},
        {"vertices": [[0, 0, 0], [1, 1]]},
        {"polygons": None},
        {"polygons": [0, 1, 2]},
        {"polygons": [[0, 1, 8]]},
        {"polygons": [[0, 1, -1]]},
        {"polygons": [[0, 1, 10**30]]},
        {"polygons": [[0, 1.5, 2]]},
        {"polygons": np.zeros((2, 3, 3), dtype=int)},
        {"edges": [[0, 1, 2]]},
        {"origin": (0, 0)},
        {"origin": (0, 0, np.nan)},
    ],
)
def test_malformed_arguments_are_refused(change):
    points, polygons = models.cube()
    with pytest.raises(sm.InputError, match=next(iter(change))):
        sm.from_mesh(**{"vertices": points, "polygons": polygons, **change})


@pytest.mark.parametrize("call", ["from_mesh", "from_drawing"])
def test_a_mesh_past_the_limits_is_refused_before_it_is_copied(call):
    points, polygons = models.cube()
    with pytest.raises(sm.LimitError, match="vertices"):
        getattr(sm, call)(np.broadcast_to(points[0], (10**12, 3)), polygons)
    with pytest.raises(sm.LimitError, match="corners"):
        getattr(sm, call)(points, np.broadcast_to(polygons[0], (10**12, 4)))

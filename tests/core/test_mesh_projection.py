"""Projection from the origin or the kernel, and drawings that are taken as they are."""

import numpy as np
import pytest
from scipy.optimize import linprog

import spheremorph as sm
from support import models, oracle
from support.drawing_checks import check_drawing, loops, same_directions, thinnest

PRIMITIVES = [models.cube, models.uv_sphere, models.cone, models.cylinder]
TETRAHEDRON = models.hull(np.array([(1.0, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]))


@pytest.mark.parametrize("make", [*PRIMITIVES, lambda: models.ball(60)])
def test_a_valid_origin_is_used_and_nothing_is_renumbered(make):
    points, polygons = make()
    t = sm.from_mesh(points, polygons, origin=(0.1, 0.2, -0.3))
    check_drawing(t)
    assert (t.provenance.method, t.provenance.repairs) == ("origin", ())
    assert same_directions(t.vertices, points - (0.1, 0.2, -0.3))
    assert t.polygons == loops(polygons)
    added = set(map(tuple, t.added_edges.tolist()))
    assert set(map(tuple, t.edges.tolist())) - added == set(models.edges_of(polygons))
    assert np.allclose(t.provenance.model * t.provenance.radius + t.provenance.centre, points)


@pytest.mark.parametrize("make", [*PRIMITIVES, lambda: TETRAHEDRON])
@pytest.mark.parametrize("shift", [(0, 0, 5), (0, 0, -5), (7, 7, -7), (-7, 7, -7), (1e6, 0, 0)])
def test_a_model_away_from_its_origin_is_projected_from_its_kernel(make, shift):
    points, polygons = make()
    t = sm.from_mesh(points + shift, polygons)
    check_drawing(t)
    assert t.provenance.method == "kernel"
    assert np.allclose((t.provenance.centre - shift)[:2], 0, atol=1e-6)
    assert same_directions(t.vertices, points + shift - t.provenance.centre)


@pytest.mark.parametrize("make", [*PRIMITIVES, lambda: models.cylinder(80)])
@pytest.mark.parametrize("seed", range(3))
def test_the_added_edges_leave_a_convex_model_coherent(make, seed):
    points, polygons = make()
    names = np.random.default_rng(seed).permutation(len(points)) if seed else np.arange(len(points))
    t = sm.from_mesh(points[np.argsort(names)], [names[p] for p in polygons], origin=(0, 0.1, 0))
    assert sm.coherence(t).coherent


def test_a_long_box_is_seen_from_its_middle():
    points, polygons = models.cube()
    t = sm.from_mesh(points * (1, 2, 30) + 100, polygons)
    assert np.allclose(t.provenance.centre, 100)


def test_the_kernel_is_found_where_the_mean_vertex_is_outside_it():
    arm = [(i, 0, 0) for i in range(9)] + [(0, i, 0) for i in range(9)]
    points, polygons = models.triangles(*models.voxels(arm))
    t = sm.from_mesh(points, polygons, origin=points.mean(axis=0))
    assert t.provenance.method == "kernel"
    assert np.allclose(t.provenance.centre, 0.5, atol=0.05)


@pytest.mark.parametrize("seed", range(12))
def test_a_mesh_is_projected_exactly_when_the_whole_linear_program_finds_a_kernel(seed):
    random = np.random.default_rng(seed)
    points, faces = models.uv_sphere(16, 10)
    points, faces = models.triangles(points + random.normal(0, 0.018, points.shape) + 5, faces)
    a, b, c = points[np.array(faces)].transpose(1, 0, 2)
    normals = oracle.directions(np.cross(b - a, c - a))
    rows, offsets = np.column_stack([normals, np.ones(len(a))]), (normals * a).sum(axis=1)
    radius = linprog([0, 0, 0, -1], rows, offsets, bounds=(None, None)).x[3]
    t = sm.from_mesh(points, faces)
    check_drawing(t)
    assert t.provenance.method == ("kernel" if radius > 0 else "map")
    if radius > 0:
        assert (offsets - normals @ t.provenance.centre).min() > 0.89 * radius


@pytest.mark.parametrize("make", [models.cube, lambda: models.triangles(*models.cube())])
@pytest.mark.parametrize("origin", [(0, 0, 1), (1, 1, 1), (1, 1, 0), (0.3, 0.1, 1), (0, 0, -1)])
@pytest.mark.parametrize("scale", [1, 1 - 1e-7, 1 - 1e-4, 1 + 1e-7, 1 + 1e-4])
def test_an_origin_on_the_surface_gives_way_to_the_kernel(make, origin, scale):
    t = sm.from_mesh(*make(), origin=np.multiply(origin, scale))
    assert t.provenance.method == "kernel"
    assert thinnest(t) > 0.8


@pytest.mark.parametrize("mesh", [models.ball(20), models.uv_sphere(5, 6)])
def test_a_flat_model_is_mapped_and_not_seen_edge_on(mesh):
    t = sm.from_mesh(mesh[0] * (1, 1, 1e-8), mesh[1])
    assert t.provenance.method == "map"
    assert thinnest(t) > 0.1


def test_warped_quads_are_split_along_the_diagonal_that_is_valid():
    points, polygons = models.uv_sphere(12, 8)
    random = np.random.default_rng(1)
    points = points * random.uniform(0.5, 1.5, (len(points), 1))
    for shift in (0, 9):
        t = sm.from_mesh(points + shift, polygons)
        check_drawing(t)
        assert t.provenance.method == ("kernel" if shift else "origin")


def test_a_cap_too_fine_for_ears_gets_a_helper_vertex():
    points, polygons = models.cylinder(1500)
    t = sm.from_mesh(points, polygons)
    check_drawing(t)
    assert t.polygons == loops(polygons)
    assert thinnest(t) > 1e-3
    assert t.provenance.source_vertices[-3:].tolist() == [2999, -1, -1]
    helpers = t.provenance.model[-2:] * t.provenance.radius
    assert np.allclose(helpers, [(0, 0, -1), (0, 0, 1)])


@pytest.mark.parametrize("scaled", [False, True])
def test_an_ugly_triangulation_comes_through_unchanged(scaled):
    given = sm.examples.antipodal(30, 1)
    lengths = np.random.default_rng(0).uniform(1, 9, (len(given.vertices), 1)) if scaled else 1
    t = sm.from_mesh(given.vertices * lengths, given.faces)
    assert np.array_equal(t.faces, given.faces)
    assert same_directions(t.vertices, given.vertices)
    assert np.array_equal(sm.from_mesh(t.vertices, t.faces).vertices, t.vertices)


@pytest.mark.parametrize("form", ["keys", "unit", "plane", "unit and turned", "unit and rewound"])
@pytest.mark.parametrize(
    "make",
    [
        lambda: sm.examples.schonhardt(0.3),
        lambda: sm.examples.random_hull(40, 2),
        lambda: sm.from_mesh(*TETRAHEDRON),
        lambda: sm.from_mesh(*models.uv_sphere()),
    ],
)
def test_a_sunk_frame_is_taken_as_it_is(make, form):
    given = make()
    frame = sm.sink(given, (0, 0, 1)).keys[-1].astype(float)
    if form != "keys":
        frame = frame / -frame[:, 2:] if form == "plane" else oracle.directions(frame)
    if form == "unit and turned":
        frame = frame[:, [2, 0, 1]]
    t = sm.from_mesh(frame, given.faces[:, [0, 2, 1]] if "rewound" in form else given.faces)
    check_drawing(t, full=False)
    assert t.provenance.method == "drawing"
    assert t.everted is not None
    assert np.array_equal(t.faces, given.faces)
    assert same_directions(t.vertices, frame)


@pytest.mark.parametrize("make", [models.cube, lambda: models.cylinder(6), models.horseshoe])
def test_a_sunk_frame_of_polygons_is_taken_as_it_is(make):
    given = sm.from_mesh(*make())
    frame = sm.sink(given, (0, 0, 1)).keys[-1]
    t = sm.from_mesh(frame, given.polygons)
    check_drawing(t)
    assert (t.provenance.method, t.polygons) == ("drawing", given.polygons)
    assert same_directions(t.vertices[: len(frame)], frame)


@pytest.mark.parametrize("rewound", [False, True])
def test_a_convex_model_just_beside_its_origin_is_no_sunk_frame(rewound):
    points, faces = TETRAHEDRON
    for origin in (-0.4 * points[0], 1.2 * points[0]):
        t = sm.from_mesh(points, [f[::-1] for f in faces] if rewound else faces, origin=origin)
        assert t.provenance.method == "kernel"
    assert sm.from_mesh(*models.cube(), origin=(0, 0, 1.2)).provenance.method == "kernel"


@pytest.mark.parametrize("seed", range(6))
def test_the_lengths_in_a_sunk_frame_do_not_matter(seed):
    given = sm.examples.random_hull(12, seed)
    frame = oracle.directions(sm.sink(given, (0, 0, 1)).keys[-1])
    t = sm.from_mesh(frame * 10 ** np.random.default_rng(seed).uniform(0, 8, (12, 1)), given.faces)
    assert (t.provenance.method, t.provenance.repairs) == ("drawing", ())
    assert same_directions(t.vertices, frame)


def test_an_origin_a_hair_above_a_top_face_is_no_sunk_frame():
    points, faces = models.cone(3)
    t = sm.from_mesh(-points, faces, origin=(0, 0, 1 + 1e-6))
    assert t.provenance.method == "kernel"

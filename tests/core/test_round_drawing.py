from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.sparse import lil_array
from scipy.spatial.distance import pdist
from scipy.spatial.transform import Rotation

import spheremorph as sm
from spheremorph.layout.cables import lifts_to_convex
from spheremorph.layout.drawing import round_embedding
from support.convex_solids import cone, drawing, globe, hull, prism, voronoi
from support.oracle import directions, exact_det, is_embedding, signs
from support.polygon_graphs import thinned
from support.shared import SHARED, case, needs_shared, read_obj


def rounded_off(t):
    """``round_embedding(t)``, with the checks that hold for every input."""
    result = round_embedding(t)
    assert np.array_equal(result.faces, t.faces)
    assert np.array_equal(result.face_polygons, t.face_polygons)
    assert np.array_equal(result.vertices, result.vertices.astype(np.float32))
    assert is_embedding(result.vertices, result.faces, full=True)
    return result


def is_coherent(t):
    """Whether heights from a linear program make every fold convex, in exact arithmetic."""
    apex = {(a, b): c for f in t.faces.tolist() for a, b, c in (f, f[1:] + f[:1], f[2:] + f[:2])}
    folds, matrix = [], lil_array((len(t.edges), len(t.vertices)))
    for row, (a, b) in enumerate(t.edges.tolist()):
        c, d = apex[a, b], apex[b, a]
        others = {a: (b, d, c), b: (a, c, d), c: (a, d, b), d: (a, b, c)}
        fold = {v: exact_det(*t.vertices[list(rest)]) for v, rest in others.items()}
        folds.append(fold)
        for v, value in fold.items():
            matrix[row, v] = float(-value / max(fold[c], fold[d]))
    found = linprog(np.ones(len(t.vertices)), matrix, -np.ones(len(folds)), bounds=(1, None))
    return found.success and all(
        sum(Fraction(found.x[v]) * value for v, value in fold.items()) > 0 for fold in folds
    )


def corners(t):
    return [(p[i - 2], p[i - 1], p[i]) for p in t.polygons for i in range(len(p))]


def has_positive_springs(result):
    """Whether positive springs on the graph's own edges hold every vertex, but for rounding."""
    edges = [(a, b) for a, b, _ in corners(result) if a < b]
    torques = np.zeros((len(edges), len(result.vertices), 3))
    for edge, (a, b) in enumerate(edges):
        torques[edge, a] = np.cross(result.vertices[a], result.vertices[b])
        torques[edge, b] = -torques[edge, a]
    rows = torques.reshape(len(edges), -1).T
    limits = np.full(2 * len(rows), 1e-4)
    return linprog(np.ones(len(edges)), np.vstack([rows, -rows]), limits, bounds=(1, None)).success


def thinnest(t):
    a, b, c = directions(t.vertices)[corners(t)].transpose(1, 0, 2)
    sides = [np.linalg.norm(np.cross(p, q), axis=1) for p, q in ((a, b), (b, c), (c, a))]
    return ((a * np.cross(b, c)).sum(axis=1) / np.max(sides, axis=0)).min()


def test_the_oracle_knows_the_twisted_octahedra():
    assert is_coherent(sm.examples.schonhardt(-0.01))
    assert not is_coherent(sm.examples.schonhardt(0.01))


@pytest.mark.parametrize(
    ("t", "cosine"),
    [
        (sm.examples.schonhardt(0.9), 0.0),
        (sm.examples.shaddock(0.9), 5**-0.5),
        (drawing(*cone(3)), -1 / 3),
        (drawing(*prism(4)), 1 / 3),
    ],
    ids=["octahedron", "icosahedron", "tetrahedron", "cube"],
)
def test_the_graph_of_a_regular_solid_becomes_that_solid(t, cosine):
    points = rounded_off(t).vertices
    cosines = [points[a] @ points[b] for a, b, _ in corners(t)]
    assert cosines == pytest.approx([cosine] * len(cosines), abs=1e-6)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("family", [sm.examples.flipped, sm.examples.antipodal])
def test_ugly_triangulations_become_coherent_and_fat(family, seed):
    result = rounded_off(family(60, seed=seed))
    assert is_coherent(result)
    assert thinnest(result) > 5e-3


@pytest.mark.parametrize("name", ["flipped_2", "antipodal_3", "no_shelling_direction"])
def test_the_hard_cases_become_coherent_and_fat(name):
    result = rounded_off(case(name))
    assert is_coherent(result)
    assert thinnest(result) > 1e-2


@needs_shared
def test_a_model_with_limbs_becomes_coherent_and_fat():
    result = rounded_off(sm.from_mesh(*read_obj(SHARED / "meshes" / "decimated-knight.obj")))
    assert is_coherent(result)
    assert thinnest(result) > 1e-3


@pytest.mark.parametrize(
    "solid",
    [cone(32), prism(32), globe(32, 15), voronoi(40, 0)],
    ids=["cone", "cylinder", "globe", "voronoi"],
)
def test_polygons_become_convex_whatever_their_diagonals(solid):
    first, second = (rounded_off(drawing(*solid, seed=seed)) for seed in (1, 2))
    assert not np.array_equal(first.added_edges, second.added_edges)
    assert np.abs(first.vertices - second.vertices).max() < 1e-6
    every_triangle = [triple for p in first.polygons for triple in combinations(p, 3)]
    assert (signs(first.vertices, every_triangle) > 0).all()
    assert thinnest(first) > 2e-3


@pytest.mark.parametrize("seed", range(12))
def test_irregular_polygons_become_convex(seed):
    (t,) = thinned([sm.examples.flipped(38, seed=seed)], seed, share=0.9)
    result = rounded_off(t)
    assert (signs(result.vertices, corners(result)) > 0).all()
    assert thinnest(result) > 1e-4


@pytest.mark.parametrize(("count", "seed"), [(18, 264), (19, 293)])
def test_small_graphs_with_one_large_polygon_become_convex(count, seed):
    (t,) = thinned([sm.examples.flipped(count, seed=seed)], seed, share=1.0)
    result = rounded_off(t)
    assert max(map(len, t.polygons)) >= 10
    assert (signs(result.vertices, corners(result)) > 0).all()


def test_polygons_are_the_faces_of_a_convex_polyhedron():
    vertices, polygons = prism(3)
    vertices[:3] = Rotation.from_rotvec([0, 0, 0.2]).apply(vertices[:3])
    assert not has_positive_springs(drawing(vertices, polygons))
    assert has_positive_springs(rounded_off(drawing(vertices, polygons)))
    assert has_positive_springs(rounded_off(drawing(*voronoi(20, 3))))


@pytest.mark.parametrize("solid", [cone(32), globe(60, 1)], ids=["cone", "bipyramid"])
def test_a_ring_stays_regular(solid):
    ring = rounded_off(drawing(*solid)).vertices[:32]
    assert np.ptp(np.linalg.norm(np.diff(ring, axis=0), axis=1)) < 1e-5
    assert np.ptp(ring[:, 2]) < 1e-5


def test_a_long_bent_tube_is_not_crowded():
    vertices, polygons = globe(8, 60)
    along = np.r_[np.repeat(np.linspace(1, -1, 60), 8), 1.02, -1.02]
    bent = np.column_stack([vertices[:, 0] + 15 * along**2, vertices[:, 1], 22 * along])
    assert thinnest(rounded_off(sm.from_mesh(bent, polygons))) > 1e-3


def test_the_result_is_turned_toward_the_input():
    t = drawing(*hull(40, 0))
    turn = Rotation.random(random_state=1).as_matrix()
    result, turned = rounded_off(t), rounded_off(t.moved(t.vertices @ turn))
    assert np.allclose(result.vertices @ turn, turned.vertices, atol=1e-5)
    assert Rotation.align_vectors(t.vertices, result.vertices)[0].magnitude() < 1e-5


def test_an_everted_drawing_becomes_full():
    t = sm.examples.schonhardt(0.2)
    sunk = t.moved(sm.sink(t).keys[-1])
    assert sunk.everted is not None
    assert np.allclose(*(np.sort(pdist(rounded_off(each).vertices)) for each in (t, sunk)))


def test_helper_vertices_go_to_the_middle_and_change_nothing():
    result = rounded_off(drawing(*prism(5), hubs=[0, 6]))
    assert np.allclose(result.vertices[:10], rounded_off(drawing(*prism(5))).vertices, atol=1e-6)
    middles = [result.vertices[list(result.polygons[p])].sum(axis=0) for p in (0, 6)]
    assert np.allclose(result.vertices[10:], directions(middles), atol=1e-6)


def test_only_the_polygons_beside_a_vertex_of_degree_two_may_stay_non_convex():
    vertices, polygons = prism(6)
    polygons[0] = [*polygons[0], 12]
    polygons[6] = [0, 12, *polygons[6][1:]]
    t = sm.from_drawing(np.vstack([vertices, vertices[0] + vertices[1] + [0, 0, 0.2]]), polygons)
    result = rounded_off(t)
    others = [p for p in result.polygons if 12 not in p]
    assert len(others) == 6
    assert (signs(result.vertices, [c for p in others for c in combinations(p, 3)]) > 0).all()


def test_a_single_cycle_has_a_round_drawing():
    bipyramid = drawing(*globe(5, 1))
    t = sm.SphereTriangulation(bipyramid.vertices, bipyramid.faces, [0] * 5 + [1] * 5)
    assert is_coherent(rounded_off(t))


def test_tensions_prove_nothing_about_a_drawing_that_is_not_coherent():
    regular = round_embedding(sm.examples.schonhardt(0.9))
    tensions = np.ones(12)
    assert lifts_to_convex(regular, regular.vertices, tensions)
    assert not lifts_to_convex(sm.examples.schonhardt(0.9), regular.vertices, tensions)


def test_a_drawing_that_rounding_spoils_is_refused(monkeypatch):
    monkeypatch.setattr("spheremorph.layout.drawing.rounded", lambda points: points.round(1))
    with pytest.raises(sm.MorphError, match="Simplify the mesh"):
        round_embedding(drawing(*cone(32)))


def test_progress_never_falls_and_can_cancel():
    t, seen = drawing(*voronoi(20, 0)), []
    round_embedding(t, progress=lambda fraction, label: seen.append(fraction))
    assert len(seen) > 5
    assert (np.diff(seen) > -1e-9).all()
    with pytest.raises(sm.Cancelled):
        round_embedding(t, progress=lambda fraction, label: fraction < 0.7)

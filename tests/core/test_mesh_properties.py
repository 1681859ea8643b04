"""Relabelled, rotated, rescaled, rewound and damaged meshes."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import spheremorph as sm
from support import models
from support.drawing_checks import check_drawing, cycles, same_directions

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

SPHERES = [
    models.cube(),
    models.cone(7),
    models.cylinder(9),
    models.uv_sphere(5, 4),
    models.ball(12),
    models.horseshoe(),
]
OTHERS = [models.ring(), models.moebius(), models.voxels([(0, 0, 0), (1, 1, 0)])]
seeds = st.integers(0, 2**32 - 1)


def damaged(points, polygons, random):
    """The mesh after one accident."""
    points, polygons = points.copy(), [list(p) for p in polygons]
    face = polygons[random.integers(len(polygons))]
    one, other = random.integers(len(points), size=2)
    match random.integers(13):
        case 0 if len(polygons) > 1:
            polygons.remove(face)
        case 1:
            polygons.append(face[:: random.choice([1, -1])])
        case 2:
            polygons.append(random.integers(len(points), size=random.integers(1, 6)).tolist())
        case 3:
            face[0] = one
        case 4:
            polygons = [[one if v == other else v for v in p] for p in polygons]
        case 5:
            points[one] = points[other]
        case 6:
            points[face[0]] = points[face[1:3] or face].mean(axis=0)
        case 7:
            points[one] = random.choice([0, 1e-300, 1e12, 1e300, -1.7e308, np.nan])
        case 8:
            points[:, random.integers(3)] *= random.choice([0, 1e-9, 1e-4, -1])
        case 9:
            points += random.normal(0, random.choice([1e-7, 0.1, 3]), points.shape)
        case 10:
            return models.soup(points, polygons)
        case 11:
            return models.together((points, polygons), SPHERES[random.integers(len(SPHERES))])
        case _:
            random.shuffle(face)
    return points, polygons


@settings(max_examples=60)
@given(st.sampled_from(SPHERES), seeds, st.integers(-6, 6), st.booleans())
def test_a_disguised_sphere_keeps_its_faces(mesh, seed, power, split):
    random = np.random.default_rng(seed)
    points, polygons = mesh
    names = random.permutation(len(points))
    placed = points @ Rotation.random(random_state=seed).as_matrix() + random.normal(0, 2, 3)
    placed = placed[np.argsort(names)] * 10.0**power
    wanted = [names[polygons[face]] for face in random.permutation(len(polygons))]
    rewound = [np.roll(p, random.integers(3))[:: random.choice([1, -1])] for p in wanted]
    t = sm.from_mesh(*(models.soup(placed, rewound) if split else (placed, rewound)))
    check_drawing(t)
    labels = (np.concatenate(rewound) if split else np.sort(names))[t.provenance.source_vertices]
    assert cycles(labels[list(p)] for p in t.polygons) == cycles(wanted)


@pytest.mark.parametrize("mesh", [*SPHERES, models.soup(*models.cylinder())])
def test_units_and_position_change_nothing(mesh):
    points, polygons = mesh
    plain = sm.from_mesh(points + 20, polygons)
    for scale, shift in [(1e-6, 1e-3), (1e6, 1e8), (1, 1e6), (1, -1e6), (1e-6, 1), (1e200, 1e202)]:
        t = sm.from_mesh(points * scale + shift, polygons)
        assert (t.provenance.method, t.provenance.repairs) == (
            plain.provenance.method,
            plain.provenance.repairs,
        )
        assert np.array_equal(t.faces, plain.faces)
        assert same_directions(t.vertices, plain.vertices, 1e-6)


@settings(max_examples=300)
@given(st.sampled_from(SPHERES + OTHERS), seeds, st.integers(1, 4))
def test_a_damaged_mesh_gives_an_embedding_or_a_refusal(mesh, seed, accidents):
    random = np.random.default_rng(seed)
    with np.errstate(all="ignore"):
        for _ in range(accidents):
            mesh = damaged(*mesh, random)
    points, polygons = mesh
    edges = models.edges_of(polygons)
    for attempt in (polygons, []):
        try:
            check_drawing(sm.from_mesh(points, attempt, edges=edges), full=False)
        except sm.MeshError as error:
            assert error.causes
            assert set(error.vertices).union(*error.edges) <= set(range(len(points)))
            assert set(error.faces) <= set(range(len(attempt)))
            if error.repairable:
                check_drawing(sm.from_mesh(points, attempt, edges=edges, salvage=True), full=False)
    try:
        t = sm.from_drawing(points, polygons)
    except sm.MeshError as error:
        assert set(error.faces) <= set(range(len(polygons)))
    else:
        assert cycles(t.polygons) == cycles(polygons)

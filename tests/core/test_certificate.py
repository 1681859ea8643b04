from fractions import Fraction

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import spheremorph as sm
from spheremorph.morphs.certificate import stays_positive
from support.oracle import exact_det

ONE = np.array([(0, 1, 2)])


def positive_by_bisection(coefficients, depth=60):
    """De Casteljau subdivision in fractions."""
    a, b, c, d = coefficients
    if min(coefficients) > 0:
        return True
    if a <= 0 or d <= 0 or depth == 0:
        return False
    middle = (a + 3 * b + 3 * c + d) / 8
    halves = (
        (a, (a + b) / 2, (a + 2 * b + c) / 4, middle),
        (middle, (b + 2 * c + d) / 4, (c + d) / 2, d),
    )
    return all(positive_by_bisection(half, depth - 1) for half in halves)


def bernstein(start, end):
    sums = [Fraction(0)] * 4
    for choice in np.ndindex(2, 2, 2):
        sums[sum(choice)] += exact_det(*((start, end)[k][i] for i, k in enumerate(choice)))
    return sums[0], sums[1] / 3, sums[2] / 3, sums[3]


@pytest.mark.parametrize("thinness", [1, 1e-7, 1e-15])
@pytest.mark.parametrize("scale", [1, 1e30, 1e-30])
def test_agrees_with_subdivision_in_fractions(thinness, scale):
    random = np.random.default_rng(3)
    keys = random.normal(size=(2, 150, 3, 3))
    keys[:, :, 2] = 0.5 * keys[:, :, 0] + 0.25 * keys[:, :, 1] + thinness * keys[:, :, 2]
    keys[:, :75, :2] = keys[0, :75, :2]
    keys[:, :75, 2] = keys[0, :75, :2].sum(axis=1) + thinness * random.normal(size=(2, 75, 3))
    keys *= scale
    found = stays_positive(*keys.reshape(2, -1, 3), np.arange(450).reshape(-1, 3))
    assert found.tolist() == [
        positive_by_bisection(bernstein(*pair)) for pair in zip(*keys, strict=True)
    ]
    assert 0 < found.sum() < 150


@pytest.mark.parametrize(("off", "safe"), [(0, False), (2.0**-60, True), (2.0**-140, True)])
def test_a_half_turn_touches_zero_and_anything_less_does_not(off, safe):
    end = np.array([(-1, off, 0), (-off, -1, 0), (0, 0, 1)])
    assert stays_positive(np.eye(3), end, ONE)[0] == safe


def stage(t, last=1):
    return sm.Stage("Test", 0, last, t.faces, t.face_polygons)


def test_a_morph_that_folds_between_two_embeddings_is_refused():
    t = sm.examples.shaddock(0.0)
    with pytest.raises(sm.MorphError, match="would fold"):
        sm.Morph([t.vertices, t.vertices * (-1, -1, 1)], [stage(t)])


def test_a_morph_that_starts_folded_is_refused():
    t = sm.examples.shaddock(0.0)
    with pytest.raises(sm.MorphError, match="does not start at an embedding"):
        sm.Morph([-t.vertices, -t.vertices], [stage(t)])


def test_a_single_face_may_not_flip_over():
    t = sm.examples.random_hull(30, 1)
    degrees = np.bincount(t.faces.ravel())
    vertex = int(np.flatnonzero(degrees == 3)[0])
    face = t.faces[(t.faces == vertex).any(axis=1)][0]
    end = t.vertices.copy()
    edge = t.vertices[face[face != vertex]].mean(axis=0)
    end[vertex] = edge + 0.01 * (edge - end[vertex])
    with pytest.raises(sm.MorphError, match="1 of the faces"):
        sm.Morph([t.vertices, end], [stage(t)])


def test_an_everted_face_may_turn():
    t = sm.drawing_at(sm.sink(sm.examples.schonhardt(0.2)), -1)
    turned = Rotation.from_rotvec([2, 0, 0]).apply(t.vertices.copy())
    assert sm.Morph([t.vertices, turned], [stage(t)]).keys.shape == (2, 6, 3)


def test_malformed_morphs_are_refused():
    t = sm.examples.shaddock(0.0)
    with pytest.raises(sm.InputError, match="follow each other"):
        sm.Morph([t.vertices] * 3, [stage(t)])
    with pytest.raises(sm.MorphError):
        sm.Morph([t.vertices, t.vertices * np.nan], [stage(t)])
    with pytest.raises(sm.InputError, match="vertices"):
        sm.Morph([t.vertices[:5]] * 2, [stage(t)])


def test_too_many_keys_are_refused_before_they_are_copied():
    t = sm.examples.shaddock(0.0)
    count = sm.limits.MAX_KEY_VERTICES // 12 + 1
    with pytest.raises(sm.LimitError, match="keys × vertices"):
        sm.Morph(np.broadcast_to(t.vertices, (count, 12, 3)), [stage(t, count - 1)])

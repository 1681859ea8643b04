"""The spectral radius, the linear program and z′, against dense algebra and HiGHS."""

from math import pi

import numpy as np
import pytest
from scipy.optimize import linprog

import spheremorph as sm
from benchmarks._plain import side_volumes

POLES = np.random.default_rng(3).normal(size=(12, 3))
UGLY = [sm.examples.flipped(40, 1), sm.examples.antipodal(12, 2), sm.examples.shaddock(0.7)]


def dense_radius(t, pole):
    volumes = side_volumes(t, pole)
    matrix = np.zeros((len(t.vertices),) * 2)
    for corners, weights in zip(t.faces, volumes, strict=True):
        if (weights > 0).sum() == 2:
            matrix[corners[weights < 0], corners[weights > 0]] = (
                weights[weights > 0] / -weights.min()
            )
    return np.abs(np.linalg.eigvals(matrix)).max()


def test_the_radius_is_the_largest_eigenvalue():
    found = np.array([[sm.spectral_radius(t, pole) for pole in POLES] for t in UGLY])
    assert np.allclose(found, [[dense_radius(t, pole) for pole in POLES] for t in UGLY], 1e-7)
    assert (found == 0).any() and (found > 1).any() and ((found > 0) & (found < 1)).any()


@pytest.mark.parametrize("twist", [0.2, pi / 6 - 1e-14, pi / 6, pi / 6 + 1e-14, 0.9])
def test_the_radius_is_on_the_side_of_the_exact_verdict(twist):
    t = sm.examples.schonhardt(twist)
    assert (sm.spectral_radius(t) < 1) == sm.sinkability(t).sinkable == (twist < pi / 6)
    assert sm.spectral_radius(t) == pytest.approx(dense_radius(t, (0, 0, 1)))


@pytest.mark.parametrize("t", UGLY[::2])
def test_the_weak_drawing_solves_the_program(t):
    for pole in [*POLES, np.array([0.0, 0, 1])]:
        program = sm.sinking_program(t, pole)
        count = len(t.vertices)
        assert np.allclose(
            program.volumes @ (t.vertices @ pole) / np.linalg.norm(pole),
            np.linalg.det(t.vertices[t.faces[program.faces]]),
        )
        best = linprog(-np.ones(count), -program.volumes, 0 * program.faces, bounds=program.bounds)
        assert best.success == sm.sinkability(t, pole).sinkable
        if best.success:
            weak = sm.weak_southern_drawing(t, pole)
            assert np.allclose(weak @ pole / np.linalg.norm(pole), best.x, rtol=1e-5)
            assert np.allclose(np.cross(weak - t.vertices, pole), 0)


def test_an_unsinkable_drawing_has_no_weak_one():
    with pytest.raises(sm.NotSinkableError, match="ring of 3 faces"):
        sm.weak_southern_drawing(sm.examples.schonhardt(0.8))


def test_a_face_that_holds_both_poles_has_no_program():
    southern = sm.drawing_at(sm.sink(sm.examples.schonhardt(0.2)), -1)
    with pytest.raises(sm.InputError, match="both poles"):
        sm.sinking_program(southern, (1, 0.1, 0))
    assert (sm.weak_southern_drawing(southern, (1, 0, 0))[:, 0] < 0).all()

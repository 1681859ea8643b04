"""Coherence: every witness is checked again in rationals."""

from importlib import import_module
from itertools import product

import numpy as np
import pytest
from scipy.spatial import ConvexHull

import spheremorph as sm
from support import awkward
from support.oracle import directions
from support.shared import SHARED, needs_shared, read_obj
from support.witnesses import check_coherence

VERDICT = import_module("spheremorph.analysis.coherence.verdict")


def coherent(t):
    verdict = sm.coherence(t)
    check_coherence(t, verdict)
    return verdict.coherent


def squashed(count):
    t = sm.examples.random_hull(count, 1)
    return t.moved(directions(t.vertices * (1, 4, 0.2)))


def has_the_hulls_faces(t):
    hull = ConvexHull(sm.coherence(t).polyhedron).simplices
    return set(map(frozenset, hull.tolist())) == set(map(frozenset, t.faces.tolist()))


@pytest.mark.parametrize("family", [sm.examples.schonhardt, sm.examples.shaddock])
@pytest.mark.parametrize("twist", [-0.4, -1e-8, -1e-14, 0, 1e-14, 1e-8, 0.2, 0.9])
def test_the_twisted_families_are_coherent_below_zero(family, twist):
    t = family(twist)
    assert coherent(t) == (twist < 0)
    assert coherent(t.moved(t.vertices * 2.0 ** (np.arange(len(t.vertices))[:, None] % 5))) == (
        twist < 0
    )


@pytest.mark.parametrize("family", [sm.examples.schonhardt, sm.examples.shaddock])
def test_no_twist_is_not_coherent_in_float32_either(family):
    t = family(0)
    assert not coherent(t.moved(t.vertices.astype(np.float32)))


def test_the_polyhedron_is_its_own_convex_hull():
    assert coherent(squashed(200))
    assert has_the_hulls_faces(squashed(200))


def test_all_the_triangulations_of_the_cube():
    """Coherent ones are the regions of the six squares' hyperplanes: 46, as NumPy finds too."""
    verdicts = {d: coherent(awkward.cube(d)) for d in product((0, 1), repeat=6)}
    corners = awkward.cube([0] * 6).vertices
    seen = set()
    for radii in np.random.default_rng(0).uniform(1, 1.01, (1500, 8, 1)):
        seen.add(frozenset(map(frozenset, ConvexHull(corners * radii).simplices.tolist())))
    for choice, verdict in verdicts.items():
        assert verdict == (frozenset(map(frozenset, awkward.cube(choice).faces.tolist())) in seen)
    assert sum(verdicts.values()) == 46


def test_small_degenerate_and_ugly_inputs():
    inputs = [awkward.lattice(seed, 9 + seed % 6) for seed in range(25)]
    inputs += [sm.examples.flipped(12, seed) for seed in range(10)]
    inputs += [sm.examples.antipodal(10), sm.examples.unshellable(), sm.examples.random_hull(4)]
    assert {coherent(t) for t in inputs} == {True, False}


def test_an_obstruction_that_no_pole_shows():
    t = awkward.flips(sm.examples.random_hull(200, 2), 500)
    assert sm.survey(t, awkward.poles(100)).shellable.all()
    assert not coherent(t)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("size", [(8, 5), (7, 4), (9, 6), (12, 3)])
def test_quads_that_are_flat_but_for_rounding_get_a_checked_witness(size, dtype):
    t = awkward.globe(*size, dtype)
    check_coherence(t, sm.coherence(t))


def test_a_drawing_with_an_everted_face():
    assert coherent(awkward.southern(-0.3))
    assert has_the_hulls_faces(awkward.southern(-0.3))
    assert not coherent(awkward.southern(0.3))
    faces = [(0, 1, 2), (0, 3, 1), (1, 3, 2), (2, 3, 0)]
    for rim in (0, -1):
        points = [(2, 0, rim), (-1, 2, rim), (-1, -2, rim), (0, 0, -1)]
        assert coherent(sm.SphereTriangulation(points, faces))


def test_past_its_limits_it_refuses_and_does_not_guess(monkeypatch):
    monkeypatch.setattr(VERDICT, "MAX_DECIMAL_VERTICES", 0)
    with pytest.raises(sm.LimitError, match="border of coherence"):
        sm.coherence(awkward.globe(8, 5))
    monkeypatch.setattr(VERDICT, "MAX_SOLVED_VERTICES", 10)
    with pytest.raises(sm.LimitError, match="Decimate"):
        sm.coherence(squashed(50))
    assert coherent(sm.examples.random_hull(50))
    assert not coherent(sm.examples.equatorial_rotor())


def test_it_can_be_cancelled_late():
    with pytest.raises(sm.Cancelled):
        sm.coherence(awkward.globe(8, 5), progress=lambda fraction, _: fraction < 0.55)


@needs_shared
@pytest.mark.parametrize("name", ["bumpy", "decimated-knight", "schonhardt"])
def test_real_meshes(name):
    t = sm.from_mesh(*read_obj(SHARED / "meshes" / f"{name}.obj"))
    check_coherence(t, sm.coherence(t))

"""The example families, and their reference values."""

import json
from math import pi, radians, sin

import numpy as np
import pytest
from scipy.spatial import ConvexHull
from scipy.spatial.transform import Rotation

import spheremorph as sm
from benchmarks._plain import paper_program
from spheremorph import examples
from support import awkward
from support.oracle import directions, is_embedding
from support.shared import CASES


def kind(t):
    """How many of sinkable, shellable and coherent hold; each implies the one before."""
    verdicts = [sm.sinkability(t).sinkable, sm.shellability(t).shellable, sm.coherence(t).coherent]
    assert verdicts == sorted(verdicts, reverse=True)
    return ["unsinkable", "sinkable", "shellable", "coherent"][sum(verdicts)]


def lengths(t):
    return np.arccos(np.einsum("ij,ij->i", *t.vertices[t.edges.T]).clip(-1, 1))


@pytest.mark.parametrize(
    ("make", "count"),
    [
        (examples.schonhardt, 6),
        (lambda: examples.schonhardt(pi / 6), 6),
        (examples.shaddock, 12),
        (lambda: examples.shaddock(0), 12),
        (lambda: examples.random_hull(4, 1), 4),
        (examples.random_hull, 100),
        (lambda: examples.flipped(4), 4),
        (examples.flipped, 100),
        (lambda: examples.antipodal(0), 4),
        (examples.antipodal, 204),
        (lambda: examples.antipodal(40, fill="first_ears"), 84),
        (lambda: examples.antipodal(40, fill="random_ears"), 84),
        (examples.equatorial_rotor, 30),
        (lambda: examples.equatorial_rotor(300, 0.01), 606),
        (examples.acute_unsinkable, 25),
        (examples.twisted_lattice, 62),
        (lambda: examples.twisted_lattice(5, 3), 17),
        (examples.twisted_prism, 10),
        (lambda: examples.twisted_prism(3, 1.0), 8),
        (examples.square_rotor, 10),
        (examples.unshellable, 24),
        (lambda: examples.unshellable(4), 48),
    ],
)
def test_every_example_is_full_on_the_unit_sphere_and_repeatable(make, count):
    t, again = make(), make()
    assert len(t.vertices) == count
    assert np.allclose(np.linalg.norm(t.vertices, axis=1), 1, atol=2e-7, rtol=0)
    assert is_embedding(t.vertices.astype(np.float32), t.faces, full=True)
    assert (t.vertices == again.vertices).all()
    assert (t.faces == again.faces).all()


@pytest.mark.parametrize(
    ("degrees", "expected"),
    [
        *((d, "coherent") for d in (-60, -20, -0.001)),
        (0, "shellable"),
        *((d, "sinkable") for d in (0.001, 15, 29.999)),
        *((d, "unsinkable") for d in (30, 30.001, 45, 59)),
    ],
)
def test_the_schonhardt_thresholds(degrees, expected):
    t = examples.schonhardt(radians(degrees))
    assert kind(t) == kind(t.moved(t.vertices.astype(np.float32))) == expected
    turned = t.moved(Rotation.from_euler("x", 90, degrees=True).apply(t.vertices.copy()))
    assert sm.shellability(turned).shellable


def test_the_critical_coordinates_are_those_of_the_family():
    critical, near = examples.schonhardt(pi / 6), examples.schonhardt(pi / 6 + 1e-12)
    assert np.abs(critical.vertices - near.vertices).max() < 3e-7
    assert np.abs(examples.shaddock(0).vertices - examples.shaddock(1e-12).vertices).max() < 3e-7


@pytest.mark.parametrize(
    ("degrees", "expected"),
    [
        *((d, "coherent") for d in (-22.2388, -0.0001)),
        *((d, "shellable") for d in (0, 0.0001, 22.2387)),
        *((d, "sinkable") for d in (22.2389, 30, 42.8294)),
        *((d, "unsinkable") for d in (42.8296, 55)),
    ],
)
def test_the_shaddock_thresholds(degrees, expected):
    assert kind(examples.shaddock(radians(degrees))) == expected


def test_the_shaddock_has_the_stated_shape():
    assert np.ptp(lengths(examples.shaddock(radians(-22.2388)))) < 1e-5
    a, b = sin(pi / 3 + 0.4), sin(pi / 3 - 0.4)
    stated = directions(
        [np.roll((0, s * a, r * b), k) for k in range(3) for s in (1, -1) for r in (1, -1)]
    )
    ours = examples.shaddock(0.4).vertices
    assert np.allclose(ours @ ours.T, stated @ stated.T)
    assert np.allclose(ours[:, 2], stated @ directions([1, 1, 1]))


def test_jessens_icosahedron_has_right_dihedral_angles():
    t = examples.shaddock(radians(30))
    a, b, c = t.vertices[t.faces.T]
    left, right = np.cross(b - a, c - a)[t._topology.edge_faces.T]
    assert np.allclose((left * right).sum(axis=1), 0)


def test_a_random_hull_is_the_hull_of_its_points():
    t = examples.random_hull(60, 5)
    hull = ConvexHull(t.vertices).simplices
    assert set(map(frozenset, hull.tolist())) == set(map(frozenset, t.faces.tolist()))
    assert not np.allclose(t.vertices, examples.random_hull(60, 6).vertices)


@pytest.mark.parametrize("fill", ["flips", "first_ears", "random_ears"])
def test_the_last_antipodal_pair_is_an_edge(fill):
    t = examples.antipodal(20, 1, fill=fill)
    assert t.edges[-1].tolist() == [42, 43]
    assert lengths(t)[-1] > pi - 0.0101


@pytest.mark.parametrize(
    ("make", "shellable", "sinkable"),
    [(examples.flipped, (63.7, 66.0), (99.4, 99.7)), (examples.antipodal, (41.7,), (56.2,))],
)
def test_the_ugly_families_have_the_reference_means(make, shellable, sinkable):
    """Within three standard errors of this sample, or the figures' own half a point."""
    surveys = [sm.survey(make(100, seed), awkward.poles(100, seed)) for seed in range(40)]
    for name, references in (("shellable", shellable), ("sinkable", sinkable)):
        shares = np.array([100 * getattr(found, name).mean() for found in surveys])
        error = 3 * shares.std(ddof=1) / np.sqrt(len(shares)) + 0.6
        assert all(abs(shares.mean() - reference) < error for reference in references)


@pytest.mark.parametrize("make", [examples.flipped_pair, examples.antipodal_pair])
def test_a_pair_differs_by_more_than_a_rotation(make):
    source, target = make(30, 1)
    assert (source.faces == target.faces).all()
    assert is_embedding(target.vertices.astype(np.float32), target.faces, full=True)
    distance = Rotation.align_vectors(source.vertices, target.vertices)[1]
    assert distance / np.sqrt(len(source.vertices)) > 0.3


def test_a_rotor_is_a_cycle_only_if_it_leans():
    assert kind(examples.equatorial_rotor(lean=-0.5)) == "coherent"
    assert kind(examples.equatorial_rotor()) == "sinkable"
    assert kind(examples.equatorial_rotor(lean=3)) == "unsinkable"


def test_a_finer_rotors_polar_region_approaches_a_hemisphere():
    def lowest(t):
        corners = sm.polar_region(t, sm.shellability(t).cycle)
        return corners[:, 2].max()

    assert (
        lowest(examples.equatorial_rotor(200, 0.001)) < 0.05 < lowest(examples.equatorial_rotor())
    )


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: examples.schonhardt(30), "radians"),
        (lambda: examples.schonhardt(pi / 3 - 1e-15), "collapse"),
        (lambda: examples.shaddock(float("nan")), "twist"),
        (lambda: examples.shaddock("0"), "twist"),
        (lambda: examples.random_hull(3), "at least 4"),
        (lambda: examples.random_hull(10**7), "limit"),
        (lambda: examples.flipped(10.5), "whole number"),
        (lambda: examples.flipped(10, seed=None), "seed"),
        (lambda: examples.antipodal(10**6), "limit"),
        (lambda: examples.antipodal(fill="fan"), "fill"),
        (lambda: examples.equatorial_rotor(2), "segments"),
        (lambda: examples.equatorial_rotor(width=0), "width"),
        (lambda: examples.unshellable(5), "3 or 4"),
        (lambda: examples.unshellable(turn=0.6), "leave a shelling direction"),
        (lambda: examples.unshellable(size=0.4, turn=0.05), "cross"),
        (lambda: examples.flipped(progress=lambda *_: False), "Cancelled"),
        (lambda: examples.antipodal_pair(progress=lambda *_: False), "Cancelled"),
    ],
)
def test_bad_parameters_are_refused_with_the_cause(make, words):
    with pytest.raises(sm.SphereMorphError, match=words):
        make()


def test_the_acute_example_is_the_reference_case():
    t, case = examples.acute_unsinkable(), json.loads((CASES / "acute_unsinkable.json").read_text())
    assert np.allclose(t.vertices, directions(np.array(case["vertices"], dtype=float)))
    assert t.faces.tolist() == case["faces"]
    assert sm.spectral_radius(t) == pytest.approx(1.0129, abs=1e-4)


@pytest.mark.parametrize(
    ("t", "vertices"),
    [
        (examples.acute_unsinkable(smallest=True), 13),
        (examples.acute_unsinkable(), 25),
        (examples.twisted_lattice(), 62),
    ],
)
def test_short_edges_do_not_make_a_drawing_sink(t, vertices):
    assert len(t.vertices) == vertices and paper_program(t, (0, 0, 1)).status == 2
    for drawing in (t, t.moved(t.vertices.astype(np.float32))):
        assert lengths(drawing).max() < pi / 2
        assert kind(drawing) == "unsinkable" and not sm.sinkability(drawing).nudged


@pytest.mark.parametrize("sides", [3, 4, 7, 30])
def test_a_twisted_prism_has_the_radius_of_its_formula(sides):
    critical = pi / 2 - pi / sides
    for twist in (0.1, critical - 1e-6, critical + 1e-6):
        t = examples.twisted_prism(sides, twist)
        assert sm.spectral_radius(t) == pytest.approx(sin(twist) / sin(twist + 2 * pi / sides))
        assert kind(t) == ("sinkable" if twist < critical else "unsinkable")
    assert sm.shellability(examples.twisted_prism(sides, -0.05)).shellable


def test_the_square_rotor_rules_out_a_square_of_poles():
    t = examples.square_rotor()
    cycle = sm.shellability(t).cycle
    corners = sm.polar_region(t, cycle)
    assert sorted(cycle) == list(range(8))
    assert np.allclose(corners[:, 2], corners[0, 2]) and len(corners) == 4


@pytest.mark.parametrize(
    "call",
    [
        lambda: examples.twisted_lattice(4),
        lambda: examples.twisted_lattice(rings=2),
        lambda: examples.twisted_lattice(shear=1),
        lambda: examples.twisted_lattice(shear=1 - 1e-12),
        lambda: examples.twisted_lattice(height=0),
        lambda: examples.twisted_prism(2),
        lambda: examples.twisted_prism(4, 2.0),
        lambda: examples.square_rotor(0.7),
    ],
)
def test_a_lattice_or_a_prism_out_of_range_is_refused(call):
    with pytest.raises(sm.InputError):
        call()

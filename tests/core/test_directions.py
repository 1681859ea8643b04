"""The search for directions, against a brute-force walk of the great-circle arrangement."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import spheremorph as sm
from spheremorph.analysis.directions import sinking_search
from spheremorph.analysis.directions.cells import Cell
from spheremorph.analysis.directions.shelling_search import cover_or_direction
from spheremorph.examples.rotors import crossed_rotors
from support import awkward
from support.oracle import directions
from support.shared import case
from support.witnesses import check_shelling, covers_the_sphere, dual_arcs
from tools.check_certificate import check


def some_cell_shells(t):
    """Visit the four cells around every crossing of two edges' circles, and test each in NumPy."""
    normals = directions(np.cross(*t.vertices[t.edges.T]))
    a, b = normals[np.array(list(combinations(range(len(normals)), 2))).T]
    apart = np.linalg.norm(np.cross(a, b), axis=1) > 1e-9
    a, b = a[apart], b[apart]
    crossings = directions(np.cross(a, b))
    steps = [
        directions(s * np.cross(a, crossings) + r * np.cross(b, crossings))
        for s in (1, -1)
        for r in (1, -1)
    ]
    cells = np.unique(np.vstack([crossings + 1e-7 * s for s in steps]) @ normals.T > 0, axis=0)
    tails, heads = np.eye(len(t.vertices), dtype=np.float32)[t.edges.T]
    strong = np.ones(len(cells), dtype=bool)
    for east in (cells, ~cells):
        reached = np.zeros((len(cells), len(t.vertices)), dtype=np.float32)
        reached[:, 0] = 1
        for _ in t.vertices:
            reached += (reached @ tails.T * east) @ heads + (reached @ heads.T * ~east) @ tails
            reached = np.sign(reached)
        strong &= reached.all(axis=1)
    return strong.any()


def complete(t):
    found = sm.find_shelling_direction(t, random_tries=0)
    if found.direction is not None:
        verdict = sm.shellability(t, found.direction)
        assert (verdict.shellable, verdict.nudged, found.cycles) == (True, False, ())
        check_shelling(t, verdict)
    return found


def test_the_search_agrees_with_brute_force_on_both_sides_of_the_last_direction():
    answers = []
    for seed, turn in enumerate([0.3, 0.36, 0.37, 0.38, 0.385, 0.39, 0.395, 0.4, 0.42]):
        t = crossed_rotors(3, 0.1, turn)
        t = t.moved(t.vertices + np.random.default_rng(seed).normal(0, 2e-4, (24, 3)))
        answers.append(complete(t).direction is not None)
        assert answers[-1] == some_cell_shells(t)
    assert set(answers) == {True, False}


def test_the_search_finds_a_direction_in_small_and_awkward_inputs():
    inputs = [sm.examples.antipodal(5, seed) for seed in range(4)]
    inputs += [awkward.lattice(seed) for seed in range(4)]
    inputs += [sm.examples.schonhardt(1.0), sm.examples.shaddock(1.0), awkward.cube([0] * 6)]
    for t in inputs:
        assert some_cell_shells(t)
        assert complete(t).direction is not None
    assert complete(awkward.southern(0.4)).direction is not None


@pytest.mark.parametrize("circles", [3, 4])
def test_the_cycles_of_the_unshellable_example_cover_the_sphere(circles):
    t = sm.examples.unshellable(circles)
    found = complete(t)
    assert found.direction is None
    assert covers_the_sphere(t, found.cycles)
    assert not covers_the_sphere(t, found.cycles[:3])
    assert sm.find_shelling_direction(t).direction is None
    assert sm.sinkability(t, sm.find_sinking_direction(t).direction).sinkable


def test_the_search_is_right_down_to_the_last_digits_of_the_turn():
    none, some = 0.35, 0.42
    for _ in range(30):
        middle = (none + some) / 2
        found = cover_or_direction(crossed_rotors(3, 0.08, middle), None)[0]
        none, some = (middle, some) if found is None else (none, middle)
    t = crossed_rotors(3, 0.08, none)
    assert covers_the_sphere(t, complete(t).cycles)
    assert complete(crossed_rotors(3, 0.08, some)).direction is not None


def test_cutting_a_cell_keeps_the_points_on_the_cut():
    octant = Cell(((1, 0, 0), (0, 1, 0), (0, 0, 1)))
    ahead, rest = octant.split((1, -1, 0))
    assert ahead.split((1, -1, 0))[1] is None
    _, arc = rest.split((-1, 1, 0))
    assert set(arc.corners) == {(1, 1, 0), (0, 0, 1)}
    _, point = arc.split((1, 0, -1))[1].split((-1, 0, 1))
    assert point.corners == ((1, 1, 1),)


def test_the_reference_cases():
    rare, none = case("rare_shelling_direction"), case("no_shelling_direction")
    assert complete(rare).direction is not None
    found = complete(none)
    assert found.direction is None
    assert covers_the_sphere(none, found.cycles)
    assert sm.sinkability(none, sm.find_sinking_direction(none).direction).sinkable


@pytest.mark.parametrize("tries", [0, 256])
def test_a_found_direction_has_a_margin(tries):
    for t in (
        sm.examples.schonhardt(0.9),
        sm.examples.flipped(60, 1),
        sm.examples.antipodal(20, 1),
    ):
        shelling = sm.find_shelling_direction(t, random_tries=tries).direction
        sinking = sm.find_sinking_direction(t, seed=tries).direction
        nearby = 0.01 * directions(awkward.poles(50))
        assert np.allclose(np.linalg.norm([shelling, sinking], axis=1), 1)
        assert sm.survey(t, shelling + nearby).shellable.all()
        assert sm.survey(t, sinking + nearby).sinkable.all()
        assert len({sm.shellability(t, pole).north_face for pole in sinking + nearby}) == 1


def test_a_drawing_with_an_everted_face_sinks_from_that_face():
    t = awkward.southern(0.4)
    assert sm.shellability(t, sm.find_sinking_direction(t).direction).north_face == t.everted


def test_the_sinking_search_finds_a_pole_that_sampling_misses():
    flat = sm.examples.schonhardt(0.8)
    flat = flat.moved(flat.vertices * (1, 1, 1e-6))
    assert not sm.survey(flat, awkward.poles(500)).sinkable.any()
    found = sm.find_sinking_direction(flat, random_tries=0)
    assert found.decided and sm.sinkability(flat, found.direction).sinkable
    assert 0 < found.margin < 1e-5


def dense_radius(t, pole):
    """From the definition: each face with one negative slope gives its apex a row."""
    matrix = np.zeros((len(t.vertices),) * 2)
    for face in t.faces:
        slopes = np.cross(t.vertices[np.roll(face, -1)], t.vertices[np.roll(face, -2)]) @ pole
        if (slopes < 0).sum() == 1:
            matrix[face[slopes.argmin()], face] = np.maximum(slopes, 0) / -slopes.min()
    assert np.allclose(matrix, sm.sinking_matrix(t, pole).toarray())
    return np.abs(np.linalg.eigvals(matrix)).max()


@pytest.mark.parametrize(
    ("make", "below"),
    [
        (sm.examples.unshellable, 0.25),
        (sm.examples.unshellable, 0.21),
        (lambda: sm.examples.schonhardt(1.0), 1),
        (lambda: sm.examples.antipodal(40, 1), 1),
        (lambda: awkward.southern(0.4), 0.5),
    ],
)
def test_every_pole_within_the_proved_margin_is_below_the_bound(make, below):
    t = make()
    found = sm.find_sinking_direction(t, below, random_tries=0)
    assert found.decided and found.margin > 1e-3
    across = directions(np.cross(found.direction, awkward.poles(300)))
    angles = found.margin * np.linspace(1, 0, 300, endpoint=False)[:, None] ** 0.2
    poles = np.cos(angles) * found.direction + np.sin(angles) * across
    assert sm.survey(t, poles, radii=True).radii.max() < below


def test_the_margin_is_proved_without_linear_programs_too(monkeypatch):
    t = sm.examples.unshellable()
    wide = sm.find_sinking_direction(t, 0.25).margin
    monkeypatch.setattr(sinking_search, "_MAX_PROGRAM_VERTICES", 0)
    assert 0 < sm.find_sinking_direction(t, 0.25).margin < wide


def test_the_sinking_search_proves_that_there_is_none_or_says_what_is_left():
    t = sm.examples.unshellable()
    found = sm.find_sinking_direction(t, below=0.15)
    assert (found.direction, found.decided, found.share_left, found.margin) == (None, True, 0, 0)
    assert check(sm.certificate(t, found)).endswith("at least 3/20 from every pole.")
    early, later = (sm.find_sinking_direction(t, 0.15, max_steps=steps) for steps in (10, 100))
    assert (later.direction, later.decided) == (None, False)
    assert 0 < later.share_left < early.share_left < 1


@pytest.mark.parametrize(
    "make", [sm.examples.unshellable, sm.examples.twisted_lattice, lambda: case("antipodal_1")]
)
def test_the_surveys_radii_are_those_of_the_dense_matrix(make):
    t, poles = make(), awkward.poles(12)
    found = sm.survey(t, poles, radii=True)
    assert found.radii == pytest.approx([dense_radius(t, pole) for pole in poles], abs=1e-6)
    assert found.radii == pytest.approx([sm.spectral_radius(t, pole) for pole in poles], rel=1e-9)
    assert ((found.radii == 0) == found.shellable).all()
    assert ((found.radii < 1) == found.sinkable).all()
    assert sm.survey(t, poles).radii is None


@pytest.mark.parametrize("find", [sm.find_shelling_direction, sm.find_sinking_direction])
def test_a_search_repeats_reports_and_cancels(find):
    t, seen = sm.examples.flipped(30, 2), []
    first = find(t, seed=3, progress=lambda fraction, _: seen.append(fraction))
    assert (first.direction == find(t, seed=3).direction).all()
    assert seen == sorted(seen)
    with pytest.raises(sm.Cancelled):
        find(t, progress=lambda *_: False)
    with pytest.raises(sm.InputError, match="seed"):
        find(t, seed=-1)


def test_a_polar_region_holds_exactly_the_poles_that_direct_its_cycle():
    t = sm.examples.shaddock(0.9)
    cycle = sm.shellability(t).cycle
    corners = sm.polar_region(t, cycle)
    walls = np.cross(corners, np.roll(corners, -1, axis=0))
    steps = set(nx.utils.pairwise(cycle.tolist(), cyclic=True))
    poles = awkward.poles(60) * 0.5 + (0, 0, 1)
    inside = (poles @ walls.T > 0).all(axis=1).tolist()
    assert inside == [steps <= dual_arcs(t, pole) for pole in poles]
    assert set(inside) == {True, False}
    assert np.allclose(sm.polar_region(t, cycle[::-1]).sum(axis=0), -corners.sum(axis=0))


def test_the_faces_around_a_vertex_have_no_polar_region():
    t = sm.examples.schonhardt()
    assert sm.polar_region(t, [1, 2, 5, 7]).shape == (0, 3)
    for bad in ([0, 1], [0, 1, 99], [0, 7, 1], [0.5, 1, 2], [[0], [1, 2]]):
        with pytest.raises(sm.InputError, match="cycle"):
            sm.polar_region(t, bad)

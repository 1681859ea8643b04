"""Sinkability, floatability, the paper's heights, and the survey."""

import csv
from fractions import Fraction
from math import pi

import numpy as np
import pytest

import spheremorph as sm
from benchmarks._plain import paper_program, scipy_verdicts
from spheremorph.analysis import exact_radius as spectral
from spheremorph.analysis.program import paper_heights
from spheremorph.geometry.poles import settle
from support import awkward
from support.oracle import directions, is_embedding
from support.shared import CASES, case
from support.witnesses import check_sinking


def both_ways(t, pole=(0, 0, 1)):
    sinking, floating = sm.sinkability(t, pole), sm.floatability(t, pole)
    check_sinking(t, sinking)
    check_sinking(t, floating)
    return sinking.sinkable, floating.floatable


def test_sinkability_agrees_with_the_papers_program_in_highs():
    seen = set()
    for t in (
        sm.examples.antipodal(15, 0),
        sm.examples.antipodal(25, 1),
        sm.examples.shaddock(0.9),
    ):
        for pole in awkward.poles(12):
            sinkable, floatable = both_ways(t, pole)
            assert paper_program(t, pole).status == (0 if sinkable else 2)
            assert paper_program(t, -pole).status == (0 if floatable else 2)
            seen.add((sm.shellability(t, pole).shellable, sinkable))
    assert seen == {(True, True), (False, True), (False, False)}


def test_edges_along_longitudes_agree_with_the_program():
    seen = set()
    for t, pole in awkward.along_longitudes():
        sinkable, _ = both_ways(t, pole)
        assert paper_program(t, pole).status == (0 if sinkable else 2)
        seen.add(sinkable)
    assert seen == {True, False}


@pytest.mark.parametrize("step", [1e-3, 1e-9, 1e-13, 2e-15])
def test_next_to_the_critical_twist(step):
    assert both_ways(sm.examples.schonhardt(pi / 6 - step)) == (True, True)
    assert both_ways(sm.examples.schonhardt(pi / 6 + step)) == (False, False)


@pytest.mark.parametrize("twist", [pi / 6, np.radians(30), np.float32(pi / 6)])
def test_the_critical_twist_is_exactly_singular_in_float32_too(twist):
    t = sm.examples.schonhardt(twist)
    for drawn in (t, t.moved(t.vertices.astype(np.float32))):
        assert both_ways(drawn) == (False, False)
        for turn, sinkable in ((-1e-300, True), (1e-300, False)):
            points = drawn.vertices.copy()
            points[5, 0] = turn
            assert both_ways(drawn.moved(points)) == (sinkable, sinkable)


def test_rationals_alone_give_the_same_verdicts(monkeypatch):
    t, poles = sm.examples.antipodal(12, 3), awkward.poles(25)
    expected = sm.survey(t, poles).sinkable.tolist()

    def singular(*_, **__):
        raise RuntimeError

    monkeypatch.setattr(spectral, "splu", singular)
    assert [both_ways(t, pole)[0] for pole in poles] == expected
    assert set(expected) == {True, False}


def test_elimination_finds_the_radius_of_any_nonnegative_matrix():
    random = np.random.default_rng(0)
    for _ in range(60):
        matrix = random.integers(0, 8, (6, 6)) * (random.random((6, 6)) < 0.4)
        rows = {
            i: {j: Fraction(int(a), 9) for j, a in enumerate(r) if a} for i, r in enumerate(matrix)
        }
        below_one, values = spectral._eliminate(
            {i: dict(row) for i, row in rows.items()}, dict.fromkeys(rows, 1)
        )
        assert below_one == (np.abs(np.linalg.eigvals(matrix / 9)).max() < 1 - 1e-12)
        assert spectral._is_witness(rows, below_one, values)
        assert not spectral._is_witness(rows, not below_one, values)


@pytest.mark.parametrize("power", [10, 600])
def test_the_lengths_of_vertices_and_pole_do_not_matter(power):
    t, poles = sm.examples.antipodal(8, 2), awkward.poles(12)
    exponents = np.random.default_rng(0).integers(-power, power, (len(t.vertices), 1))
    scaled = t.moved(np.ldexp(t.vertices, exponents.astype(np.int32)))
    expected = sm.survey(t, poles).sinkable.tolist()
    assert [both_ways(scaled, np.ldexp(pole, power))[0] for pole in poles] == expected


def test_a_drawing_with_an_everted_face_sinks_from_any_pole_in_that_face():
    t = awkward.southern(0.4)
    for pole in awkward.poles(40):
        sinkable, floatable = both_ways(t, pole)
        verdict = sm.shellability(t, pole)
        assert sinkable if verdict.north_face == t.everted else floatable


def test_the_papers_heights_are_the_optimum_of_its_program():
    t = sm.examples.flipped(40, 2)
    t = t.moved(t.vertices * np.random.default_rng(0).uniform(0.5, 2, (40, 1)))
    for pole in awkward.poles(8):
        assert np.allclose(paper_heights(t, settle(t, pole)), paper_program(t, pole).x, rtol=1e-6)


@pytest.mark.parametrize("t", [awkward.southern(0.4), awkward.globe(8, 5), awkward.lattice(1)])
def test_going_far_toward_the_papers_heights_gives_a_southern_embedding(t):
    for pole in [(0, 0, 1), (3, 1, 0), *awkward.poles(12)]:
        poles = settle(t, pole)
        if sm.sinkability(t, pole).sinkable:
            heights, up = paper_heights(t, poles), directions(poles.pole)
            sunk = t.vertices + 2 * np.outer(heights, up) * max(1, *(t.vertices @ up / -heights))
            assert (sunk @ up < 0).all()
            assert is_embedding(sunk, t.faces)


def test_a_sink_too_deep_for_floats_has_a_verdict_but_no_heights():
    """Each of 1,200 nested triangles must lie twice as deep as the one before."""
    count = 1200
    turns = np.pi * (2 * np.arange(3) - np.arange(count)[:, None] % 6) / 3
    heights = np.sinh(np.arange(count) - count / 2)[:, None] + 0 * turns
    points = np.stack([np.cos(turns), np.sin(turns), heights], axis=-1).reshape(-1, 3)
    band = sm.examples.schonhardt().faces[1:-1]
    faces = np.concatenate([band + 3 * k for k in range(count - 1)])
    t = sm.SphereTriangulation(points, [(0, 2, 1), *faces, 3 * count - np.array([3, 2, 1])])
    assert sm.sinkability(t).sinkable
    with pytest.raises(sm.MorphError, match="floating point"):
        paper_heights(t, settle(t))


def test_the_survey_agrees_with_a_plain_loop_across_batches():
    t, poles = sm.examples.antipodal(100, 1), awkward.poles(1100)
    found = sm.survey(t, poles)
    plain = np.array([scipy_verdicts(t, pole) for pole in poles])
    assert (np.column_stack([found.shellable, found.sinkable]) == plain).all()
    assert 0 < found.shellable.sum() < found.sinkable.sum() < len(poles)


@pytest.mark.parametrize(
    "t", [sm.examples.schonhardt(pi / 6), awkward.lattice(3), awkward.southern(0.4)]
)
def test_the_survey_is_as_exact_as_the_single_calls(t):
    near = [(0, 0, 1), (1e-17, 0, 1), (0, -1e-200, -1), (3, 1, 0)]
    poles = np.vstack([near, t.vertices, t.vertices[t.edges].sum(axis=1), awkward.poles(10)])
    given = poles.copy()
    found = sm.survey(t, poles)
    assert found.shellable.tolist() == [sm.shellability(t, pole).shellable for pole in poles]
    assert found.sinkable.tolist() == [both_ways(t, pole)[0] for pole in poles]
    assert (poles == given).all()


def test_the_survey_refuses_bad_directions_and_can_be_cancelled():
    t = sm.examples.schonhardt()
    assert sm.survey(t, []).sinkable.shape == (0,)
    for bad in ([0, 0, 1], [(0, 0, 0)], [(np.nan, 0, 1)], "up"):
        with pytest.raises(sm.InputError, match="irection"):
            sm.survey(t, bad)
    with pytest.raises(sm.Cancelled):
        sm.survey(t, awkward.poles(5), progress=lambda *_: False)


def test_every_reference_verdict():
    with (CASES / "verdicts.tsv").open() as file:
        _, *rows = csv.reader(file, delimiter="\t")
    assert len(rows) == 600
    for name in {row[0] for row in rows}:
        t = case(name.removesuffix(".obj"))
        table = np.array([row[1:] for row in rows if row[0] == name], dtype=float)
        poles, (shellable, sinkable) = table[:, :3], table[:, 3:].T.astype(bool).tolist()
        found = sm.survey(t, poles)
        assert (found.shellable.tolist(), found.sinkable.tolist()) == (shellable, sinkable)
        assert [sm.shellability(t, pole).shellable for pole in poles] == shellable
        assert [sm.sinkability(t, pole).sinkable for pole in poles] == sinkable

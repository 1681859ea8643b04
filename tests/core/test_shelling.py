"""Shellability, the three directed graphs, and the five conditions of the paper's lemma."""

import networkx as nx
import numpy as np
import pytest

import spheremorph as sm
from spheremorph.analysis import components
from support import awkward
from support.oracle import exact_det
from support.witnesses import check_shelling, dual_arcs


def is_longitudinal_shelling(t, pole, order):
    """By the definition: down each longitude between two vertices, the faces come in order."""
    pole = pole / np.linalg.norm(pole)
    east = np.cross(pole, (0.3, 0.5, 0.7))
    frame = np.array([east, np.cross(pole, east)]) / np.linalg.norm(east)
    x, y = frame @ t.vertices.T
    turns = np.sort(np.arctan2(y, x))
    gaps = np.diff(turns, append=turns[0] + 2 * np.pi)
    place = np.argsort(order)
    for turn in (turns + gaps / 2)[gaps > 1e-9]:
        heading = np.array([np.cos(turn), np.sin(turn)]) @ frame
        side = t.vertices[t.faces] @ np.cross(pole, heading)
        met = []
        for face, k in np.argwhere((side < 0) & (np.roll(side, -1, axis=1) > 0)):
            a, b = t.vertices[t.faces[face, [k, (k + 1) % 3]]]
            point = a * side[face, (k + 1) % 3] - b * side[face, k]
            if point @ heading > 0:
                met.append((-(point @ pole) / (point @ heading), place[face]))
        if (np.diff([index for _, index in sorted(met)]) < 0).any():
            return False
    return True


def five_conditions(t, pole):
    verdict, graphs = sm.shellability(t, pole), sm.directed_graphs(t, pole)
    check_shelling(t, verdict)
    assert set(map(tuple, graphs.dual.tolist())) == dual_arcs(t, graphs.pole)
    dual, primal, legs = (nx.DiGraph(g.tolist()) for g in (graphs.dual, graphs.primal, graphs.legs))
    north, south = t.faces[[verdict.north_face, verdict.south_face], 0].tolist()
    stuck = np.setdiff1d(np.arange(len(t.faces)), graphs.partial_order)
    return {
        verdict.shellable,
        is_longitudinal_shelling(t, graphs.pole, np.append(graphs.partial_order, stuck)),
        nx.is_directed_acyclic_graph(dual),
        nx.is_strongly_connected(primal),
        nx.has_path(primal, north, south) and nx.has_path(primal, south, north),
        nx.is_directed_acyclic_graph(legs),
    }


def test_the_five_conditions_agree_on_generic_input():
    inputs = [sm.examples.flipped(24, 1), sm.examples.antipodal(8, 2), sm.examples.shaddock(0.7)]
    answers = [five_conditions(t, pole) for t in inputs for pole in awkward.poles(12)]
    assert all(len(answer) == 1 for answer in answers)
    assert set.union(*answers) == {True, False}


def test_the_five_conditions_agree_with_edges_along_longitudes():
    seen = set()
    for t, pole in awkward.along_longitudes():
        (answer,) = five_conditions(t, pole)
        assert len(sm.directed_graphs(t, pole).primal) > len(t.edges)
        seen.add(answer)
    assert seen == {True, False}


def test_a_cycle_of_legs_may_run_down_a_longitude():
    """Without the edge along the longitude, these legs are acyclic though the dual is not."""
    twisted = sm.examples.schonhardt(0.3)
    points = np.vstack([twisted.vertices, twisted.vertices[0] + (0, 0, 0.05)])
    faces = [(3, 4, 5), (0, 1, 4), (0, 4, 6), (6, 4, 3), (1, 2, 5), (1, 5, 4), (2, 0, 6)]
    t = sm.SphereTriangulation(points, [*faces, (2, 6, 3), (2, 3, 5), (0, 2, 1)])
    assert five_conditions(t, (0, 0, 1)) == {False}
    legs = nx.DiGraph(sm.directed_graphs(t).legs.tolist())
    legs.remove_edge(6, 0)
    assert nx.is_directed_acyclic_graph(legs)


def test_faces_have_the_degrees_that_the_paper_gives():
    t, pole = sm.examples.flipped(30, 3), (0.2, 0.3, 0.9)
    graphs = sm.directed_graphs(t, pole)
    leaving = np.bincount(graphs.dual[:, 0], minlength=len(t.faces))
    assert (leaving == np.array([3, 0, 1, 2])[graphs.face_kinds]).all()
    assert all(exact_det(pole, *t.vertices[arc]) > 0 for arc in graphs.primal)
    assert len(graphs.legs) == 2 * (30 - 3)


def test_shelling_gets_stuck_at_the_witness_cycle():
    t = sm.examples.equatorial_rotor(8)
    cycle, graphs = sm.shellability(t).cycle, sm.directed_graphs(t)
    above = set(graphs.dual[np.isin(graphs.dual[:, 1], cycle), 0]) - set(cycle)
    assert above
    assert above <= set(graphs.partial_order)
    assert not set(cycle) & set(graphs.partial_order)


def test_a_pole_on_a_vertex_or_an_edge_is_nudged_alike_everywhere():
    t = awkward.cube([0] * 6)
    for pole in [(1, 1, 1), (0, 0, 1), (1, 1, 0)]:
        verdict = sm.shellability(t, pole)
        assert verdict.nudged
        check_shelling(t, verdict)
        for other in (sm.sinkability, sm.floatability, sm.directed_graphs):
            assert (other(t, pole).pole == verdict.pole).all()


def test_an_everted_face_may_hold_either_pole_or_both():
    t = awkward.southern(0.3)
    up, down, across = (sm.shellability(t, p) for p in [(0, 0, 1), (0, 0, -1), (1, 0.1, 0)])
    assert up.north_face == down.south_face == across.north_face == across.south_face == t.everted
    assert (up.shellable, down.shellable, across.shellable) == (False, False, True)
    for pole in awkward.poles(40):
        check_shelling(t, sm.shellability(t, pole))


def test_the_order_does_not_rely_on_how_scipy_numbers_components(monkeypatch):
    numbered = components.strong_components

    def shuffled(table):
        count, labels = numbered(table)
        return count, np.random.default_rng(0).permutation(count)[labels]

    monkeypatch.setattr(components, "strong_components", shuffled)
    for t in (sm.examples.random_hull(20), sm.examples.equatorial_rotor(6)):
        check_shelling(t, sm.shellability(t))


@pytest.mark.parametrize(
    "call", [sm.shellability, sm.sinkability, sm.floatability, sm.directed_graphs]
)
def test_bad_arguments_are_refused(call):
    with pytest.raises(sm.InputError, match="SphereTriangulation"):
        call(np.eye(3))
    with pytest.raises(sm.InputError, match="pole"):
        call(sm.examples.schonhardt(), (0, 0, 0))

"""Fractions and large integers keep their directions, or the caller is told."""

from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import spheremorph as sm

CRITICAL = sm.examples.schonhardt(np.pi / 6)
"""On the threshold of sinking, so that any rounding may change the verdict."""

TOO_FINE = (Fraction(1, 3), Fraction(1, 10**20 + 1), 1)


def scaled(factors):
    return [
        [Fraction(x) * f for x in row] for row, f in zip(CRITICAL.vertices, factors, strict=True)
    ]


def same_ray(a, b):
    a, b = [Fraction(x) for x in a], [Fraction(x) for x in b]
    parallel = all(a[i] * b[j] == a[j] * b[i] for i in range(3) for j in range(3))
    return parallel and sum(x * y for x, y in zip(a, b, strict=True)) > 0


def as_graph(points):
    graph = nx.empty_graph(len(points))
    graph.add_edges_from(CRITICAL.edges.tolist())
    nx.set_node_attributes(graph, dict(enumerate(points)), "pos")
    return graph


@pytest.mark.parametrize(
    "make",
    [
        lambda points: sm.SphereTriangulation(points, CRITICAL.faces),
        lambda points: sm.SphereTriangulation(np.array(points), CRITICAL.faces),
        CRITICAL.moved,
        lambda points: sm.from_drawing(points, CRITICAL.faces),
        lambda points: sm.from_mesh(points, CRITICAL.faces),
        lambda points: sm.from_graph(as_graph(points)),
    ],
)
def test_the_critical_octahedron_never_sinks_however_it_is_scaled(make):
    assert not sm.sinkability(CRITICAL).sinkable
    for factors in np.random.default_rng(0).integers(20, 30, (6, 6)).tolist():
        fractions = scaled([Fraction(1, factor) for factor in factors])
        integers = [[int(x) for x in row] for row in scaled([f * 6**70 + 2**70 for f in factors])]
        for points in (fractions, integers):
            t = make(points)
            assert all(map(same_ray, t.vertices, points))
            assert not sm.sinkability(t).sinkable


@pytest.mark.parametrize(
    "pole",
    [
        (Fraction(1, 7), Fraction(1, 11), 1),
        (Decimal("0.1"), Decimal("0.3"), 1),
        (3**40, 3**41, 7 * 3**40),
        np.array([1, 2, 9], dtype=np.int64) * (2**55 + 1),
        (2**53 + 1, 0.0, 5 * (2**53 + 1)),
        (10**400, 2 * 10**400, 7 * 10**400),
        (Fraction(1, 10**400), Fraction(3, 10**400), Fraction(8, 10**400)),
    ],
)
def test_a_pole_keeps_its_direction(pole):
    t = sm.examples.random_hull(8, 0)
    assert same_ray(sm.sinkability(t, pole).pole, np.array(pole, dtype=object).tolist())


@pytest.mark.parametrize(
    ("call", "subject"),
    [
        (lambda: sm.sinkability(CRITICAL, TOO_FINE), "The pole"),
        (lambda: sm.sink(CRITICAL, (1, 2**53 + 1, 2**60)), "The pole"),
        (lambda: sm.survey(CRITICAL, [(0, 0, 1), TOO_FINE]), "Direction 1"),
        (lambda: CRITICAL.moved([*CRITICAL.vertices[:5], TOO_FINE]), "Vertex 5"),
        (lambda: sm.from_graph(as_graph([*CRITICAL.vertices[:5], TOO_FINE])), "Vertex 5"),
    ],
)
def test_a_direction_that_float64_cannot_hold_is_refused(call, subject):
    with pytest.raises(sm.InputError, match=f"{subject} cannot be kept exactly"):
        call()


def test_exact_points_that_have_to_move_are_said_to_be_rounded():
    far = [[x + 50 for x in row] for row in scaled([Fraction(1, 3)] * 6)]
    path = nx.path_graph(2)
    nx.set_node_attributes(path, {0: (0, 0), 1: (Fraction(1, 3), 1)}, "pos")
    for t in (sm.from_mesh(far, CRITICAL.faces), sm.from_graph(path)):
        assert t.provenance.repairs == ("rounded the exact coordinates to float32",)

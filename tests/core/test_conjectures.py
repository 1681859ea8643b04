"""The steps of the proofs in docs/conjectures.md, in rationals."""

from fractions import Fraction
from math import prod

import numpy as np
import pytest

import spheremorph as sm


def turned(t, seed):
    """A drawing in general position, and each face's three numbers c(jk), c(ki), c(ij)."""
    frame = np.linalg.qr(np.random.default_rng(seed).normal(size=(3, 3)))[0]
    t = t.moved(t.vertices @ (frame * np.sign(np.linalg.det(frame))))
    points = [[Fraction(x) for x in row] for row in t.vertices.tolist()]

    def c(i, j):
        return points[i][0] * points[j][1] - points[j][0] * points[i][1]

    return t, [(c(j, k), c(k, i), c(i, j)) for i, j, k in t.faces.tolist()]


def volumes(t, slopes, z):
    rows = zip(t.faces.tolist(), slopes, strict=True)
    return [sum(c * z[i] for c, i in zip(row, face, strict=True)) for face, row in rows]


def flattening(t, slopes, fixed, level, flat):
    """The heights that are ``level`` on the face ``fixed``, and flatten the faces ``flat``."""
    size = len(t.vertices)
    rows = [{i: Fraction(1), size: Fraction(level)} for i in t.faces[fixed].tolist()]
    rows += [dict(zip(t.faces[f].tolist(), slopes[f], strict=True)) for f in flat]
    rows = [[row.get(i, 0) for i in range(size + 1)] for row in rows]
    for i in range(size):
        rows[i:] = sorted(rows[i:], key=lambda row: row[i] == 0)
        pivot = [x / rows[i][i] for x in rows[i]]
        rows = [[x - row[i] * y for x, y in zip(row, pivot, strict=True)] for row in rows]
        rows[i] = pivot
    return [row[size] for row in rows]


@pytest.mark.parametrize("seed", range(6))
def test_the_identity_holds_for_any_two_sets_of_heights(seed):
    t, slopes = turned(sm.examples.flipped(20, seed), seed)
    z, w = np.random.default_rng(seed).integers(-99, 99, (2, 20)).tolist()
    terms = zip(volumes(t, slopes, z), volumes(t, slopes, w), map(prod, slopes), strict=True)
    terms = [a * b / weight for a, b, weight in terms]
    assert sum(terms) == 0
    assert sum(terms[1:]) != 0


def test_flat_up_faces_leave_the_down_faces_open_exactly_if_it_sinks():
    seen = set()
    for seed in range(25):
        t, slopes = turned(sm.examples.schonhardt(1.0), seed)
        positives = [sum(c > 0 for c in row) for row in slopes]
        up, down = ([f for f, p in enumerate(positives) if p == kind] for kind in (1, 2))
        assert all(
            (prod(row) > 0) == (p in (1, 3)) for row, p in zip(slopes, positives, strict=True)
        )
        opened = volumes(t, slopes, flattening(t, slopes, positives.index(0), 1, up))
        sinks = sm.sinkability(t).sinkable
        assert all(opened[f] >= 0 for f in down) == sinks
        seen.add(sinks)
    assert seen == {False, True}


def test_the_paper_s_worst_case_has_a_rival_among_the_presets():
    found = sm.survey(
        sm.examples.antipodal(100, 378), np.random.default_rng(2).normal(size=(500, 3))
    )
    assert 0 < found.shellable.mean() <= found.sinkable.mean() < 0.1

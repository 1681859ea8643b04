"""Checks of each verdict's witness in rationals, sharing no code with the product."""

from collections import defaultdict
from fractions import Fraction
from itertools import pairwise

import numpy as np

from support.oracle import exact_det


def sides(face):
    a, b, c = map(int, face)
    return (a, b), (b, c), (c, a)


def owners(t):
    return {side: index for index, face in enumerate(t.faces) for side in sides(face)}


def dual_arcs(t, pole):
    """Pairs of faces, north then south, leaving out an everted face."""
    left = owners(t)
    arcs = {
        (face, left[b, a])
        for (a, b), face in left.items()
        if exact_det(pole, t.vertices[a], t.vertices[b]) > 0
    }
    return {arc for arc in arcs if t.everted not in arc}


def check_shelling(t, verdict):
    arcs = dual_arcs(t, verdict.pole)
    if verdict.shellable:
        assert verdict.cycle is None
        assert sorted(verdict.order) == list(range(len(t.faces)))
        assert verdict.order[0] == verdict.north_face
        place = np.argsort(verdict.order)
        assert all(place[north] < place[south] for north, south in arcs)
    else:
        cycle = verdict.cycle.tolist()
        assert verdict.order is None
        assert len(set(cycle)) == len(cycle) >= 3
        assert set(pairwise([*cycle, cycle[0]])) <= arcs


def down_rows(t, pole):
    """For each apex, its face and the row of A."""
    rows = {}
    for index, face in enumerate(t.faces.tolist()):
        for turn in range(3 if index != t.everted else 0):
            i, j, k = face[turn:] + face[:turn]
            base, first, second = (
                exact_det(pole, *t.vertices[[a, b]]) for a, b in ((j, k), (k, i), (i, j))
            )
            if base < 0 <= min(first, second):
                rows[i] = {v: w / -base for v, w in ((j, first), (k, second)) if w}
    return rows


def check_sinking(t, verdict):
    """Takes a ``Sinkability`` or a ``Floatability``."""
    floating = hasattr(verdict, "floatable")
    rows = down_rows(t, -verdict.pole if floating else verdict.pole)
    u, levels = [Fraction(x) for x in verdict.witness.tolist()], verdict.levels
    if verdict.floatable if floating else verdict.sinkable:
        assert min(u) > 0
        for i, row in rows.items():
            assert all(levels[j] <= levels[i] for j in row)
            assert u[i] > sum(a * u[j] for j, a in row.items() if levels[j] == levels[i])
    else:
        support = [i for i, value in enumerate(u) if value]
        assert min(u) >= 0
        assert len(verdict.faces) == len(support) > 0
        assert set(support) <= set(t.faces[verdict.faces].ravel())
        assert all(sum(a * u[j] for j, a in rows[i].items()) >= u[i] for i in support)


def bend(t, left, a, b):
    """The convexity condition at an edge: a coefficient for the height of each of four vertices."""
    c, d = (int(t.faces[left[side]].sum()) - a - b for side in ((a, b), (b, a)))

    def det(*corners):
        return exact_det(*t.vertices[list(corners)])

    return {d: det(a, b, c), a: -det(d, b, c), b: -det(a, d, c), c: -det(a, b, d)}


def check_coherence(t, verdict):
    left = owners(t)
    if verdict.coherent:
        heights = [Fraction(h) for h in verdict.heights.tolist()]
        assert min(heights) > 0
        assert np.allclose(verdict.polyhedron * np.array(heights, float)[:, None], t.vertices)
        for a, b in t.edges.tolist():
            if t.everted not in (left[a, b], left[b, a]):
                assert sum(w * heights[v] for v, w in bend(t, left, a, b).items()) > 0
        return
    totals = defaultdict(int)
    assert verdict.polyhedron is None
    assert min(verdict.stress) > 0
    for (a, b), weight in zip(verdict.edges.tolist(), verdict.stress, strict=True):
        assert {left[a, b], left[b, a]} <= set(verdict.faces.tolist()) - {t.everted}
        for vertex, w in bend(t, left, a, b).items():
            totals[vertex] += weight * w
    assert verdict.anchor != t.everted
    assert all(total <= 0 or v in t.faces[verdict.anchor] for v, total in totals.items())


def covers_the_sphere(t, cycles):
    """Whether open polar regions cover the sphere, exactly.

    What they miss is closed and bounded by their circles, so it holds a crossing of two of them.
    """
    left = owners(t)
    between = {(face, left[b, a]): (a, b) for (a, b), face in left.items()}
    scale = max(Fraction(x).denominator for x in t.vertices.ravel().tolist())
    points = np.array([[int(Fraction(x) * scale) for x in v] for v in t.vertices.tolist()], object)
    regions = [[between[step] for step in pairwise([*c, c[0]])] for c in map(list, cycles)]
    edges = sorted({edge for region in regions for edge in region})
    normals = np.array([_cross(points[a], points[b]) for a, b in edges], dtype=object)
    rows = [[edges.index(edge) for edge in region] for region in regions]
    rough = np.array([[x / max(map(abs, normal)) for x in normal] for normal in normals])
    for k, first in enumerate(normals):
        values = np.cross(rough[k], rough[:k]) @ rough.T
        clear = [np.any([(s * values[:, r] > 1e-12).all(axis=1) for r in rows], 0) for s in (1, -1)]
        for second in normals[:k][~np.all(clear, axis=0)]:
            if any(crossing := _cross(first, second)):
                signs = np.sign(normals @ np.array(crossing, dtype=object)).astype(int)
                if not all(any((s * signs[r] > 0).all() for r in rows) for s in (1, -1)):
                    return False
    return bool(regions)


def _cross(a, b):
    return [a[i] * b[j] - a[j] * b[i] for i, j in ((1, 2), (2, 0), (0, 1))]

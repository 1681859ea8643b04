"""The search for a pole whose spectral radius is below a threshold τ, and its proved margin.

Corner i of the face (i, j, k) has the slope det(p, v[j], v[k]) under the pole p. That is linear in
p, so a vector y with A y ≥ τ y at one pole has it on a convex polygon of poles, and so has a vector
u with A u < τ u. The search cuts the first kind out of the sphere; the second gives the margin.
"""

from fractions import Fraction
from math import asin, pi
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog
from scipy.sparse import csr_array

from ...geometry.arrays import Floats, Ints, frozen, norm, tangent_bases, unit
from ...geometry.poles import Poles, poles_at
from ...geometry.predicates import integers
from ...geometry.triangulation import SphereTriangulation
from ...progress import Progress
from ..components import on_cycles, strong_components
from ..down_faces import down_faces
from ..exact_radius import (
    compare_radii,
    corner_normals,
    integer_scales,
    integer_vertices,
    solved_depths,
)
from ..spectral_radius import Rows, perron_vectors
from .cells import Cover, Region, Vector, as_unit, cover_sphere

_MAX_PROGRAM_VERTICES = 3000
"""Past this, the margin is not widened by linear programs, which would take many seconds."""


def cover_or_sinking_pole(
    t: SphereTriangulation, below: Fraction, max_steps: int, progress: Progress
) -> Cover:
    """A pole whose radius is under ``below``, or witnesses, as rows of face, apex and weight."""
    normals, scales = corner_normals(integer_vertices(t), t.faces), integer_scales(t)

    def probe(point: Vector) -> Region | Floats | None:
        poles = poles_at(t, as_unit(point))
        if poles is None:
            return None
        system = down_faces(t, poles.pole[None], poles.eastward[None])
        labels = strong_components(system.bases)[1]
        nodes = np.flatnonzero(on_cycles(labels))
        kept, y = _small_witness(Rows.of(system, nodes, labels), float(below))
        if len(kept) == 0:
            return poles.pole if compare_radii(system, labels, below).below.all() else None
        apexes = nodes[kept].tolist()
        exact = [Fraction(value) * scales[i] for value, i in zip(y.tolist(), apexes, strict=True)]
        faces = (system.corners[apexes] // 3).tolist()
        for bits in (12, 30, 52):
            step = min(exact) / 2**bits
            rows = [[f, i, int(x / step)] for f, i, x in zip(faces, apexes, exact, strict=True)]
            region = Region(
                _witness_normals(t, normals, rows, below), frozen(np.array(rows, object))
            )
            if region.holds(point):
                return region
        return None

    return cover_sphere(probe, progress, keep_borders=False, max_steps=max_steps)


def _small_witness(rows: Rows, threshold: float) -> tuple[Ints, Floats]:
    """A few of the rows, and y > 0 on them with A y > threshold y; or none if the radius is less.

    Each row narrows the polygon, so the rows that add least to the radius are dropped, for as long
    as it stays above the midpoint of its first value and the threshold.
    """
    kept = np.arange(rows.count)
    radius, right, left = perron_vectors(rows)
    if not radius > threshold:
        return kept[:0], right[:0]
    goal = (min(radius, 4 * threshold) + threshold) / 2
    share = 0.5
    while True:
        influence = right * left
        ranked = np.argsort(-influence, kind="stable")
        useful = int((influence > 1e-12 * influence.max()).sum())
        size = min(useful, len(kept) - max(1, int(share * len(kept))))
        fewer = kept[np.sort(ranked[:size])]
        trial = perron_vectors(rows.only(fewer))
        if trial[0] > goal:
            kept, (radius, right, left) = fewer, trial
        elif size < len(kept) - 1 and size < useful:
            share /= 2
        else:
            positive = right > 0
            return kept[positive], right[positive]


def _witness_normals(
    t: SphereTriangulation, normals: NDArray[Any], rows: list[list[int]], below: Fraction
) -> list[Vector]:
    """For each row, three hemispheres that keep its down-face, and one that keeps A y ≥ τ y."""
    y = {apex: weight for _, apex, weight in rows}
    found: list[Vector] = []
    for face, apex, weight in rows:
        corners = t.faces[face].tolist()
        signs = [[-1 if i == apex else 1] for i in corners]
        terms = [
            below.numerator * weight if i == apex else below.denominator * y.get(i, 0)
            for i in corners
        ]
        found += map(tuple, (normals[face] * signs).tolist())
        found.append(tuple(np.array(terms, dtype=object) @ normals[face]))
    return list(dict.fromkeys(found))


def proved_margin(t: SphereTriangulation, poles: Poles, below: Fraction) -> float:
    """An angle within which every pole off the graph has a radius under ``below``, as this has."""
    points, pole = integer_vertices(t), integers(poles.pole)
    normals = corner_normals(points, t.faces)
    margin = 0.0
    if len(points) <= _MAX_PROGRAM_VERTICES:
        depths = _widest_depths(t, poles, float(below))
        if depths is not None:
            lengths = [max(map(abs, point)) for point in points.tolist()]
            margin = _margin_of(t, normals, pole, integers(depths) * lengths, below)
    solutions = solved_depths(t, poles, below, flat=False)
    while margin <= 0:
        margin = _margin_of(t, normals, pole, next(solutions), below)
    return margin


def _margin_of(
    t: SphereTriangulation,
    normals: NDArray[Any],
    pole: NDArray[Any],
    depths: NDArray[Any],
    below: Fraction,
) -> float:
    """How far the pole can move while A u < τ u holds for the positive integers u = ``depths``.

    A corner spoils it only where it is an apex and its row fails. That is an intersection of four
    hemispheres, which is at least as far away as the farthest of them.
    """
    terms = normals * depths[t.faces][:, :, None]
    rows = terms.sum(axis=1, keepdims=True) * below.denominator
    rows = rows + terms * (below.numerator - below.denominator)
    sides, slack = _sines(normals, pole), -_sines(rows, pole)
    sines = np.maximum.reduce([sides, -sides[:, [1, 2, 0]], -sides[:, [2, 0, 1]], slack])
    if t.everted is not None:
        sines[t.everted] = 1.0  # It holds a pole, so it is never a down-face.
    return asin(min(float(sines.min()), 1.0)) * (1 - 1e-9) if min(depths) > 0 else 0.0


def _sines(normals: NDArray[Any], pole: NDArray[Any]) -> Floats:
    """The sine of the pole's signed distance from each great circle, from exact integers."""
    products = normals @ pole
    squares = products**2 / np.maximum((normals**2).sum(axis=-1) * (pole @ pole), 1)
    return np.asarray(np.sign(products).astype(float) * np.sqrt(squares.astype(float)))


def _widest_depths(t: SphereTriangulation, poles: Poles, below: float) -> Floats | None:
    """u with A u < τ u on as wide a hexagon of poles as a few linear programs find.

    It is for the vertices scaled so that their largest coordinate is 1.
    """
    points = t.vertices / np.abs(t.vertices).max(axis=1, keepdims=True)
    normals = corner_normals(points, t.faces)
    pole, turns = unit(poles.pole), np.arange(6) * pi / 3
    spokes = np.column_stack([np.cos(turns), np.sin(turns)]) @ tangent_bases(pole[None])[0]
    sides = normals @ pole / np.maximum(norm(normals), 1e-300)
    to_apex = np.maximum.reduce([sides, -sides[:, [1, 2, 0]], -sides[:, [2, 0, 1]]])
    to_apex[poles.north] = 2.0
    best, low, high = None, 1e-4, 1.5
    for _ in range(7):
        reach = (low * high) ** 0.5
        faces, places = np.nonzero(to_apex < reach)
        slopes = np.einsum("fcx,px->pfc", normals[faces], pole + reach * spokes)
        slopes[:, np.arange(len(faces)), places] *= below
        slopes /= np.maximum(np.abs(slopes).max(axis=(0, 2), keepdims=True), 1e-300)
        columns = np.broadcast_to(t.faces[faces], slopes.shape).ravel()
        count = slopes.size // 3
        matrix = csr_array(
            (slopes.ravel(), (np.arange(count).repeat(3), columns)), shape=(count, len(points))
        )
        found = linprog(np.ones(len(points)), matrix, np.full(count, -1e-4), bounds=(1, None))
        best, low, high = (found.x, reach, high) if found.success else (best, low, reach)
    return best

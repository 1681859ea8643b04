"""Convexity at each edge, as linear inequalities M h > 0 on the vertices' heights.

The points ``v / h`` make a convex polyhedron exactly if h > 0 and the polyhedron bends outward at
every edge. For the edge ab between the faces abc and bad, that is the row

    det(b, a, d) h[c] + det(a, b, c) h[d] − det(d, b, c) h[a] − det(a, d, c) h[b] > 0.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from ...geometry.arrays import Bools, Floats, Ints, cross, dot, rescaled
from ...geometry.predicates import UNDERFLOW, cross_bounds, exact_determinants, integers
from ...geometry.triangulation import SphereTriangulation, topology

_MINORS = ((2, 1, 3), (0, 2, 3), (1, 0, 3), (0, 1, 2))
"""For a, b, c and d in turn, the other three in the order whose determinant is its coefficient."""

_CHUNK = 100_000


@dataclass(frozen=True, eq=False)
class Hinges:
    """Some edges, each with the row of M that says whether the polyhedron is convex there.

    Attributes
    ----------
    points : (n, 3)
        The vertices, each times a power of two that makes it about 1 long.
    edges : (m,)
        Each row's index in ``t.edges``.
    quads : (m, 4)
        Each row's vertices a, b, c and d.
    """

    points: Floats
    edges: Ints
    quads: Ints

    def only(self, rows: Ints) -> "Hinges":
        """A subset of the rows."""
        return Hinges(self.points, self.edges[rows], self.quads[rows])

    @cached_property
    def coefficients(self) -> NDArray[Any]:
        """(m, 4) rationals: the rows exactly."""
        corners = self.points[self.quads].reshape(-1, 4, 3)
        whole = integers(np.append(corners, 1.0))
        exact, one = whole[:-1].reshape(-1, 4, 3), whole[-1]
        minors = [exact_determinants(*(exact[:, k] for k in minor)) for minor in _MINORS]
        return np.frompyfunc(Fraction, 2, 1)(np.column_stack(minors), one**3)

    def rounded(self) -> Floats:
        """(m, 4): the rows in float64, accurate for small faces too."""
        rows = np.empty(self.quads.shape)
        for column, minor in enumerate(_MINORS):
            a, b, c = (self.points[self.quads[:, k]] for k in minor)
            rows[:, column] = dot(a, cross(b - a, c - a))
        return rows

    def matrix(self, rows: Floats) -> csr_array:
        """Values (m, 4) as a sparse matrix on the vertices that occur."""
        vertices, columns = np.unique(self.quads.ravel(), return_inverse=True)
        starts = np.arange(0, rows.size + 1, 4, dtype=np.int32)
        parts = (rows.ravel().copy(), columns.astype(np.int32), starts)
        return csr_array(parts, shape=(len(rows), len(vertices)))

    def convex(self, heights: NDArray[Any]) -> bool:
        """Whether every row is positive, exactly, for heights in float64 or in rationals."""
        if heights.dtype == object:
            return bool(((self.coefficients * heights[self.quads]).sum(axis=1) > 0).all())
        return bool(np.isfinite(heights).all()) and all(
            _outward(np.column_stack([self.points, heights])[self.quads[start : start + _CHUNK]])
            for start in range(0, len(self.quads), _CHUNK)
        )


def hinges_of(t: SphereTriangulation) -> Hinges:
    """Every row. The edges of an everted face have none: it is the polyhedron's lid."""
    beside = topology(t).edge_faces
    edges = np.flatnonzero((beside != t.everted).all(axis=1))
    ends = t.edges[edges]
    tips = t.faces.sum(axis=1)[beside[edges]] - ends.sum(axis=1, keepdims=True)
    return Hinges(rescaled(t.vertices), edges, np.column_stack([ends, tips]))


def _outward(lifted: Floats) -> bool:
    """Whether every row is positive, from its four points (m, 4, 4) with their heights last."""
    value, size = np.zeros((2, len(lifted)))
    for column, minor in enumerate(_MINORS):
        a, b, c = (lifted[:, k, :3] for k in minor)
        value += lifted[:, column, 3] * dot(a, cross(b, c))
        size += np.abs(lifted[:, column, 3]) * (dot(np.abs(a), cross_bounds(b, c)) + UNDERFLOW)
    error = 2.0**-49 * size + UNDERFLOW  # Nine roundings a term.
    if (value < -error).any():
        return False
    unsure: Bools = ~(value > error)
    exact = integers(lifted[unsure])
    total = sum(
        exact[:, column, 3] * exact_determinants(*(exact[:, k, :3] for k in minor))
        for column, minor in enumerate(_MINORS)
    )
    return bool(np.all(total > 0))

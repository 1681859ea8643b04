"""The matrix A (see ``down_faces``) and its spectral radius, in floating point."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import splu

from ..geometry.arrays import Floats, Ints, norm
from ..geometry.poles import UP, settle
from ..geometry.triangulation import SphereTriangulation, check_triangulation
from .components import strong_components
from .down_faces import DownFaces, down_faces
from .exact_radius import Comparison, compare_radii

_PRECISION = 1e-10

_MAX_SOLVES = 120
"""Every other solve at least halves the logarithm of the bracket's ratio. About four are usual."""

_DENSE = 60
"""Rows up to which LAPACK's eigenvectors are quicker than sparse solves."""


def sinking_matrix(t: SphereTriangulation, pole: ArrayLike = UP) -> csr_array:
    """The non-negative matrix A whose spectral radius decides whether ``t`` sinks from ``pole``.

    Seen along the pole, the apex i of a down-face is ``A[i, j]`` times one end of its base plus
    ``A[i, k]`` times the other. With u the depths below the equator, no down-face is inverted when
    u ≥ A u. The rows of the north face's vertices are 0.

    Parameters
    ----------
    t
        The triangulation.
    pole : (3,)
        North: any non-zero vector. It is nudged as for ``sinkability``.

    Returns
    -------
    (n, n)
        A SciPy sparse array in float64, for the vertices as given.

    References
    ----------
    Erickson and Howard, Theorem 5.3, whose system is (I − A) u = b.

    Examples
    --------
    >>> matrix = sm.sinking_matrix(sm.examples.schonhardt(0.3))
    >>> matrix.shape, matrix.nnz
    ((6, 6), 6)
    """
    check_triangulation(t)
    poles = settle(t, pole)
    system = down_faces(t, poles.pole[None], poles.eastward[None])
    apexes = np.flatnonzero(system.corners >= 0)
    bases = system.bases[apexes].T
    legs, rows = np.nonzero(bases != apexes)
    places = apexes[rows], bases[legs, rows]
    return csr_array((_entries(system, apexes)[legs, rows], places), shape=(len(t.vertices),) * 2)


def spectral_radius(t: SphereTriangulation, pole: ArrayLike = UP) -> float:
    """How near ``t`` is to being unsinkable from ``pole``, which it is from 1 upward.

    In a cycle of down-faces, each pushes the next one south. The radius is the factor by which the
    push grows from face to face, in the cycle where it grows most.

    Parameters
    ----------
    t
        The triangulation.
    pole : (3,)
        North: any non-zero vector. It is nudged as for ``sinkability``.

    Returns
    -------
    float
        That of ``sinking_matrix``: 0 if ``t`` is shellable. The value is found in floating point,
        but it is below 1 exactly when ``t`` is sinkable.

    References
    ----------
    Erickson and Howard, Theorem 5.3, whose system is (I − A) u = b. The bounds are Collatz and
    Wielandt's.

    Examples
    --------
    >>> from math import pi
    >>> [round(sm.spectral_radius(sm.examples.schonhardt(a)), 2) for a in (-0.1, 0.3, pi / 6)]
    [0.0, 0.43, 1.0]
    """
    check_triangulation(t)
    poles = settle(t, pole)
    system = down_faces(t, poles.pole[None], poles.eastward[None])
    labels = strong_components(system.bases)[1]
    return float(radii_of(system, labels, compare_radii(system, labels))[0])


def radii_of(system: DownFaces, labels: Ints, exact: Comparison) -> Floats:
    """Each pole's radius, put on the side of 1 that the exact comparison gives."""
    radii, sinkable = np.zeros(len(system.poles)), np.ones(len(system.poles), dtype=bool)
    if len(exact.nodes):
        owners, vertices = np.divmod(exact.nodes, len(system.t.vertices))
        rows = Rows.of(system, exact.nodes, labels)
        roots = _perron(rows, labels[exact.nodes], norm(system.t.vertices)[vertices])[0]
        np.maximum.at(radii, owners, roots)
        sinkable[owners[~exact.below]] = False
    return np.where(sinkable, np.minimum(radii, 1 - 2.0**-53), np.maximum(radii, 1.0))


def _entries(system: DownFaces, nodes: Ints) -> Floats:
    weights = system.weights(nodes)[0]
    with np.errstate(all="ignore"):
        return np.nan_to_num(weights[1:] / weights[0], posinf=1e100)


@dataclass(frozen=True, eq=False)
class Rows:
    """A principal submatrix of A: row i has ``entries[:, i]`` in the ``columns[:, i]``.

    An unused place has the entry 0 and the column i.
    """

    entries: Floats
    columns: Ints

    @classmethod
    def of(cls, system: DownFaces, nodes: Ints, labels: Ints) -> "Rows":
        """The rows of these nodes, without the entries between strong components."""
        return cls._tidied(_entries(system, nodes), system.bases_among(nodes, labels))

    @classmethod
    def _tidied(cls, entries: Floats, columns: Ints) -> "Rows":
        own = np.arange(columns.shape[1], dtype=np.int32)
        return cls(np.where(columns < 0, 0.0, entries), np.where(columns < 0, own, columns))

    @property
    def count(self) -> int:
        """The number of rows."""
        return int(self.columns.shape[1])

    def only(self, kept: Ints) -> "Rows":
        """The submatrix on some of the rows."""
        places = np.full(self.count, -1, dtype=np.int32)
        places[kept] = np.arange(len(kept))
        columns = places.take(self.columns.take(kept, axis=1))
        return self._tidied(self.entries.take(kept, axis=1), columns)

    def times(self, vector: Floats) -> Floats:
        """The product with a column vector."""
        first, second = self.entries * vector.take(self.columns)
        return np.asarray(first + second)

    def shifted_transpose(self, shifts: Floats) -> csc_array:
        """The transpose of diag(shifts) − A."""
        values = np.column_stack([shifts, *-self.entries]).ravel()
        columns = np.column_stack([np.arange(self.count, dtype=np.int32), *self.columns]).ravel()
        sizes = 1 + (self.entries[0] != 0).astype(np.int32) + (self.entries[1] != 0)
        starts, used = np.append(0, np.cumsum(sizes)).astype(np.int32), np.flatnonzero(values)
        return csc_array((values.take(used), columns.take(used), starts), shape=(self.count,) * 2)


def perron_vectors(rows: Rows) -> tuple[float, Floats, Floats]:
    """The radius, and the right and left eigenvectors of the strong component that has it."""
    right, left = np.zeros((2, rows.count))
    if rows.count == 0:
        return 0.0, right, left
    labels = strong_components(rows.columns.T)[1]
    sizes = np.bincount(labels)
    best = 0.0
    for label in np.flatnonzero(sizes > 1):
        members = np.flatnonzero(labels == label)
        radius, *vectors = _component_vectors(rows.only(members))
        if radius > best:
            best, right[:], left[:] = radius, 0, 0
            right[members], left[members] = vectors
    return best, right, left


def _component_vectors(rows: Rows) -> tuple[float, Floats, Floats]:
    ones = np.ones(rows.count)
    try:
        if rows.count <= _DENSE:
            matrix = np.zeros((rows.count, rows.count))
            matrix[np.arange(rows.count), rows.columns] = rows.entries
            radius = float(np.linalg.eigvals(matrix).real.max())
            # Just above the root, the inverse is nearly the product of the two eigenvectors.
            inverse = np.linalg.inv(radius * (1 + 1e-9) * np.eye(rows.count) - matrix)
            return radius, np.abs(inverse @ (inverse @ ones)), np.abs(ones @ inverse @ inverse)
        roots, right = _perron(rows, np.zeros(rows.count, dtype=np.int64), ones)
        factors = splu(rows.shifted_transpose(roots * (1 + 1e-9)))
        return float(roots[0]), right, np.abs(factors.solve(factors.solve(ones)))
    except (np.linalg.LinAlgError, RuntimeError):  # Its entries are out of float64's range.
        return 0.0, ones, ones


def _perron(rows: Rows, labels: Ints, start: Floats) -> tuple[Floats, Floats]:
    """For each row, its strong component's largest eigenvalue, and its entry in the eigenvector.

    For a positive vector x, a component's root lies between the least and the greatest of
    (A x) / x. Inverse iteration with a shift above the root keeps x positive and closes that
    bracket; with a shift below the root, x is not positive, which raises the bracket's foot.
    All components share each factorisation, and leave it as they converge.
    """
    roots, vectors = np.empty((2, rows.count))
    active = np.argsort(labels, kind="stable")
    rows, vector = rows.only(active), start[active]
    sizes = np.unique(labels, return_counts=True)[1]
    low, high = np.full(len(sizes), 1e-100), np.full(len(sizes), 1e100)
    order = "NATURAL" if sizes.max() < 1000 else "COLAMD"
    with np.errstate(all="ignore"):
        for solves in range(_MAX_SOLVES):
            starts = np.cumsum(sizes) - sizes
            ratios = rows.times(vector) / vector
            low = np.fmax(low, np.minimum.reduceat(ratios, starts))
            high = np.fmin(high, np.maximum.reduceat(ratios, starts))
            roots[active], vectors[active] = np.sqrt(low * high).repeat(sizes), vector
            going = high > low * (1 + _PRECISION)
            if not going.any():
                break
            if not going.all():
                kept = np.flatnonzero(going.repeat(sizes))
                rows, vector, active, ratios = (
                    rows.only(kept),
                    vector[kept],
                    active[kept],
                    ratios[kept],
                )
                sizes, low, high = sizes[going], low[going], high[going]
                starts = np.cumsum(sizes) - sizes
            shift = np.sqrt(low * high)
            if solves < 6:
                # On a simple cycle the root is the ratios' geometric mean, and on others near it.
                guess = np.exp(np.add.reduceat(np.log(ratios), starts) / sizes) * (1 + 1e-13)
                shift = np.where((guess > low) & (guess < high), guess, shift)
            for nudge in (1, 1 + 1e-12):
                try:
                    matrix = rows.shifted_transpose(shift.repeat(sizes) * nudge)
                    factors = splu(matrix, order, diag_pivot_thresh=0.0, relax=1, panel_size=1)
                    break
                except RuntimeError:  # A shift is an eigenvalue.
                    continue
            else:
                break
            solution = factors.solve(vector, "T")
            above = np.minimum.reduceat(solution, starts) > 0
            low, high = np.where(above, low, shift), np.where(above, shift, high)
            # Near the root the solution is nearly the eigenvector, or its negative.
            for _ in range(2):
                solution = np.abs(factors.solve(np.abs(solution), "T"))
                solution /= np.add.reduceat(solution, starts).repeat(sizes)
            usable = np.minimum.reduceat(solution, starts) > 0
            vector = np.where(usable.repeat(sizes), solution, vector)
    return roots, vectors

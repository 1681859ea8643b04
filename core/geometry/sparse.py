"""Sparse systems on a mesh's graph that need no pivoting, such as positive definite ones."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import bsr_array, csc_array, csr_array, eye_array
from scipy.sparse.linalg import SuperLU, spilu, splu

from .arrays import Floats, Ints, summed, wide

Solver = Callable[[Floats], Floats]
"""Gives the solution for a right-hand side."""

_MINIMUM_DEGREE = "MMD_AT_PLUS_A"


def factorise(matrix: csc_array, order: str = _MINIMUM_DEGREE) -> SuperLU:
    """LU without pivoting, for a positive definite matrix or an M-matrix of symmetric pattern."""
    # Relaxed supernodes multiply the fill on meshes numbered as subdivision numbers them.
    return splu(
        matrix, order, diag_pivot_thresh=0.0, relax=1, panel_size=4, options={"SymmetricMode": True}
    )


def solved(matrix: csc_array, right: Floats) -> Floats:
    """The solution for such a matrix. It is NaN if the matrix is singular."""
    try:
        return factorise(matrix).solve(right)
    except RuntimeError:
        return np.full_like(right, np.nan)


class BlockSystem:
    """A matrix summed from one dense block a face, to be solved many times with new values.

    The pattern and its fill-reducing order are found once.

    Parameters
    ----------
    faces : (f, b)
        The vertices that each block joins.
    count
        The number of vertices.
    width
        Unknowns at each vertex. Those of vertex ``v`` start at ``width * v``.

    Attributes
    ----------
    unknowns : (f, b × width)
        The unknown of each row of each block.
    """

    def __init__(self, faces: Ints, count: int, width: int = 1) -> None:
        within = np.arange(width, dtype=np.int64)
        self.unknowns = (width * faces[:, :, None] + within).reshape(len(faces), -1)
        places = _elimination_order(_pattern(faces, count))
        faces = places[faces]
        pattern = _pattern(faces, count)
        pattern.data = np.arange(pattern.nnz, dtype=np.int64)
        # Each pair of vertices has a tile of width × width entries.
        rows, columns = np.broadcast_arrays(faces[:, :, None], faces[:, None, :])
        tiles = pattern[rows.ravel(), columns.ravel()].reshape(rows.shape)
        in_tile = (width * within[:, None] + within)[:, None, :]
        self._slots = width**2 * tiles[:, :, None, :, None] + in_tile
        self._diagonal = (
            width**2 * pattern.diagonal()[places, None] + (width + 1) * within
        ).ravel()
        self._places = (width * places[:, None] + within).ravel()
        self._pattern, self._width = pattern, width

    def solver(self, blocks: Floats, diagonal: Floats, rough: bool = False) -> Solver:
        """Factorise ``sum of blocks + diag(diagonal)``. If it is singular, solutions are NaN.

        ``rough`` factors are float32. They take 0.6 of the time, and give about three digits.
        """
        pattern, width, size = self._pattern, self._width, len(self._places)
        values = summed(self._slots, blocks, pattern.nnz * width**2)
        values[self._diagonal] += diagonal
        tiles = values.reshape(-1, width, width), pattern.indices, pattern.indptr
        matrix = bsr_array(tiles, shape=(size, size)).tocsr()
        kind = np.float32 if rough else np.float64
        try:
            factors = factorise(matrix.astype(kind, copy=False).T, "NATURAL")
        except RuntimeError:
            return lambda right: np.full_like(right, np.nan)

        def solve(right: Floats) -> Floats:
            placed = np.empty(right.shape, kind)
            placed[self._places] = right
            return factors.solve(placed, "T")[self._places].astype(np.float64, copy=False)

        return solve

    def solve(self, blocks: Floats, diagonal: Floats, right: Floats) -> Floats:
        """Factorise, and solve for one right-hand side."""
        return self.solver(blocks, diagonal)(right)


def _pattern(faces: Ints, count: int) -> csr_array:
    """A positive definite matrix with an entry for each two vertices that share a face."""
    # SuperLU takes 32-bit indices. A million vertices make under 30 million entries.
    starts = np.arange(0, faces.size + 1, faces.shape[1], dtype=np.int32)
    parts = np.ones(faces.size), faces.ravel().astype(np.int32), starts
    incidence = csr_array(parts, shape=(len(faces), count))
    pattern = csr_array(incidence.T @ incidence + eye_array(count))
    pattern.sort_indices()
    return pattern


def _elimination_order(pattern: csr_array) -> Ints:
    """Each vertex's place in the minimum-degree order.

    SciPy gives that only with a factorisation, so it is asked for one that drops every entry.
    """
    factors = spilu(
        pattern.T,
        drop_tol=1e9,
        fill_factor=1,
        permc_spec=_MINIMUM_DEGREE,
        diag_pivot_thresh=0.0,
        relax=1,
        panel_size=1,
        options={"SymmetricMode": True},
    )
    return wide(factors.perm_c)

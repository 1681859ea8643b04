"""Sparse symmetric positive definite systems on a mesh's graph."""

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import SuperLU, splu

from .arrays import Floats, Ints, summed


def factorise(matrix: csc_array, order: str = "MMD_AT_PLUS_A") -> SuperLU:
    """LU without pivoting, for a positive definite matrix or an M-matrix of symmetric pattern."""
    # Relaxed supernodes multiply the fill on meshes numbered as subdivision numbers them.
    return splu(
        matrix, order, diag_pivot_thresh=0.0, relax=1, panel_size=4, options={"SymmetricMode": True}
    )


class BlockSystem:
    """A matrix summed from one dense block a face, to be solved many times with new values.

    The pattern and its fill-reducing order are found once. ``unknowns`` (f, b) names the unknown
    of each row of each block.
    """

    def __init__(self, unknowns: Ints, size: int) -> None:
        self._size = size
        self._unknowns = unknowns
        self._arrange(np.arange(size))
        self._ordered = False

    def _arrange(self, places: Ints) -> None:
        placed = places[self._unknowns].astype(np.int64)
        codes = (placed[:, None, :] * self._size + placed[:, :, None]).ravel()
        diagonal = places.astype(np.int64) * (self._size + 1)
        entries, slots = np.unique(np.concatenate([diagonal, codes]), return_inverse=True)
        self._diagonal, self._slots = slots[: self._size], slots[self._size :]
        self._places = places
        self._rows = (entries % self._size).astype(np.int32)
        self._starts = np.searchsorted(entries, np.arange(self._size + 1) * self._size)

    def solve(self, blocks: Floats, diagonal: Floats, right: Floats) -> Floats:
        """Solve ``(sum of blocks + diag(diagonal)) x = right``; NaN if the matrix is singular."""
        values = summed(self._slots, blocks, len(self._rows))
        values[self._diagonal] += diagonal
        matrix = csc_array(
            (values, self._rows, self._starts.astype(np.int32)), shape=(self._size, self._size)
        )
        try:
            factors = factorise(matrix, "NATURAL" if self._ordered else "MMD_AT_PLUS_A")
        except RuntimeError:
            return np.full_like(right, np.nan)
        placed = np.empty_like(right)
        placed[self._places] = right
        solution = factors.solve(placed)[self._places]
        if not self._ordered:
            self._arrange(factors.perm_c)
            self._ordered = True
        return solution

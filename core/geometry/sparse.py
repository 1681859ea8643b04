"""Sparse symmetric positive definite systems on a mesh's graph."""

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import SuperLU, splu

from .arrays import Floats, Ints, pair_codes, pairs_of, summed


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
        """Lay the matrix out by columns, with unknown ``u`` in row and column ``places[u]``."""
        placed = places[self._unknowns]
        codes = pair_codes(placed[:, None, :], placed[:, :, None]).ravel()
        diagonal = pair_codes(places, places)
        entries, slots = np.unique(np.concatenate([diagonal, codes]), return_inverse=True)
        self._diagonal, self._slots = slots[: self._size], slots[self._size :]
        self._places = places
        columns, rows = pairs_of(entries)
        # SuperLU takes 32-bit indices. A million vertices make under 30 million entries.
        self._rows = rows.astype(np.int32)
        self._starts = np.searchsorted(columns, np.arange(self._size + 1)).astype(np.int32)

    def solve(self, blocks: Floats, diagonal: Floats, right: Floats) -> Floats:
        """Solve ``(sum of blocks + diag(diagonal)) x = right``; NaN if the matrix is singular."""
        values = summed(self._slots, blocks, len(self._rows))
        values[self._diagonal] += diagonal
        matrix = csc_array((values, self._rows, self._starts), shape=(self._size, self._size))
        try:
            factors = factorise(matrix, "NATURAL" if self._ordered else "MMD_AT_PLUS_A")
        except RuntimeError:
            return np.full_like(right, np.nan)
        placed = np.empty_like(right)
        placed[self._places] = right
        solution = factors.solve(placed)[self._places]
        if not self._ordered:
            # Finding the order is much of a factorisation, so keep the first one's.
            self._arrange(factors.perm_c)
            self._ordered = True
        return solution

"""Sparse positive definite systems in decimal arithmetic, for what float64 cannot resolve."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array, diags_array

from ...geometry.arrays import Ints, pair_codes
from ...geometry.sparse import factorise
from ...progress import Progress, report


def decimal(value: Fraction) -> Decimal:
    """A rational, rounded to the precision of the current context."""
    return Decimal(value.numerator) / value.denominator


class DecimalSystem:
    """``BlockSystem`` for arrays of ``Decimal`` objects, by an LDLᵀ factorisation.

    ``work`` is the number of multiplications in one solve.
    """

    def __init__(self, unknowns: Ints, size: int) -> None:
        width = unknowns.shape[1]
        rows, columns = unknowns.repeat(width, axis=1).ravel(), np.tile(unknowns, width).ravel()
        pattern = csc_array((np.ones(len(rows)), (rows, columns)), shape=(size, size))
        self._places = factorise(csc_array(pattern + diags_array(np.ones(size)))).perm_c
        rows, columns = self._places[rows], self._places[columns]
        self._upper = rows <= columns
        later: list[set[int]] = [set() for _ in range(size)]
        for row, column in np.column_stack([rows, columns])[rows < columns].tolist():
            later[row].add(column)
        for others in later:
            if others:
                later[min(others)] |= others - {min(others)}
        self._later = [np.array(sorted(others), dtype=np.int64) for others in later]
        self._codes = np.concatenate(
            [pair_codes(row, np.append(row, others)) for row, others in enumerate(self._later)]
        )
        self._slots = np.searchsorted(self._codes, pair_codes(rows, columns)[self._upper])
        self._pivots = np.searchsorted(self._codes, pair_codes(np.arange(size), np.arange(size)))
        self.work = sum(len(others) ** 2 for others in later) // 2

    def solve(
        self, blocks: NDArray[Any], diagonal: NDArray[Any], right: NDArray[Any], progress: Progress
    ) -> NDArray[Any]:
        """Solve ``(sum of blocks + diag(diagonal)) x = right``, for ``right`` of shape (n, k)."""
        size = len(self._later)
        values = np.zeros(len(self._codes), dtype=object)
        np.add.at(values, self._slots, blocks.ravel()[self._upper])
        values[self._pivots[self._places]] += diagonal
        solution = np.empty_like(right)
        solution[self._places] = right
        factors = []
        for row, (at, others) in enumerate(zip(self._pivots, self._later, strict=True)):
            report(progress, row / size, "Testing coherence with more digits")
            entries = values[at + 1 : at + 1 + len(others)]
            inverse = Decimal(1) / values[at] if values[at] > 0 else 0
            factors.append(entries * inverse)
            first, second = np.triu_indices(len(others))
            slots = np.searchsorted(self._codes, pair_codes(others[first], others[second]))
            values[slots] -= factors[row][first] * entries[second]
            solution[others] -= factors[row][:, None] * solution[row]
            solution[row] *= inverse
        for row in reversed(range(size)):
            solution[row] -= (factors[row][:, None] * solution[self._later[row]]).sum(axis=0)
        return solution[self._places]

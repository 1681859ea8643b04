"""Solvers for the alternative: heights with M h > 0, or a stress y ≥ 0 with Mᵀ y = 0.

They only propose. What they give is checked exactly by the caller.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog
from scipy.sparse import block_array, csc_array, diags_array, eye_array

from ...geometry.arrays import Floats, Ints, pair_codes
from ...geometry.sparse import factorise
from ...progress import Progress, report
from .hinges import Hinges

Numbers = NDArray[Any]
"""Float64 values, or ``Decimal`` objects."""


@dataclass(frozen=True, eq=False)
class Iterate:
    """``slack`` tends to M ``heights``, and ``slack * stress``, whose mean is ``gap``, to 0."""

    heights: Numbers
    slack: Numbers
    stress: Numbers
    gap: float


def central_path(
    hinges: Hinges,
    rows: Numbers,
    anchor: Ints,
    solve: Callable[[Numbers, Numbers, Numbers], Numbers],
) -> Iterator[Iterate]:
    """Primal–dual interior-point steps, in the arithmetic of ``rows``, until they stall.

    The heights are 0 at the three vertices ``anchor``. In the limit each row has either slack or
    stress: the heights are as convex as any can be, and the stress is on every row that can have
    one. ``solve`` is as ``BlockSystem.solve``.
    """
    count, quads, number = len(hinges.points), hinges.quads, type(rows[0, 0])
    pinned = np.isin(np.arange(count), anchor).astype(np.int64)
    rows = rows * (1 - pinned[quads])
    heights = np.full(count, number(0))
    slack = stress = np.full(len(rows), number(1))
    for _ in range(200):
        weights = stress / slack
        shortfall = slack - (rows * heights[quads]).sum(axis=1)
        # The step is linear in the gap that it aims for, so one factorisation serves every aim.
        pushes = np.column_stack([weights * shortfall, 1 / slack])
        right = np.full((count, 2), number(0))
        np.add.at(right, quads, rows[:, :, None] * pushes[:, None, :])
        moves = solve(rows[:, :, None] * (rows * weights[:, None])[:, None, :], pinned, right)
        bends = (rows[:, :, None] * moves[quads]).sum(axis=1)
        gap = slack @ stress / len(rows)
        trials = []
        for share in (0.001, 0.03, 0.2, 0.6):
            aim = gap * number(share)
            d_slack = bends[:, 0] + aim * bends[:, 1] - shortfall
            d_stress = aim / slack - stress - weights * d_slack
            primal, dual = _reach(slack, d_slack), _reach(stress, d_stress)
            trials.append((min(primal, dual) * (1 - share), aim, primal, dual, d_slack, d_stress))
        gain, aim, primal, dual, d_slack, d_stress = max(trials, key=lambda trial: trial[0])
        if not gain > 1e-3:
            return
        heights = heights + number(primal) * (moves[:, 0] + aim * moves[:, 1])
        slack, stress = slack + number(primal) * d_slack, stress + number(dual) * d_stress
        yield Iterate(heights, slack, stress, float(gap))


def _reach(values: Numbers, step: Numbers) -> float:
    """The share of a step, up to all of it, that keeps every value well above 0."""
    return 0.97 / max(float((-step / values).max()), 0.97)


def sparse_stress(hinges: Hinges) -> Floats:
    """A stress on few of the rows, from the simplex method in HiGHS; zeros if it finds none."""
    rows = hinges.rounded()
    sizes = np.abs(rows).max(axis=1) + 1e-300
    matrix = hinges.matrix(rows / sizes[:, None])
    count, size = matrix.shape
    spare = eye_array(size)  # Takes up what does not balance, so that there is always a solution.
    result = linprog(
        np.append(np.zeros(count), np.ones(2 * size)),
        A_eq=block_array([[matrix.T, spare, -spare], [np.ones((1, count)), None, None]]),
        b_eq=np.append(np.zeros(size), 1.0),
        method="highs-ds",
        options={"presolve": False, "maxiter": 20_000},
    )
    if not result.success or result.fun > 1e-9:
        return np.zeros(count)
    return np.where(result.x[:count] > 1e-13, result.x[:count] / sizes, 0.0)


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

"""From an approximate stress to an exact obstruction to convexity.

Convex heights can be made 0 on any one face, the anchor, and are then ≥ 0 everywhere. So weights
y ≥ 0, y ≠ 0, on the rows with (Mᵀ y)[i] ≤ 0 at every vertex off the anchor rule them out: the sum
yᵀ M h would be both positive and not.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable
from decimal import Context, Decimal, localcontext
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array, diags_array

from ...geometry.arrays import Floats
from ...geometry.sparse import factorise
from ...progress import Progress, report
from ..exact_radius import decimal, rational
from .hinges import Hinges

SMALL = 24
"""Up to this many rows, rationals are as quick as anything."""

MAX_BITS = 30_000
"""Rational elimination gives up at pivots of this length, for rows past ``SMALL``."""


def exact_stress(hinges: Hinges, guess: NDArray[Any], progress: Progress) -> NDArray[Any] | None:
    """An obstruction near ``guess`` > 0, anchored at the face abc of the first row, or ``None``.

    In float64 and then in 285 digits it leaves a little room at each vertex, which works if the
    rows have full rank. In rationals it balances each vertex exactly, with much longer numbers.
    """
    if len(guess) > SMALL:
        stress = _least_change(hinges, guess.astype(float))
        if stress is not None and obstructs(hinges, stress):
            return stress
        with localcontext(Context(prec=285)):
            stress = _balance(hinges, guess, decimal, Decimal("1e-170"), progress)
        if obstructs(hinges, stress):
            return stress
        if (stress / guess).max() < 1e-3 or (stress / guess).min() < -1e-30:
            return None
    stress = _balance(hinges, guess, Fraction, 0, progress)
    return stress if obstructs(hinges, stress) else None


def obstructs(hinges: Hinges, stress: NDArray[Any]) -> bool:
    """The exact check of an obstruction."""
    totals = np.zeros(len(hinges.points), dtype=object)
    np.add.at(totals, hinges.quads, hinges.coefficients * stress[:, None])
    totals[hinges.quads[0, :3]] = 0
    return bool((stress >= 0).all() and (stress > 0).any() and (totals <= 0).all())


def _least_change(hinges: Hinges, guess: Floats) -> NDArray[Any] | None:
    """The weights relatively nearest the guess that leave room at each vertex, if all positive."""
    terms = hinges.matrix(hinges.rounded() * guess[:, None]).T.tocsr()
    terms = terms[~np.isin(np.unique(hinges.quads), hinges.quads[0, :3])]
    terms = diags_array(1 / (abs(terms).sum(axis=1) + 1e-300)) @ terms
    try:
        solver = factorise(csc_array(terms @ terms.T))
    except RuntimeError:
        return None
    factors = np.ones(len(guess))
    with np.errstate(all="ignore"):
        for _ in range(3):
            factors -= terms.T @ solver.solve(terms @ factors + 1e-11)
        fits = (factors > 0).all() and (terms @ factors < 0).all()
    return rational(factors * guess) if fits else None


def _balance(
    hinges: Hinges,
    guess: NDArray[Any],
    number: Callable[[Fraction], Any],
    room: Any,
    progress: Progress,
) -> NDArray[Any]:
    """Solve (Mᵀ y)[i] = −room off the anchor by sparse elimination; free unknowns keep the guess.

    The unknowns are multiples of the guess, so the largest pivots are the ones that change least.
    """
    equations: dict[int, dict[int, Any]] = defaultdict(dict)
    anchor = set(hinges.quads[0, :3].tolist())
    terms = hinges.coefficients * guess[:, None]
    terms /= np.abs(terms).max()
    users = [set(quad) - anchor for quad in hinges.quads.tolist()]
    for row, quad in enumerate(hinges.quads.tolist()):
        for vertex, term in zip(quad, terms[row], strict=True):
            if vertex not in anchor:
                equations[vertex][row] = number(term)
    right = dict.fromkeys(equations, -room)
    queue = [(0, vertex) for vertex in sorted(equations)]
    solved = []
    while queue:
        cost, vertex = heapq.heappop(queue)
        equation = equations[vertex]
        if len(equation) > cost:
            heapq.heappush(queue, (len(equation), vertex))
            continue
        report(progress, 1 - len(queue) / len(equations), "Checking the obstruction")
        for row in equation:
            users[row].discard(vertex)
        largest = max(map(abs, equation.values()), default=0)
        if largest <= room:
            continue
        fit = (row for row, a in equation.items() if 1000 * abs(a) >= largest)
        unknown = min(fit, key=lambda row: len(users[row]))
        pivot = equation.pop(unknown)
        if len(guess) > SMALL and number is Fraction and pivot.numerator.bit_length() > MAX_BITS:
            return 0 * guess
        for user in users[unknown]:
            other = equations[user]
            share = other.pop(unknown) / pivot
            right[user] -= share * right[vertex]
            for row, a in equation.items():
                other[row] = other.get(row, 0) - share * a
                users[row].add(user)
        solved.append((unknown, pivot, vertex))
    factors: list[Any] = [1] * len(guess)
    for unknown, pivot, vertex in reversed(solved):
        known = sum(a * factors[row] for row, a in equations[vertex].items())
        factors[unknown] = (right[vertex] - known) / pivot
    return rational(np.array(factors, dtype=object)) * guess

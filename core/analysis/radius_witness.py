"""Whether the spectral radius of A is below 1, on each strong component, with an exact witness.

A yes is u > 0 with u > A u; a no is y ≥ 0, y ≠ 0, with A y ≥ y. One solve of (I − A) w = b with
b > 0 gives either: u = w if that is positive, and otherwise y = max(−w, 0).
"""

import heapq
from dataclasses import dataclass
from decimal import Context, Decimal, localcontext
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from ..geometry.arrays import Bools, Floats, Ints
from .components import on_cycles
from .down_faces import DownFaces

ROUNDING = 1 + 2.0**-49
"""More than the relative error of the few float64 operations in one row's comparison."""

Rows = dict[int, dict[int, Any]]


@dataclass(frozen=True, eq=False)
class Radii:
    """For each node on a cycle: its component's verdict, and its entry in that verdict's witness.

    ``witness`` is float64, or holds ``Fraction`` objects if floats could not decide a component.
    """

    nodes: Ints
    below_one: Bools
    witness: NDArray[Any]


def radii(system: DownFaces, labels: Ints) -> Radii:
    """Decide each component of more than one node; ``labels`` are the nodes' components."""
    nodes = np.flatnonzero(on_cycles(labels))
    if len(nodes) == 0:
        return Radii(nodes, np.ones(0, dtype=bool), np.ones(0))
    groups, bases = labels.take(nodes), system.bases_among(nodes, labels)
    with np.errstate(all="ignore"):
        decided, below_one, witness = _in_floats(system, nodes, groups, bases)
    if not decided.all():
        witness = np.frompyfunc(Fraction, 1, 1)(witness)
    for group in np.unique(groups[~decided]):
        members = np.flatnonzero(groups == group)
        rows: Rows = {}
        for i in members.tolist():
            base, *legs = system.exact_weights(int(nodes[i]))
            rows[i] = {
                j: w / base for j, w in zip(bases[:, i].tolist(), legs, strict=True) if j >= 0
            }
        below_one[members], values = _in_rationals(rows)
        witness[members] = [values[i] for i in rows]
    return Radii(nodes, below_one, witness)


def _in_floats(
    system: DownFaces, nodes: Ints, groups: Ints, bases: Ints
) -> tuple[Bools, Bools, NDArray[Any]]:
    """Witnesses from one block-diagonal LU, kept where they hold beyond all rounding error."""
    count = len(nodes)
    decided, below_one, witness = np.zeros(count, bool), np.zeros(count, bool), np.zeros(count)
    weights, errors = system.weights(nodes)
    low, high = np.maximum(weights - errors, 0), weights + errors
    entries = -weights[1:] / high[0]
    entries[(bases < 0) | ~np.isfinite(entries)] = 0
    # The shift keeps one exactly critical block from making the whole matrix singular.
    values = np.column_stack([np.full(count, 1 + 2.0**-50), *entries]).ravel()
    columns = np.column_stack([np.arange(count, dtype=np.int32), *bases]).ravel()
    starts = np.append(0, np.cumsum(1 + (entries[0] != 0) + (entries[1] != 0))).astype(np.int32)
    used = np.flatnonzero(values)
    transpose = csc_array((values.take(used), columns.take(used), starts), shape=(count, count))
    order = "NATURAL" if len(system.t.vertices) < 1000 else "COLAMD"
    try:
        factors = splu(transpose, order, diag_pivot_thresh=0.0, relax=1, panel_size=1)
    except RuntimeError:
        return decided, below_one, witness

    def everywhere(holds: Bools) -> Bools:
        verdicts = np.ones(groups.max() + 1, dtype=bool)
        verdicts[groups[~holds]] = False
        return verdicts.take(groups)

    def legs(bound: Floats, vector: Floats) -> Floats:
        first, second = bound[1:] * np.append(vector, 0.0).take(bases)
        return first + second

    right = np.einsum("ni->n", np.abs(system.t.vertices.take(nodes % len(system.t.vertices), 0)))
    for _ in range(3):
        w = factors.solve(right, "T")
        y = np.maximum(-w, 0)
        least, pull = low[0] * w, legs(low, y)
        yes = everywhere((w > 0) & np.isfinite(least) & (least > ROUNDING * legs(high, w) + 1e-300))
        held = np.isfinite(pull) & (pull > ROUNDING * high[0] * y + 1e-300)
        no = everywhere((y == 0) | held) & ~everywhere(y == 0)
        fresh = (yes | no) & ~decided
        below_one |= yes & fresh
        witness = np.where(fresh, np.where(yes, w, y), witness)
        decided |= fresh
        if decided.all():
            break
        right = np.nan_to_num(np.abs(w))  # Leaves each row a slack in proportion to its entry.
    return decided, below_one, witness


def _in_rationals(rows: Rows) -> tuple[bool, dict[int, Fraction]]:
    """One component's verdict: from 100-digit arithmetic if that checks, else from rationals."""
    with localcontext(Context(prec=100)):
        for scale in (1 + Decimal("1e-60"), 1 - Decimal("1e-60")):
            close = {
                i: {j: scale * a.numerator / a.denominator for j, a in row.items()}
                for i, row in rows.items()
            }
            below_one, guess = _eliminate(close)
            values = {i: Fraction(value) for i, value in guess.items()}
            if _is_witness(rows, below_one, values):
                return below_one, values
    below_one, exact = _eliminate({i: dict(row) for i, row in rows.items()})
    values = {i: Fraction(value) for i, value in exact.items()}
    if not _is_witness(rows, below_one, values):
        raise AssertionError("Exact elimination gave no witness.")
    return below_one, values


def _is_witness(rows: Rows, below_one: bool, values: dict[int, Fraction]) -> bool:
    images = {i: sum(a * values[j] for j, a in row.items()) for i, row in rows.items()}
    if below_one:
        return all(0 <= images[i] < values[i] for i in rows)
    return any(values.values()) and all(0 <= values[i] <= images[i] for i in rows)


def _eliminate(rows: Rows) -> tuple[bool, dict[int, Any]]:
    """Solve u = A u + 1 by sparse elimination, which uses up ``rows``.

    The radius is below 1 exactly if every pivot is positive. The first that is not marks a node
    that gets back at least what it gives, and substituting back from it alone yields y.
    """
    users: dict[int, set[int]] = {i: set() for i in rows}
    for i, row in rows.items():
        for j in row:
            users[j].add(i)
    constants: dict[int, Any] = dict.fromkeys(rows, 1)
    values: dict[int, Any] = dict.fromkeys(rows, 0)
    queue = [(0, i) for i in sorted(rows)]
    done = []
    while queue:
        cost, i = heapq.heappop(queue)
        if (fill := len(rows[i]) * len(users[i])) > cost:
            heapq.heappush(queue, (fill, i))
            continue
        pivot = 1 - rows[i].pop(i, 0)
        if pivot <= 0:
            values[i], constants = 1, dict.fromkeys(rows, 0)
            break
        if pivot != 1:
            rows[i] = {j: a / pivot for j, a in rows[i].items()}
            constants[i] /= pivot
        for j in rows[i]:
            users[j].discard(i)
        for user in users[i] - {i}:
            share = rows[user].pop(i)
            constants[user] += share * constants[i]
            for j, a in rows[i].items():
                rows[user][j] = rows[user].get(j, 0) + share * a
                users[j].add(user)
        done.append(i)
    for i in reversed(done):
        values[i] = constants[i] + sum(a * values[j] for j, a in rows[i].items())
    return len(done) == len(rows), values

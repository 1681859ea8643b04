"""Whether the spectral radius of A is below 1, on each strong component, with an exact witness.

A yes is u > 0 with u > A u; a no is y ≥ 0, y ≠ 0, with A y ≥ y. One solve of (I − A) w = b with
b > 0 gives either: u = w if that is positive, and otherwise y = max(−w, 0). Another threshold
τ is met by dividing A by it.
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from ..errors import LimitError
from ..geometry.arrays import Bools, Floats, Ints, cross
from ..geometry.poles import Poles
from ..geometry.predicates import integers
from ..geometry.triangulation import SphereTriangulation
from .components import on_cycles, ranks
from .down_faces import DownFaces, down_faces

ROUNDING = 1 + 2.0**-49
"""More than the relative error of the few float64 operations in one row's comparison."""

SparseRows = dict[int, dict[int, Any]]
"""A matrix of rationals or decimals, by row and then by column."""

rational = np.frompyfunc(Fraction, 1, 1)


@dataclass(frozen=True, eq=False)
class Comparison:
    """For each node on a cycle: its component's verdict, and its entry in that verdict's witness.

    ``witness`` is float64, or holds ``Fraction`` objects if floats could not decide a component.
    """

    nodes: Ints
    below: Bools
    witness: NDArray[Any]


def compare_radii(system: DownFaces, labels: Ints, threshold: Fraction = Fraction(1)) -> Comparison:
    """Decide each component of more than one node; ``labels`` are the nodes' components."""
    nodes = np.flatnonzero(on_cycles(labels))
    if len(nodes) == 0:
        return Comparison(nodes, np.ones(0, dtype=bool), np.ones(0))
    groups, bases = labels.take(nodes), system.bases_among(nodes, labels)
    with np.errstate(all="ignore"):
        decided, below, witness = _in_floats(system, nodes, groups, bases, float(threshold))
    if not decided.all():
        witness = rational(witness)
    for group in np.unique(groups[~decided]):
        members = np.flatnonzero(groups == group)
        rows: SparseRows = {}
        for i in members.tolist():
            base, *legs = system.exact_weights(int(nodes[i]))
            base *= threshold
            rows[i] = {
                j: w / base for j, w in zip(bases[:, i].tolist(), legs, strict=True) if j >= 0
            }
        below[members], values = compare_exactly(rows)
        witness[members] = [values[i] for i in rows]
    return Comparison(nodes, below, witness)


def _in_floats(
    system: DownFaces, nodes: Ints, groups: Ints, bases: Ints, threshold: float
) -> tuple[Bools, Bools, NDArray[Any]]:
    """Witnesses from one block-diagonal LU, kept where they hold beyond all rounding error."""
    count = len(nodes)
    decided, below, witness = np.zeros(count, bool), np.zeros(count, bool), np.zeros(count)
    weights, errors = system.weights(nodes)
    low, high = np.maximum(weights - errors, 0), weights + errors
    low[0] *= threshold
    high[0] *= threshold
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
        return decided, below, witness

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
        below |= yes & fresh
        witness = np.where(fresh, np.where(yes, w, y), witness)
        decided |= fresh
        if decided.all():
            break
        right = np.nan_to_num(np.abs(w))  # Leaves each row a slack in proportion to its entry.
    return decided, below, witness


def compare_exactly(rows: SparseRows) -> tuple[bool, dict[int, Fraction]]:
    """One component's verdict: from 100-digit arithmetic if that checks, else from rationals."""
    with localcontext(Context(prec=100)):
        for scale in (1 + Decimal("1e-60"), 1 - Decimal("1e-60")):
            close = {
                i: {j: scale * a.numerator / a.denominator for j, a in row.items()}
                for i, row in rows.items()
            }
            below, guess = _eliminate(close, dict.fromkeys(rows, 1))
            values = {i: Fraction(value) for i, value in guess.items()}
            if _is_witness(rows, below, values):
                return below, values
    below, exact = _eliminate({i: dict(row) for i, row in rows.items()}, dict.fromkeys(rows, 1))
    values = {i: Fraction(value) for i, value in exact.items()}
    if not _is_witness(rows, below, values):
        raise AssertionError("Exact elimination gave no witness.")
    return below, values


def _is_witness(rows: SparseRows, below: bool, values: dict[int, Fraction]) -> bool:
    images = {i: sum(a * values[j] for j, a in row.items()) for i, row in rows.items()}
    if below:
        return all(0 <= images[i] < values[i] for i in rows)
    return any(values.values()) and all(0 <= values[i] <= images[i] for i in rows)


def _eliminate(rows: SparseRows, constants: dict[int, Any]) -> tuple[bool, dict[int, Any]]:
    """Solve u = A u + constants by sparse elimination, which uses up both arguments.

    The radius is below 1 exactly if every pivot is positive. The first that is not marks a node
    that gets back at least what it gives, and substituting back from it alone yields y.
    """
    users: dict[int, set[int]] = {i: set() for i in rows}
    for i, row in rows.items():
        for j in row:
            users[j].add(i)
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


def integer_vertices(t: SphereTriangulation) -> NDArray[Any]:
    """(n, 3): the shortest vector of Python integers on each vertex's ray."""
    points = integers(t.vertices)
    return np.asarray(points // np.gcd.reduce(points, axis=1)[:, None])


def integer_scales(t: SphereTriangulation) -> NDArray[Any]:
    """(n,): the rational factors from ``t.vertices`` to ``integer_vertices``."""
    largest = np.arange(len(t.vertices)), np.abs(t.vertices).argmax(axis=1)
    return np.asarray(integer_vertices(t)[largest] / rational(t.vertices[largest]))


def corner_normals(points: NDArray[Any], faces: Ints) -> NDArray[Any]:
    """(f, 3, 3): for each corner, the cross product of the two corners that follow it."""
    return cross(points[faces[:, [1, 2, 0]]], points[faces[:, [2, 0, 1]]])


def integer_rows(t: SphereTriangulation, poles: Poles) -> SparseRows:
    """A exactly, for ``integer_vertices``."""
    corners = down_faces(t, poles.pole[None], poles.eastward[None]).corners
    slopes = (corner_normals(integer_vertices(t), t.faces) @ integers(poles.pole)).tolist()
    rows: SparseRows = {i: {} for i in range(len(corners))}
    for i in np.flatnonzero(corners >= 0).tolist():
        face, place = divmod(int(corners[i]), 3)
        legs = zip(t.faces[face].tolist(), slopes[face], strict=True)
        rows[i] = {j: Fraction(slope, -slopes[face][place]) for j, slope in legs if slope > 0}
    return rows


def solved_depths(
    t: SphereTriangulation, poles: Poles, threshold: Fraction, flat: bool
) -> Iterator[NDArray[Any]]:
    """Integers in proportion to the u with τ u = A u + b, to more and more digits.

    They are for ``integer_vertices``, and the radius must be below τ. With ``flat``, b is 0 off the
    north face, so that every down-face is flat; otherwise it is positive.
    """
    exact = integer_rows(t, poles)
    lengths = np.abs(integer_vertices(t)).max(axis=1)
    levels = ranks(down_faces(t, poles.pole[None], poles.eastward[None]).bases)[1]
    order = np.argsort(levels, kind="stable")
    components = np.split(order, np.flatnonzero(np.diff(levels[order])) + 1)
    for digits in (30 * 4**k for k in range(7)):
        depths: dict[int, Decimal] = {}
        with localcontext(Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)):
            for members in map(np.ndarray.tolist, components):  # Each after its bases.
                rows = {
                    i: {j: decimal(a / threshold) for j, a in exact[i].items()} for i in members
                }
                constants = {
                    i: Decimal(0 if flat and row else lengths[i])
                    + sum(row.pop(j) * depths[j] for j in list(row) if j in depths)
                    for i, row in rows.items()
                }
                depths |= _eliminate(rows, constants)[1]
            least = min(depths.values())
            if least <= 0:
                continue
            whole = [int(depths[i] / least * 10**digits) for i in exact]
        yield np.array(whole, dtype=object)
    raise LimitError("The proof would need over 100,000 digits. Choose another pole.")


def decimal(value: Fraction) -> Decimal:
    """A rational, rounded to the precision of the current context."""
    return Decimal(value.numerator) / value.denominator

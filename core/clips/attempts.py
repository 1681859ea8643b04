"""Attempts that fail, shown to teach: the straight blend, and the chase that cannot sink.

Their keys are not certified, and never become a ``Morph``.
"""

from dataclasses import dataclass

import numpy as np

from ..analysis.components import on_cycles, strong_components
from ..errors import InputError
from ..geometry.arrays import Bools, Floats, Ints, cross, determinants, dot, norm, unit
from ..geometry.rotations import upright
from ..geometry.triangulation import SphereTriangulation, check_triangulation
from ..morphs.matching import match

_FLAT = 1e-14
"""A determinant of unit vectors that is this small is zero, to float64's rounding."""

_PAST_THE_FOLD = 0.15
"""The most of the whole way that a blend goes on, so that its folded face can be seen."""

_SHALLOWEST = 0.12
"""How far below the equator the chase first puts every vertex, in radii."""

_MARGIN = (0.004, 0.12)
"""The least and the most by which a push goes further than it must."""

_FIRST_DEPTH, _DEEPEST = 1.1, 11.0
"""The ring's greatest depth over distance from the axis: at first, and 5° from the pole."""

_FEWEST_PUSHES, _PUSHES = 4, 10

_WORK, _MOST_SWEEPS, _RUNAWAY = 400_000, 60, 1.5
"""Limits on mending: sweeps times vertices in all, sweeps for one push, and its gain in depth."""

_SWING, _FORCED = 0.22, 0.36
"""The shares of a chase by which the camera is below, and the drawing has been forced south."""


@dataclass(frozen=True)
class Fold:
    """Where a straight blend first goes wrong.

    Attributes
    ----------
    time
        From 0 at the first drawing to 1 at the second.
    face
        The triangle that goes flat then, by its number in the first drawing.
    """

    time: float
    face: int


@dataclass(frozen=True, eq=False)
class Attempt:
    """Keys, and where the blend is among them at some ``shares`` of the step's length.

    ``folded`` is the face that a blend stops at, if one folds.
    """

    keys: Floats
    shares: Floats
    positions: Floats
    folded: int | None = None


def first_fold(a: SphereTriangulation, b: SphereTriangulation) -> Fold | None:
    """The first face to fold when every vertex goes straight from one drawing to another.

    The blend is linear in the unit vertices, so each face's determinant is a cubic in time. A face
    whose corners pass through a whole great circle everts, and does not fold.

    Parameters
    ----------
    a, b
        Two drawings with the same triangles. Vertices are matched as for ``morph``.

    Returns
    -------
    Fold or None
        Found in float64, and so not certified.

    Raises
    ------
    MatchError
        If they draw different graphs.
    InputError
        If their hidden edges differ.

    Examples
    --------
    >>> round(sm.first_fold(*sm.examples.folding_pair()).time, 1)
    0.5
    >>> sm.first_fold(sm.examples.schonhardt(0.1), sm.examples.schonhardt(0.2)) is None
    True
    """
    goal = goal_of(a, b)
    return fold_of(unit(a.vertices), goal, a.faces)


def goal_of(a: SphereTriangulation, b: SphereTriangulation) -> Floats:
    """Where each vertex of ``a`` is in ``b``, as unit vectors."""
    check_triangulation(a)
    check_triangulation(b)
    matched = match(a, b)
    if not np.array_equal(a.edges, matched.edges):
        raise InputError(
            "The two drawings have different hidden edges, so their triangles cannot be blended."
        )
    return unit(matched.vertices)


def fold_of(start: Floats, end: Floats, faces: Ints) -> Fold | None:
    """The first fold of the linear blend between two arrays of vertices."""
    (p, q, r), (dp, dq, dr) = start[faces.T], (end - start)[faces.T]
    mixed = cross(q, dr) + cross(dq, r)
    cubic = np.array([
        dot(p, cross(q, r)),
        dot(dp, cross(q, r)) + dot(p, mixed),
        dot(dp, mixed) + dot(p, cross(dq, dr)),
        dot(dp, cross(dq, dr)),
    ])  # fmt: skip
    times = _roots(cubic)
    which, owners = np.nonzero(np.isfinite(times))
    when = times[which, owners]
    corners = start[faces[owners]] + when[:, None, None] * (end - start)[faces[owners]]
    sides = cross(corners, corners[:, [1, 2, 0]])
    # The sides of a flat face all run the same way only if they go round the whole circle.
    folds = ~(dot(sides, sides[:, [1, 2, 0]]) > _FLAT).all(axis=1)
    if not folds.any():
        return None
    first = np.flatnonzero(folds)[when[folds].argmin()]
    return Fold(float(when[first]), int(owners[first]))


def _roots(cubic: Floats) -> Floats:
    """(3, f): the root in each stretch of (0, 1] on which a cubic is monotone, or infinity."""
    a, b, c = 3 * cubic[3], 2 * cubic[2], cubic[1]
    with np.errstate(all="ignore"):
        # This form of the quadratic formula stays accurate when a vanishes.
        half = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2
        turns = np.nan_to_num(np.array([half / a, c / half]), nan=1.0).clip(0, 1)
    ends = np.sort(np.vstack([np.zeros_like(a), turns, np.ones_like(a)]), axis=0)

    def value(times: Floats) -> Floats:
        return cubic[0] + times * (cubic[1] + times * (cubic[2] + times * cubic[3]))

    low, high = ends[:-1], ends[1:]
    signs = np.sign(value(low))
    touches = (np.abs(value(high)) < _FLAT) & (np.abs(value(low)) >= _FLAT)
    has_root = (high > low) & (touches | (signs * value(high) < 0))
    for _ in range(53):
        middle = (low + high) / 2
        is_before = signs * value(middle) > 0
        low, high = np.where(is_before, middle, low), np.where(is_before, high, middle)
    return np.where(has_root, high, np.inf)


def blend(t: SphereTriangulation, goal: Floats, draws_all_edges: bool) -> Attempt:
    """Straight to ``goal``, or only to just past the first fold."""
    if not draws_all_edges:
        raise InputError(
            "A straight blend needs a triangulation: here a hidden face could fold with no edge "
            "crossing. Add the missing edges first."
        )
    if len(goal) != len(t.vertices):
        raise InputError(f"The blend has {len(goal):,} goals for {len(t.vertices):,} vertices.")
    keys = np.array([unit(t.vertices), unit(goal)])
    fold, stop = fold_of(keys[0], keys[1], t.faces), 1.0
    if fold is not None:
        times = np.linspace(fold.time, min(fold.time + _PAST_THE_FOLD, 1), 31)[1:, None, None]
        corners = keys[0, t.faces[fold.face]] * (1 - times) + keys[1, t.faces[fold.face]] * times
        # The first of the times at which it has turned over furthest.
        stop = float(times.ravel()[np.linalg.det(corners / norm(corners)[..., None]).argmin()])
    shares = np.linspace(0.0, 1.0, 41)
    return Attempt(keys, shares, stop * eased(shares), fold.face if fold else None)


def eased(shares: Floats) -> Floats:
    """From 0 to 1, starting and ending at rest."""
    return (1 - np.cos(np.pi * shares)) / 2


def chase(t: SphereTriangulation, pole: Floats, radius: float) -> Attempt:
    """Force every vertex south, and mend folded down-faces by lowering their apexes.

    With u = −z, a down-face is open when u > A u at its apex. If the spectral ``radius`` is at
    least 1, mending one face of a ring folds the next, and the ring spirals into the pole.
    """
    turn = upright(pole)
    points = unit(t.vertices) @ turn.T
    # Vertices keep what depth they have, unless that folds more than to start them all level.
    starts = np.maximum(-points[:, 2], _SHALLOWEST), np.full(len(points), _SHALLOWEST)
    tries = []
    for start in starts:
        depths = _pushes(t, points, start, radius)
        keys = np.repeat(points[None], len(depths) + 1, axis=0)
        keys[1:, :, 2] = -depths
        tries.append((sum(int((determinants(key, t.faces) < 0).sum()) for key in keys[1:4]), keys))
    keys = min(tries, key=lambda pair: pair[0])[1]

    # Each motion is followed by a rest, in which the newly folded face is seen.
    slot = (1 - _FORCED) / (len(keys) - 2)
    spans = [(_SWING, _FORCED)]
    spans += [
        (_FORCED + (n + 0.45) * slot, _FORCED + (n + 1.0) * slot) for n in range(len(keys) - 2)
    ]
    parts = np.linspace(0.0, 1.0, 9)
    shares = np.concatenate([[0.0], *(a + (b - a) * parts for a, b in spans)])
    positions = np.concatenate([[0.0], *(n + eased(parts) for n in range(len(spans)))])
    # Keys that are shorter than 1 would lose digits in Blender's blend.
    keys /= np.minimum(norm(keys).min(axis=0), 1)[:, None]
    return Attempt(keys @ turn, shares, positions)


def _pushes(t: SphereTriangulation, points: Floats, u: Floats, radius: float) -> Floats:
    """The depths at some moments of a chase. At each, all down-faces but one have been mended."""
    faces = t.faces if t.everted is None else np.delete(t.faces, t.everted, axis=0)
    corners = np.concatenate([np.roll(faces, shift, axis=1) for shift in range(3)])
    i, j, k = corners.T
    ij, jk, ki = (cross(points[a], points[b])[:, 2] for a, b in ((i, j), (j, k), (k, i)))
    down = (ij > 0) & (jk < 0) & (ki >= 0)
    (i, j, k), first, second = corners[down].T, -ki[down] / jk[down], -ij[down] / jk[down]
    # A margin near the radius less 1 would do the pushing in the ring's place.
    margin = 1 + float(np.clip((radius - 1) / 3, *_MARGIN))
    bases = np.repeat(np.arange(len(points), dtype=np.int64)[:, None], 2, axis=1)
    bases[i] = np.column_stack([j, k])
    labels = strong_components(bases)[1]
    on_ring, rings = on_cycles(labels)[i], labels[i]
    on_ring |= not on_ring.any()  # Rounding may open a ring that is only just closed.
    reach = np.maximum(norm(points[i[on_ring], :2]), 1e-6)

    def excess() -> Floats:
        return (first * u[j] + second * u[k]) / u[i]

    def depth() -> float:
        return float((u[i[on_ring]] / reach).max())

    u, moments, sweeps = u.copy(), list[tuple[float, Floats]](), max(_WORK // len(points), 200)
    while len(moments) < _FEWEST_PUSHES or (sweeps > 0 and moments[-1][0] < _DEEPEST):
        # The worst face of each ring is left folded, and the others are mended, if they can be.
        spared, limit = (
            _worst_of_each(excess(), rings, on_ring),
            _RUNAWAY * depth() if moments else 1e6,
        )
        for _ in range(_MOST_SWEEPS):
            factors, sweeps = excess(), sweeps - 1
            factors[spared] = 0.0
            if factors.max() <= 1 or depth() > limit:
                break
            u[i] *= np.where(factors > 1, margin * factors, 1.0)
        if not moments:  # A common factor mends and folds nothing, and gives the ring room.
            u *= min(_FIRST_DEPTH / depth(), 1.0)
        moments.append((depth(), u.copy()))
        u[i[spared]] *= margin * np.maximum(excess()[spared], 1.0)
    # Many pushes to a key if need be, so that the ring comes as much closer to the pole in each.
    closeness = np.arctan([one for one, _ in moments]) + 1e-9 * np.arange(len(moments))
    marks = np.searchsorted(closeness, np.linspace(closeness[0], closeness[-1], _PUSHES + 1))
    chosen = range(len(moments)) if len(moments) <= _PUSHES + 1 else np.unique(marks).tolist()
    return np.array([moments[min(number, len(moments) - 1)][1] for number in chosen])


def _worst_of_each(excess: Floats, rings: Ints, on_ring: Bools) -> Ints:
    worst_first = np.flatnonzero(on_ring)[np.argsort(-excess[on_ring], kind="stable")]
    return worst_first[np.unique(rings[worst_first], return_index=True)[1]]

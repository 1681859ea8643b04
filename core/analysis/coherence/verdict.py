"""Coherence: is the triangulation the central projection of a convex polyhedron?"""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Context, localcontext
from functools import partial
from math import log10
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...arguments import check_progress
from ...errors import LimitError
from ...geometry.arrays import Floats, Ints, cross, determinants, frozen, norm, unit
from ...geometry.poles import random_poles
from ...geometry.sparse import BlockSystem
from ...geometry.triangulation import SphereTriangulation, check_triangulation, topology
from ...progress import Progress, part, report
from ..exact_radius import decimal, rational
from ..shelling import Verdict, has_hidden_side, shellability
from .hinges import Hinges, hinges_of
from .solvers import DecimalSystem, central_path, sparse_stress
from .stresses import exact_stress, obstructs

MAX_SOLVED_VERTICES = 200_000
"""Past this, only the guessed heights and the dual cycles are tried."""

MAX_DECIMAL_VERTICES = 3000
"""Past this, only float64 is."""


@dataclass(frozen=True, eq=False)
class Coherence(Verdict):
    """Whether the vertices can slide along their rays to make a strictly convex polyhedron.

    Attributes
    ----------
    coherent
        The verdict.
    polyhedron : (n, 3) or None
        If coherent, ``t.vertices / heights[:, None]``, rounded to float64.
    heights : (n,) or None
        If coherent, the exact witness: float64, or ``Fraction`` objects if floats are too coarse.
    edges : (k, 2)
        If not, edges at which no polyhedron can bend outward all at once, the most stressed first.
    stress : (k,)
        The exact witness for that: a positive ``Fraction`` for each edge. The edges' convexity
        conditions, added with these weights, give no vertex off ``anchor`` a positive coefficient.
    anchor
        A face of the obstruction, or ``None`` if coherent.
    faces
        The faces beside ``edges``.
    depends_on_hidden_edges
        Whether the answer is no and a face of the witness has a side that the graph does not
        draw. Other hidden edges may then give another answer.
    triangulation
        The drawing that it is about.
    """

    coherent: bool
    polyhedron: Floats | None
    heights: NDArray[Any] | None
    edges: Ints
    stress: NDArray[Any]
    anchor: int | None
    faces: Ints
    depends_on_hidden_edges: bool = False


def coherence(t: SphereTriangulation, *, progress: Progress = None) -> Coherence:
    """Test exactly whether ``t`` is the projection of a convex polyhedron with the same faces.

    Added diagonals count as edges. With an everted face, the centre is outside the polyhedron and
    sees only that face.

    Parameters
    ----------
    t
        The triangulation.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    Coherence
        The verdict, with the polyhedron or the edges that rule one out.

    References
    ----------
    Erickson and Howard, Section 2.4: every rotation of a coherent triangulation is sinkable.

    Examples
    --------
    >>> sm.coherence(sm.examples.schonhardt(-0.1)).polyhedron.shape
    (6, 3)
    >>> prism = sm.coherence(sm.examples.schonhardt(0))
    >>> prism.coherent, len(prism.edges)
    (False, 3)
    """
    check_triangulation(t)
    check_progress(progress)
    hinges = hinges_of(t)
    for heights in _guesses(t, hinges.points):
        report(progress, 0, "Testing coherence")
        if hinges.convex(heights):
            return _yes(t, hinges, heights)
    if verdict := _from_rotor(t, hinges, part(progress, 0, 0.1)):
        return verdict
    if len(t.vertices) > MAX_SOLVED_VERTICES:
        raise LimitError(
            f"The quick tests do not settle coherence, and the full one takes up to "
            f"{MAX_SOLVED_VERTICES:,} vertices, not {len(t.vertices):,}. Decimate the mesh first."
        )
    verdict = _in_floats(t, hinges, part(progress, 0.1, 0.5))
    if verdict is None and len(t.vertices) <= MAX_DECIMAL_VERTICES:
        verdict = _in_decimals(t, hinges, part(progress, 0.5, 1))
    if verdict is None:
        raise LimitError(
            "The triangulation is too close to the border of coherence, for its size, to find a "
            "witness either way. Decimate it, or triangulate its flat faces differently."
        )
    return verdict


def _guesses(t: SphereTriangulation, points: Floats) -> Iterator[Floats]:
    """Heights for the points on the unit sphere, as they were given, and as in the user's mesh."""
    yield norm(points)
    yield _scales(t, points)
    if t.provenance is not None:
        yield norm(points) / np.maximum(norm(t.provenance.model), 1e-9)


def _scales(t: SphereTriangulation, points: Floats) -> Floats:
    """The powers of two that turned the vertices into ``points``."""
    return np.abs(points).max(axis=1) / np.abs(t.vertices).max(axis=1)


def _from_rotor(t: SphereTriangulation, hinges: Hinges, progress: Progress) -> Coherence | None:
    """The obstruction in the shortest dual cycle that a few poles show, if they show any.

    Convex heights follow a linear function on each face, whose value at the pole falls with every
    step southward. Around a cycle it cannot.
    """
    count = int(np.clip(300_000 // len(t.vertices), 3, 24))
    verdicts = []
    for k, pole in enumerate(np.vstack([np.eye(3)[::-1], random_poles(21, 0)])[:count]):
        report(progress, k / count, "Testing coherence")
        verdict = shellability(t, pole)
        if verdict.cycle is not None:
            verdicts.append((verdict.cycle, verdict.pole))
    if not verdicts:
        return None
    cycle, pole = min(verdicts, key=lambda pair: len(pair[0]))
    crossed = topology(t).neighbours[cycle] == np.roll(cycle, -1)[:, None]
    rotor = hinges.only(np.searchsorted(hinges.edges, topology(t).face_edges[cycle][crossed]))
    tails, heads = (rational(hinges.points[rotor.quads[:, end]]) for end in (0, 1))
    stress = np.abs(cross(tails, heads) @ rational(pole)) / rotor.coefficients[:, 2:].prod(axis=1)
    return _no(t, rotor, stress) if obstructs(rotor, stress) else None


def _in_floats(t: SphereTriangulation, hinges: Hinges, progress: Progress) -> Coherence | None:
    """Convex heights from the interior-point method, or an obstruction among its tightest rows."""
    rows = hinges.rounded()
    sizes = np.abs(rows).max(axis=1) + 1e-300
    system = BlockSystem(hinges.quads, len(t.vertices))
    last = None
    with np.errstate(all="ignore"):
        for last in central_path(hinges, rows / sizes[:, None], _anchor(t), system.solve):
            report(progress, -log10(last.gap) / 24, "Testing coherence")
            if hinges.convex(last.heights):
                return _yes(t, hinges, last.heights)
            if last.gap < 1e-12:
                break
    if last is None:
        return None
    binding = last.stress / last.slack
    tightest = np.argsort(-binding)[: (binding > 1e3).sum()]
    checking = part(progress, 0.5, 1)
    for size in sorted({min(len(tightest), size) for size in (50, 200, 800)} - {0}):
        some = hinges.only(tightest[:size])
        if verdict := _from_stress(t, some, sparse_stress(some), checking):
            return verdict
    return _from_stress(t, hinges.only(tightest), (last.stress / sizes)[tightest], checking)


def _in_decimals(t: SphereTriangulation, hinges: Hinges, progress: Progress) -> Coherence | None:
    """The same method with 152 digits, for faces that are flat but for their rounding errors."""
    system = DecimalSystem(hinges.quads, len(t.vertices))
    sizes = np.abs(hinges.coefficients).max(axis=1)
    done, checked = 0.0, None

    def waiting(_: float, label: str) -> object:
        return progress is None or progress(done, label)

    with localcontext(Context(prec=152)):
        rows = np.frompyfunc(decimal, 1, 1)(hinges.coefficients / sizes[:, None])
        for now in central_path(hinges, rows, _anchor(t), partial(system.solve, progress=waiting)):
            done = min(max(done, -log10(now.gap) / 90), 1.0)
            bent = (rows * now.heights[hinges.quads]).sum(axis=1).min() > 0
            if bent and hinges.convex(heights := rational(now.heights)):
                return _yes(t, hinges, heights)
            checked = checked or now
            if now.gap < 1e-6 * checked.gap:
                # Rows that keep their stress while their slack fades are those of an obstruction.
                kept = now.stress / checked.stress > now.slack / checked.slack
                guess = np.where(kept, rational(now.stress) / sizes, 0)
                if verdict := _from_stress(t, hinges, guess, waiting):
                    return verdict
                checked = now
            if now.gap < 1e-90:
                break
    return None


def _anchor(t: SphereTriangulation) -> Ints:
    """The vertices of the largest face."""
    return t.faces[determinants(unit(t.vertices), t.faces).argmax()]


def _from_stress(
    t: SphereTriangulation, hinges: Hinges, guess: NDArray[Any], progress: Progress
) -> Coherence | None:
    """The exact obstruction near an approximate stress, if there is one."""
    rows = np.flatnonzero(guess)
    if len(rows) == 0:
        return None
    support = hinges.only(rows)
    stress = exact_stress(support, rational(guess[rows]), progress)
    return None if stress is None else _no(t, support, stress)


def _yes(t: SphereTriangulation, hinges: Hinges, heights: NDArray[Any]) -> Coherence:
    """The polyhedron for convex heights, moved if need be so that they are positive."""
    points = hinges.points
    if (heights <= 0).any() or heights.dtype == object:
        close = _centred(t, points, heights.astype(float))
        if (close > 0).all() and hinges.convex(close):
            heights = close
        else:
            heights = _centred(t, rational(points), rational(heights))
    polyhedron = points / heights.astype(float)[:, None]
    scales = _scales(t, points)
    given = heights / (rational(scales) if heights.dtype == object else scales)
    nothing = frozen(np.zeros(0, dtype=np.int64))
    return Coherence(
        True,
        frozen(polyhedron),
        frozen(given),
        t.edges[:0],
        nothing.astype(object),
        None,
        nothing,
        triangulation=t,
    )


def _centred(t: SphereTriangulation, points: NDArray[Any], heights: NDArray[Any]) -> NDArray[Any]:
    """Convex heights made positive, by taking off the mean of their linear pieces."""
    faces = t.faces if t.everted is None else np.delete(t.faces, t.everted, axis=0)
    normals = cross(points[faces[:, [1, 2, 0]]], points[faces[:, [2, 0, 1]]])
    volume = (points[faces[:, 0]] * normals[:, 0]).sum()
    heights = heights - points @ ((heights[faces, None] * normals).sum(axis=(0, 1)) / volume)
    if t.everted is None:
        return heights
    a, b, c = points[t.faces[t.everted]]
    depths = points @ cross(c - a, b - a)
    return heights + depths * (heights.max() / depths.max())


def _no(t: SphereTriangulation, hinges: Hinges, stress: NDArray[Any]) -> Coherence:
    beside = topology(t).edge_faces[hinges.edges]
    loads = (stress / stress.max()).astype(float) * np.abs(hinges.rounded()).max(axis=1)
    stress = stress * rational(_scales(t, hinges.points)[hinges.quads]).prod(axis=1)
    used = np.argsort(-loads, kind="stable")
    used = used[stress[used] > 0]
    return Coherence(
        coherent=False,
        polyhedron=None,
        heights=None,
        edges=frozen(t.edges[hinges.edges[used]]),
        stress=frozen(stress[used] / stress.max()),
        anchor=int(beside[0, 0]),
        faces=frozen(np.unique(beside[used])),
        depends_on_hidden_edges=has_hidden_side(t, beside[used].ravel()),
        triangulation=t,
    )

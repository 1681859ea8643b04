"""Verdicts written out in integers, for ``tools/check_certificate.py`` or a checker of your own."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import gcd, lcm, prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arguments import check_progress
from ..errors import InputError
from ..geometry.poles import Poles, settle
from ..geometry.predicates import integers
from ..geometry.triangulation import SphereTriangulation, check_triangulation
from ..progress import Progress, report
from .coherence.hinges import hinges_of
from .coherence.verdict import Coherence
from .components import strong_components
from .directions.finding import ShellingDirection, SinkingDirection
from .down_faces import down_faces
from .exact_radius import (
    compare_exactly,
    corner_normals,
    integer_rows,
    integer_scales,
    integer_vertices,
    solved_depths,
)
from .shelling import Shellability, Verdict, shellability
from .sinking import Floatability, Sinkability, sinkability
from .spectral_radius import Rows, perron_vectors

Claim = dict[str, Any]


def certificate(
    t: SphereTriangulation, verdict: Verdict, *, progress: Progress = None
) -> dict[str, Any]:
    """A verdict's proof in integers, which can be checked without this library.

    Parameters
    ----------
    t
        The triangulation. Hidden edges and vertices count as part of it.
    verdict
        For ``t``, the result of ``shellability``, ``sinkability``, ``floatability``, ``coherence``,
        ``find_shelling_direction`` or ``find_sinking_direction``. Floating is written as sinking
        from the opposite pole.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    dict
        For ``json.dump``: the ``"claim"``, integer ``"vertices"`` on exactly the rays of ``t``'s,
        the ``"faces"``, the ``"pole"`` and the witness. A claim about no one pole has (0, 0, 1).

    Raises
    ------
    InputError
        If the verdict is about another triangulation, or is that of a search that gave up.

    Examples
    --------
    >>> t = sm.examples.acute_unsinkable()
    >>> proof = sm.certificate(t, sm.sinkability(t))
    >>> proof["claim"], proof["pole"]
    ('unsinkable', [0, 0, 1])
    """
    check_triangulation(t)
    if not isinstance(verdict, Verdict):
        raise InputError(
            f"Expected a verdict, such as that of sinkability, not {type(verdict).__name__}."
        )
    about = verdict.triangulation
    if about is None or not (
        np.array_equal(about.vertices, t.vertices) and np.array_equal(about.faces, t.faces)
    ):
        raise InputError("The verdict is about another triangulation. Test this one again.")
    check_progress(progress)
    report(progress, 0, "Writing the proof")
    claim = _claim(t, verdict)
    report(progress, 0.9, "Writing the proof")
    shape = {"vertices": integer_vertices(t).tolist(), "faces": t.faces.tolist(), "pole": [0, 0, 1]}
    return {"claim": claim["claim"], **shape, **claim}


def _claim(t: SphereTriangulation, verdict: Verdict) -> Claim:
    if isinstance(verdict, Shellability):
        pole = _lowest_terms(integers(verdict.pole))
        if verdict.order is not None:
            return {"claim": "shellable", "pole": pole, "order": verdict.order.tolist()}
        return {"claim": "unshellable", "pole": pole, "cycle": np.asarray(verdict.cycle).tolist()}
    if isinstance(verdict, Floatability):
        return _claim(t, sinkability(t, -verdict.pole))
    if isinstance(verdict, Sinkability):
        poles = settle(t, verdict.pole)
        pole = _lowest_terms(integers(poles.pole))
        if verdict.sinkable:
            return {"claim": "sinkable", "pole": pole, "heights": _southern_heights(t, poles)}
        multipliers = _multipliers(t, poles, np.flatnonzero(verdict.witness))
        return {"claim": "unsinkable", "pole": pole, "multipliers": multipliers}
    if isinstance(verdict, Coherence):
        return _coherence(t, verdict)
    if isinstance(verdict, ShellingDirection):
        if verdict.direction is not None:
            return _claim(t, shellability(t, verdict.direction))
        return {"claim": "no shelling direction", "cycles": [c.tolist() for c in verdict.cycles]}
    assert isinstance(verdict, SinkingDirection)
    return _sinking_search(t, verdict)


def _sinking_search(t: SphereTriangulation, found: SinkingDirection) -> Claim:
    threshold = [found.below.numerator, found.below.denominator]
    if not found.decided:
        raise InputError("The search gave up, so it proves nothing. Give it more steps.")
    if found.direction is None:
        cover = [rows.tolist() for rows in found.cover]
        return {"claim": "radius at least", "threshold": threshold, "cover": cover}
    if found.below == 1:
        return _claim(t, sinkability(t, found.direction))
    poles = settle(t, found.direction)
    rows = integer_rows(t, poles)
    depths = next(
        u.tolist()
        for u in solved_depths(t, poles, found.below, flat=False)
        if min(u) > 0
        and all(
            sum(a * u[j] for j, a in row.items()) < found.below * u[i] for i, row in rows.items()
        )
    )
    pole = _lowest_terms(integers(poles.pole))
    return {"claim": "radius below", "pole": pole, "threshold": threshold, "depths": depths}


def _southern_heights(t: SphereTriangulation, poles: Poles) -> list[int]:
    """Negative heights at which every face but the north face has a positive volume.

    No face is inverted in the weak southern drawing, and all are positive in the given one. So a
    little of the second, added to the first, makes a southern drawing.
    """
    points, pole = integer_vertices(t), integers(poles.pole)
    normals = corner_normals(points, t.faces)
    if poles.north == poles.south:
        # A linear function will do: negative on the cone of the everted face's corners, which
        # holds every vertex, and positive at the pole.
        sides = normals[poles.north]
        slopes = sides @ pole
        weight = 1 + sum(abs(slopes)) // max(slopes)
        return _lowest_terms(points @ (weight * sides[slopes.argmax()] + sides.sum(axis=0)))
    others = np.arange(len(t.faces)) != poles.north
    slopes, faces, given = normals[others] @ pole, t.faces[others], points @ pole

    def candidates() -> Iterator[NDArray[Any]]:
        for depths in solved_depths(t, poles, Fraction(1), flat=True):
            if min(depths) > 0:
                share = min(
                    Fraction(u, 2 * abs(z)) for u, z in zip(depths, given, strict=True) if z
                )
                yield from _roundings(depths * share.denominator - given * share.numerator)

    return next((-u).tolist() for u in candidates() if ((slopes * u[faces]).sum(axis=1) < 0).all())


def _multipliers(t: SphereTriangulation, poles: Poles, apexes: NDArray[Any]) -> list[list[int]]:
    """Weights for down-faces whose volumes add up to a sum of heights with no negative factor.

    They come from x ≥ 0 with x A ≥ x, on the rows of ``apexes``, whose radius is at least 1.
    """
    system = down_faces(t, poles.pole[None], poles.eastward[None])
    faces, places = np.divmod(system.corners[apexes], 3)
    slopes = corner_normals(integer_vertices(t), t.faces[faces]) @ integers(poles.pole)
    bases = -slopes[np.arange(len(faces)), places]

    def left_vectors() -> Iterator[list[Fraction]]:
        labels = strong_components(system.bases)[1]
        labels[np.setdiff1d(np.arange(len(labels)), apexes)] = -1
        left = perron_vectors(Rows.of(system, apexes, labels))[2]
        if np.isfinite(left).all() and left.any():
            yield [Fraction(x) / s for x, s in zip(left, integer_scales(t)[apexes], strict=True)]
        columns: dict[int, dict[int, Fraction]] = {i: {} for i in apexes.tolist()}
        for i, row in integer_rows(t, poles).items():
            for j in row.keys() & columns.keys() if i in columns else ():
                columns[j][i] = row[j]
        exact = compare_exactly(columns)[1]
        yield [exact[i] for i in columns]

    for left in left_vectors():
        used = np.flatnonzero([x > 0 for x in left])
        for weights in _roundings([left[k] / bases[k] for k in used]):
            totals = np.zeros(len(t.vertices), dtype=object)
            np.add.at(totals, t.faces[faces[used]], slopes[used] * weights[:, None])
            if min(totals) >= 0:
                return sorted(map(list, zip(faces[used].tolist(), weights, strict=True)))
    raise AssertionError("Exact elimination gave no multipliers.")


def _coherence(t: SphereTriangulation, verdict: Coherence) -> Claim:
    scales = integer_scales(t)
    if verdict.heights is not None:
        heights = [Fraction(h) * s for h, s in zip(verdict.heights, scales, strict=True)]
        return {"claim": "coherent", "heights": _common_denominator(heights)}
    hinges = hinges_of(t)
    quads = {(a, b): (a, b, c, d) for a, b, c, d in hinges.quads.tolist()}
    edges = verdict.edges.tolist()
    weights = [
        Fraction(y) / prod(scales[i] for i in quads[a, b])
        for (a, b), y in zip(edges, verdict.stress, strict=True)
    ]
    stress = [
        [*e, *(y / weights[0]).as_integer_ratio()] for e, y in zip(edges, weights, strict=True)
    ]
    return {"claim": "incoherent", "anchor": verdict.anchor, "stress": stress}


def _roundings(values: Iterable[Fraction | int]) -> Iterator[NDArray[Any]]:
    """Positive numbers in proportion as integers: short ones first, and at last exactly."""
    exact = [Fraction(value) for value in values]
    least = min(exact)
    for bits in (7, 14, 28, 56, 112, 224):
        step = least / 2**bits
        yield np.array([value // step for value in exact], dtype=object)
    yield np.array(_common_denominator(exact), dtype=object)


def _common_denominator(values: list[Fraction]) -> list[int]:
    scale = lcm(*(value.denominator for value in values))
    return _lowest_terms([value.numerator * (scale // value.denominator) for value in values])


def _lowest_terms(values: Iterable[int]) -> list[int]:
    whole = list(values)
    divisor = gcd(*whole)
    return [value // divisor for value in whole]

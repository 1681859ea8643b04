"""Finding a pole that shells or sinks, with room to spare."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from numbers import Real

import numpy as np

from ...arguments import check_progress, whole
from ...errors import InputError, LimitError
from ...geometry.arrays import Bools, Floats, Ints, cross, frozen, norm, unit
from ...geometry.poles import incentres, poles_at, random_poles, settle
from ...geometry.rotations import upright
from ...geometry.triangulation import SphereTriangulation, check_triangulation
from ...progress import Progress, part, report
from ..shelling import Verdict
from ..survey import survey, survey_below
from .shelling_search import cover_or_direction
from .sinking_search import cover_or_sinking_pole, proved_margin

WIDEST_MARGIN = 0.25
"""Radians. A pole this far from every failing one gains nothing by being farther."""

MAX_TRIES = 10_000_000
"""Random poles are drawn all at once, and this many take 240 MB."""

Test = Callable[[Floats, Progress], Bools]


@dataclass(frozen=True, eq=False)
class ShellingDirection(Verdict):
    """A shelling direction, or the proof that there is none.

    Attributes
    ----------
    direction : (3,) or None
        A unit vector; but if only points of some great circle work, it has the length at which
        float64 holds it exactly.
    cycles
        If there is no direction, dual cycles (arrays of faces) whose polar regions cover the
        sphere. Otherwise empty.
    triangulation
        The drawing that it is about.
    """

    direction: Floats | None
    cycles: tuple[Ints, ...]


@dataclass(frozen=True, eq=False)
class SinkingDirection(Verdict):
    """The outcome of a search for a pole from which a triangulation sinks.

    Attributes
    ----------
    direction : (3,) or None
        A unit vector, or ``None`` if there is none or the search gave up.
    decided
        False only if the search gave up.
    share_left
        If it gave up, the share of the sphere that it had not ruled out, from 0 to 1.
    cover
        If there is no direction, the witnesses that rule the poles out, as in a ``certificate``.
    below
        The bound on the spectral radius, as a fraction.
    triangulation
        The drawing that it is about.
    """

    direction: Floats | None
    decided: bool = True
    share_left: float = 0.0
    cover: tuple[Ints, ...] = field(default=(), repr=False)
    below: Fraction = field(default_factory=lambda: Fraction(1))

    @cached_property
    def margin(self) -> float:
        """Radians: every pole this near ``direction`` is proved to work too. 0 if there is none."""
        t = self.triangulation
        if self.direction is None or t is None:
            return 0.0
        return proved_margin(t, settle(t, self.direction), self.below)


def find_shelling_direction(
    t: SphereTriangulation, *, random_tries: int = 256, seed: int = 0, progress: Progress = None
) -> ShellingDirection:
    """Find a pole from which ``t`` is shellable, or prove that there is none.

    It prefers a pole that is far from those that fail, and well inside a fat face.

    Parameters
    ----------
    t
        The triangulation.
    random_tries
        The most poles to sample before the complete search: the centres of the fattest faces, and
        random ones. With 0 the complete search starts at once.
    seed
        The same seed gives the same direction.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    ShellingDirection
        The pole, or dual cycles that rule out every pole.

    References
    ----------
    Erickson and Howard, Theorem 4.1; Theorem 4.3 for a triangulation that has none.

    Examples
    --------
    >>> twisted = sm.examples.schonhardt(0.9)
    >>> found = sm.find_shelling_direction(twisted)
    >>> sm.shellability(twisted, found.direction).shellable
    True
    """
    check_triangulation(t)
    check_progress(progress)

    def test(poles: Floats, progress: Progress) -> Bools:
        return survey(t, poles, progress=progress).shellable

    poles, works = _sample(t, test, _candidates(t, random_tries, seed), part(progress, 0, 0.3))
    if not works.any():
        direction, cycles = cover_or_direction(t, part(progress, 0.3, 0.7))
        if direction is None:
            return ShellingDirection(None, cycles, triangulation=t)
        poles, works = np.vstack([poles, direction]), np.append(works, True)
    return ShellingDirection(
        _roomiest(t, test, poles, works, part(progress, 0.7, 1)), (), triangulation=t
    )


def find_sinking_direction(
    t: SphereTriangulation,
    below: float = 1,
    *,
    random_tries: int = 4096,
    max_steps: int = 20_000,
    seed: int = 0,
    progress: Progress = None,
) -> SinkingDirection:
    """Find a pole from which ``t`` is sinkable, or prove that there is none, or give up.

    It samples poles, then cuts out of the sphere the polygons of poles that each witness rules
    out. That is not known to end, hence ``max_steps``. It prefers a pole that is far from those
    that fail, and well inside a fat face.

    Parameters
    ----------
    t
        The triangulation.
    below
        Seek a pole whose ``spectral_radius`` is under this number, which is above 0 and at most 1.
    random_tries
        The most poles to sample first. With 0 the cutting starts at once.
    max_steps
        The most cells to cut before giving up.
    seed
        The same seed gives the same direction.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    SinkingDirection
        The pole with a proved margin, or the witnesses that rule out every pole, or the share of
        the sphere that is left undecided.

    References
    ----------
    Erickson and Howard, Conjecture 2.4, that there always is one, and Section 7.

    Examples
    --------
    >>> t = sm.examples.unshellable()
    >>> sm.sinkability(t, sm.find_sinking_direction(t).direction).sinkable
    True
    """
    check_triangulation(t)
    check_progress(progress)
    if isinstance(below, bool) or not isinstance(below, Real) or not 0 < below <= 1:
        raise InputError(f"below must be a number above 0 and at most 1, not {below!r}.")
    bound = Fraction(str(below))  # So that 0.15 is 3/20.
    steps = whole(max_steps, "number of steps", 1)

    def test(poles: Floats, progress: Progress) -> Bools:
        return survey_below(t, poles, bound, False, progress).sinkable

    poles, works = _sample(t, test, _candidates(t, random_tries, seed), part(progress, 0, 0.2))
    if not works.any():
        found = cover_or_sinking_pole(t, bound, steps, part(progress, 0.2, 0.9))
        if found.pole is None:
            return SinkingDirection(
                None, found.complete, found.share_left, found.witnesses, bound, triangulation=t
            )
        poles, works = np.vstack([poles, found.pole]), np.append(works, True)
    direction = _roomiest(t, test, poles, works, part(progress, 0.9, 1))
    return SinkingDirection(direction, below=bound, triangulation=t)


def _candidates(t: SphereTriangulation, count: int, seed: int) -> Floats:
    """Random poles, with the centre of a face in every other place, the fattest first."""
    if whole(count, "number of random tries", 0) > MAX_TRIES:
        raise LimitError(f"The limit is {MAX_TRIES:,} random tries, not {count:,}. Ask for fewer.")
    poles = random_poles(count, seed)
    centres, radii = incentres(t.vertices, t.faces)
    if t.everted is not None:
        corners = unit(t.vertices[t.faces[t.everted]])
        centres[t.everted] = cross(corners[1] - corners[0], corners[2] - corners[0])
        radii[t.everted] = 1.0
    fattest = np.argsort(-radii, kind="stable")[: (count + 1) // 2]
    fattest = fattest[norm(centres[fattest]) > 0]
    poles[: 2 * len(fattest) : 2] = unit(centres[fattest])
    return poles


def _sample(
    t: SphereTriangulation, test: Test, candidates: Floats, progress: Progress
) -> tuple[Floats, Bools]:
    """Test candidates a batch at a time, until a batch has one that works."""
    step = int(np.clip(300_000 // len(t.vertices), 2, 256))
    works = np.zeros(0, dtype=bool)
    while len(works) < len(candidates) and not works.any():
        start, end = len(works), min(len(works) + step, len(candidates))
        share = part(progress, start / len(candidates), end / len(candidates))
        works = np.append(works, test(candidates[start:end], share))
    return candidates[: len(works)], works


def _roomiest(
    t: SphereTriangulation, test: Test, poles: Floats, works: Bools, progress: Progress
) -> Floats:
    """Climb to a pole that scores best by its room in its face times its distance from failures.

    Rings of poles are tested around the best so far, until the best is one that has been ringed.
    """
    turns = 2.399963 * np.arange(int(np.clip(600_000 // len(t.vertices), 4, 48)))
    rounds = int(np.clip(1_000_000 // len(t.vertices), 1, 12))
    rooms = np.array([_room(t, p) if ok else 0.0 for p, ok in zip(poles, works, strict=True)])
    ringed: list[int] = []
    for step in range(rounds + 1):
        report(progress, step / (rounds + 1), "Widening the margin")
        good = np.flatnonzero(works)
        nearest = (unit(poles[good]) @ poles[~works].T).max(axis=1, initial=-1.0)
        margins = np.full(len(poles), 0.0)
        margins[good] = np.sqrt(2 * np.maximum(1 - nearest, 1e-16)).clip(max=WIDEST_MARGIN)
        scores = np.where(works, rooms * margins, -1.0)
        best = int(scores.argmax())
        if best in ringed or step == rounds:
            break
        ringed.append(best)
        reach = margins[best] * np.geomspace(1, 1 / 16, len(turns))
        offsets = np.column_stack([reach * np.cos(turns), reach * np.sin(turns), 1 + 0 * turns])
        ring = unit(offsets @ upright(poles[best]))
        passed = test(ring, part(progress, step / (rounds + 1), (step + 1) / (rounds + 1)))
        found = [_room(t, p) if ok else 0.0 for p, ok in zip(ring, passed, strict=True)]
        poles, works = np.vstack([poles, ring]), np.append(works, passed)
        rooms = np.append(rooms, found)
    return frozen(poles[max(ringed, key=lambda index: scores[index])].copy())


def _room(t: SphereTriangulation, pole: Floats) -> float:
    """The sine of the distance from a pole to the edges of its face; 0 if it needs a nudge."""
    poles = poles_at(t, pole)
    if poles is None:
        return 0.0
    corners = unit(t.vertices[t.faces[poles.north]])
    normals = cross(corners, np.roll(corners, -1, axis=0))
    distances = normals @ unit(pole) / np.maximum(norm(normals), 1e-300)
    return max(float(distances.max() if poles.north == t.everted else distances.min()), 1e-20)

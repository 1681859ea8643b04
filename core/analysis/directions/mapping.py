"""The direction map: the regions of poles from which a drawing shells, only sinks, or does neither.

Poles are tested exactly, and more are tested wherever two neighbours in their Delaunay
triangulation disagree, which follows a border and runs along a thin region. Each triangle that a
border crosses is then cut where bisection finds it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import pi

import numpy as np
from scipy.spatial import ConvexHull

from ...arguments import check_progress, flag, whole
from ...errors import InputError
from ...geometry.arrays import (
    Floats,
    Ints,
    cross,
    determinants,
    dot,
    frozen,
    norm,
    pair_codes,
    pairs_of,
    rounded,
    unit,
)
from ...geometry.triangulation import SphereTriangulation, check_triangulation, edge_circles
from ...notebooks import Shown
from ...picture import Board
from ...picture.palettes import MAP_LEVELS, RADIUS_LEVELS
from ...progress import Progress, part, report
from ..survey import survey
from .finding import find_shelling_direction, find_sinking_direction

_HALVINGS, _BISECTIONS = 3, 4
"""A border's edges get this many halvings shorter than the first ones, and are then bisected."""

_MOST_ROUNDS, _MOST_GROWTH = 8, 5
"""The poles are refined at most so often, and to so many times their first number."""

_CROSSINGS = 1000
"""Points where two edges' great circles cross. Every shellable region has its corners at such."""

_FEW, _SPREADS = 200, 8
"""A level with so few poles is rare, and is followed outward from them so many times."""

_STRAIGHT = 7e-4
"""Radians. A corner of a border that is this near its neighbours' arc is dropped."""

_TINY = 3e-4
"""A region with a smaller share of the sphere can be missed on a slide, and gets a dot."""


@dataclass(frozen=True, eq=False)
class Level:
    """One entry of a map's legend.

    Attributes
    ----------
    share, share_within
        Of the sphere: its own, and that of it and all later levels together.
    borders : tuple of (k, 3)
        Closed chains of short arcs, with those levels on their left.
    specks : (s, 3)
        The middles of its regions that are too small to see.
    """

    label: str
    colour: str
    share: float
    share_within: float
    borders: tuple[Floats, ...]
    specks: Floats


@dataclass(frozen=True, eq=False, repr=False)
class DirectionMap(Shown):
    """The sphere of all poles, in triangles that each lie in one region.

    Attributes
    ----------
    drawing
        What it is a map of.
    poles : (p, 3)
        Those that were tested, and are corners.
    faces : (f, 3)
        Counter-clockwise, seen from outside.
    face_levels, face_poles : (f,)
        Each face's place in ``levels``, and a tested pole of that level, at or beside a corner.
    shaded
        Whether the levels are ranges of the spectral radius.
    """

    drawing: SphereTriangulation
    poles: Floats
    faces: Ints
    face_levels: Ints
    face_poles: Ints
    shaded: bool

    def __repr__(self) -> str:
        shellable, sinkable = self.shellable_share, self.sinkable_share
        return f"DirectionMap({shellable:.1%} shellable, {sinkable:.1%} sinkable)"

    @cached_property
    def levels(self) -> tuple[Level, ...]:
        """From the worst poles to the shellable ones, each with its colour, share and borders."""
        a, b, c = unit(self.poles)[self.faces.T]
        shares = np.arctan2(dot(a, cross(b - a, c - a)), dot(a + b, a + c)) / (2 * pi)
        found = []
        for number, (label, colour) in enumerate(RADIUS_LEVELS if self.shaded else MAP_LEVELS):
            own, within = self.face_levels == number, self.face_levels >= number
            borders = tuple(
                _straightened(unit(self.poles[loop])) for loop in _borders(self.faces[within])
            )
            specks = (
                _specks(borders) if shares[own].sum() < 0.01 and own.any() else np.empty((0, 3))
            )
            if len(specks):  # Each moves to the nearest pole that was tested.
                tested = self.poles[self.face_poles[own]]
                specks = tested[(specks @ tested.T).argmax(axis=1)]
            both = (min(max(float(shares[which].sum()), 0.0), 1.0) for which in (own, within))
            found.append(Level(label, colour, next(both), next(both), borders, frozen(specks)))
        return tuple(found)

    @property
    def shellable_share(self) -> float:
        """The share of all poles from which the drawing is shellable, from 0 to 1."""
        return self.levels[-1].share_within

    @property
    def sinkable_share(self) -> float:
        """The share from which it is sinkable, which includes the shellable ones."""
        return self.levels[2 if self.shaded else 1].share_within

    @property
    def legend(self) -> Board:
        """The levels with their percentages, the best first."""
        levels = self.levels[::-1]
        rows = tuple((level.label, _percentage(level.share), True) for level in levels)
        return Board(rows, swatches=tuple(level.colour for level in levels))


def _percentage(share: float) -> str:
    """Only what is exactly none or all reads so."""
    if 0 < share < 0.0005:
        return "< 0.1%"
    return "> 99.9%" if 0.9995 <= share < 1 - 1e-9 else f"{share:.1%}"


def direction_map(
    t: SphereTriangulation, detail: int = 5, *, shaded: bool = False, progress: Progress = None
) -> DirectionMap:
    """The regions of poles from which ``t`` is shellable, only sinkable, or neither.

    If any pole shells, the map has a shellable region, however small. Others that are much thinner
    than the spacing of the first poles can be missed.

    Parameters
    ----------
    t
        The triangulation.
    detail
        From 2 to 7. At 5 it starts from 2,562 poles, and each step has four times as many.
    shaded
        Whether to divide the poles that do not shell by their spectral radius.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    DirectionMap
        The figure functions and ``player_html`` draw it.

    References
    ----------
    Erickson and Howard, Sections 4 and 6.

    Examples
    --------
    >>> found = sm.direction_map(sm.examples.schonhardt(0.8))
    >>> round(found.shellable_share, 2), round(found.sinkable_share, 2)
    (0.87, 0.88)
    """
    check_triangulation(t)
    check_progress(progress)
    shaded = flag(shaded, "shaded")
    if whole(detail, "detail", 2) > 7:
        raise InputError(f"The detail must be from 2 to 7, not {detail}.")

    def levels_at(poles: Floats, step: Progress) -> Ints:
        found = survey(t, poles, radii=shaded, progress=step)
        levels = found.sinkable.astype(np.int64) + found.shellable
        if found.radii is None:
            return levels
        sinking = 2 + (found.radii < 2 / 3) * 1 + (found.radii < 1 / 3) + found.shellable
        return np.where(found.sinkable, sinking, found.radii < 1.5)

    count, top = 10 * 4 ** (detail - 1) + 2, len(RADIUS_LEVELS if shaded else MAP_LEVELS) - 1
    poles = rounded(unit(np.vstack([_lattice(count), _beside_crossings(t, count // 10)])))
    levels = levels_at(poles, part(progress, 0.0, 0.15))
    if levels.max() < top:
        seeds = _rare_poles(t, part(progress, 0.15, 0.2))
        poles, levels = np.vstack([poles, seeds]), np.append(levels, levels_at(seeds, None))
    spacing, random = 1.8 * (4 * pi / count) ** 0.5 / 2**_HALVINGS, np.random.default_rng(0)
    for _ in range(_SPREADS if 0 < (levels == levels.max()).sum() < min(_FEW, count // 50) else 0):
        more = _spread(poles[levels == levels.max()], count // 4, random)
        found = levels_at(more, part(progress, 0.2, 0.2))
        kept = (found == levels.max()) | (random.random(len(more)) < 0.2)
        poles, levels = np.vstack([poles, more[kept]]), np.append(levels, found[kept])
    for done in range(_MOST_ROUNDS + 1):
        faces = _delaunay(poles)
        a, b = _mixed_edges(faces, levels)
        long = norm(poles[a] - poles[b]) > spacing
        if not long.any() or done == _MOST_ROUNDS or len(poles) > _MOST_GROWTH * count:
            break
        # Off the middle, since a symmetric drawing has its vertices and edges at middles.
        more = rounded(unit(0.51 * poles[a[long]] + 0.49 * poles[b[long]]))
        step = part(progress, 0.6 - 0.4 / (done + 1), 0.6 - 0.4 / (done + 2))
        poles, levels = np.vstack([poles, more]), np.append(levels, levels_at(more, step))
    face_levels = np.zeros(len(faces), dtype=np.int64)
    tested = np.arange(len(poles), dtype=np.int64)
    for level in range(1, top + 1):
        step = part(progress, 0.6 + 0.4 * (level - 1) / top, 0.6 + 0.4 * level / top)
        cut = _cut(poles, levels, faces, level, levels_at, step)
        poles, levels, faces, parents, inside, stand_ins = cut
        known = len(tested)
        tested = np.append(tested, np.arange(known, len(poles), dtype=np.int64))
        tested[known:] = tested[stand_ins]
        face_levels = face_levels[parents] + (inside & (face_levels[parents] == level - 1))
    # Of the corners at a face's level, the earliest: a later one may only lie on a border.
    nearest = pair_codes(np.abs(levels[faces] - face_levels[:, None]), faces).argmin(axis=1)
    face_poles = tested[faces[np.arange(len(faces), dtype=np.int64), nearest]]
    report(progress, 1.0, "Testing directions")
    return DirectionMap(
        t, frozen(poles), frozen(faces), frozen(face_levels), frozen(face_poles), shaded
    )


def _lattice(count: int) -> Floats:
    """Fibonacci's, which is even and has no symmetry."""
    steps = np.arange(count, dtype=np.float64)
    heights, turns = 1 - (2 * steps + 1) / count, steps * pi * (3 - 5**0.5)
    radii = np.sqrt(1 - heights**2)
    return np.column_stack([radii * np.cos(turns), radii * np.sin(turns), heights])


def _beside_crossings(t: SphereTriangulation, count: int) -> Floats:
    """Poles in the four cells at some points where two edges' great circles cross."""
    circles, random = unit(edge_circles(t).normals), np.random.default_rng(0)
    first, second = circles[random.integers(len(circles), size=(2, min(count, _CROSSINGS)))]
    kept = norm(cross(first, second)) > 1e-6
    first, second = first[kept], second[kept]
    points = unit(cross(first, second))
    along = cross(points, first), cross(points, second)
    reach = random.uniform(1e-3, 4e-3, (len(points), 1))
    return np.vstack(
        [points + reach * (i * along[0] + j * along[1]) for i in (1, -1) for j in (1, -1)]
    )


def _rare_poles(t: SphereTriangulation, progress: Progress) -> Floats:
    """From the complete searches, a pole that shells or else sinks, and its antipode."""
    found = find_shelling_direction(t, progress=part(progress, 0.0, 0.5)).direction
    if found is None:
        found = find_sinking_direction(t, progress=part(progress, 0.5, 1.0)).direction
    return np.empty((0, 3)) if found is None else np.array([found, -found]) / norm(found)


def _spread(poles: Floats, count: int, random: np.random.Generator) -> Floats:
    """Poles near some, and on the lines through pairs of them, as a thin region would run."""
    here, there = poles[random.integers(len(poles), size=(2, count))]
    there *= np.sign(dot(here, there))[:, None]
    scatter = random.normal(size=here.shape) * 10 ** random.uniform(-4.5, -2, (count, 1))
    return rounded(unit(here + random.uniform(-1, 1, (count, 1)) * (here - there) + scatter))


def _straightened(border: Floats) -> Floats:
    """A closed chain without the corners that hardly turn."""
    for done in range(10):
        before, after = np.roll(border, 1, axis=0), np.roll(border, -1, axis=0)
        normals = cross(before, after)
        is_straight = np.abs(dot(normals, border)) < _STRAIGHT * norm(normals)
        is_straight &= dot(border - before, after - border) > 0
        # Never two neighbours at once, and never so many that a small region is lost.
        is_straight[done % 2 :: 2] = is_straight[-1] = False
        border = border[~is_straight] if len(border) > 12 else border
    return frozen(border)


def _delaunay(poles: Floats) -> Ints:
    faces = ConvexHull(unit(poles)).simplices.astype(np.int64)
    return np.where(determinants(poles, faces)[:, None] < 0, faces[:, ::-1], faces)


def _mixed_edges(faces: Ints, values: Ints) -> tuple[Ints, Ints]:
    """The lower and the higher end of each edge whose ends have different values."""
    tails, heads = faces.ravel(), faces[:, [1, 2, 0]].ravel()
    rising = values[tails] < values[heads]
    return tails[rising], heads[rising]


def _cut(
    poles: Floats,
    levels: Ints,
    faces: Ints,
    level: int,
    levels_at: Callable[[Floats, Progress], Ints],
    progress: Progress,
) -> tuple[Floats, Ints, Ints, Ints, Ints, Ints]:
    """Cut in three each face that has corners both below a level and not.

    Gives the poles and their levels, and the faces with their parents and whether they are inside.
    Last comes a tested pole for each new one: itself, or else the corner that it lies beside.
    """
    inside = (levels >= level).astype(np.int64)
    outer, inner = _mixed_edges(faces, inside)
    out, border, found = poles[outer], poles[inner], levels[inner]
    for done in range(_BISECTIONS if len(outer) else 0):
        middles = rounded(unit(out + border))
        there = levels_at(middles, part(progress, done / _BISECTIONS, (done + 1) / _BISECTIONS))
        is_in = there >= level
        border[is_in], found[is_in], out[~is_in] = middles[is_in], there[is_in], middles[~is_in]
    # A border that stayed at its inner corner would leave a speck no area at all.
    stayed = (border == poles[inner]).all(axis=1)
    border[stayed] = rounded(unit(0.75 * border[stayed] + 0.25 * out[stayed]))
    codes = pair_codes(np.minimum(outer, inner), np.maximum(outer, inner))
    order = np.argsort(codes)

    def between(a: Ints, b: Ints) -> Ints:
        places = np.searchsorted(codes[order], pair_codes(np.minimum(a, b), np.maximum(a, b)))
        return len(poles) + order[places]

    totals = inside[faces].sum(axis=1)
    whole_faces, mixed = np.flatnonzero(totals % 3 == 0), np.flatnonzero(totals % 3)
    # Turn each mixed face so that its first corner is the one that differs from the others.
    odd = (inside[faces[mixed]] == (totals[mixed] == 1)[:, None]).argmax(axis=1)
    a, b, c = (faces[mixed, (odd + step) % 3] for step in range(3))
    ab, ca = between(a, b), between(c, a)
    pieces = [np.column_stack(corners) for corners in ((a, ab, ca), (b, c, ab), (c, ca, ab))]
    return (
        np.vstack([poles, border]),
        np.append(levels, found),
        np.vstack([faces[whole_faces], *pieces]),
        np.concatenate([whole_faces, mixed, mixed, mixed]),
        np.concatenate([totals[whole_faces] // 3, inside[a], inside[b], inside[b]]),
        np.where(stayed, inner, len(poles) + np.arange(len(border), dtype=np.int64)),
    )


def _borders(faces: Ints) -> list[list[int]]:
    """The closed walks round some faces."""
    tails, heads = faces.ravel(), faces[:, [1, 2, 0]].ravel()
    sides = np.setdiff1d(pair_codes(tails, heads), pair_codes(heads, tails))
    leaving: dict[int, list[int]] = {}
    for tail, head in zip(*(column.tolist() for column in pairs_of(sides)), strict=True):
        leaving.setdefault(tail, []).append(head)
    walks = []
    for vertex in leaving:
        walk = []
        while leaving[vertex]:
            walk.append(vertex := leaving[vertex].pop())
        walks += [walk] if walk else []
    return walks


def _specks(borders: tuple[Floats, ...]) -> Floats:
    """A point of each region, far enough apart to be told apart; none if one is plain to see."""
    areas = [
        abs(float(dot(b[0], cross(b, np.roll(b, -1, axis=0)).sum(axis=0)))) / 2 for b in borders
    ]
    specks: list[Floats] = []
    for area, border in sorted(zip(areas, borders, strict=True), key=lambda pair: -pair[0]):
        if area > 4 * pi * _TINY:
            break
        specks += [border[0]] if all(dot(border[0], other) < 0.99 for other in specks) else []
    return np.array(specks).reshape(-1, 3)

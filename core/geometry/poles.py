"""Poles: checking them, finding the polar faces, and nudging a pole off a vertex or an edge."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import as_pole, whole
from ..errors import SphereMorphError
from .arrays import Floats, Ints, cross, dot, frozen, norm, unit
from .rotations import best_rotation as best_rotation
from .rotations import upright
from .triangulation import SphereTriangulation, edge_circles, faces_holding, side_signs

UP = (0.0, 0.0, 1.0)

LONGEST_NUDGE = 0.03
"""Radians. A pole that has barely left an edge gives a sink too thin for float32."""

_GOLDEN_ANGLE = 2.399963


@dataclass(frozen=True, eq=False)
class Poles:
    """A north pole that lies inside a face, as does its antipode.

    Attributes
    ----------
    pole : (3,)
        The caller's vector unchanged, or a unit vector near it if ``nudged``.
    north, south
        The polar faces. They are the same face only if that one is everted.
    eastward : (e,)
        For each edge, +1 if its head is east of its tail, −1 if west, 0 along a longitude.
    """

    pole: Floats
    nudged: bool
    north: int
    south: int
    eastward: Ints


def random_poles(count: int, seed: object) -> Floats:
    """Uniform unit vectors, from a stream apart from the one that places an example's vertices."""
    return unit(np.random.default_rng([whole(seed, "seed", 0), 1]).normal(size=(count, 3)))


def poles_at(t: SphereTriangulation, pole: Floats, nudged: bool = False) -> Poles | None:
    """The polar faces, or ``None`` if either pole is exactly on a vertex or an edge."""
    eastward = edge_circles(t).sides(pole)
    sides = side_signs(t, eastward)
    north, south = np.flatnonzero(faces_holding(t, sides)), np.flatnonzero(faces_holding(t, -sides))
    if len(north) == 0 or len(south) == 0:
        return None
    return Poles(frozen(pole), nudged, int(north[0]), int(south[0]), eastward)


def settle(t: SphereTriangulation, pole: ArrayLike = UP) -> Poles:
    """The polar faces for ``pole``, which is nudged if it or its antipode is on the graph."""
    vector = as_pole(pole)
    if found := poles_at(t, vector):
        return found
    for candidate in nudges(t, vector):
        if found := poles_at(t, candidate, nudged=True):
            return found
    raise SphereMorphError("No pole near this one is clear of the edges. Choose another pole.")


def nudges(t: SphereTriangulation, pole: Floats) -> Iterator[Floats]:
    """Unit vectors within ``LONGEST_NUDGE`` of ``pole``, those clearest of the edges first."""
    arcs = _arcs_near(t, unit(pole))
    step = np.arange(48)
    # A sunflower's spiral, inward from the longest nudge, that starts off every axis.
    turn, reach = 0.3 + _GOLDEN_ANGLE * step, LONGEST_NUDGE * 0.97**step
    offsets = np.column_stack([reach * np.cos(turn), reach * np.sin(turn), np.ones(len(step))])
    candidates = unit(offsets @ upright(pole))
    # A sink's widths depend more on the room about the north pole than about the south pole.
    room = np.minimum(_distances(candidates, *arcs), 3 * _distances(-candidates, *arcs))
    yield from candidates[np.argsort(-room, kind="stable")]


def clearance(t: SphereTriangulation, pole: Floats) -> float:
    """Roughly the angle from the pole's axis to the nearest edge, up to ``LONGEST_NUDGE``."""
    pole = unit(pole)
    distances = _distances(np.array([pole, -pole]), *_arcs_near(t, pole))
    return min(float(distances.min()), LONGEST_NUDGE)


def _arcs_near(t: SphereTriangulation, pole: Floats) -> tuple[Floats, Floats, Floats]:
    """Ends and normals of the edges that a nudged pole or its antipode could come close to."""
    points = unit(t.vertices)
    # No point of an edge is further from its tail than its head is.
    off_axis = np.sqrt(np.maximum(2 - 2 * np.abs(points @ pole), 0))
    tails, heads = points[t.edges[:, 0]], points[t.edges[:, 1]]
    close = off_axis[t.edges[:, 0]] < norm(heads - tails) + 4 * LONGEST_NUDGE
    tails, heads = tails[close], heads[close]
    normals = unit(cross(tails, heads) + 1e-300)
    near = np.abs(normals @ pole) < 2 * LONGEST_NUDGE
    return tails[near], heads[near], normals[near]


def _distances(points: Floats, tails: Floats, heads: Floats, normals: Floats) -> Floats:
    """Roughly the angle from each of some unit vectors to the nearest of some arcs, up to 1."""
    onward, backward = cross(normals, tails), cross(heads, normals)
    found = []
    for point in points:
        beside = (onward @ point > 0) & (backward @ point > 0)
        cosine = max((tails @ point).max(initial=0.5), (heads @ point).max(initial=0.5))
        to_an_end = max(2 - 2 * cosine, 0.0) ** 0.5
        found.append(np.abs(normals[beside] @ point).min(initial=to_an_end))
    return np.array(found)


def incentres(points: Floats, faces: Ints) -> tuple[Floats, Floats]:
    """For faces that are not everted, the centres of the inscribed circles and sin(radius)."""
    a, b, c = (unit(points[faces[:, corner]]) for corner in range(3))
    inner = sum(norm(cross(q, r))[:, None] * p for p, q, r in ((a, b, c), (b, c, a), (c, a, b)))
    size = np.maximum(norm(np.asarray(inner)), 1e-300)
    return inner / size[:, None], dot(a, cross(b - a, c - a)) / size

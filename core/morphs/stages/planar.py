"""The planar stage: a morph between two southern drawings, in the plane z = −1.

Floater and Gotsman write each inner vertex as a weighted mean of its neighbours in both drawings
and blend the weights; every solution on the way is an embedding. Erickson and Lin change the two
weights of one edge at a time, which moves every vertex parallel to that edge.
"""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.sparse import csc_array

from ...errors import MorphError
from ...geometry.arrays import Floats, Ints, pair_codes, pairs_of, rounded
from ...geometry.optimise import Blocked, subdivided
from ...geometry.sparse import solved
from ...limits import check_keys
from ...progress import Progress, report
from ..certificate import stays_roomy, unsafe_faces

MAX_UNIDIRECTIONAL = 300
"""Vertices. A unidirectional morph has a key for every edge."""

_MAX_KEYS = 400

_TOO_THIN = "The sunk faces are too thin for a planar morph in float32."


class _Springs:
    """The darts that leave inner vertices, and the drawing that weights on them give."""

    def __init__(self, faces: Ints, north: int, count: int) -> None:
        self.outer = faces[north]
        self.faces = np.delete(faces, north, axis=0)
        corners = np.vstack([self.faces, self.faces[:, [1, 2, 0]], self.faces[:, [2, 0, 1]]])
        self._corners = corners[~np.isin(corners[:, 0], self.outer)]
        codes = np.concatenate(
            [pair_codes(self._corners[:, 0], self._corners[:, i]) for i in (1, 2)]
        )
        darts, self._dart_of = np.unique(codes, return_inverse=True)
        self.tails, self.heads = pairs_of(darts)
        self._count = count

    def weights(self, plane: Floats) -> Floats:
        """Floater's mean-value weights, which sum to 1 at each vertex and reproduce ``plane``."""
        spots = plane[:, 0] + 1j * plane[:, 1]
        left, right = (spots[self._corners[:, i]] - spots[self._corners[:, 0]] for i in (1, 2))
        tangents = np.tan(np.abs(np.angle(right / left)) / 2)
        parts = np.concatenate([tangents / np.abs(left), tangents / np.abs(right)])
        weights = np.bincount(self._dart_of, parts)
        return weights / np.bincount(self.tails, weights)[self.tails]

    def drawing(self, weights: Floats, triangle: Floats) -> Floats:
        """The key in which each inner vertex is the weighted mean of its neighbours."""
        diagonal = np.bincount(self.tails, weights, self._count)
        diagonal[self.outer] = 1
        each = np.arange(self._count)
        places = np.concatenate([self.tails, each]), np.concatenate([self.heads, each])
        matrix = csc_array((np.concatenate([-weights, diagonal]), places))
        right = np.zeros((self._count, 2))
        right[self.outer] = triangle
        return _lifted(solved(matrix, right))


def planar_keys(
    start: Floats,
    end: Floats,
    faces: Ints,
    north: int,
    unidirectional: bool = False,
    progress: Progress = None,
) -> list[Floats]:
    """Keys from one southern key to another with the same north face, both included."""
    first, last = (key[:, :2] / -key[:, 2:] for key in (start, end))
    ends = _lifted(first), _lifted(last)
    if any(len(unsafe_faces(a, b, faces)) for a, b in zip((start, end), ends, strict=True)):
        raise MorphError(_TOO_THIN)
    springs = _Springs(faces, north, len(start))
    weights = springs.weights(first), springs.weights(last)
    try:
        triangle = _triangle_path(first[springs.outer], last[springs.outer])
    except np.linalg.LinAlgError as error:
        raise MorphError(_TOO_THIN) from error
    if unidirectional:
        keys = _edge_by_edge(springs, weights, triangle, ends, faces, progress)
    else:
        keys = _all_at_once(springs, weights, triangle, ends, faces, progress)
    return [start, *keys, end]


def _lifted(plane: Floats) -> Floats:
    return rounded(np.column_stack([plane, np.full(len(plane), -1.0)]))


def _triangle_path(first: Floats, last: Floats) -> Callable[[float], Floats]:
    """Triangles around the origin, related by linear maps of positive determinant."""
    linear = np.linalg.solve(first[1:] - first[0], last[1:] - last[0])
    angle = np.arctan2(linear[0, 1] - linear[1, 0], linear[0, 0] + linear[1, 1])

    def turn(by: float) -> Floats:
        return np.array([[np.cos(by), np.sin(by)], [-np.sin(by), np.cos(by)]])

    values, axes = np.linalg.eigh(linear @ turn(-angle))
    origins = [np.linalg.solve(np.vstack([c.T, np.ones(3)]), [0, 0, 1]) for c in (first, last)]

    def triangle(t: float) -> Floats:
        corners = first @ (axes * values**t) @ axes.T @ turn(t * angle)
        origin = (1 - t) * origins[0] + t * origins[1]
        return corners - origin @ corners

    return triangle


def _all_at_once(
    springs: _Springs,
    weights: tuple[Floats, Floats],
    triangle: Callable[[float], Floats],
    ends: tuple[Floats, Floats],
    faces: Ints,
    progress: Progress,
) -> list[Floats]:
    """Floater–Gotsman, halving each step until its blend is certified and keeps some room."""
    longest = 1 / 8 if len(faces) < 5000 else 1.0

    def allows(early: tuple[float, Floats], late: tuple[float, Floats]) -> bool:
        report(progress, early[0], "Morphing in the plane")
        return bool(
            late[0] - early[0] <= longest
            and stays_roomy(early[1], late[1], springs.faces, 0.3).all()
            and not len(unsafe_faces(early[1], late[1], faces))
        )

    def halfway(t: float, *_: Floats) -> Floats:
        if len(keys) > _MAX_KEYS:
            raise Blocked
        check_keys(len(keys) + 1, len(keys[0]))
        # A geometric mean spreads a change of several magnitudes evenly over the stage.
        return springs.drawing(weights[0] ** (1 - t) * weights[1] ** t, triangle(t))

    keys = [ends[0]]
    try:
        for _, key in subdivided([(0.0, ends[0]), (1.0, ends[1])], allows, halfway, 2.0**-24):
            keys.append(key)
    except Blocked:
        raise MorphError("The planar morph passes through faces too thin for float32.") from None
    return keys


def _edge_by_edge(
    springs: _Springs,
    weights: tuple[Floats, Floats],
    triangle: Callable[[float], Floats],
    ends: tuple[Floats, Floats],
    faces: Ints,
    progress: Progress,
) -> list[Floats]:
    """Unidirectional steps, in more and gentler rounds until all are certified."""
    for rounds in (1, 2, 4):
        keys = [ends[0]]
        for step, key in enumerate(_steps(springs, weights, triangle, rounds)):
            report(progress, step / (1.5 * rounds * len(faces) + 50), "Morphing in the plane")
            if len(unsafe_faces(keys[-1], key, faces)):
                break
            if not np.array_equal(key, keys[-1]):
                keys.append(key)
        else:
            if not len(unsafe_faces(keys[-1], ends[1], faces)):
                return [*keys, ends[1]]
    raise MorphError("The unidirectional steps pass through faces too thin for float32.")


def _steps(
    springs: _Springs,
    weights: tuple[Floats, Floats],
    triangle: Callable[[float], Floats],
    rounds: int,
) -> Iterator[Floats]:
    """Drawings that differ from the one before by one outer vertex, or by one edge's weights."""
    pairs = np.sort(np.column_stack([springs.tails, springs.heads]), axis=1)
    edges = np.unique(pairs, axis=0, return_inverse=True)[1].ravel()
    now, corners = weights[0].copy(), triangle(0.0)
    for turn in range(1, rounds + 1):
        for t in np.linspace(turn - 1, turn, 5)[1:] / rounds:
            for corner, place in enumerate(triangle(t)):
                corners[corner] = place
                yield springs.drawing(now, corners)
        goal = weights[0] ** (1 - turn / rounds) * weights[1] ** (turn / rounds)
        for edge in range(int(edges.max()) + 1):
            now[edges == edge] = goal[edges == edge]
            yield springs.drawing(now, corners)

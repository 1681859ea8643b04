"""Relaxation: Newton's method toward the roundest drawing of a triangulation.

The energy of unit vertices is the sum over faces of k L / 2 − log det, where L is the sum of the
face's squared chords and the stiffness k (see ``springs``) is refreshed at each step. The springs
pull the faces toward equilateral and the logarithm keeps them open.

Each step has three parts:

1. Expand the energy to second order, in two tangent coordinates a vertex (``_Expansion``).
2. Solve for the minimum of that expansion. Far from the energy's minimum the Hessian has negative
   curvatures and there is none, so they are first made positive, face by face.
3. Halve the step until no face shrinks too fast, the energy falls, and the caller agrees.
"""

from collections.abc import Callable, Iterator

import numpy as np

from .arrays import Floats, Ints, cross, determinants, dot, norm, summed, tangent_bases, unit
from .optimise import line_search
from .sparse import BlockSystem
from .springs import spring_stiffness, squared_sides

Admissible = Callable[[Floats, Floats], bool]
"""Whether a step from one drawing to another may be taken."""

_FLOOR = 0.3
"""No determinant may fall below this share of its value in one step, or the steps jam."""

_DAMPING = 1e-2
"""Added to the Hessian's diagonal: turning the whole drawing costs nothing, so it is singular."""

_NEARLY_THERE = 1e-2
"""Once a step gains less energy a face than this, the true Hessian is worth a try."""

_TRY_AGAIN = 0.25
"""A failed try wastes a factorisation, so the next waits until the gain has fallen by this much."""

_TRUE_HALVINGS = 2
"""Step lengths tried with the true Hessian. If it needs more, the minimum is not yet near."""

_DEFINITE_HALVINGS = 40
"""Step lengths tried with the definite Hessian, whose step goes downhill if it is short enough."""

_PLANAR_SQUARES = 0.1
"""A face with a smaller sum of squared chords is treated as planar, unless it is a sliver."""

_SLIVER = 30.0
"""A face whose squared chords exceed this many times stiffness × determinant is not planar."""


class Tangents:
    """Two tangent coordinates a vertex, and Newton systems in them."""

    def __init__(self, faces: Ints, count: int) -> None:
        self.faces = faces
        self._system = BlockSystem(faces, count, 2)
        self._size = 2 * count

    def at(self, points: Floats) -> Floats:
        """An orthonormal basis (n, 2, 3) of each unit vector's tangent plane."""
        return tangent_bases(points)

    def gather(self, by_face: Floats) -> Floats:
        """Sum rows (f, 6), one a face, into one vector of all the unknowns."""
        return summed(self._system.unknowns, by_face, self._size)

    def step(self, bases: Floats, blocks: Floats, diagonal: Floats, gradient: Floats) -> Floats:
        """The Newton step as one vector (n, 3) a vertex."""
        solution = self._system.solve(blocks, diagonal, -gradient)
        return np.einsum("nk,nki->ni", solution.reshape(-1, 2), bases)


def in_bases(frames: Floats, vectors: Floats) -> Floats:
    """Vectors (f, 3, 3), one a corner, as rows (f, 6) in the corners' bases (f, 3, 2, 3)."""
    return np.einsum("fcki,fci->fck", frames, vectors).reshape(-1, 6)


def log_det_gradients(corners: Floats, volumes: Floats) -> Floats:
    """The gradient (f, 3, 3) of each face's log det with respect to each of its corners."""
    return cross(corners[:, [1, 2, 0]], corners[:, [2, 0, 1]]) / volumes[:, None, None]


def relaxation_steps(
    points: Floats,
    faces: Ints,
    *,
    admissible: Admissible | None = None,
    tolerance: float = 1e-6,
    max_steps: int = 200,
    tension: float = 1.0,
) -> Iterator[Floats]:
    """Yield each new drawing, as unit vectors, on the way from a full one to the minimum.

    Parameters
    ----------
    points : (n, 3)
    faces : (f, 3)
        A full drawing. If any face is not counter-clockwise, nothing is yielded.
    admissible
        A step is taken only if ``admissible(old, new)``. The walk ends when none is.
    tolerance
        The walk ends when a step would gain less than this much energy a face.
    max_steps
        It also ends after this many steps.
    tension
        Multiplies the springs, which trades even areas for even angles.
    """
    points = unit(points)
    tangents = Tangents(faces, len(points))
    gain, try_true_below = np.inf, _NEARLY_THERE
    for _ in range(max_steps):
        here = _Expansion(points, tangents, tension)
        if not here.is_full:
            return
        moved = None
        # Close to the minimum the true Hessian converges much faster than the definite one.
        if gain < try_true_below:
            step, expected = here.newton_step()
            if 0 <= expected < tolerance:
                return
            if expected > 0:
                moved = here.descend(step, _TRUE_HALVINGS, admissible)
            if moved is None:
                try_true_below = gain * _TRY_AGAIN
        # Otherwise, or if that failed, take the slower step that is sure to go downhill.
        if moved is None:
            here.make_definite()
            step, expected = here.newton_step()
            if not (expected > 0 and expected >= tolerance):  # NaN, if singular, also ends it.
                return
            moved = here.descend(step, _DEFINITE_HALVINGS, admissible)
        if moved is None:
            return
        points, gain = moved, expected
        yield points


class _Expansion:
    """The energy to second order about one drawing, if that ``is_full``."""

    def __init__(self, points: Floats, tangents: Tangents, tension: float) -> None:
        self._points, self._tangents, faces = points, tangents, tangents.faces
        self._volumes = determinants(points, faces)
        self.is_full = bool((self._volumes > 0).all())
        if not self.is_full:
            return
        self._squares = squared_sides(points, faces)
        self._stiffness = tension * spring_stiffness(self._squares)
        self._bases = tangent_bases(points)
        gradients, self._blocks = _derivatives(
            points[faces], self._bases[faces], self._volumes, self._stiffness
        )
        self._gradient = tangents.gather(gradients)

    def make_definite(self) -> None:
        """Replace the true Hessian by a positive definite one."""
        faces = self._tangents.faces
        corners, frames = self._points[faces], self._bases[faces]
        _make_definite(self._blocks, corners, frames, self._volumes, self._squares, self._stiffness)

    def newton_step(self) -> tuple[Floats, float]:
        """The step (n, 3), and the energy a face that it would gain to first order."""
        damping = np.full(len(self._gradient), _DAMPING)
        step = self._tangents.step(self._bases, self._blocks, damping, self._gradient)
        slope = self._gradient @ np.einsum("nki,ni->nk", self._bases, step).ravel()
        return step, -float(slope) / len(self._volumes)

    def descend(self, step: Floats, halvings: int, admissible: Admissible | None) -> Floats | None:
        """The drawing after the longest of the step's halvings that is acceptable, if any is."""
        faces = self._tangents.faces

        def attempt(length: float) -> Floats | None:
            trial = unit(self._points + length * step)
            shares = determinants(trial, faces) / self._volumes
            if not shares.min() >= _FLOOR:
                return None
            # The energy's change, summed from each face's own so that rounding does not hide it.
            stretching = self._stiffness / 2 * (squared_sides(trial, faces) - self._squares).sum()
            is_downhill = stretching < np.log(shares).sum()
            is_taken = is_downhill and (admissible is None or admissible(self._points, trial))
            return trial if is_taken else None

        return line_search(attempt, halvings)


def _derivatives(
    corners: Floats, frames: Floats, volumes: Floats, stiffness: float
) -> tuple[Floats, Floats]:
    """Each face's gradient (f, 6) and Hessian (f, 6, 6) in tangent coordinates."""
    # The gradient has two parts: the barrier opens the face, and the springs pull it shut.
    opening = in_bases(frames, log_det_gradients(corners, volumes))
    pull = stiffness * (3 * corners - corners.sum(axis=1, keepdims=True))
    # The Hessian of −log det is the square of its gradient, less det's own Hessian over det.
    # That, like each spring, joins two different corners.
    blocks = opening[:, :, None] * opening[:, None, :]
    for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
        turned = cross(frames[:, j], (corners[:, k] / volumes[:, None])[:, None])
        pair = np.einsum("fki,fli->fkl", frames[:, i], stiffness * frames[:, j] + turned)
        blocks[:, 2 * i : 2 * i + 2, 2 * j : 2 * j + 2] -= pair
        blocks[:, 2 * j : 2 * j + 2, 2 * i : 2 * i + 2] -= pair.transpose(0, 2, 1)
    # Each corner's own two springs, and what bending its path along the sphere adds.
    own = 2 * stiffness + 1 - dot(pull, corners)
    blocks[:, np.arange(6), np.arange(6)] += np.repeat(own, 2, axis=1)
    return in_bases(frames, pull) - opening, blocks


def _make_definite(
    blocks: Floats,
    corners: Floats,
    frames: Floats,
    volumes: Floats,
    squares: Floats,
    stiffness: float,
) -> None:
    """Make each face's negative curvatures positive, in place.

    A small face is nearly planar, where only one mode can be negative: the twist of its closest
    equilateral triangle. That has a closed form, so only large faces need an eigensolver.
    """
    large = (squares > _PLANAR_SQUARES) | (squares > _SLIVER * stiffness * volumes)
    # Large faces: give every eigenvalue a plus sign.
    values, vectors = np.linalg.eigh(blocks[large])
    blocks[large] = (vectors * np.abs(values)[:, None, :]) @ vectors.transpose(0, 2, 1)
    # Small faces: how far the twist's curvature is below zero. Adding twice that reflects it.
    excess = 27**0.5 / volumes - 9 * stiffness
    small = np.flatnonzero(~large & (excess > 0))
    if len(small):
        near = corners[small]
        middles = near.mean(axis=1, keepdims=True)
        # The way each corner moves as the face twists, and then that mode in tangent coordinates.
        twist = cross(middles, near) + (near[:, [1, 2, 0]] - near[:, [2, 0, 1]]) / 3**0.5
        rows = in_bases(frames[small], twist / (3 * norm(twist)[..., None]))
        blocks[small] += (2 * excess[small, None] * rows)[:, :, None] * rows[:, None, :]
    # Seen from one face, sliding all three corners has the curvature of its springs.
    curving = np.where(large, 0.0, np.maximum(stiffness * squares / 2 - 1, 0))
    blocks[:, np.arange(6), np.arange(6)] += curving[:, None]

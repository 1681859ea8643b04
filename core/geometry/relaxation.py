"""Relaxation: Newton's method toward the roundest drawing of a triangulation.

The energy of unit vertices is the sum over faces of L / (2 s) − log det, where L is the sum of the
face's squared chord lengths and s = max(8π / faces, mean L / 3.5) is refreshed at each step. The
springs pull the faces toward equilateral and the logarithm keeps them open.
"""

from collections.abc import Callable, Iterator

import numpy as np

from .arrays import Floats, Ints, cross, determinants, dot, norm, summed, unit
from .sparse import BlockSystem

_FLOOR = 0.3
"""No determinant may fall below this share of its value in one step, or the steps jam."""


class Tangents:
    """Two tangent coordinates a vertex, and Newton systems in them."""

    def __init__(self, faces: Ints, count: int) -> None:
        self.faces = faces
        self._unknowns = (2 * faces[:, :, None] + np.arange(2)).reshape(-1, 6)
        self._system = BlockSystem(self._unknowns, 2 * count)
        self._size = 2 * count

    def at(self, points: Floats) -> Floats:
        """An orthonormal basis (n, 2, 3) of each unit vector's tangent plane."""
        first = unit(cross(points, np.eye(3)[np.abs(points).argmin(axis=1)]))
        return np.stack([first, cross(points, first)], axis=1)

    def gather(self, by_face: Floats) -> Floats:
        """Sum rows (f, 6), one a face, into one vector of all the unknowns."""
        return summed(self._unknowns, by_face, self._size)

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
    admissible: Callable[[Floats, Floats], bool] | None = None,
    tolerance: float = 1e-6,
    max_steps: int = 200,
    tension: float = 1.0,
) -> Iterator[Floats]:
    """Yield each new drawing, as unit vectors, on the way from a full one to the minimum.

    A step is taken only if ``admissible(old, new)``. The walk ends when a step would gain less
    than ``tolerance`` of energy a face, or when no step is acceptable. ``tension`` multiplies the
    springs, which trades even areas for even angles.
    """
    points = unit(points)
    tangents = Tangents(faces, len(points))
    gain, exact_below = np.inf, 1e-2
    for _ in range(max_steps):
        volumes = determinants(points, faces)
        if not (volumes > 0).all():
            return
        springs = _springs(points, faces)
        stiffness = tension / max(8 * np.pi / len(faces), float(springs.mean()) / 3.5)
        bases = tangents.at(points)
        gradients, blocks = _derivatives(points[faces], bases[faces], volumes, stiffness)
        gradient = tangents.gather(gradients)
        damping = np.full(len(gradient), 1e-2)
        moved = None
        # Close to the minimum the true Hessian converges much faster than the definite one.
        for exact in (True, False) if gain < exact_below else (False,):
            if not exact:
                _make_definite(blocks, points[faces], bases[faces], volumes, springs, stiffness)
            step = tangents.step(bases, blocks, damping, gradient)
            expected = -float(gradient @ np.einsum("nki,ni->nk", bases, step).ravel()) / len(faces)
            if 0 <= expected < tolerance:
                return
            for length in 0.5 ** np.arange((2 if exact else 40) if expected > 0 else 0):
                trial = unit(points + length * step)
                shares = determinants(trial, faces) / volumes
                if (
                    shares.min() >= _FLOOR
                    and stiffness / 2 * (_springs(trial, faces) - springs).sum()
                    < np.log(shares).sum()
                    and (admissible is None or admissible(points, trial))
                ):
                    moved, gain = trial, expected
                    break
            if moved is not None:
                break
            exact_below = gain / 4
        if moved is None:
            return
        points = moved
        yield points


def _springs(points: Floats, faces: Ints) -> Floats:
    chords = points[faces] - points[faces[:, [1, 2, 0]]]
    return np.einsum("fci,fci->f", chords, chords)


def _derivatives(
    corners: Floats, frames: Floats, volumes: Floats, stiffness: float
) -> tuple[Floats, Floats]:
    """Each face's gradient (f, 6) and Hessian (f, 6, 6) in tangent coordinates."""
    opening = in_bases(frames, log_det_gradients(corners, volumes))
    pull = stiffness * (3 * corners - corners.sum(axis=1, keepdims=True))
    blocks = opening[:, :, None] * opening[:, None, :]
    for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
        turned = cross(frames[:, j], (corners[:, k] / volumes[:, None])[:, None])
        pair = np.einsum("fki,fli->fkl", frames[:, i], stiffness * frames[:, j] + turned)
        blocks[:, 2 * i : 2 * i + 2, 2 * j : 2 * j + 2] -= pair
        blocks[:, 2 * j : 2 * j + 2, 2 * i : 2 * i + 2] -= pair.transpose(0, 2, 1)
    own = 2 * stiffness + 1 - dot(pull, corners)
    blocks[:, np.arange(6), np.arange(6)] += np.repeat(own, 2, axis=1)
    return in_bases(frames, pull) - opening, blocks


def _make_definite(
    blocks: Floats,
    corners: Floats,
    frames: Floats,
    volumes: Floats,
    springs: Floats,
    stiffness: float,
) -> None:
    """Make each face's negative curvatures positive, in place.

    A small face is nearly planar, where only one mode can be negative: the twist of its closest
    equilateral triangle. That has a closed form, so only large faces need an eigensolver.
    """
    large = (springs > 0.1) | (springs > 30 * stiffness * volumes)
    values, vectors = np.linalg.eigh(blocks[large])
    blocks[large] = (vectors * np.abs(values)[:, None, :]) @ vectors.transpose(0, 2, 1)
    excess = 27**0.5 / volumes - 9 * stiffness
    small = np.flatnonzero(~large & (excess > 0))
    if len(small):
        near = corners[small]
        middles = near.mean(axis=1, keepdims=True)
        twist = cross(middles, near) + (near[:, [1, 2, 0]] - near[:, [2, 0, 1]]) / 3**0.5
        rows = in_bases(frames[small], twist / (3 * norm(twist)[..., None]))
        blocks[small] += (2 * excess[small, None] * rows)[:, :, None] * rows[:, None, :]
    # Seen from one face, sliding all three corners has the curvature of its springs.
    curving = np.where(large, 0.0, np.maximum(stiffness * springs / 2 - 1, 0))
    blocks[:, np.arange(6), np.arange(6)] += curving[:, None]

"""Newton's method on the heights of a drawing, with a barrier that keeps faces open.

The objective is the sum of the logs of the faces' determinants, which are linear in the heights,
less a cost on each height. The method is primal-dual: each face has a dual, which tends to one over
its determinant but runs ahead of it. That opens a nearly flat face in fewer steps.
"""

import numpy as np
from scipy.sparse import csr_array

from ...geometry.arrays import Floats, Ints
from ...geometry.optimise import line_search, longest_step
from ...geometry.sparse import BlockSystem, Solver
from ...progress import Progress, report

_TOLERANCE = 3e-3
"""The climb ends when a step would add less than this to the mean logarithm."""

_MAX_STEPS = 80

_CORRECTIONS = 8
"""Each is one more solve with the step's factors, at a fortieth of their cost."""

_LOSS = 0.98
"""The share of its determinant that a face may lose in one step of unfolding."""


class Barrier:
    """The objective for a drawing whose ``north`` face, if it has one, stays where it is.

    ``corners`` count as faces too. The cost is that of measuring the faces on the unit sphere.
    """

    label = "Centring the sink"

    unfolding_steps = 16
    """A guess that unfolds at all does so in three to six steps."""

    def __init__(self, points: Floats, faces: Ints, north: int | None, corners: Ints) -> None:
        x, y, z = points.T
        self.free = np.ones(len(points), dtype=bool)
        if north is not None:
            self.free[faces[north]] = False
            faces = np.delete(faces, north, axis=0)
        true_faces = len(faces)
        self.faces = faces = np.vstack([faces, corners])
        following, previous = faces[:, [1, 2, 0]], faces[:, [2, 0, 1]]
        slopes = x[following] * y[previous] - y[following] * x[previous]
        starts = np.arange(0, faces.size + 1, 3, dtype=np.int64)
        self.slopes = csr_array((slopes.ravel(), faces.ravel(), starts), (len(faces), len(z)))
        moving = slopes * self.free[faces]
        self._outer = moving[:, :, None] * moving[:, None, :]
        self.degrees = np.bincount(faces.ravel(), minlength=len(z)) * self.free
        self._radii = x * x + y * y
        self._system = BlockSystem(faces, len(z))
        # A corner that starts reflex is measured from twice as far in.
        volumes = self.slopes @ z
        self._offsets = np.abs(volumes).clip(volumes[:true_faces].min()) - volumes
        self._offsets[:true_faces] = 0

    def volumes(self, z: Floats) -> Floats:
        """The determinants."""
        return self.slopes @ z + self._offsets

    def squares(self, z: Floats) -> Floats:
        """The vertices' squared lengths."""
        return self._radii + z * z

    def cost(self, z: Floats) -> float:
        """What the objective loses by the heights themselves."""
        return float(self.degrees @ np.log(self.squares(z))) / 2

    def cost_derivatives(self, z: Floats) -> tuple[Floats, Floats]:
        """The cost's slope at each height, and its curvature as far as that is positive."""
        squares = self.squares(z)
        curvature = np.maximum(self._radii - z * z, 0) / squares**2
        return self.degrees * z / squares, self.degrees * curvature

    def pushes(self, by_face: Floats) -> Floats:
        """The force on each height, from a pressure in each face."""
        return self.slopes.T @ by_face * self.free

    def gradient(self, z: Floats, volumes: Floats) -> Floats:
        """The objective's gradient."""
        return self.pushes(1 / volumes) - self.cost_derivatives(z)[0] * self.free

    def solver(self, z: Floats, volumes: Floats, duals: Floats, rough: bool) -> Solver:
        """The Newton system, factorised."""
        blocks = self._outer * (duals / volumes)[:, None, None]
        return self._system.solver(blocks, self.cost_derivatives(z)[1] + ~self.free, rough)

    def step_length(self, z: Floats, step: Floats, growth: Floats) -> float | None:
        """How much of a step raises the objective, if each determinant grows by ``growth``."""

        def attempt(length: float) -> float | None:
            gain = np.log1p(length * growth).sum()
            return length if gain > self.cost(z + length * step) - self.cost(z) else None

        return line_search(attempt, 20, first=longest_step(growth, 0.85))


def climbed(barrier: Barrier, z: Floats, duals: Floats | None, progress: Progress) -> Floats:
    """The maximum, from heights at which every face is open. Others are left as they are."""
    volumes = barrier.volumes(z)
    if not (volumes > 0).all():
        return z
    # Duals come with a start near the maximum, where no face is too thin for rough factors.
    rough, duals = duals is not None, 1 / volumes if duals is None else duals
    gradient, enough = barrier.gradient(z, volumes), _TOLERANCE * len(volumes)
    for done in range(_MAX_STEPS):
        report(progress, 1 - 0.8**done, barrier.label)
        solve = barrier.solver(z, volumes, duals, rough)
        step = solve(gradient)
        if not (gain := gradient @ step) > enough:
            break
        growth = barrier.slopes @ step / volumes
        if (length := barrier.step_length(z, step, growth)) is None:
            break
        duals = np.maximum(1 / volumes - duals * growth, 0.1 * duals)
        z, volumes = z + length * step, volumes * (1 + length * growth)
        duals = np.clip(duals, 0.3 / volumes, 30 / volumes)
        gradient = barrier.gradient(z, volumes)
        # Near the maximum the old factors tell as well as new ones that little is left to gain.
        if gain < 10 * enough and gradient @ solve(gradient) < enough:
            break
    return z


def unfolded(barrier: Barrier, z: Floats, progress: Progress) -> tuple[Floats, Floats] | None:
    """Heights near the maximum at which every face is open, and their duals, from any heights.

    A folded or thin face is lent some volume, and each step pays back the share of every loan that
    is its length. A few faces would keep the steps short, so Gondzio's corrections push on those.
    """
    own = barrier.volumes(z)
    fair = np.sqrt(barrier.squares(z))[barrier.faces].prod(axis=1) * 2 / len(own)
    volumes = np.maximum(np.abs(own), fair)
    loans, duals = volumes - own, 1 / volumes
    for done in range(barrier.unfolding_steps):
        report(progress, 1 - 0.75**done, barrier.label)
        solve = barrier.solver(z, volumes, duals, rough=True)
        step = solve(barrier.gradient(z, volumes) + barrier.pushes(duals * loans / volumes))
        growth, pressures = (barrier.slopes @ step - loans) / volumes, 1 / volumes
        for _ in range(_CORRECTIONS):
            if longest_step(growth, _LOSS) == 1:
                break
            # Push on each face that a full step would leave under 0.3 of its determinant.
            extra = 1.5 * duals * np.maximum(-0.7 - growth, 0)
            step, pressures = step + solve(barrier.pushes(extra)), pressures + extra
            growth = (barrier.slopes @ step - loans) / volumes
        if not np.isfinite(growth).all():
            return None
        length = longest_step(growth, _LOSS)
        duals = np.maximum(duals + length**0.3 * (pressures - duals * (1 + growth)), 0.01 * duals)
        z, volumes, loans = z + length * step, volumes * (1 + length * growth), loans * (1 - length)
        duals = np.clip(duals, 0.6 / volumes, 1000 / volumes)
        if (barrier.volumes(z) > 0.2 * volumes).all():
            return z, duals
    return None

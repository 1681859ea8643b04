"""A net of cables pulled tight over the sphere.

Each edge is a cable whose tension grows as a high power of its length, so it is always positive
and the net stays near its rest lengths. At rest, the forces at each vertex close up into a convex
polygon, and these polygons are the faces of a convex polyhedron. The drawing is the projection of
that polyhedron's polar, so it is coherent (Maxwell; on the sphere, Lovász).
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from ...geometry.arrays import Floats, Ints, angles, cross, dot, norm, summed, unit
from ...geometry.poles import best_rotation
from ...geometry.predicates import exact_determinants, integers
from ...geometry.sparse import BlockSystem
from ...geometry.triangulation import SphereTriangulation
from ...progress import Progress, report

LABEL = "Rounding the drawing"

POWER = 8.0
"""Stiffer cables keep closer to their rest lengths, but take more steps to settle."""

_SAME_END = np.kron(np.eye(2), np.ones((2, 2)))


class CableNet:
    """Cables along ``edges`` (e, 2) with tension ``pull · (length / rest) ** (power − 1)``."""

    def __init__(self, edges: Ints, rest: Floats, power: float) -> None:
        self._edges, self._rest, self._power = edges, rest, power
        self._count = int(edges.max()) + 1
        self._unknowns = (2 * edges[:, :, None] + np.arange(2)).reshape(-1, 4)
        self._system = BlockSystem(self._unknowns, 2 * self._count)

    def settle(
        self, points: Floats, pull: Floats, tolerance: float, progress: Progress
    ) -> tuple[Floats, Floats] | None:
        """Unit vertices in equilibrium, and the tensions there, by Newton's method.

        The force left at each vertex is at most ``tolerance`` times the tension of its cables.
        Gives ``None`` if the net slips off the sphere or does not come to rest.
        """
        for attempt in range(60):
            report(progress, 1 - 0.8**attempt, LABEL)
            lengths = self._lengths(points)
            if lengths.min() < 1e-9 or (lengths < 0.5 * self._rest).all():
                return None
            tensions = pull * (lengths / self._rest) ** (self._power - 1)
            first = unit(cross(points, np.eye(3)[np.abs(points).argmin(axis=1)]))
            bases = np.stack([first, cross(points, first)], axis=1)
            along, across = self._directions(points, bases)
            forces = summed(self._unknowns, tensions[:, None] * along)
            residual = (norm(forces.reshape(-1, 2)) / self._at_vertices(tensions)).max()
            if residual < tolerance:
                return points, tensions
            stretch = _outer(along, (self._power - 1) * tensions / lengths)
            sway = _outer(across, tensions / np.sin(lengths))
            # The sphere's curvature softens a cable's sway, and may make the Hessian indefinite.
            curvature = sway * _SAME_END * (1 - np.cos(lengths))[:, None, None]
            damping = np.repeat(self._at_vertices(tensions * lengths), 2) * (1e-6 + residual / 10)
            step = self._system.solve(stretch + sway - curvature, damping, -forces)
            if not forces @ step < 0:
                step = self._system.solve(stretch + sway, damping, -forces)
            if not np.isfinite(step).all():
                return None
            points = self._descend(
                points, np.einsum("nk,nki->ni", step.reshape(-1, 2), bases), pull
            )
        return None

    def _lengths(self, points: Floats) -> Floats:
        return angles(points[self._edges[:, 0]], points[self._edges[:, 1]])

    def _at_vertices(self, by_edge: Floats) -> Floats:
        return summed(self._edges, np.repeat(by_edge, 2))

    def _directions(self, points: Floats, bases: Floats) -> tuple[Floats, Floats]:
        """The motions (e, 4) of each cable's two ends that lengthen it, and that turn it."""
        tails, heads = points[self._edges[:, 0]], points[self._edges[:, 1]]
        normals = unit(cross(tails, heads - tails))
        motions = np.array([[cross(tails, normals), cross(normals, heads)], [normals, -normals]])
        along, across = np.einsum("ecki,mcei->meck", bases[self._edges], motions).reshape(2, -1, 4)
        return along, across

    def _energy(self, points: Floats, pull: Floats) -> float:
        with np.errstate(over="ignore"):
            return float((pull * self._rest) @ (self._lengths(points) / self._rest) ** self._power)

    def _descend(self, points: Floats, step: Floats, pull: Floats) -> Floats:
        """The longest of the step's halvings that does not raise the energy beyond rounding."""
        ceiling = self._energy(points, pull) * (1 + 1e-13)
        for length in min(1.0, 0.3 / norm(step).max()) * 0.5 ** np.arange(30):
            if self._energy(trial := unit(points + length * step), pull) <= ceiling:
                return trial
        return points


def _outer(rows: Floats, factors: Floats) -> Floats:
    return (factors[:, None] * rows)[:, :, None] * rows[:, None, :]


def lifts_to_convex(t: SphereTriangulation, points: Floats, tensions: Floats) -> bool:
    """Whether tensions on ``t.edges``, in equilibrium at ``points``, prove ``t`` coherent.

    Turned onto ``t``, they give each face a plane and each vertex a height h. The polyhedron with
    vertices v / h is then tested exactly, at ``t``'s own vertices, for a convex fold at every edge.
    """
    points = points @ best_rotation(points, t.vertices).T
    left, right = t._topology.edge_faces.T
    tails, heads = points[t.edges[:, 0]], points[t.edges[:, 1]]
    folds = tensions[:, None] * unit(cross(tails, heads - tails))
    signed = np.arange(1, len(left) + 1)
    dual = csr_array((np.r_[signed, -signed], (np.r_[right, left], np.r_[left, right])))
    parents = np.maximum(breadth_first_order(dual, 0)[1], 0)
    crossed = dual[parents, np.arange(len(parents))]
    planes = np.sign(crossed)[:, None] * folds[np.abs(crossed) - 1]
    while parents.any():
        planes, parents = planes + planes[parents], parents[parents]
    homes = np.empty(len(points), np.int64)
    homes[t.faces] = np.arange(len(t.faces))[:, None]
    heights = dot((planes - planes.mean(axis=0))[homes], t.vertices)
    lifted = integers(np.column_stack([t.vertices, heights]))
    apexes = t.faces[[left, right]].sum(axis=2) - t.edges.sum(axis=1)
    a, b, c, d = (lifted[corner] for corner in (*t.edges.T, *apexes))
    bulges = sum(
        top[:, 3] * exact_determinants(p[:, :3], q[:, :3], r[:, :3])
        for top, p, q, r in ((d, a, b, c), (c, b, a, d), (a, d, c, b), (b, d, a, c))
    )
    return bool((heights > 0).all() and np.all(bulges > 0))

"""A net of cables pulled tight over the sphere.

Each edge is a cable whose tension grows as a high power of its length, so it is always positive
and the net stays near its rest lengths. At rest, the forces at each vertex close up into a convex
polygon, and these polygons are the faces of a convex polyhedron. The drawing is the projection of
that polyhedron's polar, so it is coherent (Maxwell; on the sphere, Lovász).
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from ..analysis.coherence.hinges import hinges_of
from ..geometry.arrays import Floats, Ints, angles, cross, dot, norm, summed, tangent_bases, unit
from ..geometry.optimise import line_search
from ..geometry.rotations import best_rotation
from ..geometry.sparse import BlockSystem
from ..geometry.triangulation import SphereTriangulation, topology
from ..progress import Progress, report

LABEL = "Rounding the drawing"

POWER = 8.0
"""Stiffer cables keep closer to their rest lengths, but take more steps to settle."""

_MAX_STEPS = 60
"""A net that settles at all does so in about 20 of Newton's steps."""

_LONGEST_STEP = 0.3
"""Radians. Beyond this the tangent planes, in which a step is planned, say little."""

_SAME_END = np.kron(np.eye(2), np.ones((2, 2)))
"""The entries of a cable's 4 × 4 block that tie one end's two coordinates to each other."""


class CableNet:
    """Cables along ``edges`` (e, 2) with tension ``pull · (length / rest) ** (power − 1)``.

    The unknowns are two tangent coordinates at each vertex, so each cable has four.
    """

    def __init__(self, edges: Ints, rest: Floats, power: float) -> None:
        self._edges, self._rest, self._power = edges, rest, power
        self._system = BlockSystem(edges, int(edges.max()) + 1, 2)

    def settle(
        self, points: Floats, pull: Floats, tolerance: float, progress: Progress
    ) -> tuple[Floats, Floats] | None:
        """Unit vertices in equilibrium, and the tensions there, by Newton's method.

        The force left at each vertex is at most ``tolerance`` times the tension of its cables.
        Gives ``None`` if the net slips off the sphere or does not come to rest.
        """
        for done in range(_MAX_STEPS):
            report(progress, 1 - 0.8**done, LABEL)
            lengths = self._lengths(points)
            slipped_off = lengths.min() < 1e-9 or (lengths < 0.5 * self._rest).all()
            if slipped_off:
                return None
            tensions = pull * (lengths / self._rest) ** (self._power - 1)
            bases = tangent_bases(points)
            along, across = self._directions(points, bases)
            gradient = summed(self._system.unknowns, tensions[:, None] * along)
            unbalanced = (norm(gradient.reshape(-1, 2)) / self._at_vertices(tensions)).max()
            if unbalanced < tolerance:
                return points, tensions
            # Damping holds back the net's free rotation, and fades as the forces balance.
            damping = self._at_vertices(tensions * lengths) * (1e-6 + unbalanced / 10)
            step = self._newton_step(lengths, tensions, along, across, damping, gradient)
            if not np.isfinite(step).all():
                return None
            moves = np.einsum("nk,nki->ni", step.reshape(-1, 2), bases)
            points = self._descend(points, moves, pull)
        return None

    def _newton_step(
        self,
        lengths: Floats,
        tensions: Floats,
        along: Floats,
        across: Floats,
        damping: Floats,
        gradient: Floats,
    ) -> Floats:
        """A step downhill. A cable resists stretching, and resists sway as any taut string does."""
        stretch = _outer(along, (self._power - 1) * tensions / lengths)
        sway = _outer(across, tensions / np.sin(lengths))
        # The sphere's curvature softens the sway, and may make the Hessian indefinite.
        curvature = sway * _SAME_END * (1 - np.cos(lengths))[:, None, None]
        diagonal = np.repeat(damping, 2)
        step = self._system.solve(stretch + sway - curvature, diagonal, -gradient)
        if gradient @ step < 0:
            return step
        return self._system.solve(stretch + sway, diagonal, -gradient)

    def _lengths(self, points: Floats) -> Floats:
        return angles(points[self._edges[:, 0]], points[self._edges[:, 1]])

    def _at_vertices(self, by_edge: Floats) -> Floats:
        return summed(self._edges, np.repeat(by_edge, 2))

    def _directions(self, points: Floats, bases: Floats) -> tuple[Floats, Floats]:
        """The motions (e, 4) of each cable's two ends that lengthen it, and that turn it."""
        tails, heads = points[self._edges[:, 0]], points[self._edges[:, 1]]
        normals = unit(cross(tails, heads - tails))
        frames = bases[self._edges]

        def in_frames(at_tail: Floats, at_head: Floats) -> Floats:
            motions = np.stack([at_tail, at_head], axis=1)
            return np.einsum("ecki,eci->eck", frames, motions).reshape(-1, 4)

        return in_frames(cross(tails, normals), cross(normals, heads)), in_frames(normals, -normals)

    def _energy(self, points: Floats, pull: Floats) -> float:
        with np.errstate(over="ignore"):
            return float((pull * self._rest) @ (self._lengths(points) / self._rest) ** self._power)

    def _descend(self, points: Floats, moves: Floats, pull: Floats) -> Floats:
        """The longest of the step's halvings that does not raise the energy beyond rounding."""
        ceiling = self._energy(points, pull) * (1 + 1e-13)

        def attempt(length: float) -> Floats | None:
            trial = unit(points + length * moves)
            return trial if self._energy(trial, pull) <= ceiling else None

        lower = line_search(attempt, 30, first=min(1.0, _LONGEST_STEP / norm(moves).max()))
        return points if lower is None else lower


def _outer(rows: Floats, factors: Floats) -> Floats:
    return (factors[:, None] * rows)[:, :, None] * rows[:, None, :]


def lifts_to_convex(t: SphereTriangulation, points: Floats, tensions: Floats) -> bool:
    """Whether tensions on ``t.edges``, in equilibrium at ``points``, prove ``t`` coherent.

    Turned onto ``t``, they give each face a plane and each vertex a height h. The polyhedron with
    vertices v / h is then tested exactly, at ``t``'s own vertices, for a convex fold at every edge.
    """
    planes = _planes(t, points @ best_rotation(points, t.vertices).T, tensions)
    a_face_at = np.empty(len(points), np.int64)
    a_face_at[t.faces] = np.arange(len(t.faces))[:, None]
    hinges = hinges_of(t)
    # The planes are known up to a common term. With their mean at 0, the centre is inside.
    heights = dot((planes - planes.mean(axis=0))[a_face_at], hinges.points)
    return bool((heights > 0).all()) and hinges.convex(heights)


def _planes(t: SphereTriangulation, points: Floats, tensions: Floats) -> Floats:
    """Maxwell's lift: across an edge, the plane changes by its tension times its normal."""
    tails, heads = points[t.edges[:, 0]], points[t.edges[:, 1]]
    folds = tensions[:, None] * unit(cross(tails, heads - tails))
    # The dual graph holds each edge's number from 1, negative when crossed from left to right.
    left, right = topology(t).edge_faces.T
    numbers = np.arange(1, len(left) + 1)
    dual = csr_array((np.r_[numbers, -numbers], (np.r_[right, left], np.r_[left, right])))
    parents = np.maximum(breadth_first_order(dual, 0)[1], 0)
    crossed = dual[parents, np.arange(len(parents))]
    planes = np.sign(crossed)[:, None] * folds[np.abs(crossed) - 1]
    # Sum the changes along a spanning tree to face 0, twice as far in each round.
    while parents.any():
        planes, parents = planes + planes[parents], parents[parents]
    return planes

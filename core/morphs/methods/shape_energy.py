"""How far a drawing's shape is from a blend of two others' shapes, however it is turned.

Each angle between two edges, and the logarithm of each edge's length, should be the blend of its
values at the two ends (after Sederberg, Gao, Wang and Mu). So should each triangle's Gram matrix G,
with less weight. Its term, tr(B⁻¹ G) − log det G for the blend B, is least at G = B and becomes
infinite as the triangle closes.
"""

import numpy as np

from ...geometry.arrays import Floats, cross, determinants, dot, norm, tangent_bases, unit
from ...geometry.embedding import embedding_of
from ...geometry.relaxation import Tangents, in_bases, log_det_gradients
from ...geometry.triangulation import SphereTriangulation

_ANGLES, _LENGTHS = 60.0, 20.0
"""The weights of the graph's own terms, where the triangles weigh 1 for each of its vertices."""

_DEFINITE = 1 + 1e-13 * np.eye(3)
"""A sliver's Gram matrix is singular in float64. With its diagonal this much larger it is not."""

_SIDES = np.array([(1.0, 0.0, 0.0), (-1.0, 1.0, 0.0), (-1.0, 0.0, 1.0)])
"""From a triangle's corners to one corner and two sides, whose Gram matrix is better scaled."""


class ShapeEnergy:
    """The energy of unit vertices on the triangles that ``start`` and ``end`` share."""

    def __init__(self, start: SphereTriangulation, end: SphereTriangulation) -> None:
        self._faces, own = start.faces, start.graph_vertices
        rings = [(v, heads) for v, heads in enumerate(embedding_of(start).around) if len(heads) > 1]
        corners = [(v, heads[i - 1], b) for v, heads in rings for i, b in enumerate(heads)]
        self._corners = np.array(corners, dtype=np.int64).reshape(-1, 3)
        self._edges = start.graph_edges
        self._weights = np.repeat([_ANGLES, _LENGTHS], [len(corners), len(self._edges)])
        self._triangle_weight = own / len(self._faces)
        # Each term has three vertices, so an edge names its head twice.
        terms = np.vstack([self._faces, self._corners, self._edges[:, [0, 1, 1]]])
        self._tangents = Tangents(terms, len(start.vertices))
        # Turning the whole costs nothing. This damping picks the step that turns the graph least.
        numbers = np.arange(len(start.vertices), dtype=np.int64)
        self._damping = np.repeat(np.where(numbers < own, 1e-1, 1e-3), 2)
        self._ends = [
            (self._grams(p), self._measures(p)) for p in map(unit, (start.vertices, end.vertices))
        ]
        self.aim(0.0)

    def aim(self, share: float) -> None:
        """Make the wanted shape this share of the way from the start's to the end's."""
        (grams, measures), (last_grams, last_measures) = self._ends
        self._inverses = np.linalg.inv(((1 - share) * grams + share * last_grams) * _DEFINITE)
        self._wanted = (1 - share) * measures + share * last_measures

    def at(self, points: Floats) -> float:
        """The energy, up to a constant. Every triangle must be open."""
        stretch = np.vdot(self._inverses, self._grams(points))
        triangles = stretch - 2 * np.log(determinants(points, self._faces)).sum()
        errors = self._measures(points) - self._wanted
        return float(self._triangle_weight * triangles + self._weights @ errors**2 / 2)

    def step(self, points: Floats) -> Floats:
        """The Gauss–Newton step, as one vector a vertex."""
        bases = tangent_bases(points)
        frames, count = bases[self._tangents.faces], len(self._faces)
        slopes, blocks = self._triangle_terms(points, frames[:count])
        rows = in_bases(frames[count:], self._slopes(points))
        pulls = (self._weights * (self._measures(points) - self._wanted))[:, None] * rows
        stiffness = self._weights[:, None, None] * rows[:, :, None] * rows[:, None, :]
        gradient = self._tangents.gather(np.vstack([self._triangle_weight * slopes, pulls]))
        blocks = np.vstack([self._triangle_weight * blocks, stiffness])
        return self._tangents.step(bases, blocks, self._damping, gradient)

    def _grams(self, points: Floats) -> Floats:
        sides = _SIDES @ points[self._faces]
        return sides @ sides.transpose(0, 2, 1)

    def _triangle_terms(self, points: Floats, frames: Floats) -> tuple[Floats, Floats]:
        """Each triangle's gradient (f, 6), and the curvature (f, 6, 6) of −log det G in G."""
        corners = points[self._faces]
        duals = log_det_gradients(corners, determinants(points, self._faces))
        slopes = 2 * (_SIDES.T @ self._inverses @ (_SIDES @ corners) - duals)
        moves, normals = frames.reshape(-1, 6, 3), duals.repeat(2, axis=1)
        mixed = moves @ normals.transpose(0, 2, 1)
        alike = (moves @ moves.transpose(0, 2, 1)) * (normals @ normals.transpose(0, 2, 1))
        return in_bases(frames, slopes), 2.0 * (alike + mixed * mixed.transpose(0, 2, 1))

    def _measures(self, points: Floats) -> Floats:
        """The graph's angles, and then the logarithms of its edges' chords."""
        here, first, second = points[self._corners.T]
        left, right = cross(here, first - here), cross(here, second - here)
        angles = np.arctan2(dot(cross(left, right), here), dot(left, right)) % (2 * np.pi)
        return np.append(angles, np.log(norm(np.subtract(*points[self._edges.T]))))

    def _slopes(self, points: Floats) -> Floats:
        """The gradient of each of the ``_measures`` at each of its three vertices."""
        here, *ends = points[self._corners.T]
        normals = (cross(here, end - here) for end in ends)
        first, second = (normal / dot(normal, normal)[:, None] for normal in normals)
        middle = first * dot(here, ends[0])[:, None] - second * dot(here, ends[1])[:, None]
        chords = np.subtract(*points[self._edges.T])
        along = chords / dot(chords, chords)[:, None]
        by_term = [middle, -first, second], [along, -along, np.zeros_like(along)]
        return np.vstack([np.stack(slopes, axis=1) for slopes in by_term])

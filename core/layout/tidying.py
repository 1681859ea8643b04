"""Making a drawing of any planar graph tidy: like edges, even angles, and room for each vertex.

The drawing descends an energy with four terms. Springs shorten the graph's edges, and nearby
vertices repel each other. The edges at a vertex pull toward even angles, which straightens paths.
A barrier on every triangle, hidden ones too, keeps the vertices off the edges, and no step may
close a triangle. The weights were chosen by eye on trees, grids and published drawings.
"""

from collections import deque
from collections.abc import Iterator

import numpy as np
from scipy.spatial import cKDTree

from ..geometry.arrays import Floats, Ints, angles, cross, determinants, dot, norm, summed, unit
from ..geometry.embedding import Embedding, Rim
from ..geometry.optimise import line_search
from ..geometry.polygons import edge_codes
from ..geometry.triangulation import SphereTriangulation

_SPRING, _REPULSION, _ANGLES = 1.0, 0.35, 1.0

_BARRIER, _BARRIER_AT_AN_EDGE = 0.01, 0.08
"""On every triangle, and more for each side that is drawn. Hidden triangles should not show."""

_REACH = 2.6
"""In edge lengths: farther vertices do not repel each other, so a step takes linear time."""

_LONGEST = 0.95
"""Radians. The edges of a very small graph are no longer, so that one view shows most of it."""

_GIRTH = 7.5
"""Edges settle a little under their spacing, so a cycle with this much in all is a great circle."""

_MEMORY = 6
"""The steps that the quasi-Newton method (Nocedal's L-BFGS) remembers."""


def spacings(embedding: Embedding) -> Floats:
    """How far each vertex wants to be from the next, in radians.

    That is the spacing of a hexagonal packing, but less on a cycle that would not fit round the
    sphere and so would buckle.
    """
    count = len(embedding.around)
    wanted = np.full(count, min(3.8 / count**0.5, _LONGEST))
    usual = wanted[0]
    for rim in (rim for rims in embedding.faces for rim in rims):
        for cycle in _cycles(rim):
            wanted[cycle] = np.minimum(wanted[cycle], _GIRTH / len(cycle))
    is_hub = np.array([len(heads) > 6 for heads in embedding.around])
    return np.where(is_hub, usual, wanted)


def _cycles(rim: Rim) -> Iterator[list[int]]:
    """The simple closed walks of which a rim is made."""
    places: dict[int, int] = {}
    for vertex in [*rim, rim[0]]:
        if vertex in places:
            yield [vertex, *(places.popitem()[0] for _ in range(len(places) - 1 - places[vertex]))]
        else:
            places[vertex] = len(places)


def tidied(t: SphereTriangulation, spacing: Floats, steps: int) -> Floats:
    """``t``'s vertices after some steps downhill. Every triangle stays open."""
    energy, points = _Energy(t, spacing), unit(t.vertices)
    value, gradient = energy.at(points)
    history: deque[tuple[Floats, Floats]] = deque(maxlen=_MEMORY)

    def attempt(length: float) -> tuple[Floats, float, Floats] | None:
        trial = unit(points + length * step)
        trial_value, trial_gradient = energy.at(trial)
        return (trial, trial_value, trial_gradient) if trial_value < value else None

    for _ in range(steps):
        step = _downhill(gradient, history, energy.length)
        step *= min(1.0, 0.5 * energy.length / max(float(norm(step).max()), 1e-300))
        if (found := line_search(attempt, 30, shrink=1 / 3)) is None:
            break
        trial, trial_value, trial_gradient = found
        if np.vdot(trial - points, trial_gradient - gradient) > 0:
            history.append((trial - points, trial_gradient - gradient))
        points, value, gradient = trial, trial_value, trial_gradient
    return points


def _downhill(gradient: Floats, history: deque[tuple[Floats, Floats]], length: float) -> Floats:
    """The two-loop recursion: Newton's step, with the curvature that past steps have shown."""
    if not history:
        return -0.1 * length**2 * gradient
    step, shares = -gradient, []
    for move, change in reversed(history):
        shares.append(np.vdot(move, step) / np.vdot(move, change))
        step = step - shares[-1] * change
    move, change = history[-1]
    step = step * (np.vdot(move, change) / np.vdot(change, change))
    for (move, change), share in zip(history, reversed(shares), strict=True):
        step = step + (share - np.vdot(change, step) / np.vdot(move, change)) * move
    return step


class _Energy:
    """The energy of unit vertices on one triangulation."""

    def __init__(self, t: SphereTriangulation, spacing: Floats) -> None:
        self.own, self.count = t.graph_vertices, len(t.vertices)
        self.edges, self.faces = t.graph_edges, t.faces
        self.length = float(spacing.max())
        sides = edge_codes(t.faces, t.faces[:, [1, 2, 0]])
        drawn = np.isin(sides, edge_codes(*self.edges.T)).sum(axis=1)
        self.barriers = _BARRIER + _BARRIER_AT_AN_EDGE * drawn
        self.darts = np.vstack([self.edges, self.edges[:, ::-1]])
        degrees = np.bincount(self.edges.ravel(), minlength=self.count)
        self.angle_weights = np.where(degrees > 1, _ANGLES / np.maximum(degrees - 1, 1), 0.0)
        # A triangle's corners cannot be straightened, only flattened.
        self.angle_weights[t.faces[drawn == 3]] /= 5
        # Vertices move little on one triangulation, so near pairs are listed once, generously.
        tree = cKDTree(unit(t.vertices[: self.own]))
        pairs = tree.query_pairs(1.2 * _REACH * self.length, output_type="ndarray")
        self.pairs = np.asfortranarray(pairs, dtype=np.int64)
        self.gaps = spacing[self.pairs].max(axis=1)
        self.rests = spacing[self.edges].max(axis=1)[:, None]

    def at(self, points: Floats) -> tuple[float, Floats]:
        """The energy, which is infinite if a triangle has closed, and its tangent gradient."""
        volumes = determinants(points, self.faces)
        if not (volumes > 0).all():
            return np.inf, points
        terms = (self._springs(points), self._repulsion(points), self._angles(points))
        corners = points[self.faces]
        opening = cross(corners[:, [1, 2, 0]], corners[:, [2, 0, 1]])
        gradient = self._gather(self.faces, -opening * (self.barriers / volumes)[:, None, None])
        gradient += sum(slope for _, slope in terms)
        value = sum(part for part, _ in terms) - self.barriers @ np.log(volumes)
        return float(value), gradient - points * dot(gradient, points)[:, None]

    def _springs(self, points: Floats) -> tuple[float, Floats]:
        """Cubic in the length, so that long edges give way first."""
        tails, heads = points[self.edges.T]
        arcs = angles(tails, heads)[:, None]
        lengths = arcs / self.rests
        pulls = _SPRING * lengths**2 / self.rests * (tails - heads) / np.sin(arcs)
        return _SPRING * float((lengths**3).sum()) / 3, self._opposite(self.edges, pulls)

    def _repulsion(self, points: Floats) -> tuple[float, Floats]:
        """(1/r − 1/reach)², which fades smoothly to nothing."""
        chords = np.subtract(*points.take(self.pairs.T, axis=0))
        gaps = norm(chords)
        excess = np.maximum(self.gaps / gaps - 1 / _REACH, 0)
        pushes = chords * (-2 * _REPULSION * excess * self.gaps / (gaps * gaps * gaps))[:, None]
        return _REPULSION * float(excess @ excess), self._opposite(self.pairs, pushes)

    def _angles(self, points: Floats) -> tuple[float, Floats]:
        """The squared sum of the unit tangents at each vertex, which is 0 at even angles."""
        tails, heads = self.darts.T
        here, there = points[tails], points[heads]
        cosines = dot(here, there)[:, None]
        tangents = there - cosines * here
        sines = norm(tangents)[:, None]
        tangents /= sines
        imbalance = self._gather(tails, tangents)
        value = float(self.angle_weights @ dot(imbalance, imbalance)) / 2
        # Only the part of the imbalance across an edge can turn it.
        across = (self.angle_weights[:, None] * imbalance)[tails]
        across = (across - tangents * dot(across, tangents)[:, None]) / sines
        return value, self._gather(heads, across) - self._gather(tails, across * cosines)

    def _opposite(self, pairs: Ints, vectors: Floats) -> Floats:
        return self._gather(pairs[:, 0], vectors) - self._gather(pairs[:, 1], vectors)

    def _gather(self, vertices: Ints, vectors: Floats) -> Floats:
        return np.column_stack([summed(vertices, vectors[..., i], self.count) for i in range(3)])

"""The down-face above each vertex, for many poles at once.

Corner ``3 f + s`` is vertex ``s`` of face ``f``. With u = −z, the down-face with apex i and base jk
is not inverted when ``base · u[i] ≥ first · u[j] + second · u[k]``, where the three weights are
determinants of the pole with the face's edges. Divided by ``base``, that is row i of u ≥ A u.
"""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy.sparse import csc_array

from ..geometry.arrays import Floats, Ints, cross, dot
from ..geometry.predicates import UNDERFLOW
from ..geometry.triangulation import SphereTriangulation, edge_circles, topology

_TURNS = np.array([(1, 1, -2), (2, -1, -1), (0, 0, 0)])
"""From a corner in each place of its face to the opposite, the arriving and the leaving side."""


@dataclass(frozen=True, eq=False)
class DownFaces:
    """One node for each pole and vertex: node ``d n + i`` is vertex ``i`` under pole ``d``.

    Attributes
    ----------
    poles : (d, 3)
        None of them, and none of their antipodes, is on a vertex or an edge.
    corners : (d n,)
        The corner at which the vertex is an apex, or −1 for a vertex under the north face.
    bases : (d n, 2)
        The table of A's graph: the nodes of the base that have a positive weight. A vertex with an
        edge due north of it has only the other end of that edge.
    """

    t: SphereTriangulation
    poles: Floats
    corners: Ints
    bases: Ints

    def weights(self, nodes: Ints) -> tuple[Floats, Floats]:
        """The weights (3, k) of base, first and second in float64, and bounds on their errors."""
        corners = self.corners.take(nodes)
        sides = corners + _TURNS.take(corners % 3, axis=1)
        edges = topology(self.t).face_edges.take(sides)
        poles = self.poles / np.abs(self.poles).max(axis=1, keepdims=True)
        circles, poles = edge_circles(self.t), poles.take(nodes // len(self.t.vertices), axis=0)
        with np.errstate(all="ignore"):
            values = dot(circles.normals.take(edges, axis=0), poles)
        return np.abs(values), circles.errors.take(edges) + UNDERFLOW

    def bases_among(self, nodes: Ints, labels: Ints) -> Ints:
        """(2, k): the places in ``nodes`` of their bases, or −1 outside a node's own component."""
        bases = self.bases.take(nodes, axis=0).T.copy()
        places = np.empty_like(labels)
        places[nodes] = np.arange(len(nodes))
        within = (labels.take(bases) == labels.take(nodes)) & (bases != nodes)
        return np.where(within, places.take(bases), -1)

    def exact_weights(self, node: int) -> list[Fraction]:
        """The weights of base, first and second as rationals."""
        face, place = divmod(int(self.corners[node]), 3)
        rational = np.frompyfunc(Fraction, 1, 1)
        points = rational(self.t.vertices[np.roll(self.t.faces[face], -place)])
        pole = rational(self.poles[node // len(self.t.vertices)])
        return list(np.abs(cross(points[[1, 2, 0]], points[[2, 0, 1]]) @ pole))


def down_faces(t: SphereTriangulation, poles: Floats, eastward: Ints) -> DownFaces:
    """The down-faces under ``poles`` (d, 3), from the edges' exact signs ``eastward`` (d, e)."""
    sides, count, batch = topology(t), len(t.vertices), len(poles)
    leaving = np.ascontiguousarray(eastward.T).take(sides.face_edges, axis=0)
    leaving *= sides.face_directions[:, :, None]
    arriving = leaving.take([2, 0, 1], axis=1)
    # Of the two faces beside an edge along a longitude, only the one that arrives by it counts.
    apex = (leaving.take([1, 2, 0], axis=1) < 0) & (arriving >= 0) & (leaving > 0)
    if t.everted is not None:
        apex[t.everted] = False
    # A vertex is an apex at most once, so a sum over its corners picks that corner out.
    size, vertices = t.faces.size, t.faces.astype(np.int32)
    numbers = np.arange(size + 1, dtype=np.int32)
    picker = csc_array((numbers[1:], vertices.ravel(), numbers), shape=(count, size))
    corners = (picker @ apex.reshape(size, batch).view(np.int8)).T.ravel() - 1
    steps = np.zeros((size + 1, 2), dtype=np.int32)
    for column, turn in enumerate(([1, 2, 0], [2, 0, 1])):
        steps[:-1, column] = (vertices.take(turn, axis=1) - vertices).ravel()
    bases = steps.take(corners, axis=0)
    if not eastward.all():
        corner, pole = np.nonzero((apex & (arriving == 0)).reshape(size, batch))
        # No overflow: np.nonzero gives 64 bits on every system.
        bases[pole * count + vertices.ravel()[corner], 0] = 0
    bases += np.arange(batch * count, dtype=np.int32).repeat(2).reshape(-1, 2)
    return DownFaces(t, poles, corners, bases)

"""The down-face above each vertex, for many poles at once.

Corner ``3 f + s`` is vertex ``s`` of face ``f``. With u = −z, the down-face with apex i and base jk
is not inverted when ``base · u[i] ≥ first · u[j] + second · u[k]``, where the three weights are
determinants of the pole with the face's edges. Divided by ``base``, that is row i of u ≥ A u.
"""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..geometry.arrays import Floats, Ints, cross, dot
from ..geometry.predicates import UNDERFLOW
from ..geometry.triangulation import SphereTriangulation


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
        """The weights (k, 3) of base, first and second in float64, and bounds on their errors."""
        faces, place = np.divmod(self.corners[nodes], 3)
        edges = self.t._topology.face_edges[faces[:, None], (place[:, None] + [1, 2, 0]) % 3]
        poles = self.poles / np.abs(self.poles).max(axis=1, keepdims=True)
        circles = self.t._circles
        with np.errstate(all="ignore"):
            values = dot(circles.normals[edges], poles[nodes // len(self.t.vertices), None])
        return np.abs(values), circles._bounds[edges] + UNDERFLOW

    def exact_weights(self, node: int) -> list[Fraction]:
        """The weights of base, first and second as rationals."""
        face, place = divmod(int(self.corners[node]), 3)
        rational = np.frompyfunc(Fraction, 1, 1)
        points = rational(self.t.vertices[np.roll(self.t.faces[face], -place)])
        pole = rational(self.poles[node // len(self.t.vertices)])
        return list(np.abs(cross(points[[1, 2, 0]], points[[2, 0, 1]]) @ pole))


def down_faces(t: SphereTriangulation, poles: Floats, eastward: Ints) -> DownFaces:
    """The down-faces under ``poles`` (d, 3), from the edges' exact signs ``eastward`` (d, e)."""
    topology, count = t._topology, len(t.vertices)
    leaving = np.ascontiguousarray(eastward.T).take(topology.face_edges.T, axis=0)
    leaving *= topology.face_directions.T[:, :, None]
    opposite, arriving = leaving[[1, 2, 0]], leaving[[2, 0, 1]]
    apex = (opposite < 0) & (arriving >= 0) & (leaving >= 0)
    if t.everted is not None:
        apex[:, t.everted] = False
    found = np.flatnonzero(apex)
    slots = (found // len(poles)).astype(np.int32)
    offsets = (found - slots * np.int64(len(poles))) * count
    vertices = t.faces.T
    nodes = offsets + vertices.ravel().take(slots)
    corners = np.full(len(poles) * count, -1, dtype=np.int32)
    corners[nodes] = np.arange(vertices.size, dtype=np.int32).reshape(-1, 3).T.ravel().take(slots)
    bases = np.repeat(np.arange(len(corners), dtype=np.int32), 2).reshape(-1, 2)
    for column, (turn, leg) in enumerate((([1, 2, 0], arriving), ([2, 0, 1], leaving))):
        others = offsets + vertices[turn].ravel().take(slots)
        bases[nodes, column] = np.where(leg.ravel().take(found) > 0, others, nodes)
    return DownFaces(t, poles, corners, bases)

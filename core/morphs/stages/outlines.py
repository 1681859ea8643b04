"""Heights for a sunk drawing of outlines, such as a map, that keep their shapes.

Fattening every face would fray a coast. Lowering each unit vector by 1 instead gives the
stereographic projection, which keeps shapes, and folds only faces that are not Delaunay.
"""

from collections.abc import Iterator

import numpy as np

from ...geometry.arrays import Floats, Ints, norm, summed
from ...geometry.triangulation import SphereTriangulation
from .barrier import Barrier, climbed
from .centring import RIM

_LEAST_BENDS = 100
"""With fewer vertices of degree 2, a drawing is seen as dots and edges, and not as curves."""

_PULLS = (100.0, 30.0, 10.0)
"""How strongly heights are drawn to the goal. A weaker pull leaves the thinnest faces more room."""


def is_outlines(t: SphereTriangulation) -> bool:
    """Whether most of the graph's vertices are bends along curves."""
    bends = np.count_nonzero(np.bincount(t.graph_edges.ravel()) == 2)
    return bends >= max(_LEAST_BENDS, t.graph_vertices / 2)


def shapely_heights(start: Floats, southern: Floats, faces: Ints, north: int) -> Iterator[Floats]:
    """Southern heights for ``start``'s x and y, each further from the stereographic ones.

    ``southern`` is any southern drawing on the same longitudes.
    """
    radii, points = norm(start[:, :2]), start.copy()
    goal = start[:, 2] - norm(start)
    # Sink further if need be, until nearly all vertices fit inside the north face.
    goal *= max(1.0, float(np.quantile(radii / -goal, 0.97)) / RIM)
    points[:, 2] = southern[:, 2] * radii / norm(southern[:, :2])
    inner = np.delete(faces, north, axis=0)
    sides = np.log(norm(start[inner] - start[inner[:, [1, 2, 0]]]))
    sizes = np.exp(summed(inner, sides, len(start)) / np.bincount(inner.ravel()))
    barrier = _OutlineBarrier(points, faces, north, faces[:0])
    barrier.goal, barrier.slack = goal, sizes * -goal
    for pull in _PULLS:
        barrier.pull = pull
        yield climbed(barrier, points[:, 2], None, None)


class _OutlineBarrier(Barrier):
    """The cost is ``pull`` × log |z − goal|, where that distance counts as at least ``slack``.

    Being a logarithm, it lets go of a vertex that cannot get there, where a square would crush the
    faces in its way.
    """

    goal: Floats
    slack: Floats
    pull: float

    def cost(self, z: Floats) -> float:
        return self.pull * float(np.log(self.slack**2 + (z - self.goal) ** 2).sum()) / 2

    def cost_derivatives(self, z: Floats) -> tuple[Floats, Floats]:
        weights = self.pull / (self.slack**2 + (z - self.goal) ** 2)
        return weights * (z - self.goal), weights

"""Heights for a sunk drawing of outlines, such as a map, that keep their shapes.

Fattening every face would fray a coast. Lowering each unit vector by 1 instead gives the
stereographic projection, which keeps shapes, and folds only faces that are not Delaunay.
"""

from collections.abc import Iterator

import numpy as np

from ...geometry.arrays import Floats, Ints, norm, summed
from ...geometry.sparse import BlockSystem
from ...geometry.triangulation import SphereTriangulation
from .centring import RIM, height_slopes, reach

_LEAST_BENDS = 100
"""With fewer vertices of degree 2, a drawing is seen as dots and edges, and not as curves."""

_PULLS = (100.0, 30.0, 10.0)
"""How strongly heights are drawn to the goal. A weaker pull leaves the thinnest faces more room."""

_MAX_STEPS = 60
_TOLERANCE = 3e-3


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
    corners = faces[north]
    faces = np.delete(faces, north, axis=0)
    sides = np.log(norm(start[faces] - start[faces[:, [1, 2, 0]]]))
    sizes = np.exp(summed(faces, sides, len(start)) / np.bincount(faces.ravel()))
    for pull in _PULLS:
        yield _drawn_to(goal, pull, sizes * -goal, points, faces, corners)


def _drawn_to(
    goal: Floats, pull: float, slack: Floats, points: Floats, faces: Ints, fixed: Ints
) -> Floats:
    """Maximise the sum of the logs of the determinants, less ``pull`` × log |z − goal|.

    That distance counts as at least ``slack``. Being a logarithm, it lets go of a vertex that
    cannot get there, where a square would crush the faces in its way.
    """
    free = np.ones(len(points), dtype=bool)
    free[fixed] = False
    z, slopes = points[:, 2], height_slopes(points, faces)
    moving = slopes * free[faces]
    outer, system = moving[:, :, None] * moving[:, None, :], BlockSystem(faces, len(points))
    volumes = (slopes * z[faces]).sum(axis=1)
    if not (volumes > 0).all():
        return z
    duals = 1 / volumes
    for _ in range(_MAX_STEPS):
        weights = pull / (slack**2 + (z - goal) ** 2)
        gradient = summed(faces, moving / volumes[:, None], len(z)) - free * weights * (z - goal)
        step = system.solve(outer * (duals / volumes)[:, None, None], weights, gradient)
        if not gradient @ step > _TOLERANCE * len(faces):
            break
        growth = (slopes * step[faces]).sum(axis=1) / volumes
        duals = np.maximum(1 / volumes - duals * growth, 0.1 * duals)
        z, volumes = z + reach(growth) * step, volumes * (1 + reach(growth) * growth)
        duals = np.clip(duals, 0.3 / volumes, 30 / volumes)
    return z

"""Placing helper vertices, which are part of a triangulation but not of its graph."""

import numpy as np
from scipy.sparse import csr_array, diags_array

from .arrays import Floats, Ints
from .sparse import factorise


def amid_neighbours(points: Floats, edges: Ints, helpers: Ints) -> Floats:
    """A place (h, 3) for each of ``helpers``, at the mean of its neighbours (Tutte's rule).

    Helpers may be neighbours of each other. Their own rows of ``points`` are ignored, and the
    results are not scaled to unit length.
    """
    if not len(helpers):
        return points[:0]
    fixed = np.array(points, dtype=np.float64)
    fixed[helpers] = 0.0
    tails, heads = np.concatenate([edges, edges[:, ::-1]]).T
    shape = (len(points), len(points))
    adjacent = csr_array((np.ones(len(tails)), (tails, heads)), shape=shape)[helpers]
    laplacian = diags_array(adjacent.sum(axis=1)) - adjacent[:, helpers]
    return factorise(laplacian.tocsc()).solve(adjacent @ fixed)

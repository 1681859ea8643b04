"""What every result of ``from_mesh`` must satisfy, checked without the product's code."""

import numpy as np

from . import oracle


def check_drawing(t, full=True):
    """An embedding on unit float32 vectors, with no edge twice."""
    assert np.array_equal(t.vertices, t.vertices.astype(np.float32))
    assert np.allclose(np.linalg.norm(t.vertices, axis=1), 1, atol=1e-6)
    assert oracle.is_embedding(t.vertices, t.faces, full=full)
    sides = {(f[i - 1], f[i]) for f in t.faces.tolist() for i in range(3)}
    assert len(sides) == 6 * len(t.vertices) - 12


def thinnest(t):
    """The least distance, as a sine, from a corner to the great circle of the opposite side."""
    corners = oracle.directions(t.vertices)[t.faces]
    sides = np.linalg.norm(np.cross(corners, np.roll(corners, 1, axis=1)), axis=2)
    return (np.abs(np.linalg.det(corners)) / sides.max(axis=1)).min()


def same_directions(a, b, tolerance=2e-7):
    return np.abs(oracle.directions(a) - oracle.directions(b)).max() < tolerance


def loops(polygons):
    return tuple(map(tuple, polygons))


def cycles(polygons):
    """Polygons as a set, whatever their order and first corners."""
    return {tuple(np.roll(p, -np.argmin(p)).tolist()) for p in polygons}

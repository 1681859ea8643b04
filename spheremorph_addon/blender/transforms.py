"""An object's transform, as it acts on directions from the object's origin."""

import numpy as np
from bpy.types import Object

from ... import core
from .meshes import Floats

UP = np.array([0.0, 0.0, 1.0])

_NOISE = 5e-7
"""A quarter turn in float32 leaves entries of this size where zeros belong."""


def linear_part(obj: Object) -> tuple[Floats, float]:
    """The rotation and stretch, divided by the largest stretch, and that stretch.

    Quarter turns come out exact, so that a vertex on an axis stays exactly on one.
    """
    matrix = np.array(obj.matrix_world, dtype=np.float64)[:3, :3]
    if not np.isfinite(matrix).all() or np.linalg.det(matrix) == 0:
        raise core.InputError(f"“{obj.name}” is scaled to zero along an axis. Give it some depth.")
    lengths = np.linalg.norm(matrix, axis=0)
    matrix[np.abs(matrix) < _NOISE * lengths] = 0.0
    matrix /= lengths.max()
    whole = np.abs(np.abs(matrix) - 1) < _NOISE
    matrix[whole] = np.sign(matrix[whole])
    return matrix, float(lengths.max())


def world_up(obj: Object) -> Floats:
    """The direction in the object's own space that points up in the scene."""
    return unit(np.linalg.solve(linear_part(obj)[0], UP)) + 0.0


def unit(vectors: Floats) -> Floats:
    """Vectors scaled to length 1."""
    vectors = np.asarray(vectors, dtype=np.float64)
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def storable(vertices: Floats) -> Floats:
    """Float32 directions of length 1. Those that already are such do not move."""
    near = np.abs(np.linalg.norm(vertices, axis=1, keepdims=True) - 1) < 1e-6
    return np.where(near, vertices, unit(vertices)).astype(np.float32)

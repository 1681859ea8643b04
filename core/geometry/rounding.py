"""Rounding to the float32 numbers that Blender stores. The results are held in float64.

Every name for it has the word "rounded". ``arrays.rounded`` rounds numbers as they are.
"""

import numpy as np

from ..errors import MeshError
from .arrays import Floats, Ints, norm, rescaled, rounded, unit
from .triangulation import SphereTriangulation

ROUNDED_NOTE = "rounded the exact coordinates to float32"
"""What a drawing's provenance says if fractions or large integers could not be kept."""

_UNIT_SLACK = 2e-7
"""How far from 1 the length of a rounded unit vector can be."""


def rounded_directions(vectors: Floats) -> Floats:
    """Rounded unit vectors. Those that already are such stay exactly as they are, as do zeros."""
    directions = np.zeros_like(vectors)
    nonzero = vectors.any(axis=1)
    directions[nonzero] = rounded(unit(vectors[nonzero]))
    clipped = np.clip(vectors, -2, 2)  # So that nothing overflows.
    ready = (np.abs(norm(clipped) - 1) < _UNIT_SLACK) & (rounded(clipped) == vectors).all(axis=1)
    return np.where(ready[:, None], vectors, directions)


def rounded_drawing(t: SphereTriangulation) -> SphereTriangulation:
    """``t`` rescaled by powers of two and rounded; ``MeshError`` if that folds it."""
    points = rounded(rescaled(t.vertices))
    return t if np.array_equal(points, t.vertices) else t.moved(points)


def full_when_rounded(points: Floats, faces: Ints) -> SphereTriangulation | None:
    """The triangulation on ``points`` as they are, if it is full and stays so when rounded."""
    try:
        t = SphereTriangulation(points, faces)
        return t if t.everted is None and rounded_drawing(t).everted is None else None
    except MeshError:
        return None

"""Refusing points on which no surface can be drawn."""

import numpy as np

from ...errors import MeshError
from ...geometry.arrays import Floats, Ints
from ...phrases import counted


def check_points(points: Floats) -> None:
    """Refuse a mesh unless it has four points or more, all finite."""
    check_finite(points)
    check_enough(np.arange(len(points)))


def check_finite(points: Floats) -> None:
    """Refuse a mesh that has a coordinate that is infinite or no number."""
    wrong = np.flatnonzero(~np.isfinite(points).all(axis=1))
    if len(wrong):
        raise MeshError(
            f"The mesh has {counted(len(wrong), 'vertex')} with non-finite coordinates. "
            "Move or delete them.",
            causes={"non-finite coordinates": len(wrong)},
            vertices=wrong,
        )


def check_enough(vertices: Ints) -> None:
    """Refuse a mesh that has only these vertices, if they are fewer than four."""
    if len(vertices) < 4:
        raise MeshError(
            f"The mesh has {counted(len(vertices), 'vertex')} in use, and a sphere needs at least "
            "four vertices.",
            causes={"too few vertices": len(vertices)},
            vertices=vertices,
        )

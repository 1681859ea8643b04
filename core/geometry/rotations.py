"""Rotation matrices, which act on column vectors: rows of points turn as ``points @ matrix.T``."""

import warnings

import numpy as np
from scipy.spatial.transform import Rotation

from .arrays import Floats, angles, unit


def upright(pole: Floats) -> Floats:
    """The shortest rotation that takes ``pole`` to +Z."""
    pole = unit(pole)
    axis = np.array([pole[1], -pole[0], 0.0]) if pole[:2].any() else np.array([1.0, 0.0, 0.0])
    return Rotation.from_rotvec(unit(axis) * angles(pole, np.array([0.0, 0.0, 1.0]))).as_matrix()


def best_rotation(points: Floats, onto: Floats) -> Floats:
    """The rotation that moves the directions of ``points`` closest to those of ``onto``."""
    with warnings.catch_warnings():
        # SciPy warns where several rotations are equally good, and any of them will do.
        warnings.simplefilter("ignore", UserWarning)
        return Rotation.align_vectors(unit(onto), unit(points))[0].as_matrix()

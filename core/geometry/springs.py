"""The springs that pull a drawing's faces toward equilateral, against a barrier on their areas."""

import numpy as np

from .arrays import Floats, Ints

_SQUARES_PER_DETERMINANT = 3.5
"""About 2√3: an equilateral triangle's sum of squared sides, over its determinant."""


def squared_sides(points: Floats, faces: Ints) -> Floats:
    """For each face, the sum of its squared chords: twice the energy of unit springs on them."""
    chords = points.take(faces, axis=0) - points.take(faces[:, [1, 2, 0]], axis=0)
    return np.einsum("fci,fci->f", chords, chords)


def spring_stiffness(squares: Floats) -> float:
    """The stiffness at which springs balance the barrier, from each face's ``squared_sides``.

    It is one over the mean determinant of faces that tile the sphere. Where the faces must be long
    and thin the springs slacken, or they would pull the whole drawing into a cap.
    """
    return 1 / max(8 * np.pi / len(squares), float(squares.mean()) / _SQUARES_PER_DETERMINANT)

"""Rotations as keys. The blend from v to Rv is a linear map of positive determinant."""

import numpy as np
from scipy.spatial.transform import Rotation

from ...geometry.arrays import Floats, rounded
from ...geometry.triangulation import SphereTriangulation
from ..segments import Segment

LONGEST_TURN = np.radians(10)
"""Between keys this far apart the blend is within 0.4% of a rigid motion."""


def turn_angle(matrix: Floats) -> float:
    """The angle of a rotation, in radians."""
    return float(Rotation.from_matrix(matrix).magnitude())


def partly(matrix: Floats, share: float) -> Floats:
    """The rotation about the same axis by a share of the angle."""
    return Rotation.from_rotvec(share * Rotation.from_matrix(matrix).as_rotvec()).as_matrix()


def about_z(angle: float) -> Floats:
    """The rotation about the polar axis."""
    return Rotation.from_rotvec([0.0, 0.0, angle]).as_matrix()


def rotation_keys(start: Floats, matrix: Floats) -> list[Floats]:
    """Keys from ``start`` to its image under ``matrix``, both included."""
    steps = max(1, int(np.ceil(turn_angle(matrix) / LONGEST_TURN)))
    turns = (partly(matrix, step / steps) for step in range(1, steps + 1))
    return [start, *(rounded(start @ turn.T) for turn in turns)]


def rotate(t: SphereTriangulation, start: Floats, matrix: Floats, end: Floats) -> Segment:
    """The stage that turns ``start`` by ``matrix``. ``end`` fixes the last key's first rows."""
    if np.array_equal(start[: len(end)], end):
        return Segment("rotate", [start], t.faces, t.face_polygons)
    keys = rotation_keys(start, matrix)
    keys[-1][: len(end)] = end
    turn = Rotation.from_matrix(matrix).as_rotvec()
    return Segment("rotate", keys, t.faces, t.face_polygons, turn=turn)

"""Triangulations with short edges that do not sink: counterexamples to Conjecture 7.1."""

from math import acos, cos, pi

import numpy as np

from ..arguments import between, flag, whole
from ..errors import InputError
from ..geometry.arrays import Floats, Ints, determinants, unit
from ..geometry.rounding import full_when_rounded
from ..geometry.triangulation import SphereTriangulation
from ..limits import check_vertices

_VERTICES = """
958,1,-111 330,572,-76 -350,607,-81 -785,0,-91 -306,-530,-71 304,-527,-70 209,-964,115
633,-203,78 573,520,91 -135,623,74 -757,242,93 -605,-550,96 -491,-344,435 43,-488,356
666,-310,533 506,355,449 -60,689,502 -446,208,357 -55,218,938 -150,43,651 -118,-114,686
41,-163,700 203,-58,882 153,148,884 1,2,-695
"""

_FACES = """
6,0,13 6,12,5 12,6,19 12,18,11 0,1,7 18,23,17 1,0,24 7,1,14 7,13,0 13,7,20 13,19,6
1,2,8 19,18,12 2,1,24 8,2,15 8,14,1 14,8,21 14,20,7 2,3,9 20,19,13 3,2,24 9,3,16
9,15,2 15,9,22 15,21,8 3,4,10 21,20,14 4,3,24 10,4,17 10,16,3 16,10,23 16,22,9 4,5,11
22,21,15 5,4,24 11,5,12 11,17,4 17,11,18 17,23,10 5,0,6 23,22,16 0,5,24 18,19,20
18,20,21 18,21,22 18,22,23
"""


_FEWEST_VERTICES = """
-523,6121,-7890 -9452,-2848,-1597 3204,-7352,-5973 691,-9862,1504 9297,3654,469 -9997,-227,-50
-2297,-9670,1098 -1875,-6682,7200 9992,349,193 -3673,9231,1139 -180,1160,9931 -9,-1219,9925
667,-949,9933
"""

_FEWEST_FACES = """
0,4,2 0,1,9 0,2,1 0,9,4 1,5,9 1,2,6 1,6,5 2,3,7 2,7,6 2,8,3 2,4,8 3,10,7 3,8,11 3,11,10 4,11,8
4,12,11 4,9,12 5,6,10 5,10,9 6,7,10 9,10,12 10,11,12
"""


def acute_unsinkable(smallest: bool = False) -> SphereTriangulation:
    """A triangulation that does not sink from (0, 0, 1), though every edge is shorter than 90°.

    Parameters
    ----------
    smallest
        The smallest that is known, in place of one that shows its lattice.

    Returns
    -------
    SphereTriangulation
        With 25 vertices, or the smallest with 13.

    References
    ----------
    Erickson and Howard, Conjecture 7.1, which it refutes.

    Examples
    --------
    >>> sm.sinkability(sm.examples.acute_unsinkable()).sinkable
    False
    """
    texts = (_FEWEST_VERTICES, _FEWEST_FACES) if flag(smallest, "smallest") else (_VERTICES, _FACES)
    vertices, faces = map(_rows, texts)
    return SphereTriangulation(unit(vertices.astype(np.float64)), faces)


def _rows(text: str) -> Ints:
    return np.array([row.split(",") for row in text.split()]).astype(np.int64)


def twisted_lattice(
    segments: int = 12, rings: int = 5, shear: float = 0.85, height: float = 0.4
) -> SphereTriangulation:
    """Rings of vertices about the equator, each turned against the last, joined by thin triangles.

    A chain of the triangles acts as one long edge, so the lattice can be unsinkable though its
    edges are short. With the defaults it is, and no edge reaches 90°.

    Parameters
    ----------
    segments
        The vertices on each ring, at least 5.
    rings
        At least 3.
    shear
        The turn from ring to ring, between 0, for one segment, and 1, where faces collapse.
    height
        The tangent of the latitude that the rings stay within. It does not change the verdicts
        from (0, 0, 1), but a smaller one shortens the edges between the rings.

    Returns
    -------
    SphereTriangulation
        The rings from south to north, then one vertex near each pole.

    Raises
    ------
    InputError
        If an argument is out of range, or faces are too thin for float32.
    LimitError
        Past ``limits.MAX_VERTICES``.

    References
    ----------
    Erickson and Howard, Conjecture 7.1, which it refutes.

    Examples
    --------
    >>> round(sm.spectral_radius(sm.examples.twisted_lattice()), 2)
    1.07
    """
    segments, rings = whole(segments, "number of segments", 5), whole(rings, "number of rings", 3)
    check_vertices(segments * rings + 2)
    shear, height = between(shear, "shear", 0, 1), between(height, "height", 0, 10)
    faces, step = _lattice_faces(segments, rings), 2 * pi / segments
    # The lattice is the same all the way round, so the faces of one segment stand for all.
    sample = faces[::segments]
    valid, folded = step, pi
    for _ in range(50):
        turn = (valid + folded) / 2
        wave = _wave_number(step, turn) * (rings - 1)
        points = _lattice_points(segments, rings, turn, height)
        fits = wave < 2 * pi and determinants(points, sample).min() > 0
        valid, folded = (turn, folded) if fits else (valid, turn)
    points = _lattice_points(segments, rings, step + shear * (valid - step), height)
    # Each cone's tip goes a little off its pole, which then lies well inside a face.
    for tip, (a, b) in ((-2, points[:2]), (-1, points[-4:-2])):
        points[tip, :2] = -0.1 * abs(a[2]) * (a + b)[:2]
    if t := full_when_rounded(unit(points), faces):
        return t
    raise InputError("The lattice's faces collapse. Shear it less, or use fewer rings.")


def _wave_number(step: float, turn: float) -> float:
    """Radians a ring, for the sine wave of heights at which the inner faces all have one shape."""
    return acos(max(-1.0, min(1.0, cos(turn - step / 2) / cos(step / 2))))


def _lattice_points(segments: int, rings: int, turn: float, height: float) -> Floats:
    step = 2 * pi / segments
    ring, place = np.divmod(np.arange(segments * rings), segments)
    longitudes = place * step - ring * turn
    heights = height * np.sin(_wave_number(step, turn) * (ring - (rings - 1) / 2))
    points = np.column_stack([np.cos(longitudes), np.sin(longitudes), heights])
    return np.vstack([points, (0, 0, -1), (0, 0, 1)])


def _lattice_faces(segments: int, rings: int) -> Ints:
    """In runs of ``segments`` faces, which are turned copies of each other."""

    def at(ring: int, shift: int) -> Ints:
        return ring * segments + (np.arange(segments, dtype=np.int64) + shift) % segments

    south, north = (np.full(segments, segments * rings + k) for k in (0, 1))
    top = rings - 1
    runs = [
        (at(0, 1), at(0, 0), south),
        (at(0, 0), at(0, 1), at(1, 1)),
        *((at(r, 0), at(r - 1, 0), at(r + 1, 1)) for r in range(1, top)),
        *((at(r, 0), at(r + 1, 0), at(r - 1, -1)) for r in range(1, top)),
        (at(top, 0), at(top, -1), at(top - 1, -1)),
        (at(top, -1), at(top, 0), north),
    ]
    return np.concatenate([np.column_stack(run) for run in runs])

"""Heights for a sunk drawing: fat faces, spread over the southern hemisphere.

Every function here keeps each vertex's x and y, and so its longitude. Determinants are then linear
in the heights z.
"""

import numpy as np

from ...geometry.arrays import Floats, Ints, unit, widths
from ...geometry.triangulation import SphereTriangulation
from ...progress import Progress, part
from .barrier import Barrier, climbed, unfolded

RIM = 3.5
"""In the plane z = −1, no edge of the north face comes nearer the origin: 16° below the equator."""

_FILLED = 0.9
"""The share of the hemisphere that a sunk drawing fills; its north face takes the rest."""


def framed(points: Floats, corners: Ints) -> Floats:
    """Heights of a southern drawing, once z → ax + by + cz has put the north face near the equator.

    ``corners`` are the north face's vertices, which must surround the south pole.
    """
    flat = points[corners, 0] + 1j * points[corners, 1]
    half_spans = np.abs(np.angle(np.roll(flat, -1) / flat)) / 2
    widest = np.maximum(half_spans, np.roll(half_spans, 1))
    wanted = -np.abs(flat) * np.cos(widest) / RIM
    return points @ np.linalg.solve(points[corners], wanted)


def convex_corners(t: SphereTriangulation, north: int) -> Ints:
    """The convex corners (c, 3) of polygons with five or more sides, but for the northern one."""
    large = np.flatnonzero(np.bincount(t.face_polygons) > 2)
    loops = [t.polygons[polygon] for polygon in large if polygon != t.face_polygons[north]]
    triples = [(loop[i - 2], loop[i - 1], loop[i]) for loop in loops for i in range(len(loop))]
    corners = np.array(triples, dtype=np.int64).reshape(-1, 3)
    return corners[widths(t.vertices, corners) > 1e-6]


def centred(
    points: Floats,
    faces: Ints,
    north: int,
    corners: Ints,
    guess: Floats | None = None,
    progress: Progress = None,
) -> Floats:
    """Heights that maximise the sum of the logs of the faces' determinants on the unit sphere.

    ``points`` is a southern drawing, and its north face stays where it is. ``corners`` count as
    faces too, or the hidden diagonals would let a polygon grow a spike. A ``guess`` at the heights
    may fold faces, and saves steps if it leads to a drawing.
    """
    barrier, z = Barrier(points, faces, north, corners), points[:, 2]
    if guess is None:
        return climbed(barrier, z, None, progress)
    found = unfolded(barrier, np.where(barrier.free, guess, z), part(progress, 0.0, 0.6))
    z, duals = found or (z, None)
    return climbed(barrier, z, duals, part(progress, 0.6, 1.0))


def even_heights(points: Floats) -> Floats:
    """Heights that spread the vertices evenly over the hemisphere, in order of latitude."""
    sines, shares = unit(points)[:, 2], np.linspace(0, 1, 33)
    # On a sphere, equal steps in the sine of the latitude enclose equal areas.
    drops = 1 - _FILLED * np.interp(sines, np.quantile(sines, shares), shares).clip(1 / len(sines))
    return -np.hypot(points[:, 0], points[:, 1]) * drops / np.sqrt(1 - drops**2)

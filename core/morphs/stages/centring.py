"""Heights for a sunk drawing: fat faces, spread over the southern hemisphere.

Every function here keeps each vertex's x and y, and so its longitude. Determinants are then linear
in the heights z.
"""

import numpy as np

from ...geometry.arrays import Floats, Ints, summed, widths
from ...geometry.sparse import BlockSystem
from ...geometry.triangulation import SphereTriangulation
from ...progress import Progress, report

RIM = 3.5
"""In the plane z = −1, no edge of the north face comes nearer the origin: 16° below the equator."""

_MAX_STEPS = 80
_TOLERANCE = 3e-3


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
    points: Floats, faces: Ints, north: int, corners: Ints, progress: Progress = None
) -> Floats:
    """Heights that maximise the sum of the logs of the faces' determinants on the unit sphere.

    ``points`` is a southern drawing, and its north face stays where it is. ``corners`` count as
    faces too, or the hidden diagonals would let a polygon grow a spike. The method is a primal-dual
    Newton iteration, which opens a nearly flat face in fewer steps than plain Newton.
    """
    count = len(points)
    free = np.ones(count, dtype=bool)
    free[faces[north]] = False
    true_faces = len(faces) - 1
    faces = np.vstack([np.delete(faces, north, axis=0), corners])
    x, y, z = points.T
    slopes = height_slopes(points, faces)
    moving = slopes * free[faces]
    outer = moving[:, :, None] * moving[:, None, :]
    degrees, radii = np.bincount(faces.ravel(), minlength=count) * free, x * x + y * y
    system = BlockSystem(faces, count)

    volumes = (slopes * z[faces]).sum(axis=1)
    # A corner that starts reflex is measured from twice as far in.
    volumes[true_faces:] = np.abs(volumes[true_faces:]).clip(volumes[:true_faces].min())
    if not (volumes > 0).all():
        return z
    duals = 1 / volumes
    for done in range(_MAX_STEPS):
        report(progress, 1 - 0.88**done, "Centring the sink")
        squares = radii + z * z
        gradient = summed(faces, moving / volumes[:, None], count)
        gradient -= degrees * z / squares
        diagonal = degrees * np.maximum(radii - z * z, 0) / squares**2 + ~free
        step = system.solve(outer * (duals / volumes)[:, None, None], diagonal, gradient) * free
        if not gradient @ step > _TOLERANCE * len(faces):
            break
        growth = (slopes * step[faces]).sum(axis=1) / volumes
        for length in reach(growth) * 0.5 ** np.arange(20):
            trial = z + length * step
            lengthening = degrees @ np.log((radii + trial * trial) / squares) / 2
            if np.log1p(length * growth).sum() > lengthening:
                break
        else:
            break
        change = 1 / volumes - duals * (1 + growth)
        duals = np.maximum(duals + change, 0.1 * duals)
        z, volumes = trial, volumes * (1 + length * growth)
        duals = np.clip(duals, 0.3 / volumes, 30 / volumes)
    return z


def height_slopes(points: Floats, faces: Ints) -> Floats:
    """How each face's determinant grows with the height of each of its corners, (f, 3)."""
    x, y, _ = points.T
    ahead, behind = faces[:, [1, 2, 0]], faces[:, [2, 0, 1]]
    return x[ahead] * y[behind] - y[ahead] * x[behind]


def reach(growth: Floats) -> float:
    """The longest step, up to 1, that leaves every face 0.15 of its determinant."""
    return 0.85 / max(0.85, float(-growth.min()))

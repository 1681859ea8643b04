"""A fat drawing on the sphere of any triangulated sphere, built from coarse to fine.

The scheme is Praun and Hoppe's: contract edges down to a tetrahedron, then put the vertices back
and even them out. Every face stays counter-clockwise throughout, so nothing has to be unfolded.
"""

import numpy as np

from ...errors import MeshError
from ...geometry.arrays import Floats, Ints, determinants, unit
from ...progress import Progress, part, report
from .coarsening import Level, simplified
from .refining import colour_classes, measured, refined

TOO_THIN = "The mesh has parts too long and thin to draw on the sphere. Decimate or shorten them."

_MOST_SWEEPS = 60
"""Sweeps of every vertex on one level, at most."""

_FEWEST_SWEEPS = 6
"""Sweeps that a large level gets, and more only while they help."""

_COARSE_SWEEPS = 12
"""Sweeps that a small level gets, unless it is the finest. The next level undoes finer work."""

_CHEAP_MOVES = 200_000
"""Sweeps times vertices that take no time to speak of. They bring out a small model's symmetry."""

_STILL_GROWING = 1.05
"""A sweep that grows the smallest face by this factor earns another."""

_AT_REST = 0.01
"""A level is done once no vertex moves further than this times the smallest determinant."""


def sphere_map(faces: Ints, *, progress: Progress = None) -> Floats:
    """Unit vectors (n, 3) on which every face is counter-clockwise and all are of like size."""
    random = np.random.default_rng(0)
    levels: list[Level] = []
    masses = np.ones(count := len(faces) // 2 + 2)
    while len(masses) > 4:
        report(progress, 0.1 * (1 - len(masses) / count), "Simplifying the mesh")
        level, faces, masses = simplified(faces, masses, random)
        levels.append(level)
    points = unit(np.array([(1.0, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]))
    points *= np.sign(determinants(points, faces[:1]))
    points = np.ascontiguousarray(points.T)  # Columns, as ``refining`` takes them.

    done, total = 0.1, sum(len(level.faces) for level in levels)
    for level in reversed(levels):
        share = part(progress, done, done := done + 0.9 * len(level.faces) / total)
        points = refined(points, level)
        most = _MOST_SWEEPS if level is levels[0] else _COARSE_SWEEPS
        sweeps = min(max(_CHEAP_MOVES // points.shape[1], _FEWEST_SWEEPS), most)
        _even_out(points, level.faces, sweeps, random, share)
    return np.ascontiguousarray(points.T)


def _even_out(
    points: Floats, faces: Ints, sweeps: int, random: np.random.Generator, progress: Progress
) -> None:
    """Move the vertices until they rest, or ``sweeps`` times and while the smallest face grows."""
    report(progress, 0.0, "Mapping to the sphere")
    classes = colour_classes(faces, random)
    smallest = 0.0
    for sweep in range(_MOST_SWEEPS):
        before = smallest
        smallest, stiffness = measured(points, faces)
        if not smallest > 0:
            raise MeshError(TOO_THIN, causes={"thin faces": 1})
        if sweep >= sweeps and smallest < _STILL_GROWING * before:
            break
        start = points.copy()
        for stars in classes:
            report(progress, min(sweep / sweeps, 0.99), "Mapping to the sphere")
            stars.relax(points, stiffness)
        if np.abs(points - start).max() < _AT_REST * smallest:
            break

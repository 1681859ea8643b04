"""A fat drawing on the sphere of any triangulated sphere, built from coarse to fine.

The scheme is Praun and Hoppe's: contract edges down to a tetrahedron, then put the vertices back
and even them out. Every face stays counter-clockwise throughout, so nothing has to be unfolded.
"""

import numpy as np

from ...errors import MeshError
from ...geometry.arrays import Floats, Ints, determinants, unit
from ...geometry.springs import spring_stiffness, squared_sides
from ...progress import Progress, part, report
from .coarsening import Level, simplified
from .refining import colour_classes, refined

TOO_THIN = "The mesh has parts too long and thin to draw on the sphere. Decimate or shorten them."

_MOST_SWEEPS = 60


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

    done, total = 0.1, sum(len(level.faces) for level in levels)
    for level in reversed(levels):
        share = part(progress, done, done := done + 0.9 * len(level.faces) / total)
        points = refined(points, level)
        # Sweeps are cheap on a small mesh, where they also bring out the model's symmetry.
        sweeps = min(max(200_000 // len(points), 6), _MOST_SWEEPS if level is levels[0] else 12)
        _even_out(points, level.faces, sweeps, random, share)
    return points


def _even_out(
    points: Floats, faces: Ints, sweeps: int, random: np.random.Generator, progress: Progress
) -> None:
    """Move the vertices until they rest, or ``sweeps`` times and while the smallest face grows."""
    report(progress, 0.0, "Mapping to the sphere")
    classes = colour_classes(faces, random)
    smallest = 0.0
    for sweep in range(_MOST_SWEEPS):
        before, smallest = smallest, float(determinants(points, faces).min())
        if not smallest > 0:
            raise MeshError(TOO_THIN, causes={"thin faces": 1})
        if sweep >= sweeps and smallest < 1.05 * before:
            break
        stiffness, start = spring_stiffness(squared_sides(points, faces)), points.copy()
        for stars in classes:
            report(progress, min(sweep / sweeps, 0.99), "Mapping to the sphere")
            stars.relax(points, stiffness)
        if np.abs(points - start).max() < 0.01 * smallest:
            break

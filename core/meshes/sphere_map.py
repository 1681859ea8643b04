"""A fat drawing on the sphere of any triangulated sphere, built from coarse to fine."""

import numpy as np

from ..geometry.arrays import Floats, Ints, determinants, unit
from ..progress import Progress, report
from .coarsening import Level, simplified
from .smoothing import colour_classes, refined, stiffness_of


def sphere_map(faces: Ints, *, progress: Progress = None) -> Floats:
    """Unit vectors (n, 3) on which every face is counter-clockwise and all are of like size."""
    random = np.random.default_rng(0)
    levels: list[Level] = []
    masses = np.ones(len(faces) // 2 + 2)
    while len(masses) > 4:
        report(progress, 0.0, "Simplifying the mesh")
        level, faces, masses = simplified(faces, masses, random)
        levels.append(level)
    points = unit(np.array([(1.0, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]))
    points *= np.sign(determinants(points, faces[:1]))
    for level in reversed(levels):
        points = refined(points, level)
        classes = colour_classes(level.faces, random)
        for _ in range(4):
            report(progress, len(level.faces) / len(levels[0].faces), "Mapping to the sphere")
            stiffness = stiffness_of(points, level.faces)
            for stars in classes:
                stars.relax(points, stiffness)
    return points

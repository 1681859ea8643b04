"""Second opinions that share no code with the product."""

from fractions import Fraction

import numpy as np


def exact_det(a, b, c):
    (a0, a1, a2), (b0, b1, b2), (c0, c1, c2) = ([Fraction(float(x)) for x in v] for v in (a, b, c))
    return a0 * (b1 * c2 - b2 * c1) - a1 * (b0 * c2 - b2 * c0) + a2 * (b0 * c1 - b1 * c0)


def directions(points):
    points = np.asarray(points, dtype=float)
    return points / np.linalg.norm(points, axis=-1, keepdims=True)


def signs(points, faces):
    corners = np.asarray(points, dtype=float)[np.asarray(faces)]
    values = np.linalg.det(directions(corners))
    result = np.sign(values)
    for face in np.flatnonzero(np.abs(values) < 1e-13):
        result[face] = np.sign(exact_det(*corners[face]))
    return result


def is_embedding(points, faces, full=False):
    """Whether at most one face (none if ``full``) is everted and the areas add up to 4π."""
    turn = signs(points, faces)
    if (turn <= 0).sum() > (0 if full else 1):
        return False
    a, b, c = directions(np.asarray(points, dtype=float)[np.asarray(faces)]).transpose(1, 0, 2)
    volume = np.abs((a * np.cross(b, c)).sum(axis=1))
    areas = 2 * np.arctan2(volume, 1 + (a * b + b * c + c * a).sum(axis=1))
    return abs(np.where(turn > 0, areas, 4 * np.pi - areas).sum() - 4 * np.pi) < 1e-3

"""The cheapest triangulations of many small polygons at once, and putting triangles in order."""

from collections.abc import Callable

import numpy as np

from ...geometry.arrays import Bools, Floats, Ints
from ...geometry.polygons import Polygons
from ...progress import Progress, report

SMALL = 64
"""Polygons with up to this many corners are triangulated optimally, in cubic time."""

Cost = Callable[[Ints, Ints, Ints, Ints], Floats]
"""From polygons and three arrays of their vertices, the cost of each triangle; ∞ forbids it."""


def cheapest(which: Ints, loops: Ints, cost: Cost, progress: Progress) -> tuple[Ints, Bools]:
    """Triangles (p, k − 2, 3) for polygons (p, k), and which polygons have any of finite cost."""
    batch = max(1, 1_000_000 // loops.shape[1] ** 3)
    parts = []
    for first in range(0, len(loops), batch):
        report(progress, first / len(loops), "Triangulating the faces")
        parts.append(_klincsek(which[first : first + batch], loops[first : first + batch], cost))
    return np.concatenate([p[0] for p in parts]), np.concatenate([p[1] for p in parts])


def _klincsek(which: Ints, loops: Ints, cost: Cost) -> tuple[Ints, Bools]:
    """Klincsek's dynamic program: the best apex over each chord, from short chords to long."""
    count, size = loops.shape
    totals = np.zeros((count, size, size))
    apexes = np.zeros((count, size, size), dtype=np.int64)
    # A fixed bias settles the ties of a symmetric polygon, which rounding would otherwise settle.
    bias = np.random.default_rng(0)
    for span in range(2, size):
        low = np.arange(size - span)[:, None]
        middle, high = low + np.arange(1, span), low + span
        corners = np.broadcast_arrays(
            which[:, None, None], loops[:, low], loops[:, middle], loops[:, high]
        )
        options = cost(*corners) * bias.uniform(1, 1.02, middle.shape)
        options += totals[:, low, middle] + totals[:, middle, high]
        totals[:, low[:, 0], high[:, 0]] = options.min(axis=2)
        apexes[:, low[:, 0], high[:, 0]] = options.argmin(axis=2) + low[:, 0] + 1

    triangles = []
    rows, low, high = np.arange(count), np.zeros(count, dtype=np.int64), np.full(count, size - 1)
    while len(rows):
        middle = apexes[rows, low, high]
        triangles.append(np.column_stack([rows, *(loops[rows, c] for c in (low, middle, high))]))
        rows, low, high = np.tile(rows, 2), np.append(low, middle), np.append(middle, high)
        rows, low, high = (values[high - low > 1] for values in (rows, low, high))
    found = np.concatenate(triangles)
    found = found[np.argsort(found[:, 0], kind="stable"), 1:]
    return found.reshape(count, size - 2, 3), np.isfinite(totals[:, 0, -1])


def fan(loop: Ints, hub: int) -> Ints:
    """The triangles that join each side of a polygon to a vertex inside it."""
    return np.column_stack([loop, np.roll(loop, -1), np.full(len(loop), hub)])


def in_order(polygons: Polygons, parts: list[tuple[Ints, Ints]]) -> tuple[Ints, Ints]:
    """Faces and their owners from (triangles, owners) parts: each polygon's first side leads."""
    faces = np.concatenate([triangles.reshape(-1, 3) for triangles, _ in parts])
    owners = np.concatenate([owners for _, owners in parts])
    first = polygons.starts[owners, None]
    leads = (faces == polygons.corners[first]) & (faces[:, [1, 2, 0]] == polygons.heads[first])
    faces = np.take_along_axis(faces, (leads.argmax(axis=1)[:, None] + np.arange(3)) % 3, axis=1)
    order = np.argsort(2 * owners + ~leads.any(axis=1), kind="stable")
    return faces[order], owners[order]

"""Two ugly embeddings of one graph, to morph between."""

import networkx as nx
import numpy as np

from ..arguments import generator
from ..geometry.arrays import Ints, cross, determinants, dot, unit
from ..geometry.rounding import full_when_rounded
from ..geometry.triangulation import SphereTriangulation
from ..progress import Progress, part, report
from .ugly import antipodal, flipped

SWEEPS = 600


def flipped_pair(
    n: int = 100, seed: int = 0, *, progress: Progress = None
) -> tuple[SphereTriangulation, SphereTriangulation]:
    """``flipped(n, seed)``, and the same faces after the vertices have wandered at random.

    Examples
    --------
    >>> source, target = sm.examples.flipped_pair(20, seed=1)
    >>> bool((source.faces == target.faces).all())
    True
    """
    source = flipped(n, seed, progress=part(progress, 0, 0.5))
    return source, _wandered(source, generator(seed + 1), part(progress, 0.5, 1))


def antipodal_pair(
    pairs: int = 100, seed: int = 0, *, progress: Progress = None
) -> tuple[SphereTriangulation, SphereTriangulation]:
    """``antipodal(pairs, seed)``, and the same faces after the vertices have wandered at random.

    Examples
    --------
    >>> sm.examples.antipodal_pair(5, seed=1)[1]
    SphereTriangulation(14 vertices, 24 faces)
    """
    source = antipodal(pairs, seed, progress=part(progress, 0, 0.5))
    return source, _wandered(source, generator(seed + 1), part(progress, 0.5, 1))


def _wandered(
    t: SphereTriangulation, random: np.random.Generator, progress: Progress
) -> SphereTriangulation:
    """Move each vertex, again and again, to a random place on a random chord of its kernel."""
    groups = _independent_corners(t)
    floor = 0.01 * np.median(determinants(t.vertices, t.faces))
    points = t.vertices.copy()
    for sweep in range(1, SWEEPS + 1):
        report(progress, sweep / SWEEPS, "Moving vertices")
        for corners, starts, owners in groups:
            moving = corners[starts, 0]
            here = points[moving]
            headings = unit(cross(here, random.normal(size=here.shape)))
            walls = cross(points[corners[:, 1]], points[corners[:, 2]])
            room = np.maximum(dot(walls, here[owners]) - floor, 1e-300)
            rates = dot(walls, headings[owners]) / room
            ahead = 1 / np.maximum(np.maximum.reduceat(-rates, starts), 1)
            behind = 1 / np.maximum(np.maximum.reduceat(rates, starts), 1)
            points[moving] = unit(here + random.uniform(-behind, ahead)[:, None] * headings)
        if sweep % 50 == 0:
            t = full_when_rounded(points, t.faces) or t
            points = t.vertices.copy()
    return t


def _independent_corners(t: SphereTriangulation) -> list[tuple[Ints, Ints, Ints]]:
    """For each colour class: its vertices' corners, where each one's start, and whose each is."""
    colouring = nx.greedy_color(nx.Graph(t.edges.tolist()))
    colours = np.array([colouring[vertex] for vertex in range(len(t.vertices))])
    corners = np.concatenate([np.roll(t.faces, turn, axis=1) for turn in range(3)])
    corners = corners[np.argsort(corners[:, 0], kind="stable")]
    groups = []
    for colour in range(colours.max() + 1):
        own = corners[colours[corners[:, 0]] == colour]
        _, starts, owners = np.unique(own[:, 0], return_index=True, return_inverse=True)
        groups.append((own, starts, owners))
    return groups

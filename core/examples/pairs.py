"""Two embeddings of one graph, to morph between."""

import networkx as nx
import numpy as np
from scipy.spatial.transform import Rotation

from ..arguments import check_progress, generator
from ..geometry.arrays import Ints, cross, determinants, dot, unit
from ..geometry.rounding import full_when_rounded
from ..geometry.triangulation import SphereTriangulation
from ..progress import Progress, part, report
from .twisted import shaddock
from .ugly import antipodal, flipped

_SWEEPS = 600
"""Moves of each vertex. A vertex among thin faces has little room, so it takes many to go far."""

_SWEEPS_PER_CHECK = 50
"""After this many the drawing is checked in float32, and they are undone if it folds."""

_SMALLEST_FACE = 0.01
"""No face shrinks below this share of the source's median determinant."""


def folding_pair() -> tuple[SphereTriangulation, SphereTriangulation]:
    """A regular icosahedron, and a twisted and tilted one to which the straight blend fails.

    Returns
    -------
    source, target : SphereTriangulation
        Two full drawings with the same ``faces``.

    Examples
    --------
    >>> sm.first_fold(*sm.examples.folding_pair()) is None
    False
    """
    source = shaddock(-0.388)
    twists = np.outer(np.radians(30 - 120 * source.vertices[:, 2]), (0, 0, 1))
    turn = Rotation.from_euler("x", 120, degrees=True) * Rotation.from_rotvec(twists)
    return source, source.moved(turn.apply(np.array(source.vertices)))


def flipped_pair(
    n: int = 100, seed: int = 0, *, progress: Progress = None
) -> tuple[SphereTriangulation, SphereTriangulation]:
    """``flipped(n, seed)``, and the same faces after the vertices have wandered at random.

    Parameters
    ----------
    n
        The number of vertices, at least 4.
    seed
        The same seed gives the same pair.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    source, target : SphereTriangulation
        Two full drawings with the same ``faces``.

    Raises
    ------
    LimitError
        Past ``limits.MAX_VERTICES``.

    References
    ----------
    Erickson and Howard, Section 6, for the source.

    Examples
    --------
    >>> source, target = sm.examples.flipped_pair(20, seed=1)
    >>> bool((source.faces == target.faces).all())
    True
    """
    check_progress(progress)
    source = flipped(n, seed, progress=part(progress, 0, 0.5))
    return source, _wandered(source, generator(seed + 1), part(progress, 0.5, 1))


def antipodal_pair(
    pairs: int = 100, seed: int = 0, *, progress: Progress = None
) -> tuple[SphereTriangulation, SphereTriangulation]:
    """``antipodal(pairs, seed)``, and the same faces after the vertices have wandered at random.

    Parameters
    ----------
    pairs
        The number of forced edges, up to 1,000. There are ``4 + 2 * pairs`` vertices.
    seed
        The same seed gives the same pair.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    source, target : SphereTriangulation
        Two full drawings with the same ``faces``.

    Raises
    ------
    LimitError
        As ``antipodal``.

    References
    ----------
    Erickson and Howard, Section 6, for the source.

    Examples
    --------
    >>> sm.examples.antipodal_pair(5, seed=1)[1]
    SphereTriangulation(14 vertices, 24 faces)
    """
    check_progress(progress)
    source = antipodal(pairs, seed, progress=part(progress, 0, 0.5))
    return source, _wandered(source, generator(seed + 1), part(progress, 0.5, 1))


def _wandered(
    t: SphereTriangulation, random: np.random.Generator, progress: Progress
) -> SphereTriangulation:
    """Move each vertex, again and again, to a random place on a random chord of its kernel."""
    groups = _independent_corners(t)
    floor = _SMALLEST_FACE * np.median(determinants(t.vertices, t.faces))
    points = t.vertices.copy()
    for sweep in range(1, _SWEEPS + 1):
        report(progress, sweep / _SWEEPS, "Moving vertices")
        for corners, starts, owners in groups:
            moving = corners[starts, 0]
            here = points[moving]
            headings = unit(cross(here, random.normal(size=here.shape)))
            # How far each vertex can go either way before a face about it reaches the floor.
            walls = cross(points[corners[:, 1]], points[corners[:, 2]])
            room = np.maximum(dot(walls, here[owners]) - floor, 1e-300)
            rates = dot(walls, headings[owners]) / room
            ahead = 1 / np.maximum(np.maximum.reduceat(-rates, starts), 1)
            behind = 1 / np.maximum(np.maximum.reduceat(rates, starts), 1)
            points[moving] = unit(here + random.uniform(-behind, ahead)[:, None] * headings)
        if sweep % _SWEEPS_PER_CHECK == 0:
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

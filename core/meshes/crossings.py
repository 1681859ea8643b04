"""Naming the edges that cross in a drawing on the sphere."""

from itertools import chain

import numpy as np
from scipy.spatial import cKDTree

from ..errors import MeshError
from ..geometry.arrays import Bools, Floats, Ints, cross, dot, norm, unit
from ..geometry.predicates import orientations
from ..phrases import counted
from ..progress import Progress, report

ENOUGH = 10_000
"""The search stops once it has found this many crossings."""

_TOGETHER = 1e-7
"""Radians. Float32 cannot hold a face between vertices that are closer."""


def check_apart(points: Floats, edges: Ints) -> None:
    """Refuse vertices that are in one place, and isolated vertices that are on an edge."""
    directions = unit(points)
    pairs = cKDTree(directions).query(directions, k=2)[0][:, 1] < _TOGETHER
    if len(together := np.flatnonzero(pairs)):
        raise MeshError(
            f"The drawing has {counted(len(together), 'vertex')} in the same place as another. "
            "Move them apart.",
            causes={"coincident vertices": len(together)},
            vertices=together,
        )
    tails, heads = points[edges[:, 0]], points[edges[:, 1]]
    for vertex in np.setdiff1d(np.arange(len(points)), edges).tolist():
        point = np.broadcast_to(points[vertex], tails.shape)
        touched = _beside(tails, heads, point) & (orientations(tails, heads, point) == 0)
        if touched.any():
            raise MeshError(
                "An isolated vertex lies on an edge. Move it off.",
                causes={"crossings": 1},
                vertices=[vertex],
                edges=edges[touched],
            )


def check_crossings(points: Floats, edges: Ints, progress: Progress) -> None:
    """Refuse a float32 drawing in which two edges meet anywhere but at a shared vertex."""
    tails, heads = points[edges[:, 0]], points[edges[:, 1]]
    if (undefined := ~cross(tails, heads).any(axis=1)).any():
        raise MeshError(
            f"The drawing has {counted(int(undefined.sum()), 'edge')} whose ends are in the same "
            "or in opposite directions from the centre. Move one end of each.",
            causes={"degenerate edges": int(undefined.sum())},
            edges=edges[undefined],
        )
    middles = unit(unit(tails) + unit(heads))
    reach = 2 * norm(middles - unit(tails)) + 1e-6
    tree = cKDTree(middles)
    found = np.empty((0, 2), dtype=np.int64)
    done, batch = 0, 16
    while done < len(edges) and len(found) < ENOUGH:
        report(progress, done / len(edges), "Looking for crossings")
        near = tree.query_ball_point(middles[done : done + batch], reach[done : done + batch])
        one = np.repeat(np.arange(done, done + len(near)), list(map(len, near)))
        other = np.fromiter(chain.from_iterable(near), np.int64)
        done, batch = done + batch, int(np.clip(batch * 100_000 // len(one), 1, 2 * batch))
        longer = (reach[one] > reach[other]) | ((reach[one] == reach[other]) & (one < other))
        pairs = np.column_stack([one, other])[longer]
        found = np.vstack([found, pairs[_meet(points, edges[pairs[:, 0]], edges[pairs[:, 1]])]])
    if len(found):
        count = ("" if done >= len(edges) else "at least ") + counted(len(found), "crossing")
        raise MeshError(
            f"Edges cross on the sphere: the drawing has {count}. Move or delete those edges.",
            causes={"crossings": len(found)},
            edges=edges[np.unique(found)],
        )


def _beside(tails: Floats, heads: Floats, points: Floats) -> Bools:
    """Whether each point, moved straight onto its arc's great circle, is on the arc."""
    normals = cross(tails, heads)
    return (dot(cross(tails, points), normals) >= 0) & (dot(cross(points, heads), normals) >= 0)


def _meet(points: Floats, first: Ints, second: Ints) -> Bools:
    """Whether each pair of arcs crosses, or one of them ends on the other."""
    meet = np.zeros(len(first), dtype=bool)
    sides = []
    for arc, ends in ((first, second), (second, first)):
        for end in ends.T:
            apart = np.flatnonzero((end != arc[:, 0]) & (end != arc[:, 1]))
            a, b, c = points[arc[apart, 0]], points[arc[apart, 1]], points[end[apart]]
            side = np.zeros(len(first), dtype=np.int8)
            side[apart] = orientations(a, b, c)
            meet[apart] |= _beside(a, b, c) & (side[apart] == 0)
            sides.append(side)
    return meet | (np.abs(sides[0] - sides[1] - sides[2] + sides[3]) == 4)

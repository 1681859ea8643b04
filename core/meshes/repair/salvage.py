"""Keeping the largest piece of a mesh and closing its holes."""

from collections import Counter, defaultdict

import numpy as np

from ...geometry.arrays import Floats, norm
from ...geometry.polygons import Polygons
from .mending import CLOSED, DROPPED, Repairs
from .refusals import largest
from .surface import Surface


def salvaged(surface: Surface, points: Floats) -> tuple[Surface, Repairs] | None:
    """The piece of most area with a polygon over each hole, if that is a sphere."""
    polygons = surface.polygons
    keep = surface.patches == largest(surface.patches, norm(polygons.normals(points)))
    piece = polygons.turned(surface.misturned).only(keep)
    if len(piece) < 2 or surface.one_sided[keep].any():
        return None
    lids = _lids(piece)
    closed = Surface(piece + Polygons.of(lids, [-1] * len(lids)))
    if not closed.is_sphere:
        return None
    return closed, Counter({DROPPED: int(surface.patches.max()), CLOSED: len(lids)})


def _lids(piece: Polygons) -> list[list[int]]:
    """The rim as simple loops, wound to match the piece. Holes that touch get a loop each."""
    rim = np.flatnonzero(piece.uses == 1)
    onward = defaultdict(list)
    for tail, head in zip(piece.corners[rim].tolist(), piece.heads[rim].tolist(), strict=True):
        onward[head].append(tail)
    lids = []
    for start in list(onward):
        path, place = [start], {start: 0}
        while onward[path[-1]]:
            vertex = onward[path[-1]].pop()
            if vertex in place:
                lids.append(path[place[vertex] :])
                for left in lids[-1][1:]:
                    del place[left]
                del path[place[vertex] + 1 :]
            else:
                place[vertex] = len(path)
                path.append(vertex)
    return lids

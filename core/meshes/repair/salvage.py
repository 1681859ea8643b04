"""Keeping the largest piece of a mesh, closing its holes and cutting its handles."""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Floats, Ints, norm
from ...geometry.polygons import Polygons
from ...progress import Progress, report
from .handles import short_cuts
from .mending import CLOSED, CUT, DROPPED, UNPINCHED, Repairs
from .refusals import largest
from .surface import Surface

_NO_SIDES = np.empty(0, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Piece:
    """A closed surface whose vertex ``v`` is, or is a copy of, the mesh's ``originals[v]``."""

    surface: Surface
    originals: Ints
    repairs: Repairs

    @property
    def kept(self) -> int:
        """How many of the mesh's vertices it has."""
        return len(np.unique(self.originals[self.surface.vertices]))


def largest_piece(surface: Surface, points: Floats) -> Piece | None:
    """The piece of most area with a polygon over each hole, if only handles then remain."""
    polygons = surface.polygons
    keep = surface.patches == largest(surface.patches, norm(polygons.normals(points)))
    opened = polygons.turned(surface.misturned).only(keep)
    if len(opened) < 2 or surface.one_sided[keep].any():
        return None
    closed, originals = _closed(opened), np.arange(len(points), dtype=np.int64)
    if not _has_only_handles(closed):
        closed, originals = _split(Surface(opened), _NO_SIDES, originals)
        if not _has_only_handles(closed):
            return None
    repairs = {
        DROPPED: int(surface.patches.max()),
        CLOSED: len(closed.polygons) - len(opened),
        UNPINCHED: len(np.unique(originals[len(points) :])),
    }
    if repairs[DROPPED]:
        kept = len(np.unique(opened.corners))
        repairs[f"kept {{}} of {len(surface.vertices):,}", "vertex"] = kept
    return Piece(closed, originals, Counter(repairs))


def without_handles(piece: Piece, points: Floats, progress: Progress) -> Piece:
    """A sphere: each handle is cut along a short loop of edges, and both ends get a lid."""
    surface, originals = piece.surface, piece.originals
    handles = surface.faults.get("handles", 0)
    while left := surface.faults.get("handles", 0):
        report(progress, 1 - left / handles, "Cutting handles")
        surface, originals = _split(surface, short_cuts(surface, points[originals]), originals)
    return Piece(surface, originals, Counter({**piece.repairs, CUT: handles}))


def _has_only_handles(surface: Surface) -> bool:
    return len(surface.vertices) >= 4 and set(surface.faults) <= {"handles"}


def _split(surface: Surface, cuts: Ints, originals: Ints) -> tuple[Surface, Ints]:
    """Cut along some sides, give each fan of faces a vertex of its own, and close the holes."""
    polygons, fans = surface.polygons, surface.fans_between(cuts)
    names = polygons.corners[np.unique(fans, return_index=True)[1]]
    # A vertex stays with its first fan. The other fans get copies, numbered after all vertices.
    later = np.delete(np.arange(len(names)), np.unique(names, return_index=True)[1])
    copied = originals[names[later]]
    names[later] = len(originals) + np.arange(len(later))
    opened = Polygons(names[fans], polygons.sizes, polygons.sources)
    return _closed(opened), np.append(originals, copied)


def _closed(opened: Polygons) -> Surface:
    lids = _lids(opened)
    return Surface(opened + Polygons.of(lids, [-1] * len(lids)))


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

"""Taking the zero-area faces out of a sphere, which would spoil any projection of it."""

from collections import Counter

import numpy as np

from ...geometry.arrays import Floats, norm
from ...geometry.polygons import Polygons, lowest_joined
from .mending import FLAT, TOLERANCE, WELDED, Repairs, flat, without_collapsed
from .surface import Surface


def without_flat_faces(points: Floats, polygons: Polygons) -> tuple[Polygons, Repairs]:
    """A consistently wound sphere, less the zero-area faces and zero-length edges it can spare."""
    repairs: Repairs = Counter()
    short = norm(points[polygons.corners] - points[polygons.heads]) <= TOLERANCE
    if short.any():
        names = lowest_joined(len(points), polygons.corners[short], polygons.heads[short])
        made: Repairs = Counter({WELDED: int((names != np.arange(len(names))).sum())})
        collapsed = without_collapsed(polygons.renamed(names), made)
        if len(collapsed) and Surface(collapsed).is_sphere:
            polygons = collapsed
            repairs.update(made)
    thin = flat(points, polygons)
    if thin.any() and not thin.all():
        fewer = _dissolved(points, polygons, set(np.flatnonzero(thin).tolist()))
        if len(fewer) < len(polygons) and Surface(fewer).is_sphere:
            repairs[FLAT] += len(polygons) - len(fewer)
            polygons = fewer
    return polygons, repairs


def _dissolved(points: Floats, polygons: Polygons, thin: set[int]) -> Polygons:
    """With each thin polygon joined to the polygon across its longest side."""
    corners = np.concatenate([polygons.loop(face) for face in thin])
    near = polygons.sums(1.0 * np.isin(polygons.corners, corners)) > 0
    loops = {face: polygons.loop(face).tolist() for face in np.flatnonzero(near).tolist()}
    owner = {side: face for face, loop in loops.items() for side in _sides(loop)}
    for face in sorted(thin):
        loop = loops[face]
        longest = int(np.argmax(norm(points[loop] - points[np.roll(loop, -1)])))
        head, *between, tail = loop[longest + 1 :] + loop[: longest + 1]
        across = owner[head, tail]
        if set(between).isdisjoint(loops[across]):
            at = loops[across].index(head) + 1
            loops[across][at:at] = between
            owner.update(dict.fromkeys(_sides(loops[across]), across))
            del loops[face]
    joined = polygons.only(~near) + Polygons.of(
        list(loops.values()), polygons.sources[list(loops)].tolist()
    )
    order = np.argsort(np.append(np.flatnonzero(~near), list(loops)))
    by_rank = np.argsort(np.argsort(order)[joined.owners], kind="stable")
    return Polygons(joined.corners[by_rank], joined.sizes[order], joined.sources[order])


def _sides(loop: list[int]) -> list[tuple[int, int]]:
    return list(zip(loop, loop[1:] + loop[:1], strict=True))

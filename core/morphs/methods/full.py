"""Morphs in which no face ever everts, which the paper leaves open.

Both ends relax toward the roundest drawing, and nearly always reach the same one up to a rotation.
No theorem says so, so the paths are joined only where the blend between them is certified.
Where it is not, a Sink morph is lifted out of the southern hemisphere.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby, pairwise

import numpy as np

from ...errors import MeshError, MorphError
from ...geometry.arrays import Floats, Ints, rounded, unit
from ...geometry.relaxation import relaxation_steps
from ...geometry.rotations import best_rotation
from ...geometry.triangulation import SphereTriangulation
from ...limits import check_keys
from ...progress import Progress, Pulse, part, report
from ..certificate import stays_positive
from ..segments import Segment
from ..stages.rotation import rotation_keys
from .corridor import Corridor, blend
from .ends import Ends
from .lifting import lifted_path
from .sink import route_by_sinking
from .taut_path import smoothed

_WORK = 150_000
"""Steps times vertices for which both ends relax. Those that meet at all mostly do so in 30."""

_LEAST_STEPS = 60


def direct(source: SphereTriangulation, target: SphereTriangulation) -> list[Segment] | None:
    """The straight blend, if it is certified; it may change diagonals on the way."""
    layouts, start, end = _joint(source, target, source.vertices, target.vertices)
    if len(layouts) == 1:
        options = [[start, end], [start, rounded(unit(start)), rounded(unit(end)), end]]
    else:
        options = [[start, blend(start, end, t), end] for t in (0.5, 0.3, 0.7, 0.4, 0.6, 0.2, 0.8)]
    for keys in options:
        uses = [0] * (len(keys) - 1) if len(layouts) == 1 else [0, 1]
        steps = zip(pairwise(keys), uses, strict=True)
        if all(stays_positive(a, b, layouts[use]).all() for (a, b), use in steps):
            return _segments(keys, uses, layouts, (source, target))
    return None


def stay_full(parts: list[Ends], random: np.random.Generator, progress: Progress) -> list[Segment]:
    """One smooth motion in one part, or in two that differ in their diagonals."""
    progress = pulse = Pulse(progress)
    share = 0.6 / len(parts)
    paths = [
        _path(
            ends,
            Corridor([ends[0].faces], pulse),
            random,
            part(progress, share * i, share * (i + 1)),
        )
        for i, ends in enumerate(parts)
    ]
    source, target = parts[0][0], parts[-1][1]
    layouts, keys = [source.faces], paths[0]
    if len(parts) == 2:
        layouts = _joint(source, target, source.vertices, target.vertices)[0]
        keys = [_joint(source, target, key, paths[1][0])[1] for key in paths[0]]
        keys += [_joint(source, target, paths[0][-1], key)[2] for key in paths[1][1:]]
    corridor = Corridor(layouts, pulse)
    keys = smoothed(keys, corridor, part(progress, 0.6, 1.0))
    return _segments(keys, corridor.layouts_along(keys), layouts, (source, target))


def _joint(
    source: SphereTriangulation, target: SphereTriangulation, start: Floats, end: Floats
) -> tuple[list[Ints], Floats, Floats]:
    """Both triangulations and both keys in one numbering, the target's helpers last."""
    if np.array_equal(source.faces, target.faces):
        return [source.faces], start, end
    own = source.graph_vertices
    shifted = np.where(target.faces < own, target.faces, target.faces + len(start) - own)
    helpers = [start[own:], end[own:]]
    return (
        [source.faces, shifted],
        np.vstack([start[:own], *helpers]),
        np.vstack([end[:own], *helpers]),
    )


def _segments(
    keys: list[Floats], uses: list[int], layouts: list[Ints], ends: Ends
) -> list[Segment]:
    segments, first = [], 0
    for use, run in groupby(uses):
        last = first + len(list(run))
        segments.append(
            Segment("full", keys[first : last + 1], layouts[use], ends[use].face_polygons)
        )
        first = last
    return segments


def _path(
    ends: Ends, corridor: Corridor, random: np.random.Generator, progress: Progress
) -> list[Floats]:
    """Relax both ends. If they do not meet, lift a Sink morph between where they have got to."""
    there, back, have_met = _relaxed(ends, corridor, part(progress, 0.0, 0.4))
    there, back = corridor.pruned(there), corridor.pruned(back)[::-1]
    if have_met:
        return _turned_onto(there, back, corridor)
    with suppress(MorphError, MeshError):
        relaxed = ends[0].moved(there[-1]), ends[0].moved(back[0])
        return _lifted(relaxed, there, back, corridor, random, part(progress, 0.4, 0.8))
    try:
        return _lifted(ends, there[:1], back[-1:], corridor, random, part(progress, 0.8, 1.0))
    except MorphError as error:
        raise MorphError(
            f"The two drawings did not relax to the same one, nor could a sink help. {error}"
        ) from error


def _lifted(
    ends: Ends,
    there: list[Floats],
    back: list[Floats],
    corridor: Corridor,
    random: np.random.Generator,
    progress: Progress,
) -> list[Floats]:
    """A path along ``there``, across from one of ``ends`` to the other, and on along ``back``."""
    route = route_by_sinking(ends, False, random, part(progress, 0.0, 0.2))
    first, last = route.start.turned.vertices, route.end.turned.vertices
    planar = list(route.planar[0].keys)[1:-1]
    keys = lifted_path(first, planar, last, ends[0].faces, part(progress, 0.2, 1.0))
    across = [rounded(key @ route.start.rotation) for key in keys[1:]]
    if not all(corridor.allows(a, b, 0.0) for a, b in pairwise([there[-1], *across])):
        raise MorphError("Some faces are too thin to be turned in float32.")
    return _turned_onto(corridor.pruned([*there, *across]), back, corridor)


def _relaxed(
    ends: Ends, corridor: Corridor, progress: Progress
) -> tuple[list[Floats], list[Floats], bool]:
    """A path from each end, and whether a rotation and one blend join their last keys."""
    paths, size = [[t.vertices] for t in ends], len(ends[0].vertices)
    walks = []
    for path in paths:
        path.append(rounded(unit(path[0])))
        if not corridor.allows(path[0], path[1]):
            if np.abs(path[1] - path[0]).max() > 1e-6:
                raise MorphError("Some faces are too thin for float32.")
            path.pop()
        walks.append(_walk(path[-1], ends[0].faces, corridor))
    count = 0
    while True:
        rotation = best_rotation(paths[0][-1], paths[1][-1])
        have_met = corridor.allows(paths[0][-1], rounded(paths[1][-1] @ rotation))
        before, count = count, len(paths[0]) + len(paths[1])
        if have_met or count == before or count > max(_WORK // size, _LEAST_STEPS):
            return paths[0], paths[1], have_met
        check_keys(count, size)
        for path, walk in zip(paths, walks, strict=True):
            report(progress, 1 - 0.95**count, "Relaxing both drawings")
            if (points := next(walk, None)) is not None:
                path.append(rounded(points))


def _turned_onto(there: list[Floats], back: list[Floats], corridor: Corridor) -> list[Floats]:
    """One path from two, where a rotation and one blend lead from the first to the second."""
    rotation = best_rotation(there[-1], back[0])
    shapes = corridor.pruned([*there, *(rounded(key @ rotation) for key in back)])
    if keys := corridor.turning(shapes, rotation, back[-1]):
        return keys
    keys = [*there, *rotation_keys(there[-1], rotation)[1:], *back]
    if not all(corridor.allows(a, b, 0.0) for a, b in pairwise(keys)):
        raise MorphError("Some faces are too thin to be turned in float32.")
    return keys


def _walk(start: Floats, faces: Ints, corridor: Corridor) -> Iterator[Floats]:
    """Relax, then relax with tighter springs, which unwind a twisted limb far sooner."""

    def admissible(old: Floats, new: Floats) -> bool:
        return corridor.allows(rounded(old), rounded(new))

    for tension, steps in ((1, 30), (4, 100), (16, 30), (1, 300)):
        for points in relaxation_steps(
            start, faces, admissible=admissible, tolerance=1e-9, max_steps=steps, tension=tension
        ):
            start = points
            yield points

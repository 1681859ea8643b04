"""One-bend morphs (Section 3.3): a seam makes any drawing sinkable from any pole."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache

import numpy as np

from ...errors import MorphError
from ...geometry.arrays import Floats, widths
from ...geometry.triangulation import SphereTriangulation
from ...layout.drawing import round_embedding
from ...progress import Progress, part, report
from ..segments import Segment
from ..stages.seam import Refinement, refine
from ..stages.sink import Sunk, sunk, sunk_from
from .ends import Ends
from .pole_choice import face_order, facing, poles_in
from .sink import Route, best_route, planar_stage, tries_for

_SPREAD = 0.3
"""Any pole sinks along a seam, so it stays near its face's middle, where pictures look best."""


def route_with_bends(
    ends: Ends, unidirectional: bool, random: np.random.Generator, progress: Progress
) -> Route:
    """Sink the start along a seam, and the end too unless it sinks well as it is."""
    return best_route(
        _routes(ends, unidirectional, random, progress),
        "No seam was found that leaves the faces wide enough for float32.",
    )


def _routes(
    ends: Ends, unidirectional: bool, random: np.random.Generator, progress: Progress
) -> Iterator[Route]:
    everted = {t.everted for t in ends if t.everted is not None}
    # A seam cannot end in an everted face, so such a face has to be the north face.
    if len(everted) > 1:
        return
    tries = 3 * tries_for(ends[0])
    faces = list(everted) * tries if everted else face_order(*ends)[:tries].tolist()
    middle = cache(lambda: round_embedding(ends[0], progress=part(progress, 0.4, 0.5)))
    for face in faces:
        report(progress, 0.0, "Looking for a seam")
        with suppress(MorphError):
            yield _route(ends, face, middle, unidirectional, random, progress)


def _route(
    ends: Ends,
    face: int,
    middle: Callable[[], SphereTriangulation],
    unidirectional: bool,
    random: np.random.Generator,
    progress: Progress,
) -> Route:
    start, end = ends
    corners = start.faces[face].tolist()
    cut, first, through = _sunk_along_seam(start, face, corners, random, part(progress, 0.0, 0.3))

    def whole(t: SphereTriangulation) -> Sunk:
        pole = poles_in(t, np.array([face]), 1, random, _SPREAD)[0, 0]
        rotation = facing(t, pole, first.turned.vertices)
        found = sunk_from(t, rotation, progress=part(progress, 0.3, 0.4))
        if found.north != face:
            raise MorphError("The north face is too thin for float32.")
        return found

    def to(side: Sunk, refinement: Refinement, key: Floats, step: Progress) -> Segment:
        return planar_stage(side, refinement.with_bends(key, side.key), unidirectional, step)

    with suppress(MorphError):
        last = whole(end)
        if last.room > first.room / 10:
            return Route(first, [to(first, cut, last.key, part(progress, 0.4, 1.0))], last)
    between = whole(middle()).key
    end_cut, last, _ = _sunk_along_seam(end, face, [through], random, part(progress, 0.5, 0.7))
    there = to(first, cut, between, part(progress, 0.7, 0.85))
    back = to(last, end_cut, between, part(progress, 0.85, 1.0))
    return Route(first, [there, back.reversed("planar")], last)


def _sunk_along_seam(
    t: SphereTriangulation,
    face: int,
    corners: list[int],
    random: np.random.Generator,
    progress: Progress,
) -> tuple[Refinement, Sunk, int]:
    """The fattest sink along the seams that cut the widest pieces, and its seam's first corner."""
    options = []
    for pole in poles_in(t, np.array([face]), 1 + tries_for(t), random, _SPREAD)[0]:
        for corner in corners:
            report(progress, 0.0, "Looking for a seam")
            with suppress(MorphError):
                cut = refine(t, pole, corner)
                pieces = cut.refined.faces[(cut.refined.faces >= len(t.vertices)).any(axis=1)]
                room = widths(cut.refined.vertices, pieces).min() if len(pieces) else 0.0
                options.append((room, cut, corner))
    sinks = []
    for _, cut, corner in sorted(options, key=lambda option: -option[0])[: 2 * tries_for(t) - 1]:
        with suppress(MorphError):
            found = sunk(t, cut.rotation, cut.refined, progress=progress)
            if found.north == face:
                sinks.append((cut, replace(found, seam=cut.seam), corner))
    if not sinks:
        raise MorphError("The seam cuts faces too thin for float32.")
    return max(sinks, key=lambda option: option[1].room)

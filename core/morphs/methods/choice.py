"""``morph``: from one embedding to another, by the method that the caller chooses."""

from typing import Literal

import numpy as np

from ...arguments import check_progress, flag, generator, one_of
from ...errors import InputError, LimitError, MorphError
from ...geometry.arrays import angles, unit
from ...geometry.embedding import embedding_of
from ...geometry.triangulation import SphereTriangulation, check_triangulation
from ...layout.ending import ending
from ...meshes.from_edges import is_polyhedral
from ...progress import Progress, part, report
from ..marking import bare, marked
from ..matching import match
from ..morph import Morph
from ..overlay.common import common_triangulation
from ..segments import Segment, assemble, stored
from ..stages.planar import MAX_UNIDIRECTIONAL
from .ends import common_triangles, through_round
from .full import direct, stay_full
from .one_bend import route_with_bends
from .shapes import shape_blend
from .sink import route_by_sinking, stages_of

Method = Literal["sink", "full", "one_bend"]

_NAMES = {"sink": "Sink", "full": "Stay Full", "one_bend": "One Bend"}
_INSTEAD = {"sink": "Stay Full or One Bend", "full": "Sink or One Bend", "one_bend": "Stay Full"}

_UNSEEN = 0.02
"""Radians. A vertex that moves less stays within its own dot."""

_NOWHERE = "It ends where it began, because the two drawings are alike. Choose another target."


def morph(
    source: SphereTriangulation,
    target: SphereTriangulation | None = None,
    method: Method = "sink",
    *,
    unidirectional: bool = False,
    via_coherent: bool = False,
    seed: int = 0,
    progress: Progress = None,
) -> Morph:
    """A certified morph from ``source`` to ``target``, two embeddings of one graph.

    Parameters
    ----------
    source
        The drawing to start from.
    target
        By default a round, coherent embedding of the same graph; or a fat one, with a note, where
        that is out of reach or Stay Full would have to untwist a model's limbs; for a ``general``
        graph, its even drawing. Vertices are matched by their names if both have them, else by
        their numbers, or if the graphs then differ, by the isomorphism that moves them least.
    method
        ``"sink"``: rotate, sink, planar morph, unsink, rotate back. ``"one_bend"``: the same along
        a seam, with at most one bend an edge. ``"full"``: no face ever everts.
    unidirectional
        Make the planar stage from steps that each move all vertices in parallel. Small graphs only.
    via_coherent
        Always go by way of a coherent drawing, as the paper does, even if there is a shorter way.
        With no target that drawing is the end.
    seed
        The same seed gives the same morph.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    Morph
        Its first key is the source and its last the target, in float32. Helpers may differ.

    Raises
    ------
    MatchError
        If the drawings draw different graphs or different embeddings, such as mirror images.
    MorphError
        If this method's morph cannot be certified. No other method is tried in its place.

    References
    ----------
    Erickson and Howard, Section 2.4 and Theorem 2.6 for ``"sink"``, and Corollaries 3.6 and 3.7
    for ``"one_bend"``. The paper leaves full morphs open (Section 7).

    Examples
    --------
    >>> [stage.name for stage in sm.morph(sm.examples.shaddock(0.5), method="full").stages]
    ['Stay Full']
    """
    check_triangulation(source)
    check_triangulation(source if target is None else target)
    random = generator(seed)
    one_of(method, "method", list(_NAMES))
    unidirectional = flag(unidirectional, "unidirectional")
    detour = flag(via_coherent, "via_coherent") and target is not None
    check_progress(progress)
    if unidirectional and method == "full":
        raise InputError("Stay Full has no planar stage to make unidirectional.")
    if unidirectional:
        _check_few(source)
    report(progress, 0.0, "Finding the target")
    source = stored(source, "source")
    notes: list[str] = []
    if target is None:
        nearby = method == "full" and not via_coherent
        target, notes = ending(source, part(progress, 0.0, 0.4), nearby)
        progress = part(progress, 0.4, 1.0)
    else:
        target = stored(match(source, target), "target")
    if _is_in_place(source, target):
        notes.append(_NOWHERE)

    def stages(
        start: SphereTriangulation, end: SphereTriangulation, work: Progress
    ) -> list[Segment]:
        if unidirectional:
            _check_few(start)
        if method == "full":
            return _full(start, end, detour, random, work)
        return _southern(start, end, method, unidirectional, detour, random, work)

    try:
        if _needs_overlay(source, target):
            start, end = common_triangulation(source, target, part(progress, 0.0, 0.3))
            ends, moves = (bare(start), bare(end)), None
            if method == "full" and not detour:
                moves = direct(*ends) or shape_blend(start, end, part(progress, 0.3, 0.7))
            segments = marked(moves or stages(*ends, part(progress, 0.7, 0.95)), start)
        else:
            segments = stages(source, target, part(progress, 0.0, 0.95))
        return assemble(segments, source, notes, progress=part(progress, 0.95, 1.0))
    except MorphError as error:
        raise MorphError(
            f"{_NAMES[method]} cannot certify this morph. {error} Try {_INSTEAD[method]}."
        ) from error


def _is_in_place(source: SphereTriangulation, target: SphereTriangulation) -> bool:
    own = source.graph_vertices
    return bool(angles(unit(source.vertices[:own]), unit(target.vertices[:own])).max() < _UNSEEN)


def _check_few(t: SphereTriangulation) -> None:
    if len(t.vertices) > MAX_UNIDIRECTIONAL:
        hidden = ", hidden ones included" if len(t.added_vertices) else ""
        raise LimitError(
            f"Unidirectional steps take a key for each edge, so they stop at {MAX_UNIDIRECTIONAL} "
            f"vertices and this graph has {len(t.vertices):,}{hidden}. Turn that option off."
        )


def _needs_overlay(source: SphereTriangulation, target: SphereTriangulation) -> bool:
    """Only a 3-connected graph has a drawing with convex faces, in which to change diagonals."""
    if source.general or target.general:
        return True
    return common_triangles(source, target) is None and not is_polyhedral(embedding_of(source))


def _full(
    source: SphereTriangulation,
    target: SphereTriangulation,
    detour: bool,
    random: np.random.Generator,
    progress: Progress,
) -> list[Segment]:
    for role, t in (("source", source), ("target", target)):
        if t.everted is not None:
            raise MorphError(f"The {role} has an everted face, so it is not full.")
    ends = common_triangles(source, target)
    if detour:
        # Each part is a stage of its own, or pulling the path taut would undo the detour.
        there, back = through_round(source, target, part(progress, 0.0, 0.1))
        first = _full(*there, False, random, part(progress, 0.1, 0.55))
        return first + _full(*back, False, random, part(progress, 0.55, 1.0))
    if segments := direct(*(ends or (source, target))):
        return segments
    parts = [ends] if ends else through_round(source, target, part(progress, 0.0, 0.1))
    return stay_full(parts, random, part(progress, 0.1, 1.0))


def _southern(
    source: SphereTriangulation,
    target: SphereTriangulation,
    method: Method,
    unidirectional: bool,
    detour: bool,
    random: np.random.Generator,
    progress: Progress,
) -> list[Segment]:
    find_route = route_by_sinking if method == "sink" else route_with_bends
    if not detour and (ends := common_triangles(source, target)):
        try:
            return stages_of([find_route(ends, unidirectional, random, progress)])
        except MorphError:
            source, target = ends
    parts = through_round(source, target, part(progress, 0.0, 0.1))
    steps = part(progress, 0.1, 0.55), part(progress, 0.55, 1.0)
    return stages_of(
        [
            find_route(ends, unidirectional, random, step)
            for ends, step in zip(parts, steps, strict=True)
        ]
    )

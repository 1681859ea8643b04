"""``morph``: from one embedding to another, by the method that the caller chooses."""

from typing import Literal

import numpy as np

from ...arguments import check_progress, flag, generator, one_of
from ...errors import InputError, LimitError, MorphError
from ...geometry.triangulation import SphereTriangulation, check_triangulation
from ...progress import Progress, part, report
from ..matching import match
from ..morph import Morph
from ..round.drawing import round_embedding
from ..segments import Segment, assemble, own_count, stored
from ..stages.planar import MAX_UNIDIRECTIONAL
from .full import direct, stay_full
from .hops import common_triangles, through_round
from .one_bend import route_with_bends
from .sink import route_by_sinking, stages_of

Method = Literal["sink", "full", "one_bend"]

_NAMES = {"sink": "Sink", "full": "Stay Full", "one_bend": "One Bend"}
_INSTEAD = {"sink": "Stay Full or One Bend", "full": "Sink or One Bend", "one_bend": "Stay Full"}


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
        By default a round, coherent embedding of the same graph. If its faces are not the
        source's, its vertices are matched by the isomorphism that moves them least.
    method
        ``"sink"``: rotate, sink, planar morph, unsink, rotate back. ``"one_bend"``: the same along
        a seam, with at most one bend an edge. ``"full"``: no face ever everts.
    unidirectional
        Make the planar stage from steps that each move all vertices in parallel. Small graphs only.
    via_coherent
        Always go by way of a coherent drawing, as the paper does, even if there is a shorter way.
        With no target that drawing is the end, so this changes nothing.
    seed
        The same seed gives the same morph.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    Morph
        Its first key is the source and its last the target, in float32.

    Raises
    ------
    MatchError
        If the drawings are mirror images or draw different graphs.
    MorphError
        If this method's morph cannot be certified. No other method is tried in its place.

    References
    ----------
    Erickson and Howard, Section 2.4 and Theorem 2.6 for ``"sink"``, and Corollaries 3.4 and 3.5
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
    if unidirectional and len(source.vertices) > MAX_UNIDIRECTIONAL:
        raise LimitError(
            f"Unidirectional steps take a key for each edge, so they stop at {MAX_UNIDIRECTIONAL} "
            f"vertices and this graph has {len(source.vertices):,}. Turn that option off."
        )
    report(progress, 0.0, "Finding the target")
    source = stored(source, "source")
    if target is None:
        target = round_embedding(source, progress=part(progress, 0.0, 0.15))
    else:
        target = stored(match(source, target), "target")
    work, check = part(progress, 0.15, 0.95), part(progress, 0.95, 1.0)
    try:
        if method == "full":
            segments = _full(source, target, detour, work)
        else:
            segments = _southern(source, target, method, unidirectional, detour, random, work)
        return assemble(segments, own_count(source), progress=check)
    except MorphError as error:
        raise MorphError(
            f"{_NAMES[method]} cannot certify this morph. {error} Try {_INSTEAD[method]}."
        ) from error


def _full(
    source: SphereTriangulation, target: SphereTriangulation, detour: bool, progress: Progress
) -> list[Segment]:
    for role, t in (("source", source), ("target", target)):
        if t.everted is not None:
            raise MorphError(f"The {role} has an everted face, so it is not full.")
    hop = common_triangles(source, target)
    if detour:
        # Each hop is a stage of its own, or pulling the path taut would undo the detour.
        there, back = through_round(source, target, part(progress, 0.0, 0.1))
        first = _full(*there, False, part(progress, 0.1, 0.55))
        return first + _full(*back, False, part(progress, 0.55, 1.0))
    if segments := direct(*(hop or (source, target))):
        return segments
    hops = [hop] if hop else through_round(source, target, part(progress, 0.0, 0.1))
    return stay_full(hops, part(progress, 0.1, 1.0))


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
    if not detour and (hop := common_triangles(source, target)):
        try:
            return stages_of([find_route(hop, unidirectional, random, progress)])
        except MorphError:
            source, target = hop
    hops = through_round(source, target, part(progress, 0.0, 0.1))
    steps = part(progress, 0.1, 0.55), part(progress, 0.55, 1.0)
    return stages_of(
        [
            find_route(hop, unidirectional, random, step)
            for hop, step in zip(hops, steps, strict=True)
        ]
    )

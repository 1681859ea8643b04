"""The sink: a rotation that brings the pole up, then one blend along the longitudes."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ...analysis import sinkability
from ...analysis.program import paper_heights
from ...analysis.sinking import check_sinkable
from ...arguments import as_pole, check_progress, one_of
from ...errors import MeshError, MorphError
from ...geometry.arrays import Floats, Ints, angles, norm, rounded, unit, widths
from ...geometry.poles import UP, clearance, nudges, poles_at
from ...geometry.rotations import upright
from ...geometry.triangulation import SphereTriangulation
from ...progress import Progress, part, report
from ..certificate import unsafe_faces
from ..marking import bare, marked
from ..morph import Morph
from ..segments import Segment, assemble, stored
from ..stage import Kind
from .centring import centred, convex_corners, even_heights, framed
from .hidden_edges import sinkable_alternatives
from .outlines import is_outlines, shapely_heights
from .rotation import rotate

Solution = Literal["centred", "paper"]

ROOMY = 2e-6
"""Radians. Blender's own rounding between keys, about 2e-7, cannot fold a face this wide."""

_TOUCHING = 1e-3
"""Radians. A thin sink from a pole this near an edge is the pole's fault, so a nudge may help."""

_GUESSED = 1000
"""Vertices. A smaller drawing is centred in a moment from the paper's solution."""

_NUDGES = 6
"""Poles to try where the given one fails. They come best first, so later ones seldom help."""


@dataclass(frozen=True, eq=False)
class Sunk:
    """A drawing, its turned copy with the pole at +Z, and that copy's southern key.

    The turned copy may have more vertices than the drawing: the bends along a seam.
    """

    drawing: SphereTriangulation
    rotation: Floats
    turned: SphereTriangulation
    north: int
    key: Floats
    room: float
    """The width of the key's thinnest face."""
    seam: Ints = field(default_factory=lambda: np.empty((0, 2), dtype=np.int64))

    def rotating(self) -> Segment:
        """The stage from the drawing to its turned copy."""
        start = self.drawing.vertices
        return rotate(self.drawing, start, self.rotation, self.turned.vertices[: len(start)])

    def segment(self, kind: Kind, keys: list[Floats]) -> Segment:
        """A stage on the turned copy's triangles."""
        return Segment(kind, keys, self.turned.faces, self.turned.face_polygons, self.seam)

    def sinking(self) -> Segment:
        """The stage from the turned copy to the southern key."""
        return self.segment("sink", [self.turned.vertices, self.key])


def sink(
    t: SphereTriangulation,
    pole: ArrayLike = UP,
    *,
    solution: Solution = "centred",
    progress: Progress = None,
) -> Morph:
    """Turn ``pole`` to +Z if needed, then move every vertex down its longitude to z < 0.

    Parameters
    ----------
    t
        The triangulation.
    pole : (3,)
        North: any non-zero vector. It is nudged if its axis meets a vertex or an edge.
    solution
        ``"centred"`` spreads fat faces over the hemisphere. ``"paper"`` heads for the paper's
        solution, the Awartani–Henderson embedding, and stops short of its flat down-faces.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    Morph
        A rotation, unless the pole is +Z already, and the sink.

    Raises
    ------
    NotSinkableError
        If no longitudinal morph from this pole reaches the southern hemisphere. Where hidden edges
        are in the way, others are tried first.
    MorphError
        If one does, but float32 cannot hold it.

    References
    ----------
    Erickson and Howard, Lemma 2.1 and Corollary 2.3 for the motion, and Theorems 3.5 and 5.3
    for the paper's solution.

    Examples
    --------
    >>> sunk = sm.sink(sm.examples.schonhardt(0.3))
    >>> bool((sunk.keys[-1, :, 2] < 0).all())
    True
    """
    one_of(solution, "solution", ("centred", "paper"))
    check_progress(progress)
    report(progress, 0.0, "Testing sinkability")
    verdict, notes = sinkability(t, pole), []
    if verdict.depends_on_hidden_edges and (
        other := next(sinkable_alternatives(t, verdict.pole, part(progress, 0.0, 0.1)), None)
    ):
        t, verdict = other, sinkability(other, pole)
        notes.append("The drawing's own hidden edges do not sink from here, so others were used.")
    check_sinkable(verdict)
    moving = bare(t) if t.general else t
    found = _sunk_at_or_near(moving, verdict.pole, solution, part(progress, 0.1, 0.9))
    if solution == "centred" and is_outlines(t):
        found = _keeping_shapes(found)
    if verdict.nudged or not np.array_equal(found.rotation, upright(verdict.pole)):
        degrees = np.degrees(angles(unit(as_pole(pole)), found.rotation[2]))
        why = "its axis met a vertex or an edge" if verdict.nudged else "float32 needed more room"
        notes.append(f"The pole was nudged by {degrees:.2g}°: {why}.")
    rotating = found.rotating()
    if np.array_equal(unit(as_pole(pole)), UP):
        rotating = replace(rotating, kind="nudge")
    segments = [rotating, found.sinking()]
    segments = marked(segments, t) if t.general else segments
    return assemble(segments, t, notes, part(progress, 0.9, 1.0))


def _sunk_at_or_near(
    t: SphereTriangulation, pole: Floats, solution: Solution, progress: Progress
) -> Sunk:
    """The sink from ``pole``, or from a nudged pole if that fails or all but touches an edge."""
    start = stored(t)
    exact, failure = None, None
    try:
        exact = sunk_from(start, upright(pole), solution, progress)
        if exact.room > ROOMY or clearance(t, pole) > _TOUCHING:
            return exact
    except MorphError as error:
        failure = error
    tries = _NUDGES if exact is None else 1
    for nudged in islice(nudges(t, pole), tries):
        with suppress(MorphError):
            found = sunk_from(start, upright(nudged), solution, progress)
            if exact is None or found.room > 10 * exact.room:
                return found
    if exact is None:
        other = "the centred solution, or " if solution == "paper" else ""
        raise MorphError(
            f"This pole is a sinking direction, but the sink cannot be certified. {failure} "
            f"Try {other}a pole from Find Sinking Direction."
        )
    return exact


def sunk_from(
    t: SphereTriangulation,
    rotation: Floats,
    solution: Solution = "centred",
    progress: Progress = None,
) -> Sunk:
    """The sink of ``t`` after ``rotation``."""
    turned = t
    if not np.array_equal(rotation, np.eye(3)):
        try:
            turned = t.moved(rounded(t.vertices @ rotation.T))
        except MeshError as error:
            raise MorphError("Some faces are too thin to be turned in float32.") from error
    return sunk(t, rotation, turned, solution, progress)


def sunk(
    drawing: SphereTriangulation,
    rotation: Floats,
    turned: SphereTriangulation,
    solution: Solution = "centred",
    progress: Progress = None,
) -> Sunk:
    """Sink ``turned`` along +Z; ``MorphError`` if that cannot be done in float32."""
    poles = poles_at(turned, np.array(UP))
    if poles is None or not sinkability(turned).sinkable:
        raise MorphError("The pole is within float32 rounding of poles that do not sink.")
    points = turned.vertices.copy()
    corners = turned.faces[poles.north]
    with np.errstate(all="ignore"):
        heights = paper_heights(turned, poles)
        needed = max(0.0, float((points[:, 2] / -heights).max()))
        # The paper stops half way between crossing the equator and reaching the flat solution.
        factor = 1 + 2 * needed if solution == "paper" else 1.2 * needed + 1e-3
        points[:, 2] += factor * heights
        if poles.north != poles.south:
            with suppress(np.linalg.LinAlgError):
                points[:, 2] = framed(points, corners)
        if solution == "centred":
            convex = convex_corners(turned, poles.north)
            worth_a_guess = len(points) > _GUESSED and poles.north != poles.south
            guess = even_heights(turned.vertices) if worth_a_guess else None
            points[:, 2] = centred(points, turned.faces, poles.north, convex, guess, progress)
        return _checked(drawing, rotation, turned, poles.north, points)


def _keeping_shapes(found: Sunk) -> Sunk:
    """A sink that keeps the shapes of outlines, if one has room enough; or else ``found``."""
    turned, north = found.turned, found.north
    with np.errstate(all="ignore"), suppress(np.linalg.LinAlgError):
        for heights in shapely_heights(turned.vertices, found.key, turned.faces, north):
            points = np.column_stack([turned.vertices[:, :2], heights])
            with suppress(MorphError):
                other = _checked(found.drawing, found.rotation, turned, north, points)
                if other.room >= min(ROOMY, found.room) / 2:
                    return other
    return found


def _checked(
    drawing: SphereTriangulation,
    rotation: Floats,
    turned: SphereTriangulation,
    north: int,
    points: Floats,
) -> Sunk:
    """The sink of ``turned`` to ``points``, if it holds in float32."""
    # One power of two for all keeps the longitudes exact and every length at least 1.
    key = rounded(np.ldexp(points, max(0, 1 - int(np.frexp(norm(points).min())[1]))))
    if len(unsafe_faces(turned.vertices, key, turned.faces)) or not (key[:, 2] < 0).all():
        raise MorphError("The sunk faces are too thin for float32.")
    room = np.delete(widths(key, turned.faces), north).min()
    return Sunk(drawing, rotation, turned, north, key, float(room))

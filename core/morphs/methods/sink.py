"""The paper's strategy (Section 2.4): rotate, sink, planar morph, unsink, rotate back."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...analysis import survey
from ...errors import MorphError
from ...geometry.arrays import Floats, Ints, widths
from ...geometry.poles import settle
from ...geometry.rotations import upright
from ...geometry.triangulation import SphereTriangulation
from ...progress import Progress, part, report
from ..segments import Segment
from ..stages.planar import planar_keys
from ..stages.rotation import rotate
from ..stages.sink import ROOMY, Sunk, sunk_from
from .ends import Ends
from .pole_choice import face_order, facing, poles_in


@dataclass(frozen=True, eq=False)
class Route:
    """A morph's way through the southern hemisphere."""

    start: Sunk
    planar: list[Segment]
    end: Sunk

    def room(self) -> float:
        """The width of the thinnest face at any key in the south."""
        return min(
            float(np.partition(widths(key, segment.faces), 1)[1])
            for segment in self.planar
            for key in segment.keys
        )


def stages_of(routes: list[Route]) -> list[Segment]:
    """The routes one after another, with a single rotation between each two."""
    segments = [routes[0].start.rotating()]
    for route, following in zip(routes, [*routes[1:], None], strict=True):
        end = route.end
        segments += [route.start.sinking(), *route.planar, end.sinking().reversed("unsink")]
        if following is None:
            segments.append(end.rotating().reversed("rotate_back"))
        else:
            own = end.drawing.graph_vertices
            matrix = following.start.rotation @ end.rotation.T
            turned = end.turned.vertices[: len(end.drawing.vertices)]
            segments.append(
                rotate(end.drawing, turned, matrix, following.start.turned.vertices[:own])
            )
    return segments


def planar_stage(start: Sunk, end: Floats, unidirectional: bool, progress: Progress) -> Segment:
    """The planar morph from a sunk drawing to another southern key on the same triangles."""
    keys = planar_keys(start.key, end, start.turned.faces, start.north, unidirectional, progress)
    return start.segment("planar", keys)


def tries_for(t: SphereTriangulation) -> int:
    """How many poles are worth comparing: many for a small graph, one for a large one."""
    return int(np.clip(3000 // len(t.vertices), 1, 8))


def best_route(routes: Iterator[Route], failure: str) -> Route:
    """The first route with room for Blender's own rounding, or the roomiest of a few."""
    found: list[tuple[float, Route]] = []
    for route in routes:
        found.append((route.room(), route))
        if found[-1][0] > ROOMY or len(found) >= 2 * tries_for(route.start.drawing):
            break
    if not found:
        raise MorphError(failure)
    return max(found, key=lambda pair: pair[0])[1]


def route_by_sinking(
    ends: Ends, unidirectional: bool, random: np.random.Generator, progress: Progress
) -> Route:
    """Sink both ends from poles in one face, and join them in the plane."""
    return best_route(
        _routes(ends, unidirectional, random, progress),
        "No face was found from which both drawings sink with faces wide enough for float32.",
    )


def _routes(
    ends: Ends, unidirectional: bool, random: np.random.Generator, progress: Progress
) -> Iterator[Route]:
    start, end = ends
    tries = tries_for(start)
    order = face_order(start, end)[: 48 * tries]
    attempts = 0
    for batch in np.array_split(order, -(-len(order) // (6 * tries))):
        report(progress, 0.0, "Looking for poles")
        poles = [_sinking_poles(t, batch, random) for t in ends]
        pairs = []
        for face in [face for face in batch.tolist() if face in poles[0] and face in poles[1]]:
            attempts += 1
            try:
                first = sunk_from(
                    start, upright(poles[0][face]), progress=part(progress, 0.05, 0.35)
                )
                rotation = facing(end, poles[1][face], first.turned.vertices)
                last = sunk_from(end, rotation, progress=part(progress, 0.35, 0.65))
            except MorphError:
                continue
            if first.north == last.north:
                pairs.append((first, last))
            if len(pairs) == tries:
                break
        # The order of the faces decides between sinks that are about as fat as each other.
        rooms = np.array([min(first.room, last.room) for first, last in pairs])
        for index in np.argsort(-np.minimum(rooms, rooms.max(initial=0) / 2), kind="stable"):
            first, last = pairs[index]
            try:
                stage = planar_stage(first, last.key, unidirectional, part(progress, 0.65, 1.0))
            except MorphError:
                continue
            yield Route(first, [stage], last)
        if attempts > 6 * tries:
            return


def _sinking_poles(
    t: SphereTriangulation, faces: Ints, random: np.random.Generator
) -> dict[int, Floats]:
    """For each face that has one, the best sinking direction found in it."""
    poles = poles_in(t, faces, 1 + tries_for(t), random, spread=0.75)
    works = survey(t, poles.reshape(-1, 3)).sinkable.reshape(poles.shape[:2])
    return {
        int(face): settle(t, tried[answers.argmax()]).pole
        for face, tried, answers in zip(faces, poles, works, strict=True)
        if answers.any()
    }

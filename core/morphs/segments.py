"""Stages as the strategies make them, each with its own keys, and joining them into a Morph."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from ..errors import MeshError, MorphError
from ..geometry.arrays import Floats, Ints
from ..geometry.rounding import rounded_drawing
from ..geometry.triangulation import SphereTriangulation
from ..limits import check_keys
from ..progress import Progress
from .morph import Morph
from .stage import NAMES, Kind, Stage


@dataclass(frozen=True, eq=False)
class Segment:
    """A stage with its keys, in its own numbering: the graph's vertices, then its helpers."""

    kind: Kind
    keys: Sequence[Floats]
    faces: Ints
    face_polygons: Ints
    seam: Ints = field(default_factory=lambda: np.empty((0, 2), dtype=np.int64))
    turn: Floats | None = None
    given_name: str | None = None
    graph_edges: Ints | None = None

    @property
    def name(self) -> str:
        """The name that a caller gave the stage, or else its kind's."""
        return NAMES[self.kind] if self.given_name is None else self.given_name

    def reversed(self, kind: Kind) -> "Segment":
        """The same motion, backward."""
        turn = None if self.turn is None else -self.turn
        return replace(self, kind=kind, keys=self.keys[::-1], turn=turn)


def stored(t: SphereTriangulation, role: str = "drawing") -> SphereTriangulation:
    """``t`` as a key holds it: lengths near 1, by powers of two, and rounded to float32."""
    try:
        return rounded_drawing(t)
    except MeshError as error:
        raise MorphError(
            f"The {role} has faces too thin for the float32 numbers that Blender stores. {error} "
            "Widen them first."
        ) from error


def assemble(
    segments: Iterable[Segment],
    graph: SphereTriangulation | Morph,
    notes: Iterable[str] = (),
    progress: Progress = None,
) -> Morph:
    """Join segments of a ``graph`` end to start, and certify. Those with one key are left out.

    A helper that the next segment does not take over, at the same index and place, stays where it
    is, and the next segment's helper gets a vertex of its own.
    """
    own = graph.graph_vertices
    moving = [segment for segment in segments if len(segment.keys) > 1]
    columns = [np.arange(len(moving[0].keys[0]))]
    total = len(columns[0])
    for before, after in pairwise(moving):
        ends, starts = before.keys[-1], after.keys[0]
        common = min(len(ends), len(starts))
        kept = np.flatnonzero((ends[:common] == starts[:common]).all(axis=1))
        if not np.array_equal(kept[:own], np.arange(own)):
            raise MorphError(f"“{after.name}” does not start where “{before.name}” ends.")
        new = np.setdiff1d(np.arange(len(starts)), kept)
        ids = np.empty(len(starts), dtype=np.int64)
        ids[kept], ids[new] = columns[-1][kept], total + np.arange(len(new))
        columns.append(ids)
        total += len(new)
    count = 1 + sum(len(segment.keys) - 1 for segment in moving)
    check_keys(count, total)
    keys = np.empty((count, total, 3), dtype=np.float32)
    for segment, ids in zip(moving[::-1], columns[::-1], strict=True):
        keys[0, ids] = segment.keys[0]
    stages: list[Stage] = []
    for segment, ids in zip(moving, columns, strict=True):
        first = stages[-1].last if stages else 0
        for index, key in enumerate(segment.keys[1:], first + 1):
            keys[index] = keys[index - 1]
            keys[index, ids] = key
        layout = ids[segment.faces], segment.face_polygons, ids[segment.seam]
        edges = None if segment.graph_edges is None else ids[segment.graph_edges]
        stages.append(Stage(segment.name, first, index, *layout, segment.kind, segment.turn, edges))
    return Morph(keys, stages, notes, graph_vertices=own, names=graph.names, progress=progress)

"""What a clip shows about a drawing and a pole: shellings, witnesses, and the board of verdicts."""

from dataclasses import dataclass, field

import numpy as np

from ..analysis import directed_graphs, shellability, sinkability, spectral_radius
from ..errors import InputError
from ..geometry.arrays import Floats, Ints, frozen
from ..geometry.triangulation import SphereTriangulation
from ..morphs.morph import Morph

_NONE = frozen(np.empty(0, dtype=np.int64))


@dataclass(frozen=True, eq=False)
class Findings:
    """The exact witnesses for one key of a morph, as faces of ``morph.stages[stage]``.

    Attributes
    ----------
    key, stage
        The key, and the stage whose triangles are shown at it.
    order
        The faces that can be shelled, in order: all of them, unless there is a cycle.
    cycle
        Faces of which each is just north of the next. Empty if the drawing is shellable.
    ring
        The faces that forbid a sink. Empty if the drawing is sinkable.
    turns : (f,)
        As ``DirectedGraphs.turns``.

    References
    ----------
    Erickson and Howard, Lemma 3.1 and Section 5.
    """

    key: int
    stage: int
    order: Ints
    cycle: Ints
    ring: Ints
    turns: Ints = field(default_factory=lambda: _NONE)


@dataclass(frozen=True, eq=False)
class Cue:
    """What a clip's picture shows from one frame until the next cue.

    Attributes
    ----------
    frame
        When it starts.
    stage
        The stage whose triangles are in use, or ``None`` for the one that is playing.
    turns : (f,) or None
        Each face's turn in a shelling, from 1. Those with 0 stay blank.
    grows
        The frames in which the faces take their turns. With 0 all have had them.
    cycle, ring
        The faces to mark, as in ``Findings``.
    flat
        Whether it is seen in the plane.
    """

    frame: int
    stage: int | None = None
    turns: Ints | None = None
    grows: int = 0
    cycle: Ints = field(default_factory=lambda: _NONE)
    ring: Ints = field(default_factory=lambda: _NONE)
    flat: bool = False


def cue_of(morph: Morph, found: Findings, shows: str, frame: int, length: int) -> Cue:
    """The cue for what a kind of step ``shows`` of some findings."""
    if shows == "cycle":
        return Cue(frame, found.stage, cycle=found.cycle)
    if shows == "obstruction":
        blank = np.zeros(len(morph.stages[found.stage].faces), dtype=np.int64)
        return Cue(frame, found.stage, blank, ring=found.ring)
    if shows == "order":
        return Cue(frame, found.stage, found.turns, length)
    return Cue(frame, found.stage, found.turns, cycle=found.cycle)


@dataclass(frozen=True)
class Readout:
    """The board beside the sphere at one frame. With no verdicts, no board is shown.

    Attributes
    ----------
    coherent, shellable, sinkable
        The exact verdicts for that frame's drawing and pole.
    radius
        The spectral radius, which is below 1 exactly if the drawing is sinkable.
    value
        What is being varied, such as "Twist 12.5°".
    """

    coherent: bool | None = None
    shellable: bool | None = None
    sinkable: bool | None = None
    radius: float | None = None
    value: str = ""


def key_after(morph: Morph, played: int) -> tuple[int, int]:
    """The key at which a morph rests once so many stages are over, and the stage shown there."""
    return (morph.stages[played - 1].last, played - 1) if played else (0, 0)


def triangles_at(morph: Morph, stage: int, position: float) -> SphereTriangulation:
    """A stage's triangles at a fractional key index, without the vertices that they do not use."""
    used, faces = np.unique(morph.stages[stage].faces, return_inverse=True)
    key, share = int(position), position % 1
    points = morph.keys[key, used].astype(np.float64)
    if share:
        points = (1 - share) * points + share * morph.keys[key + 1, used].astype(np.float64)
    return SphereTriangulation(points, faces.reshape(-1, 3), morph.stages[stage].face_polygons)


def findings_at(morph: Morph, played: int, pole: Floats) -> Findings:
    """Of the drawing once ``played`` stages are over."""
    key, stage = key_after(morph, played)
    t = triangles_at(morph, stage, key)
    graphs, cycle = directed_graphs(t, pole), shellability(t, pole).cycle
    if cycle is None:
        return Findings(key, stage, graphs.partial_order, _NONE, _NONE, graphs.turns)
    verdict = sinkability(t, pole)
    ring = _NONE if verdict.sinkable else verdict.faces
    return Findings(key, stage, graphs.partial_order, cycle, ring, graphs.turns)


def check_true(needs: str | None, found: Findings) -> None:
    """Refuse a step whose caption would be untrue."""
    if needs == "stuck" and not len(found.cycle):
        raise InputError("At that place in the clip the drawing is shellable: it has no cycle.")
    if needs == "shellable" and len(found.cycle):
        raise InputError("At that place in the clip the shelling gets stuck: show its cycle.")
    if needs == "unsinkable" and not len(found.ring):
        raise InputError("At that place in the clip the drawing is sinkable: no faces forbid it.")


def readout_of(t: SphereTriangulation, pole: Floats, coherent: bool | None, value: str) -> Readout:
    """The verdicts for one drawing and pole. Rounding never takes the radius past 1."""
    if shellability(t, pole).shellable:
        return Readout(coherent, True, True, 0.0, value)
    sinkable, radius = sinkability(t, pole).sinkable, spectral_radius(t, pole)
    return Readout(
        coherent, False, sinkable, min(radius, 0.99) if sinkable else max(radius, 1), value
    )

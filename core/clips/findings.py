"""What a clip's still steps show of a drawing and a pole."""

from dataclasses import dataclass

import numpy as np

from ..analysis import directed_graphs, shellability, sinkability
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

    References
    ----------
    Erickson and Howard, Lemma 3.1 and Section 5.
    """

    key: int
    stage: int
    order: Ints
    cycle: Ints
    ring: Ints


def findings_at(morph: Morph, played: int, pole: Floats) -> Findings:
    """Of the drawing once ``played`` stages are over."""
    place = max(played - 1, 0)
    stage = morph.stages[place]
    key = stage.last if played else 0
    used, faces = np.unique(stage.faces, return_inverse=True)
    t = SphereTriangulation(morph.keys[key, used], faces.reshape(-1, 3))
    order, cycle = directed_graphs(t, pole).partial_order, shellability(t, pole).cycle
    if cycle is None:
        return Findings(key, place, order, _NONE, _NONE)
    verdict = sinkability(t, pole)
    return Findings(key, place, order, cycle, _NONE if verdict.sinkable else verdict.faces)


def check_shows(kind: str, found: Findings) -> None:
    """Refuse a step whose caption would be untrue."""
    if kind == "cycle" and not len(found.cycle):
        raise InputError("At that place in the clip the drawing is shellable: it has no cycle.")
    if kind == "shelled" and len(found.cycle):
        raise InputError("At that place in the clip the shelling gets stuck: show its cycle.")
    if kind == "ring" and not len(found.ring):
        raise InputError("At that place in the clip the drawing is sinkable: no faces forbid it.")

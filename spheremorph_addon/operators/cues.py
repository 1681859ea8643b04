"""What Draw on Sphere shows over a drawing. Its operators write here, and ``ui`` paints."""

import time
from dataclasses import dataclass, field

from bpy.types import Context

from ..tasks.arrays import Floats


@dataclass(frozen=True, eq=False)
class Cues:
    """Points are in the space of the object with this ``session_uid``.

    Attributes
    ----------
    rings, arcs
        What the mouse has hold of, or would make.
    obstacles
        The arcs that are in the way.
    words, is_refusal
        What a click would do, or why one did nothing.
    """

    uid: int = 0
    rings: list[Floats] = field(default_factory=list)
    arcs: list[Floats] = field(default_factory=list)
    obstacles: list[Floats] = field(default_factory=list)
    words: str = ""
    is_refusal: bool = False
    since: float = field(default_factory=time.monotonic)


_shown = [Cues()]


def current() -> Cues:
    """What is to be painted."""
    return _shown[0]


def show(context: Context, cues: Cues | None = None) -> None:
    """Paint these, or nothing, in place of the last."""
    old, new = _shown[0], cues or Cues()
    _shown[0] = new
    if context.region is not None and (old.words != new.words or new.rings or new.arcs):
        context.region.tag_redraw()

"""Showing a pole that the user is editing."""

from contextlib import suppress
from typing import Any

from ... import core
from .. import dependencies
from . import drawings, look

_QUICK = 20_000
"""Vertices up to which the overlays keep up with a dragged pole. Above, a test refreshes them."""


def show(obj: Any) -> None:
    """Move the axis and the overlays. A zero pole or a folded drawing waits for the next test."""
    if drawings.kind_of(obj) != "DRAWING" or look.modifier_of(obj) is None:
        return
    with suppress(core.SphereMorphError):
        pole = drawings.pole_of(obj)
        if pole.any():
            look.set_input(obj, "Pole", tuple(pole))
            look.set_input(obj, "Pole Is World Up", drawings.own_pole(obj) is None)
            if (
                len(obj.data.vertices) <= _QUICK
                and obj.mode == "OBJECT"
                and not dependencies.load()
            ):
                drawings.refresh(obj, drawings.triangulation_of(obj))

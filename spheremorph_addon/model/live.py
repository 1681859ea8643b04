"""Keeping a drawing's overlays and verdicts in step with its vertices and its pole."""

from contextlib import suppress

from bpy.types import Object

from ... import core
from .. import dependencies
from ..blender import meshes
from ..properties.access import stored_on
from ..tasks.verdicts import QUICK_VERTICES, examine
from . import direction_maps, drawings, look, verdicts


def show(obj: Object, t: "core.SphereTriangulation") -> None:
    """Bring everything up to date with ``t``, which the object holds. A large one needs a test."""
    drawings.refresh(obj, t)
    direction_maps.show_pole(obj)
    if len(t.vertices) <= QUICK_VERTICES:
        found = examine(t, drawings.pole_of(obj), None)
        verdicts.store(obj, found.verdicts)
        stored_on(obj).nudged = found.nudged


def show_pole(obj: Object) -> None:
    """Follow a new pole. One of no length, or a folded drawing, waits for the next test."""
    if drawings.kind_of(obj) != "DRAWING" or look.modifier_of(obj) is None:
        return
    with suppress(core.SphereMorphError):
        pole = drawings.pole_of(obj)
        if not pole.any():
            return
        look.set_input(obj, "Pole", tuple(pole))
        look.set_input(obj, "Pole Is World Up", drawings.own_pole(obj) is None)
        direction_maps.show_pole(obj)
        if is_quick(obj) and obj.mode == "OBJECT" and not dependencies.load():
            t = drawings.triangulation_of(obj)
            (show if was_tested(obj) else drawings.refresh)(obj, t)


def is_quick(obj: Object) -> bool:
    """Whether the drawing is small enough for its verdicts to keep up with the mouse."""
    return len(meshes.of(obj).vertices) <= QUICK_VERTICES


def was_tested(obj: Object) -> bool:
    """Whether the drawing has had verdicts, which should then never be left out of date."""
    return bool(len(stored_on(obj).verdicts)) and not drawings.is_reshaped(obj)

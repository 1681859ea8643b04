"""Showing, on the sphere, the faces that prove a No."""

from typing import Any

import numpy as np
from bpy.types import Context, Object

from ..blender import meshes, transaction
from ..model import attributes, drawings, look
from ..model.look import data
from ..properties.access import stored_on
from ..properties.fields import props
from ..scene import framing
from ..tasks.arrays import unit
from ..tasks.verdicts import SHELLABLE, Verdict
from .base import Operator, required_subject
from .select import WITNESSES, chosen_witness, no_witness, verdict_choice

_SHOWN = "sm_highlighted"
"""A custom property of the mesh: the verdict whose faces are highlighted."""


def _as_cycle(obj: Object, verdict: Verdict) -> bool:
    """Arrows follow the pole itself, so they cannot show a cycle that needs it nudged."""
    return verdict.name == SHELLABLE and not stored_on(obj).nudged


def is_shown(obj: Object, verdict: Verdict) -> bool:
    """Whether the modifier is showing this verdict's witness."""
    if look.modifier_of(obj) is None or not look.get_input(obj, "Show Witness"):
        return False
    lit = None if obj.mode == "EDIT" else attributes.read(meshes.of(obj), data.HIGHLIGHT)
    if lit is None:
        return _as_cycle(obj, verdict)
    return meshes.of(obj).get(_SHOWN) == verdict.name


class SPHEREMORPH_OT_show_witness(Operator):
    bl_idname = "spheremorph.show_witness"
    bl_label = "Show Witness"
    bl_description = "Show on the sphere the faces that prove an answer of No, or hide them again"

    verdict: str = verdict_choice()
    toggle: bool = props.BoolProperty(
        name="Toggle", description="Hide it if it is shown", default=True, options={"SKIP_SAVE"}
    )

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        found = WITNESSES.get(properties.verdict)
        return f"Show or hide {found[1]}" if found else cls.bl_description

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return super().obstacle(context) or no_witness(context)

    def run(self, context: Context) -> None:
        obj, verdict = required_subject(context), chosen_witness(context, self.verdict)
        hide = self.toggle and obj.mode == "OBJECT" and is_shown(obj, verdict)
        transaction.leave_edit_mode(context)
        t = drawings.triangulation_of(obj)
        drawings.refresh(obj, t)
        look.set_input(obj, "Show Witness", not hide)
        if hide:
            return
        if not _as_cycle(obj, verdict):
            look.highlight(obj, verdict.faces)
            look.set_input(obj, "Pole", tuple(drawings.pole_of(obj)))
            meshes.of(obj)[_SHOWN] = verdict.name
        if look.get_input(obj, "View") == "Polyhedron":
            look.set_input(obj, "View", "Sphere")
        if look.get_input(obj, "View") == "Sphere":
            corners = unit(t.vertices[t.faces[np.asarray(verdict.faces, dtype=np.int64)]])
            framing.turn_toward(context, obj, corners.reshape(-1, 3))
        tip = next(tip for name, tip in WITNESSES.values() if name == verdict.name)
        self.report({"INFO"}, f"Showing {tip}: {len(verdict.faces):,} in all.")


CLASSES = (SPHEREMORPH_OT_show_witness,)

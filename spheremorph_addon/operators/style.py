"""Small operators on a drawing's look."""

from bpy.types import Context, Object, Scene

from .. import render
from ..blender import transaction
from ..model import drawings, look, sources
from ..model.baked import timeline
from ..model.look import painted
from .base import Operator, required_subject, subject, unusable


def not_a_drawing(context: Context) -> str | None:
    """Why the subject is no drawing that can be styled, if it is none."""
    obj = subject(context)
    if (reason := unusable(obj)) or obj is None:
        return reason
    if not drawings.is_drawing(obj):
        return "Select a sphere triangulation or a morph"
    if not sources.is_editable(obj):
        return f"“{obj.name}” is linked from a library: make it local first"
    return None


class SPHEREMORPH_OT_restore_look(Operator):
    bl_idname = "spheremorph.restore_look"
    bl_label = "Restore Look"
    bl_description = (
        "Put back the default view, colours, widths and overlays, and the modifier if it was "
        "deleted. Removes a shelling animation and any keyframes on those settings"
    )

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return not_a_drawing(context)

    def run(self, context: Context) -> None:
        obj = required_subject(context)
        transaction.leave_edit_mode(context)
        restore(context.scene, obj)
        defaults, is_still = look.defaults(obj), not drawings.is_baked(obj)
        for name, entry in look.INPUTS.items():
            # A clip's shellings are among its steps, and no matter of style.
            if entry.style or (is_still and name in ("Shelling", "Shelled")):
                look.key_input(obj, name, [])
                look.set_input(obj, name, defaults.get(name, entry.default))
        if is_still:
            render.follow(obj)
        painted.show_in_viewports()


def restore(scene: Scene, obj: Object) -> None:
    """Give a drawing its modifier again, and a morph's modifier its keyframes."""
    lost = look.modifier_of(obj) is None
    drawings.refresh(obj, drawings.triangulation_of(obj))
    if lost and drawings.is_baked(obj):
        timeline.retime(obj, scene)


CLASSES = (SPHEREMORPH_OT_restore_look,)

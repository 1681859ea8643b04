"""Animate Shelling."""

from bpy.types import Context

from .. import render
from ..blender import meshes
from ..model import drawings, layouts, look, sources
from ..model.baked import uncertified_edits
from ..model.look import data
from ..properties import options
from ..scene import placement
from .base import add_drawing, required_subject
from .jobs import Job, Work


class SPHEREMORPH_OT_animate_shelling(Job):
    bl_idname = "spheremorph.animate_shelling"
    bl_label = "Animate Shelling"
    bl_description = (
        "Colour the faces in one by one, each after all its northern neighbours. If that gets "
        "stuck, show the cycle of faces that wait for each other"
    )

    frame_start: int = options.frame_start()
    length: int = options.length(120)

    def prepare(self, context: Context) -> Work:
        self.source = sources.read(context, required_subject(context))
        if self.source.in_place:
            uncertified_edits.check_can_be_keyed(sources.owner(self.source))
        return self.source.load

    def finish(self, context: Context, drawing: drawings.Drawing) -> None:
        obj = sources.owner(self.source)
        if self.source.in_place:
            drawings.refresh(obj, drawing.triangulation)
        else:
            obj = add_drawing(context, obj, drawing)
        placement.select_only(context, [obj])
        ranks = layouts.required(meshes.of(obj), data.RANK)
        placed, total = int((ranks > 0).sum()), len(ranks)
        scene, first = context.scene, self.option(context, "frame_start")
        given = self.properties.is_property_set("length")
        last = first + (self.length if given else min(max(10 * int(ranks.max()), 24), 160))
        look.set_input(obj, "Shelling", True)
        look.key_input(obj, "Shelled", [(first, 0.0), (last, 1.0)], "LINEAR")
        render.follow(obj)
        scene.frame_set(scene.frame_current, subframe=scene.frame_subframe)
        outcome = "All the faces are shelled"
        if placed < total:
            outcome = f"Not shellable from this pole: stuck after {placed:,} of {total:,} faces"
        self.report({"INFO"}, f"{outcome}. It plays from frame {first} to {last}.")


CLASSES = (SPHEREMORPH_OT_animate_shelling,)

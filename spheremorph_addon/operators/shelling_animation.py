"""Animate Shelling."""

from typing import Any

from ..progress import Progress
from ..properties import options
from ..scene import drawings, layouts, look, placement, render, sources
from ..scene.look import data
from .base import add_drawing, blaming, subject
from .jobs import Job, Work


class SPHEREMORPH_OT_animate_shelling(Job):
    bl_idname = "spheremorph.animate_shelling"
    bl_label = "Animate Shelling"
    bl_description = (
        "Colour the faces in one by one, each after all its northern neighbours. If that gets "
        "stuck, show the cycle of faces that wait for each other"
    )

    frame_start: options.frame_start()
    length: options.length(120)

    def prepare(self, context: Any) -> Work:
        obj = subject(context)
        with blaming(obj):
            source = sources.read(context, obj)
        if source.in_place:
            return lambda progress: (obj, None)

        def work(progress: Progress) -> tuple[Any, drawings.Drawing]:
            with blaming(obj):
                return obj, source.load_as_seen(progress)

        return work

    def finish(self, context: Any, result: tuple[Any, drawings.Drawing | None]) -> None:
        obj, drawing = result
        if drawing is None:
            drawings.refresh(obj, drawings.triangulation_of(obj))
        else:
            obj = add_drawing(context, obj, drawing)
        placement.select_only(context, [obj])
        ranks = layouts.required(obj.data, data.RANK)
        placed, total = int(ranks.max()), len(ranks)
        scene, first = context.scene, self.option(context, "frame_start")
        given = self.properties.is_property_set("length")
        last = first + (self.length if given else min(max(10 * placed, 24), 160))
        look.set_input(obj, "Shelling", True)
        look.key_input(obj, "Shelled", [(first, 0.0), (last, 1.0)], "LINEAR")
        render.follow(scene, obj)
        scene.frame_set(scene.frame_current, subframe=scene.frame_subframe)
        outcome = "All the faces are shelled"
        if placed < total:
            outcome = f"Not shellable from this pole: stuck after {placed:,} of {total:,} faces"
        self.report({"INFO"}, f"{outcome}. It plays from frame {first} to {last}.")


CLASSES = (SPHEREMORPH_OT_animate_shelling,)

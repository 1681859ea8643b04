"""Make Sphere Triangulation, and its variant that first keeps one piece and closes its holes."""

from typing import Any

from bpy.props import StringProperty

from ... import core
from ..progress import Progress, part
from ..scene import placement, sources
from ..scene.drawings import Drawing
from .base import (
    BYSTANDERS,
    add_drawing,
    behind,
    blaming,
    named_or_subject,
    remember,
    subject,
    unusable,
)
from .jobs import Job, Work


def _chosen(context: Any) -> list[Any]:
    """The selected objects, the subject first."""
    objects = [subject(context), *(behind(context, obj) for obj in context.selected_objects)]
    return [obj for obj in dict.fromkeys(objects) if obj is not None]


def summary(drawing: Drawing) -> str:
    """How a drawing was made, in a line."""
    return f"{drawing.method}." + (f" Repairs: {drawing.repairs}." if drawing.repairs else "")


class SPHEREMORPH_OT_make_triangulation(Job):
    bl_idname = "spheremorph.make_triangulation"
    bl_label = "Make Sphere Triangulation"
    bl_description = (
        "Draw each selected mesh's vertices and edges on a sphere, with no edges crossing, as a "
        "new object. Any closed mesh without handles works; the original is not changed"
    )

    @classmethod
    def obstacle(cls, context: Any) -> str | None:
        reasons = [unusable(obj) for obj in _chosen(context) or [None]]
        return reasons[0] if all(reasons) else None

    def prepare(self, context: Any) -> Work:
        self._refused: list[tuple[Any, Exception]] = []
        chosen = []
        for obj in _chosen(context):
            try:
                if not (reason := unusable(obj)):
                    chosen.append(sources.read(context, obj))
                elif obj.type not in BYSTANDERS:
                    raise core.InputError(f"{reason}.")
            except core.SphereMorphError as error:
                self._refused.append((obj, error))
        refused = self._refused

        def work(progress: Progress) -> list[tuple[Any, Drawing]]:
            made = []
            for index, source in enumerate(chosen):
                step = part(progress, index / len(chosen), (index + 1) / len(chosen))
                try:
                    made.append((source.obj, source.load_as_seen(step)))
                except core.Cancelled:
                    raise
                except core.SphereMorphError as error:
                    refused.append((source.obj, error))
            if not made:
                with blaming(refused[0][0]):
                    raise refused[0][1]
            return made

        return work

    def finish(self, context: Any, result: list[tuple[Any, Drawing]]) -> None:
        made = [add_drawing(context, obj, drawing) for obj, drawing in result]
        placement.select_only(context, made)
        for obj, drawing in result:
            self.report({"INFO"}, f"“{obj.name}”: {summary(drawing)}")
        for obj, error in self._refused:
            remember(context, obj, error, skipped=True)
            self.report({"WARNING"}, f"Skipped “{obj.name}”: {error}")


class SPHEREMORPH_OT_salvage(Job):
    bl_idname = "spheremorph.salvage"
    bl_label = "Keep Largest Piece, Close Holes"
    bl_description = (
        "Make a sphere triangulation of the mesh's largest piece, with its holes closed. "
        "The original is not changed"
    )

    object_name: StringProperty(options={"HIDDEN", "SKIP_SAVE"})

    def prepare(self, context: Any) -> Work:
        obj = self._source = named_or_subject(context, self.object_name)
        source = sources.read(context, obj, salvage=True)

        def work(progress: Progress) -> Drawing:
            with blaming(obj):
                return source.load_as_seen(progress)

        return work

    def finish(self, context: Any, result: Drawing) -> None:
        placement.select_only(context, [add_drawing(context, self._source, result)])
        self.report({"INFO"}, summary(result))


CLASSES = (SPHEREMORPH_OT_make_triangulation, SPHEREMORPH_OT_salvage)

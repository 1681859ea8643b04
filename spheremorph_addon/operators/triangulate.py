"""Make Sphere Triangulation: a drawing of each selected mesh."""

from functools import partial

from bpy.types import Context, Object

from ... import core
from ..model import sources
from ..scene import placement
from ..tasks.sources import Drawing, Source, blaming, load_some
from .base import BYSTANDERS, add_drawing, drawing_of_map, remember, subject, unusable
from .jobs import Job, Work


def _chosen(context: Context) -> list[Object]:
    """The selected objects, the subject first."""
    objects = [
        subject(context),
        *(drawing_of_map(context, obj) for obj in context.selected_objects),
    ]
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
    def obstacle(cls, context: Context) -> str | None:
        reasons = [unusable(obj) for obj in _chosen(context)] or [unusable(None)]
        return reasons[0] if all(reasons) else None

    def prepare(self, context: Context) -> Work:
        self._refused: list[tuple[Object, Exception]] = []
        self._sources: list[Source] = []
        for obj in _chosen(context):
            try:
                if not (reason := unusable(obj)):
                    self._sources.append(sources.read(context, obj))
                elif obj.type not in BYSTANDERS:
                    raise core.InputError(f"{reason}.")
            except core.SphereMorphError as error:
                self._refused.append((obj, error))
        if not self._sources:
            obj, refusal = self._refused[0]
            with blaming(obj.session_uid):
                raise refusal
        return partial(load_some, self._sources)

    def finish(self, context: Context, result: list[Drawing | core.SphereMorphError]) -> None:
        outcomes = list(zip(map(sources.owner, self._sources), result, strict=True))
        drawn = [(obj, one) for obj, one in outcomes if isinstance(one, Drawing)]
        self._refused += [(obj, one) for obj, one in outcomes if not isinstance(one, Drawing)]
        placement.select_only(context, [add_drawing(context, *pair) for pair in drawn])
        for obj, drawing in drawn:
            self.report({"INFO"}, f"“{obj.name}”: {summary(drawing)}")
        for obj, error in self._refused:
            remember(context, obj, error, skipped=True)
            self.report({"WARNING"}, f"Skipped “{obj.name}”: {error}")


CLASSES = (SPHEREMORPH_OT_make_triangulation,)

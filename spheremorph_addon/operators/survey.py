"""Direction Map, and taking the pole from a point on one."""

from dataclasses import replace
from typing import Any

import numpy as np
from bpy.props import FloatVectorProperty
from bpy_extras import view3d_utils

from ... import core
from ..progress import Progress, part
from ..properties import options
from ..scene import direction_maps, drawings, placement, sources
from .analyse import examine, record
from .base import Operator, add_drawing, subject
from .jobs import NAVIGATION, Job, Work


class SPHEREMORPH_OT_direction_map(Job):
    bl_idname = "spheremorph.direction_map"
    bl_label = "Direction Map"
    bl_description = (
        "Try thousands of poles, and show them on a sphere: yellow where the drawing is "
        "shellable, blue where it is only sinkable, grey where it is neither"
    )

    detail: options.detail()

    def prepare(self, context: Any) -> Work:
        source = sources.read(context, subject(context))
        grid = direction_maps.cells(self.option(context, "detail"))

        def work(progress: Progress) -> tuple[Any, ...]:
            drawing, poles = source.load(part(progress, 0.0, 0.2)), grid.poles(source.to_world)
            found = core.survey(drawing.triangulation, poles, progress=part(progress, 0.2, 1.0))
            classes = np.where(found.shellable, 2, found.sinkable.astype(int))
            return source, drawing, (grid, poles, classes)

        return work

    def finish(self, context: Any, result: tuple[Any, ...]) -> None:
        source, drawing, cells = result
        obj = source.obj if source.in_place else add_drawing(context, source.obj, drawing)
        earlier = direction_maps.map_of(context, obj)
        painted = direction_maps.paint(earlier, obj, *cells)
        if earlier is None:
            placement.add(context, painted, obj)
        painted.hide_set(False)
        placement.select_only(context, [painted])
        stored = painted.spheremorph
        self.report(
            {"INFO"},
            f"Shellable from {stored.shellable_share:.1%} of all poles, "
            f"sinkable from {stored.sinkable_share:.1%}.",
        )


def shown_map(context: Any) -> Any:
    """The active direction map, or the map of the active drawing."""
    active, obj = context.view_layer.objects.active, subject(context)
    if drawings.kind_of(active) == "MAP" and active.spheremorph.drawing == obj:
        return active
    return direction_maps.map_of(context, obj) if drawings.is_drawing(obj) else None


class SPHEREMORPH_OT_pole_from_map(Operator):
    bl_idname = "spheremorph.pole_from_map"
    bl_label = "Pick Pole on Map"
    bl_description = "Click a point on the direction map to make it the drawing's pole"

    direction: FloatVectorProperty(
        name="Direction",
        description="From the map's centre, along its own axes. If not given: toward the 3D cursor",
        options={"SKIP_SAVE"},
    )

    @classmethod
    def obstacle(cls, context: Any) -> str | None:
        if reason := super().obstacle(context):
            return reason
        obj = shown_map(context)
        if obj is None or not sources.is_editable(subject(context)):
            return "Make a Direction Map first"
        if not direction_maps.is_current(obj) or drawings.is_reshaped(subject(context)):
            return "The drawing has changed: make the Direction Map again"
        return "Switch to Object Mode" if context.mode != "OBJECT" else None

    def run(self, context: Any) -> None:
        obj, direction = shown_map(context), np.array(self.direction)
        if not self.properties.is_property_set("direction"):
            direction = np.array(obj.matrix_world.inverted_safe() @ context.scene.cursor.location)
        if not direction.any() or not np.isfinite(direction).all():
            raise core.InputError("Choose a point on the map, not its centre.")
        pole, kind = direction_maps.cell_toward(obj, direction)
        source = sources.read(context, subject(context))
        drawing = source.load(None)
        record(source.obj, drawing, replace(examine(drawing.triangulation, pole, None), pole=pole))
        self.report({"INFO"}, f"From this pole the drawing is {direction_maps.CLASS_NAMES[kind]}.")

    def invoke(self, context: Any, event: Any) -> set[Any]:
        in_viewport = context.area is not None and context.area.type == "VIEW_3D"
        if self.properties.is_property_set("direction") or not in_viewport:
            return self.execute(context)
        context.window.cursor_modal_set("EYEDROPPER")
        context.workspace.status_text_set("Click a point on the direction map. Esc cancels.")
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> set[Any]:
        if event.type in ("ESC", "RIGHTMOUSE"):
            self.cancel(context)
            return {"CANCELLED"}
        if event.type == "LEFTMOUSE" and event.value == "PRESS":
            point = _point_under(context, event, shown_map(context))
            if point is not None:
                self.cancel(context)
                self.direction = point
                return self.execute(context)
        return {"PASS_THROUGH" if event.type.startswith(NAVIGATION) else "RUNNING_MODAL"}

    def cancel(self, context: Any) -> None:
        context.window.cursor_modal_restore()
        context.workspace.status_text_set(None)


def _point_under(context: Any, event: Any, obj: Any) -> Any:
    """The nearer point of the map under the mouse, in the map's local space."""
    to_local = obj.matrix_world.inverted_safe()
    for region in context.area.regions:
        x, y = event.mouse_x - region.x, event.mouse_y - region.y
        if region.type == "WINDOW" and 0 <= x < region.width and 0 <= y < region.height:
            ray = view3d_utils.region_2d_to_vector_3d(region, region.data, (x, y))
            centre = obj.matrix_world.translation
            near = to_local @ view3d_utils.region_2d_to_location_3d(
                region, region.data, (x, y), centre
            )
            ahead = (to_local.to_3x3() @ ray).normalized()
            closest = near - near.dot(ahead) * ahead
            if closest.length < 1:
                return closest - (1 - closest.length_squared) ** 0.5 * ahead
    return None


CLASSES = (SPHEREMORPH_OT_direction_map, SPHEREMORPH_OT_pole_from_map)

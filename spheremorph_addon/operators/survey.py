"""Direction Map, and taking the pole from a point on one."""

from functools import partial
from typing import Any

import numpy as np
from bpy.types import Context, Event, Object
from bpy_extras import view3d_utils
from mathutils import Vector

from ... import core
from ..blender import transforms
from ..model import direction_maps, drawings, live, sources
from ..properties import options
from ..properties.access import stored_on
from ..properties.fields import props
from ..scene import placement
from ..tasks import exports
from ..tasks.arrays import Floats
from ..tasks.sources import Drawing
from ..tasks.verdicts import Analysis, Findings, examine_from, survey
from .analyse import AnalysisJob
from .base import Status, add_drawing, redraw, required_subject, subject
from .jobs import NAVIGATION, Job, Work

_STANDINGS = ("neither shellable nor sinkable", "sinkable, but not shellable", "shellable")


class SPHEREMORPH_OT_direction_map(Job):
    bl_idname = "spheremorph.direction_map"
    bl_label = "Direction Map"
    bl_description = (
        "Show all the poles on a sphere: yellow where the drawing is "
        "shellable, blue where it is only sinkable, grey where it is neither"
    )
    page = "TEST"

    detail: int = options.detail()

    shaded: bool = options.shaded()

    def prepare(self, context: Context) -> Work:
        self.source = sources.read(context, required_subject(context))
        return partial(
            survey, self.source, self.option(context, "detail"), self.option(context, "shaded")
        )

    def finish(self, context: Context, result: tuple[Drawing, "core.DirectionMap"]) -> None:
        drawing, found = result
        obj = sources.owner(self.source)
        if not self.source.in_place:
            obj = add_drawing(context, obj, drawing)
        earlier = direction_maps.map_of(context, obj)
        painted = direction_maps.paint(earlier, obj, found, self.option(context, "detail"))
        if earlier is None:
            placement.add(context, painted, obj)
        painted.hide_set(False)
        placement.select_only(context, [painted])
        stored = stored_on(painted)
        self.report(
            {"INFO"},
            f"Shellable from {stored.shellable_share:.1%} of all poles, "
            f"sinkable from {stored.sinkable_share:.1%}.",
        )


def active_map(context: Context) -> Object | None:
    """The active object, if it is a selected direction map."""
    active = context.view_layer.objects.active
    return active if active and drawings.kind_of(active) == "MAP" and active.select_get() else None


def read_map(obj: Object) -> tuple[Work, Floats, Floats]:
    """For an export: the work that gives a map, its pole, and its matrix to the scene."""
    stored = stored_on(obj)
    if stored.drawing is None or not direction_maps.is_current(obj):
        raise core.InputError(
            f"The drawing of “{obj.name}” has changed or gone. Make the map again."
        )
    load = partial(
        exports.map_of, drawings.triangulation_of(stored.drawing), stored.detail, stored.shaded
    )
    turn = transforms.linear_part(obj)[0] @ direction_maps.axes_of(obj)
    return load, drawings.pole_of(stored.drawing), turn


def shown_map(context: Context) -> Object | None:
    """The active direction map, or the map of the active drawing."""
    active, obj = context.view_layer.objects.active, subject(context)
    if (
        active is not None
        and drawings.kind_of(active) == "MAP"
        and stored_on(active).drawing == obj
    ):
        return active
    return direction_maps.map_of(context, obj) if obj and drawings.is_drawing(obj) else None


class SPHEREMORPH_OT_pole_from_map(AnalysisJob):
    bl_idname = "spheremorph.pole_from_map"
    bl_label = "Pick Pole on Map"
    bl_description = "Click or drag on the direction map to move the drawing's pole"

    direction: Any = props.FloatVectorProperty(
        name="Direction",
        description="From the map's centre, along its own axes. If not given: toward the 3D cursor",
        options={"SKIP_SAVE"},
    )

    picking = False
    """Whether it still waits for the click. After that it is a job like any other."""

    dragging = False

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        if reason := super().obstacle(context):
            return reason
        obj = shown_map(context)
        if obj is None or not sources.is_editable(required_subject(context)):
            return "Make a Direction Map first"
        if not direction_maps.is_current(obj) or drawings.is_reshaped(required_subject(context)):
            return "The drawing has changed: make the Direction Map again"
        return "Switch to Object Mode" if context.mode != "OBJECT" else None

    def analysis(self, context: Context) -> Analysis:
        obj, direction = shown_map(context), np.array(self.direction, dtype=np.float64)
        if obj is None:
            raise core.InputError("Make a Direction Map first.")
        if not self.properties.is_property_set("direction"):
            direction = np.array(obj.matrix_world.inverted_safe() @ context.scene.cursor.location)
        if not direction.any() or not np.isfinite(direction).all():
            raise core.InputError("Choose a point on the map, not its centre.")
        return partial(examine_from, direction_maps.pole_toward(obj, direction))

    def conclude(self, obj: Object, drawing: Drawing, findings: Findings) -> None:
        words = _STANDINGS[sum(verdict.answer for verdict in findings.verdicts[:2])]
        self.report({"INFO"}, f"From this pole the drawing is {words}.")

    def invoke(self, context: Context, event: Event) -> Status:
        in_viewport = context.area is not None and context.area.type == "VIEW_3D"
        if self.properties.is_property_set("direction") or not in_viewport:
            return super().invoke(context, event)
        self.picking, self.obj = True, required_subject(context)
        self.old_pole = drawings.own_pole(self.obj)
        context.window.cursor_modal_set("EYEDROPPER")
        context.workspace.status_text_set("Click or drag on the direction map. Esc cancels.")
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Context, event: Event) -> Status:
        if not self.picking:
            return super().modal(context, event)
        if event.type in ("ESC", "RIGHTMOUSE"):
            self.cancel(context)
            return {"CANCELLED"}
        if event.type == "LEFTMOUSE" and event.value == "PRESS":
            self.dragging = self._follow(context, event)
        elif event.type == "MOUSEMOVE" and self.dragging:
            self._follow(context, event)
        elif event.type == "LEFTMOUSE" and self.dragging:
            self.dragging = False
            self.cancel(context)
            return self.begin(context)
        return {"PASS_THROUGH" if event.type.startswith(NAVIGATION) else "RUNNING_MODAL"}

    def _follow(self, context: Context, event: Event) -> bool:
        """Put the pole under the mouse, and say whether that is on the map."""
        chart = shown_map(context)
        point = _point_under(context, event, chart) if chart else None
        if chart and point is not None:
            self.direction = point
            drawings.store_pole(self.obj, direction_maps.pole_toward(chart, point))
            live.show_pole(self.obj)
            redraw(context)
        return point is not None

    def cancel(self, context: Context) -> None:
        if not self.picking:
            super().cancel(context)
            return
        self.picking = False
        if self.dragging:
            drawings.store_pole(self.obj, self.old_pole)
            live.show_pole(self.obj)
        context.window.cursor_modal_restore()
        context.workspace.status_text_set(None)


def _point_under(context: Context, event: Event, obj: Object) -> Vector | None:
    """The nearer point of the map under the mouse, in the map's local space."""
    to_local = obj.matrix_world.inverted_safe()
    for region in context.area.regions:
        x, y = event.mouse_x - region.x, event.mouse_y - region.y
        if region.type == "WINDOW" and 0 <= x < region.width and 0 <= y < region.height:
            view: Any = region.data
            ray = view3d_utils.region_2d_to_vector_3d(region, view, (x, y))
            centre = obj.matrix_world.translation
            near = to_local @ view3d_utils.region_2d_to_location_3d(region, view, (x, y), centre)
            ahead = (to_local.to_3x3() @ ray).normalized()
            closest = near - near.dot(ahead) * ahead
            if closest.length < 1:
                return closest - (1 - closest.length_squared) ** 0.5 * ahead
    return None


CLASSES = (SPHEREMORPH_OT_direction_map, SPHEREMORPH_OT_pole_from_map)

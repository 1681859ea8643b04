"""The edits of a drawing, as operators. The Draw on Sphere tool calls them, and so can a script."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import bpy
import numpy as np
from bpy.types import Context, Event, Object

from ... import core
from ..blender import meshes, transaction
from ..model import drawings, editing, live, look, sources, verdicts
from ..properties.fields import props
from ..scene import framing, placement
from ..tasks import edits
from ..tasks.arrays import unit
from ..tasks.edits import Edit
from ..tasks.sources import Drawing, Source
from . import coherence
from .base import Operator, Status, required_subject, subject, unusable
from .jobs import Job, Work

TOOL = "spheremorph.draw_tool"

_AT_ONCE = 2_000
"""Vertices up to which an edit is done sooner than a worker could be asked."""


def not_editable(obj: Object | None) -> str | None:
    """Why the object's graph cannot be edited in place, if it cannot."""
    if obj is None:
        return "Select a drawing, or start a New Drawing"
    if reason := unusable(obj):
        return reason
    if drawings.is_baked(obj):
        return f"“{obj.name}” is an animation: use Pose a Morph for a copy of this frame"
    if not drawings.is_drawing(obj):
        return f"“{obj.name}” is not on a sphere yet: use Make Sphere Triangulation"
    if not sources.is_editable(obj):
        return f"“{obj.name}” is linked from another file: make it local first"
    if drawings.is_reshaped(obj):
        return "Shape keys or modifiers move this drawing: use Make Sphere Triangulation for a copy"
    if look.modifier_of(obj) is None:
        return "The modifier that draws it was deleted: use Restore Look"
    return None


def read_in_place(context: Context, obj: Object) -> Source:
    """The drawing that an edit will change."""
    source = sources.read(context, obj)
    if not source.in_place:
        raise core.InputError(
            f"The mesh of “{obj.name}” was mirrored or opened. Use Make Sphere Triangulation on it."
        )
    if not source.pole.any():
        raise core.InputError("The pole has no length. Give it a direction, or choose World Up.")
    return source


def settle(obj: Object, t: "core.SphereTriangulation") -> None:
    """After the user's edit, let coherence follow the other verdicts."""
    if verdicts.current(obj):
        coherence.ask(obj, t)


def take_up_tool(context: Context) -> None:
    """Make Draw on Sphere the viewport's tool, if there is a viewport."""
    if context.area is not None and context.area.type == "VIEW_3D" and context.mode == "OBJECT":
        bpy.ops.wm.tool_set_by_id(name=TOOL)


def _vertex(name: str) -> Any:
    return props.IntProperty(name=name, description="A vertex's number, from 0", min=0)


def _point(description: str = "From the sphere's centre, along the object's own axes") -> Any:
    return props.FloatVectorProperty(
        name="Point", description=description, subtype="XYZ", options={"SKIP_SAVE"}
    )


class _EditJob(Job):
    """Changes the subject in place, and tests it again."""

    by_mouse = False

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return not_editable(subject(context))

    def edit(self) -> Edit:
        """The core's function, with all its arguments but the drawing."""
        raise NotImplementedError

    def deleted(self) -> int | None:
        """The vertex that it deletes."""
        return None

    def invoke(self, context: Context, event: Event) -> Status:
        self.by_mouse = True
        if len(meshes.of(required_subject(context)).vertices) <= _AT_ONCE:
            return self.execute(context)
        return super().invoke(context, event)

    def prepare(self, context: Context) -> Work:
        self.source = read_in_place(context, required_subject(context))
        return partial(edits.apply, self.source, self.edit(), self.deleted())

    def finish(self, context: Context, result: Drawing) -> None:
        obj = sources.owner(self.source)
        editing.write(obj, result)
        live.show(obj, result.triangulation)
        if self.by_mouse:
            settle(obj, result.triangulation)


class SPHEREMORPH_OT_move_vertex(_EditJob):
    bl_idname = "spheremorph.move_vertex"
    bl_label = "Move Vertex"
    bl_description = "Move a vertex toward a point. It stops before an edge would cross"

    vertex: int = _vertex("Vertex")
    point: Sequence[float] = _point()
    push: bool = props.BoolProperty(
        name="Push", description="Flip hidden edges out of the way", options={"SKIP_SAVE"}
    )

    def edit(self) -> Edit:
        return partial(edits.moved, self.vertex, np.array(self.point), self.push)

    def finish(self, context: Context, result: Drawing) -> None:
        super().finish(context, result)
        reached = result.triangulation.vertices[self.vertex]
        if not np.allclose(unit(reached), unit(np.array(self.point)), atol=1e-5):
            self.report({"WARNING"}, "The vertex stopped short, before an edge would cross.")


class SPHEREMORPH_OT_add_vertex(_EditJob):
    bl_idname = "spheremorph.add_vertex"
    bl_label = "Add Vertex"
    bl_description = "Add a vertex inside a face"

    point: Sequence[float] = _point()
    join_to: int = props.IntProperty(
        name="Join To",
        description="The vertex to draw an edge from, or −1 for none",
        default=-1,
        min=-1,
        options={"SKIP_SAVE"},
    )

    def edit(self) -> Edit:
        if self.join_to < 0:
            return partial(core.add_vertex, point=tuple(self.point))
        return partial(edits.extended, np.array(self.point), self.join_to)


class SPHEREMORPH_OT_delete_vertex(_EditJob):
    bl_idname = "spheremorph.delete_vertex"
    bl_label = "Delete Vertex"
    bl_description = "Delete a vertex with its edges"

    vertex: int = _vertex("Vertex")

    def edit(self) -> Edit:
        return partial(core.delete_vertex, vertex=self.vertex)

    def deleted(self) -> int:
        return self.vertex


class _EdgeJob(_EditJob):
    """A job that edits one edge of a drawing."""

    a: int = _vertex("One End")
    b: int = _vertex("Other End")


class SPHEREMORPH_OT_add_edge(_EdgeJob):
    bl_idname = "spheremorph.add_edge"
    bl_label = "Join Vertices"
    bl_description = "Draw the shortest arc between two vertices, if it crosses nothing"

    def edit(self) -> Edit:
        return partial(core.add_edge, a=self.a, b=self.b)


class SPHEREMORPH_OT_flip_edge(_EdgeJob):
    bl_idname = "spheremorph.flip_edge"
    bl_label = "Flip Edge"
    bl_description = "Replace an edge by the other diagonal of the two triangles beside it"

    def edit(self) -> Edit:
        return partial(core.flip_edge, a=self.a, b=self.b)


class SPHEREMORPH_OT_split_edge(_EdgeJob):
    bl_idname = "spheremorph.split_edge"
    bl_label = "Split Edge"
    bl_description = "Put a new vertex on an edge"

    point: Sequence[float] = _point("Where on the edge. If not given: its middle")

    def edit(self) -> Edit:
        point = tuple(self.point) if self.properties.is_property_set("point") else None
        return partial(core.split_edge, a=self.a, b=self.b, point=point)


class SPHEREMORPH_OT_delete_edge(_EdgeJob):
    bl_idname = "spheremorph.delete_edge"
    bl_label = "Delete Edge"
    bl_description = "Delete an edge, so that the faces beside it become one"

    def edit(self) -> Edit:
        return partial(core.delete_edge, a=self.a, b=self.b)


class SPHEREMORPH_OT_new_drawing(Operator):
    bl_idname = "spheremorph.new_drawing"
    bl_label = "New Drawing"
    bl_description = "Add a sphere with one vertex, and take up the tool that draws on it"

    point: Sequence[float] = _point("The first vertex. If not given: facing the viewport")

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return None

    def run(self, context: Context) -> None:
        point, view = tuple(self.point), getattr(context.space_data, "region_3d", None)
        if not self.properties.is_property_set("point"):
            point = view.view_matrix[2][:3] if view else (0.0, -1.0, 0.0)
        t = core.add_vertex(None, point)
        transaction.leave_edit_mode(context)
        obj = drawings.new_drawing("Drawing", Drawing.of(t))
        look.set_input(obj, "Show Witness", True)
        placement.add(context, obj)
        placement.select_only(context, [obj])
        framing.fill_view(context, obj)
        live.show(obj, t)
        take_up_tool(context)


CLASSES = (
    SPHEREMORPH_OT_new_drawing,
    SPHEREMORPH_OT_move_vertex,
    SPHEREMORPH_OT_add_vertex,
    SPHEREMORPH_OT_delete_vertex,
    SPHEREMORPH_OT_add_edge,
    SPHEREMORPH_OT_flip_edge,
    SPHEREMORPH_OT_split_edge,
    SPHEREMORPH_OT_delete_edge,
)

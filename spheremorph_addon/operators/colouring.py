"""Giving chosen faces, edges and vertices a colour of their own."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import bpy
import numpy as np
from bpy.types import Context, Event, Object, Region

from ... import core
from ..blender import meshes, transaction
from ..model import attributes, colours, drawings, migration
from ..properties import options
from ..properties.access import settings_of
from ..properties.fields import props
from ..scene import picking
from ..tasks.arrays import Floats
from ..tasks.colours import Colour
from .base import Operator, Status, required_subject
from .style import not_a_drawing

_Key = TypeVar("_Key")


def _changed(
    old: Mapping[_Key, Colour], keys: Iterable[_Key], colour: Colour | None
) -> dict[_Key, Colour]:
    both = {**old, **dict.fromkeys(keys, colour)}
    return {key: value for key, value in both.items() if value is not None}


def apply(
    obj: Object,
    colour: Colour | None,
    polygons: Iterable[int] = (),
    edges: Iterable[tuple[int, int]] = (),
    vertices: Iterable[int] = (),
) -> None:
    """Colour some of the graph's elements, or with ``None`` take their colour away."""
    drawings.check_intact(obj)
    if meshes.of(obj).users > 1:
        obj.data = meshes.of(obj).copy()
    migration.upgrade(obj)
    mesh = meshes.of(obj)
    old = colours.read(mesh)
    new = replace(
        old,
        paint=None,  # It is on the mesh already.
        faces=_changed(old.faces, polygons, colour),
        edges=_changed(old.edges, edges, colour),
        vertices=_changed(old.vertices, vertices, colour),
    )
    colours.write(mesh, new)
    mesh.update()


def _numbers(text: str, noun: str, count: int) -> list[int]:
    words = re.split(r"[\s,;-]+", text.strip()) if text.strip() else []
    for word in words:
        if not (word.isdecimal() and len(word) < 12 and int(word) < count):
            raise core.InputError(
                f"“{word}” is no {noun}. They are numbered from 0 to {count - 1:,}."
            )
    return [int(word) for word in words]


def _listing(name: str, description: str) -> str:
    return props.StringProperty(name=name, description=description, options={"SKIP_SAVE"})


class SPHEREMORPH_OT_colour_selected(Operator):
    bl_idname = "spheremorph.colour_selected"
    bl_label = "Colour Selected"
    bl_description = (
        "Give the vertices, edges or faces that are selected in Edit Mode a colour of their own, "
        "which they keep through a morph"
    )

    colour: Sequence[float] = options.colour()
    vertices: str = _listing("Vertices", "Their numbers, such as “0 3”, instead of the selection")
    edges: str = _listing("Edges", "Their ends, such as “0-1 1-2”, instead of the selection")
    faces: str = _listing("Faces", "Their numbers in the mesh, instead of the selection")

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return not_a_drawing(context)

    def run(self, context: Context) -> None:
        obj = required_subject(context)
        if obj.mode == "EDIT":
            obj.update_from_editmode()
        drawings.check_intact(obj)
        mesh = meshes.of(obj)
        whole, kinds = colours.whole_edges(mesh), attributes.required(mesh, attributes.EDGE_KIND)
        drawn = {whole[row] for row in np.flatnonzero(kinds == attributes.OWN)}
        own = attributes.required(mesh, attributes.VERTEX_KIND) == attributes.OWN
        if self.vertices or self.edges or self.faces:
            faces = _numbers(self.faces, "face", len(mesh.polygons))
            vertices = _numbers(self.vertices, "vertex", int(np.count_nonzero(own)))
            edges = self._listed_edges(len(own), drawn)
        else:
            vertices, rows, faces = _selected(context, obj)
            vertices, edges = [v for v in vertices if own[v]], drawn & {whole[row] for row in rows}
        polygons = set(attributes.required(mesh, attributes.POLYGON)[faces].tolist())
        if not (polygons or edges or vertices):
            raise core.InputError(
                "Select some of the graph's vertices, edges or faces in Edit Mode."
            )
        transaction.leave_edit_mode(context)
        red, green, blue = self.option(context, "colour")
        apply(obj, (red, green, blue), polygons, edges, vertices)

    def _listed_edges(self, count: int, drawn: set[tuple[int, int]]) -> set[tuple[int, int]]:
        ends = _numbers(self.edges, "vertex", count)
        if len(ends) % 2:
            raise core.InputError("Each edge needs two ends, as in “0-1 1-2”.")
        edges = {(min(pair), max(pair)) for pair in zip(ends[::2], ends[1::2], strict=True)}
        for a, b in sorted(edges - drawn):
            raise core.InputError(f"The graph has no edge from {a} to {b}.")
        return edges


def _selected(context: Context, obj: Object) -> list[list[int]]:
    """The selected vertices, edges and faces, each only if that select mode is on."""
    mesh, modes = meshes.of(obj), context.tool_settings.mesh_select_mode
    return [
        np.flatnonzero(meshes.column(items, "select", np.bool_) & is_on).tolist()
        for items, is_on in zip((mesh.vertices, mesh.edges, mesh.polygons), modes, strict=True)
    ]


class SPHEREMORPH_OT_clear_colours(Operator):
    bl_idname = "spheremorph.clear_colours"
    bl_label = "Clear Chosen Colours"
    bl_description = "Take away the colours that you gave to faces, edges and vertices"

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return not_a_drawing(context)

    def run(self, context: Context) -> None:
        obj = required_subject(context)
        transaction.leave_edit_mode(context)
        old = colours.read(meshes.of(obj))
        apply(obj, None, old.faces, old.edges, old.vertices)


class SPHEREMORPH_OT_colour_by_clicking(Operator):
    bl_idname = "spheremorph.colour_by_clicking"
    bl_label = "Colour by Clicking"
    bl_description = (
        "Click faces, edges and vertices on the sphere to give them this colour, which they keep "
        "through a morph. Ctrl-click takes it away; Esc ends"
    )
    bl_options = set()  # Each click is an undo step of its own.

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        if reason := not_a_drawing(context):
            return reason
        if drawings.is_baked(required_subject(context)):
            return "On a morph, use Colour Selected in Edit Mode"
        in_viewport = context.area is not None and context.area.type == "VIEW_3D"
        return None if in_viewport else "It needs a 3D Viewport"

    def run(self, context: Context) -> None:
        raise core.InputError("Colour by Clicking needs the mouse. Scripts have colour_selected.")

    def invoke(self, context: Context, event: Event) -> Status:
        transaction.leave_edit_mode(context)
        context.window_manager.modal_handler_add(self)
        context.window.cursor_modal_set("PAINT_BRUSH")
        context.workspace.status_text_set("Click to colour. Ctrl-click clears. Esc ends.")
        return {"RUNNING_MODAL"}

    def modal(self, context: Context, event: Event) -> Status:
        if event.type in ("ESC", "RIGHTMOUSE", "RET") or self.obstacle(context):
            self.cancel(context)
            return {"FINISHED"}
        if (event.type, event.value) != ("LEFTMOUSE", "PRESS"):
            return {"PASS_THROUGH"}
        under = [r for r in context.area.regions if _holds(r, event.mouse_x, event.mouse_y)]
        if [region.type for region in under] != ["WINDOW"]:
            return {"PASS_THROUGH"}  # The sidebar's colour can be changed on the way.
        pixel = np.array([event.mouse_x - under[0].x, event.mouse_y - under[0].y], dtype=float)
        with context.temp_override(region=under[0]):
            self.attempt(context, lambda: self._click(context, pixel, event.ctrl))
        return {"RUNNING_MODAL"}

    def _click(self, context: Context, pixel: Floats, clear: bool) -> None:
        obj = required_subject(context)
        target = picking.under(context, obj, pixel)
        red, green, blue = settings_of(context.scene).colour
        colour = None if clear else (red, green, blue)
        if target is None or target.kind == "MAP":
            return
        t = picking.triangulation(obj)
        if target.kind == "VERTEX":
            apply(obj, colour, vertices=target.vertices)
        elif target.kind == "EDGE" and list(target.vertices) in t.graph_edges.tolist():
            apply(obj, colour, edges=[(target.vertices[0], target.vertices[1])])
        else:
            apply(
                obj,
                colour,
                polygons=[int(t.face_polygons[core.shellability(t, target.point).north_face])],
            )
        bpy.ops.ed.undo_push(message="Colour")

    def cancel(self, context: Context) -> None:
        context.window.cursor_modal_restore()
        context.workspace.status_text_set(None)


def _holds(region: Region, x: int, y: int) -> bool:
    return 0 <= x - region.x < region.width and 0 <= y - region.y < region.height


class SPHEREMORPH_OT_update_look(Operator):
    bl_idname = "spheremorph.update_look"
    bl_label = "Update Look"
    bl_description = "Give this object from an earlier version today's colourings and overlays"

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return not_a_drawing(context)

    def run(self, context: Context) -> None:
        transaction.leave_edit_mode(context)
        migration.upgrade(required_subject(context))


CLASSES = (
    SPHEREMORPH_OT_colour_by_clicking,
    SPHEREMORPH_OT_update_look,
    SPHEREMORPH_OT_colour_selected,
    SPHEREMORPH_OT_clear_colours,
)

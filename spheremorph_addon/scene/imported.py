"""The objects that come of a graph file: a drawing that knows its place in it, or its faults."""

from typing import Any

import bpy
import numpy as np
from bpy.types import Context, Object, RegionView3D, SpaceView3D
from mathutils import Vector

from ..blender import meshes
from ..model import drawings, look, verdicts
from ..properties.access import stored_on
from ..properties.objects import GraphFile
from ..tasks.graph_files import Faults, Outcome, Request
from ..tasks.sources import Drawing
from . import placement, selection

_NAMED = 40
"""The most vertices at fault that show their names."""

_GATHERED = 0.7
"""The length of the vertices' mean direction past which a drawing lies on one side."""


def keep(file: GraphFile, outcome: Outcome) -> None:
    """Store where a graph came from, so that another can be read from there."""
    request = outcome.request
    file.path, file.text, file.afresh = request.path, request.text, request.afresh
    file.number, file.count, file.has_more = request.number, outcome.count, outcome.has_more
    store_reading(file, request.format, request.header)


def store_reading(owner: Any, format: str | None, header: bool | None) -> None:
    """Set the menus ``format`` and ``header`` from the core's options."""
    owner.format = (format or "auto").upper()
    owner.header = {None: "AUTO", True: "YES", False: "NO"}[header]


def reading_of(owner: Any) -> dict[str, Any]:
    """The core's options from those menus."""
    format = None if owner.format == "AUTO" else owner.format.lower()
    return {"format": format, "header": {"YES": True, "NO": False}.get(owner.header)}


def request_of(file: GraphFile) -> Request:
    """What was stored by ``keep``."""
    return Request(file.path, file.text, file.number, file.afresh, **reading_of(file))


def is_one_of_many(obj: Object | None) -> bool:
    """Whether the object is a drawing from a file of several graphs."""
    return obj is not None and drawings.kind_of(obj) == "DRAWING" and stored_on(obj).file.count > 1


def is_replaceable(obj: Object) -> bool:
    """Whether such a drawing is still as it was read, so that stepping on loses no work."""
    mesh = meshes.of(obj)
    is_own = not (obj.library or obj.override_library or mesh.library or obj.vertex_groups)
    return (
        is_one_of_many(obj)
        and is_own
        and not drawings.is_reshaped(obj)
        and stored_on(obj).file.digest == verdicts.mesh_digest(obj)
    )


def place(context: Context, outcome: Outcome, drawing: Drawing, old: Object | None) -> Object:
    """Put a drawing in the scene: in ``old``, which keeps its place and style, or else beside."""
    obj = drawings.new_drawing(outcome.name, drawing)
    if old is not None and is_replaceable(old):
        obj = _take_over(old, obj, drawing)
        # A name that the user gave stays.
        if obj.name.startswith(stored_on(obj).file.name[:50]):
            obj.name = meshes.of(obj).name = outcome.name
    else:
        placement.add(context, obj, old)
    stored_on(obj).file.read_as = outcome.read_as
    if outcome.count > 1:
        file = stored_on(obj).file
        keep(file, outcome)
        file.name, file.digest = outcome.name, verdicts.mesh_digest(obj)
    return obj


def _take_over(obj: Object, stand_in: Object, drawing: Drawing) -> Object:
    stored, mesh = stored_on(obj), meshes.of(obj)
    assert isinstance(mesh, bpy.types.Mesh)
    # What was shown by default follows the new graph; what the user chose stays.
    defaults = look.defaults(obj) if look.modifier_of(obj) else {}
    unchosen = [name for name, value in defaults.items() if look.get_input(obj, name) == value]
    obj.data, stored.faces_digest = stand_in.data, stored_on(stand_in).faces_digest
    stored.method, stored.repairs = drawing.method, drawing.repairs
    stored.verdicts.clear()
    bpy.data.objects.remove(stand_in)
    if not mesh.users:
        bpy.data.meshes.remove(mesh)
    drawings.store_pole(obj, None)
    drawings.refresh(obj, drawing.triangulation)
    for name in unchosen:
        look.set_input(obj, name, look.defaults(obj)[name])
    return obj


def _view(context: Context) -> RegionView3D | None:
    """That of the viewport under the mouse, or else of any; unless it is a camera's."""
    areas = [context.area, *(context.screen.areas if context.screen else ())]
    for space in (area.spaces.active for area in areas if area):
        if isinstance(space, SpaceView3D):
            return space.region_3d if space.region_3d.view_perspective != "CAMERA" else None
    return None


def face(context: Context, obj: Object, drawing: Drawing) -> None:
    """Orbit the viewport to a drawing that lies on one side of its sphere, as a plane one does."""
    t, view = drawing.triangulation, _view(context)
    middle = Vector(np.mean(t.vertices[: t.graph_vertices], axis=0).tolist())
    if view is not None and middle.length > _GATHERED:
        middle.rotate(obj.matrix_world.to_quaternion())
        if middle.angle(view.view_rotation @ Vector((0, 0, 1))) > 0.5:
            view.view_rotation = middle.to_track_quat("Z", "Y")


def show_faults(context: Context, name: str, faults: Faults) -> None:
    """Add a refused graph as a wire mesh, with what is at fault selected and named."""
    mesh = bpy.data.meshes.new(f"{name[:50]} Faults")
    mesh.from_pydata(faults.points.tolist(), faults.edges, [])
    obj = bpy.data.objects.new(mesh.name, mesh)
    if (view := _view(context)) and not faults.points[:, 2].any():
        obj.rotation_euler = view.view_rotation.to_euler()
    obj.scale = (2, 2, 2)
    placement.add(context, obj)
    for vertex, text in list(faults.blamed.items())[:_NAMED]:
        tag = bpy.data.objects.new(text, None)
        tag.parent, tag.location = obj, faults.points[vertex].tolist()
        tag.show_name, tag.empty_display_type, tag.empty_display_size = True, "SPHERE", 0.02
        obj.users_collection[0].objects.link(tag)
    vertices = () if faults.edges_at_fault else list(faults.blamed)
    selection.show(context, obj, vertices=vertices, edges=faults.edges_at_fault)
    for tag in obj.children:
        tag.select_set(True)  # Otherwise its name is black on grey.

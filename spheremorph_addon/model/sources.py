"""Reading an object as it is seen in the scene.

``read`` copies arrays out of Blender. The slow part, making a triangulation of them, is left to
``Source.load``, which touches no Blender data and so can run in the worker.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import Any

import bpy
import numpy as np
from bpy.types import Context, Object

from ... import core
from ..blender import meshes, transforms
from ..properties.access import stored_on
from ..tasks.arrays import UP, Floats, Layout, MeshArrays
from ..tasks.sources import Source, StoredDrawing, StoredMorph, blaming, draw_mesh, redraw_mesh
from . import attributes, colours, drawings, editing, layouts, look, model_paint


def read(context: Context, obj: Object, salvage: bool = False) -> Source:
    """Copy what the object shows now: Edit Mode's edits, shape keys, modifiers and transform.

    A drawing whose faces were edited first makes them its own, so that it is tested in place.
    """
    if obj.mode == "EDIT":
        obj.update_from_editmode()
    with blaming(obj.session_uid), _evaluated(context, obj):
        matrix, scale = transforms.linear_part(obj)
        ours = drawings.is_drawing(obj) and not drawings.is_reshaped(obj)
        if ours and is_editable(obj) and editing.has_new_faces(obj) and not salvage:
            with suppress(core.MeshError):  # The work will find the fault again, and refuse.
                editing.adopt(context, obj)
        if ours and drawings.has_own_faces(obj):
            return _read_drawing(obj, matrix, scale)
        mesh = seen_arrays(context, obj)
    if drawings.is_drawing(obj) and not salvage:
        make = partial(redraw_mesh, mesh, matrix, scale)
    else:
        make = partial(draw_mesh, mesh, matrix, scale, salvage)
    return Source(obj.session_uid, False, make, np.eye(3), UP)


def find(uid: int) -> Object | None:
    """The object with this ``session_uid``. Unlike a reference, that survives undo."""
    return next((obj for obj in bpy.data.objects if obj.session_uid == uid), None)


def owner(source: Source) -> Object:
    """The object that a source was read from. Another window stays live during long work."""
    obj = find(source.uid)
    if obj is None:
        raise core.InputError("The object was removed while the work ran.")
    return obj


@contextmanager
def _evaluated(context: Context, obj: Object) -> Iterator[None]:
    """Bring the object's transform, animation and modifiers up to date.

    Blender skips an object that is disabled or excluded, unless a visible one depends on it.
    """
    if obj.visible_get():
        context.view_layer.update()
        yield
        return
    mesh = bpy.data.meshes.new("Dependent")
    dependent: Any = bpy.data.objects.new("Dependent", mesh)
    try:
        dependent.modifiers.new("Dependency", "SHRINKWRAP").target = obj
        context.scene.collection.objects.link(dependent)
        context.view_layer.update()
        for block in _animated(obj):
            block.update_tag(refresh={"TIME"})
        context.view_layer.update()
        yield
    finally:
        bpy.data.batch_remove([dependent, mesh])
        context.view_layer.update()


def _animated(obj: Object) -> list[Any]:
    """Those of an unseen object, its shape keys and its unseen parents that have animation."""
    blocks: list[Any] = [meshes.of(obj).shape_keys]
    unseen: Object | None = obj
    while unseen is not None and not unseen.visible_get():
        blocks.append(unseen)
        unseen = unseen.parent
    return [block for block in blocks if block is not None and block.animation_data]


def _read_drawing(obj: Object, matrix: Floats, scale: float) -> Source:
    drawings.check_intact(obj)
    stored, pole = stored_on(obj), drawings.own_pole(obj)
    model = layouts.required(meshes.of(obj), attributes.MODEL).astype(np.float64)
    triangles, position = _read_frame(obj)
    drawing = StoredDrawing(
        triangles, model, scale, pole, stored.method, stored.repairs, colours.read(meshes.of(obj))
    )
    in_place = is_editable(obj) and not drawings.is_baked(obj)
    if position > 0:
        method = f"A frame of “{obj.name}”"
        drawing = replace(drawing, model=None, pole=None, method=method, repairs="")
    elif not drawings.is_baked(obj) and (outward := _turned_outward(drawing)):
        drawing, in_place = outward, False
    if in_place:
        return Source(obj.session_uid, True, drawing, matrix, drawings.pole_of(obj))
    seen_pole = UP if drawing.pole is None else (matrix @ drawing.pole).astype(np.float32)
    return Source(obj.session_uid, False, replace(drawing, to_world=matrix), np.eye(3), seen_pole)


def _turned_outward(drawing: StoredDrawing) -> StoredDrawing | None:
    """The drawing with its faces reversed, if the user has mirrored its mesh."""
    match drawing.triangles:
        case Layout() as layout, np.ndarray() as vertices if layout.is_inward(vertices):
            triangles = replace(layout, faces=layout.faces[:, ::-1]), vertices
            repairs = "turned the faces outward"
            return replace(drawing, triangles=triangles, model=None, repairs=repairs)
    return None


def _read_frame(obj: Object) -> tuple[tuple[Layout, Floats] | tuple[StoredMorph, int], float]:
    """What a drawing shows now, and at which key index. At either end a morph has no bends."""
    if not drawings.is_baked(obj):
        return (layouts.read(meshes.of(obj)), meshes.positions(meshes.of(obj))), 0.0
    vertices, position = drawings.frame_of(obj)
    kinds = layouts.required(meshes.of(obj), attributes.VERTEX_KIND)
    if position in (0, drawings.certified_keys(obj) - 1) and (kinds == attributes.HELPER).any():
        return (drawings.read_morph(obj), -1 if position else 0), position
    return (layouts.read(meshes.of(obj), drawings.layout_at(obj, position)), vertices), position


def is_editable(obj: Object) -> bool:
    """Whether the object and its mesh belong to this file, not to a library."""
    return not (obj.library or obj.override_library or (obj.data and obj.data.library))


@contextmanager
def seen_mesh(context: Context, obj: Object) -> Iterator[Any]:
    """The evaluated mesh, but of a drawing only up to the modifier that draws it."""
    ours = look.modifier_of(obj) if drawings.is_drawing(obj) else None
    later = list(obj.modifiers)[obj.modifiers.find(ours.name) :] if ours else []
    paused = [modifier for modifier in later if modifier.show_viewport]
    for modifier in paused:
        modifier.show_viewport = False
    try:
        evaluated = obj.evaluated_get(context.evaluated_depsgraph_get())
        try:
            yield evaluated.to_mesh()
        finally:
            evaluated.to_mesh_clear()
    finally:
        for modifier in paused:
            modifier.show_viewport = True


def seen_arrays(context: Context, obj: Object) -> MeshArrays:
    """A copy of ``seen_mesh``, with its colours."""
    with seen_mesh(context, obj) as mesh:
        evaluated = obj.evaluated_get(context.evaluated_depsgraph_get())
        return replace(meshes.read(mesh), paint=model_paint.read(mesh, evaluated))

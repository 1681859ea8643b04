"""Reading an object as it is seen in the scene.

``read`` copies arrays out of Blender. The slow part, making a triangulation of them, is left to
``Source.load``, which touches no Blender data and so can run on another thread.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import bpy
import numpy as np

from ... import core
from ..progress import Progress
from . import attributes, drawings, layouts, look, meshes, shape_keys, transforms
from .drawings import Drawing
from .meshes import Array, MeshArrays

METHODS = {
    "origin": "Projected from the object's origin",
    "kernel": "Projected from the centre of its kernel",
    "map": "Not star-shaped: mapped to the sphere",
    "drawing": "Taken as drawn on the sphere",
}


@dataclass(frozen=True, eq=False)
class Source:
    """An object's contents at one moment.

    Attributes
    ----------
    in_place
        Whether the object is itself a drawing that answers can be stored on. Otherwise they go
        on a new one.
    load
        Makes the drawing: in the object's own space if ``in_place``, else as seen in the scene.
    to_world : (3, 3)
        From the space of ``load`` to the scene's axes.
    pole : (3,)
        The pole in the space of ``load``.
    """

    obj: Any
    in_place: bool
    load: Callable[[Progress], Drawing]
    to_world: Array
    pole: Array

    def load_as_seen(self, progress: Progress) -> Drawing:
        """The drawing along the scene's axes."""
        drawing = self.load(progress)
        return drawing.transformed(self.to_world) if self.in_place else drawing


def read(context: Any, obj: Any, salvage: bool = False) -> Source:
    """Copy what the object shows now: Edit Mode's edits, shape keys, modifiers and transform."""
    if obj.mode == "EDIT":
        obj.update_from_editmode()
    with _evaluated(context, obj):
        matrix, scale = transforms.linear_part(obj)
        ours = drawings.is_drawing(obj) and not drawings.is_reshaped(obj)
        if ours and drawings.has_own_faces(obj):
            return _read_drawing(obj, matrix, scale)
        mesh = seen_arrays(context, obj)

    def load(progress: Progress) -> Drawing:
        vertices = mesh.vertices.astype(np.float64)
        if not np.array_equal(matrix, np.eye(3)):
            finite = np.isfinite(vertices).all(axis=1)
            vertices[finite] = vertices[finite] @ matrix.T
        polygons = mesh.polygons(reverse=bool(np.linalg.det(matrix) < 0))
        t = core.from_mesh(vertices, polygons, edges=mesh.edges, salvage=salvage, progress=progress)
        made = t.provenance
        assert made is not None
        method, repairs = METHODS[made.method], "; ".join(made.repairs)
        return Drawing(t, made.model, made.radius * scale, None, method, repairs)

    return Source(obj, False, load, np.eye(3), transforms.UP)


@contextmanager
def _evaluated(context: Any, obj: Any) -> Iterator[None]:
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


def _animated(obj: Any) -> list[Any]:
    """Those of an unseen object, its shape keys and its unseen parents that have animation."""
    blocks = [obj.data.shape_keys]
    while obj is not None and not obj.visible_get():
        blocks.append(obj)
        obj = obj.parent
    return [block for block in blocks if block is not None and block.animation_data]


def _read_drawing(obj: Any, matrix: Array, scale: float) -> Source:
    drawings.check_intact(obj)
    stored, pole = obj.spheremorph, drawings.own_pole(obj)
    method, repairs = stored.method, stored.repairs
    model = layouts.required(obj.data, attributes.MODEL).astype(np.float64)
    baked, inward = drawings.is_baked(obj), False
    if baked:
        triangulate, position = _read_frame(obj)
        if position > 0:
            pole, method, repairs = None, f"A frame of “{obj.name}”", ""
    else:
        vertices, layout, position = meshes.positions(obj.data), layouts.read(obj.data), 0.0
        if inward := layout.is_inward(vertices):
            layout, model = replace(layout, faces=layout.faces[:, ::-1]), transforms.unit(vertices)
            repairs = "turned the faces outward"

        def triangulate(progress: Progress) -> "core.SphereTriangulation":
            return layout.drawing(vertices)

    def load(progress: Progress) -> Drawing:
        t = triangulate(progress)
        shape = model[: len(t.vertices)] if position == 0 else transforms.unit(t.vertices)
        return Drawing(t, shape, scale, pole, method, repairs)

    if not (baked or inward) and is_editable(obj):
        return Source(obj, True, load, matrix, drawings.pole_of(obj))
    seen_pole = transforms.UP if pole is None else (matrix @ pole).astype(np.float32)
    return Source(obj, False, lambda p: load(p).transformed(matrix), np.eye(3), seen_pole)


def _read_frame(obj: Any) -> tuple[Callable[[Progress], "core.SphereTriangulation"], float]:
    """A baked morph's current frame, and its key index. At either end it has no bends."""
    vertices, position = shape_keys.blend(obj)
    kinds = layouts.required(obj.data, attributes.VERTEX_KIND)
    if position in (0, shape_keys.count(obj) - 1) and (kinds == attributes.HELPER).any():
        rebuild = drawings.read_morph(obj)
        return lambda progress: core.drawing_at(rebuild(progress), -1 if position else 0), position
    layout = layouts.read(obj.data, drawings.layout_at(obj, position))
    return lambda progress: layout.drawing(vertices), position


def is_editable(obj: Any) -> bool:
    """Whether the object and its mesh belong to this file, not to a library."""
    return not (obj.library or obj.override_library or obj.data.library)


@contextmanager
def seen_mesh(context: Any, obj: Any) -> Iterator[Any]:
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


def seen_arrays(context: Any, obj: Any) -> MeshArrays:
    """A copy of ``seen_mesh``."""
    with seen_mesh(context, obj) as mesh:
        return meshes.read(mesh)

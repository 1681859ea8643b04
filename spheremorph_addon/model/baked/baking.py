"""A certified morph as an object whose shape keys play it."""

from typing import Any

import bpy
import numpy as np
from bpy.types import Object
from mathutils.bvhtree import BVHTree

from .... import core
from ...blender import meshes, shape_keys, transforms
from ...properties.access import stored_on
from ...tasks.arrays import Floats, unit
from .. import attributes, colours, drawings, layouts, look, migration
from ..drawings import Drawing


def new_morph(name: str, morph: "core.Morph", source: Drawing) -> Any:
    """A baked object, not yet in any scene or on the timeline."""
    found, places = layouts.of_morph(morph, source.triangulation)
    basis = transforms.storable(morph.keys[0].astype(float))
    mesh = layouts.new_mesh(name, basis, _model(source, basis, found[0].graph_vertices), found)
    obj = drawings.new_object(name, mesh, "MORPH", source)
    names = [f"{key + 1} {s.name}" for s in morph.stages for key in range(s.first, s.last)]
    shape_keys.write(obj, morph.keys, ["0 Start", *names])
    _store_stages(obj, morph, places)
    start = source.triangulation
    if not (np.array_equal(start.faces, found[0].faces) and np.array_equal(start.vertices, basis)):
        start = found[0].drawing(morph.keys[0])
    drawings.refresh(obj, start)
    return obj


def write_attempts(obj: Object, clip: "core.Clip") -> None:
    """Make the shape keys after the morph's own those of the clip's attempts."""
    certified, stored = len(clip.morph.keys), stored_on(obj)
    wanted = clip.keys[certified:]
    there = [shape_keys.read(obj, certified + index) for index in range(stored.attempt_keys)]
    if len(there) != len(wanted) or not all(map(np.array_equal, there, wanted)):
        shape_keys.truncate(obj, certified)
        names = [f"{certified + index} Attempt (not certified)" for index in range(len(wanted))]
        shape_keys.append(obj, wanted, names)
        stored.attempt_keys = len(wanted)


def has_morph(obj: Object, morph: "core.Morph") -> bool:
    """Whether a baked object's certified keys are these."""
    return stored_on(obj).stages[-1].last_key + 1 == len(morph.keys) and all(
        np.array_equal(shape_keys.read(obj, index), key) for index, key in enumerate(morph.keys)
    )


def _model(source: Drawing, basis: Floats, own: int) -> Floats:
    """The source's model for a morph's vertices. New helpers go on the face that they are in."""
    t, model = source.triangulation, np.array(basis, dtype=np.float64)
    model[:own], start = source.model[:own], unit(t.vertices)
    if np.allclose(source.model, start, atol=1e-5):
        return model
    kept = np.arange(own, min(len(basis), len(start)), dtype=np.int64)
    kept = kept[np.abs(basis[kept] - start[kept]).max(axis=1) < 1e-6]
    model[kept] = source.model[kept]
    if len(new := np.setdiff1d(np.arange(own, len(basis), dtype=np.int64), kept)):
        tree: Any = BVHTree.FromPolygons(start.tolist(), t.faces.tolist())
        for vertex in new:
            spot, _, face, _ = tree.ray_cast((0, 0, 0), basis[vertex].tolist())
            if spot is not None and face is not None:
                corners = t.faces[face]
                weights = np.linalg.lstsq(start[corners].T, np.array(spot), rcond=None)[0]
                model[vertex] = weights @ source.model[corners]
    return model


def replace_morph(obj: Object, morph: "core.Morph") -> None:
    """Give a baked object a longer or shorter morph from the same start. Its style stays.

    All that can be refused happens on a stand-in, before the object is touched.
    """
    old, start = meshes.of(obj), core.drawing_at(morph, 0)
    # The drawing may have other helpers than the mesh. Those that the two share keep their places.
    model, stored = unit(start.vertices), layouts.required(old, attributes.MODEL)
    shared = min(len(model), len(stored))
    is_same = np.abs(model[:shared] - meshes.positions(old)[:shared]).max(axis=1) < 1e-5
    is_same[: start.graph_vertices] = True
    model[:shared][is_same] = stored[:shared][is_same]
    source = Drawing(start, model, pole=drawings.own_pole(obj), colours=colours.read(old))
    stand_in = new_morph(old.name, morph, source)
    mesh = stand_in.data
    for material in old.materials:
        mesh.materials.append(material)
    _copy_vertex_groups(obj, stand_in)
    obj.data, stored_on(obj).faces_digest = mesh, stored_on(stand_in).faces_digest
    _store_stages(obj, morph, [stage.layout for stage in stored_on(stand_in).stages])
    bpy.data.objects.remove(stand_in)
    migration.upgrade(obj)
    if old.users == 0 and old.shape_keys and mesh.shape_keys:
        names, weights = (old.name, old.shape_keys.name), old.shape_keys.animation_data
        action = weights.action if weights else None
        bpy.data.meshes.remove(old)
        mesh.name, mesh.shape_keys.name = names
        if action is not None and action.users == 0:
            bpy.data.actions.remove(action)


def _copy_vertex_groups(source: Object, obj: Object) -> None:
    """A longer morph keeps its vertices' numbers, so the user's groups carry over."""
    groups = [obj.vertex_groups.new(name=group.name) for group in source.vertex_groups]
    for vertex in meshes.of(source).vertices if groups else ():
        for member in vertex.groups:
            groups[member.group].add([vertex.index], member.weight, "REPLACE")


def _store_stages(obj: Object, morph: "core.Morph", places: list[int]) -> None:
    stored = stored_on(obj)
    stored.attempt_keys = 0
    stored.stages.clear()
    for stage, place in zip(morph.stages, places, strict=True):
        item = stored.stages.add()
        item.name, item.layout = stage.name, place
        item.first_key, item.last_key = stage.first, stage.last
        item.kind, item.turn = (
            stage.kind or "other",
            (0, 0, 0) if stage.turn is None else stage.turn.tolist(),
        )
    stored.notes = " ".join(dict.fromkeys(morph.notes))


def inherit_style(source: Object, obj: Object) -> None:
    """Make a result look like the drawing that it came from."""
    if drawings.is_drawing(source) and look.modifier_of(source) is not None:
        look.copy_style(source, obj)

"""A certified morph as an object whose shape keys play it."""

from typing import Any

import bpy

from ... import core
from . import attributes, drawings, layouts, look, shape_keys, transforms
from .drawings import Drawing
from .meshes import Array


def new_morph(name: str, morph: "core.Morph", source: Drawing) -> Any:
    """A baked object, not yet in any scene or on the timeline."""
    mesh, places = _new_mesh(name, morph, source.model)
    obj = drawings.new_object(name, mesh, "MORPH", source)
    write_keys(obj, morph, places)
    drawings.refresh(obj, layouts.read(mesh).drawing(morph.keys[0]))
    return obj


def replace_morph(obj: Any, morph: "core.Morph") -> None:
    """Give a baked object a longer morph that starts as its own does. Its style stays."""
    old = obj.data
    model = layouts.required(old, attributes.MODEL)
    own = (layouts.required(old, attributes.VERTEX_KIND) == attributes.OWN).nonzero()[0][-1] + 1
    mesh, places = _new_mesh(old.name, morph, model[:own])
    for material in old.materials:
        mesh.materials.append(material)
    obj.data = mesh
    obj.spheremorph.faces_digest = drawings.faces_digest(mesh)
    write_keys(obj, morph, places)
    drawings.refresh(obj, layouts.read(mesh).drawing(morph.keys[0]))
    if old.users == 0:
        names, weights = (old.name, old.shape_keys.name), old.shape_keys.animation_data
        action = weights.action if weights else None
        bpy.data.meshes.remove(old)
        mesh.name, mesh.shape_keys.name = names
        if action is not None and action.users == 0:
            bpy.data.actions.remove(action)


def _new_mesh(name: str, morph: "core.Morph", model: Array) -> tuple[Any, list[int]]:
    found, places = layouts.of_stages(morph.stages)
    basis = transforms.storable(morph.keys[0].astype(float))
    return layouts.new_mesh(name, basis, model, found), places


def write_keys(obj: Any, morph: "core.Morph", places: list[int]) -> None:
    """Store the keys, each named after the stage that leads to it, and the stages."""
    stored, names = obj.spheremorph, ["Start"]
    stored.stages.clear()
    for stage, place in zip(morph.stages, places, strict=True):
        item = stored.stages.add()
        item.name, item.layout = stage.name, place
        item.first_key, item.last_key = stage.first, stage.last
        names += [f"{key} {stage.name}" for key in range(stage.first + 1, stage.last + 1)]
    stored.notes = " ".join(dict.fromkeys(morph.notes))
    shape_keys.write(obj, morph.keys, names)


def inherit_style(source: Any, obj: Any) -> None:
    """Make a result look like the drawing that it came from."""
    if drawings.is_drawing(source) and look.modifier_of(source) is not None:
        look.copy_style(source, obj)

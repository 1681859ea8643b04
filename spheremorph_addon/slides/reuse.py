"""Fingerprints of pictures, by which a second export knows what it need not render again."""

import hashlib
from collections.abc import Iterator
from math import floor
from typing import Any

import bpy
import numpy as np
from bpy.types import Scene, ViewLayer

from ..blender import compat, meshes
from ..model import drawings, look
from ..model.look import shared


def scene_digest(scene: Scene) -> bytes | None:
    """Of all that holds for every frame; ``None`` if the film shows objects that are not ours."""
    shown = [obj for obj in scene.objects if not obj.hide_render and obj.type != "CAMERA"]
    is_ours = all(
        drawings.kind_of(obj) or shared.role_of(obj) or _is_unseen(scene, obj) for obj in shown
    )
    if not is_ours or scene.background_set or compat.has_compositor(scene) or compat.strips(scene):
        return None
    owners: list[Any] = [
        scene.render,
        scene.view_settings,
        scene.display,
        scene.display.shading,
        scene.eevee,
    ]
    owners += [getattr(scene, "cycles", scene.render), scene.world]
    for block in (scene.world, *filter(shared.role_of, bpy.data.materials)):
        nodes = block.node_tree.nodes if block and block.node_tree else ()
        owners += [socket for node in nodes for socket in node.inputs]
    images = [look.get_input(obj, "Texture") for obj in shown if look.modifier_of(obj)]
    pixels = [meshes.digest(np.array(image.pixels[:], np.float32)) for image in images if image]
    facts = [
        shared.REVISION,
        bpy.app.version,
        pixels,
        *(list(_values(one)) for one in owners if one),
    ]
    return repr(facts).encode()


def _is_unseen(scene: Scene, obj: Any) -> bool:
    """Our colours have their shading in them, and Workbench has no use for lamps."""
    return obj.type == "LIGHT" and scene.render.engine == "BLENDER_WORKBENCH"


_UNREAD = ("tag", "wireframe_color_type", "denoiser", "use_nodes")
"""The first is Blender's scratch flag. The others make some versions warn when they are read."""


def _values(owner: Any) -> Iterator[Any]:
    for field in owner.bl_rna.properties:
        if field.identifier in _UNREAD:
            continue
        if field.type in ("BOOLEAN", "INT", "FLOAT", "ENUM") and not field.is_readonly:
            value = getattr(owner, field.identifier)
            if not isinstance(value, set):
                yield np.array(value).tolist()


def picture_digest(scene: Scene, layer: ViewLayer, frame: float, constant: bytes) -> bytes | None:
    """Of what the modifiers draw at a frame, as the camera has it. The scene is left there."""
    scene.frame_set(floor(frame), subframe=frame % 1)
    graph: Any = layer.depsgraph
    camera: Any = scene.camera
    to_camera = np.array(camera.evaluated_get(graph).matrix_world.inverted_safe())
    parts, missing = (
        [],
        {obj for obj in scene.objects if obj.type == "MESH" and not obj.hide_render},
    )
    for one in graph.object_instances:
        owner = (one.parent if one.is_instance else one.object).original
        if one.object.type == "MESH" and not owner.hide_render:
            missing.discard(owner)
            mesh = one.object.data
            colours = mesh.attributes.get(shared.COLOUR)
            arrays = [
                meshes.positions(mesh),
                (to_camera @ np.array(one.matrix_world)).round(4) + 0.0,
            ]
            arrays += [meshes.column(colours.data, "color", np.float32, 4)] if colours else []
            parts += ["".join(map(meshes.digest, arrays))]
    lens = list(_values(camera.evaluated_get(graph).data))
    # An object that only renders show is not evaluated here.
    return (
        None
        if missing
        else hashlib.sha256(constant + repr([lens, sorted(parts)]).encode()).digest()
    )

"""Reading a model's own colours: its textures, its vertex colours and its materials."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, cast

import bpy
import numpy as np
from bpy.types import Image, Material, Mesh, Node, NodeSocket, Object
from mathutils import Euler, Matrix

from ..blender import meshes
from ..tasks.arrays import Floats, Paint
from .look.shared import COLOUR

_LARGEST = 2048
"""Pixels across, beyond which an image is sampled from a smaller copy."""

_INWARD = 0.15
"""A texture is sampled this far from a corner to its face's middle, clear of an island's rim."""

_DEFAULT_GREY = (0.8, 0.8, 0.8)

_GREY = 0.02
"""Channels that differ by no more than this make no colour."""


@dataclass(frozen=True)
class _Surface:
    """What a material shows: a colour, times a texture or the vertex colours if it has those."""

    colour: tuple[float, ...] = _DEFAULT_GREY
    texture: bpy.types.ShaderNodeTexImage | None = None
    layer: str | None = None


def read(mesh: Mesh, obj: Object) -> Paint | None:
    """The paint of an evaluated mesh and its object; ``None`` if it is all one grey."""
    if not len(mesh.loops):
        return None
    starts = meshes.column(mesh.polygons, "loop_start", np.int32)
    owners = np.repeat(
        np.arange(len(starts), dtype=np.int64), np.diff(starts, append=len(mesh.loops))
    )
    surfaces = [_surface(slot.material) for slot in obj.material_slots] or [_Surface()]
    slots = meshes.column(mesh.polygons, "material_index", np.int32).clip(0, len(surfaces) - 1)
    colours, spots = np.zeros((len(owners), 3)), np.zeros((len(owners), 3))
    textured: dict[int, Floats] = {}
    for slot in np.unique(slots):
        surface, ours = surfaces[slot], slots[owners] == slot
        colours[ours] = surface.colour
        image = surface.texture.image if surface.texture else None
        uvs = _uvs(mesh, surface.texture) if surface.texture else None
        if image is not None and uvs is not None and all(image.size):
            middles = np.add.reduceat(uvs, starts) / np.bincount(owners)[:, None]
            colours[ours] *= _sampled(image, (uvs + _INWARD * (middles[owners] - uvs))[ours])
            spots[ours, :2] = uvs[ours]
            if np.allclose(surface.colour, 1.0, atol=0.21):  # A tinted one is known only by corner.
                uid = image.original.session_uid
                textured[uid] = textured.get(uid, False) | ours
        elif (painted := _vertex_colours(mesh, surface.layer)) is not None:
            # Vertex colours that a material ignores count only if it has no colour of its own.
            if surface.layer is not None:
                colours[ours] *= painted[ours]
            elif np.ptp(surface.colour) <= _GREY:
                colours[ours] = painted[ours]
    if np.ptp(colours) <= _GREY and not textured:
        return None
    main = max(textured, key=lambda uid: np.count_nonzero(textured[uid]), default=None)
    spots[:, 2] = 1.0
    spots *= 0.0 if main is None else textured[main][:, None]
    corners = np.column_stack([owners, meshes.corners(mesh)])
    return Paint(corners, np.nan_to_num(colours).clip(0, 1), np.nan_to_num(spots), main)


def _surface(material: Material | None) -> _Surface:
    """Follows the links into the base colour. A procedural material has its viewport colour."""
    if material is None:
        return _Surface()
    plain, tree = tuple(material.diffuse_color)[:3], material.node_tree
    output = tree.get_output_node("ALL") if tree is not None else None
    shaders = _upstream(output.inputs[0]) if output is not None else ()
    inputs = (n.inputs.get("Base Color") or n.inputs.get("Color") for n in shaders)
    socket = next((found for found in inputs if found is not None), None)
    if socket is None:
        return _Surface(plain)
    if not socket.is_linked:
        colour = _value(socket)[:3]
        return _Surface(plain if np.allclose(colour, _DEFAULT_GREY) else colour)
    factor, texture, layer, is_known = np.ones(3), None, None, False
    for node in _upstream(socket):
        if isinstance(node, bpy.types.ShaderNodeTexImage):
            texture = texture or node
        elif isinstance(node, bpy.types.ShaderNodeVertexColor):
            layer = node.layer_name
        elif isinstance(node, bpy.types.ShaderNodeAttribute):
            layer = node.attribute_name
        elif isinstance(node, bpy.types.ShaderNodeRGB):
            factor, is_known = factor * _value(node.outputs[0])[:3], True
        elif getattr(node, "blend_type", "") == "MULTIPLY":  # How glTF's importer tints.
            for given in node.inputs:
                if given.enabled and given.type == "RGBA" and not given.is_linked:
                    factor = factor * _value(given)[:3]
    is_known = is_known or texture is not None or layer is not None
    return _Surface(tuple(factor), texture, layer) if is_known else _Surface(plain)


def _value(socket: NodeSocket) -> tuple[float, ...]:
    return tuple(getattr(socket, "default_value", _DEFAULT_GREY))


def _upstream(socket: NodeSocket) -> Iterator[Node]:
    """The nodes that feed a socket, nearest first."""
    found = [link.from_node for link in socket.links]
    for node in found:
        yield node
        found += {
            link.from_node: None
            for given in node.inputs
            for link in given.links
            if link.from_node not in found
        }


def _uvs(mesh: Mesh, texture: Node) -> Floats | None:
    """Where each corner is in a texture, after any Mapping node."""
    before = list(_upstream(texture.inputs[0]))
    named = (mesh.uv_layers.get(getattr(node, "uv_map", "")) for node in before)
    layer = next(filter(None, named), None) or next(
        (layer for layer in mesh.uv_layers if layer.active_render), None
    )
    if layer is None:
        return None
    uvs = meshes.column(layer.uv, "vector", np.float32, 2).astype(np.float64)
    for node in reversed(before):
        if isinstance(node, bpy.types.ShaderNodeMapping):
            shift, turn, scale = (_value(given) for given in cast(Any, node).inputs[1:])
            matrix = np.array(Matrix.LocRotScale(shift, Euler(turn), scale))
            uvs = uvs @ matrix[:2, :2].T + matrix[:2, 3]
    return np.nan_to_num(uvs)


def _sampled(image: Image, uvs: Floats) -> Floats:
    """The scene-linear colours at some places in an image, which repeats."""
    small: Any = image
    if max(image.size) > _LARGEST and image.source == "FILE" and not image.is_dirty:
        small = cast(Any, image.original).copy()
        small.scale(*(min(size, _LARGEST) for size in image.size))
    width, height = small.size
    pixels = np.empty((height, width, small.channels), dtype=np.float32)
    small.pixels.foreach_get(pixels.ravel())
    if small != image:
        bpy.data.images.remove(small)
    x, y = np.minimum(uvs % 1 * (width, height), (width - 1, height - 1)).astype(np.int64).T
    found = pixels[y, x, :3] if pixels.shape[2] >= 3 else pixels[y, x, :1]
    if image.is_float or image.colorspace_settings.is_data:
        return found
    return np.where(found <= 0.04045, found / 12.92, ((found + 0.055) / 1.055) ** 2.4)


def _vertex_colours(mesh: Mesh, name: str | None) -> Floats | None:
    """At each corner, the colour attribute of this name, or else the one that renders."""
    layers = mesh.color_attributes
    layer = layers.get(name or layers.default_color_name) or next(iter(layers), None)
    if layer is None or layer.name == COLOUR:
        return None
    colours = meshes.column(layer.data, "color", np.float32, 4)[:, :3]
    return colours[meshes.corners(mesh)] if layer.domain == "POINT" else colours

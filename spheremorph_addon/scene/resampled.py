"""A baked morph as a plain mesh, which Blender's exporters can hand to other programs."""

from math import ceil, floor
from typing import Any

import bpy
import numpy as np
from bpy.types import Material, Mesh, Object
from numpy.typing import NDArray

from ... import core
from ..blender import compat, meshes, shape_keys
from ..model import attributes, layouts, look
from ..model.look import shared
from ..tasks.arrays import Floats

WARNING = "resampled, not certified"

_CERTIFIED = "certified"
"""A custom property that is always off. It stays when the object is renamed."""

_COLOURS = "displayColor"
"""The name under which USD viewers look for a mesh's own colours."""

_MOST_MATERIALS = 32
"""Every program reads materials, but each one costs a viewer a pass over the mesh."""

_NAME_BYTES = 59
"""Blender 4 cuts a name after 63 bytes, and a second copy needs four for its number."""


def motion_of(obj: Object) -> tuple[Floats, dict[str, Any]]:
    """The frames in which a morph moves, and what ``core.resample`` needs to know of each."""
    blocks = shape_keys.holder_of(obj).key_blocks[1:]
    numbers = {block.path_from_id("value"): number for number, block in enumerate(blocks)}
    weights = [c for c in compat.fcurves(meshes.of(obj).shape_keys) if c.data_path in numbers]
    if not weights:
        raise core.InputError(
            f"The shape keys of “{obj.name}” have no active action. Use Retime to give them one."
        )
    ends = [frame for curve in weights for frame in curve.range()]
    ends += look.keyed_frames(obj, "Inflate")
    frames = np.arange(floor(min(ends)), ceil(max(ends)) + 1, dtype=np.float64)
    moments, total = np.zeros(len(frames)), np.zeros(len(frames))
    for curve in weights:
        values = np.maximum(_sampled(curve, frames), 0.0)
        moments += numbers[curve.data_path] * values
        total += values
    return frames, {
        "positions": np.minimum(moments / np.maximum(total, 1e-9), len(blocks) - 1),
        "pole": _input(obj, "Pole", frames),
        "roundness": np.clip(_input(obj, "Inflate", frames)[:, 0], 0.0, 1.0),
        "model": layouts.required(meshes.of(obj), attributes.MODEL),
    }


def _sampled(curve: bpy.types.FCurve, frames: Floats) -> Floats:
    """Most of a morph's curves are flat but for a few frames, so only those are evaluated."""
    first, last = curve.range()[:]
    times, places = np.unique(np.clip(frames, first, last), return_inverse=True)
    return np.array([curve.evaluate(time) for time in times], dtype=np.float64)[places]


def _input(obj: Object, name: str, frames: Floats) -> NDArray[Any]:
    """One of the modifier's inputs, with a row for each frame."""
    values = np.tile(np.array(look.get_input(obj, name), dtype=np.float64), (len(frames), 1))
    path = compat.input_path(look.modifier_of(obj), name)
    for curve in compat.fcurves(obj):
        if curve.data_path == path:
            values[:, curve.array_index] = _sampled(curve, frames)
    return values


def new_object(source: Object, plain: "core.Resampled", frames: Floats) -> Object:
    """Turned and scaled as ``source`` is, with no transform of its own; not yet in any scene."""
    linear = np.array(source.matrix_world, dtype=np.float64)[:3, :3]
    keys = plain.keys @ linear.T.astype(np.float32)
    triangles = plain.triangles[:, ::-1] if np.linalg.det(linear) < 0 else plain.triangles
    suffix = f" ({WARNING})"
    name = source.name.encode()[: _NAME_BYTES - len(suffix)].decode(errors="ignore") + suffix
    mesh = meshes.from_triangles(name, keys[0], triangles)
    mesh.shade_smooth()
    _paint(mesh, plain)
    obj = bpy.data.objects.new(name, mesh)
    shape_keys.write(obj, keys, [f"Resampled {number}" for number in range(len(keys))])
    shape_keys.animate(obj, frames, plain.positions)
    # Unless told otherwise, the FBX exporter freezes an object that has no action of its own.
    obj[_CERTIFIED] = False
    curve = compat.new_fcurve(obj, f'["{_CERTIFIED}"]')
    compat.set_keys(curve, [frames[0], frames[-1]], [0.0, 0.0], "CONSTANT")
    return obj


def _paint(mesh: Mesh, plain: "core.Resampled") -> None:
    """Colours as an attribute, and where they are few, as materials too."""
    palette = np.array([(*shared.linear(code), 1.0) for code in plain.colours], dtype=np.float32)
    colours = np.zeros((len(mesh.vertices), 4), dtype=np.float32)
    colours[plain.triangles] = palette[plain.triangle_colours, None]  # No parts share a vertex.
    attributes.write(mesh, _COLOURS, "POINT", "FLOAT_COLOR", colours)
    mesh.attributes.active_color_name = mesh.attributes.default_color_name = _COLOURS
    if len(palette) > _MOST_MATERIALS:
        mesh.materials.append(_material(None))
        return
    for code in plain.colours:
        mesh.materials.append(_material(code))
    attributes.write(mesh, "material_index", "FACE", "INT", plain.triangle_colours)


def _material(code: str | None) -> Material:
    """A matt surface of one colour, or for ``None`` of the mesh's own colours."""
    role = f"Plain {code or 'Colours'}"

    def make() -> Material:
        made = bpy.data.materials.new(f"SphereMorph {role}")
        tree = compat.node_tree(made)
        tree.nodes.clear()
        kinds = ("ShaderNodeBsdfPrincipled", "ShaderNodeOutputMaterial")
        surface, output = map(tree.nodes.new, kinds)
        output.location.x = 300
        tree.links.new(surface.outputs[0], output.inputs["Surface"])
        made.roughness = surface.inputs["Roughness"].default_value = 1.0
        if code:
            colour = (*shared.linear(code), 1.0)
            made.diffuse_color = surface.inputs["Base Color"].default_value = colour
        else:
            painted = tree.nodes.new("ShaderNodeVertexColor")
            painted.layer_name, painted.location.x = _COLOURS, -200
            tree.links.new(painted.outputs["Color"], surface.inputs["Base Color"])
        return made

    return shared.shared(bpy.data.materials, role, make)

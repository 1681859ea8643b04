"""A morph's keys as relative shape keys, and their weights as F-curves."""

import bpy
import numpy as np
from bpy.types import Object

from . import compat, meshes
from .meshes import Floats

_LINEAR = 1
"""The number of the keyframe interpolation ``"LINEAR"``."""


def holder_of(obj: Object) -> bpy.types.Key:
    """The shape keys of an object that is known to have some."""
    holder = meshes.of(obj).shape_keys
    assert holder is not None
    return holder


def write(obj: Object, keys: Floats, names: list[str]) -> None:
    """Add a Basis, which is the mesh as it stands and only anchors the others, then the keys."""
    obj.shape_key_add(name="Basis", from_mix=False)
    append(obj, keys, names)
    holder_of(obj).key_blocks[1].value = 1.0


def append(obj: Object, keys: Floats, names: list[str]) -> None:
    """Add keys after those that there are, each with a weight of 0."""
    for key, name in zip(keys, names, strict=True):
        block = obj.shape_key_add(name=name, from_mix=False)
        block.points.foreach_set("co", meshes.flat(key, np.float32))
        if block.value:
            block.value = 0.0


def truncate(obj: Object, kept: int) -> None:
    """Remove all but the Basis and the first so many keys."""
    for block in _blocks(obj)[kept:]:
        obj.shape_key_remove(block)


def _blocks(obj: Object) -> list[bpy.types.ShapeKey]:
    return list(holder_of(obj).key_blocks)[1:] if meshes.of(obj).shape_keys else []


def count(obj: Object) -> int:
    """How many keys there are, the Basis aside."""
    return len(_blocks(obj))


def read(obj: Object, index: int) -> Floats:
    """One key, (m, 3) float32."""
    return meshes.column(holder_of(obj).key_blocks[index + 1].points, "co", np.float32, 3)


def blend(obj: Object) -> tuple[Floats, float]:
    """The vertices at the current weights, and the fractional key index that those stand for."""
    weights = np.array([0.0 if block.mute else block.value for block in _blocks(obj)])
    live = np.flatnonzero(weights)
    if len(live) == 0:
        return read(obj, 0), 0.0
    shares = weights[live] / weights[live].sum()
    terms = [share * read(obj, int(i)).astype(float) for i, share in zip(live, shares, strict=True)]
    return np.sum(terms, axis=0), float(shares @ live)


def animate(obj: Object, frames: Floats, positions: Floats) -> None:
    """Replace the weights' animation: at ``frames[i]`` the blend is at key ``positions[i]``.

    The keys that are in use share their keyframes and interpolate linearly, so their weights add up
    to 1 between frames too.
    """
    holder = holder_of(obj)
    name, old = f"{obj.name} Weights", None
    if holder.animation_data:
        old, holder.animation_data.action = holder.animation_data.action, None
    for index, block in enumerate(_blocks(obj)):
        live = np.flatnonzero(np.abs(positions - index) < 1)
        span = np.unique((live[:, None] + (-1, 0, 1)).clip(0, len(frames) - 1))
        span = span if len(span) else np.zeros(1, dtype=np.int64)
        weights = np.maximum(0.0, 1.0 - np.abs(positions[span] - index))
        path = block.path_from_id("value")  # The first curve makes the action.
        curve = compat.fcurves(holder).new(path) if index else compat.new_fcurve(holder, path)
        points = curve.keyframe_points
        points.add(len(weights))
        flat = meshes.flat(np.column_stack([frames[span], weights]), np.float32)
        for field in ("co", "handle_left", "handle_right"):
            points.foreach_set(field, flat)
        points.foreach_set("interpolation", np.full(len(weights), _LINEAR, dtype=np.int32))
    animation = holder.animation_data
    assert animation and animation.action
    animation.action_influence, animation.action_blend_type = 1.0, "REPLACE"
    animation.action_extrapolation = "HOLD"
    # Only now, or the new action could get the old one's address. Undo would then take the shape
    # keys for unchanged, and Blender would crash on the action that it has freed.
    if old is not None and old.users == 0:
        name = old.name
        bpy.data.actions.remove(old)
    animation.action.name = name
    animation.action.update_tag()
    holder.update_tag()

"""Ordinary edits after which a baked clip no longer plays what was certified."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from bpy.types import Object

from .... import core
from ...blender import compat, meshes, shape_keys
from ...properties.access import stored_on
from .. import look

_AFRESH = "Retime keys it afresh."


def _animations(obj: Object) -> list[Any]:
    owners = (obj, meshes.of(obj).shape_keys)
    return [owner.animation_data for owner in owners if owner and owner.animation_data]


def check_can_be_keyed(obj: Object) -> None:
    """Refuse an object whose action is not ours to replace, or would not be played."""
    for animation in _animations(obj):
        if animation.use_tweak_mode:
            raise core.InputError(
                f"“{obj.name}” is in the NLA's tweak mode. Leave it with Tab in the Nonlinear "
                "Animation editor."
            )
        if solo := [track.name for track in animation.nla_tracks if track.is_solo]:
            raise core.InputError(
                f"The NLA track “{solo[0]}” of “{obj.name}” is solo, so nothing else plays. Clear "
                "its star in the Nonlinear Animation editor."
            )


def check_plays(obj: Object) -> None:
    """Refuse a drawing that would not play as its steps say."""
    check_can_be_keyed(obj)
    if problem := next(_problems(obj), None):
        raise core.InputError(problem)


def _problems(obj: Object) -> Iterator[str]:
    name = f"“{obj.name}”"
    for animation in _animations(obj):
        for track in animation.nla_tracks if animation.use_nla else ():
            if not track.mute and any(not strip.mute for strip in track.strips):
                yield (
                    f"The animation of {name} is an NLA strip, which the camera and the captions "
                    f"cannot follow. Delete or mute the track “{track.name}”, and then click "
                    "Retime or Animate Shelling."
                )
    if stored_on(obj).kind == "MORPH":
        yield from _of_the_keys(obj, name)
        ours = look.modifier_of(obj)
        for modifier in obj.modifiers if ours else ():
            if modifier == ours:
                break
            if modifier.show_render:
                yield (
                    f"The modifier “{modifier.name}” reshapes {name} before it is drawn, so edges "
                    "may cross. Remove it, or move it below SphereMorph's."
                )


def _of_the_keys(obj: Object, name: str) -> Iterator[str]:
    keys, stored = shape_keys.holder_of(obj), stored_on(obj)
    if obj.show_only_shape_key:
        yield f"{name} is pinned to one shape key. Turn the pin under Shape Keys off."
    if not keys.use_relative:
        yield f"The shape keys of {name} are no longer Relative. Turn that on under Shape Keys."
    for block in keys.key_blocks[1:]:
        plain = block.relative_key == keys.reference_key and not block.vertex_group
        if block.mute or not plain or block.slider_min > 0 or block.slider_max < 1:
            yield (
                f"The shape key “{block.name}” of {name} is muted, or has another range, vertex "
                "group or relative key. Undo that, or bake the morph again."
            )
    animation = keys.animation_data
    if animation is not None and animation.drivers:
        yield f"A driver acts on the shape keys of {name}. Delete it."
    elif animation is None or not compat.fcurves(keys):
        yield f"The shape keys of {name} have lost their keyframes. {_AFRESH}"
    elif animation.action_influence < 1 or animation.action_blend_type != "REPLACE":
        yield f"The action of {name} has another influence or blending. {_AFRESH}"
    elif not _is_keyed_as_stored(obj, stored.curves_digest):
        yield (
            f"The keyframes of {name} were edited, so its steps no longer say what plays. Set the "
            f"frames under Steps instead: {_AFRESH}"
        )


def _is_keyed_as_stored(obj: Object, digest: str) -> bool:
    if digest:
        return digest == curves_digest(obj)
    # Format 1 has no digest, but it knows where the motion begins and ends.
    curves, stages = compat.fcurves(meshes.of(obj).shape_keys), stored_on(obj).stages
    frames = [p.co.x for curve in curves for p in curve.keyframe_points if p.type != "JITTER"]
    span = (min(frames, default=0), max(frames, default=0))
    return span == (stages[0].first_frame, stages[-1].last_frame)


def curves_digest(obj: Object) -> str:
    """A fingerprint of the shape keys' keyframes. A loop's own additions do not count."""
    keys = shape_keys.holder_of(obj)
    numbers = {block.path_from_id("value"): n for n, block in enumerate(keys.key_blocks)}
    parts = []
    for curve in compat.fcurves(keys):
        points = curve.keyframe_points
        table = np.column_stack(
            [
                meshes.column(points, "co", np.float32, 2),
                meshes.column(points, "interpolation", np.int32),
            ]
        )
        ours = [point.type != "JITTER" for point in points] if curve.modifiers else slice(None)
        others = sum(modifier.type != "CYCLES" for modifier in curve.modifiers)
        muted = curve.mute or bool(curve.group and curve.group.mute)
        flags = (numbers.get(curve.data_path, -1), muted, others, curve.extrapolation == "LINEAR")
        parts += [table[ours].ravel(), np.array(flags, dtype=np.float64)]
    return meshes.digest(np.concatenate(parts)) if parts else ""

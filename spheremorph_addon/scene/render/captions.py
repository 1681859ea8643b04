"""A caption under the picture, which follows the stage by keyframes alone."""

from typing import Any

import bpy

from .. import compat
from ..look import painted, shared
from ..look.inputs import CAPTIONS
from . import props
from .camera import DEPTH, DISTANCE, Framing

_COLOURS = {False: ("#1c2238", "#414a63"), True: ("#f2f4f9", "#aeb6cb")}
"""Of the title and the note, by whether the backdrop is dark."""


def modifier_of(scene: Any) -> Any:
    """The modifier that holds the caption's words, if the scene shows a caption."""
    obj = props.find(scene, "Caption")
    modifiers = obj.modifiers if obj is not None and not obj.hide_render else ()
    nodes = (m for m in modifiers if m.type == "NODES")
    return next((m for m in nodes if shared.role_of(m.node_group) == shared.CAPTION_ROLE), None)


def titles_in_use(modifier: Any) -> list[str]:
    """The captions that appear, in order of first appearance."""
    path, titles = compat.input_path(modifier, "Stage"), list(CAPTIONS)
    curves = (c for c in compat.fcurves(modifier.id_data) if c.data_path == path)
    numbers = dict.fromkeys(round(point.co.y) for c in curves for point in c.keyframe_points)
    return [titles[number - 1] for number in numbers if 0 < number <= len(titles)]


def hide(scene: Any) -> None:
    """Show no caption. Words that the user has typed are kept for the next time."""
    if (obj := props.find(scene, "Caption")) is not None:
        obj.hide_render = obj.hide_viewport = True


def show(
    scene: Any, camera: Any, captions: list[tuple[int, str]], framing: Framing, dark: bool
) -> None:
    """Put the caption in the camera's frame, showing each title from its frame on."""
    obj = props.provide(scene, "Caption", _seed)
    obj.hide_render = obj.hide_viewport = False
    obj.parent = camera
    obj.location = (0.0, 0.225 - framing.half_height, 0.95 * DEPTH - DISTANCE)
    modifier = modifier_of(scene)
    if modifier is None or modifier.id_data != obj:
        from ..look.nodes.caption import caption_group

        modifier = obj.modifiers.new("Caption", "NODES")
        modifier.node_group = caption_group()
    for part, code in zip(("Title", "Note"), _COLOURS[dark], strict=True):
        compat.set_input(modifier, f"{part} Colour", (*shared.linear(code), 1.0))
    numbers = {title: place + 1 for place, title in enumerate(CAPTIONS)}
    curve = compat.new_fcurve(obj, compat.input_path(modifier, "Stage"))
    frames, titles = zip(*captions, strict=True)
    compat.set_keys(curve, frames, [numbers.get(title, 0) for title in titles], "CONSTANT")


def _seed(name: str) -> Any:
    mesh = bpy.data.meshes.new(name)
    mesh.vertices.add(1)
    painted.offer_colours(mesh)
    return mesh

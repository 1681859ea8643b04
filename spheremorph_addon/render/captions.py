"""A caption under each drawing, which follows its steps by keyframes alone."""

from collections.abc import Sequence
from typing import Any

import bpy
from bpy.types import NodesModifier, Object, Scene
from mathutils import Matrix

from ..blender import compat, meshes
from ..model import drawings, layouts
from ..model.baked import clips
from ..model.baked.clips import Beat
from ..model.look import painted, shared
from ..model.look.lettering import TYPED
from ..properties.access import stored_on
from . import props, rig
from .framing import PICTURE, Framing

REWIND = "Rewind", "The same motion, backward"

_COLOURS = {False: ("#1c2238", "#2b334b"), True: ("#f7f8fc", "#d9deea")}
"""Of the title and the note, by whether the backdrop is dark."""

_OVER = 0.015
"""From the top of the picture to its title's baseline, in the unit of the words' sizes."""


def modifier_of(caption: Object) -> Any:
    """The modifier that holds a caption's words."""
    nodes: list[Any] = [m for m in caption.modifiers if m.type == "NODES"]
    return next((m for m in nodes if shared.role_of(m.node_group) == shared.CAPTION_ROLE), None)


def titles_of(subjects: Sequence[Object]) -> list[str]:
    """What the user has typed; else the names, and where those are alike, the methods."""
    stems = [drawings.stem_of(obj) for obj in subjects]
    methods = [_method(obj) for obj in subjects]
    names = [obj.name for obj in subjects]
    fitting = next(words for words in (stems, methods, names) if len(set(words)) == len(words))
    return [stored_on(obj).title or word for obj, word in zip(subjects, fitting, strict=True)]


def _method(obj: Object) -> str:
    if not drawings.is_baked(obj):
        return obj.name
    kinds = {beat.kind for beat in clips.beats_of(obj)}
    places = {stage.layout for stage in stored_on(obj).stages}
    if any(len(layouts.read(meshes.of(obj), place).seam) for place in places):
        return "One Bend"
    return "Stay Full" if "full" in kinds else "Sink" if "sink" in kinds else obj.name


def show(
    scene: Scene,
    camera: Object,
    screen: Matrix,
    framing: Framing,
    shown: Sequence[tuple[Object, str, list[Beat]]],
    dark: bool,
) -> None:
    """Put each drawing's title and captions in the camera's frame, from left to right."""
    from ..model.look.nodes.caption import caption_group  # Not before it is needed: it loads SciPy.

    found = props.own(scene, "Caption")
    for spare in found[len(shown) :]:
        mesh = spare.data
        bpy.data.batch_remove([spare, mesh] if mesh.users == 1 else [spare])
    for place, (subject, heading, beats) in enumerate(shown):
        obj = found[place] if place < len(found) else props.make(scene, "Caption", _seed)
        is_another = props.targets(obj) != [subject]
        props.attach(obj, [subject], follows=False)
        obj.parent = camera
        obj.matrix_parent_inverse.identity()
        corner = ((place - (len(shown) - 1) / 2) * framing.cell, framing.drop - PICTURE, 0.0)
        obj.matrix_basis = screen @ Matrix.Translation(corner) @ Matrix.Scale(framing.scale, 4)
        modifier = modifier_of(obj)
        if is_another or modifier is None or not compat.has_input(modifier, "Cut"):
            obj.modifiers.clear()
            obj.animation_data_clear()
            modifier = obj.modifiers.new("Caption", "NODES")
            modifier.node_group = caption_group()
        modifier.show_render = modifier.show_viewport = True
        for name, value in (
            ("Heading", heading),
            ("Rise", 2 * PICTURE / framing.scale + _OVER),
            ("Width", framing.text_width),
            ("Depth", max(framing.depth - _OVER, 0.1)),
            ("Title Colour", (*shared.linear(_COLOURS[dark][0]), 1.0)),
            ("Note Colour", (*shared.linear(_COLOURS[dark][1]), 1.0)),
        ):
            compat.set_input(modifier, name, value)
        _key(modifier, beats, framing)


def _key(modifier: NodesModifier, beats: Sequence[Beat], framing: Framing) -> None:
    words, cuts = "", []
    for beat in beats:
        note = framing.wrapped(beat.note)
        cuts.append((len(words), len(beat.title), len(note)))
        words += beat.title + note
    compat.set_input(modifier, "Words", words)
    compat.set_input(modifier, "Cut", cuts[0] if cuts else (0, 0, 0))
    path = compat.input_path(modifier, "Cut")
    compat.remove_fcurves(modifier.id_data, path)
    for index, column in enumerate(zip(*cuts, strict=True)):
        curve = compat.new_fcurve(modifier.id_data, path, index)
        compat.set_keys(curve, [beat.first for beat in beats], column, "CONSTANT")
    numbers = {title: number for number, title in enumerate(TYPED, 1)}
    stages = [numbers.get(beat.title, 0) for beat in beats]
    path = compat.input_path(modifier, "Stage")
    compat.remove_fcurves(modifier.id_data, path)
    compat.set_input(modifier, "Stage", stages[0] if stages else 0)
    if stages:
        curve = compat.new_fcurve(modifier.id_data, path)
        compat.set_keys(curve, [beat.first for beat in beats], stages, "CONSTANT")


def _seed(name: str) -> Any:
    mesh = bpy.data.meshes.new(name)
    mesh.vertices.add(1)
    painted.offer_colours(mesh)
    return mesh


def adopt(scene: Scene, obj: Object) -> None:
    """Move to its clip what was typed into the caption's own inputs, as in format 1."""
    caption = props.find(scene, "Caption")
    modifier = caption and modifier_of(caption)
    if not modifier or rig.subjects_of(scene) != [obj]:
        return
    sockets = modifier.node_group.interface.items_tree
    adopted = set()
    with clips.writing(obj) as stored:
        for step in [step for step in stored.steps if step.title in TYPED]:
            for field, name in (("note", f"{step.title} Note"), ("title", step.title)):
                if (words := compat.get_input(modifier, name)) != sockets[name].default_value:
                    setattr(step, field, words)
                    adopted.add(name)
    for name in adopted:
        compat.set_input(modifier, name, sockets[name].default_value)


def sweep(scene: Scene) -> None:
    """Take away the captions of clips that are no longer in the scene."""
    for caption in [obj for obj in scene.objects if shared.role_of(obj) == "Caption"]:
        # A caption of format 1 is of whatever the orbit follows.
        owners = props.targets(caption) if caption.constraints else rig.subjects_of(scene)
        if not any(owner.name in scene.objects for owner in owners):
            props.give_up(scene, caption)

"""A clip's cues, as face attributes and the keyframes that show them."""

import re

import numpy as np
from bpy.types import Mesh, Object

from .... import core
from ...blender import meshes
from ...properties.access import stored_on
from ...tasks.arrays import Ints
from .. import attributes, look
from ..look import data
from .clips import JUST_BEFORE

_INPUTS = ("Findings", "Shelling", "Shelled", "In the Plane")

_NUMBERED = re.compile(rf"({data.RANK}|{data.CYCLE}|{data.RING})_\d+")

_NEARLY_DONE = 0.9998
"""The modifier shows the cycle once Shelled is 1, and that is for a step of its own."""


def show(obj: Object, clip: "core.Clip", start: int) -> None:
    """Replace the findings that an object stores, and key when they appear."""
    mesh, cues = meshes.of(obj), clip.cues
    old = [attribute.name for attribute in mesh.attributes if _NUMBERED.fullmatch(attribute.name)]
    for name in old:
        mesh.attributes.remove(mesh.attributes[name])
    for name in _INPUTS:
        if old or (name == "In the Plane" and look.keyed_frames(obj, name)):
            look.key_input(obj, name, [])
            look.set_input(obj, name, look.INPUTS[name].default)
    frames = [start + cue.frame for cue in cues]

    def key(name: str, values: list[int]) -> None:
        if any(values):
            look.key_input(obj, name, list(zip(frames, values, strict=True)), "CONSTANT")

    known: dict[bytes, int] = {}
    numbers = [_store(obj, clip, cue, known) for cue in cues]
    key("In the Plane", [cue.flat for cue in cues])
    key("Findings", numbers)
    key("Shelling", [number > 0 for number in numbers])
    ends = [*frames[1:], start + clip.steps[-1].end + clip.steps[-1].hold]
    shares: dict[float, float] = {}
    for cue, first, end, number in zip(cues, frames, ends, numbers, strict=True):
        if number and cue.grows:
            shares |= {first: 0.0, first + cue.grows - 1: _NEARLY_DONE}
            shares[end - JUST_BEFORE] = _NEARLY_DONE
        elif number:
            shares |= dict.fromkeys((first, max(end - JUST_BEFORE, first)), 1.0)
    if shares:
        look.key_input(obj, "Shelled", sorted(shares.items()), "LINEAR")


def _store(obj: Object, clip: "core.Clip", cue: "core.Cue", known: dict[bytes, int]) -> int:
    """The number of a cue's attributes, which are written if they are new; 0 if it needs none."""
    if cue.stage is None or (cue.turns is None and not len(cue.cycle)):
        return 0
    mesh = meshes.of(obj)
    rows = _rows(mesh, stored_on(obj).stages[cue.stage].layout, clip.morph.stages[cue.stage])
    columns = np.zeros((3, len(mesh.polygons)), dtype=np.int64)
    columns[0, rows] = 1 if cue.turns is None else cue.turns
    columns[1, rows[cue.cycle]] = 1 + np.arange(len(cue.cycle), dtype=np.int64)
    columns[2, rows[cue.ring]] = 1
    if columns.tobytes() not in known:
        number = known[columns.tobytes()] = len(known) + 1
        for name, column in zip((data.RANK, data.CYCLE, data.RING), columns, strict=True):
            attributes.write(mesh, f"{name}_{number}", "FACE", "INT", column)
    return known[columns.tobytes()]


def _rows(mesh: Mesh, layout: int, stage: "core.Stage") -> Ints:
    """The mesh's face for each of a stage's. The mesh holds them in another order."""
    inside = np.flatnonzero(attributes.required(mesh, attributes.LAYOUTS) >> layout & 1)
    ours = meshes.corners(mesh).reshape(-1, 3)[inside]
    rows = np.empty(len(inside), dtype=np.int64)
    rows[np.lexsort(np.sort(stage.faces).T)] = inside[np.lexsort(np.sort(ours).T)]
    return rows

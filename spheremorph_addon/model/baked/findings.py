"""A clip's shellings and witnesses, as face attributes and the keyframes that show them."""

import re

import numpy as np
from bpy.types import Mesh, Object

from .... import core
from ...blender import meshes
from ...properties.access import stored_on
from ...tasks.arrays import Array
from .. import attributes, look
from ..look import data
from .clips import JUST_BEFORE

INPUTS = ("Findings", "Shelling", "Shelled")

_NUMBERED = re.compile(rf"({data.RANK}|{data.CYCLE})_\d+")

_ALL_BUT_STUCK = 0.9998
"""The modifier shows the cycle once Shelled is 1, and that is for a step of its own."""


def show(obj: Object, clip: "core.Clip", start: int) -> None:
    """Replace the findings that an object stores, and key when they appear."""
    mesh = meshes.of(obj)
    old = [attribute.name for attribute in mesh.attributes if _NUMBERED.fullmatch(attribute.name)]
    for name in old:
        mesh.attributes.remove(mesh.attributes[name])
    for name in INPUTS if old else ():
        look.key_input(obj, name, [])
        look.set_input(obj, name, look.INPUTS[name].default)
    shown = [
        (found, step.kind == "ring") if found else None
        for found, step in zip(clip.findings, clip.steps, strict=True)
    ]
    different = list(dict.fromkeys(filter(None, shown)))
    for number, (found, is_ring) in enumerate(different, 1):
        stage = clip.morph.stages[found.stage]
        rows = _rows(mesh, stored_on(obj).stages[found.stage].layout, stage)
        ranks, places = np.zeros((2, len(mesh.polygons)), dtype=np.int64)
        if is_ring:
            ranks[rows[found.ring]] = 1  # As in a shelling, the faces without a rank are blank.
        else:
            ranks[rows[found.order]] = 1 + np.arange(len(found.order), dtype=np.int64)
            places[rows[found.cycle]] = 1 + np.arange(len(found.cycle), dtype=np.int64)
        attributes.write(mesh, f"{data.RANK}_{number}", "FACE", "INT", ranks)
        attributes.write(mesh, f"{data.CYCLE}_{number}", "FACE", "INT", places)
    if different:
        _key(obj, clip.steps, [different.index(one) + 1 if one else 0 for one in shown], start)


def _key(obj: Object, steps: tuple["core.Step", ...], numbers: list[int], start: int) -> None:
    frames = [start + step.start for step in steps]
    for name, values in (("Findings", numbers), ("Shelling", [n > 0 for n in numbers])):
        look.key_input(obj, name, list(zip(frames, values, strict=True)), "CONSTANT")
    shares: dict[float, float] = {}
    for frame, step, number in zip(frames, steps, numbers, strict=True):
        if number:
            last, goes = frame + step.length - 1, step.kind == "shelling"
            over = frame + step.length + step.hold - JUST_BEFORE
            shares[frame] = 0.0 if goes else 1.0
            shares[last] = shares[over] = _ALL_BUT_STUCK if goes else 1.0
    look.key_input(obj, "Shelled", sorted(shares.items()), "LINEAR")


def _rows(mesh: Mesh, layout: int, stage: "core.Stage") -> Array:
    """The mesh's face for each of a stage's. The mesh holds them in another order."""
    inside = np.flatnonzero(attributes.required(mesh, attributes.LAYOUTS) >> layout & 1)
    ours = meshes.corners(mesh).reshape(-1, 3)[inside]
    rows = np.empty(len(inside), dtype=np.int64)
    rows[np.lexsort(np.sort(stage.faces).T)] = inside[np.lexsort(np.sort(ours).T)]
    return rows

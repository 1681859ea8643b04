"""Answers kept on a drawing, each with a fingerprint of the mesh and pole that it is about."""

from collections.abc import Iterable
from typing import Any

import bmesh
import numpy as np

from ... import core
from ..tasks.verdicts import COHERENT, SOME_POLE, TESTS, Verdict
from . import drawings, meshes
from .meshes import Array

_FOR_EVERY_POLE = (COHERENT, SOME_POLE)

_LIVE_IN_EDIT_MODE = 20_000
"""Vertices up to which the sidebar reads Edit Mode's own copy of the mesh at each redraw."""


def mesh_digest(obj: Any) -> str:
    """A fingerprint of the drawing's vertices and faces."""
    return f"{meshes.digest(_positions(obj))}-{drawings.faces_digest(obj.data)}"


def _positions(obj: Any) -> Array:
    if obj.data.is_editmode and len(obj.data.vertices) <= _LIVE_IN_EDIT_MODE:
        vertices = bmesh.from_edit_mesh(obj.data).verts
        return np.array([vertex.co[:] for vertex in vertices], dtype=np.float32)
    return meshes.positions(obj.data)


def _digests(obj: Any) -> dict[str, str]:
    mesh = mesh_digest(obj)
    pole = meshes.digest(drawings.pole_of(obj).astype(np.float32))
    return {n: mesh if n in _FOR_EVERY_POLE else f"{mesh}-{pole}" for n in (*TESTS, SOME_POLE)}


def store(obj: Any, verdicts: Iterable[Verdict]) -> None:
    """Keep answers about the drawing and its pole as they are now."""
    kept, digests = obj.spheremorph.verdicts, _digests(obj)
    for verdict in verdicts:
        item = kept[verdict.name] if verdict.name in kept else kept.add()
        item.name, item.answer, item.count = verdict.name, verdict.answer, verdict.count
        item.digest, item.hidden = digests[verdict.name], verdict.hidden
        item["faces"] = np.asarray(verdict.faces, dtype=np.int64).tolist()


def current(obj: Any) -> dict[str, Verdict]:
    """The answers that still hold: neither the mesh nor, where it matters, the pole has changed."""
    if drawings.kind_of(obj) != "DRAWING" or not obj.spheremorph.verdicts:
        return {}
    if drawings.is_reshaped(obj):
        return {}
    try:
        digests = _digests(obj)
    except core.SphereMorphError:
        return {}
    return {
        item.name: Verdict(item.name, item.answer, item.get("faces", ()), item.count, item.hidden)
        for item in obj.spheremorph.verdicts
        if item.digest == digests.get(item.name)
    }

"""Answers kept on a drawing, each with a fingerprint of the mesh and pole that it is about."""

from collections.abc import Iterable
from typing import Any

import bmesh
import numpy as np
from bpy.types import Object

from ... import core
from ..blender import meshes
from ..properties.access import stored_on
from ..tasks.verdicts import COHERENT, SOME_POLE, TESTS, Verdict
from . import drawings

_FOR_EVERY_POLE = (COHERENT, SOME_POLE)

_LIVE_IN_EDIT_MODE = 20_000
"""Vertices up to which the sidebar reads Edit Mode's own copy of the mesh at each redraw.
A larger drawing shows no verdicts there, since they might be out of date."""


def mesh_digest(obj: Object) -> str:
    """A fingerprint of the drawing's vertices and faces."""
    mesh = meshes.of(obj)
    if not mesh.is_editmode:
        return f"{meshes.digest(meshes.positions(mesh))}-{drawings.faces_digest(mesh)}"
    if len(mesh.vertices) > _LIVE_IN_EDIT_MODE:
        return "unknown"
    edited: Any = bmesh.from_edit_mesh(mesh)
    edited.verts.index_update()
    positions = np.array([vertex.co[:] for vertex in edited.verts], dtype=np.float32)
    counts = np.array([len(edited.verts), len(edited.faces)], dtype=np.int32)
    corners = np.array([v.index for face in edited.faces for v in face.verts], dtype=np.int32)
    return f"{meshes.digest(positions)}-{meshes.digest(counts, corners)}"


def _digests(obj: Object) -> dict[str, str]:
    mesh = mesh_digest(obj)
    pole = meshes.digest(drawings.pole_of(obj).astype(np.float32))
    return {n: mesh if n in _FOR_EVERY_POLE else f"{mesh}-{pole}" for n in (*TESTS, SOME_POLE)}


def store(obj: Object, verdicts: Iterable[Verdict]) -> None:
    """Keep answers about the drawing and its pole as they are now."""
    kept, digests = stored_on(obj).verdicts, _digests(obj)
    for verdict in verdicts:
        item = kept[verdict.name] if verdict.name in kept else kept.add()
        item.name, item.answer, item.count = verdict.name, verdict.answer, verdict.count
        item.digest, item.hidden = digests[verdict.name], verdict.hidden
        item.radius = verdict.radius
        item["faces"] = np.asarray(verdict.faces, dtype=np.int64).tolist()


def current(obj: Object | None) -> dict[str, Verdict]:
    """The answers that still hold: neither the mesh nor, where it matters, the pole has changed."""
    if obj is None or drawings.kind_of(obj) != "DRAWING" or not stored_on(obj).verdicts:
        return {}
    if drawings.is_reshaped(obj):
        return {}
    try:
        digests = _digests(obj)
    except core.SphereMorphError:
        return {}
    return {
        item.name: Verdict(
            item.name, item.answer, item.get("faces", ()), item.count, item.hidden, item.radius
        )
        for item in stored_on(obj).verdicts
        if item.digest == digests.get(item.name)
    }

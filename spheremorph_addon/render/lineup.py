"""Drawings in a row. They move by their delta transforms, which the next set-up puts back."""

from collections.abc import Sequence

import numpy as np
from bpy.types import Object, Scene, ViewLayer
from mathutils import Vector

from ..model.look import shared
from . import rig
from .camera import radius_of

_TAG = "spheremorph_lined_up"
"""On an object in a row: the delta location and scale that it had."""

_SPACING, _CLOSEST, _FARTHEST = 3.2, 2.4, 4.0
"""Radii between centres: of a row that we make, and of one that the user made and may keep."""

_HEADROOM = 5.0
"""Radii between a row that we make and all else, which would be in the viewport's picture."""


def release(scene: Scene) -> None:
    """Put back what an earlier set-up lined up, unless another scene films it there."""
    for obj in scene.objects:
        if _TAG in obj and obj.library is None and not rig.others_filming(scene, obj):
            obj.delta_location, obj.delta_scale = obj[_TAG][:3], obj[_TAG][3:]
            del obj[_TAG]


def spacing_of(row: Sequence[Object]) -> float:
    """In radii."""
    ends = row[-1].matrix_world.translation - row[0].matrix_world.translation
    return max(ends.length / max(len(row) - 1, 1) / radius_of(row[0]), _CLOSEST) * (len(row) > 1)


def arrange(layer: ViewLayer, subjects: Sequence[Object]) -> tuple[list[Object], bool]:
    """The subjects from left to right, evenly spaced and of one size; and whether any moved."""
    row = sorted(subjects, key=lambda obj: obj.matrix_world.translation.x)
    if _is_even(row):
        return row, False
    radius, start = radius_of(row[0]), row[0].matrix_world.translation.copy()
    others = [obj for obj in layer.objects if obj not in row and not shared.role_of(obj)]
    tops = [(o.matrix_world @ Vector(c)).z for o in others if o.type == "MESH" for c in o.bound_box]
    start.z = max([start.z, *(top + _HEADROOM * radius for top in tops if np.isfinite(top))])
    # A parent moves its children, so it goes first.
    for obj in sorted(row, key=lambda obj: -len(obj.children_recursive)):
        if _TAG not in obj:
            obj[_TAG] = [*obj.delta_location[:], *obj.delta_scale[:]]
        way = start + Vector((row.index(obj) * _SPACING * radius, 0, 0))
        way -= obj.matrix_world.translation
        parent = obj.matrix_world @ obj.matrix_basis.inverted_safe()
        obj.delta_location += parent.to_3x3().inverted_safe() @ way
        obj.delta_scale *= radius / radius_of(obj)
        layer.update()
    return row, True


def _is_even(row: Sequence[Object]) -> bool:
    radii = np.array([radius_of(obj) for obj in row])
    gaps = np.diff([obj.matrix_world.translation[:] for obj in row], axis=0) / radii[0]
    if len(gaps) == 0:
        return True
    wanted = np.clip(gaps[0, 0], _CLOSEST, _FARTHEST), 0.0, 0.0
    return bool(np.abs(gaps - wanted).max() < 0.02 and np.ptp(radii) < 0.02 * radii[0])

"""The objects that Set Up Render adds. Each scene has its own, and reuses them."""

from collections.abc import Callable, Sequence
from typing import Any

import bpy

from .. import compat
from ..look import shared

ROLES = ("Orbit", "Camera", "Caption")


def find(scene: Any, role: str) -> Any:
    """The scene's object for a role, or ``None``. Of several cameras, the active one."""
    candidates = (scene.camera, *scene.objects)
    return next((obj for obj in candidates if shared.role_of(obj) == role), None)


def provide(scene: Any, role: str, make_data: Callable[[str], Any]) -> Any:
    """The scene's object for a role, made if it has none that is its own."""
    obj = find(scene, role)
    if obj is not None and (obj.library or tuple(obj.users_scene) != (scene,)):
        if obj.name in scene.collection.objects:
            scene.collection.objects.unlink(obj)
        obj = None
    if obj is None:
        name = f"SphereMorph {role}"
        obj = shared.tagged(bpy.data.objects.new(name, make_data(name)), role)
        scene.collection.objects.link(obj)
    elif obj.data is not None and obj.data.users > 1:
        obj.data = obj.data.copy()
    return obj


def key(owner: Any, path: str, keys: Sequence[tuple[float, Any]]) -> None:
    """Set a property, and ease it through ``keys`` if it has more than one value there."""
    compat.remove_fcurves(owner, path)
    setattr(owner, path, keys[0][1])
    rows = [value if isinstance(value, tuple) else (value,) for _, value in keys]
    for index, column in enumerate(zip(*rows, strict=True)):
        if len(set(column)) > 1:
            curve = compat.new_fcurve(owner, path, index)
            compat.set_keys(curve, [frame for frame, _ in keys], column, "BEZIER")

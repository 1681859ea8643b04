"""The objects that Set Up Render adds. Each scene has its own, and reuses them."""

from collections.abc import Callable, Sequence
from typing import Any

import bpy
from bpy.types import CopyLocationConstraint, Object, Scene

from ..blender import compat
from ..model.look import shared

ROLES = ("Orbit", "Camera", "Caption")


def find(scene: Scene, role: str) -> Any:
    """The scene's object for a role, or ``None``. Of several cameras, the active one."""
    found = [obj for obj in scene.objects if shared.role_of(obj) == role]
    return scene.camera if scene.camera in found else next(iter(found), None)


def provide(scene: Scene, role: str, make_data: Callable[[str], Any]) -> Any:
    """The scene's object for a role, made if it has none that is its own."""
    found = own(scene, role)
    if not found:
        return make(scene, role, make_data)
    return scene.camera if scene.camera in found else found[0]


def make(scene: Scene, role: str, make_data: Callable[[str], Any]) -> Any:
    """One more object for a role."""
    name = f"SphereMorph {role}"
    obj = shared.tagged(bpy.data.objects.new(name, make_data(name)), role)
    scene.collection.objects.link(obj)
    return obj


def own(scene: Scene, role: str) -> list[Any]:
    """The objects for a role that no other scene has. Those that one has are left to it."""
    found = []
    for obj in [obj for obj in scene.objects if shared.role_of(obj) == role]:
        if obj.library or tuple(obj.users_scene) != (scene,):
            give_up(scene, obj)
            continue
        if obj.data is not None and obj.data.users > 1:
            obj.data = obj.data.copy()
        if obj.name not in scene.collection.objects:
            scene.collection.objects.link(obj)  # Its collection may be disabled.
        obj.hide_render = obj.hide_viewport = False
        found.append(obj)
    return found


def give_up(scene: Scene, obj: Object) -> None:
    """Take an object of ours out of one scene, even if that shares a collection with others."""
    for other in obj.users_scene:
        if other != scene and not other.library and obj.name not in other.collection.objects:
            other.collection.objects.link(obj)
    for collection in (scene.collection, *scene.collection.children_recursive):
        if not collection.library and obj in collection.objects.values():
            collection.objects.unlink(obj)
    shared.remove_unused(obj)


def attach(obj: Object, subjects: Sequence[Object], follows: bool = True) -> None:
    """Point an object at others, by constraints, which do not keep a deleted one in the file.

    If it ``follows`` them, each pulls it just so far that it ends in their middle.
    """
    for rule in [rule for rule in obj.constraints if rule.type == "COPY_LOCATION"]:
        obj.constraints.remove(rule)
    for count, subject in enumerate(subjects, 1):
        pull: Any = obj.constraints.new("COPY_LOCATION")
        pull.target, pull.influence = subject, 1 / count if follows else 0.0


def targets(obj: Object) -> list[Object]:
    """What an object was attached to."""
    rules = (rule for rule in obj.constraints if isinstance(rule, CopyLocationConstraint))
    return [rule.target for rule in rules if rule.target is not None]


def key(owner: Any, path: str, keys: Sequence[tuple[float, Any]]) -> None:
    """Set a property, and ease it through ``keys`` if it has more than one value there."""
    compat.remove_fcurves(owner, path)
    setattr(owner, path, keys[0][1])
    rows = [value if isinstance(value, tuple) else (value,) for _, value in keys]
    for index, column in enumerate(zip(*rows, strict=True)):
        if len(set(column)) > 1:
            curve = compat.new_fcurve(owner, path, index)
            compat.set_keys(curve, [frame for frame, _ in keys], column, "BEZIER")

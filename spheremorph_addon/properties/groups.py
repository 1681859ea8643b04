"""Registers the property groups, and hangs each on its owner."""

import bpy

from . import examples, objects, scenes, session
from .fields import props

CLASSES = (*examples.CLASSES, *objects.CLASSES, *scenes.CLASSES, *session.CLASSES)

_PLACES = (
    (bpy.types.Object, "spheremorph", objects.Stored),
    (bpy.types.Object, "spheremorph_example", examples.StoredExample),
    (bpy.types.Scene, "spheremorph", scenes.Settings),
    (bpy.types.WindowManager, "spheremorph", session.Session),
)


def register() -> None:
    for owner, name, group in _PLACES:
        setattr(owner, name, props.PointerProperty(type=group))


def unregister() -> None:
    for owner, name, _ in _PLACES:
        delattr(owner, name)

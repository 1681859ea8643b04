"""The add-on's own modules, as Blender has loaded them."""

from importlib import import_module

EXTENSION = "bl_ext.user_default.spheremorph"


def addon(name):
    """A module of the add-on, such as ``addon("model.attributes")``."""
    return import_module(f"{EXTENSION}.spheremorph_addon.{name}")

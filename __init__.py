"""Blender's entry point."""

from .spheremorph_addon import register, unregister

__all__ = ["register", "unregister"]

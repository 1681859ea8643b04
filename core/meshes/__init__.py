"""Meshes."""

__all__: list[str] = []

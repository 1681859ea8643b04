"""Morphs."""

__all__: list[str] = []

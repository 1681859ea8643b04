"""Limits that Blender's own number formats set."""

LAST_FRAME = 100_000
"""Later than this, float32 frame numbers are too coarse for keyframes between frames."""

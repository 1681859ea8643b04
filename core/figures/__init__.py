"""What pictures of a drawing need: face colours, palettes, and figures as SVG."""

from .colouring import face_colours
from .palettes import PALETTES, Palette

__all__ = ["PALETTES", "Palette", "face_colours"]

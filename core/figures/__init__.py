"""What pictures of a drawing need: face colours, palettes, and figures as SVG."""

from .colouring import face_colours
from .palettes import PALETTES, Palette
from .picture import PICTURE
from .svg import FigureStyle, figure_svg

__all__ = ["PALETTES", "PICTURE", "FigureStyle", "Palette", "face_colours", "figure_svg"]

"""Pictures of drawings and morphs: face colours, palettes, and figures for papers."""

from .colouring import face_colours
from .figure import figure_ipe, figure_svg, figure_tikz
from .palettes import PALETTES, Palette
from .picture import PICTURE
from .resampled import Resampled, resample
from .style import FigureStyle
from .text import latex_text

__all__ = [
    "PALETTES",
    "PICTURE",
    "FigureStyle",
    "Palette",
    "Resampled",
    "face_colours",
    "figure_ipe",
    "figure_svg",
    "figure_tikz",
    "latex_text",
    "resample",
]

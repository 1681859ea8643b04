"""Pictures of drawings and morphs: colours, figures for papers, and the player."""

from .colouring import face_colours
from .figure import figure_ipe, figure_svg, figure_tikz
from .player.html import player_html
from .player.slides import Slide
from .resampled import Resampled, resample
from .style import FigureStyle
from .text import latex_text

__all__ = [
    "FigureStyle",
    "Resampled",
    "Slide",
    "face_colours",
    "figure_ipe",
    "figure_svg",
    "figure_tikz",
    "latex_text",
    "player_html",
    "resample",
]

"""The rules of the picture, which Blender's node groups, the figures and the player all follow.

The add-on reads these when it is enabled, so nothing here may import SciPy.
"""

from . import rules as picture_rules
from .board import Board, board_of
from .formulas import Formula, typeset
from .overlays import OVERLAYS
from .palettes import PALETTES, Palette
from .sizes import PICTURE

__all__ = [
    "OVERLAYS",
    "PALETTES",
    "PICTURE",
    "Board",
    "Formula",
    "Palette",
    "board_of",
    "picture_rules",
    "typeset",
]

"""Clips: a morph told in captioned steps, with the findings and the camera that go with them."""

from .attempts import Fold, first_fold
from .camera import Shot
from .clip import Clip
from .findings import Cue, Findings, Readout
from .lessons import explain, move_the_pole, straight_blend, twist
from .rows import in_step
from .steps import Step

__all__ = [
    "Clip",
    "Cue",
    "Findings",
    "Fold",
    "Readout",
    "Shot",
    "Step",
    "explain",
    "first_fold",
    "in_step",
    "move_the_pole",
    "straight_blend",
    "twist",
]

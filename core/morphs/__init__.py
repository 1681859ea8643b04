"""The Morph type, its certificate, and one module for each kind of stage or strategy."""

from .certified import Morph, Stage
from .longitudinal import sink
from .pacing import Timing, pace

__all__ = ["Morph", "Stage", "Timing", "pace", "sink"]

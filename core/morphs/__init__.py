"""The Morph type, its certificate, and one module for each kind of stage or strategy."""

from .certified import Morph, Stage
from .chaining import chain, drawing_at
from .longitudinal import sink
from .methods import morph
from .pacing import Timing, pace

__all__ = ["Morph", "Stage", "Timing", "chain", "drawing_at", "morph", "pace", "sink"]

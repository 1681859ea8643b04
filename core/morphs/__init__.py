"""The Morph type, its certificate, and one module for each kind of stage or strategy."""

from .chaining import chain, drawing_at
from .methods.choice import morph
from .morph import Morph
from .pacing import Timing, pace
from .stage import Stage
from .stages.sink import sink

__all__ = ["Morph", "Stage", "Timing", "chain", "drawing_at", "morph", "pace", "sink"]

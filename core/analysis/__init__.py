"""Verdicts with exact witnesses, the search for directions, and the survey."""

from .directions import (
    ShellingDirection,
    SinkingDirection,
    find_shelling_direction,
    find_sinking_direction,
)
from .graphs import DirectedGraphs, directed_graphs
from .lifting import Coherence, coherence
from .regions import polar_region
from .shelling import Shellability, shellability
from .sinking import Floatability, Sinkability, floatability, sinkability
from .surveying import Survey, survey

__all__ = [
    "Coherence",
    "DirectedGraphs",
    "Floatability",
    "Shellability",
    "ShellingDirection",
    "Sinkability",
    "SinkingDirection",
    "Survey",
    "coherence",
    "directed_graphs",
    "find_shelling_direction",
    "find_sinking_direction",
    "floatability",
    "polar_region",
    "shellability",
    "sinkability",
    "survey",
]

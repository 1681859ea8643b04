"""Verdicts with exact witnesses, the search for directions, and the survey."""

from .graphs import DirectedGraphs, directed_graphs
from .shelling import Shellability, shellability
from .sinking import Floatability, Sinkability, floatability, sinkability
from .surveying import Survey, survey

__all__ = [
    "DirectedGraphs",
    "Floatability",
    "Shellability",
    "Sinkability",
    "Survey",
    "directed_graphs",
    "floatability",
    "shellability",
    "sinkability",
    "survey",
]

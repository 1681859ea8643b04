"""Verdicts with exact witnesses, the search for directions, and the survey."""

from .certificates import certificate
from .coherence.verdict import Coherence, coherence
from .directed_graphs import DirectedGraphs, directed_graphs
from .directions.finding import (
    ShellingDirection,
    SinkingDirection,
    find_shelling_direction,
    find_sinking_direction,
)
from .directions.mapping import DirectionMap, direction_map
from .directions.shelling_search import polar_region
from .program import SinkingProgram, sinking_program, weak_southern_drawing
from .shelling import Shellability, shellability
from .sinking import Floatability, Sinkability, floatability, sinkability
from .spectral_radius import sinking_matrix, spectral_radius
from .survey import Survey, survey

__all__ = [
    "Coherence",
    "DirectedGraphs",
    "DirectionMap",
    "Floatability",
    "Shellability",
    "ShellingDirection",
    "Sinkability",
    "SinkingDirection",
    "SinkingProgram",
    "Survey",
    "certificate",
    "coherence",
    "directed_graphs",
    "direction_map",
    "find_shelling_direction",
    "find_sinking_direction",
    "floatability",
    "polar_region",
    "shellability",
    "sinkability",
    "sinking_matrix",
    "sinking_program",
    "spectral_radius",
    "survey",
    "weak_southern_drawing",
]

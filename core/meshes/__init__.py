"""From a user's polygons to a sphere triangulation."""

from .drawings import from_drawing
from .making import from_mesh

__all__ = ["from_drawing", "from_mesh"]

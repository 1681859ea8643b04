"""From a user's polygons to a sphere triangulation."""

from .from_drawing import from_drawing
from .from_mesh import from_mesh

__all__ = ["from_drawing", "from_mesh"]

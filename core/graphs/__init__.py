"""Planar graphs as researchers have them: NetworkX objects and files."""

from .from_graph import from_graph
from .to_graph import to_graph

__all__ = ["from_graph", "to_graph"]

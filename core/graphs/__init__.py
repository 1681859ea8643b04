"""Planar graphs as researchers have them: NetworkX objects and files."""

from .formats import count_graphs, parse_graphs, read_graphs, write_graph
from .from_graph import from_graph
from .to_graph import to_graph

__all__ = ["count_graphs", "from_graph", "parse_graphs", "read_graphs", "to_graph", "write_graph"]

"""Planar graphs as researchers have them: NetworkX objects, files, and drawings made by hand."""

from .edits.edges import add_edge, delete_edge, flip_edge
from .edits.moving import Move, move_vertex
from .edits.vertices import add_vertex, delete_vertex, split_edge
from .formats import count_graphs, read_graphs, write_graph
from .from_graph import from_graph
from .to_graph import to_graph

__all__ = [
    "Move",
    "add_edge",
    "add_vertex",
    "count_graphs",
    "delete_edge",
    "delete_vertex",
    "flip_edge",
    "from_graph",
    "move_vertex",
    "read_graphs",
    "split_edge",
    "to_graph",
    "write_graph",
]

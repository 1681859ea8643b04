"""Graph files: one module for each format, behind one reader and one writer."""

from .reading import count_graphs, read_graphs
from .writing import write_graph

__all__ = ["count_graphs", "read_graphs", "write_graph"]

"""Graph files: one module for each format, behind one reader and one writer."""

from .reading import count_graphs, parse_graphs, read_graphs

__all__ = ["count_graphs", "parse_graphs", "read_graphs"]

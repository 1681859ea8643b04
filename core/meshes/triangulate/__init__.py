"""Diagonals for polygons."""

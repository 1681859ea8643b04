"""Coherence: whether a drawing is the projection of a convex polyhedron."""

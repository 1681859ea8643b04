"""Exact predicates, the triangulation type, poles and rotations."""

from .triangulation import Provenance, SphereTriangulation

__all__ = ["Provenance", "SphereTriangulation"]

"""Exact predicates, the triangulation type, poles and rotations."""

from .provenance import Provenance
from .triangulation import SphereTriangulation

__all__ = ["Provenance", "SphereTriangulation"]

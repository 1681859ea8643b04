"""Sizes past which work is refused before memory is taken."""

from .errors import LimitError

MAX_VERTICES = 1_000_000
"""Vertices in a triangulation."""

CORNERS_PER_VERTEX = 12
"""A triangulated sphere has under 6 face corners a vertex; this allows for every face twice."""

MAX_KEY_VERTICES = 100_000_000
"""Keys times vertices in a morph: 1.2 GB of float32."""


def check_vertices(count: int) -> None:
    """Refuse a triangulation of more than ``MAX_VERTICES`` vertices."""
    if count > MAX_VERTICES:
        raise LimitError(
            f"The mesh has {count:,} vertices and the limit is {MAX_VERTICES:,}. Decimate it first."
        )


def check_corners(count: int) -> None:
    """Refuse a mesh with more face corners than one of ``MAX_VERTICES`` vertices can need."""
    if count > (limit := CORNERS_PER_VERTEX * MAX_VERTICES):
        raise LimitError(
            f"The mesh has {count:,} face corners and the limit is {limit:,}. Decimate it first."
        )


def check_keys(keys: int, vertices: int) -> None:
    """Refuse a morph of more than ``MAX_KEY_VERTICES`` stored points."""
    if keys * vertices > MAX_KEY_VERTICES:
        raise LimitError(
            f"The morph needs {keys:,} keys of {vertices:,} vertices and the limit is "
            f"{MAX_KEY_VERTICES:,} keys × vertices. Decimate the mesh or chain fewer morphs."
        )

"""Sizes past which work is refused before memory is taken."""

from .errors import LimitError

MAX_VERTICES = 1_000_000
"""Vertices in a triangulation."""

MAX_KEY_VERTICES = 100_000_000
"""Keys times vertices in a morph: 1.2 GB of float32."""


def check_vertices(count: int) -> None:
    """Refuse a triangulation of more than ``MAX_VERTICES`` vertices."""
    if count > MAX_VERTICES:
        raise LimitError(
            f"The mesh has {count:,} vertices and the limit is {MAX_VERTICES:,}. Decimate it first."
        )


def check_keys(keys: int, vertices: int) -> None:
    """Refuse a morph of more than ``MAX_KEY_VERTICES`` stored points."""
    if keys * vertices > MAX_KEY_VERTICES:
        raise LimitError(
            f"The morph needs {keys:,} keys of {vertices:,} vertices and the limit is "
            f"{MAX_KEY_VERTICES:,} keys × vertices. Decimate the mesh or chain fewer morphs."
        )

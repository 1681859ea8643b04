"""How fast a baked sink scrubs: shape keys and the modifier, at the viewport's settings."""

from collections.abc import Sequence

from .harness import duration, row, run_alone, table

_FULLEST = 800
"""About the most that the viewport draws in full, and so its slowest size."""

_LARGEST = 10_000


def run(sizes: Sequence[int]) -> None:
    """Print frames a second for each view. Drawing the result on a screen is not counted."""
    sizes = sorted({12, _FULLEST, *(size for size in sizes if size <= _LARGEST)})
    found = [run_alone("_scrub", size) for size in sizes]
    table("Scrubbing a sink: frames a second (processor time for a frame)", "Vertices", *found[0])
    for size, views in zip(sizes, found, strict=True):
        row(size, *(f"{1 / wall:.0f} ({duration(cpu)})" for wall, cpu in views.values()))

"""How fast a baked sink scrubs: shape keys and the modifier, at the viewport's settings."""

from collections.abc import Sequence
from pathlib import Path

from ._released import run_in, trees
from .harness import duration, row, table

_FULLEST = 2_500
"""About the most that the viewport draws in full, and so its slowest size."""

_LARGEST = 10_000


def run(sizes: Sequence[int]) -> None:
    """Print frames a second for each view. Drawing the result on a screen is not counted."""
    script, rows = Path(__file__).with_name("_scrub.py"), []
    with trees() as versions:
        for size in sorted({12, _FULLEST, *(size for size in sizes if size <= _LARGEST)}):
            for version, tree in versions.items():
                rows.append((size, version, run_in(tree, script, size)))
    title = "Scrubbing a sink: frames a second (processor time for a frame)"
    table(title, "Vertices", "Version", *rows[0][2])
    for size, version, views in rows:
        row(size, version, *(f"{1 / wall:.0f} ({duration(cpu)})" for wall, cpu in views.values()))

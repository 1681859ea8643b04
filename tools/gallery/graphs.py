"""Graphs that are no triangulations, on their way to their even drawings."""

from collections.abc import Callable
from pathlib import Path

from ..common import ROOT
from .studio import active, example, frame_up, ops, portrait, save_sheet

PUBLISHED = ROOT.parent / "shared" / "graphs" / "gd-outerplanar.gv"
"""GD24_165-184_6.gv of the collection that docs/gallery.md credits. It is not in this project."""


def _evening_out(path: Path, first: str) -> None:
    ops.morph(method="FULL", length=100)
    frame_up()
    stages = active().spheremorph.stages
    start, end = stages[0].first_frame, stages[-1].last_frame
    moments = (first, 0), ("", 0.35), ("", 0.5), ("", 0.65), ("Its even drawing", 1)
    plain = {"Fade_Far_Side": True, "Show_Equator": False, "Show_Poles": False}
    columns = [
        (words, [portrait(320, round(start + share * (end - start)), **plain)])
        for words, share in moments
    ]
    save_sheet(path, columns)


def spiral(path: Path) -> None:
    """A path unwinds."""
    example("SPIRAL")
    _evening_out(path, "A spiral path")


def published(path: Path) -> None:
    """A drawing from a paper spreads over the sphere."""
    ops.import_graph(filepath=str(PUBLISHED))
    _evening_out(path, "As published")


PICTURES: dict[str, Callable[[Path], None]] = {"spiral.png": spiral}
if PUBLISHED.is_file():
    PICTURES["published.png"] = published

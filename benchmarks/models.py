"""Large meshes, downloaded models and twisted tubes, beside the released version."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ._released import COMMIT, run_in, trees
from .harness import duration, row, table

SHARED = Path(__file__).resolve().parents[2] / "shared"
FILES = (
    "meshes/decimated-knight.obj",
    "models/featuretype.STL",
    "meshes/Duck.glb",
    "models/CesiumMan.glb",
    "meshes/cow_libigl.obj",
    "meshes/spot.obj",
    "models/stanford-bunny.obj",
)
ARMS = (10, 20, 40)
TUBES = ((8, 60, 1), (12, 60, 2), (16, 100, 3), (24, 150, 4))
"""Vertices around, rings, and turns each way."""

_SCRIPT = Path(__file__).with_name("_timed.py")
_METHODS = {"sink": "Sink", "full": "Stay Full"}


def run(sizes: Sequence[int]) -> None:
    """Print the tables. Each piece of work has a process of its own."""
    with trees() as versions:
        _large(versions, max(sizes))
        _morphs(versions)


def _time(facts: dict[str, Any]) -> str:
    words = {"stopped": f"stopped at {duration(facts['seconds'])}", "refused": "refused"}
    return words.get(facts["outcome"], duration(facts["seconds"]))


def _large(versions: dict[str, Path], size: int) -> None:
    columns = "Work", "Vertices", "Version", "Time", "Thinnest face (rad)", "Thinnest hundredth"
    table("Large meshes", *columns)
    for name, work, count in (
        ("Sphere map", "sphere_map", size * 144 // 100),
        ("Sink", "sink", size),
    ):
        for version, tree in versions.items():
            facts = run_in(tree, _SCRIPT, work, count)
            row(name, count, version, _time(facts), *(f"{w:.1e}" for w in facts["widths"] or ()))


def _morphs(versions: dict[str, Path]) -> None:
    cases: dict[str, tuple[object, ...]] = {
        Path(name).name: ("model", SHARED / name) for name in FILES if (SHARED / name).exists()
    }
    cases |= {f"Six arms of {rings} rings": ("model", rings) for rings in ARMS}
    cases |= {f"Tube, {tube[2]} turns each way": ("tube", *tube) for tube in TUBES}
    columns = "Mesh", "Vertices", "Method", COMMIT, "Now", "Over its sink", "Longest silence"
    table("Morphs", *columns, "Peak memory", "Ends")
    for name, arguments in cases.items():
        for method, title in _METHODS.items():
            *old, now = (run_in(tree, _SCRIPT, *arguments, method) for tree in versions.values())
            times = _time(old[0]) if old else "", _time(now)
            ratio = f"{now['seconds'] / now['sink']:.0f}×" if "sink" in now else ""
            end = "at the target" if "fat" not in now else "fat" if now["fat"] else "coherent"
            facts = duration(now["silence"]), f"{now['peak'] / 1e6:,.0f} MB", end
            row(name, now["vertices"], title, *times, ratio, *facts)

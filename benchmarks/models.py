"""Large meshes, downloaded models and twisted tubes."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .harness import duration, row, run_alone, table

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

_METHODS = {"sink": "Sink", "full": "Stay Full"}


def run(sizes: Sequence[int]) -> None:
    """Print the tables. Each piece of work has a process of its own."""
    _large(max(sizes))
    _morphs()


def _time(facts: dict[str, Any]) -> str:
    words = {"stopped": f"stopped at {duration(facts['seconds'])}", "refused": "refused"}
    return words.get(facts["outcome"], duration(facts["seconds"]))


def _large(size: int) -> None:
    table("Large meshes", "Work", "Vertices", "Time", "Thinnest face (rad)", "Thinnest hundredth")
    for name, work, count in (
        ("Sphere map", "sphere_map", size * 144 // 100),
        ("Sink", "sink", size),
    ):
        facts = run_alone("_timed", work, count)
        row(name, count, _time(facts), *(f"{w:.1e}" for w in facts["widths"] or ()))


def _morphs() -> None:
    cases: dict[str, tuple[object, ...]] = {
        Path(name).name: ("model", SHARED / name) for name in FILES if (SHARED / name).exists()
    }
    cases |= {f"Six arms of {rings} rings": ("model", rings) for rings in ARMS}
    cases |= {f"Tube, {tube[2]} turns each way": ("tube", *tube) for tube in TUBES}
    columns = "Mesh", "Vertices", "Method", "Time", "Longest silence", "Peak memory"
    table("Morphs", *columns, "Keys", "Travel", "Ends")
    for name, arguments in cases.items():
        for method, title in _METHODS.items():
            facts = run_alone("_timed", *arguments, method)
            costs = _time(facts), duration(facts["silence"]), f"{facts['peak'] / 1e6:,.0f} MB"
            route = (facts["keys"], f"{facts['travel']:.1f}×") if "keys" in facts else ("", "")
            end = "at the target" if "fat" not in facts else "fat" if facts["fat"] else "coherent"
            row(name, facts["vertices"], title, *costs, *route, end)

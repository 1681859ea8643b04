"""Does one piece of work, and prints how it went as JSON."""

import json
import sys
import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from resource import RUSAGE_SELF, getrusage
from typing import Any

import numpy as np

import spheremorph as sm
from spheremorph.geometry.arrays import angles, unit

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))

from support import mesh_files, models, polygon_graphs

PATIENCE = 30.0
"""Seconds after which the work is cancelled."""


def _timed(work: Callable[[Any], Any]) -> tuple[Any, dict[str, Any]]:
    """Its result or refusal, its time, and the longest stretch with no report of progress."""
    stamps = [time.perf_counter()]

    def progress(fraction: float, label: str) -> bool:
        stamps.append(time.perf_counter())
        return stamps[-1] - stamps[0] < PATIENCE

    result, outcome = None, ""
    try:
        result = work(progress)
    except sm.Cancelled:
        outcome = "stopped"
    except sm.MorphError:
        outcome = "refused"
    stamps.append(time.perf_counter())
    seconds, silence = stamps[-1] - stamps[0], np.diff(stamps).max()
    peak = 1024 * getrusage(RUSAGE_SELF).ru_maxrss
    return result, {"outcome": outcome, "seconds": seconds, "silence": silence, "peak": peak}


def _widths(points: Any, faces: Any) -> list[float]:
    """Of the thinnest face, and of the one that a hundredth of all are thinner than."""
    corners = (points / np.linalg.norm(points, axis=1, keepdims=True)).astype(np.float64)[faces]
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    return np.quantile(np.abs(np.linalg.det(corners)) / longest, [0, 0.01]).tolist()


def sphere_map(size: str) -> dict[str, Any]:
    """Of a ball that is bent until no point sees all of it."""
    hull = sm.examples.random_hull(int(size), 0)
    x, y, z = hull.vertices.T
    ring = 1 + 0.3 * x
    bent = np.column_stack([ring * np.cos(2.4 * z), 0.3 * y, ring * np.sin(2.4 * z)])
    t, facts = _timed(lambda progress: sm.from_mesh(bent, hull.faces, progress=progress))
    return facts | {"widths": t and _widths(t.vertices, t.faces)}


def sink(size: str) -> dict[str, Any]:
    """Of a random hull."""
    hull = sm.examples.random_hull(int(size), 0)
    morph, facts = _timed(lambda progress: sm.sink(hull, progress=progress))
    return facts | {"widths": morph and _widths(morph.keys[-1], hull.faces)}


def model(name: str, method: Any) -> dict[str, Any]:
    """The morph with no target of a file, or of a cube with six arms of so many rings."""
    mesh = models.spider(3, int(name)) if name.isdigit() else mesh_files.read_mesh(Path(name))
    try:
        t = sm.from_mesh(*mesh, salvage=True)
    except sm.MeshError:
        return {"outcome": "refused", "seconds": 0.0}
    morph, facts = _timed(lambda progress: sm.morph(t, None, method, progress=progress))
    is_fat = morph is not None and any("fat drawing" in note for note in morph.notes)
    return facts | _route(morph) | {"vertices": len(t.vertices), "fat": is_fat}


def tube(around: str, rings: str, turns: str, method: Any) -> dict[str, Any]:
    """From a tube that is wound so many turns one way to one that is wound the other way."""
    twist = float(turns) * 2 * np.pi / 3
    ends = [polygon_graphs.wound_tube(int(around), int(rings), way) for way in (twist, -twist)]
    morph, facts = _timed(lambda progress: sm.morph(ends[0], ends[1], method, progress=progress))
    return facts | _route(morph) | {"vertices": len(ends[0].vertices)}


def _route(morph: sm.Morph | None) -> dict[str, Any]:
    """Its keys, and how far the vertices travel as a multiple of the direct distance."""
    if morph is None:
        return {}
    keys = unit(morph.keys.astype(np.float64))
    travel = sum(angles(*pair).sum() for pair in pairwise(keys))
    return {"keys": len(keys), "travel": travel / angles(keys[0], keys[-1]).sum()}


if __name__ == "__main__":
    works: dict[str, Callable[..., dict[str, Any]]] = {
        work.__name__: work for work in (sphere_map, sink, model, tube)
    }
    sm.sink(sm.examples.random_hull(20, 0))  # Loads the library, which is not to be timed.
    print(json.dumps(works[sys.argv[1]](*sys.argv[2:])))

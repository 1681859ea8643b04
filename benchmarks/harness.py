"""Measuring time and peak memory, and printing Markdown tables."""

import ctypes
import gc
import json
import re
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Measurement(Generic[T]):
    """One piece of work: its result, its best time, and the most memory that it added."""

    result: T
    seconds: float
    peak_bytes: int

    @property
    def time(self) -> str:
        """The wall time, for a table."""
        return duration(self.seconds)

    @property
    def memory(self) -> str:
        """The peak memory, for a table."""
        return f"{self.peak_bytes / 1e6:,.0f} MB" if self.peak_bytes >= 1e6 else "< 1 MB"


def measure(work: Callable[[], T], repeats: int = 1) -> Measurement[T]:
    """Call ``work`` ``repeats`` times.

    Memory is the growth of the resident set, from Linux's high-water mark, so it counts what
    SuperLU, HiGHS and Blender allocate as well as what Python does.
    """
    runs = [_once(work) for _ in range(repeats)]
    return Measurement(
        runs[-1].result,
        min(run.seconds for run in runs),
        max(run.peak_bytes for run in runs),
    )


def _once(work: Callable[[], T]) -> Measurement[T]:
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    resident = _high_water_mark()
    start = time.perf_counter()
    result = work()
    seconds = time.perf_counter() - start
    return Measurement(result, seconds, max(_high_water_mark() - resident, 0))


def _high_water_mark() -> int:
    return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def run_alone(module: str, *arguments: object) -> Any:
    """What a module of this package prints last, as JSON, in a process of its own."""
    command = [sys.executable, "-m", f"{__package__}.{module}", *map(str, arguments)]
    return json.loads(subprocess.check_output(command, text=True).splitlines()[-1])


def duration(seconds: float) -> str:
    """A time to about three figures."""
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def table(title: str, *columns: str) -> None:
    """Start a Markdown table under a heading."""
    print(f"\n### {title}\n")
    row(*columns)
    print("|" + "---|" * len(columns), flush=True)


def row(*cells: object) -> None:
    """Print one row of a Markdown table; whole numbers get thousands separators."""
    texts = (f"{cell:,}" if type(cell) is int else str(cell) for cell in cells)
    print(f"| {' | '.join(texts)} |", flush=True)

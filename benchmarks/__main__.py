"""``python3 tools/run.py bench``: run each benchmark in a process of its own."""

import argparse
import multiprocessing
import os
import pkgutil
import platform
import re
import sys
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

SIZES = (1_000, 10_000, 100_000)

NAMES = [
    module.name
    for module in pkgutil.iter_modules([str(Path(__file__).parent)])
    if module.name != "harness" and not module.name.startswith("_")
]


def _machine() -> str:
    models = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    packages = ", ".join(f"{name} {version(name)}" for name in ("NumPy", "SciPy", "bpy"))
    processor = models[0] if models else platform.machine()
    return f"{processor}, {os.cpu_count()} cores; Python {platform.python_version()}, {packages}"


def _run(name: str, sizes: list[int]) -> None:
    import_module(f"benchmarks.{name}").run(sizes)


def main() -> int:
    """Run the benchmarks named on the command line, or all of them."""
    parser = argparse.ArgumentParser(prog="python3 tools/run.py bench")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(NAMES)}")
    parser.add_argument("--sizes", nargs="+", type=int, default=SIZES, metavar="VERTICES")
    options = parser.parse_args()
    if unknown := set(options.names) - set(NAMES):
        parser.error(f"no benchmark is named {min(unknown)}; choose from {', '.join(NAMES)}")
    if min(options.sizes) < 4:
        parser.error("a sphere needs at least 4 vertices")
    print(_machine(), flush=True)
    failed = []
    for name in options.names or NAMES:
        process = multiprocessing.get_context("fork").Process(
            target=_run, args=(name, list(options.sizes))
        )
        process.start()
        process.join()
        if process.exitcode:
            failed.append(name)
    if failed:
        print(f"Failed: {', '.join(failed)}.", file=sys.stderr)
    return len(failed)


if __name__ == "__main__":
    sys.exit(main())

"""The ``lint`` and ``test`` commands."""

from __future__ import annotations

import os
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from . import browser, environments, stubs, wine
from .common import EXTENSION_PARTS, ROOT, ToolError, link, say

_WHOLE_JOB = "tests/windows/test_whole_job.py"
_QUICK_JOBS = (f"{_WHOLE_JOB}::test_the_cube", f"{_WHOLE_JOB}::test_suzanne")

SHORT_FORM = (
    f"{_WHOLE_JOB}::test_a_mesh_of_72_000_vertices_sinks",
    f"{_WHOLE_JOB}::test_this_is_the_zip_in_windows_blender",
    *_QUICK_JOBS,
)
"""What ``test --windows --short`` runs."""

VERDICTS = "SPHEREMORPH_VERDICTS"
"""The variable that names the folder in which Linux leaves its verdicts for Windows."""


def lint() -> None:
    """Run ruff and mypy on all Python, and Biome and TypeScript on the player's script."""
    conclude(_lint())


def test(
    versions: Sequence[str], pytest_arguments: Sequence[str], scipys: Sequence[str] = ()
) -> None:
    """Run the linters and every test; or, given arguments for pytest, only pytest with those.

    The core's and the add-on's tests also run against each of ``scipys``.
    """
    setups: list[tuple[str, str | None]] = [(version, None) for version in versions]
    setups += [(environments.other_scipys()[scipy], scipy) for scipy in scipys]
    for version, _ in setups:
        environments.check_served(version)
    if not pytest_arguments:
        browser.chromium()  # Here, so that no two test processes install it at once.
    results = {} if pytest_arguments else _lint()
    for version, scipy in setups:
        library = environments.library(version, scipy=scipy)
        both = environments.both(version, scipy=scipy)
        blender = f"Blender {version}" + (f", SciPy {scipy}" if scipy else "")
        runs = {
            f"core tests, NumPy of {blender}": (library, ["tests/core", *_side_by_side()]),
            f"add-on tests, {blender}": (both, ["tests/addon", *_side_by_side()]),
        }
        if version == environments.DEFAULT and not scipy:
            runs["player tests, Chromium"] = (both, ["tests/player", *_side_by_side()])
            blenders = ["--blenders", ",".join(versions)]
            runs["release tests"] = (both, ["tests/release", *blenders, *_side_by_side("loadfile")])
        if pytest_arguments:
            runs = {f"tests, {blender}": (both, list(pytest_arguments))}
        for name, (environment, arguments) in runs.items():
            results[name] = run_pytest(name, environment, arguments)
    conclude(results)
    if not pytest_arguments:
        say(
            "Left to other commands: Windows (test --windows), LaTeX and Ipe (test --latex), "
            + ("other versions of Blender and SciPy (test --all-versions), " * (not scipys))
            + "the real window (gui-test), and speed (bench)."
        )


def test_windows(pytest_arguments: Sequence[str], short: bool) -> None:
    """Run the tests in Windows Blender under Wine: all, the short form, or the chosen ones."""
    if pytest_arguments and not short:
        with wine.windows_blender() as windows:
            return conclude(
                {"tests, Windows": run_pytest("tests, Windows", windows, pytest_arguments)}
            )
    runs = {"short form": [*SHORT_FORM, *pytest_arguments]}
    compared = list(_QUICK_JOBS)
    if not short:
        runs = {"core tests": ["tests/core"], "add-on tests": ["tests/addon", "-m", "not alone"]}
        runs["the whole job"] = [_WHOLE_JOB, "-m", "not alone"]
        runs["disabling"] = ["tests/addon", _WHOLE_JOB, "-m", "alone", "--numprocesses=0"]
        compared = [_WHOLE_JOB, "-k", "not 72_000 and not this_is", *_side_by_side()]
    with wine.windows_blender() as windows, tempfile.TemporaryDirectory() as verdicts:
        os.environ[VERDICTS] = verdicts
        name = "verdicts to compare with, Linux"
        results = {name: run_pytest(name, environments.both(), compared)}
        os.environ[VERDICTS] = wine.windows_path(Path(verdicts))
        for group, arguments in runs.items():
            name = f"{group}, Windows"
            results[name] = run_pytest(name, windows, [*_side_by_side(), *arguments])
    return conclude(results)


def _side_by_side(sharing: str = "worksteal") -> list[str]:
    """pytest's arguments for a process on each core, up to four."""
    return [f"--numprocesses={min(os.cpu_count() or 1, 4)}", f"--dist={sharing}"]


def run_pytest(
    name: str, where: environments.Environment | wine.Wine, arguments: Sequence[str]
) -> int:
    """Run one group of tests under a heading, and give pytest's exit status."""
    say(f"\n== {name}")
    # The tests fill the cores already, and idle BLAS threads spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    return where.run("tools.pytest_main", *arguments)


def _lint() -> dict[str, int]:
    environment = environments.library()
    say("== ruff and mypy")
    return {
        "ruff check": environment.run("ruff", "check", "--output-format", "concise"),
        "ruff format": environment.run("ruff", "format", "--check", "--output-format", "concise"),
        "mypy": _mypy(environment),
        **browser.lint(),
    }


def _mypy(environment: environments.Environment) -> int:
    """The checkout's folder may have any name, so mypy reads it through links with valid ones."""
    folder = ROOT / ".cache" / "imports"
    for part in EXTENSION_PARTS:
        link(folder / "extension" / part, ROOT / part)
    for package in ("tools", "benchmarks"):
        link(folder / package, ROOT / package)
    packages = ["-p", "extension", "-p", "tools", "-p", "benchmarks"]
    settings = [f"--config-file={ROOT}/pyproject.toml", f"--cache-dir={ROOT}/.mypy_cache"]
    types = environment.site_packages / "bpy-stubs" / "types" / "__init__.pyi"
    stubs.corrected(types, folder.parent / "bpy_types.pyi")
    settings += ["--shadow-file", str(types), str(folder.parent / "bpy_types.pyi")]
    done = subprocess.run(
        [environment.python, "-m", "mypy", *settings, *packages],
        cwd=folder,
        stdout=subprocess.PIPE,
        text=True,
    )
    say("\n".join(line.removeprefix("extension/") for line in done.stdout.splitlines()))
    return done.returncode


def conclude(results: dict[str, int]) -> None:
    """Say which groups passed, or fail with the names of those that did not."""
    if failed := [name for name, status in results.items() if status]:
        raise ToolError(f"Failed: {'; '.join(failed)}.")
    say(f"\nPassed: {'; '.join(results)}.")

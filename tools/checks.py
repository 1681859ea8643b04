"""The ``lint`` and ``test`` commands."""

import subprocess
from collections.abc import Sequence

from . import environments
from .common import EXTENSION_PARTS, ROOT, ToolError, link, say


def lint() -> None:
    """Run ruff and mypy on all source."""
    _conclude(_lint())


def test(versions: Sequence[str], pytest_arguments: Sequence[str]) -> None:
    """Run the linters and every test; or, given arguments for pytest, only pytest with those."""
    results = {} if pytest_arguments else _lint()
    for version in versions:
        library, both = environments.library(version), environments.both(version)
        runs = {
            f"core tests, NumPy of Blender {version}": (library, ["tests/core"]),
            f"add-on tests, Blender {version}": (both, ["tests/addon"]),
        }
        if version == environments.DEFAULT:
            runs["release tests"] = (both, ["tests/release", "--blenders", ",".join(versions)])
        if pytest_arguments:
            runs = {f"tests, Blender {version}": (both, list(pytest_arguments))}
        for name, (environment, arguments) in runs.items():
            say(f"\n== {name}")
            results[name] = environment.run("tools.pytest_main", *arguments)
    _conclude(results)


def _lint() -> dict[str, int]:
    environment = environments.library()
    say("== ruff and mypy")
    return {
        "ruff check": environment.run("ruff", "check", "--output-format", "concise"),
        "ruff format": environment.run("ruff", "format", "--check", "--output-format", "concise"),
        "mypy": _mypy(environment),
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
    done = subprocess.run(
        [environment.python, "-m", "mypy", *settings, *packages],
        cwd=folder,
        stdout=subprocess.PIPE,
        text=True,
    )
    say("\n".join(line.removeprefix("extension/") for line in done.stdout.splitlines()))
    return done.returncode


def _conclude(results: dict[str, int]) -> None:
    if failed := [name for name, status in results.items() if status]:
        raise ToolError(f"Failed: {'; '.join(failed)}.")
    say(f"\nPassed: {'; '.join(results)}.")

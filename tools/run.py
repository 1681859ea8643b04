"""SphereMorph's commands. Each makes the environment that it needs, from Python 3.9 or later."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

if sys.version_info < (3, 9):  # noqa: UP036 (a user's Python may be older than the add-on's)
    sys.exit(f"This needs Python 3.9 or later, and {sys.executable} is {sys.version.split()[0]}.")

sys.path.pop(0)
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tools import build, bundles, checks, demo, environments, readers
from tools.common import OUT, ToolError

DISPATCHED = {
    "bench": "time the core and the add-on beside baselines",
    "experiment": "repeat the experiments of the paper's Section 6",
    "gallery": "render the pictures in the docs",
    "gui-test": "click through the sidebar in a real Blender window",
    "reference": "write docs/reference.md from the docstrings",
}
"""Commands that read their own arguments, ``--help`` included."""


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python3 tools/run.py", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    film = commands.add_parser("demo", help="install the zip in a scratch Blender and make a film")
    film.add_argument(
        "mesh",
        nargs="?",
        type=Path,
        metavar="FILE",
        help="a graph file, or an OBJ, STL, PLY or glTF mesh, to sink; by default a shaddock "
        "becomes an icosahedron",
    )
    film.add_argument("--out", type=Path, default=OUT, metavar="FOLDER", help="instead of out/")
    film.add_argument(
        "--format",
        choices=("edges", "adjacency", "matrix", "faces"),
        help="for a table that can be read in several ways",
    )
    film.add_argument(
        "--header", action=argparse.BooleanOptionalAction, help="whether its first row is no data"
    )
    talk = commands.add_parser("talk", help="write the paper as a talk, in one web page")
    talk.add_argument("--out", type=Path, default=OUT, metavar="FOLDER", help="instead of out/")
    test = commands.add_parser(
        "test",
        help="run the linters and the tests",
        epilog="Any other arguments go to pytest, which then runs alone.",
        allow_abbrev=False,
    )
    which = test.add_mutually_exclusive_group()
    which.add_argument("--all-versions", action="store_true", help="on every supported Blender")
    which.add_argument("--blender", choices=environments.RELEASES, default=environments.DEFAULT)
    which.add_argument(
        "--scipy", choices=environments.other_scipys(), help="on the SciPy of another system's zip"
    )
    which.add_argument("--windows", action="store_true", help="in Windows Blender, under Wine")
    which.add_argument("--latex", action="store_true", help="the exports, in LaTeX and Ipe")
    test.add_argument("--short", action="store_true", help="with --windows: about a minute's worth")
    commands.add_parser("lint", help="run ruff and mypy")
    zips = commands.add_parser("build", help="write the extension's zips to out/")
    zips.add_argument("--platform", choices=bundles.PLATFORMS, help="only this one")
    zips.add_argument("--out", type=Path, default=OUT, metavar="FOLDER", help="instead of out/")
    for name, summary in DISPATCHED.items():
        commands.add_parser(name, help=summary, add_help=False)
    return parser


def _dispatch(command: str, arguments: list[str]) -> int:
    if command == "bench":
        return environments.both(extra=["lapy"]).run("benchmarks", *arguments)
    needs_no_blender = command in ("experiment", "reference")
    environment = environments.library() if needs_no_blender else environments.both()
    return environment.run(f"tools.{command.replace('-', '_')}", *arguments)


def _demo(options: argparse.Namespace) -> int:
    if options.mesh:
        demo.check_mesh(options.mesh)
    header = {None: "AUTO", True: "YES", False: "NO"}[options.header]
    file = (
        [options.mesh.absolute(), (options.format or "auto").upper(), header]
        if options.mesh
        else []
    )
    return _from_the_zip(options, *file)


def _from_the_zip(options: argparse.Namespace, *arguments: object) -> int:
    blender = environments.blender()
    bundles.checked_wheels(bundles.bundle_for(bundles.this_platform(), "3.11"))
    return blender.run("tools.demo", options.command, options.out.resolve(), *map(str, arguments))


def _test(options: argparse.Namespace, rest: list[str]) -> None:
    if options.windows:
        checks.test_windows(rest, options.short)
    elif options.short:
        raise ToolError("--short goes with --windows.")
    elif options.latex:
        readers.test_latex(rest)
    elif options.all_versions:
        checks.test(list(environments.RELEASES), rest, list(environments.other_scipys()))
    elif options.scipy:
        checks.test([], rest, [options.scipy])
    else:
        checks.test([options.blender], rest)


def main() -> int:
    """Run the command on the command line, and give its exit status."""
    parser = _parser()
    options, rest = parser.parse_known_args()
    if options.command in DISPATCHED:
        return _dispatch(options.command, rest)
    if options.command == "test":
        _test(options, rest)
    elif rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    elif options.command == "demo":
        return _demo(options)
    elif options.command == "talk":
        return _from_the_zip(options)
    elif options.command == "build":
        build.build(options.platform, options.out)
    else:
        checks.lint()
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (ToolError, OSError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)

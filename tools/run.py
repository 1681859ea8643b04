"""SphereMorph's commands. Each makes the environment that it needs, from Python 3.11 alone."""

import argparse
import sys
from pathlib import Path

sys.path.pop(0)
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tools import checks, environments
from tools.common import ToolError

DISPATCHED = {
    "bench": "time the core and the add-on beside baselines",
    "experiment": "repeat the experiments of the paper's Section 6",
    "gallery": "render the pictures in the docs",
    "gui-test": "click through the sidebar in a real Blender window",
}
"""Commands that read their own arguments, ``--help`` included."""


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python3 tools/run.py", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    test = commands.add_parser(
        "test",
        help="run the linters and the tests",
        epilog="Any other arguments go to pytest, which then runs alone.",
        allow_abbrev=False,
    )
    which = test.add_mutually_exclusive_group()
    which.add_argument("--all-versions", action="store_true", help="on every supported Blender")
    which.add_argument("--blender", choices=environments.RELEASES, default=environments.DEFAULT)
    commands.add_parser("lint", help="run ruff and mypy")
    for name, summary in DISPATCHED.items():
        commands.add_parser(name, help=summary, add_help=False)
    return parser


def _dispatch(command: str, arguments: list[str]) -> int:
    if command == "bench":
        return environments.both(extra=["lapy"]).run("benchmarks", *arguments)
    environment = environments.library() if command == "experiment" else environments.both()
    return environment.run(f"tools.{command.replace('-', '_')}", *arguments)


def main() -> int:
    """Run the command on the command line, and give its exit status."""
    parser = _parser()
    options, rest = parser.parse_known_args()
    if options.command in DISPATCHED:
        return _dispatch(options.command, rest)
    if options.command == "test":
        checks.test(
            list(environments.RELEASES) if options.all_versions else [options.blender], rest
        )
    elif rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    else:
        checks.lint()
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except ToolError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)

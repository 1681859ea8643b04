"""The command line."""

import argparse
import sys
import traceback
from pathlib import Path

from ..common import OUT, say
from ..scratch_blender import enable_checkout, leave


def main() -> int:
    """Make the pictures named on the command line, or all of them."""
    enable_checkout()
    from . import figures, features, graphs, studio, talk  # noqa: I001 (they import bpy, which needs its profile first)

    pictures = figures.PICTURES | features.PICTURES | graphs.PICTURES | talk.PICTURES
    parser = argparse.ArgumentParser(prog="python3 tools/run.py gallery")
    parser.add_argument("names", nargs="*", metavar="FILE", help=f"any of {', '.join(pictures)}")
    parser.add_argument(
        "--into", type=Path, default=OUT / "gallery", help="docs/images replaces the docs' own"
    )
    options = parser.parse_args()
    if unknown := set(options.names) - set(pictures):
        parser.error(f"no picture is named {min(unknown)}; choose from {', '.join(pictures)}")
    options.into.mkdir(parents=True, exist_ok=True)
    names = options.names or list(pictures)
    for done, name in enumerate(names):
        path = (options.into / name).resolve()
        say(f"[{done + 1}/{len(names)}] {path}")
        with studio.quiet():
            studio.clear()
            pictures[name](path)
    return 0


if __name__ == "__main__":
    try:
        leave(main())
    except SystemExit as stop:
        leave(int(stop.code or 0))
    except Exception:
        traceback.print_exc(file=sys.stderr)
        leave(1)

"""Running one script on today's code and on the released version's, to compare them."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tools.common import ROOT

COMMIT = "58f9997"


@contextmanager
def trees() -> Iterator[dict[str, Path]]:
    """This checkout, and before it a copy of the release if the repository has that commit."""
    with tempfile.TemporaryDirectory() as name:
        archive = subprocess.run(["git", "archive", COMMIT], cwd=ROOT, capture_output=True)
        if archive.returncode:
            yield {"Now": ROOT}
            return
        subprocess.run(["tar", "-x", "-C", name], input=archive.stdout, check=True)
        Path(name, "spheremorph").symlink_to("core")
        yield {COMMIT: Path(name), "Now": ROOT}


def run_in(tree: Path, script: Path, *arguments: object) -> Any:
    """What a script prints last, as JSON, when its imports come from ``tree``."""
    paths = os.pathsep.join([str(tree), os.environ.get("PYTHONPATH", "")])
    done = subprocess.run(
        [sys.executable, "-P", str(script), *map(str, arguments)],
        cwd=tree,
        env={**os.environ, "PYTHONPATH": paths},
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return json.loads(done.stdout.splitlines()[-1])

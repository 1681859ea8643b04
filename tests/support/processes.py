"""Running a command whose output should appear only if it fails."""

import os
import subprocess

from tools.common import ROOT

SCRIPTS = ROOT / "tests" / "release" / "scripts"


def run(*command, imports=None, cwd=None, status=0):
    """The command's output. ``imports``, if given, is all of its ``PYTHONPATH``."""
    variables = dict(os.environ)
    if imports is not None:
        variables["PYTHONPATH"] = os.pathsep.join(map(str, imports))
    done = subprocess.run(
        command, cwd=cwd, env=variables, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    assert done.returncode == status, done.stdout[-6000:]
    return done.stdout

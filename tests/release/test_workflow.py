"""The GitHub workflow cannot run here, so it is held against the schema and our own commands."""

import re
import runpy
import sys

from support.processes import run
from tools.common import ROOT

WORKFLOW = ROOT / ".github" / "workflows" / "ci.yml"
CHECK = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.github-workflows"]


def test_the_workflow_fits_the_schema(tmp_path):
    run(*CHECK, WORKFLOW)
    misspelt = tmp_path / "ci.yml"
    misspelt.write_text(WORKFLOW.read_text().replace("timeout-minutes", "timeout"))
    run(*CHECK, misspelt, status=1)


def test_the_commands_that_ci_calls_exist(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    parser = runpy.run_path(str(ROOT / "tools" / "run.py"))["_parser"]()
    for file in (WORKFLOW, ROOT / ".ci" / "run"):
        commands = re.findall(r"tools/run\.py (.*)", file.read_text())
        assert commands
        for command in commands:
            _, paths = parser.parse_known_args(command.split())
            assert all((ROOT / path).exists() for path in paths)

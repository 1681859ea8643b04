import os
import re
import sys

import pytest

from benchmarks import harness
from support.processes import run
from tools import environments, system_libraries
from tools.common import ROOT, ToolError, link

RUN = [sys.executable, ROOT / "tools" / "run.py"]

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it is about Linux")

OPEN_BOX = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\n"


@pytest.mark.parametrize(
    ("name", "content", "reason"),
    [
        ("absent.obj", None, "There is no file"),
        ("model.fbx", "", "is not OBJ, STL, PLY or glTF"),
        ("words.obj", "no mesh here\n", "found no mesh"),
        ("words.glb", "no mesh here\n", "cannot read words.glb"),
        ("broken.dot", "graph {\n a -- }", "broken.dot, line 2: expected a name"),
        ("open.obj", OPEN_BOX, "1 hole"),
    ],
)
def test_the_demo_says_what_is_wrong_with_a_mesh(name, content, reason, tmp_path):
    if content is not None:
        (tmp_path / name).write_text(content)
    output = run(*RUN, "demo", name, "--out", "results", cwd=tmp_path, status=1)
    assert reason in output.splitlines()[-1]
    assert "Traceback" not in output
    assert not list(tmp_path.glob("results/demo.[bm]*"))


@linux_only
def test_a_user_who_is_not_root_gets_the_line_that_installs_a_missing_library(monkeypatch):
    monkeypatch.setitem(system_libraries.PACKAGES, "libabsent.so.1", "libabsent1")
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    monkeypatch.setattr("shutil.which", lambda name: f"/usr/bin/{name}")
    with pytest.raises(ToolError, match=r"\nsudo apt-get update && sudo .* libabsent1$"):
        system_libraries.provide()


@linux_only
def test_python_is_found_in_pyenv_past_a_shim_that_fails(monkeypatch, tmp_path):
    shim, python = tmp_path / "python3.99", tmp_path / "versions" / "3.99.1" / "bin" / "python"
    python.parent.mkdir(parents=True)
    for path, script in ((shim, "exit 127"), (python, "echo 3.99")):
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("PYENV_ROOT", str(tmp_path))
    assert environments.find_python("3.99") == str(python)
    with pytest.raises(ToolError, match=re.escape("pyenv install 3.98")):
        environments.find_python("3.98")


@pytest.mark.parametrize("command", ["demo", "test", "test tests/core", "test --windows"])
def test_a_computer_that_cannot_be_served_is_told_what_is_needed(command, tmp_path, monkeypatch):
    monkeypatch.setenv("SPHEREMORPH_CACHE", str(tmp_path / "cache"))
    pretend = (
        "import platform, runpy, sys; platform.machine = lambda: 'riscv64'; del sys.argv[0];"
        "runpy.run_path(sys.argv[0], run_name='__main__')"
    )
    (line,) = run(sys.executable, "-c", pretend, RUN[1], *command.split(), status=1).splitlines()
    assert "needs" in line and "Intel or AMD" in line
    assert not (tmp_path / "cache").exists()


def test_a_copy_stands_in_where_links_are_refused(monkeypatch, tmp_path):
    def refuse(*_):
        raise OSError("A required privilege is not held by the client")

    monkeypatch.setattr("pathlib.Path.symlink_to", refuse)
    (tmp_path / "target").mkdir()
    for text in ("old", "new"):
        (tmp_path / "target" / "file").write_text(text)
        link(tmp_path / "place", tmp_path / "target")
        assert (tmp_path / "place" / "file").read_text() == text


@linux_only
def test_the_harness_sees_memory_that_is_freed_again():
    large, small = (harness.measure(lambda n=n: len(b"x" * n)) for n in (80_000_000, 1000))
    assert large.result == 80_000_000
    assert large.peak_bytes == pytest.approx(80e6, rel=0.1)
    assert small.peak_bytes < 8e6

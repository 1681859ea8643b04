import re
import sys

import pytest

from support.processes import SCRIPTS, run
from tools import environments
from tools.common import ROOT

PAGES = [
    str(page.relative_to(ROOT))
    for page in [*ROOT.glob("*.md"), *sorted(ROOT.glob("docs/*.md"))]
    if "```python" in page.read_text()
]

USE = """
import sys
import spheremorph as sm
assert sm.__file__.startswith(sys.argv[1])
assert (sm.sink(sm.examples.schonhardt(0.3)).keys[-1][:, 2] < 0).all()
"""


def assert_whole(site):
    def files(folder):
        return {p.relative_to(folder) for p in folder.rglob("[!.]*.*") if p.suffix != ".pyc"}

    assert files(site / "spheremorph") == files(ROOT / "core")
    assert (site / "spheremorph" / "py.typed").exists()
    assert [p.name for p in site.iterdir() if p.suffix != ".dist-info"] == ["spheremorph"]
    run(sys.executable, "-c", USE, site, imports=[site], cwd=site.parent)


def test_the_wheel_holds_the_whole_library(installed_wheel):
    assert_whole(installed_wheel)


def test_a_git_url_installs_the_whole_library(tmp_path):
    """The repository is made here, from the files that git does not ignore, committed or not."""
    git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    run(*git, "init", tmp_path / "repository")
    git += [f"--git-dir={tmp_path}/repository/.git", f"--work-tree={ROOT}"]
    run(*git, "add", "--all", cwd=ROOT)
    run(*git, "commit", "--no-gpg-sign", "--no-verify", "--message=Everything", cwd=ROOT)
    url, site = f"git+{(tmp_path / 'repository').as_uri()}", tmp_path / "site"
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation"]
    run(*pip, "--target", site, url)
    assert_whole(site)


def test_the_examples_in_docstrings_run(installed_wheel, tmp_path):
    run(sys.executable, SCRIPTS / "docstrings.py", imports=[installed_wheel], cwd=tmp_path)


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_in_the_docs_run(page, installed_wheel, tmp_path):
    """A page's blocks run in order: in Blender if they use it, else on the library alone."""
    command, imports = [sys.executable, SCRIPTS / "page.py", ROOT / page], [installed_wheel]
    if re.search(r"```python\n[^`]*\bbpy\b", (ROOT / page).read_text()):
        command.append("--blender")
        imports += [ROOT, environments.blender().site_packages]
    run(*command, imports=imports, cwd=tmp_path)

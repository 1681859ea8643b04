"""Tests that hand what we export to the programs that read it. They install those programs."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from . import checks, environments, system_libraries

_TYPESETTERS = {"pdflatex": "texlive-latex-base", "ipetoipe": "ipe", "pdftoppm": "poppler-utils"}
_TEX_FILES = {
    "tikz.sty": "texlive-pictures",
    "beamer.cls": "texlive-latex-recommended",
    "luaotfload.sty": "texlive-luatex",
    "lmodern.sty": "lmodern",
}


def test_latex(pytest_arguments: Sequence[str]) -> None:
    """Compile the exported LaTeX with pdflatex and LuaLaTeX, and the Ipe files with Ipe."""
    needs = {name: package for name, package in _TYPESETTERS.items() if not shutil.which(name)}
    needs |= {name: package for name, package in _TEX_FILES.items() if not _tex_has(name)}
    if not any(Path("/usr/share/fonts").rglob("DejaVuSans.ttf")) and shutil.which("apt-get"):
        needs["DejaVu Sans"] = "fonts-dejavu-core"
    if needs:
        system_libraries.install(needs)
    name = "LaTeX and Ipe tests"
    arguments = _within("tests/latex", pytest_arguments)
    checks.conclude({name: checks.run_pytest(name, environments.both(), arguments)})


def _within(folder: str, arguments: Sequence[str]) -> list[str]:
    """pytest's arguments, with the folder unless they name a part of it."""
    return [*([] if any(a.startswith(folder) for a in arguments) else [folder]), *arguments]


def _tex_has(name: str) -> bool:
    finder = shutil.which("kpsewhich")
    return finder is not None and not subprocess.run([finder, name], capture_output=True).returncode

"""What the user reads when a bundled library does not load."""

import sys
from importlib import import_module
from pathlib import Path

import pytest

from support.extension import addon
from tools import bundles

FILE = "/Users/a b/Library/Application Support/Blender/scipy/_propack/_spropack.so"
ZERO_FILL = "section '__DATA/__thread_bss' has a zero-fill section type, but offset is not zero"
WRAPPED = "raise ImportError('The install seems to be broken') from ImportError({!r})"


@pytest.fixture
def failing(monkeypatch, tmp_path):
    """Puts a SciPy with the given source first on the path, and gives the problem and advice."""
    dependencies = addon("dependencies")

    def load(source, place="extensions/.local/lib"):
        package = tmp_path / place / "scipy"
        package.mkdir(parents=True)
        (package / "__init__.py").write_text(source)
        monkeypatch.syspath_prepend(package.parent)
        for name in [name for name in sys.modules if name.partition(".")[0] == "scipy"]:
            monkeypatch.delitem(sys.modules, name)
        dependencies.forget()
        return dependencies.load(), dependencies.advice()

    yield load
    dependencies.forget()


def test_the_reason_of_macos_is_shown_without_its_paths(failing):
    said = (
        f"dlopen({FILE}, 0x0002):\ntried: '{FILE}' ({ZERO_FILL}), "
        f"'/System/Volumes/Preboot{FILE}' (no such file)"
    )
    problem, advice = failing(f"raise ImportError({said!r})")
    assert problem == (
        "SciPy cannot be loaded: dlopen(_spropack.so, 0x0002): "
        f"tried: '_spropack.so' ({ZERO_FILL})."
    )
    assert advice.startswith("This macOS refuses") and "hides it" not in advice


@pytest.mark.parametrize(
    ("cause", "remedy"),
    [
        ("DLL load failed while importing _c: %1 is not a valid Win32 application", "another sys"),
        ("mach-o file, but is an incompatible architecture", bundles.this_platform()),
        ("No module named 'scipy._lib._ccallback_c'", "files are missing"),
        ("DLL load failed: An Application Control policy has blocked this file", "administrator"),
        ("DLL load failed: The filename or extension is too long", "long paths"),
        ("numpy.dtype size changed, may indicate binary incompatibility", "Remove that NumPy"),
        ("version `GLIBC_2.27' not found", "too old"),
        ("something new", "Restart Blender"),
    ],
)
def test_the_cause_behind_a_general_message_gets_its_own_advice(failing, cause, remedy):
    problem, advice = failing(WRAPPED.format(cause))
    assert problem == f"SciPy cannot be loaded: {cause}."
    assert remedy in advice
    assert addon("dependencies").explain(ImportError(cause)).endswith(f"{cause}. {advice}")


def test_a_copy_that_hides_ours_is_named(failing, tmp_path):
    problem, advice = failing("raise AttributeError('too old')", place="pip")
    assert problem == "SciPy cannot be loaded: too old."
    assert f"The SciPy in {tmp_path / 'pip' / 'scipy'} is not the one" in advice


def test_no_import_hides_one_of_the_add_on_s_folders():
    package = import_module(addon("ui").__name__.rpartition(".")[0])
    for folder in Path(package.__file__).parent.glob("*/__init__.py"):
        assert addon(folder.parent.name) is getattr(package, folder.parent.name)

"""Whether the bundled libraries load, and if not, why. They are imported on first use."""

import os
import platform
import re
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from zipfile import BadZipFile, ZipFile

LIBRARIES = {"scipy": "SciPy", "networkx": "NetworkX"}
"""Those without which no button works."""

ADVICE = (
    "Restart Blender. If that does not help, uninstall SphereMorph in Preferences > Get "
    "Extensions, and install the zip made for this computer's system with Install from Disk."
)

_REINSTALL = (
    "uninstall SphereMorph in Preferences > Get Extensions, restart Blender, and install the zip "
    "for {system} and this version of Blender with Install from Disk."
)

_REMEDIES = {
    r"zero-fill section": (
        "This macOS refuses that build of SciPy. Blender uses the highest SciPy that any extension "
        "brings: disable the others that bring one, update SphereMorph, and restart Blender."
    ),
    r"architecture|valid Win32|ELF (class|header)|cannot be found|No module named": (
        f"The files are missing, or are for another system: {_REINSTALL}"
    ),
    r"(?i)policy|access is denied|permission denied|code signature|virus": (
        "The system or a virus scanner blocks the file. Allow Blender's extensions folder there, "
        "or ask your administrator to, and restart Blender."
    ),
    r"too long": (
        "The path is too long for Windows. Turn on long paths, or set BLENDER_USER_RESOURCES to a "
        "short folder and install SphereMorph again."
    ),
    r"(?i)numpy|_ARRAY_API": (
        "It does not suit the NumPy in use, which another add-on or pip may have put in place of "
        "Blender's own. Remove that NumPy, and restart Blender."
    ),
    r"GLIBC|built for macOS": "This operating system is too old for it, and needs an update.",
    r"": f"Restart Blender. If that does not help, {_REINSTALL}",
}
"""A pattern in the cause, and what helps then. The first that matches is given."""

_UNPACKED = "extensions/.local/"
"""Where Blender unpacks wheels."""

_WHEELS = Path(__file__).parents[1] / "wheels"

_failures: dict[str, str] = {}
_restored: list[str] = []


@cache
def _absent() -> str | None:
    missing = [title for name, title in LIBRARIES.items() if find_spec(name) is None]
    return f"{' and '.join(missing)} cannot be found." if missing else None


def problem() -> str | None:
    """What is known to be wrong, without importing anything."""
    return _absent() or next(iter(_failures.values()), None)


def advice() -> str:
    """What can help with the ``problem``."""
    strays = "" if _absent() else "".join(map(_stray_copy, _failures))
    return _remedy(problem() or "") + strays


def load() -> str | None:
    """Import the libraries, and say what is wrong if that fails."""
    for module in ("scipy.sparse.linalg", "networkx"):
        library = module.partition(".")[0]
        try:
            import_module(module)
        except MemoryError:
            raise
        except Exception as error:  # A library built for another NumPy raises almost anything.
            traceback.print_exc()
            _failures[library] = f"{LIBRARIES[library]} cannot be loaded: {_cause(error)}."
    return problem()


def explain(error: ImportError) -> str:
    """The cause and the advice for a part of a library that fails later than ``load``."""
    cause = _cause(error)
    return f"A library cannot be loaded: {cause}. {_remedy(cause)}"


def restore_libraries(user_folder: Callable[[], str]) -> None:
    """Load SciPy's own DLLs from a copy in the extension's user folder, if Blender deleted them.

    Windows cannot remove a DLL that is in use. So when the add-on is disabled, Blender notes to
    remove that folder at its next start, and does so even if the add-on was enabled in between.
    """
    spec = find_spec("scipy")
    if spec is None or spec.origin is None or _UNPACKED not in Path(spec.origin).as_posix():
        return
    site = Path(spec.origin).parents[1]
    if (site / "scipy.libs").exists():
        return
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    for record in site.glob("scipy-*.dist-info"):
        for wheel in _WHEELS.glob(f"{record.stem}-{python}-*-win_*.whl"):
            with suppress(OSError, BadZipFile), ZipFile(wheel) as files:  # ``load`` will report it.
                copy = Path(user_folder(), record.stem)
                names = (n for n in files.namelist() if n.startswith("scipy.libs/"))
                files.extractall(copy, [name for name in names if not (copy / name).exists()])
                _restored[:] = [str(copy / "scipy.libs")]
                if sys.platform == "win32":
                    os.add_dll_directory(_restored[0])


def restored_folders() -> list[str]:
    """Where a worker must look for those DLLs too."""
    return list(_restored)


def forget() -> None:
    """Look again next time."""
    _absent.cache_clear()
    _stray_copy.cache_clear()
    _failures.clear()


def _cause(error: BaseException) -> str:
    """The loader's own words, which SciPy wraps in general ones, in a line with no folders."""
    while error.__cause__:
        error = error.__cause__
    text = " ".join(str(error).split())
    # macOS repeats the file's path for each place where it looked, and gives the reason once.
    text = re.sub(r",? '[^']*' \(no such file[^)]*\)", "", text)
    text = re.sub(r"(?<![\w:])(?:[A-Z]:\\|/)(?:[^'\"():,/\\]+[/\\])+", "", text)
    return text[:400].rstrip(".") or type(error).__name__


def _remedy(cause: str) -> str:
    remedy = next(text for pattern, text in _REMEDIES.items() if re.search(pattern, cause))
    name = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    # An Intel Blender may run on an ARM computer, where Windows names the processor as it is.
    processor = sys.version if sys.platform == "win32" else platform.machine()
    is_arm = re.search(r"(?i)arm64|aarch64", processor)
    return remedy.format(system=f"{name}-{'arm64' if is_arm else 'x64'}")


@cache
def _stray_copy(library: str) -> str:
    """A sentence if the copy that failed is not one that Blender unpacked."""
    spec = find_spec(library)
    if spec is None or spec.origin is None or _UNPACKED in Path(spec.origin).as_posix():
        return ""
    return (
        f" The {LIBRARIES[library]} in {Path(spec.origin).parent} is not the one that SphereMorph "
        "brings, and hides it: remove that one."
    )

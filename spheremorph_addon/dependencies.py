"""Whether the bundled libraries load. They are imported on first use, not on enabling."""

from functools import cache
from importlib import import_module
from importlib.util import find_spec

LIBRARIES = {"scipy": "SciPy", "networkx": "NetworkX"}

ADVICE = (
    "Restart Blender. If that does not help, uninstall SphereMorph in Preferences > Get "
    "Extensions, and install the zip made for this computer's system with Install from Disk."
)

_failures: dict[str, str] = {}


@cache
def _absent() -> str | None:
    missing = [title for name, title in LIBRARIES.items() if find_spec(name) is None]
    return f"{' and '.join(missing)} cannot be found." if missing else None


def problem() -> str | None:
    """What is known to be wrong, without importing anything."""
    return _absent() or next(iter(_failures.values()), None)


def load() -> str | None:
    """Import the libraries, and say what is wrong if that fails."""
    for module in ("scipy.sparse.linalg", "networkx"):
        try:
            import_module(module)
        except (ImportError, OSError, ValueError) as error:  # ValueError: built for another NumPy
            reason = str(error).strip().partition("\n")[0].rstrip(".")
            _failures[module] = f"{LIBRARIES[module.partition('.')[0]]} cannot be loaded: {reason}."
    return problem()


def forget() -> None:
    """Look again next time."""
    _absent.cache_clear()
    _failures.clear()

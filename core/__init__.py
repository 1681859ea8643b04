"""Shell, sink and morph graphs drawn on the sphere.

The mathematics is that of Jeff Erickson and Christian Howard, *Shelling and Sinking Graphs on the
Sphere* (SoCG 2025). The public names are the errors and limits below, ``examples``, and each
subpackage's ``__all__``. Subpackages load on first use, so importing this one does not load SciPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import errors, notebooks
from . import limits as limits
from .errors import *  # noqa: F403

__version__ = "1.2.0"

# The player is built on the classes that it shows, so only this file can join the two.
notebooks.Shown.display = staticmethod(
    lambda shown: import_module(".figures.player.html", __name__).notebook_html(shown)
)

if TYPE_CHECKING:
    from . import examples as examples
    from .analysis import *  # noqa: F403
    from .clips import *  # noqa: F403
    from .figures import *  # noqa: F403
    from .files import *  # noqa: F403
    from .geometry import *  # noqa: F403
    from .graphs import *  # noqa: F403
    from .meshes import *  # noqa: F403
    from .morphs import *  # noqa: F403
    from .picture import *  # noqa: F403
    from .step_kinds import *  # noqa: F403
else:
    # The quickest to load come first.
    _SUBPACKAGES = ("step_kinds", "picture", "files", "geometry", "analysis", "meshes", "morphs")
    _SUBPACKAGES += ("graphs", "clips", "figures")

    def __dir__() -> list[str]:
        packages = [errors, *(import_module(f".{name}", __name__) for name in _SUBPACKAGES)]
        return sorted(["examples", "limits", *(name for p in packages for name in p.__all__)])

    def __getattr__(name: str) -> object:
        if name == "__all__":
            return __dir__()
        if name == "examples":
            return import_module(".examples", __name__)
        if not name.startswith("_"):
            for subpackage in _SUBPACKAGES:
                package = import_module(f".{subpackage}", __name__)
                if name in package.__all__:
                    return getattr(package, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

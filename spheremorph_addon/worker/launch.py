"""The script that a worker starts as. It makes the add-on importable under Blender's name for it.

Pickles name classes by their modules, so both sides must call those the same. The packages above
``tasks`` and ``core`` are stood in for by empty ones, because theirs import ``bpy``.
"""

import json
import os
import sys
from importlib import import_module
from pathlib import Path
from types import ModuleType


def main(folder: Path) -> None:
    """Serve. ``PYTHONPATH`` holds the places that Blender imports from."""
    setup = json.loads((folder / "setup").read_text(encoding="utf-8"))
    if sys.platform == "win32":
        for place in setup["dlls"]:
            os.add_dll_directory(place)
    for name, places in setup["packages"].items():
        sys.modules[name] = package = ModuleType(name)
        package.__path__ = places
    # Where Blender is a Python module, a task that imports it must fail as it would in the program.
    sys.modules["bpy"] = None  # type: ignore[assignment]
    import_module(setup["server"]).serve(folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]))

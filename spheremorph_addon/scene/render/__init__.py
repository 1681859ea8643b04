"""Set Up Render: a camera, a caption, a backdrop and output settings that need no add-on."""

from .script import script_of
from .settings import Settings
from .setup import follow, set_up

__all__ = ["Settings", "follow", "script_of", "set_up"]

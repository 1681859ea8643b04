"""Set Up Render: a camera, a caption, a backdrop and output settings that need no add-on."""

from .settings import Settings
from .setup import follow, set_up

__all__ = ["Settings", "follow", "set_up"]

"""Set Up Render: a camera, captions, a backdrop and output settings that need no add-on."""

from .obstacles import check, check_before
from .rig import subjects_of
from .script import script_of, steps_of
from .settings import Settings
from .setup import Changes, follow, recaption, set_up

__all__ = [
    "Changes",
    "Settings",
    "check",
    "check_before",
    "follow",
    "recaption",
    "script_of",
    "set_up",
    "steps_of",
    "subjects_of",
]

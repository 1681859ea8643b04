"""How a drawing looks: a Geometry Nodes modifier that needs no add-on once it is in the file."""

from .inputs import INPUTS
from .modifier import (
    attach,
    attach_direction_map,
    copy_style,
    defaults,
    get_input,
    highlight,
    is_outdated,
    key_input,
    keyed_frames,
    modifier_of,
    renew,
    set_input,
    values_of,
)

__all__ = [
    "INPUTS",
    "attach",
    "attach_direction_map",
    "copy_style",
    "defaults",
    "get_input",
    "highlight",
    "is_outdated",
    "key_input",
    "keyed_frames",
    "modifier_of",
    "renew",
    "set_input",
    "values_of",
]

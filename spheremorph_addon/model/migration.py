"""Bringing an object of an earlier format up to date.

Opening a file changes nothing: an old object plays with the node groups that were saved with it.
It is migrated when the add-on first writes to it.
"""

from bpy.types import Object

from ..properties.access import stored_on
from . import look

FORMAT_VERSION = 3
"""Of what an object stores; see docs/file-format.md."""


def upgrade(obj: Object) -> None:
    """Give the object today's format and node groups. Its settings and keyframes stay."""
    look.renew(obj)
    stored_on(obj).format_version = FORMAT_VERSION

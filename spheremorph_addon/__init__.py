"""The Blender add-on: operators, scene access and the sidebar. The mathematics is in ``core``."""


def register() -> None:
    """Add the operators, properties and panels."""


def unregister() -> None:
    """Take them away again."""

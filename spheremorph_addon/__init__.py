"""The Blender add-on: operators, scene access and the sidebar. The mathematics is in ``core``."""

import bpy

from . import dependencies
from .operators import (
    analyse,
    animate,
    bake_for_export,
    coherence,
    colouring,
    deck,
    drags,
    draw,
    edit,
    examples,
    export_certificate,
    export_figure,
    export_graph,
    export_player,
    export_renders,
    export_slides,
    following,
    import_graph,
    jobs,
    lessons,
    pose,
    salvage,
    select,
    set_up_render,
    shelling_animation,
    steps,
    style,
    survey,
    triangulate,
    witness,
)
from .properties import groups, render_options
from .ui import animate_page, draw_tool, graph_files, look_panel, menus, present_page, sidebar

_MODULES = (
    groups,
    jobs,
    coherence,
    examples,
    import_graph,
    export_graph,
    export_certificate,
    triangulate,
    salvage,
    analyse,
    select,
    witness,
    colouring,
    survey,
    animate,
    lessons,
    deck,
    steps,
    edit,
    drags,
    draw,
    pose,
    following,
    render_options,
    set_up_render,
    shelling_animation,
    export_figure,
    export_player,
    export_slides,
    bake_for_export,
    style,
    export_renders,
    sidebar,
    animate_page,
    present_page,
    draw_tool,
    look_panel,
    graph_files,
    menus,
)
"""Each lists its ``CLASSES``, and may have a ``register`` and an ``unregister`` of its own."""


def register() -> None:
    """Add the operators, properties and panels."""
    extension = __name__.rpartition(".")[0]
    dependencies.restore_libraries(lambda: bpy.utils.extension_path_user(extension, create=True))
    dependencies.forget()
    for module in _MODULES:
        for cls in module.CLASSES:
            bpy.utils.register_class(cls)
        if hasattr(module, "register"):
            module.register()


def unregister() -> None:
    """Take them away again. What objects store stays in the file."""
    for module in reversed(_MODULES):
        if hasattr(module, "unregister"):
            module.unregister()
        for cls in reversed(module.CLASSES):
            bpy.utils.unregister_class(cls)

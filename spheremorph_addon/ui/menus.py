"""Add > Mesh > Sphere Triangulation, and the menu that puts every operator in F3 search."""

import bpy
from bpy.types import Context, Menu

from ..properties.examples import FAMILIES

GROUPS = (
    ("make_triangulation", "salvage", "fuse", "select_faults"),
    ("test_shellability", "show_witness", "select_witness"),
    ("find_shelling_direction", "find_sinking_direction", "export_certificate"),
    ("direction_map", "pole_from_map"),
    ("new_drawing", "pose_morph"),
    ("sink", "explain", "morph", "append_morph", "add_step", "retime"),
    ("straight_blend", "twist", "move_pole", "animate_shelling"),
    ("setup_render", "save_picture", "export_film", "add_slide", "restore_look", "update_look"),
    ("colour_by_clicking", "colour_selected", "clear_colours"),
    ("export_slides", "export_player", "export_figure", "export_graph", "bake_for_export"),
)


class SPHEREMORPH_MT_examples(bpy.types.Menu):
    """Add one of the paper's sphere triangulations"""

    bl_label = "Sphere Triangulation"

    def draw(self, context: Context) -> None:
        self.layout.operator_context = "INVOKE_REGION_WIN"
        self.layout.operator("spheremorph.add_talk", icon="RENDERLAYERS")
        self.layout.separator()
        for family, (name, _) in FAMILIES.items():
            self.layout.operator("spheremorph.add_example", text=name).family = family
        self.layout.separator()
        self.layout.operator("spheremorph.import_graph", text="Import Graph…", icon="IMPORT")
        self.layout.operator("spheremorph.paste_graph", icon="PASTEDOWN")


class SPHEREMORPH_MT_operators(bpy.types.Menu):
    bl_label = "SphereMorph"

    def draw(self, context: Context) -> None:
        self.layout.operator_context = "INVOKE_REGION_WIN"
        self.layout.menu("SPHEREMORPH_MT_examples", text="Add Example")
        for group in GROUPS:
            self.layout.separator()
            for name in group:
                self.layout.operator(f"spheremorph.{name}")


def _draw_examples(menu: Menu, context: Context) -> None:
    menu.layout.separator()
    menu.layout.menu("SPHEREMORPH_MT_examples", icon="MESH_ICOSPHERE")


def _draw_operators(menu: Menu, context: Context) -> None:
    menu.layout.separator()
    menu.layout.menu("SPHEREMORPH_MT_operators")


_ENTRIES = (
    ("VIEW3D_MT_mesh_add", _draw_examples),
    ("VIEW3D_MT_object", _draw_operators),
    ("VIEW3D_MT_edit_mesh", _draw_operators),
)

CLASSES = (SPHEREMORPH_MT_examples, SPHEREMORPH_MT_operators)


def register() -> None:
    for menu, draw in _ENTRIES:
        getattr(bpy.types, menu).append(draw)


def unregister() -> None:
    for menu, draw in _ENTRIES:
        getattr(bpy.types, menu).remove(draw)

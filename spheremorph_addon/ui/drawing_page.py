"""The sidebar's first page: getting a drawing from an example, a file, a mesh or the mouse."""

from bpy.types import Context, Object, UILayout

from ..model import drawings
from ..operators.base import subject, unusable
from ..operators.edit import TOOL, not_editable
from ..operators.examples import is_applied, is_example
from ..operators.salvage import fusable
from ..properties.access import example_of, session_of, stored_on
from . import overlay
from .look_panel import show_input
from .widgets import paragraph, section

_FOLLOWERS = ("Show Witness", "Show Dual Graph", "Show Primal Graph")


def draw(context: Context, layout: UILayout, step: str | None) -> None:
    """The page, with the operator ``step`` highlighted."""
    obj = subject(context)
    layout.menu("SPHEREMORPH_MT_examples", text="Add Example", icon="ADD")
    row = layout.row(align=True)
    row.operator("spheremorph.import_graph", text="Import…", icon="IMPORT")
    row.operator("spheremorph.paste_graph", text="Paste", icon="PASTEDOWN")
    layout.operator("spheremorph.make_triangulation", depress=step == "make_triangulation")
    if (count := len(fusable(context))) > 1:
        layout.operator("spheremorph.fuse", text=f"Fuse {count} Objects into One")
    if obj and (reason := unusable(obj)):
        paragraph(context, layout, f"{reason}.", "INFO")
    if drawings.is_drawing(obj) and (stored := stored_on(obj)).method:
        facts = [
            stored.file.read_as,
            stored.method,
            stored.repairs and f"Repairs: {stored.repairs}",
        ]
        paragraph(context, layout, " ".join(f"{fact}." for fact in facts if fact))
    if obj and is_example(obj) and (body := section(layout, "Example", is_open=True)):
        body.enabled = not session_of(context).running
        example_of(obj).lay_out(body)
        if not is_applied(obj):
            body.operator("spheremorph.adjust_example", depress=True)
    if body := section(layout, "Draw by Hand"):
        _by_hand(context, body, obj)


def _by_hand(context: Context, layout: UILayout, obj: Object | None) -> None:
    layout.operator("spheremorph.new_drawing", icon="ADD")
    if (reason := not_editable(obj)) or obj is None:
        paragraph(context, layout, f"{reason}.")
        return
    row, in_hand = layout.row(), overlay.is_in_hand(context)
    row.enabled = context.mode == "OBJECT"
    button = row.operator(
        "wm.tool_set_by_id", text="Draw on Sphere", icon="GREASEPENCIL", depress=in_hand
    )
    button.name = "builtin.select_box" if in_hand else TOOL
    column = layout.column(heading="Show")
    column.prop(session_of(context), "show_hidden")
    for name in _FOLLOWERS:
        show_input(column, obj, name, name.removeprefix("Show "))

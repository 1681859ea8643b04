"""The sidebar's main panel: the buttons that name the product, the next step, and four pages."""

from bpy.types import Context, Object, UILayout

from .. import dependencies
from ..model import drawings, live, verdicts
from ..operators.base import subject, unusable
from ..properties.access import session_of
from ..properties.objects import pole_watchers
from ..properties.session import Refusal
from ..tasks.verdicts import SINKABLE, SOME_POLE, Verdict
from . import animate_page, drawing_page, present_page, test_page
from .graph_files import stepper
from .widgets import Panel, big_button, paragraph

_PAGES = {
    "DRAWING": drawing_page,
    "TEST": test_page,
    "ANIMATE": animate_page,
    "PRESENT": present_page,
}

_HOMES = {"make_triangulation": "DRAWING", "setup_render": "PRESENT", "render": "PRESENT"}
"""The page of each next step that has one. On any other page it stands under the main buttons."""


def next_step(context: Context, obj: Object | None, answers: dict[str, Verdict]) -> str | None:
    """The operator that brings the object closer to a finished film."""
    if unusable(obj):
        return None
    if drawings.is_baked(obj):
        return "render" if present_page.is_ready(context, obj) else "setup_render"
    if not drawings.is_drawing(obj):
        return "make_triangulation"
    if SINKABLE in answers and answers[SINKABLE].answer:
        return "sink"
    if SOME_POLE in answers:
        return "find_sinking_direction"
    return "find_shelling_direction" if SINKABLE in answers else "test_shellability"


class SPHEREMORPH_PT_main(Panel):
    bl_label = "SphereMorph"
    bl_order = 0

    @classmethod
    def poll(cls, context: Context) -> bool:
        return True

    def draw(self, context: Context) -> None:
        layout, session, obj = self.layout, session_of(context), subject(context)
        if problem := dependencies.problem():
            paragraph(context, layout, problem, "ERROR")
            paragraph(context, layout, dependencies.ADVICE)
            return
        refused = _refusals(context)
        step = (
            None if refused or session.running else next_step(context, obj, verdicts.current(obj))
        )
        column = layout.column(align=True)
        big_button(column, "test_shellability", "VIEWZOOM", step)
        big_button(column, "find_shelling_direction", "EMPTY_SINGLE_ARROW", step)
        row = column.row(align=True)
        big_button(row, "sink", "TRIA_DOWN_BAR", step)
        big_button(row, "morph", "IPO_EASE_IN_OUT", step)
        _status(context, layout, obj, step)
        stepper(context, layout, obj)
        for refusal in refused:
            _refusal(context, layout, refusal)
        layout.row().prop(session, "page", expand=True)
        _PAGES[session.page].draw(context, layout, step)


def _status(context: Context, layout: UILayout, obj: Object | None, step: str | None) -> None:
    """Always one row: the progress, or a next step that is not to be seen elsewhere, or a name."""
    session = session_of(context)
    if session.running:
        layout.progress(factor=session.progress, text=f"{session.label}. Esc cancels")
    elif step == "find_sinking_direction" or _HOMES.get(step or "", session.page) != session.page:
        if step == "render":
            present_page.render_button(layout, depress=True)
        else:
            layout.operator(f"spheremorph.{step}", depress=True)
    elif obj is None:
        layout.label(text="Select a mesh, or add an example", icon="INFO")
    else:
        layout.label(text=obj.name, icon="MESH_ICOSPHERE", translate=False)


def _refusals(context: Context) -> list[Refusal]:
    """Those about the selection; after a run that skipped some objects, those about them too."""
    shown = {obj.session_uid for obj in (*context.selected_objects, subject(context)) if obj}
    refusals = (item for item in session_of(context).refusals if not item.of_file)
    return [item for item in refusals if item.session_uid in shown or item.skipped][:3]


def _refusal(context: Context, layout: UILayout, refusal: Refusal) -> None:
    box = layout.box()
    title = box.row()
    title.alert = True
    title.label(text=refusal.name, icon="ERROR", translate=False)
    paragraph(context, box, refusal.message)
    if refusal.better_fused:
        box.operator("spheremorph.fuse", depress=True).object_name = refusal.name
    if refusal.repairable:
        text = "Cut Handles" if refusal.only_handles else None
        button = box.operator("spheremorph.salvage", depress=not refusal.better_fused, text=text)
        button.object_name = refusal.name
    if refusal.has_faults:
        box.operator("spheremorph.select_faults", icon="EDITMODE_HLT").object_name = refusal.name
    if refusal.unsinkable:
        box.operator("spheremorph.find_sinking_direction", depress=True)


CLASSES = (SPHEREMORPH_PT_main,)


def register() -> None:
    pole_watchers.append(live.show_pole)


def unregister() -> None:
    pole_watchers.remove(live.show_pole)

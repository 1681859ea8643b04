"""The first panel: the main job from top to bottom, with each step's outcome under its button."""

from bpy.types import Context, Object, UILayout

from .. import dependencies
from ..model import drawings, verdicts
from ..operators import coherence, witness
from ..operators.base import subject, unusable
from ..operators.salvage import fusable
from ..operators.select import WITNESSES
from ..properties.access import session_of, settings_of, stored_on
from ..properties.session import Refusal
from ..tasks.verdicts import SHELLABLE, SINKABLE, SOME_POLE, TESTS, Verdict
from .graph_files import stepper
from .widgets import Icon, Panel, big_button, film_buttons, paragraph, radius_words


def next_step(obj: Object | None, answers: dict[str, Verdict]) -> str | None:
    """The operator that brings the object closer to a finished sink."""
    if unusable(obj) or drawings.is_baked(obj):
        return None
    if not drawings.is_drawing(obj):
        return "make_triangulation"
    if SINKABLE in answers and answers[SINKABLE].answer:
        return "sink"
    if SOME_POLE in answers:
        return "find_sinking_direction"
    return "find_shelling_direction" if SINKABLE in answers else "test_shellability"


class SPHEREMORPH_PT_main(Panel):
    bl_label = "Shell and Sink"
    bl_order = 0

    @classmethod
    def poll(cls, context: Context) -> bool:
        return True

    def draw(self, context: Context) -> None:
        layout, session = self.layout, session_of(context)
        if problem := dependencies.problem():
            paragraph(context, layout, problem, "ERROR")
            paragraph(context, layout, dependencies.ADVICE)
            return
        obj = subject(context)
        answers = verdicts.current(obj)
        refused = _refusals(context)
        step = None if refused or session.running else next_step(obj, answers)
        if session.running:
            box = layout.box()
            box.progress(factor=session.progress, text=f"{session.label}  {session.progress:.0%}")
            box.label(text="Press Esc to cancel", icon="CANCEL")
        layout.menu("SPHEREMORPH_MT_examples", text="Add Example", icon="ADD")
        stepper(context, layout, obj)
        row = layout.row()
        row.operator("spheremorph.make_triangulation", depress=step == "make_triangulation")
        if (count := len(fusable(context))) > 1:
            layout.operator("spheremorph.fuse", text=f"Fuse {count} Objects into One")
        _describe(context, layout, obj)
        layout.separator(factor=0.3)
        big_button(layout, "test_shellability", "VIEWZOOM", step == "test_shellability")
        if obj is not None:
            _answers(context, layout, obj, answers)
        big_button(
            layout,
            "find_shelling_direction",
            "EMPTY_SINGLE_ARROW",
            step == "find_shelling_direction",
        )
        if SOME_POLE in answers:
            _no_direction(context, layout, answers[SOME_POLE], step)
        row = layout.row(align=True)
        big_button(row, "sink", "TRIA_DOWN_BAR", step == "sink")
        big_button(row, "explain", "SEQUENCE")
        if drawings.is_baked(obj):
            layout.separator(factor=0.3)
            film_buttons(context, layout, suggested=not session.running)
        elif obj is not None and _is_model(obj):
            layout.prop(settings_of(context.scene), "inflate")
        for refusal in refused:
            _refusal(context, layout, refusal)


def _is_model(obj: Object) -> bool:
    """Whether it is a mesh of the user's, or the drawing of one."""
    return not unusable(obj) and (not drawings.is_drawing(obj) or bool(stored_on(obj).method))


def _refusals(context: Context) -> list[Refusal]:
    """Those about the selection; after a run that skipped some objects, those about them too."""
    shown = {obj.session_uid for obj in (*context.selected_objects, subject(context)) if obj}
    refusals = (item for item in session_of(context).refusals if not item.of_file)
    return [item for item in refusals if item.session_uid in shown or item.skipped][:3]


def _describe(context: Context, layout: UILayout, obj: Object | None) -> None:
    if reason := unusable(obj):
        paragraph(context, layout, f"{reason}.", "INFO")
    elif drawings.is_baked(obj):
        paragraph(context, layout, "Press Space to play. Buttons act on the frame shown.", "PLAY")
    if drawings.is_drawing(obj) and stored_on(obj).method:
        stored = stored_on(obj)
        facts = [stored.file.read_as, stored.method]
        facts += [f"Repairs: {stored.repairs}"] if stored.repairs else []
        paragraph(context, layout, " ".join(f"{fact}." for fact in facts if fact))


def _answers(context: Context, layout: UILayout, obj: Object, answers: dict[str, Verdict]) -> None:
    if SHELLABLE not in answers:
        if drawings.kind_of(obj) == "DRAWING" and SHELLABLE in stored_on(obj).verdicts:
            paragraph(context, layout, "The mesh or the pole has changed: test again.")
        return
    box = layout.box()
    column = box.column(align=True)
    for key, (name, _) in WITNESSES.items():
        if name in TESTS:
            split = column.split(factor=0.55)
            verdict = answers.get(name)
            term = split.row()
            term.alignment = "LEFT"
            icon: Icon = "QUESTION" if verdict is None else "CHECKMARK" if verdict.answer else "X"
            term.prop(session_of(context), key.lower(), icon=icon, emboss=False)
            if verdict is None and coherence.is_pending(obj):
                split.label(text="Working…")
                continue
            if verdict is None:
                split.operator("spheremorph.test_shellability", text="Decide").patient = True
                continue
            row = split.row(align=True)
            row.label(text="Yes" if verdict.answer else "No")
            if len(verdict.faces):
                shown = witness.is_shown(obj, verdict)
                eye: Icon = "HIDE_OFF" if shown else "HIDE_ON"
                button = row.operator("spheremorph.show_witness", text="", icon=eye, depress=shown)
                button.verdict = key
    if SINKABLE in answers and answers[SINKABLE].radius:
        sinking = answers[SINKABLE]
        box.progress(factor=min(sinking.radius, 1), text=radius_words(sinking))
    if stored_on(obj).nudged:
        paragraph(context, box, "The pole was nudged off a vertex or an edge.")


def _no_direction(context: Context, layout: UILayout, proof: Verdict, step: str | None) -> None:
    box = layout.box()
    paragraph(context, box, f"There is none: {proof.count} cycles rule out every pole.", "X")
    button = box.operator("spheremorph.show_witness", text="Show the Cycles", icon="HIDE_OFF")
    button.verdict = "SOME_POLE"
    box.operator("spheremorph.find_sinking_direction", depress=step == "find_sinking_direction")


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

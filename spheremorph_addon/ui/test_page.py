"""The sidebar's second page: the verdicts, the pole, and the direction map."""

from bpy.types import Context, Object, UILayout

from ..model import direction_maps, drawings, verdicts
from ..operators import coherence, witness
from ..operators.base import subject
from ..operators.edit import TOOL
from ..operators.select import WITNESSES
from ..operators.survey import shown_map
from ..properties.access import session_of, settings_of, stored_on
from ..tasks.verdicts import SHELLABLE, SINKABLE, SOME_POLE, TESTS, Verdict
from .widgets import Icon, paragraph, radius_words, section


def draw(context: Context, layout: UILayout, step: str | None) -> None:
    """The page, with the operator ``step`` highlighted."""
    obj = subject(context)
    answers = verdicts.current(obj)
    _answers(context, layout.box().column(align=True), obj, answers)
    if body := section(layout, "Pole"):
        _pole(context, body, obj, step)
    if body := section(layout, "Direction Map", is_open=shown_map(context) is not None):
        _direction_map(context, body)
    # What comes and goes with a verdict stands last, so that no field moves under the mouse.
    if SOME_POLE in answers:
        box, count = layout.box(), answers[SOME_POLE].count
        paragraph(context, box, f"No pole shells it: {count} cycles rule out every one.", "X")
        button = box.operator("spheremorph.show_witness", text="Show the Cycles", icon="HIDE_OFF")
        button.verdict = "SOME_POLE"
    if obj and SHELLABLE in answers and stored_on(obj).nudged:
        paragraph(context, layout, "The pole was nudged off a vertex or an edge.")
    elif obj and drawings.kind_of(obj) == "DRAWING" and stored_on(obj).verdicts and not answers:
        paragraph(context, layout, "The mesh or the pole has changed: test again.")


def _answers(
    context: Context, layout: UILayout, obj: Object | None, answers: dict[str, Verdict]
) -> None:
    """A row for each test and one for the spectral radius, whatever is known."""
    for key, (name, _) in WITNESSES.items():
        if name not in TESTS:
            continue
        split, verdict = layout.split(factor=0.55), answers.get(name)
        term = split.row()
        term.alignment = "LEFT"
        icon: Icon = "QUESTION" if verdict is None else "CHECKMARK" if verdict.answer else "X"
        term.prop(session_of(context), key.lower(), icon=icon, emboss=False)
        row = split.row(align=True)
        if obj is None or SHELLABLE not in answers:
            row.label(text="Not tested")
        elif verdict is None and coherence.is_pending(obj):
            row.label(text="Working…")
        elif verdict is None:
            row.operator("spheremorph.test_shellability", text="Decide").patient = True
        else:
            row.label(text="Yes" if verdict.answer else "No")
            if len(verdict.faces):
                shown = witness.is_shown(obj, verdict)
                eye: Icon = "HIDE_OFF" if shown else "HIDE_ON"
                button = row.operator("spheremorph.show_witness", text="", icon=eye, depress=shown)
                button.verdict = key
    sinking = answers.get(SINKABLE)
    if sinking and (sinking.radius or answers[SHELLABLE].answer):
        layout.progress(factor=min(sinking.radius, 1), text=radius_words(sinking))
    else:
        layout.progress(factor=0, text="Spectral radius")


def _pole(context: Context, layout: UILayout, obj: Object | None, step: str | None) -> None:
    layout.use_property_split = False
    if drawings.is_baked(obj):
        paragraph(context, layout, "A clip keeps its pole.")
    elif drawings.is_drawing(obj):
        layout.row().prop(stored_on(obj), "pole_mode", expand=True)
        row = layout.row()
        row.active = stored_on(obj).pole_mode == "CUSTOM"
        row.prop(stored_on(obj), "pole", text="")
        layout.operator("wm.tool_set_by_id", text="Drag It in the Viewport").name = TOOL
    else:
        paragraph(context, layout, "World up. To set another, use Make Sphere Triangulation first.")
    if step != "find_sinking_direction":
        layout.operator("spheremorph.find_sinking_direction")


def _direction_map(context: Context, layout: UILayout) -> None:
    obj, settings = shown_map(context), settings_of(context.scene)
    layout.use_property_split = False
    row = layout.row(align=True)
    row.prop(settings, "detail", text="Detail")
    row.prop(settings, "shaded", text="By Radius", toggle=True)
    layout.operator("spheremorph.direction_map", icon="WORLD")
    if obj is None:
        return
    if not direction_maps.is_current(obj):
        paragraph(context, layout, "The drawing has changed: make the map again.")
        return
    layout.operator("spheremorph.pole_from_map", icon="EYEDROPPER")
    legend, column = direction_maps.legend_of(obj), layout.box().column(align=True)
    for (name, share, _), colour in zip(legend.rows, legend.swatches, strict=True):
        split = column.split(factor=0.72)
        row = split.row()
        row.template_node_socket(color=[*(n / 255 for n in bytes.fromhex(colour[1:])), 1])
        row.label(text=name)
        split.label(text=share)

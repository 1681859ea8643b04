"""The tests and the searches for a pole. Their answers are stored on the drawing."""

from functools import partial

from bpy.types import Context, Object

from ..model import direction_maps, drawings, sources, verdicts
from ..properties.access import stored_on
from ..properties.fields import props
from ..scene import placement
from ..tasks import verdicts as tasks
from ..tasks.sources import Drawing
from ..tasks.verdicts import Analysis, Findings
from . import coherence
from .base import add_drawing, required_subject
from .jobs import QUICK, Job, Work

NUDGED = "The pole was on a vertex or an edge, and was nudged."
HIDDEN = "That rests on hidden edges: others may give a Yes."

COHERENCE_SECONDS = 5.0
"""How long a script waits for the fourth answer."""

_SMALL = 2_000
"""Vertices up to which coherence is worth a short wait, to come in the same undo step."""


class AnalysisJob(Job):
    """Stores findings on the subject, or on a new drawing of it."""

    page = "TEST"

    def analysis(self, context: Context) -> Analysis:
        """The work, given the drawing and its pole."""
        raise NotImplementedError

    def conclude(self, obj: Object, drawing: Drawing, findings: Findings) -> None:
        """Report the outcome, which is now stored."""
        raise NotImplementedError

    def prepare(self, context: Context) -> Work:
        analysis = self.analysis(context)
        self.source = sources.read(context, required_subject(context))
        return partial(tasks.analyse, self.source, analysis)

    def finish(self, context: Context, result: tuple[Drawing, Findings]) -> None:
        drawing, findings = result
        obj = sources.owner(self.source)
        if not self.source.in_place:
            obj = add_drawing(context, obj, drawing)
            placement.select_only(context, [obj])
        if findings.pole is not None:
            drawings.store_pole(obj, findings.pole)
        if self.source.in_place or findings.pole is not None:  # A new one is already up to date.
            drawings.refresh(obj, drawing.triangulation)
        direction_maps.show_pole(obj)
        verdicts.store(obj, findings.verdicts)
        if any(verdict.name == tasks.SHELLABLE for verdict in findings.verdicts):
            stored_on(obj).nudged = findings.nudged
        self.conclude(obj, drawing, findings)


class SPHEREMORPH_OT_test_shellability(AnalysisJob):
    bl_idname = "spheremorph.test_shellability"
    bl_label = "Test Shellability"
    bl_description = (
        "Check, exactly, whether the faces can be peeled off one by one from the north pole to the "
        "south. If so, the drawing can be sunk. Also tests sinkable, floatable and coherent"
    )

    patient: bool = props.BoolProperty(
        name="No Time Limit",
        description="Keep testing coherence for as long as it takes",
        options={"SKIP_SAVE"},
    )

    def analysis(self, context: Context) -> Analysis:
        if self.patient:
            return partial(tasks.examine_all, None)
        return tasks.examine if self.interactive else partial(tasks.examine_all, COHERENCE_SECONDS)

    def conclude(self, obj: Object, drawing: Drawing, findings: Findings) -> None:
        if self.interactive:
            coherence.ask(obj, drawing.triangulation)
            coherence.settle(QUICK if len(drawing.model) <= _SMALL else 0.0)
        answers = verdicts.current(obj)
        known = [answers[name] for name in tasks.TESTS if name in answers]
        words = [("" if verdict.answer else "not ") + verdict.name.lower() for verdict in known]
        note = f" {NUDGED}" if findings.nudged else ""
        if any(verdict.hidden for verdict in known):
            note += f" {HIDDEN}"
        if coherence.is_pending(obj):
            note += " Coherence follows in the sidebar."
        elif tasks.COHERENT not in answers:
            note += " Coherence needs longer: click Decide beside it."
        self.report({"INFO"}, f"{', '.join(words).capitalize()}.{note}")


class SPHEREMORPH_OT_find_shelling_direction(AnalysisJob):
    bl_idname = "spheremorph.find_shelling_direction"
    bl_label = "Find Shelling Direction"
    bl_description = (
        "Move the pole to a direction from which the drawing is shellable, and so can be sunk, "
        "or prove that there is none"
    )

    def analysis(self, context: Context) -> Analysis:
        return tasks.find_shelling

    def conclude(self, obj: Object, drawing: Drawing, findings: Findings) -> None:
        if findings.pole is not None:
            self.report({"INFO"}, "The pole is now a shelling direction.")
            return
        self.report(
            {"WARNING"},
            f"There is no shelling direction: {findings.verdicts[0].count} cycles of faces rule "
            f"out every pole. {HIDDEN + ' ' if findings.verdicts[0].hidden else ''}"
            "Try Find Sinking Direction.",
        )


class SPHEREMORPH_OT_find_sinking_direction(AnalysisJob):
    bl_idname = "spheremorph.find_sinking_direction"
    bl_label = "Find Sinking Direction"
    bl_description = (
        "Move the pole to a direction from which the drawing can be sunk, even if it is not "
        "shellable from there"
    )

    def analysis(self, context: Context) -> Analysis:
        return tasks.find_sinking

    def conclude(self, obj: Object, drawing: Drawing, findings: Findings) -> None:
        self.report({"INFO"}, "The pole is now a sinking direction.")


CLASSES = (
    SPHEREMORPH_OT_test_shellability,
    SPHEREMORPH_OT_find_shelling_direction,
    SPHEREMORPH_OT_find_sinking_direction,
)

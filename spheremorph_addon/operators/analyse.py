"""The tests and the searches for a pole. Their answers are stored on the drawing."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from bpy.props import BoolProperty

from ... import core
from ..progress import Progress, part
from ..scene import drawings, placement, sources, verdicts
from ..scene.drawings import Drawing
from ..scene.meshes import Array
from ..scene.verdicts import Verdict
from .base import add_drawing, subject
from .jobs import Job, Work

NUDGED = "The pole was on a vertex or an edge, and was nudged."

COHERENCE_SECONDS = 5.0


@dataclass(frozen=True, eq=False)
class Findings:
    """Answers, whether their pole was nudged, and a new pole if one was found."""

    verdicts: list[Verdict]
    nudged: bool = False
    pole: Array | None = None


def examine(t: "core.SphereTriangulation", pole: Array, progress: Progress) -> Findings:
    """The three answers that depend on the pole."""
    say = progress or (lambda fraction, label: True)
    say(0.0, "Testing shellability")
    shelling = core.shellability(t, pole)
    say(0.2, "Testing sinkability")
    sinking = core.sinkability(t, pole)
    say(0.6, "Testing floatability")
    floating = core.floatability(t, pole)
    answers = [
        _verdict(verdicts.SHELLABLE, shelling.shellable, shelling.cycle),
        _verdict(verdicts.SINKABLE, sinking.sinkable, sinking.faces),
        _verdict(verdicts.FLOATABLE, floating.floatable, floating.faces),
    ]
    return Findings(answers, shelling.nudged)


def _verdict(name: str, answer: bool, obstruction: Any) -> Verdict:
    return Verdict(name, bool(answer), () if answer else obstruction)


def _coherence(t: "core.SphereTriangulation", patient: bool, progress: Progress) -> list[Verdict]:
    """The fourth answer, or none if it would keep the other three waiting for long."""
    if patient:
        exact = core.coherence(t, progress=progress)
        return [_verdict(verdicts.COHERENT, exact.coherent, exact.faces)]
    deadline = time.monotonic() + COHERENCE_SECONDS

    def in_time(fraction: float, label: str) -> bool:
        return (progress is None or bool(progress(fraction, label))) and time.monotonic() < deadline

    try:
        found = core.coherence(t, progress=in_time)
    except (core.Cancelled, core.LimitError):
        return []
    return [_verdict(verdicts.COHERENT, found.coherent, found.faces)]


def record(obj: Any, drawing: Drawing, findings: Findings) -> None:
    """Store the findings on a drawing object, and show its pole."""
    if findings.pole is not None:
        drawings.store_pole(obj, findings.pole)
    drawings.refresh(obj, drawing.triangulation)
    verdicts.store(obj, findings.verdicts)
    if any(verdict.name == verdicts.SHELLABLE for verdict in findings.verdicts):
        obj.spheremorph.nudged = findings.nudged


class _Analysis(Job):
    @staticmethod
    def analyse(t: "core.SphereTriangulation", pole: Array, progress: Progress) -> Findings:
        """The work, which touches no Blender data."""
        raise NotImplementedError

    def analysis(self) -> Callable[["core.SphereTriangulation", Array, Progress], Findings]:
        """``analyse`` with the operator's options, which the thread may not read."""
        return self.analyse

    def conclude(self, findings: Findings) -> None:
        """Report the outcome."""
        raise NotImplementedError

    def prepare(self, context: Any) -> Work:
        source, analyse = sources.read(context, subject(context)), self.analysis()
        split = 0.1 if source.in_place else 0.6

        def work(progress: Progress) -> tuple[Any, ...]:
            drawing = source.load(part(progress, 0.0, split))
            findings = analyse(drawing.triangulation, source.pole, part(progress, split, 1.0))
            return source, drawing, findings

        return work

    def finish(self, context: Any, result: tuple[sources.Source, Drawing, Findings]) -> None:
        source, drawing, findings = result
        obj = source.obj
        if not source.in_place:
            obj = add_drawing(context, obj, drawing)
            placement.select_only(context, [obj])
        record(obj, drawing, findings)
        self.conclude(findings)


def _examine_found(
    t: "core.SphereTriangulation", direction: Array, wanted: str, progress: Progress
) -> Findings:
    """The answers for a direction as Blender will store it, which must still have its property."""
    pole = np.asarray(direction, dtype=np.float32)
    found = examine(t, pole, progress)
    if not next(verdict.answer for verdict in found.verdicts if verdict.name == wanted):
        raise core.LimitError(
            f"The drawing is {wanted.lower()} from a pole, but from so narrow a range that "
            "Blender's float32 cannot hold one. The spheremorph library gives it in float64."
        )
    return Findings(found.verdicts, found.nudged, pole)


class SPHEREMORPH_OT_test_shellability(_Analysis):
    bl_idname = "spheremorph.test_shellability"
    bl_label = "Test Shellability"
    bl_description = (
        "Check, exactly, whether the faces can be peeled off one by one from the north pole to the "
        "south. If so, the drawing can be sunk. Also tests sinkable, floatable and coherent"
    )

    patient: BoolProperty(
        name="No Time Limit",
        description="Keep testing coherence for as long as it takes",
        options={"SKIP_SAVE"},
    )

    def analysis(self) -> Callable[["core.SphereTriangulation", Array, Progress], Findings]:
        return partial(self.analyse, patient=self.patient)

    @staticmethod
    def analyse(
        t: "core.SphereTriangulation", pole: Array, progress: Progress, patient: bool = False
    ) -> Findings:
        found = examine(t, pole, part(progress, 0.0, 0.3))
        coherent = _coherence(t, patient, part(progress, 0.3, 1.0))
        return Findings([*found.verdicts, *coherent], found.nudged)

    def conclude(self, findings: Findings) -> None:
        words = [("" if v.answer else "not ") + v.name.lower() for v in findings.verdicts]
        note = f" {NUDGED}" if findings.nudged else ""
        if len(words) < len(verdicts.TESTS):
            note += " Coherence needs longer: click Decide beside it."
        self.report({"INFO"}, f"{', '.join(words).capitalize()}.{note}")


class SPHEREMORPH_OT_find_shelling_direction(_Analysis):
    bl_idname = "spheremorph.find_shelling_direction"
    bl_label = "Find Shelling Direction"
    bl_description = (
        "Move the pole to a direction from which the drawing is shellable, and so can be sunk, "
        "or prove that there is none"
    )

    @staticmethod
    def analyse(t: "core.SphereTriangulation", pole: Array, progress: Progress) -> Findings:
        search = core.find_shelling_direction(t, progress=part(progress, 0.0, 0.8))
        if search.direction is None:
            faces = np.unique(np.concatenate(search.cycles))
            return Findings([Verdict(verdicts.SOME_POLE, False, faces, len(search.cycles))])
        return _examine_found(t, search.direction, verdicts.SHELLABLE, part(progress, 0.8, 1.0))

    def conclude(self, findings: Findings) -> None:
        if findings.pole is not None:
            self.report({"INFO"}, "The pole is now a shelling direction.")
            return
        self.report(
            {"WARNING"},
            f"There is no shelling direction: {findings.verdicts[0].count} cycles of faces rule "
            "out every pole. Try Find Sinking Direction.",
        )


class SPHEREMORPH_OT_find_sinking_direction(_Analysis):
    bl_idname = "spheremorph.find_sinking_direction"
    bl_label = "Find Sinking Direction"
    bl_description = (
        "Move the pole to a direction from which the drawing can be sunk, even if it is not "
        "shellable from there"
    )

    @staticmethod
    def analyse(t: "core.SphereTriangulation", pole: Array, progress: Progress) -> Findings:
        search = core.find_sinking_direction(t, progress=part(progress, 0.0, 0.8))
        if search.direction is None:
            raise core.SphereMorphError(
                "No sinking direction was found, which does not prove that there is none. "
                "Morph with One Bend or Stay Full needs none."
            )
        return _examine_found(t, search.direction, verdicts.SINKABLE, part(progress, 0.8, 1.0))

    def conclude(self, findings: Findings) -> None:
        self.report({"INFO"}, "The pole is now a sinking direction.")


CLASSES = (
    SPHEREMORPH_OT_test_shellability,
    SPHEREMORPH_OT_find_shelling_direction,
    SPHEREMORPH_OT_find_sinking_direction,
)

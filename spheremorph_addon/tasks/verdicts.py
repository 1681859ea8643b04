"""The tests, the searches for a pole, and the survey of all poles."""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ... import core
from ..progress import Progress, part
from .arrays import Floats
from .sources import Drawing, Source

SHELLABLE, SINKABLE, FLOATABLE, COHERENT = "Shellable", "Sinkable", "Floatable", "Coherent"
TESTS = (SHELLABLE, SINKABLE, FLOATABLE, COHERENT)

SOME_POLE = "Shellable from Some Pole"

QUICK_VERTICES = 20_000
"""Up to so many, the verdicts follow every change, and come with the spectral radius."""


@dataclass(frozen=True, eq=False)
class Verdict:
    """An answer, and for a No its witness.

    Attributes
    ----------
    faces, count
        The witness's faces, and the number of cycles if it is several.
    hidden
        Whether it rests on hidden edges, so that others might give a Yes.
    radius
        Of the answer to Sinkable, the spectral radius; 0 if it is 0 or was not worked out.
    """

    name: str
    answer: bool
    faces: Any = ()
    count: int = 0
    hidden: bool = False
    radius: float = 0.0


@dataclass(frozen=True, eq=False)
class Findings:
    """Answers, whether their pole was nudged, and a new pole if one was found."""

    verdicts: list[Verdict]
    nudged: bool = False
    pole: Floats | None = None


Analysis = Callable[["core.SphereTriangulation", Floats, Progress], Findings]
"""Given a drawing and its pole."""


def analyse(source: Source, analysis: Analysis, progress: Progress) -> tuple[Drawing, Findings]:
    """Load a source and analyse it."""
    split = 0.1 if source.in_place else 0.6
    drawing = source.load(part(progress, 0.0, split))
    return drawing, analysis(drawing.triangulation, source.pole, part(progress, split, 1.0))


def examine(t: "core.SphereTriangulation", pole: Floats, progress: Progress) -> Findings:
    """The three answers that depend on the pole."""
    say = progress or (lambda fraction, label: True)
    say(0.0, "Testing shellability")
    shelling = core.shellability(t, pole)
    say(0.2, "Testing sinkability")
    sinking = core.sinkability(t, pole)
    say(0.6, "Testing floatability")
    floating = core.floatability(t, pole)
    answers = [
        _verdict(SHELLABLE, shelling.shellable, shelling.cycle, shelling),
        _verdict(SINKABLE, sinking.sinkable, sinking.faces, sinking),
        _verdict(FLOATABLE, floating.floatable, floating.faces, floating),
    ]
    if not shelling.shellable and len(t.vertices) <= QUICK_VERTICES:
        answers[1] = replace(answers[1], radius=core.spectral_radius(t, pole))
    return Findings(answers, shelling.nudged)


def _verdict(name: str, answer: bool, obstruction: Any, result: Any) -> Verdict:
    return Verdict(
        name, bool(answer), () if answer else obstruction, 0, result.depends_on_hidden_edges
    )


def coherence(
    t: "core.SphereTriangulation", seconds: float | None, progress: Progress
) -> list[Verdict]:
    """The fourth answer; or none, if it is given a time and cannot be found in it."""
    if seconds is None:
        found = core.coherence(t, progress=progress)
    else:
        deadline = time.monotonic() + seconds

        def in_time(fraction: float, label: str) -> bool:
            if progress is not None:
                progress(fraction, label)
            return time.monotonic() < deadline

        try:
            found = core.coherence(t, progress=in_time)
        except (core.Cancelled, core.LimitError):
            return []
    return [_verdict(COHERENT, found.coherent, found.faces, found)]


def examine_all(
    seconds: float | None, t: "core.SphereTriangulation", pole: Floats, progress: Progress
) -> Findings:
    """The three answers, and coherence if it can be found in so many seconds."""
    found = examine(t, pole, part(progress, 0.0, 0.3))
    fourth = coherence(t, seconds, part(progress, 0.3, 1.0))
    return replace(found, verdicts=[*found.verdicts, *fourth])


def examine_from(
    pole: Floats, t: "core.SphereTriangulation", old_pole: Floats, progress: Progress
) -> Findings:
    """The three answers for a new pole."""
    return replace(examine(t, pole, progress), pole=pole)


def find_shelling(t: "core.SphereTriangulation", pole: Floats, progress: Progress) -> Findings:
    """A shelling direction with its answers, or the cycles that rule out every pole."""
    search = core.find_shelling_direction(t, progress=part(progress, 0.0, 0.8))
    if search.direction is None:
        faces = np.unique(np.concatenate(search.cycles))
        hidden = bool(np.bincount(t.face_polygons)[t.face_polygons[faces]].max() > 1)
        return Findings([Verdict(SOME_POLE, False, faces, len(search.cycles), hidden)])
    return _examine_found(t, search.direction, SHELLABLE, part(progress, 0.8, 1.0))


def find_sinking(t: "core.SphereTriangulation", pole: Floats, progress: Progress) -> Findings:
    """A sinking direction with its answers."""
    search = core.find_sinking_direction(t, progress=part(progress, 0.0, 0.8))
    if search.direction is None:
        outcome = (
            "No pole sinks this drawing, which refutes the paper's Conjecture 2.4. Keep the file, "
            "and use Export Certificate."
            if search.decided
            else f"The search gave up, with {search.share_left:.2%} of all poles still undecided."
        )
        raise core.SphereMorphError(f"{outcome} Morph with One Bend or Stay Full needs no pole.")
    return _examine_found(t, search.direction, SINKABLE, part(progress, 0.8, 1.0))


def _examine_found(
    t: "core.SphereTriangulation", direction: Floats, wanted: str, progress: Progress
) -> Findings:
    """The answers for a direction as Blender will store it, which must still have its property."""
    pole = np.asarray(direction, dtype=np.float32)
    found = examine(t, pole, progress)
    if not next(verdict.answer for verdict in found.verdicts if verdict.name == wanted):
        raise core.LimitError(
            f"The drawing is {wanted.lower()} from a pole, but from so narrow a range that "
            "Blender's float32 cannot hold one. The spheremorph library gives it in float64."
        )
    return replace(found, pole=pole)


def certificate(source: Source, question: str, progress: Progress) -> str:
    """The JSON text that proves the answer to one of Export Certificate's questions."""
    t = source.load(part(progress, 0.0, 0.2)).triangulation
    deciding = part(progress, 0.2, 0.9)
    tests: dict[str, Callable[[], Any]] = {
        "SHELLABLE": lambda: core.shellability(t, source.pole),
        "SINKABLE": lambda: core.sinkability(t, source.pole),
        "FLOATABLE": lambda: core.floatability(t, source.pole),
        "COHERENT": lambda: core.coherence(t, progress=deciding),
        "SHELLING_DIRECTION": lambda: core.find_shelling_direction(t, progress=deciding),
        "SINKING_DIRECTION": lambda: core.find_sinking_direction(t, progress=deciding),
    }
    proof = core.certificate(t, tests[question](), progress=part(progress, 0.9, 1.0))
    digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)  # Python refuses to write very long integers unless told to.
    try:
        return json.dumps(proof) + "\n"
    finally:
        sys.set_int_max_str_digits(digits)


def survey(
    source: Source, detail: int, shaded: bool, progress: Progress
) -> tuple[Drawing, "core.DirectionMap"]:
    """The drawing, and its direction map."""
    drawing, rest = source.load(part(progress, 0.0, 0.2)), part(progress, 0.2, 1.0)
    return drawing, core.direction_map(drawing.triangulation, detail, shaded=shaded, progress=rest)

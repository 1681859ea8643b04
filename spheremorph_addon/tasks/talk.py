"""Erickson and Howard's paper as a deck, made of the library's public parts alone."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from math import radians
from typing import Any

from ... import core
from ..progress import Progress
from .arrays import unit
from .clips import ClipSettings, SceneClip
from .sources import Drawing

_HOLD, _SLIDES = 18, 13


@dataclass(frozen=True, eq=False)
class Exhibit:
    """One object of the talk: a clip, or else the map of a drawing or of the clip after it.

    ``inputs`` are those of a clip's modifier that differ from the defaults.
    """

    name: str
    shown: "SceneClip | core.DirectionMap"
    inputs: dict[str, Any] = field(default_factory=dict)
    words: tuple[str, str] = ("", "")
    """A map's title and note."""

    @property
    def drawing(self) -> Drawing:
        """What it starts from."""
        shown = self.shown
        t = core.drawing_at(shown.clip.morph, 0) if isinstance(shown, SceneClip) else shown.drawing
        return Drawing(t, unit(t.vertices))


def _clip(name: str, clip: "core.Clip", **inputs: Any) -> Exhibit:
    timed = SceneClip(clip.retimed(hold=_HOLD), ClipSettings(1, _HOLD, staged=True))
    return Exhibit(name, timed, {key.replace("_", " "): value for key, value in inputs.items()})


def _worded(clip: "core.Clip", kind: str, **changes: Any) -> "core.Clip":
    steps = [replace(step, **changes) if step.kind == kind else step for step in clip.steps]
    return core.Clip(clip.morph, steps, pole=clip.pole)


def _still(t: "core.SphereTriangulation", title: str, note: str, **inputs: Any) -> Exhibit:
    step = core.Step("show", title=title, note=note, maths=True)
    return _clip(title, core.Clip(t, [step]), **inputs)


def _chase(t: "core.SphereTriangulation", title: str, note: str) -> "core.Clip":
    return core.Clip(t, [core.Step("show", title=title, note=note), core.Step("ring")])


def _slides() -> Iterator[list[Exhibit]]:
    examples, bare = core.examples, {"Show_Poles": False, "Show_Equator": False}
    source, target = examples.folding_pair()
    stuck, unsinkable = (examples.schonhardt(radians(degrees)) for degrees in (20, 33))
    credit = "After Jeff Erickson and Christian Howard, SoCG 2025"
    yield [
        _still(examples.flipped(40, 1), "Shelling and Sinking Graphs on the Sphere", credit, **bare)
    ]
    note = "Seen from its centre, a polyhedron is a graph of shortest arcs on $\\mathbb{S}^2$"
    beside = {"View": "Side by Side", "Flat_View": "Polyhedron"}
    yield [_still(examples.shaddock(radians(30)), "A Graph on the Sphere", note, **beside, **bare)]
    yield [
        _still(source, "Can This Drawing…", "Every edge must stay a shortest arc", **bare),
        _still(target, "…Morph into This One?", "No two edges may ever cross", **bare),
    ]
    blend = core.straight_blend(source, target)
    note = "Move every vertex straight to its place in the target"
    yield [
        _clip("Straight Blend", _worded(blend, "show", title="The Obvious Way", note=note), **bare)
    ]

    note = "Add the faces from north to south, each after those just north of it"
    shelled = _worded(
        core.explain(examples.shaddock(radians(-10))), "show", title="Shelling", note=note
    )
    note = "A shellable drawing sinks: each vertex slides down its longitude"
    yield [_clip("Shelling", _worded(shelled, "sink", note=note))]
    words = {"title": "Not Every Drawing Shells", "note": "Schönhardt's octahedron, twisted by 20°"}
    yield [_clip("Stuck, but Sinkable", _worded(core.explain(stuck), "show", **words))]
    twist = core.twist(examples.schonhardt, radians(-20), radians(45))
    note = "Coherent means the view of a convex polyhedron. Sinking needs a spectral radius under 1"
    yield [
        _clip("Twist", twist.inserted(0, core.Step("show", title="Twist It Further", note=note)))
    ]
    yield [
        _clip(
            "The Chase", _chase(unsinkable, "Why It Cannot Sink", "At 33°, try to force it south")
        )
    ]

    tour = _clip("Move the Pole", core.move_the_pole(examples.schonhardt(radians(32))))
    poles = core.direction_map(tour.drawing.triangulation)
    yield [Exhibit("Direction Map", poles, words=("All North Poles", "")), tour]

    whole = core.Clip(core.morph(source, target, via_coherent=False)).staged()
    note = "Sink it, morph it in the plane, and lift it back"
    whole = whole.inserted(0, core.Step("show", title="The Whole Morph", note=note))
    note = "One sparse linear system finds the sink, in $O(n^{\\omega/2})$ time"
    whole = _worded(whole.inserted(1, core.Step("target")), "sink", note=note, maths=True)
    whole = _worded(whole, "planar", flat=True, note="Seen from the centre, its edges are straight")
    yield [_clip("The Whole Morph", whole)]
    bent = core.Clip(core.morph(unsinkable, examples.schonhardt(-0.5), method="one_bend")).staged()
    note = "If edges may bend once, every drawing sinks, from any pole"
    yield [
        _clip(
            "One Bend",
            bent.inserted(0, core.Step("show", title="One Bend", note=note)),
            Show_Seam=True,
        )
    ]

    note = "No edge reaches 90°. The paper conjectures that such a drawing sinks"
    acute = _chase(examples.acute_unsinkable(), "Short Edges Do Not Help", note)
    note = "The attempt fails, as every other must. So the conjecture is false"
    yield [_clip("Acute but Unsinkable", _worded(acute, "ring", note=note))]
    note = "Does some pole always sink? Here none shells, but all the blue ones sink"
    poles = core.direction_map(examples.unshellable(), shaded=True)
    yield [Exhibit("An Open Problem", poles, words=("An Open Problem", note))]


def talk(progress: Progress) -> list[list[Exhibit]]:
    """The objects of each slide, from left to right."""
    slides: list[list[Exhibit]] = []
    for slide in _slides():
        slides.append(slide)
        if progress is not None and progress(len(slides) / _SLIDES, "Making the slides") is False:
            raise core.Cancelled("Cancelled.")
    return slides

"""The glossary's pictures. The verdicts that they illustrate are checked as they are drawn."""

from collections.abc import Iterator
from math import radians

import spheremorph as sm
from tools.common import ROOT

FOLDER = ROOT / "docs" / "images" / "glossary"


def pictures() -> Iterator[tuple[str, str]]:
    """Each picture's name and its SVG text."""

    def drawn(t: sm.SphereTriangulation, colouring: str = "neighbours") -> str:
        style = sm.FigureStyle(colouring=colouring, line_width=1.5, dot_size=1.3)
        return sm.figure_svg(t, style=style, eye=(0.25, -0.92, 0.3))

    regular, twisted, jessen = (sm.examples.shaddock(radians(a)) for a in (-22.2388, 12, 30))
    assert sm.coherence(regular).coherent and not sm.coherence(twisted).coherent
    assert sm.shellability(twisted).shellable and not sm.shellability(jessen).shellable
    sunk = sm.drawing_at(sm.sink(jessen), -1)
    yield "full", drawn(regular, "plain")
    yield "everted", drawn(sm.drawing_at(sm.sink(regular), -1), "kind")
    yield "face-kinds", drawn(regular, "kind")
    yield "shellable", drawn(twisted, "order")
    yield "sinkable", drawn(jessen)
    yield "sunk", drawn(sunk)
    yield "coherent", drawn(regular)
    yield "not-coherent", drawn(twisted)
    ugly = sm.examples.flipped(14, 1)
    yield "thin", drawn(ugly)
    yield "fat", drawn(sm.drawing_at(sm.morph(ugly), -1))


def write() -> None:
    """Write every picture."""
    FOLDER.mkdir(parents=True, exist_ok=True)
    for name, text in pictures():
        (FOLDER / f"{name}.svg").write_text(text, encoding="utf-8")

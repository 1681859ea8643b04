"""A canvas as a document of Otfried Cheong's Ipe, version 7."""

from collections.abc import Sequence

from ..canvas import BASELINE, Arc, Canvas, Curve, Dot, Fill, Line, Shape, Spot
from ..text import latex_text, xml_text

_ALIGNMENTS = {0.0: "left", 0.5: "center", 1.0: "right"}


def write(canvas: Canvas) -> str:
    """The file's text. Each kind of part is on a layer of its own."""
    left, top, across, down = canvas.box
    size = f"{across * canvas.scale:.3f} {down * canvas.scale:.3f}"
    layers = [layer for panel in canvas.panels for layer in panel.layers]
    names = dict.fromkeys(layer.name for layer in layers)
    opacities = sorted({layer.opacity for layer in layers} - {1.0})
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<!DOCTYPE ipe SYSTEM "ipe.dtd">',
        '<ipe version="70218" creator="SphereMorph">',
        f'<info title="{_for_ipe(canvas.title)}"/>',
        '<ipestyle name="spheremorph">',
        f'<layout paper="{size}" origin="0 0" frame="{size}" crop="no"/>',
        *(f'<opacity name="{opacity:.0%}" value="{opacity:g}"/>' for opacity in opacities),
        "</ipestyle>",
        "<page>",
        *(f'<layer name="{name}"/>' for name in names),
        f'<view layers="{" ".join(names)}" active="faces"/>',
    ]
    for panel in canvas.panels:
        page = _Page(canvas.scale, panel.centre[0] - left, top + down - panel.centre[1])
        for layer in panel.layers:
            shared = f'layer="{layer.name}"'
            if layer.opacity < 1:
                shared += f' opacity="{layer.opacity:.0%}"'
            lines += [page.element(shape, shared) for shape in layer.shapes]
    return "\n".join([*lines, "</page>", "</ipe>\n"])


def _for_ipe(text: str) -> str:
    """Ipe's parser knows XML's five named entities, and no numbered ones."""
    return xml_text(text).replace("&#x27;", "&apos;")


class _Page:
    """Writes the shapes of a panel whose middle is ``x`` from the left and ``y`` from the foot."""

    def __init__(self, scale: float, x: float, y: float) -> None:
        self.scale, self.x, self.y = scale, x, y

    def element(self, shape: Shape, shared: str) -> str:
        colour = " ".join(f"{value / 255:.3f}" for value in bytes.fromhex(shape.colour[1:]))
        scale = self.scale
        if isinstance(shape, Fill):
            path = self._path(shape.curves, "h\n")
            rule = "wind" if shape.by_winding else "eofill"
            return f'<path {shared} fill="{colour}" fillrule="{rule}">\n{path}</path>'
        if isinstance(shape, Line):
            pen = f'pen="{shape.width * scale:.3f}" cap="{int(shape.is_round)}" join="1"'
            if shape.dashes:
                on, off = (length * scale for length in shape.dashes)
                pen += f' dash="[{on:.3f} {off:.3f}] 0"'
            return f'<path {shared} stroke="{colour}" {pen}>\n{self._path(shape.curves, "")}</path>'
        if isinstance(shape, Dot):
            radius = f"{shape.radius * scale:.4f}"
            circle = f"{radius} 0 0 {radius} {self._point(shape.centre)} e"
            return f'<path {shared} fill="{colour}">\n{circle}\n</path>'
        x, y = shape.spot
        text = shape.text if shape.is_latex else latex_text(shape.text)
        size = f"{shape.size * scale / 10:.4f}"
        return (
            f'<text {shared} stroke="{colour}" type="label" transformations="affine" pos="0 0" '
            f'matrix="{size} 0 0 {size} {self._point((x, y + BASELINE * shape.size))}" '
            f'halign="{_ALIGNMENTS[shape.align]}" valign="baseline">{_for_ipe(text)}</text>'
        )

    def _point(self, spot: Spot) -> str:
        """Ipe finds an arc's angles from its ends, which on a thin ellipse takes many digits."""
        return f"{(self.x + spot[0]) * self.scale:.7f} {(self.y - spot[1]) * self.scale:.7f}"

    def _path(self, curves: Sequence[Curve], close: str) -> str:
        return "".join(
            f"{self._point(curve.start)} m\n{''.join(map(self._step, curve.steps))}{close}"
            for curve in curves
        )

    def _step(self, step: Arc | Spot) -> str:
        if not isinstance(step, Arc):
            return f"{self._point(step)} l\n"
        axes = " ".join(f"{x * self.scale:.7f} {-y * self.scale:.7f}" for x, y in (step.u, step.v))
        return f"{axes} {self._point(step.centre)} {self._point(step.at(step.span))} a\n"

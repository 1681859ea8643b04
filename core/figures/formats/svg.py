"""A canvas as SVG."""

from collections.abc import Sequence
from math import atan2, degrees, hypot, sqrt

from ..canvas import BASELINE, Arc, Canvas, Curve, Dot, Fill, Layer, Line, Shape, Spot
from ..text import xml_text

_PIXELS_A_POINT = 96 / 72
_ANCHORS = {0.0: "start", 0.5: "middle", 1.0: "end"}


def write(canvas: Canvas) -> str:
    """The file's text. Each layer is a group with the layer's name."""
    width, height = (side * canvas.scale * _PIXELS_A_POINT for side in canvas.box[2:])
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}" '
        f'viewBox="{" ".join(f"{side:g}" for side in canvas.box)}" font-family="sans-serif">',
    ]
    if canvas.title:
        lines.append(f"<title>{xml_text(canvas.title)}</title>")
    for number, panel in enumerate(canvas.panels, 1):
        suffix = f"-{number}" if len(canvas.panels) > 1 else ""
        groups = [line for layer in panel.layers for line in _group(layer, suffix)]
        if suffix:
            moved = f'<g id="panel{suffix}" transform="translate({_pair(panel.centre)})">'
            groups = [moved, *groups, "</g>"]
        lines += groups
    return "\n".join([*lines, "</svg>\n"])


def _group(layer: Layer, suffix: str) -> list[str]:
    faint = f' opacity="{layer.opacity:g}"' if layer.opacity < 1 else ""
    return [f'<g id="{layer.name}{suffix}"{faint}>', *map(_element, layer.shapes), "</g>"]


def _element(shape: Shape) -> str:
    if isinstance(shape, Fill):
        rule = "nonzero" if shape.by_winding else "evenodd"
        return f'<path fill="{shape.colour}" fill-rule="{rule}" d="{_path(shape.curves, "Z")}"/>'
    if isinstance(shape, Line):
        pen = f'stroke="{shape.colour}" stroke-width="{shape.width:.2f}"'
        if shape.dashes:
            pen += f' stroke-dasharray="{shape.dashes[0]:.2f} {shape.dashes[1]:.2f}"'
        if shape.is_round:
            pen += ' stroke-linecap="round" stroke-linejoin="round"'
        return f'<path fill="none" {pen} d="{_path(shape.curves, "")}"/>'
    if isinstance(shape, Dot):
        x, y = shape.centre
        return f'<circle cx="{x:.3f}" cy="{y:.3f}" r="{shape.radius:.2f}" fill="{shape.colour}"/>'
    x, y = shape.spot
    return (
        f'<text x="{x:.3f}" y="{y + BASELINE * shape.size:.3f}" font-size="{shape.size:.2f}" '
        f'fill="{shape.colour}" text-anchor="{_ANCHORS[shape.align]}">{xml_text(shape.text)}</text>'
    )


def _path(curves: Sequence[Curve], close: str) -> str:
    return "".join(f"M{_pair(c.start)}{''.join(map(_step, c.steps))}{close}" for c in curves)


def _step(step: Arc | Spot) -> str:
    if not isinstance(step, Arc):
        return f"L{_pair(step)}"
    # The ellipse's axes are the eigenvectors of u uᵀ + v vᵀ.
    (ux, uy), (vx, vy) = step.u, step.v
    xx, xy, yy = ux * ux + vx * vx, ux * uy + vx * vy, uy * uy + vy * vy
    spread, area = hypot((xx - yy) / 2, xy), ux * vy - uy * vx
    major = sqrt((xx + yy) / 2 + spread)
    tilt = degrees(atan2(2 * xy, xx - yy)) / 2 if spread > 1e-9 * major**2 else 0
    radii = _pair((major, abs(area) / major))
    return f"A{radii} {tilt:.5f} 0 {int(area > 0)} {_pair(step.at(step.span))}"


def _pair(spot: Spot) -> str:
    return f"{spot[0]:.3f} {spot[1]:.3f}"

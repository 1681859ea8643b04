"""The colour of each face."""

from dataclasses import dataclass
from math import pi

from ..... import core
from ... import attributes
from .. import data
from ..inputs import PALETTES
from ..shared import linear
from .compiler import Bool, Field, Float, Geometry, Int, group, node
from .drawing import AREA, EVERTED, eastward
from .formulas import clamp, cross, length, mix, pick, where
from .geometry import corner, number, position, statistic, whole

_ON_THE_CYCLE = "#ffd2c4"


def pen(name: str) -> tuple[float, ...]:
    """A colour for lines, which all the palettes share: ink, guide, dual or legs."""
    return linear(getattr(core.PALETTES[PALETTES[0]], name))


@dataclass(frozen=True)
class Colouring:
    """The inputs Colour By, Palette, Shelling and Shelled."""

    mode: Int
    palette: Int
    shelling: Bool
    shelled: Float


def _swatch(palette: Field, part: str, which: Field) -> Field:
    rows = (getattr(core.PALETTES[name], part) for name in PALETTES)
    return pick(palette, *(pick(which, *map(linear, row)) for row in rows))


@group
def face_kind() -> Field:
    """0 north, 1 south, 2 up-face, 3 down-face. A face lies north of its eastward sides."""
    a, b, c = (corner(position(), i) for i in range(3))
    sides = [eastward(p, q) for p, q in ((a, b), (b, c), (c, a))]
    total = sides[0] + sides[1] + sides[2]
    holds_north = (total > 2.5) | ((number(EVERTED) > 0.5) & (total > -2.5))
    return where(holds_north, 0, where(total < -2.5, 1, where(total > 0.5, 3, 2)))


@group
def is_folded() -> Field:
    """Whether a face is clockwise by more than rounding, as after an edit by hand."""
    a, b, c = (corner(position(), i) for i in range(3))
    clockwise = a @ cross(b - a, c - a) < -2e-6 * (length(b - a) + length(c - a))
    return clockwise & (number(AREA) < 0) & (number(EVERTED) < 0.5)


@group
def face_tint(colouring: Colouring, mesh: Geometry, cycle: Bool) -> Field:
    """On the faces of ``mesh``. A polygon pales as it grows to a hemisphere and everts."""
    palette = colouring.palette
    blank = pick(palette, *(linear(core.PALETTES[name].blank) for name in PALETTES))
    shade = number(data.SHADE) * 3.9999
    stop = shade // 1
    ramp = mix(_swatch(palette, "ramp", stop), _swatch(palette, "ramp", stop + 1), shade - stop)
    tint = pick(
        colouring.mode,
        where(whole(data.SWATCH) < 0, blank, _swatch(palette, "faces", whole(data.SWATCH))),
        _swatch(palette, "kinds", face_kind()),
        where(shade < 0, blank, ramp),
        blank,
    )
    area = number(AREA) + number(EVERTED) * (4 * pi)
    area = node("GeometryNodeAccumulateField", area, whole(attributes.POLYGON), domain="FACE")
    tint = mix(tint, blank, clamp((area.output("Total") - 3.3) / (2 * pi - 3.3)) * 0.72)
    rank = whole(data.RANK)
    turns = statistic("Max", mesh, "FACE", rank)
    arrived = clamp((colouring.shelled * turns - rank + 1) * 1.6) * (rank > 0)
    tint = where(colouring.shelling, mix(blank, tint, arrived), tint)
    tint = where(cycle & (whole(data.CYCLE) > 0), linear(_ON_THE_CYCLE), tint)
    return where(is_folded(), (1.0, 0.02, 0.02), tint)

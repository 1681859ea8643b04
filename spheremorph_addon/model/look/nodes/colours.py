"""The colour of each face."""

from dataclasses import dataclass
from math import pi

from ..... import core
from .....core import picture_rules
from ... import attributes, colours
from .. import data
from ..inputs import COLOURINGS, PALETTES
from ..shared import linear
from . import formulas
from .compiler import Bool, Field, Float, Geometry, Int, Vector, group, node
from .drawing import AREA, EVERTED, FOLDED, eastward
from .formulas import mix, pick, where
from .geometry import corner, number, on, position, sample, statistic, store, triple, whole

TINT = "sm_tint"
"""Face: its colour; its mean colour if that varies."""
VARYING = "sm_varying"
"""Corner: the colour that varies across a face, or the place in the texture that gives it."""
SHARE, STEADY = "sm_share", "sm_steady"
"""Face: where the colour varies, it is ``STEADY`` plus this share of the varying colour."""


def pen(name: str) -> tuple[float, ...]:
    """A colour for lines, which all the palettes share: ink, guide, dual or legs."""
    return linear(getattr(core.PALETTES[PALETTES[0]], name))


@dataclass(frozen=True)
class Colouring:
    """The inputs that say how faces are coloured."""

    mode: Int
    palette: Int
    shelling: Bool
    shelled: Float
    pale: Bool
    """Whether all pales that the user has not coloured."""
    cycle: Bool
    lit: Bool
    """Whether the witness cycle is shown, and whether the highlighted faces are."""
    textured: Bool


@dataclass(frozen=True)
class OwnPalette:
    """The user's colours."""

    first: Vector
    second: Vector
    third: Vector
    fourth: Vector
    fifth: Vector
    sixth: Vector
    seventh: Vector


def chosen(domain: str) -> tuple[Field, Field]:
    """Whether the user has coloured an element, and its colour."""
    stored = triple(colours.CHOSEN[domain])
    return stored.z > 0.999, stored - 1.0


def shows_model(mode: Field, mesh: Field) -> Field:
    """Whether the model's colours are asked for, and it has some. If not, its shape gives them."""
    painted = sample(mesh, triple(colours.PAINT).output("Exists"), 0)
    return mode.equals(COLOURINGS.index("Model")) & painted


def varies(mode: Field) -> Field:
    """Whether colours vary across a face."""
    return mode.equals(COLOURINGS.index("Model")) | mode.equals(COLOURINGS.index("Shape"))


def _swatch(palette: Field, own: OwnPalette, part: str, which: Field | int) -> Field:
    rows = [[linear(code) for code in getattr(one, part)] for one in core.PALETTES.values()]
    choices = [*rows, list(vars(own).values())]
    if isinstance(which, int):
        return pick(palette, *(row[which] for row in choices))
    return pick(palette, *(pick(which, *row) for row in choices))


@group
def face_kind() -> Field:
    """0 north, 1 south, 2 up-face, 3 down-face. A face lies north of its eastward sides."""
    a, b, c = (corner(position(), i) for i in range(3))
    sides = [eastward(p, q) for p, q in ((a, b), (b, c), (c, a))]
    return picture_rules.face_kind(formulas, sides[0] + sides[1] + sides[2], number(EVERTED) > 0.5)


@group
def _from_shape(palette: Int, own: OwnPalette) -> Field:
    """On a vertex, a blend of six colours: one for each way in which the model can face."""
    facing = triple(data.FACING)
    squares = facing * facing
    parts = []
    for axis, swatches in zip(((1, 0, 0), (0, 1, 0), (0, 0, 1)), data.FACING_SWATCHES, strict=True):
        positive, negative = (_swatch(palette, own, "faces", which) for which in swatches)
        parts.append(where(facing @ axis > 0, positive, negative) * (squares @ axis))
    return parts[0] + parts[1] + parts[2]


def _flat(colouring: Colouring, own: OwnPalette, blank: Field) -> Field:
    """A face's colour in the colourings that give it just one."""
    palette, swatch = colouring.palette, whole(colours.SWATCH)
    shade = number(data.SHADE) * 3.9999
    stop = shade // 1
    low, high = (_swatch(palette, own, "ramp", which) for which in (stop, stop + 1))
    return pick(
        colouring.mode,
        where(swatch < 0, blank, _swatch(palette, own, "faces", swatch)),
        _swatch(palette, own, "kinds", face_kind()),
        where(shade < 0, blank, mix(low, high, shade - stop)),
        blank,
    )


def _strength(colouring: Colouring, mesh: Field) -> Field:
    """From 0 for a blank face to 1. A polygon pales as it grows to a hemisphere and everts."""
    area = number(AREA) + number(EVERTED) * (4 * pi)
    area = node("GeometryNodeAccumulateField", area, whole(attributes.POLYGON), domain="FACE")
    whole_area, rank = area.output("Total"), whole(data.RANK)
    share = picture_rules.strength(
        formulas, whole_area, chosen("FACE")[0], colouring.pale, colouring.lit
    )
    turns = statistic("Max", mesh, "FACE", rank)
    arrived = picture_rules.arrival(formulas, rank, turns, colouring.shelled)
    return share * where(colouring.shelling, arrived, 1.0)


@group
def tinted(mesh: Geometry, colouring: Colouring, own: OwnPalette) -> Field:
    """The mesh with this module's attributes."""
    blanks = [linear(one.blank) for one in core.PALETTES.values()]
    blank, smooth = pick(colouring.palette, *blanks, blanks[0]), varies(colouring.mode)
    from_shape = on(_from_shape(colouring.palette, own), "POINT")
    varying = where(shows_model(colouring.mode, mesh), triple(colours.PAINT), from_shape)
    mean = on(varying, "FACE")
    is_chosen, choice = chosen("FACE")
    base = where(is_chosen, choice, where(smooth, mean, _flat(colouring, own, blank)))
    strength = _strength(colouring, mesh)
    tint, plain = mix(blank, base, strength), is_chosen
    marked = {
        "cycle": where(colouring.cycle, whole(data.CYCLE) > 0, False),
        "ring": whole(data.RING) > 0,
        "lit": where(colouring.lit, whole(data.HIGHLIGHT) > 0, False),
        "folded": number(FOLDED) > 0.5,
    }
    for name, fill in picture_rules.FILLS.items():
        tint, plain = where(marked[name], linear(fill), tint), plain | marked[name]
    mesh = store(mesh, "FACE", **{TINT: tint})
    spot = triple(colours.SPOT)
    plain = plain | (colouring.textured & (on(spot, "FACE").z < 0.999))
    shared = store(mesh, "FACE", **{SHARE: where(plain, 0.0, strength)})
    shared = store(shared, "FACE", **{STEADY: triple(TINT) - mean * number(SHARE)})
    shared = store(shared, "CORNER", **{VARYING: where(colouring.textured, spot, varying)})
    return where(smooth, shared, mesh)

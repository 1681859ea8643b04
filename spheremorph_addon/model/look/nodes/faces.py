"""Curved faces.

A table of triangles is a point cloud with the unit corners ``a``, ``b``, ``c``, their places on
the polyhedron ``sa``, ``sb``, ``sc``, and a colour ``tint``. Where the colour varies, a ``share``
of that at ``pa``, ``pb``, ``pc`` is added to it.

A triangle is halved across its longest side until every side is short. Whether a side is halved
depends on that side alone, so neighbours meet without cracks, and a sliver costs little however
long it is. Each round of halving has a fixed cost, so in the viewport a few triangles are instead
each covered with the same grid.
"""

from dataclasses import dataclass, replace
from functools import reduce

from ..shared import face_material
from .colours import SHARE, STEADY, TINT, VARYING
from .compiler import Bool, Field, Geometry, Image, Int, arithmetic, group, node, repeat
from .drawing import AREA, EVERTED, FOLDED, SOLID, inner_point
from .formulas import along_arc, angle, cross, least, length, mix, most, pick, unit, where
from .geometry import (
    copies,
    count,
    index,
    join,
    keep,
    move,
    number,
    own_corner,
    paint,
    points,
    position,
    sample,
    scatter,
    statistic,
    store,
    table,
    triple,
    whole,
)
from .lens import Lens, eye, pieces, place
from .lighting import shaded

_HALVINGS = 9, 19
"""The rounds that nearly always suffice, and those that are run only if they do not."""

_GRID_POINTS = 9000
"""Up to so many points in all, grids are quicker than halving."""

_SMOOTHED = 4000
_CORNERS = ("a", "b", "c")
_SOLIDS = ("sa", "sb", "sc")
_PAINTS = ("pa", "pb", "pc")

_TEXTURE_STEPS = 0.09, 0.025
"""A texture is sampled at vertices, so they are this close: in the viewport, and in a render."""


@dataclass(frozen=True)
class Skin:
    """Whether colours vary across the faces, and whether an image gives them."""

    varies: Bool
    textured: Bool
    image: Image
    smoothed: Bool
    """Whether there is time to hide the facets from a viewport's light."""


@group
def triangles(mesh: Geometry, varies: Bool) -> Field:
    """The table of a tinted drawing's faces, with a huge or everted face cut in three."""
    columns = {name: own_corner(position(), i) for i, name in enumerate(_CORNERS)}
    columns |= {name: own_corner(triple(SOLID), i) for i, name in enumerate(_SOLIDS)}
    everted = number(EVERTED) > 0.5
    tint = where(varies, triple(STEADY), triple(TINT))
    huge, columns["folded"] = everted | (number(AREA) > 2), number(FOLDED)
    rows = table(mesh, "FACE", None, tint=tint, everted=everted, huge=huge, **columns)
    more = {name: own_corner(triple(VARYING), i, "CORNER") for i, name in enumerate(_PAINTS)}
    more["share"] = number(SHARE)
    painted = store(rows, **{name: sample(mesh, v, index(), "FACE") for name, v in more.items()})
    parted = node("GeometryNodeSeparateGeometry", where(varies, painted, rows), number("huge"))
    big, third = copies(parted, 3)
    thirds = {"tint": triple("tint"), "share": number("share")}
    for names in (_CORNERS, _SOLIDS, _PAINTS):
        a, b, c = map(triple, names)
        middle = inner_point(a, b, c, number("everted")) if names is _CORNERS else (a + b + c) / 3
        thirds |= dict(
            zip(names, (_nth(names, third), _nth(names, third + 1), middle), strict=True)
        )
    cut = points(count(big), **{k: sample(big, v, index()) for k, v in thirds.items()})
    return join(parted.output("Inverted"), where(count(parted) > 0, cut))


def _nth(names: tuple[str, ...], which: Field) -> Field:
    return pick(which % 3, *map(triple, names))


@group
def _side_to_halve(lens: Lens, on_model: Bool) -> Field:
    """0, 1 or 2 for the side that starts at that corner, or −1 if all are short enough."""
    a, b, c = map(triple, _CORNERS)
    sa, sb, sc = map(triple, _SOLIDS)
    pairs = ((a, b), (b, c), (c, a))
    chords = [
        where(on_model, most(length(p - q), length(span)), length(p - q))
        for (p, q), span in zip(pairs, (sa - sb, sb - sc, sc - sa), strict=True)
    ]
    sides = [pieces(lens, p, q, chord) for (p, q), chord in zip(pairs, chords, strict=True)]
    ab, bc, ca = (where(s > 1, chord, 0.0) for s, chord in zip(sides, chords, strict=True))
    longest = where(ab > most(bc, ca), 0, where(bc > ca, 1, 2))
    return where(ab + bc + ca > 0, longest, -1)


@group
def _halves(rows: Geometry, solid: Bool, varies: Bool) -> Field:
    """Two triangles for each. In each, one end of side ``side`` has moved to that side's middle."""
    rows, second = copies(rows, 2)
    side = whole("side")
    rows = store(rows, moved=(side + second) % 3)

    def halve(rows: Field, names: tuple[str, ...]) -> Field:
        total = _nth(names, side) + _nth(names, side + 1)
        rows = store(rows, middle=unit(total) if names is _CORNERS else total / 2)
        moved, middle = whole("moved"), triple("middle")
        changes = {n: where(moved.equals(i), middle, triple(n)) for i, n in enumerate(names)}
        return store(rows, "POINT", **changes)

    rows = halve(rows, _CORNERS)
    rows = where(solid, halve(rows, _SOLIDS), rows)
    return where(varies, halve(rows, _PAINTS), rows)


@group
def _refined(lens: Lens, rows: Geometry, skin: Skin) -> Field:
    fine = where(node("GeometryNodeIsViewport"), *_TEXTURE_STEPS)
    lens, solid = replace(lens, step=where(skin.textured, fine, lens.step)), lens.roundness < 1

    def sort(rows: Field) -> tuple[Field, Field]:
        marked = store(rows, side=_side_to_halve(lens, solid & skin.textured))
        short = node("GeometryNodeSeparateGeometry", marked, whole("side") < 0)
        return short, short.output("Inverted")

    def step(done: Field, waiting: Field) -> tuple[Field, Field]:
        short, long = sort(_halves(waiting, solid, skin.varies))
        busy = count(waiting) > 0
        return where(busy, join(done, short), done), where(busy, long)

    short, long = sort(rows)
    done, waiting = repeat(_HALVINGS[0], step, None, long)
    rest = repeat(_HALVINGS[1], step, None, waiting)[0]
    return join(short, done, where(count(waiting) > 0, rest))


def surface(lens: Lens, rows: Field, skin: Skin) -> Field:
    """The mesh of a table of triangles."""
    a, b, c = map(triple, _CORNERS)
    # The grid's arcs across a face can be longer than its sides, as in a lune.
    arcs = ((a, b), (b, c), (c, a), (unit(a + b), unit(a + c)))
    longest = statistic("Max", rows, "POINT", reduce(most, (angle(*arc) for arc in arcs)))
    side = arithmetic("CEIL", longest / lens.step) + 1
    may = node("GeometryNodeIsViewport") & (lens.rim > 1) & ~skin.varies
    is_small = where(may & (count(rows) < 200), count(rows) * side * side < _GRID_POINTS, False)
    return where(is_small, _gridded(lens, rows, side), _halved(lens, rows, skin))


def _clearance(lens: Lens) -> Field:
    """A folded face covers just the places where others overlap, so it is lifted clear of them."""
    return number("folded") * (lens.step * lens.step / 3 + 3e-4)


@group
def _gridded(lens: Lens, rows: Geometry, side: Int) -> Field:
    """Each triangle as ``side`` × ``side`` points, whose first line has shrunk to the corner a."""
    grid = node("GeometryNodeMeshGrid", 1.0, 1.0, side, side)
    mesh = scatter(node("GeometryNodeSetShadeSmooth", grid), points(count(rows)))
    row, down, across = index() // (side * side), position().x + 0.5, position().y + 0.5
    a, b, c, sa, sb, sc = (sample(rows, triple(name), row) for name in (*_CORNERS, *_SOLIDS))
    mesh = store(
        mesh,
        point=along_arc(along_arc(a, b, down), along_arc(a, c, down), across),
        solid=mix(sa, mix(sb, sc, across), down),
    )
    point = triple("point")
    spot = mix(triple("solid"), point, lens.roundness) + point * sample(rows, _clearance(lens), row)
    normal = unit(mix(unit(cross(sb - sa, sc - sa)), point, lens.roundness))
    colour = shaded(sample(rows, triple("tint"), row), normal, lens.view)
    return paint(move(mesh, spot), colour, face_material())


@group
def _halved(lens: Lens, rows: Geometry, skin: Skin) -> Field:
    """Each triangle halved until its sides are short."""
    a, b, c = map(triple, _CORNERS)
    sa, sb, sc = map(triple, _SOLIDS)
    small = keep(_refined(lens, rows, skin), least(least(a.z, b.z), c.z) < lens.rim)
    one = node("GeometryNodeMeshCircle", 3, fill_type="NGON")
    mesh, _ = copies(one, count(small), "FACE")
    row = index() // 3

    def spread(names: tuple[str, ...]) -> Field:
        return pick(index() % 3, *(sample(small, triple(name), row) for name in names))

    point = spread(_CORNERS)
    facet = sample(small, unit(cross(sb - sa, sc - sa)), row)
    tint = sample(small, triple("tint"), row)
    own = spread(_PAINTS)
    own = where(skin.textured, node("GeometryNodeImageTexture", skin.image, own), own)
    colour = where(skin.varies, tint + own * sample(small, number("share"), row), tint)
    normal = unit(mix(facet, point, lens.roundness))
    clear = sample(small, _clearance(lens), row)
    spot = place(lens, point, spread(_SOLIDS)) + where(lens.flat, eye(lens), point) * clear
    mesh = store(
        move(mesh, spot), shade=where(lens.flat, colour, shaded(colour, normal, lens.view))
    )
    coarse = (
        node("GeometryNodeIsViewport") & ~lens.flat & (count(small) < _SMOOTHED) & skin.smoothed
    )
    mesh = where(coarse & (lens.roundness > 0.999), _smoothed(mesh, tint), mesh)
    return paint(mesh, triple("shade"), face_material())


def _smoothed(mesh: Field, tint: Field) -> Field:
    """Weld the triangles of each colour, so that a viewport's own lights show no facets."""
    apart = move(store(mesh, spot=position()), position() + tint * 0.1)
    welded = move(node("GeometryNodeMergeByDistance", apart, Distance=1e-5), triple("spot"))
    return node("GeometryNodeSetShadeSmooth", welded)

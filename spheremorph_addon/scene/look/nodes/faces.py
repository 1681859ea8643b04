"""Curved faces.

A table of triangles is a point cloud with the unit corners ``a``, ``b``, ``c``, their places on
the polyhedron ``sa``, ``sb``, ``sc``, and a colour ``tint``. A triangle is halved across its
longest side until every side is short. Whether a side is halved depends on that side alone, so
neighbours meet without cracks, and a sliver costs little however long it is.
"""

from ..shared import face_material
from .compiler import Bool, Field, Geometry, Vector, group, node, repeat
from .drawing import INNER, SOLID, SPLIT
from .formulas import cross, least, length, mix, most, pick, unit, where
from .geometry import (
    copies,
    corner,
    count,
    index,
    join,
    keep,
    move,
    number,
    paint,
    points,
    position,
    sample,
    store,
    table,
    triple,
    whole,
)
from .lens import Lens, pieces, place
from .lighting import shaded

_HALVINGS = 28
_SMOOTHED = 4000
_CORNERS = ("a", "b", "c")
_SOLIDS = ("sa", "sb", "sc")


@group
def triangles(mesh: Geometry, tint: Vector) -> Field:
    """The table of a drawing's faces, with a huge or everted face cut in three."""
    huge = number(SPLIT) > 0.5
    columns = {name: corner(position(), i) for i, name in enumerate(_CORNERS)}
    columns |= {name: corner(triple(SOLID), i) for i, name in enumerate(_SOLIDS)}
    rows = table(mesh, "FACE", None, tint=tint, inner=triple(INNER), huge=huge, **columns)
    big, third = copies(keep(rows, number("huge") > 0.5), 3)
    middle = (triple("sa") + triple("sb") + triple("sc")) / 3
    thirds = {"tint": triple("tint"), "c": triple("inner"), "sc": middle}
    for names in (_CORNERS, _SOLIDS):
        for offset in (0, 1):
            thirds[names[offset]] = _nth(names, third + offset)
    cut = points(count(big), **{k: sample(big, v, index()) for k, v in thirds.items()})
    return join(keep(rows, number("huge") < 0.5), cut)


def _nth(names: tuple[str, ...], which: Field) -> Field:
    return pick(which % 3, *map(triple, names))


@group
def _side_to_halve(lens: Lens) -> Field:
    """0, 1 or 2 for the side that starts at that corner, or −1 if all are short enough."""
    a, b, c = map(triple, _CORNERS)
    sides = [pieces(lens, p, q, length(p - q)) for p, q in ((a, b), (b, c), (c, a))]
    chords = [length(p - q) for p, q in ((a, b), (b, c), (c, a))]
    ab, bc, ca = (where(s > 1, chord, 0.0) for s, chord in zip(sides, chords, strict=True))
    longest = where(ab > most(bc, ca), 0, where(bc > ca, 1, 2))
    return where(ab + bc + ca > 0, longest, -1)


@group
def _halves(rows: Geometry, solid: Bool) -> Field:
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
    return where(solid, halve(rows, _SOLIDS), rows)


@group
def _refined(lens: Lens, rows: Geometry) -> Field:
    def sort(rows: Field) -> tuple[Field, Field]:
        marked = store(rows, side=_side_to_halve(lens))
        short = node("GeometryNodeSeparateGeometry", marked, whole("side") < 0)
        return short, short.output("Inverted")

    def step(done: Field, waiting: Field) -> tuple[Field, Field]:
        short, long = sort(_halves(waiting, lens.roundness < 1))
        busy = count(waiting) > 0
        return where(busy, join(done, short), done), where(busy, long)

    short, long = sort(rows)
    return join(short, repeat(_HALVINGS, step, None, long))


@group
def surface(lens: Lens, rows: Geometry) -> Field:
    """The mesh of a table of triangles."""
    a, b, c = map(triple, _CORNERS)
    sa, sb, sc = map(triple, _SOLIDS)
    small = keep(_refined(lens, rows), least(least(a.z, b.z), c.z) < lens.rim)
    one = node("GeometryNodeMeshCircle", 3, fill_type="NGON")
    mesh, _ = copies(one, count(small), "FACE")
    row = index() // 3

    def spread(names: tuple[str, ...]) -> Field:
        return pick(index() % 3, *(sample(small, triple(name), row) for name in names))

    point = spread(_CORNERS)
    facet = sample(small, unit(cross(sb - sa, sc - sa)), row)
    tint = sample(small, triple("tint"), row)
    normal = unit(mix(facet, point, lens.roundness))
    spot = place(lens, point, spread(_SOLIDS))
    mesh = store(move(mesh, spot), shade=where(lens.flat, tint, shaded(tint, normal, lens.view)))
    coarse = node("GeometryNodeIsViewport") & ~lens.flat & (count(small) < _SMOOTHED)
    mesh = where(coarse & (lens.roundness > 0.999), _smoothed(mesh, tint), mesh)
    return paint(mesh, triple("shade"), face_material())


def _smoothed(mesh: Field, tint: Field) -> Field:
    """Weld the triangles of each colour, so that a viewport's own lights show no facets."""
    apart = move(store(mesh, spot=position()), position() + tint * 0.1)
    welded = move(node("GeometryNodeMergeByDistance", apart, Distance=1e-5), triple("spot"))
    return node("GeometryNodeSetShadeSmooth", welded)

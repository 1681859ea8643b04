"""A dense drawing as the viewport shows it, quickly enough to scrub.

Small faces are the mesh's own, flat. Short edges are drawn as by two broad pens held at right
angles, which needs sums for each vertex and none for each edge. What is large, or has a colour
that the user chose, is left to the tables.
"""

from ..shared import face_material, ink_material
from .colours import TINT
from .compiler import Field, Float, Geometry, Vector, group, node
from .drawing import DRAWN, LARGE, LONG, SOLID
from .formulas import UP, cross, unit, where
from .geometry import (
    apart,
    bare,
    count,
    index,
    join,
    move,
    number,
    on,
    paint,
    position,
    sample,
    store,
    triple,
    whole,
)
from .graph_marks import room
from .lens import Lens, eye, place
from .lighting import shaded
from .marks import mark_size

_CLEARANCE = 0.0012
"""How far lines float above the faces, for the depth buffer's sake."""

_ASKEW = (0.48, 0.6, 0.64)
"""The pens twist around this direction, which is no model's axis."""


def _without(mesh: Field, selection: Field | bool, domain: str, mode: str) -> Field:
    """Vertices stay, and so keep their numbers."""
    return node("GeometryNodeDeleteGeometry", mesh, selection, domain=domain, mode=mode)


@group
def ribbons(mesh: Geometry) -> Field:
    """A quad along each short drawn edge. A vertex's ``source`` is 1 more than its number in the
    mesh, with a sign for each of the quad's two sides."""
    unwanted = sample(mesh, (number(DRAWN) < 0.5) | (number(LONG) > 0.5), index(), "EDGE")
    wire = _without(_without(bare(mesh), True, "FACE", "ONLY_FACE"), unwanted, "EDGE", "EDGE_FACE")
    strips = node("GeometryNodeExtrudeMesh", store(wire, source=index() + 1), mode="EDGES")
    return store(strips, source=whole("source") * where(index() < count(mesh, "POINT"), 1, -1))


def _placed(lens: Lens, mesh: Field) -> Field:
    return move(bare(mesh), sample(mesh, place(lens, position(), triple(SOLID)), index()))


@group
def small_faces(lens: Lens, mesh: Geometry) -> Field:
    """The faces that are not ``LARGE``, each in one colour."""
    placed = _placed(lens, mesh)
    tint = sample(mesh, triple(TINT), index(), "FACE")
    normal = node("GeometryNodeInputNormal")
    shade = where(lens.flat, tint, shaded(tint, normal, lens.view))
    hidden = (number(LARGE) > 0.5) | where(
        lens.rim < 1, on(position().z > lens.rim, "POINT"), False
    )
    shown = _without(
        store(placed, "FACE", sm_shade=shade),
        sample(mesh, hidden, index(), "FACE"),
        "FACE",
        "ONLY_FACE",
    )
    return apart(paint(shown, triple("sm_shade"), face_material(), "CORNER"))


@group
def short_lines(
    lens: Lens, mesh: Geometry, strips: Geometry, base: Float, width: Float, ink: Vector
) -> Field:
    """The ``ribbons`` of a mesh, in place."""
    size = mark_size(lens, position(), width, room(base)) * 1.15
    outward = where(lens.flat, eye(lens), position())
    spot = place(lens, position(), triple(SOLID)) + outward * _CLEARANCE
    normal = where(lens.flat, UP, position())
    marked = store(mesh, spot=spot, nib=unit(cross(normal, _ASKEW)) * size)
    source = whole("source")
    row, side = abs(source) - 1, where(source > 0, 1.0, -1.0)
    spots = sample(marked, triple("spot"), row)
    pens = (
        move(strips, spots + sample(marked, nib, row) * side)
        for nib in (triple("nib"), cross(normal, triple("nib")))
    )
    return apart(join(*(paint(one, ink, ink_material()) for one in pens)))

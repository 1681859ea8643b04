"""Lines, arrowheads and dots.

A table of strokes is a point cloud of arcs from ``a`` to ``b`` (``sa`` to ``sb`` on the
polyhedron), with a ``tint``, a ``width``, the ``room_a`` and ``room_b`` that there is around each
end, and an ``arrow``: how far along the arc its head is, or 0. With ``no_line`` only that head is
drawn. A table of dots has only the first end.
"""

from typing import Any

from .....core import PICTURE, picture_rules
from ....blender import compat
from ..shared import ink_material
from . import formulas
from .compiler import Bool, Field, Float, Geometry, Int, Value, Vector, arithmetic, group, node
from .formulas import along_arc, angle, clamp, least, length, mix, most, towards, unit, where
from .geometry import (
    copies,
    count,
    index,
    keep,
    move,
    number,
    only,
    paint,
    position,
    sample,
    scatter,
    store,
    triple,
    whole,
)
from .lens import Lens, eye, magnification, pieces, place

AMPLE = 1e4
"""Room enough for any width."""


@group
def mark_size(lens: Lens, point: Vector, width: Float, room: Float) -> Field:
    """A mark's radius: less where the picture is crowded, and nothing well past the rim."""
    stretch = magnification(lens, point.z)
    past = (point.z - lens.rim) * stretch / lens.step
    inside = clamp(1 - past / most(least(1.0, stretch * (1 - lens.rim) / lens.step / 2), 0.01))
    shown = where(lens.flat, inside, 1.0)
    return width * picture_rules.thinning(formulas, room * stretch) * shown


def _lifted(lens: Lens, spot: Field) -> Field:
    """Far enough out that a straight piece of line does not sag into the faces."""
    return spot * where(lens.flat, 1.0, 1 + lens.roundness * lens.step * lens.step / 8)


def _along(t: Value) -> tuple[Field, Field, Field]:
    """A stroke's point, its place on the polyhedron, and the room there."""
    return (
        along_arc(triple("a"), triple("b"), t),
        mix(triple("sa"), triple("sb"), t),
        mix(number("room_a"), number("room_b"), t),
    )


def _brought_forward(lens: Lens, spot: Field, ghost: Field) -> Field:
    """For a ghost, the far side mirrored onto the near side, where the camera sees it the same."""
    return where(ghost, spot - eye(lens) * (2 * least(spot @ eye(lens), 0)), spot)


def tubes(curves: Field, sides: Value) -> Field:
    """Round lines along curves, as thick as their radius."""
    profile = node("GeometryNodeCurvePrimitiveCircle", sides, 1.0)
    mesh = node("GeometryNodeCurveToMesh", curves, profile)
    compat.scale_by_radius(mesh.socket.node)
    return mesh


@group
def lines(lens: Lens, strokes: Geometry, sides: Int, ghost: Bool) -> Field:
    """The mesh of a table of strokes."""
    a, b = triple("a"), triple("b")
    cuts = most(arithmetic("CEIL", pieces(lens, a, b, angle(a, b))), 1)
    counts = (number("cuts") + 1) * (1 - number("no_line"))
    samples, rank = copies(store(strokes, cuts=cuts, stroke=index()), counts)
    point, solid, room = _along(rank / number("cuts"))
    samples = store(samples, point=point)
    point = triple("point")
    spot = _brought_forward(lens, _lifted(lens, place(lens, point, solid)), ghost)
    size = mark_size(lens, point, number("width"), room)
    curves = node(
        "GeometryNodePointsToCurves",
        only(move(samples, spot), "tint"),
        sample(samples, whole("stroke"), index()),
    )
    curves = node("GeometryNodeSetCurveRadius", curves, Radius=sample(samples, size, index()))
    return paint(tubes(curves, sides), triple("tint"), ink_material())


def _scattered(shape: Field, rows: Field, spot: Field, **columns: Field) -> Field:
    inputs: dict[str, Any] = {name: sample(rows, v, index()) for name, v in columns.items()}
    if "Rotation" in inputs:
        inputs["Rotation"] = towards(inputs["Rotation"])
    mesh = scatter(shape, only(move(rows, spot), "tint"), **inputs)
    return paint(mesh, triple("tint"), ink_material())


@group
def arrowheads(lens: Lens, strokes: Geometry, sides: Int) -> Field:
    """A cone on each stroke that has an arrow."""
    arrow = number("arrow")
    point, solid, room = _along(arrow)
    spot = place(lens, point, solid)
    heading = spot - place(lens, *_along(arrow - 0.02)[:2])
    size = least(mark_size(lens, point, number("width"), room), length(heading) * 4)
    cone = node(
        "GeometryNodeMeshCone",
        sides,
        Radius_Bottom=PICTURE.arrow_radius,
        Depth=PICTURE.arrow_length,
    )
    centred = move(cone, position() - (0, 0, PICTURE.arrow_length / 2))
    return _scattered(centred, keep(strokes, arrow > 0), spot, Rotation=unit(heading), Scale=size)


@group
def balls(lens: Lens, dots: Geometry, detail: Int, ghost: Bool) -> Field:
    """The mesh of a table of dots."""
    point = triple("a")
    spot = _brought_forward(lens, place(lens, point, triple("sa")), ghost)
    size = mark_size(lens, point, number("width"), number("room_a"))
    octahedron = node("GeometryNodeMeshUVSphere", 4, 2, 1.2)
    ball = where(detail > 0, node("GeometryNodeMeshIcoSphere", 1.0, detail), octahedron)
    return where(count(dots) > 0, _scattered(ball, dots, spot, Scale=size))

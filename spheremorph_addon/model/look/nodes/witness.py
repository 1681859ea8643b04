"""The witnesses that a drawing stores: a clip's findings, the cycle, and its polar region.

They were found for one drawing and one pole. Each is shown only while it is still true.
"""

from .. import data
from .compiler import Field, Geometry, Int, Rotation, group, node
from .drawing import eastward
from .formulas import length, rotate, unit, where
from .geometry import (
    across,
    count,
    following,
    index,
    move,
    position,
    sample,
    statistic,
    store,
    table,
    triple,
    whole,
)


@group
def with_findings(mesh: Geometry, which: Int) -> Field:
    """The mesh with the attributes that ``baked/findings.py`` stored under a number."""
    number = node("FunctionNodeValueToString", which)

    def stored(name: str) -> Field:
        numbered = node("FunctionNodeReplaceString", f"{name}_#", "#", number)
        return node("GeometryNodeInputNamedAttribute", numbered, data_type="INT")

    names = data.RANK, data.CYCLE, data.RING
    chosen = store(mesh, "FACE", **{name: stored(name) for name in names})
    # The polar region answers a question that a clip does not ask.
    return node("GeometryNodeRemoveAttribute", chosen, Name=data.REGION)


def leads_to_next(mesh: Field) -> Field:
    """On a face corner, whether the face across its edge is the next on the cycle."""
    place = whole(data.CYCLE)
    size, other = statistic("Max", mesh, "FACE", place), across(place)
    return (place > 0) & (other > 0) & ((other - place - 1) % size).equals(0)


@group
def cycle_holds(mesh: Geometry) -> Field:
    """Whether there is a cycle, and each of its steps still goes south."""
    goes_south = leads_to_next(mesh) & (eastward(position(), following(position())) > 0)
    steps = statistic("Sum", mesh, "CORNER", goes_south * 1.0)
    return (steps > 0) & steps.equals(statistic("Max", mesh, "FACE", whole(data.CYCLE)))


@group
def is_unmoved(whole_mesh: Geometry) -> Field:
    """Whether the vertices are where they were at the last test."""
    moved = length(unit(position()) - triple(data.REST))
    return statistic("Max", whole_mesh, "POINT", moved) < 1e-5


@group
def region_corners(whole_mesh: Geometry, upright: Rotation) -> Field:
    """A table of the polar region's corners ``a``; empty once the vertices have moved."""
    corner = triple(data.REGION)
    corners = table(whole_mesh, "FACE", length(corner) > 0, a=rotate(corner, upright))
    return where(is_unmoved(whole_mesh), corners)


def in_region(corners: Field, point: Field) -> Field:
    """Whether the ray to a point meets a fan of triangles on the region's corners."""
    outline = node("GeometryNodeMeshCircle", count(corners), fill_type="TRIANGLE_FAN")
    middle = unit(statistic("Mean", corners, "POINT", triple("a")))
    places = where(index() < count(corners), sample(corners, triple("a"), index()), middle)
    return node(
        "GeometryNodeRaycast",
        move(outline, places),
        Source_Position=point * 1e-6,
        Ray_Direction=point,
    )

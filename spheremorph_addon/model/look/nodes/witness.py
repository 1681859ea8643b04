"""The cycle that shows a drawing to be unshellable, and its polar region.

Both were found for one drawing and one pole. Each is shown only while it is still true.
"""

from math import pi

from .....core import PICTURE
from .. import data
from .colours import pen
from .compiler import Field, Float, Geometry, Rotation, group, node
from .formulas import cos, length, rotate, sin, unit, vector, where
from .geometry import (
    count,
    index,
    keep,
    move,
    points,
    position,
    sample,
    statistic,
    table,
    triple,
    whole,
)
from .lens import latitude_radius
from .marks import AMPLE, guides
from .overlays import across, crossings, leaves_southward

_GOLDEN_ANGLE = pi * (3 - 5**0.5)


def _step(mesh: Field, offset: int) -> Field:
    """On a face corner, whether the face across its edge is ``offset`` further round the cycle."""
    place = whole(data.CYCLE)
    size, other = statistic("Max", mesh, "FACE", place), across(place)
    return (place > 0) & (other > 0) & ((other - place - offset) % size).equals(0)


@group
def cycle_holds(mesh: Geometry) -> Field:
    """Whether there is a cycle, and each of its steps still goes south."""
    steps = statistic("Sum", mesh, "CORNER", (_step(mesh, 1) & leaves_southward()) * 1.0)
    return (steps > 0) & steps.equals(statistic("Max", mesh, "FACE", whole(data.CYCLE)))


@group
def cycle(mesh: Geometry, base: Float, width: Float) -> Field:
    """The cycle's arrows."""
    return crossings(mesh, _step(mesh, 1), _step(mesh, -1), base, width)


@group
def is_unmoved(whole_mesh: Geometry) -> Field:
    """Whether the vertices are where they were at the last test."""
    return (
        statistic("Max", whole_mesh, "POINT", length(unit(position()) - triple(data.REST))) < 1e-5
    )


@group
def region_corners(whole_mesh: Geometry, upright: Rotation) -> Field:
    """A table of the polar region's corners ``a``; empty once the vertices have moved."""
    corner = triple(data.REGION)
    return where(
        is_unmoved(whole_mesh),
        table(whole_mesh, "FACE", length(corner) > 0, a=rotate(corner, upright)),
    )


@group
def region_outline(corners: Geometry, width: Float) -> Field:
    """The strokes around the polar region."""
    size = count(corners)
    a, b = (sample(corners, triple("a"), (index() + step) % size) for step in (0, 1))
    return guides(size, a, b, pen("dual"), width)


@group
def region_stipple(corners: Geometry) -> Field:
    """The dots of a Fibonacci lattice that lie in the polar region."""
    outline = node("GeometryNodeMeshCircle", count(corners), fill_type="TRIANGLE_FAN")
    middle = unit(statistic("Mean", corners, "POINT", triple("a")))
    fan = move(
        outline, where(index() < count(corners), sample(corners, triple("a"), index()), middle)
    )
    height = 1 - (2 * index() + 1) / PICTURE.stipples
    turn, radius = index() * _GOLDEN_ANGLE, latitude_radius(height)
    spot = vector(radius * cos(turn), radius * sin(turn), height)
    lattice = points(
        PICTURE.stipples,
        a=spot,
        sa=spot,
        room_a=AMPLE,
        tint=pen("dual"),
        width=PICTURE.stipple_radius,
    )
    inside = node(
        "GeometryNodeRaycast", fan, Source_Position=triple("a") * 1e-6, Ray_Direction=triple("a")
    )
    return where(count(corners) > 2, keep(lattice, inside))

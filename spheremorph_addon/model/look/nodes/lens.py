"""Where a point of the sphere appears in a picture. The pole is +Z throughout."""

from dataclasses import dataclass

from ..places import FRONT
from .compiler import Bool, Field, Float, Rotation, Vector, group, node
from .formulas import UP, about_x, least, length, mix, most, rotate, unit, vector, where

STEREOGRAPHIC, GNOMONIC = 1.0, 0.0
"""The heights from which the two flat views project."""

NO_RIM = 2.0


@dataclass(frozen=True)
class Lens:
    """How one picture shows the sphere."""

    flat: Bool
    """Whether the picture is a projection, which fills the unit disc of the plane z = 0."""
    source: Float
    """The height of the centre of projection."""
    rim: Float
    """What is higher than this is pressed onto the picture's rim."""
    roundness: Float
    """From 0 for the polyhedron to 1 for the sphere."""
    step: Float
    """The longest straight piece of a curve, in the picture."""
    view: Rotation
    """The camera's axes."""


def camera_view() -> Field:
    """The camera's rotation in the object's space; without a camera, a view from the front."""
    camera = node("GeometryNodeInputActiveCamera")
    info = node("GeometryNodeObjectInfo", camera, transform_space="RELATIVE")
    present = node("GeometryNodeObjectInfo", camera).output("Scale")
    return where(length(present) > 0, info.output("Rotation"), about_x(FRONT))


def eye(lens: Lens) -> Field:
    """The direction toward the camera."""
    return rotate(UP, lens.view)


def latitude_radius(height: Field) -> Field:
    """The radius of the unit sphere's circle at a height."""
    return most(1 - height * height, 0) ** 0.5


def reach(lens: Lens) -> Field:
    """The radius of the rim in the plane of projection."""
    return latitude_radius(lens.rim) / (lens.source - lens.rim)


@group
def place(lens: Lens, point: Vector, solid: Vector) -> Field:
    """The picture of a unit vector, whose place on the polyhedron is ``solid``."""
    on_rim = unit(point * (1, 1, 0)) * latitude_radius(lens.rim) + vector(0, 0, lens.rim)
    held = where(point.z > lens.rim, on_rim, point)
    seen_from_below = held * (1, -1, 0) / ((lens.source - held.z) * reach(lens))
    return where(lens.flat, seen_from_below, mix(solid, held, lens.roundness))


@group
def magnification(lens: Lens, height: Float) -> Field:
    """By how much the picture stretches lengths at a height, at most."""
    gap = lens.source - least(height, lens.rim)
    return where(lens.flat, gap ** (lens.source - 2) / reach(lens), 1.0)


@group
def pieces(lens: Lens, a: Vector, b: Vector, span: Float) -> Field:
    """How many straight pieces an arc of length ``span`` needs, as a fraction."""
    hidden = least(a.z, b.z) - span > lens.rim
    stretch = where(hidden, 1.0, magnification(lens, most(a.z, b.z) + span * span / 4))
    return span * most(stretch, 1) / lens.step

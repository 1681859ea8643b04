"""The pictures that views are made of: the globe, the flat chart, and the bowl over its plane."""

from dataclasses import dataclass, replace
from math import pi

from .....core import PICTURE, picture_rules
from ..places import PLANE_DROP, PLANE_RADIUS, PLANE_TILT
from ..shared import face_material, ink_material, linear
from . import formulas
from .colours import pen
from .compiler import (
    Bool,
    Field,
    Float,
    Geometry,
    Image,
    Int,
    Rotation,
    Text,
    Value,
    Vector,
    group,
    node,
)
from .faces import Skin, surface
from .formulas import about_x, clamp, fixed, inverse, mix, then, vector, where
from .geometry import join, number, paint, store, transform, triple
from .labels import labels
from .lens import GNOMONIC, NO_RIM, Lens
from .marks import arrowheads, balls, lines, tubes
from .sketch import short_lines, small_faces

_WHITE = (1.0, 1.0, 1.0)


@dataclass(frozen=True)
class Content:
    """What every picture shows, as tables on the sphere, and how finely."""

    triangles: Geometry
    strokes: Geometry
    dots: Geometry
    guides: Geometry
    """The strokes that belong to the sphere, and so to no polyhedron."""
    summit: Float
    """The greatest height of the graph."""
    vertices: Float
    poles: Bool
    arrows: Bool
    labels: Bool
    names: Text
    varies: Bool
    textured: Bool
    image: Image
    """These three are the faces' ``Skin``."""
    sketched: Bool
    """Whether the tables hold only what is large. The next five are for ``sketch``."""
    mesh: Geometry
    ribbons: Geometry
    base: Float
    width: Float
    ink: Vector
    step: Float
    sides: Int
    detail: Int


def _nearly_round(lens: Lens) -> Field:
    """From 0 to 1 over the last part of inflating, when what belongs to the sphere comes in."""
    return clamp(lens.roundness * 5 - 4)


def _faces(lens: Lens, content: Content, rows: Field) -> Field:
    curved = surface(
        lens, rows, Skin(content.varies, content.textured, content.image, ~content.sketched)
    )
    return join(curved, where(content.sketched, small_faces(lens, content.mesh)))


@group
def _marks(lens: Lens, content: Content, scale: Float) -> Field:
    """Lines, arrows, dots and labels, with widths ``scale`` times as large."""
    guides = store(content.guides, width=number("width") * _nearly_round(lens))
    strokes = join(content.strokes, where(_nearly_round(lens) > 0, guides))
    strokes, dots = (store(rows, width=number("width") * scale) for rows in (strokes, content.dots))
    width = content.width * scale
    short = short_lines(lens, content.mesh, content.ribbons, content.base, width, content.ink)
    return join(
        lines(lens, strokes, content.sides, fixed(False)),
        where(content.sketched & (width > 0), short),
        balls(lens, dots, content.detail, fixed(False)),
        where(content.arrows, arrowheads(lens, strokes, where(content.sides > 3, 8, 4))),
        where(content.labels, labels(lens, dots, content.names)),
    )


def _round_lens(content: Content, view: Field, roundness: Field) -> Lens:
    return Lens(fixed(False), fixed(0.0), fixed(NO_RIM), roundness, content.step, view)


def _rod(bottom: Value, top: Value, radius: float) -> Field:
    line = node("GeometryNodeCurvePrimitiveLine", vector(0, 0, bottom), vector(0, 0, top))
    return tubes(node("GeometryNodeSetCurveRadius", line, Radius=radius), 8)


def _ball(height: Value, radius: Value) -> Field:
    return transform(node("GeometryNodeMeshUVSphere", 10, 6, radius), vector(0, 0, height))


def _ring(radius: float, width: float) -> Field:
    circle = node("GeometryNodeCurvePrimitiveCircle", 128, radius)
    mesh = tubes(node("GeometryNodeSetCurveRadius", circle, Radius=width), 6)
    return paint(mesh, pen("guide"), ink_material())


@group
def _axis(roundness: Float) -> Field:
    """A rod through both poles, with an arrowhead for north."""
    head = node("GeometryNodeMeshCone", 16, Radius_Bottom=0.028, Depth=0.08)
    parts = join(
        _rod(-PICTURE.axis_length + 0.04, PICTURE.axis_length - 0.06, PICTURE.axis_radius),
        transform(head, (0.0, 0.0, PICTURE.axis_length - 0.08)),
        _ball(1.0, 0.018 * roundness),
        _ball(-1.0, 0.018 * roundness),
    )
    return paint(parts, pen("guide"), ink_material())


@group
def _ghosts(lens: Lens, content: Content) -> Field:
    """The far side's marks, pale and thin, drawn on the near side so that no engine needs alpha."""
    width = number("width") * 0.55 * _nearly_round(lens)
    tint = mix(triple("tint"), (0.85, 0.9, 1.0), 0.27)
    strokes, dots = (
        store(rows, width=width, tint=tint) for rows in (content.strokes, content.dots)
    )
    return join(
        lines(lens, strokes, content.sides, fixed(True)),
        balls(lens, dots, content.detail, fixed(True)),
    )


@group
def globe(content: Content, view: Rotation, roundness: Float, fade: Bool) -> Field:
    """The sphere, the polyhedron, or a shape between them."""
    lens = _round_lens(content, view, roundness)
    faded = fade & (_nearly_round(lens) > 0)
    fading = 0.3 * _nearly_round(lens)
    pale = store(
        content.triangles,
        tint=mix(triple("tint"), _WHITE, fading),
        share=number("share") * (1 - fading),
    )
    return join(
        _faces(lens, content, where(faded, pale, content.triangles)),
        _marks(lens, content, fixed(1.0)),
        where(faded, _ghosts(lens, content)),
        where(content.poles, _axis(roundness)),
    )


@group
def chart(content: Content, source: Float, zoom: Float, view: Rotation) -> Field:
    """A projection seen from below, in the unit disc. What is further out is cut off."""
    rim = picture_rules.rim_height(formulas, content.summit, content.vertices, source, zoom)
    lens = Lens(fixed(True), source, rim, fixed(1.0), content.step, view)
    pole = paint(_ball(0.0, 0.012), pen("guide"), ink_material())
    return join(
        _faces(lens, content, content.triangles),
        _marks(lens, content, fixed(PICTURE.flat_marks)),
        _ring(1.0, 0.0075),
        where(content.poles, pole),
    )


@group
def bowl_and_plane(content: Content, zoom: Float) -> Field:
    """A glass sphere, coloured below its equator, over its gnomonic plane. Seen along −Z."""
    view, size, lift = about_x(pi / 2 - PLANE_TILT), 0.42, 1.37
    lens = _round_lens(content, view, fixed(1.0))
    glass = node("GeometryNodeMeshCircle", 96, fill_type="NGON")
    backdrop = join(paint(glass, linear("#eef0f4"), face_material()), _ring(1.0, 0.008))
    behind = transform(transform(backdrop, (0.0, 0.0, -1.05)), turn=view)
    bowl = join(
        _faces(replace(lens, rim=fixed(0.0)), content, content.triangles),
        # A dense mesh in the viewport: on so small a sphere, lines would only cost time.
        where(content.detail > 0, _marks(lens, content, fixed(1.15))),
        _ring(1.0, 0.012),
        behind,
    )
    flip = about_x(pi)
    plane = transform(
        chart(content, fixed(GNOMONIC), zoom, then(view, flip)), turn=flip, scale=PLANE_RADIUS
    )
    rod = paint(_rod(0.0, lift - size, 0.004), pen("guide"), ink_material())
    scene = join(plane, transform(bowl, (0.0, 0.0, lift), scale=size), where(content.poles, rod))
    return transform(scene, (0.0, -PLANE_DROP, 0.0), inverse(view))

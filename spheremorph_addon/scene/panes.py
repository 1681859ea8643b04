"""The pictures of a drawing as a viewport shows them: from the sphere to pixels, and back."""

from dataclasses import dataclass
from math import pi

import numpy as np
from bpy.types import Object
from mathutils import Matrix, Vector

from ... import core
from ..blender import transforms
from ..model import drawings, look
from ..model.look import places
from ..tasks.arrays import Bools, Floats, unit

_STEREOGRAPHIC, _GNOMONIC = 1.0, 0.0
"""The heights from which the two flat views project."""


@dataclass(frozen=True, eq=False)
class Pane:
    """One picture. Points are unit vectors in the object's own space.

    Attributes
    ----------
    to_pixels : (4, 4)
        From the picture's own space to a pixel's x, y and depth, homogeneous.
    """

    to_pixels: Floats

    def pixels(self, points: Floats) -> tuple[Floats, Bools]:
        """Where points (n, 3) are on the screen, and whether each can be seen."""
        raise NotImplementedError

    def point(self, pixel: Floats) -> tuple[Floats, bool]:
        """The point under a pixel and ``True``; off the picture, one at its rim and ``False``."""
        raise NotImplementedError

    def project(self, spots: Floats) -> tuple[Floats, Bools]:
        """The pixels of places in the picture's space, and whether each is in front of the eye."""
        seen = spots @ self.to_pixels[:, :3].T + self.to_pixels[:, 3]
        return seen[:, :2] / np.maximum(seen[:, 3:], 1e-12), seen[:, 3] > 0

    def ray(self, pixel: Floats) -> tuple[Floats, Floats]:
        """A place on a pixel's line of sight, and the line's direction away from the eye."""
        near, far = np.linalg.solve(self.to_pixels, np.array([(*pixel, z, 1) for z in (-1, 0)]).T).T
        return near[:3] / near[3], unit(far[:3] / far[3] - near[:3] / near[3])


@dataclass(frozen=True, eq=False)
class Ball(Pane):
    """The part of the picture that shows the sphere, as opposed to a flat view."""

    def pixels(self, points: Floats) -> tuple[Floats, Bools]:
        pixels, ahead = self.project(points)
        eye = np.linalg.solve(self.to_pixels, np.array([0.0, 0.0, -1.0, 0.0]))
        # A dot stands out of the sphere, so it still shows a little way behind the horizon.
        return pixels, ahead & (points @ eye[:3] - eye[3] > -0.05 * np.linalg.norm(eye[:3]))

    def point(self, pixel: Floats, radius: float = 1.0, far: bool = False) -> tuple[Floats, bool]:
        start, way = self.ray(pixel)
        closest = (start - (start @ way) * way) / radius
        depth = np.sqrt(max(1 - float(np.dot(closest, closest)), 0.0))
        return unit(closest + (depth if far else -depth) * way), bool(depth > 0)


@dataclass(frozen=True, eq=False)
class Chart(Pane):
    """A flat view, which fills the unit disc and is seen from below.

    Attributes
    ----------
    upright : (3, 3)
        The rotation that takes the pole to +Z.
    source, reach
        The height of the centre of projection, and the rim's radius in the plane of projection.
    """

    upright: Floats
    source: float
    reach: float

    def pixels(self, points: Floats) -> tuple[Floats, Bools]:
        turned = points @ self.upright.T
        gaps = np.maximum(self.source - turned[:, 2:], 1e-9)
        spots = turned * (1, -1, 0) / (gaps * self.reach)
        pixels, ahead = self.project(spots)
        return pixels, ahead & (np.linalg.norm(spots, axis=1) <= 1) & (gaps[:, 0] > 1e-9)

    def point(self, pixel: Floats) -> tuple[Floats, bool]:
        start, way = self.ray(pixel)
        spot = (start - way * start[2] / (way[2] or 1e-12))[:2]
        radius = float(np.hypot(*spot))
        x, y = spot * (1, -1) * self.reach / max(radius / 0.995, 1)
        lifted = (2 * x, 2 * y, x * x + y * y - 1) if self.source else (x, y, -1)
        return unit(np.array(lifted)) @ self.upright, radius < 1


def panes(
    obj: Object, t: "core.SphereTriangulation", to_pixels: Floats, camera: Object | None
) -> list[Pane]:
    """The pictures that the drawing's view has now. ``to_pixels`` is from the scene's space."""
    view, own = look.get_input(obj, "View"), to_pixels @ np.array(obj.matrix_world)
    if view in ("Sphere", "Polyhedron"):
        return [Ball(own)] if view == "Sphere" else []
    facing = Matrix.Rotation(places.FRONT, 4, "X")
    if camera is not None:
        relative = obj.matrix_world.inverted_safe() @ camera.matrix_world
        facing = relative.to_quaternion().to_matrix().to_4x4()

    def chart(matrix: Matrix) -> Chart:
        return Chart(own @ np.array(matrix), _upright(obj), _source(obj), reach(obj, t))

    if view == "Gnomonic":
        plane = Matrix.Translation((0, -places.PLANE_DROP, 0))
        plane @= Matrix.Rotation(pi / 2 + places.PLANE_TILT, 4, "X")
        return [chart(facing @ plane @ Matrix.Scale(places.PLANE_RADIUS, 4))]
    disc = facing @ Matrix.Scale(places.CHART_RADIUS, 4)
    if view == "Stereographic":
        return [chart(disc)]
    shrink = Matrix.Scale(min(look.get_input(obj, "Frame Width") / places.PAIR_WIDTH, 1), 4)
    right = facing @ Vector((places.PAIR_OFFSET, 0, 0))
    if look.get_input(obj, "Flat View") == "Polyhedron":
        return [Ball(own @ np.array(shrink @ Matrix.Translation(right)))]
    ball = Ball(own @ np.array(shrink @ Matrix.Translation(-right)))
    x, y, _ = _upright(obj) @ np.array(right)
    spin = Matrix.Rotation(np.arctan2(y, x), 4, "Z")
    return [ball, chart(shrink @ Matrix.Translation(right) @ disc @ spin)]


def shown_pole(obj: Object) -> Floats:
    """The north that the modifier draws, which may have been nudged."""
    if look.get_input(obj, "Pole Is World Up"):
        return transforms.world_up(obj)
    pole = np.array(look.get_input(obj, "Pole"))
    return unit(pole) if pole.any() else drawings.pole_of(obj)


def _upright(obj: Object) -> Floats:
    x, y, z = shown_pole(obj)
    axis = Vector((y, -x, 0)) if x or y else Vector((0, 1, 0))  # Blender's choice, for −Z.
    return np.array(Matrix.Rotation(np.arctan2(np.hypot(x, y), z), 3, axis.normalized()))


def _source(obj: Object) -> float:
    view = look.get_input(obj, "View")
    flat = look.get_input(obj, "Flat View") if view == "Side by Side" else view
    return _GNOMONIC if flat == "Gnomonic" else _STEREOGRAPHIC


def reach(obj: Object, t: "core.SphereTriangulation") -> float:
    """The radius that a flat view takes in. As in the nodes, it is fitted to the drawing."""
    rules, source, zoom = core.picture_rules, _source(obj), look.get_input(obj, "Zoom")
    points = unit(t.vertices) @ _upright(obj).T
    a, b = points[t.graph_edges.T]
    normals = unit(np.cross(a, b - a))
    crests = (np.cross(normals, a)[:, 2] > 0) & (np.cross(normals, b)[:, 2] < 0)
    top = np.hypot(*normals[crests, :2].T).max(initial=points[: t.graph_vertices, 2].max())
    rim = rules.rim_height(rules.NUMPY, top, t.graph_vertices, source, zoom)
    return float(np.sqrt(1 - rim * rim) / (source - rim))

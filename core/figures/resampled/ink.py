"""The lines, the dots, the equator and the axis, as meshes whose triangles stay the same."""

import numpy as np
from scipy.spatial import ConvexHull

from ...geometry.arrays import Floats, Ints, angles, cross, determinants, wide
from ...picture import PICTURE, rules
from ...picture.algebra import NUMPY
from ..pen import room_at
from ..style import FigureStyle, switched_on
from .poses import Parts, Pose, along_arcs, counted, safe_unit

_DENSE = 600
"""With more vertices than this, marks are too small for their facets to show."""

_DASHES, _DASH = 48, 0.6
_AXIS = ((-1.13, 0.0), (-1.13, 0.007), (1.09, 0.007), (1.09, 0.028), (1.17, 0.0))
"""Heights and radii: a rod through both poles, with an arrowhead for north."""


class Marks:
    """A tube along each edge and a ball on each vertex.

    Attributes
    ----------
    triangles : (t, 3)
        Of the points that ``points`` gives.
    owners : (t,)
        The edge that each belongs to; or the number of edges, plus the dot.
    size
        The number of points.
    """

    def __init__(self, edges: Parts, cuts: Ints, dots: Parts, style: FigureStyle) -> None:
        self._edges, self._dots, self._style = edges, dots, style
        dense = len(dots.rows) > _DENSE
        self._radius = float(rules.line_radius(NUMPY, len(dots.rows)))
        self._circle = _circle(3 if dense else 6)
        self._lines, ranks = counted(cuts + 1 if style.line_width else cuts * 0)
        self._shares = ranks / cuts[self._lines]
        joined = np.flatnonzero(self._shares < 1)
        tubes = _sleeves(joined, len(self._circle))
        tube_points = len(ranks) * len(self._circle)

        self._ball, facets = _ball(6 if dense else 32)
        self._balls = np.arange(len(dots.rows) if style.dot_size else 0, dtype=np.int64)
        balls = tube_points + wide(self._balls)[:, None, None] * len(self._ball) + facets
        self.triangles = np.concatenate([tubes, balls.reshape(-1, 3)])
        self.owners = np.concatenate(
            [
                np.repeat(self._lines[joined], 2 * len(self._circle)),
                np.repeat(len(edges.rows) + self._balls, len(facets)),
            ]
        )
        self.size = tube_points + len(self._balls) * len(self._ball)

    def points(self, pose: Pose) -> Floats:
        """(size, 3). A mark that the pose's stages do not use is shrunk to the origin."""
        radii = self._radii(pose)
        return np.concatenate([self._tubes(pose, radii), self._spheres(pose, radii)]).reshape(-1, 3)

    def _radii(self, pose: Pose) -> Floats:
        """The lines' radius at each vertex: less where the edges around it are short."""
        ends = self._edges.rows[pose.shows(self._edges)]
        room = room_at(ends, angles(*pose.points[ends.T]), len(pose.points))
        return self._radius * np.clip(room / self._radius / PICTURE.room, PICTURE.thinnest, 1.0)

    def _tubes(self, pose: Pose, radii: Floats) -> Floats:
        tails, heads = self._edges.rows[self._lines].T
        shares = self._shares[:, None]
        outward = along_arcs(pose.points[tails], pose.points[heads], self._shares)
        across = safe_unit(cross(pose.points[tails], pose.points[heads]))
        centres = outward
        if pose.roundness < 1:
            start, end = pose.model[tails], pose.model[heads]
            centres = pose.swollen(outward, start + (end - start) * shares)
            # A model's edge may run any way, so its rings are set square to it.
            heading = safe_unit(pose.swollen(cross(across, outward), safe_unit(end - start)))
            across = safe_unit(cross(outward, heading))
            outward = cross(heading, across)
        widths = self._style.line_width * self._edges.bold[self._lines, None]
        widths = widths * (radii[tails, None] * (1 - shares) + radii[heads, None] * shares)
        rings = _rings(centres, across * widths, outward * widths, self._circle)
        return (rings * pose.shows(self._edges)[self._lines, None, None]).reshape(-1, 3)

    def _spheres(self, pose: Pose, radii: Floats) -> Floats:
        at = self._dots.rows[self._balls, 0]
        sizes = radii[at] * PICTURE.dot * self._style.dot_size * self._dots.bold[self._balls]
        centres = pose.swollen(pose.points[at], pose.model[at])
        balls = centres[:, None] + sizes[:, None, None] * self._ball
        return (balls * pose.shows(self._dots)[self._balls, None, None]).reshape(-1, 3)


class Guides:
    """The dashed equator and the axis, which turn as one body. Attributes as for ``Marks``."""

    def __init__(self, vertices: int, style: FigureStyle) -> None:
        circle, (x, y, z) = _circle(6), np.eye(3)
        rings = np.empty((0, len(circle), 3))
        joined: list[int] = []
        if "equator" in switched_on(style):
            turns = np.add.outer(np.arange(_DASHES, dtype=np.float64), [0, _DASH]).ravel()
            turns *= 2 * np.pi / _DASHES
            points = np.column_stack([np.cos(turns), np.sin(turns), np.zeros(len(turns))])
            width = max(
                PICTURE.guide_line * float(rules.line_radius(NUMPY, vertices)), PICTURE.hairline
            )
            rings = _rings(points, np.tile(z * width, (len(points), 1)), points * width, circle)
            joined += range(0, len(rings), 2)
        if "poles" in switched_on(style):
            heights, radii = np.array(_AXIS, dtype=np.float64).T
            joined += range(len(rings), len(rings) + len(_AXIS) - 1)
            rod = _rings(np.outer(heights, z), np.outer(radii, y), np.outer(radii, x), circle)
            rings = np.concatenate([rings, rod])
        self._upright = rings.reshape(-1, 3)
        self.triangles = _sleeves(np.array(joined, dtype=np.int64), len(circle))
        self.owners = np.zeros(len(self.triangles), dtype=np.int64)
        self.size = len(self._upright)

    def points(self, pose: Pose) -> Floats:
        """(size, 3)."""
        return self._upright @ pose.axes


def _circle(sides: int) -> Floats:
    turns = np.arange(sides, dtype=np.float64) * (2 * np.pi / sides)
    return np.column_stack([np.sin(turns), np.cos(turns)])


def _rings(centres: Floats, left: Floats, up: Floats, circle: Floats) -> Floats:
    """(r, sides, 3): a ring around each centre, for a tube that runs along ``left × up``."""
    return centres[:, None] + circle @ np.stack([left, up], axis=1)


def _sleeves(joined: Ints, sides: int) -> Ints:
    """The triangles from each of some rings to the next."""
    here = np.arange(sides, dtype=np.int64)
    beside = np.roll(here, -1)
    band = np.concatenate(
        [
            np.column_stack([here, here + sides, beside]),
            np.column_stack([beside, here + sides, beside + sides]),
        ]
    )
    return (joined.astype(np.int64)[:, None, None] * sides + band).reshape(-1, 3)


def _ball(count: int) -> tuple[Floats, Ints]:
    """The hull of a Fibonacci lattice, a little enlarged to make up for its flat facets."""
    steps = np.arange(count, dtype=np.float64)
    heights, turns = 1 - (2 * steps + 1) / count, steps * np.pi * (3 - 5**0.5)
    radii = np.sqrt(1 - heights**2)
    points = np.column_stack([radii * np.cos(turns), radii * np.sin(turns), heights])
    facets = ConvexHull(points).simplices.astype(np.int64)
    inward = determinants(points, facets) < 0
    facets[inward] = facets[inward, ::-1]
    return points * (1 + 1.5 / count), facets

"""The lines and dots of a drawing and of its overlays, on the sphere and so for any view.

Sizes are multiples of the radius of the graph's lines.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ..analysis import directed_graphs, polar_region, shellability
from ..geometry.arrays import Floats, Ints, cross, dot, norm, unit
from ..geometry.poles import upright
from ..picture import PICTURE
from .style import FigureStyle, palette_of
from .subjects import Subject, edge_names

CHOSEN = 1.8
"""How much bolder an edge or a vertex is if it has a colour of its own."""

_STIPPLE = 0.8
_GOLDEN_ANGLE = np.pi * (3 - 5**0.5)


@dataclass(frozen=True, eq=False)
class Stroke:
    """Great-circle arcs through some points.

    It is as thin as the vertices in ``near`` ask, and has an arrowhead ``arrow`` of the way along
    its last arc.
    """

    stops: tuple[Floats, ...]
    colour: str
    width: float
    near: tuple[int, ...] = ()
    arrow: float | None = None


@dataclass(frozen=True, eq=False)
class Speck:
    """A dot that is no vertex."""

    point: Floats
    colour: str
    radius: float
    near: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Marks:
    """One layer's marks, and whether those behind the sphere are drawn too."""

    name: str
    strokes: list[Stroke]
    specks: list[Speck] = field(default_factory=list)
    see_through: bool = False


def witness_cycle(subject: Subject, pole: ArrayLike, style: FigureStyle) -> Ints | None:
    """The cycle of faces to show, if there is one and the style asks for it."""
    return shellability(subject.t, pole).cycle if style.witness else None


def marks(subject: Subject, pole: ArrayLike, style: FigureStyle, cycle: Ints | None) -> list[Marks]:
    """Every layer that the style asks for, from back to front."""
    t, palette = subject.t, palette_of(style)
    points = unit(t.vertices)

    def along(pairs: Ints, colour: str, width: float, arrow: float | None = None) -> list[Stroke]:
        return [Stroke((points[a], points[b]), colour, width, (a, b), arrow) for a, b in pairs]

    layers = []
    if style.longitudes:
        layers.append(_longitudes(points[subject.own], unit(np.asarray(pole)), palette.guide))
    if style.great_circles:
        layers.append(_great_circles(points[t.edges[:, 0]], points[t.edges[:, 1]], palette.legs))
    if cycle is not None:
        layers.append(_region(polar_region(t, cycle), palette.dual))
    directed = style.dual or style.primal or style.legs
    if directed or cycle is not None or style.highlight:
        # The directed graphs are the triangulation's, so they need its hidden edges.
        helpers = along(t.edges[~subject.drawn], palette.guide, PICTURE.helper_line)
        layers.append(Marks("helpers", helpers))
    layers.append(Marks("edges", _edges(subject, points, style), see_through=True))
    if style.seam:
        seam = along(t.edges[subject.on_seam & ~subject.drawn], palette.dual, PICTURE.seam_line)
        bends = np.flatnonzero(subject.bends).tolist()
        dots = [Speck(points[v], palette.dual, PICTURE.bend_dot, (v,)) for v in bends]
        layers.append(Marks("seam", seam, dots, see_through=True))
    graphs = directed_graphs(t, pole) if directed else None
    if graphs and style.primal:
        layers.append(Marks("primal", along(graphs.primal, palette.ink, 0, PICTURE.primal_arrow)))
    if graphs and style.legs:
        legs = along(graphs.legs, palette.legs, PICTURE.leg_line, PICTURE.leg_arrow)
        layers.append(Marks("legs", legs, see_through=True))
    if graphs and style.dual:
        layers.append(
            Marks("dual", *_crossings(subject, graphs.dual, palette.dual, PICTURE.dual_line))
        )
    if cycle is not None:
        steps = np.column_stack([cycle, np.roll(cycle, -1)])
        arrows = _crossings(subject, steps, palette.dual, PICTURE.cycle_line)
        layers.append(Marks("witness", *arrows, see_through=True))
    return layers


def _edges(subject: Subject, points: Floats, style: FigureStyle) -> list[Stroke]:
    ink, strokes = palette_of(style).ink, []
    for edge, name in edge_names(subject).items():
        a, b = subject.t.edges[edge].tolist()
        colour = style.edge_colours.get(name)
        strokes.append(
            Stroke((points[a], points[b]), colour or ink, CHOSEN if colour else 1, (a, b))
        )
    return sorted(strokes, key=lambda stroke: stroke.width)


def _longitudes(points: Floats, north: Floats, colour: str) -> Marks:
    axes = upright(north)
    level = points @ axes[:2].T
    level = level[norm(level) > 1e-9] @ axes[:2]
    width = PICTURE.longitude_line
    return Marks("longitudes", [Stroke((north, p, -north), colour, width) for p in unit(level)])


def _great_circles(tails: Floats, heads: Floats, colour: str) -> Marks:
    quarters = zip(tails, unit(cross(cross(tails, heads - tails), tails)), strict=True)
    strokes = [Stroke((a, b, -a, -b, a), colour, PICTURE.circle_line) for a, b in quarters]
    return Marks("great-circles", strokes)


def _crossings(
    subject: Subject, steps: Ints, colour: str, width: float
) -> tuple[list[Stroke], list[Speck]]:
    """Arrows from face to face by way of the middle of their edge, and a dot in each face."""
    faces, points = subject.t.faces.tolist(), unit(subject.t.vertices)
    inner, arrows = inner_points(subject), []
    for tail, head in steps.tolist():
        a, b = set(faces[tail]) & set(faces[head])
        stops = (inner[tail], unit(points[a] + points[b]), inner[head])
        arrows.append(Stroke(stops, colour, width, (a, b), PICTURE.dual_arrow))
    radius = PICTURE.face_dot * width
    return arrows, [Speck(inner[f], colour, radius, tuple(faces[f])) for f in np.unique(steps)]


def inner_points(subject: Subject) -> Floats:
    """For each triangle a point from which all of it can be seen: as a rule, its incentre."""
    corners = unit(subject.t.vertices)[subject.t.faces]
    following = corners[:, [1, 2, 0]]
    normals = cross(corners, following - corners)
    inner = (corners * norm(normals)[:, [1, 2, 0], None]).sum(axis=1)
    if subject.t.everted is not None:
        inner[subject.t.everted] *= -1
    # Near a hemisphere that sum vanishes, but the three sides' normals agree.
    normals /= np.maximum(norm(normals), 1e-300)[..., None]
    wide = (dot(normals, normals[:, [1, 2, 0]]) > 0).all(axis=1)
    inner[wide] = normals[wide].sum(axis=1)
    return unit(inner)


def _region(corners: Floats, colour: str) -> Marks:
    """A polar region's outline, and the points of a Fibonacci lattice that lie in it."""
    if len(corners) < 3:
        return Marks("polar-region", [])
    steps = np.arange(PICTURE.stipples, dtype=np.float64)
    heights, turns = 1 - (2 * steps + 1) / len(steps), steps * _GOLDEN_ANGLE
    radii = np.sqrt(1 - heights**2)
    lattice = np.column_stack([radii * np.cos(turns), radii * np.sin(turns), heights])
    inside = (lattice @ cross(corners, np.roll(corners, -1, axis=0)).T > 0).all(axis=1)
    outline = Stroke((*corners, corners[0]), colour, PICTURE.longitude_line)
    return Marks("polar-region", [outline], [Speck(p, colour, _STIPPLE) for p in lattice[inside]])

"""A drawing as an SVG figure."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.transform import Rotation

from ..arguments import check_triangulation
from ..errors import InputError
from ..geometry.arrays import Floats, Ints, cross, norm, unit
from ..geometry.poles import UP, as_pole, upright
from ..geometry.triangulation import SphereTriangulation
from ..progress import Progress, part, report
from .fills import COLOURINGS, paled, regions
from .lens import RADIUS, Lens, Piece, areas_from_below, pair
from .palettes import PALETTES
from .pen import Arcs, Pen, text

_SOURCES = {"sphere": None, "stereographic": 1.0, "gnomonic": 0.0}
_HALF = RADIUS + 45
_DISC = f"M{RADIUS:g} 0" + "".join(
    f"A{RADIUS:g} {RADIUS:g} 0 0 1 {x:g} 0" for x in (-RADIUS, RADIUS)
)
_JOG = Rotation.from_rotvec([1.3e-9, 0.7e-9, 0.0]).as_matrix()
"""Too small to see; it takes the hidden centre of a picture off any vertex or edge."""


@dataclass(frozen=True)
class FigureStyle:
    """How ``figure_svg`` draws.

    Attributes
    ----------
    palette
        A name in ``PALETTES``.
    colouring
        ``"neighbours"`` (they differ), ``"kind"`` (polar, up or down), ``"order"`` (of shelling)
        or ``"plain"``.
    line_width, dot_size
        Multiples of the sizes that suit the number of vertices.
    zoom
        Enlarges the middle of a flat view. At 1 the view fits the drawing.
    equator
        Whether to draw it.

    Examples
    --------
    >>> sm.FigureStyle(palette="Greys", colouring="kind").equator
    True
    """

    palette: str = "Pastel"
    colouring: str = "neighbours"
    line_width: float = 1.0
    dot_size: float = 1.0
    zoom: float = 1.0
    equator: bool = True

    def __post_init__(self) -> None:
        _check_choice("palette", self.palette, PALETTES)
        _check_choice("colouring", self.colouring, COLOURINGS)
        for name, low in (("line_width", 0.0), ("dot_size", 0.0), ("zoom", 0.01)):
            value = getattr(self, name)
            if not isinstance(value, Real) or not low <= float(value) <= 1000:
                raise InputError(f"{name} must be a number from {low:g} to 1000, not {value!r}.")


def figure_svg(
    t: SphereTriangulation,
    view: str = "sphere",
    pole: ArrayLike = UP,
    *,
    eye: ArrayLike = (0.0, -0.94, 0.34),
    up: ArrayLike = UP,
    style: FigureStyle | None = None,
    labels: Sequence[str | None] | None = None,
    title: str = "",
    progress: Progress = None,
) -> str:
    """The text of an SVG file that shows ``t``, each edge as its true ellipse, circle or line.

    Parameters
    ----------
    t
        The drawing. Only its own edges and vertices are drawn.
    view
        ``"sphere"``, with the far side dashed; or ``"stereographic"`` or ``"gnomonic"``, seen
        from below and cut off at a circle.
    pole : (3,)
        North.
    eye, up : (3,)
        For the sphere: the direction toward the viewer, and one that points up the page.
    style
        Colours and sizes.
    labels
        For each vertex, text to write on it; ``""`` for a plain dot, ``None`` for no dot.
    title
        The figure's name, for screen readers and browser tabs.
    progress
        Called with a fraction and a label. Returning ``False`` cancels.

    Returns
    -------
    str
        The file's text, to be saved as UTF-8.

    Examples
    --------
    >>> text = sm.figure_svg(sm.examples.schonhardt(0.3), "stereographic", title="a < b")
    >>> "<title>a &lt; b</title>" in text
    True
    """
    check_triangulation(t)
    _check_choice("view", view, _SOURCES)
    if not isinstance(style, FigureStyle | None):
        raise InputError(f"The style must be a FigureStyle, not {style!r}.")
    style, north = style or FigureStyle(), unit(as_pole(pole))
    if not isinstance(labels, Sequence | np.ndarray | None):
        raise InputError(f"The labels must be a list, not {type(labels).__name__}.")
    if labels is not None and len(labels) != len(t.vertices):
        raise InputError(f"There are {len(t.vertices):,} vertices but {len(labels):,} labels.")
    source, palette = _SOURCES[view], PALETTES[style.palette]
    frame = _JOG @ (_eye_frame(eye, up) if source is None else upright(north))
    points = unit(t.vertices) @ frame.T
    left, right = t.face_polygons[t._topology.edge_faces].T
    edges = t.edges[left != right]
    lens = Lens()
    if source is not None:
        lens = Lens.fitted(source, points[edges[:, 0]], points[edges[:, 1]], style.zoom)
    arcs = _cut(lens, points, t.edges, part(progress, 0.0, 0.6))
    pen = Pen(lens, palette, points, edges)
    loops, colours = regions(t, pole, style.colouring, palette)
    body = [
        *_faces(pen, arcs, loops, colours, part(progress, 0.6, 0.9)),
        *(pen.equator(upright(north) @ frame.T) if style.equator else ()),
        f'<circle r="{RADIUS:g}" fill="none" stroke="{palette.guide}" stroke-width="2.5"/>',
        *pen.lines(arcs, style.line_width),
        *pen.dots(labels, style.dot_size),
    ]
    report(progress, 1.0, "Writing")
    box = f"{-_HALF:g} {-_HALF:g} {2 * _HALF:g} {2 * _HALF:g}"
    head = f'<svg xmlns="http://www.w3.org/2000/svg" width="545" height="545" viewBox="{box}">'
    named = [f"<title>{text(title)}</title>"] if title else []
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', head, *named, *body, "</svg>\n"])


def _check_choice(name: str, value: object, choices: Iterable[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"The {name} must be one of {', '.join(choices)}; not {value!r}.")


def _eye_frame(eye: ArrayLike, up: ArrayLike) -> Floats:
    """The rotation that puts the eye at −Z and the top of the page at −Y."""
    try:
        toward, above = unit(as_pole(eye)), unit(as_pole(up))
    except InputError as error:
        raise InputError("eye and up must each be three finite numbers, not all zero.") from error
    right = cross(above, toward)
    right = unit(right) if norm(right) > 1e-9 else upright(toward)[0]
    return np.array([right, cross(right, toward), -toward])


def _cut(lens: Lens, points: Floats, edges: Ints, progress: Progress) -> Arcs:
    arcs = {}
    for done, (a, b) in enumerate(edges.tolist()):
        if done % 2000 == 0:
            report(progress, done / len(edges), "Drawing edges")
        arcs[a, b] = lens.pieces(points[a], points[b])
    return arcs


def _faces(
    pen: Pen,
    arcs: Arcs,
    loops: Sequence[Sequence[int]],
    colours: list[str],
    progress: Progress,
) -> Iterator[str]:
    """Each region's outline, pressed into the rim. The one around +Z is the rest of the disc."""
    tails = np.concatenate([np.asarray(loop) for loop in loops])
    heads = np.array([vertex for loop in loops for vertex in (*loop[1:], loop[0])])
    owners = np.repeat(np.arange(len(loops), dtype=np.int64), [len(loop) for loop in loops])
    areas = np.bincount(owners, areas_from_below(pen.points[tails], pen.points[heads]))
    outer = int(areas.argmin())
    areas[outer] += 4 * np.pi
    yield '<g id="faces" fill-rule="evenodd">'
    for region, (loop, colour) in enumerate(zip(loops, colours, strict=True)):
        if region % 2000 == 0:
            report(progress, region / len(loops), "Drawing faces")
        pieces: list[Piece] = []
        for a, b in zip(loop, (*loop[1:], loop[0]), strict=True):
            pieces += arcs[a, b] if a < b else [piece.reversed() for piece in arcs[b, a][::-1]]
        if region == outer or any(piece.shown for piece in pieces) or _circles_the_rim(pieces):
            path = f"M{pair(pen.lens.pressed(pieces[0].start))}"
            path += "".join(map(pen.lens.outline, pieces)) + "Z" + _DISC * (region == outer)
            yield f'<path fill="{paled(colour, areas[region], pen.palette)}" d="{path}"/>'
    yield "</g>"


def _circles_the_rim(pieces: list[Piece]) -> bool:
    return abs(sum(piece.turn for piece in pieces)) > np.pi

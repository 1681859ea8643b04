"""The options of a figure and of the player."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Integral, Real
from typing import Any

import numpy as np

from ..arguments import flag, one_of, whole
from ..errors import InputError
from ..picture import OVERLAYS, PALETTES, PICTURE, Palette

COLOURINGS = ("neighbours", "kind", "order", "plain")
SWITCHES = tuple(name for name, overlay in OVERLAYS.items() if overlay.label)
"""The overlays that the user switches."""


@dataclass(frozen=True)
class FigureStyle:
    """How a figure or the player draws. Colours are ``"#rrggbb"``.

    Attributes
    ----------
    palette
        A name in ``PALETTES``, or a ``Palette`` of your own.
    colouring
        ``"neighbours"`` (they differ), ``"kind"`` (polar, up or down), ``"order"`` (of shelling)
        or ``"plain"``.
    line_width, dot_size
        Multiples of the sizes that suit the number of vertices.
    zoom
        Enlarges the middle of a flat view. At 1 the view fits the drawing.
    equator, poles, longitudes
        Whether to draw the equator, the axis through the poles, and each vertex's longitude.
    dual, primal, legs
        Whether to draw each of the graphs that ``directed_graphs`` gives.
    witness
        Whether to draw, if the drawing is not shellable, a cycle of faces and its polar region.
    seam
        Whether to draw a one-bend morph's seam and its bends.
    great_circles
        Whether to draw the whole great circle through each edge, hidden ones too.
    highlight
        Triangles to light up, as numbers in ``t.faces``, such as ``sinkability(t).faces``. The rest
        pale. In a morph they are the first stage's, and are lit until it moves.
    face_colours
        Colours that take the colouring's place: a dict from the numbers in ``t.face_polygons``,
        or a list with a colour or ``None`` for each.
    edge_colours, vertex_colours
        Dicts from pairs of vertices, and from vertices. These are drawn bolder, in their colour.
    latex_labels
        Whether TikZ and Ipe get the labels as LaTeX source, such as ``"$v_1$"``, and not as text.
    base_colours
        As ``face_colours``, but these pale as the colouring's own do.
    pale
        Whether all pales that has no colour in ``face_colours``, ``edge_colours`` or
        ``vertex_colours``.
    show
        More overlays to draw, by their names in ``OVERLAYS``.

    Examples
    --------
    >>> sm.FigureStyle(palette="Greys", colouring="kind", edge_colours={(0, 1): "#c81e32"}).equator
    True
    """

    palette: str | Palette = "Pastel"
    colouring: str = "neighbours"
    line_width: float = 1.0
    dot_size: float = 1.0
    zoom: float = 1.0
    equator: bool = True
    poles: bool = False
    longitudes: bool = False
    dual: bool = False
    primal: bool = False
    legs: bool = False
    witness: bool = False
    seam: bool = False
    face_colours: Mapping[int, str] = field(default_factory=dict, hash=False)
    edge_colours: Mapping[tuple[int, int], str] = field(default_factory=dict, hash=False)
    vertex_colours: Mapping[int, str] = field(default_factory=dict, hash=False)
    latex_labels: bool = False
    great_circles: bool = False
    highlight: Sequence[int] = ()
    base_colours: Mapping[int, str] = field(default_factory=dict, hash=False)
    pale: bool = False
    show: Sequence[str] = ()

    def __post_init__(self) -> None:
        if isinstance(self.palette, Palette):
            _check_palette(self.palette)
        else:
            one_of(self.palette, "palette", list(PALETTES))
        one_of(self.colouring, "colouring", COLOURINGS)
        for name, low in (("line_width", 0.0), ("dot_size", 0.0), ("zoom", 0.01)):
            value = getattr(self, name)
            if not isinstance(value, Real) or not low <= float(value) <= 1000:
                raise InputError(f"{name} must be a number from {low:g} to 1000, not {value!r}.")
        for name in (*SWITCHES, "latex_labels", "pale"):
            flag(getattr(self, name, False), name)
        if not isinstance(self.show, list | tuple):
            raise InputError(f"show must be a list of names, not {type(self.show).__name__}.")
        object.__setattr__(self, "show", tuple(one_of(n, "overlay", SWITCHES) for n in self.show))
        for name in ("face_colours", "edge_colours", "vertex_colours", "base_colours"):
            object.__setattr__(self, name, _chosen(name, getattr(self, name)))
        lit = self.highlight
        if not (isinstance(lit, Sequence) or np.ndim(lit) == 1):
            raise InputError(f"highlight must be a list of faces, not {type(lit).__name__}.")
        object.__setattr__(self, "highlight", tuple(whole(f, "highlighted face", 0) for f in lit))


def switched_on(style: FigureStyle) -> set[str]:
    """The names of the overlays that a style asks for."""
    return {name for name in SWITCHES if getattr(style, name, False)} | set(style.show)


def palette_of(style: FigureStyle) -> Palette:
    """The style's palette, whether it is named or given."""
    return PALETTES[style.palette] if isinstance(style.palette, str) else style.palette


def style_on_a_map(style: FigureStyle) -> FigureStyle:
    """The graph lies thinly on a direction map, so that the regions show."""
    thin = PICTURE.helper_line
    return replace(style, line_width=thin * style.line_width, dot_size=thin * style.dot_size)


def checked_style(style: object) -> FigureStyle:
    """A caller's ``style`` argument, or the default for ``None``."""
    if not isinstance(style, FigureStyle | None):
        raise InputError(f"The style must be a FigureStyle, not {style!r}.")
    return style or FigureStyle()


def _check_colour(name: str, colour: object) -> None:
    if not isinstance(colour, str) or not re.fullmatch("#[0-9a-fA-F]{6}", colour):
        raise InputError(f'Each colour in {name} must be like "#77aadd", not {colour!r}.')


def _check_palette(palette: Palette) -> None:
    for name, least in (("faces", 1), ("kinds", 4), ("ramp", 2)):
        colours = getattr(palette, name)
        if not isinstance(colours, tuple | list) or len(colours) < least:
            raise InputError(f"The palette's {name} must be a list of {least} or more colours.")
        for colour in colours:
            _check_colour(f"the palette's {name}", colour)
    for name in ("blank", "ink", "guide", "dual", "legs"):
        _check_colour(f"the palette's {name}", getattr(palette, name))


def _chosen(name: str, given: object) -> dict[Any, str]:
    """A copy of some chosen colours, by number or by pair of numbers with the lower first."""
    by_pair = name == "edge_colours"
    if isinstance(given, Sequence | np.ndarray) and not isinstance(given, str) and not by_pair:
        given = dict(enumerate(given))
    if not isinstance(given, Mapping):
        raise InputError(f"{name} must be a dict of colours, not {type(given).__name__}.")
    colours = {}
    for key, colour in given.items():
        parts = key if by_pair and isinstance(key, tuple) else (key,)
        if len(parts) != 1 + by_pair or not all(isinstance(p, Integral) for p in parts):
            wanted = "a pair of vertex numbers" if by_pair else "a whole number"
            raise InputError(f"Each key of {name} must be {wanted}, not {key!r}.")
        if colour is not None:
            _check_colour(name, colour)
            colours[tuple(sorted(map(int, parts))) if by_pair else int(key)] = str(colour)
    return colours

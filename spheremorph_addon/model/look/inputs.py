"""The inputs of the drawing's modifier."""

from dataclasses import dataclass
from typing import Any

from ....core import OVERLAYS
from ....core import PALETTES as READY_MADE
from .shared import linear

VIEWS = ("Sphere", "Stereographic", "Gnomonic", "Polyhedron", "Side by Side")
BESIDE = ("Stereographic", "Gnomonic", "Polyhedron")
COLOURINGS = ("Neighbours Differ", "Face Kind", "Shelling Order", "Plain", "Model", "Shape")
PALETTES = (*READY_MADE, "Your Own")

OWN_COLOURS = {
    f"Colour {place}": code
    for place, code in enumerate(
        ("#6fa8d6", "#f2a35e", "#f5e08c", "#e895b3", "#a5dbe6", "#7cc49a", "#b3a0de"), 1
    )
}
"""The inputs that make the user's own palette, and what they start as."""

SKETCHED = 800
"""Vertices above which the viewport draws a sketch."""

MAX_LABELS = 2500
LONGEST_LABEL = 24


@dataclass(frozen=True)
class Input:
    """One input. A ``style`` input is a matter of taste, and passes from a drawing to its morph."""

    default: Any
    description: str
    bounds: tuple[float, float] | None = None
    items: tuple[str, ...] = ()
    style: bool = True


def _menu(items: tuple[str, ...], description: str) -> Input:
    return Input(items[0], description, items=items)


SWITCHES = {name: f"Show {overlay.label}" for name, overlay in OVERLAYS.items() if overlay.label}
"""The input that switches each overlay, by the overlay's name."""


def _switches(*names: str) -> dict[str, Input]:
    return {SWITCHES[n]: Input(OVERLAYS[n].default, OVERLAYS[n].description) for n in names}


INPUTS = {
    "View": _menu(VIEWS, "How the drawing is shown. Flat views face the scene's camera"),
    "Flat View": _menu(BESIDE, "What Side by Side puts beside the sphere"),
    "Fade Far Side": Input(
        False, "Show the far side's edges faintly through the sphere, as the camera sees them"
    ),
    "Zoom": Input(1.0, "Enlarge the middle of a flat view. At 1 it fits the drawing", (0.1, 100)),
    "Colour By": _menu(
        COLOURINGS,
        "What the colours of the faces mean. Face Kind tells the polar faces, up-faces (a corner "
        "due north of the opposite edge) and down-faces apart. Model is the model's own "
        "texture, vertex colours or materials; Shape blends by the way that its surface faces",
    ),
    "Palette": _menu(
        PALETTES, "The colours. Each ready-made palette is safe for colour-blind viewers"
    ),
    "Line Width": Input(1.0, "Thickness of lines. At 1 it suits the number of vertices", (0, 10)),
    "Dot Size": Input(1.0, "Size of vertices. At 1 it suits the number of vertices", (0, 10)),
    **_switches("poles", "equator", "longitudes"),
    "Show Labels": Input(False, "Write each vertex's name or number on it, for the first 2,500"),
    **_switches("dual", "primal", "legs", "witness", "seam"),
    "Shelling": Input(False, "Colour only the faces that have been shelled", style=False),
    "Shelled": Input(
        1.0, "How far the shelling has got. At 1 it is done, or stuck", (0, 1), style=False
    ),
    "Inflate": Input(1.0, "From the model at 0 to its sphere drawing at 1", (0, 1), style=False),
    "Layout": Input(0, "Which of a morph's triangulations is in use", (0, 23), style=False),
    "Pole": Input((0.0, 0.0, 1.0), "North, in the object's own space", style=False),
    "Pole Is World Up": Input(False, "Take the scene's +Z for north instead", style=False),
    "Frame Width": Input(
        2.4,
        "Half the camera's width in radii, which Side by Side shrinks to fit",
        (0.5, 10),
        style=False,
    ),
    "Names": Input("", "The labels, one on each line. Without them, numbers", style=False),
    "Highlight": Input(False, "Light up the faces that prove a No, and pale the rest", style=False),
    "Pale the Rest": Input(False, "Pale all that has no colour of your choosing"),
    **_switches("great_circles"),
    "Quick Viewport": Input(
        True,
        "Above 800 vertices, let the viewport draw plainer lines and no dots, so that it scrubs "
        "smoothly. Renders are always drawn in full",
    ),
    "Texture": Input(None, "The image that Colour By Model shows", style=False),
    **{
        name: Input((*linear(code), 1.0), "A colour of your own palette")
        for name, code in OWN_COLOURS.items()
    },
    "Line Colour": Input((*linear("#1c2238"), 1.0), "Lines and dots, in your own palette"),
    "Findings": Input(
        0,
        "Which of a clip's shellings and witnesses to show, or 0 for none",
        (0, 9999),
        style=False,
    ),
    "In the Plane": Input(
        False, "Show only the gnomonic projection, whatever the view", style=False
    ),
    **_switches(*SWITCHES),  # Any that has no place above.
}
"""Saved keyframes find an input by its place, so new ones go at the end."""

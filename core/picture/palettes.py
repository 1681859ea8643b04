"""Colours that stay apart under protanopia, deuteranopia and tritanopia."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType


@dataclass(frozen=True)
class Palette:
    """Colours as ``"#rrggbb"``, in sRGB.

    Attributes
    ----------
    faces
        One for each number that ``face_colours`` gives.
    kinds
        For the north face, the south face, up-faces and down-faces.
    ramp
        Evenly spaced stops, from the first face of a shelling order to the last.
    blank
        For a face that has no colour yet.
    ink, guide
        For the graph, and for the equator, longitudes and axis.
    dual, legs
        For the directed dual graph and the seam, and for the legs of down-faces.

    Examples
    --------
    >>> sm.PALETTES["Pastel"].faces[0]
    '#77aadd'
    """

    faces: tuple[str, ...]
    kinds: tuple[str, ...]
    ramp: tuple[str, ...]
    blank: str = "#eef0f4"
    ink: str = "#1c2238"
    guide: str = "#737d96"
    dual: str = "#c81e32"
    legs: str = "#1453d1"


PALETTES: Mapping[str, Palette] = MappingProxyType(
    {
        # Six colours of Paul Tol's light scheme, and a violet.
        "Pastel": Palette(
            faces=("#77aadd", "#ee8866", "#eedd88", "#ffaabb", "#99ddff", "#44bb99", "#b78af4"),
            kinds=("#e6defa", "#ee8866", "#eedd88", "#77aadd"),
            ramp=("#fdf3c0", "#c5e5b4", "#7fcdc9", "#6ea3dc", "#9670bd"),
        ),
        # Masataka Okabe and Kei Ito's Color Universal Design set.
        "Vivid": Palette(
            faces=("#56b4e9", "#e69f00", "#f0e442", "#cc79a7", "#0072b2", "#009e73", "#d55e00"),
            kinds=("#cc79a7", "#d55e00", "#f0e442", "#56b4e9"),
            ramp=("#f0e442", "#8fd06a", "#2bb08e", "#1f88b4", "#5560ad"),
        ),
        "Greys": Palette(
            faces=("#e2e2e2", "#989898", "#fafafa", "#b0b0b0", "#818181", "#c9c9c9", "#6b6b6b"),
            kinds=("#fafafa", "#818181", "#dadada", "#adadad"),
            ramp=("#eaeaea", "#cccccc", "#adadad", "#8f8f8f", "#727272"),
            blank="#ffffff",
        ),
    }
)
"""The palettes by name. The first is the default."""

MAP_LEVELS = (("Neither", "#c3c3c6"), ("Only sinkable", "#3f87dc"), ("Shellable", "#f9da38"))
"""The legend of a direction map, from the worst poles to the best."""

RADIUS_LEVELS = (
    ("Radius over 1.5", "#96969c"),
    ("Radius 1–1.5", "#d0d0d3"),
    ("Radius 0.67–1", "#2f6fc4"),
    ("Radius 0.33–0.67", "#6aa5e6"),
    ("Radius 0–0.33", "#b3d6f7"),
    MAP_LEVELS[-1],
)
"""The same for a map that is shaded by the spectral radius."""

"""The regions of a figure, and the colour of each."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..analysis.directed_graphs import directed_graphs
from ..geometry.triangulation import SphereTriangulation
from .colouring import face_colours
from .palettes import Palette
from .picture import PICTURE

COLOURINGS = ("neighbours", "kind", "order", "plain")


def regions(
    t: SphereTriangulation, pole: ArrayLike, colouring: str, palette: Palette
) -> tuple[Sequence[Sequence[int]], list[str]]:
    """Loops of vertices and their colours: triangles if coloured by kind, otherwise polygons."""
    if colouring == "kind":
        kinds = directed_graphs(t, pole).face_kinds
        return t.faces.tolist(), [palette.kinds[kind] for kind in kinds]
    if colouring == "neighbours":
        return t.polygons, [palette.faces[colour] for colour in face_colours(t)]
    colours = [palette.blank] * len(t.polygons)
    if colouring == "order":
        order = directed_graphs(t, pole).partial_order
        stops = np.arange(len(order), dtype=np.int64) / (len(t.faces) - 1) * (len(palette.ramp) - 1)
        for polygon, stop in zip(t.face_polygons[order[::-1]], stops[::-1], strict=True):
            low = min(int(stop), len(palette.ramp) - 2)
            colours[polygon] = blend(palette.ramp[low], palette.ramp[low + 1], stop - low)
    return t.polygons, colours


def paled(colour: str, area: float, palette: Palette) -> str:
    """A region pales as it grows to a hemisphere and everts, as it does in Blender."""
    share = PICTURE.palest * min((area - PICTURE.pale_from) / (2 * np.pi - PICTURE.pale_from), 1.0)
    return blend(colour, palette.blank, share) if share > 0 else colour


def blend(first: str, second: str, share: float) -> str:
    """A colour between two others, mixed in linear light as Blender mixes them."""
    codes = np.array([list(bytes.fromhex(code[1:])) for code in (first, second)]) / 255
    a, b = np.where(codes <= 0.04045, codes / 12.92, ((codes + 0.055) / 1.055) ** 2.4)
    light = a + (b - a) * share
    mixed = np.where(light <= 0.0031308, light * 12.92, 1.055 * light ** (1 / 2.4) - 0.055)
    return "#" + np.round(255 * mixed).astype(np.uint8).tobytes().hex()

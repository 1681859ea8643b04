"""The regions of a figure: their colours, and their outlines."""

from collections import defaultdict

import numpy as np
from numpy.typing import ArrayLike

from ..analysis.directed_graphs import directed_graphs
from ..geometry.arrays import Floats, Ints
from ..geometry.triangulation import SphereTriangulation, topology
from ..picture import PICTURE
from ..progress import Progress, report
from .colouring import face_colours
from .lens import RIM, Lens, Piece, areas_from_below
from .sheet import Curve, Fill
from .style import FigureStyle, palette_of


def triangle_colours(t: SphereTriangulation, pole: ArrayLike, style: FigureStyle) -> list[str]:
    """The colour of each triangle, before it pales."""
    palette, owners = palette_of(style), t.face_polygons.tolist()
    if style.colouring == "kind":
        colours = [palette.kinds[kind] for kind in directed_graphs(t, pole).face_kinds]
    elif style.colouring == "neighbours":
        colours = [palette.faces[i % len(palette.faces)] for i in face_colours(t)[owners]]
    else:
        by_order = style.colouring == "order"
        order = directed_graphs(t, pole).partial_order.tolist() if by_order else []
        ramp, shades = palette.ramp, {}
        for rank, face in enumerate(order):
            if owners[face] not in shades:
                stop = rank / (len(owners) - 1) * (len(ramp) - 1)
                low = min(int(stop), len(ramp) - 2)
                shades[owners[face]] = blend(ramp[low], ramp[low + 1], stop - low)
        colours = [shades.get(owner, palette.blank) for owner in owners]
    chosen = style.face_colours
    return [chosen.get(owner, colour) for owner, colour in zip(owners, colours, strict=True)]


def fills(
    t: SphereTriangulation,
    points: Floats,
    lens: Lens,
    arcs: list[list[Piece]],
    colours: list[str],
    blank: str,
    progress: Progress,
) -> list[Fill]:
    """One shape for the triangles of each polygon that share a colour, pressed into the rim.

    ``arcs`` has the pieces of each of ``t.edges``. The region around +Z is the rest of the disc.
    """
    corners = points[t.faces]
    areas = areas_from_below(corners, corners[:, [1, 2, 0]]).sum(axis=1)
    outer = int(areas.argmin())
    areas[outer] += 4 * np.pi
    polygon_areas = np.bincount(t.face_polygons, areas)
    keys = list(zip(t.face_polygons.tolist(), colours, strict=True))
    numbers = {key: number for number, key in enumerate(sorted(set(keys)))}
    regions = np.array([numbers[key] for key in keys], dtype=np.int64)
    rims = region_rims(t, regions)
    shapes = []
    for (polygon, colour), region in numbers.items():
        if region % 2000 == 0:
            report(progress, region / len(numbers), "Drawing faces")
        loops = [
            [piece for edge, forward in rim for piece in _along(arcs[edge], forward)]
            for rim in rims[region]
        ]
        pieces = [piece for loop in loops for piece in loop]
        circles_the_rim = abs(sum(piece.turn for piece in pieces)) > np.pi
        if region == regions[outer] or circles_the_rim or any(piece.shown for piece in pieces):
            curves = [
                Curve(lens.pressed(loop[0].start), [s for p in loop for s in lens.outline(p)])
                for loop in loops
                if loop
            ]
            curves += [RIM] if region == regions[outer] else []
            shapes.append(Fill(curves, _paled(colour, polygon_areas[polygon], blank)))
    return shapes


def _along(pieces: list[Piece], forward: bool) -> list[Piece]:
    return pieces if forward else [piece.reversed() for piece in pieces[::-1]]


def region_rims(t: SphereTriangulation, regions: Ints) -> dict[int, list[list[tuple[int, bool]]]]:
    """Each region's boundary as closed walks of edges, each with whether it is taken forward.

    A region may have holes, touch itself at a vertex, or be the whole sphere. Any split of its
    boundary into closed walks fills the same points.
    """
    sides = regions[topology(t).edge_faces]
    leaving: dict[tuple[int, int], list[tuple[int, int, bool]]] = defaultdict(list)
    for edge, ((a, b), (left, right)) in enumerate(
        zip(t.edges.tolist(), sides.tolist(), strict=True)
    ):
        if left != right:
            leaving[left, a].append((b, edge, True))
            leaving[right, b].append((a, edge, False))
    rims = defaultdict(list)
    for region, vertex in leaving:
        walk = []
        # As many sides enter a vertex as leave it, so a walk can only end where it began.
        while leaving[region, vertex]:
            vertex, edge, forward = leaving[region, vertex].pop()
            walk.append((edge, forward))
        if walk:
            rims[region].append(walk)
    return rims


def _paled(colour: str, area: float, blank: str) -> str:
    """A polygon pales as it grows to a hemisphere and everts. A witness does not."""
    if colour in (PICTURE.cycle_fill, PICTURE.highlight_fill):
        return colour
    share = PICTURE.palest * min((area - PICTURE.pale_from) / (2 * np.pi - PICTURE.pale_from), 1.0)
    return blend(colour, blank, share) if share > 0 else colour


def blend(first: str, second: str, share: float) -> str:
    """A colour between two others, mixed in linear light as Blender mixes them."""
    codes = np.array([list(bytes.fromhex(code[1:])) for code in (first, second)]) / 255
    a, b = np.where(codes <= 0.04045, codes / 12.92, ((codes + 0.055) / 1.055) ** 2.4)
    light = a + (b - a) * share
    mixed = np.where(light <= 0.0031308, light * 12.92, 1.055 * light ** (1 / 2.4) - 0.055)
    return "#" + np.round(255 * mixed).astype(np.uint8).tobytes().hex()

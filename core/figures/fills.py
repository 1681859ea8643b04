"""The regions of a figure: their colours, and their outlines."""

from collections import defaultdict
from functools import lru_cache

import numpy as np

from ..analysis import DirectionMap
from ..analysis.directed_graphs import directed_graphs
from ..geometry.arrays import Floats, Ints
from ..geometry.triangulation import SphereTriangulation, topology
from ..picture import rules
from ..picture.algebra import NUMPY
from ..progress import Progress, report
from .canvas import Curve, Fill
from .colouring import face_colours
from .lens import RIM, Lens, Piece, areas_from_below
from .stills import Still
from .style import FigureStyle, palette_of


def triangle_colours(still: Still) -> list[str]:
    """The colour of each triangle, by the picture's rules."""
    subject, style = still.subject, still.style
    owners, blank = subject.t.face_polygons, palette_of(style).blank
    areas = np.bincount(owners, subject.areas)[owners]
    chosen = np.isin(owners, list(style.face_colours))
    shares = rules.strength(NUMPY, areas, chosen, np.bool_(style.pale), bool(style.highlight))
    colours = [
        blend(blank, colour, share)
        for colour, share in zip(
            own_colours(subject.t, still.pole, style),
            (shares * still.arrivals).tolist(),
            strict=True,
        )
    ]
    marked = {"cycle": still.cycle, "ring": still.cue.ring, "lit": style.highlight}
    for name, fill in rules.FILLS.items():
        for face in np.flatnonzero(subject.folded) if name == "folded" else marked[name]:
            colours[face] = fill
    return colours


def own_colours(t: SphereTriangulation, pole: Floats, style: FigureStyle) -> list[str]:
    """The colour of each triangle before it pales: the user's, or else the colouring's."""
    palette, owners = palette_of(style), t.face_polygons.tolist()
    if style.colouring == "kind":
        colours = [palette.kinds[kind] for kind in directed_graphs(t, pole).face_kinds]
    elif style.colouring == "neighbours":
        colours = [palette.faces[i % len(palette.faces)] for i in face_colours(t)[owners]]
    else:
        shades = order_colours(t, pole, palette.ramp) if style.colouring == "order" else {}
        colours = [shades.get(owner, palette.blank) for owner in owners]
    own = {**style.base_colours, **style.face_colours}
    return [own.get(owner, colour) for owner, colour in zip(owners, colours, strict=True)]


def order_colours(t: SphereTriangulation, pole: Floats, ramp: tuple[str, ...]) -> dict[int, str]:
    """The colour of each polygon that can be shelled, by when its first triangle is."""
    owners, shades = t.face_polygons.tolist(), {}
    for rank, face in enumerate(directed_graphs(t, pole).partial_order.tolist()):
        if owners[face] not in shades:
            stop = rank / (len(owners) - 1) * (len(ramp) - 1)
            low = min(int(stop), len(ramp) - 2)
            shades[owners[face]] = blend(ramp[low], ramp[low + 1], stop - low)
    return shades


def fills(
    still: Still, points: Floats, lens: Lens, arcs: list[list[Piece]], progress: Progress
) -> list[Fill]:
    """One shape for the triangles of each polygon that share a colour, pressed into the rim.

    ``arcs`` has the pieces of each of ``t.edges``. A region around +Z is the rest of the disc.
    """
    t, colours = still.subject.t, triangle_colours(still)
    corners = points[t.faces]
    areas = areas_from_below(corners, corners[:, [1, 2, 0]]).sum(axis=1)
    around_z = [int(areas.argmin())]
    if still.subject.is_attempt:  # Where faces overlap, several may hold it.
        around_z = np.flatnonzero(np.abs(areas - still.subject.areas) > 2 * np.pi).tolist()
    keys = list(zip(t.face_polygons.tolist(), colours, strict=True))
    numbers = {key: number for number, key in enumerate(sorted(set(keys)))}
    regions = np.array([numbers[key] for key in keys], dtype=np.int64)
    rims = region_rims(t, regions)
    shapes = []
    folded = rules.FILLS["folded"]
    for (_, colour), region in sorted(numbers.items(), key=lambda item: item[0][1] == folded):
        if region % 2000 == 0:
            report(progress, region / len(numbers), "Drawing faces")
        loops = [
            [piece for edge, forward in rim for piece in _along(arcs[edge], forward)]
            for rim in rims[region]
        ]
        shapes += _fill(loops, region in regions[around_z], lens, colour)
    return shapes


def map_fills(regions: DirectionMap, frame: Floats, lens: Lens) -> list[Fill]:
    """A direction map's levels, each over the one that holds it."""
    shapes = []
    for level in regions.levels:
        chains = [loop @ frame.T for loop in level.borders]
        loops = [
            [
                piece
                for a, b in zip(c, np.roll(c, -1, axis=0), strict=True)
                for piece in lens.pieces(a, b)
            ]
            for c in chains
        ]
        area = sum(areas_from_below(c, np.roll(c, -1, axis=0)).sum() for c in chains)
        shapes += _fill(loops, area < 4 * np.pi * (level.share_within - 0.5), lens, level.colour)
    return shapes


def _fill(loops: list[list[Piece]], holds_z: bool, lens: Lens, colour: str) -> list[Fill]:
    """The shape inside some closed paths, unless it is wholly out of sight."""
    pieces = [piece for loop in loops for piece in loop]
    circles_the_rim = abs(sum(piece.turn for piece in pieces)) > np.pi
    if not (holds_z or circles_the_rim or any(piece.shown for piece in pieces)):
        return []
    curves = [
        Curve(lens.pressed(loop[0].start), [s for p in loop for s in lens.outline(p)])
        for loop in loops
        if loop
    ]
    return [Fill([*curves, RIM] if holds_z else curves, colour)]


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


@lru_cache(maxsize=4096)
def blend(first: str, second: str, share: float) -> str:
    """A colour between two others, mixed in linear light as Blender mixes them."""
    if not 0 < share < 1:
        return second if share >= 1 else first
    codes = np.array([list(bytes.fromhex(code[1:])) for code in (first, second)]) / 255
    a, b = np.where(codes <= 0.04045, codes / 12.92, ((codes + 0.055) / 1.055) ** 2.4)
    light = a + (b - a) * share
    mixed = np.where(light <= 0.0031308, light * 12.92, 1.055 * light ** (1 / 2.4) - 0.055)
    return "#" + np.round(255 * mixed).astype(np.uint8).tobytes().hex()

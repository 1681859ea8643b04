"""What colours a drawing. It names the graph's own faces, so every triangulation can wear it."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

import numpy as np

from ... import core
from .arrays import Ints, Paint

Colour = tuple[float, float, float]
"""Scene-linear."""

BLANK = -1
"""The swatch of a face that is left pale, such as the sea on a map."""


@dataclass(frozen=True, eq=False)
class Colours:
    """A drawing's colours: the palette's, the model's and the user's. Each may be absent.

    Attributes
    ----------
    swatches : (p,)
        Each polygon's place in the palette, or ``BLANK``.
    paint
        The model's own colours.
    faces, edges, vertices
        Those that the user has coloured. An edge has its lower vertex first.
    """

    swatches: Ints | None = None
    paint: Paint | None = None
    faces: Mapping[int, Colour] = field(default_factory=dict)
    edges: Mapping[tuple[int, int], Colour] = field(default_factory=dict)
    vertices: Mapping[int, Colour] = field(default_factory=dict)


def of_regions(
    t: "core.SphereTriangulation", regions: Mapping[tuple[Hashable, Hashable], Hashable]
) -> Colours:
    """A map's colours, from the country on the left of each edge. All else is sea.

    A country's islands have its colour, unless a neighbour of theirs has that already.
    """
    numbers = {name: number for number, name in enumerate(t.names or range(t.graph_vertices))}
    tails, heads = t.faces.ravel().tolist(), np.roll(t.faces, -1, axis=1).ravel().tolist()
    owners = np.repeat(t.face_polygons, 3).tolist()
    left_of = dict(zip(zip(tails, heads, strict=True), owners, strict=True))
    countries: dict[int, Hashable] = {}
    for (a, b), country in regions.items():
        if country is not None and (side := (numbers.get(a), numbers.get(b))) in left_of:
            countries[left_of[side]] = country
    swatches = core.face_colours(t).copy()
    swatches[[polygon not in countries for polygon in range(len(swatches))]] = BLANK
    beside: dict[int, set[int]] = {polygon: set() for polygon in range(len(swatches))}
    for a, b in t.graph_edges.tolist():
        beside[left_of[a, b]].add(left_of[b, a])
        beside[left_of[b, a]].add(left_of[a, b])
    mainland: dict[Hashable, int] = {}
    for polygon in sorted(countries, key=lambda polygon: -len(beside[polygon])):
        wanted = mainland.setdefault(countries[polygon], int(swatches[polygon]))
        if all(swatches[other] != wanted for other in beside[polygon]):
            swatches[polygon] = wanted
    return Colours(swatches)

"""Saying why a surface is no sphere, and where."""

import numpy as np

from ...errors import MeshError
from ...geometry.arrays import Floats, Ints, norm
from ...geometry.polygons import components
from ...phrases import counted, listed
from .handles import handle_loops, spanning
from .surface import Surface

_FAULTS = {
    "holes": ("hole", "fill the holes"),
    "pieces": ("separate piece", "keep one piece"),
    "handles": ("handle", "cut through each handle and cap the cuts"),
    "pinched vertices": ("pinched vertex", "split each pinched vertex"),
    "non-manifold edges": ("non-manifold edge", "leave two faces on every edge"),
    "one-sided": ("one-sided surface", "use a surface that has an inside"),
    "faulty faces": ("faulty face", "split each face that visits a vertex twice"),
}


def refusal(surface: Surface, points: Floats, salvageable: int) -> MeshError:
    """The error for a surface that has faults, of which salvage would keep so many vertices."""
    polygons, faults, total = surface.polygons, surface.faults, len(surface.vertices)
    sides = [surface.rim, surface.crowded]
    if "handles" in faults:
        sides.append(handle_loops(surface))
    if "one-sided" in faults:
        sides.append(_winding_seam(surface))
    faces = surface.faulty
    if "pieces" in faults:
        smaller = surface.pieces != largest(surface.pieces, norm(polygons.normals(points)))
        faces = np.union1d(faces, np.flatnonzero(smaller))
    found = listed([counted(count, _FAULTS[cause][0]) for cause, count in faults.items()])
    advice = listed([_FAULTS[cause][1] for cause in faults])
    if salvageable and set(faults) == {"handles"}:
        advice = f"cut {'it' if faults['handles'] == 1 else 'them'}, which keeps every vertex"
    elif salvageable:
        steps = ["keep the largest piece", "close its holes"]
        steps += ["cut its handles"] * ("handles" in faults)
        advice = f"{listed(steps)}, which keeps {salvageable:,} of {total:,} vertices"
    return MeshError(
        f"The mesh is {'open' if 'holes' in faults else 'not a sphere'}: it has {found}. "
        f"{advice.capitalize()}.",
        causes=faults,
        vertices=surface.pinched,
        edges=polygons.edges_of(np.concatenate(sides)),
        faces=polygons.sources[faces],
        repairable=salvageable > 0,
        salvage_share=salvageable / total,
    )


def largest(parts: Ints, areas: Floats) -> int:
    """The part with the most area; the first, if some are equal up to rounding."""
    totals = np.bincount(parts, areas)
    return int(np.argmax(totals >= totals.max() * (1 - 1e-6)))


def _winding_seam(surface: Surface) -> Ints:
    """Sides across which a winding that spreads from face to face meets its own reverse."""
    polygons = surface.polygons
    count = len(polygons)
    left, right = polygons.owners[polygons.side_pairs].T
    tree = spanning(count, left, right, np.argsort(surface.clashing, kind="stable"))
    swap = count * surface.clashing
    sheets = components(
        2 * count,
        np.append(left[tree], left[tree] + count),
        np.append((right + swap)[tree], (right + count - swap)[tree]),
    )
    return polygons.side_pairs[sheets[left] != sheets[right + swap], 0]

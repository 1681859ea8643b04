"""The complete search for a shelling direction (Section 4), by covering the sphere.

A stack holds the convex cells that no polar region is known to cover. A point in a cell is either
a shelling direction or has a directed dual cycle, whose polar region is then cut out of the cell.
Regions are open and cells keep their boundaries, so directions on the edges' great circles count.
"""

import numpy as np

from ...errors import LimitError
from ...geometry.arrays import Floats, Ints, cross, frozen, norm, unit
from ...geometry.poles import poles_at
from ...geometry.predicates import integers
from ...geometry.triangulation import SphereTriangulation
from ...progress import Progress, report
from ..components import cycle_through, on_cycles, strong_components
from ..shelling import dual_table
from .cells import Cell, Vector, as_floats, as_unit, inner, octants
from .polar_regions import cycle_normals

_POINTS_A_CELL = 8
"""One point nearly always settles a cell; a cell that eight do not is too thin for a pole."""


def cover_or_direction(
    t: SphereTriangulation, progress: Progress
) -> tuple[Floats | None, tuple[Ints, ...]]:
    """A shelling direction, or else dual cycles whose polar regions cover the sphere."""
    points = unit(t.vertices)
    circles = cross(points[t.edges[:, 0]], points[t.edges[:, 1]])
    lengths = np.maximum(norm(circles), 1e-300)
    cycles: list[Ints] = []
    regions: list[list[Vector]] = []
    stack = [(cell, 1 / 8) for cell in octants()]
    done, unusable = 0.0, False
    while stack:
        report(progress, done, "Searching every direction")
        cell, share = stack.pop()
        point = cell.middle()
        region = next((r for r in regions if all(inner(n, point) > 0 for n in r)), None)
        if region is None:
            point, cycle, pole = _probe(t, cell, circles, lengths)
            if pole is not None:
                return pole, ()
            if cycle is not None:
                region = cycle_normals(t, cycle)
                cycles.append(frozen(cycle))
                regions.append(region)
        unusable |= region is None
        pieces = _outside(cell, region, point) if region else []
        stack += [(piece, share / (len(pieces) + 1)) for piece in pieces]
        done += share / (len(pieces) + 1)
    if unusable:
        raise LimitError(
            "The only directions without a dual cycle lie on the graph or between float64 values, "
            "so none can serve as a pole. Use Find Sinking Direction."
        )
    return None, tuple(cycles)


def _probe(
    t: SphereTriangulation, cell: Cell, circles: Floats, lengths: Floats
) -> tuple[Vector, Ints | None, Floats | None]:
    """A point of ``cell``, and either its dual cycle or itself as a shelling direction.

    A point with no cycle may be on the graph, or between float64 values. Then another is tried,
    and if all of them are like that there is neither.
    """
    for skew in range(_POINTS_A_CELL):
        point = cell.middle(skew)
        values = circles @ as_unit(point)
        cycle = _widest_cycle(t, _exact_signs(t, point, values), np.abs(values) / lengths)
        if cycle is not None:
            return point, cycle, None
        for pole in (as_unit(point), as_floats(point)):
            if _shells(t, pole):
                return point, None, pole
    return point, None, None


def _shells(t: SphereTriangulation, pole: Floats) -> bool:
    poles = poles_at(t, pole)
    if poles is None:
        return False
    return strong_components(dual_table(t, poles.eastward, poles.north))[0] == len(t.faces)


def _exact_signs(t: SphereTriangulation, point: Vector, values: Floats) -> Ints:
    """Which way each edge runs, from its determinant with the pole in rounded unit vectors."""
    signs = np.sign(values).astype(np.int8)
    unsure = np.flatnonzero(np.abs(values) < 1e-14)
    if len(unsure):
        tails, heads = (integers(t.vertices[t.edges[unsure, end]]) for end in (0, 1))
        signs[unsure] = np.sign(cross(tails, heads) @ np.array(point, dtype=object))
    return signs


def _widest_cycle(t: SphereTriangulation, eastward: Ints, margins: Floats) -> Ints | None:
    """The directed dual cycle whose edges' circles stay farthest from the pole, if there is one."""

    def without_edges_below(margin: float) -> tuple[Ints, Ints]:
        table = dual_table(t, eastward * (margins >= margin), t.everted)
        return table, np.flatnonzero(on_cycles(strong_components(table)[1]))

    steps = np.sort(margins)
    low, high = 0, len(steps)
    table, looped = without_edges_below(0.0)
    while len(looped) and high - low > 1:
        middle = (low + high) // 2
        fewer, still = without_edges_below(steps[middle])
        if len(still):
            low, table, looped = middle, fewer, still
        else:
            high = middle
    return cycle_through(table, int(looped[0])) if len(looped) else None


def _outside(cell: Cell, region: list[Vector], point: Vector) -> list[Cell]:
    """Convex pieces that make up the part of ``cell`` outside a polar region around ``point``."""
    pieces = []
    centre = as_unit(point)
    remaining: Cell | None = cell
    # The nearest circles go first: after them most of the others miss what remains.
    for normal in sorted(region, key=lambda normal: float(as_unit(normal) @ centre)):
        if remaining is not None:
            remaining, piece = remaining.split(normal)
            pieces += [piece] if piece else []
    return pieces

"""The circle packing of a 3-connected graph (Koebe, Andreev, Thurston).

There is a circle for each vertex and each polygon. Those of an edge's two ends touch, those of its
two polygons cross them there at right angles, and the vertices' circles are the horizons of a
convex polyhedron. So the drawing always exists and is coherent, but it crowds long limbs.
"""

import numpy as np
from scipy.sparse import csr_array, diags_array

from ..geometry.arrays import Floats, dot, norm, phases, summed, unit
from ..geometry.polygons import Polygons
from ..geometry.sparse import factorise
from ..progress import Progress, report
from .cables import LABEL


def packed(graph: Polygons, progress: Progress) -> Floats | None:
    """The centres of the vertices' circles, or ``None`` if they are too crowded for float64.

    The packing is made in the plane, where the four circles at one edge become straight lines.
    """
    count = int(graph.corners.max()) + 1
    first = int(np.lexsort((graph.heads, graph.corners))[0])
    darts = [first, graph.twins[first]]
    logs = np.zeros(count + graph.owners.max() + 1)
    logs[graph.corners[darts]] = logs[count + graph.owners[darts]] = np.inf
    with np.errstate(all="ignore"):
        radii = np.exp(_log_radii(graph, count, logs, progress))
        circles = _centred(graph, _laid_out(graph, radii[:count], radii[count:]), progress)
    return unit(circles[:, :3]) if np.isfinite(circles).all() else None


def _log_radii(graph: Polygons, count: int, logs: Floats, progress: Progress) -> Floats:
    """Newton's method on Bobenko and Springborn's convex functional.

    A circle of radius r sees one of radius s that crosses it under the angle 2 arctan(s / r), and
    these angles must add up to 2π.
    """
    pairs = np.column_stack([graph.corners, count + graph.owners])
    here, there = np.concatenate([pairs, pairs[:, ::-1]]).T
    free = np.flatnonzero(np.isfinite(logs))[1:]

    def excess(logs: Floats) -> Floats:
        return summed(here, 2 * np.arctan(np.exp(logs[there] - logs[here])))[free] - 2 * np.pi

    for _ in range(60):
        report(progress, 1.0, LABEL)
        if not (size := np.linalg.norm(errors := excess(logs))) > 1e-12 * len(free):
            break
        weights = csr_array((1 / np.cosh(logs[there] - logs[here]), (here, there)))[free]
        laplacian = diags_array(weights.sum(axis=1) + 1e-12) - weights[:, free]
        step = np.zeros_like(logs)
        step[free] = factorise(laplacian.tocsc()).solve(errors)
        while np.linalg.norm(excess(logs + step)) > size and np.abs(step).max() > 1e-15:
            step /= 2
        logs = logs + step
    return logs


def _laid_out(graph: Polygons, radii: Floats, polygon_radii: Floats) -> Floats:
    """Each vertex's circle on the sphere, as (centre, cos radius) / sin radius."""
    turns = phases(2 * np.arctan(polygon_radii[graph.owners] / radii[graph.corners]))
    around = graph.twins[np.argsort(graph.following)]
    heads = graph.heads
    circles = np.full((len(radii), 4), np.nan)
    start = int(np.isfinite(radii[graph.corners]).argmax())
    reached, seen = [(start, 0j, 1 + 0j)], {graph.corners[start]}
    for first, centre, heading in reached:
        radius, dart = radii[graph.corners[first]], first
        power = abs(centre) ** 2 - radius**2
        sums = (centre.real, -centre.imag, (power - 1) / 2, (power + 1) / 2)
        circles[graph.corners[first]] = np.array(sums) / radius
        while True:
            if np.isinf(radii[head := heads[dart]]):
                offset = (centre / heading).real + radius
                circles[head] = heading.real, -heading.imag, offset, offset
            elif head not in seen:
                seen.add(head)
                onward = centre + (radius + radii[head]) * heading
                reached.append((graph.twins[dart], onward, -heading))
            heading, dart = heading * turns[dart], around[dart]
            if dart == first:
                break
    return circles


def _centred(graph: Polygons, circles: Floats, progress: Progress) -> Floats:
    """The circles after the Möbius map that balances the points where they touch (Springborn)."""
    for _ in range(500):
        report(progress, 1.0, "Centring the circles")
        touching = (circles[graph.corners] + circles[graph.heads])[:, :3]
        drift = (touching / norm(touching)[:, None]).mean(axis=0)
        if not (pull := float(norm(drift))) > 1e-10:
            break
        axis, along, time = drift / pull, dot(circles[:, :3], drift / pull), circles[:, 3]
        shift = np.outer(along * (np.cosh(pull) - 1) - time * np.sinh(pull), axis)
        circles = np.column_stack(
            [circles[:, :3] + shift, time * np.cosh(pull) - along * np.sinh(pull)]
        )
    return circles

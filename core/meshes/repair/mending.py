"""The quiet repairs that turn an untidy mesh into a sphere."""

from collections import Counter

import numpy as np
from scipy.spatial import cKDTree

from ...geometry.arrays import Bools, Floats, Ints, norm
from ...geometry.polygons import Polygons, edge_codes, lowest_joined
from ...phrases import counted
from ...progress import Progress, report
from .points import check_enough
from .surface import Surface

TOLERANCE = 1e-6
"""Lengths below this share of a mesh's size count as zero: a few float32 roundings."""

Repairs = Counter[tuple[str, str]]
"""How often each (phrase with a gap for the count, noun) applies."""

WELDED = ("welded {}", "split vertex")
FLAT = ("removed {}", "zero-area face")
DUPLICATE = ("removed {}", "duplicate face")
LOOSE_VERTEX = ("removed {}", "loose vertex")
LOOSE_EDGE = ("removed {}", "loose edge")
TURNED = ("turned {} outward", "face")
DROPPED = ("dropped {}", "smaller piece")
CLOSED = ("closed {}", "hole")
UNPINCHED = ("split {}", "pinched vertex")
CUT = ("cut {}", "handle")


def phrases(repairs: Repairs) -> tuple[str, ...]:
    """One short phrase for each kind of repair that was made."""
    return tuple(text.format(counted(n, noun)) for (text, noun), n in repairs.items() if n > 0)


def mended(points: Floats, polygons: Polygons, progress: Progress) -> tuple[Surface, Repairs]:
    """A sphere if the repairs make one, otherwise the surface that is nearest to closed.

    ``points`` are scaled to a size of about 1. A mesh that is already a sphere is left alone.
    """
    repairs: Repairs = Counter()
    if len(polygons) and polygons.sizes.min() >= 3 and (given := Surface(polygons)).is_sphere:
        return given, repairs
    report(progress, 0.2, "Repairing the mesh")
    surface = _cleaned(points, polygons, repairs)
    for step, tolerance in enumerate((0.0, TOLERANCE)):
        report(progress, 0.5 + 0.25 * step, "Repairing the mesh")
        if not len(surface.rim):
            break
        before = surface.polygons
        names = _seams(points, before, tolerance)
        if welded := int((names != np.arange(len(names))).sum()):
            repairs[WELDED] += welded
            surface = _cleaned(points, before.renamed(names), repairs)
    return surface, repairs


def _cleaned(points: Floats, polygons: Polygons, repairs: Repairs) -> Surface:
    """Without duplicate faces, or zero-area faces that hang off the surface."""
    polygons = without_collapsed(polygons, repairs)
    originals = _originals(polygons)
    first = originals == np.arange(len(polygons))
    repairs[DUPLICATE] += int((~first).sum())
    doubled = np.bincount(originals, minlength=len(polygons))[first] > 1
    polygons = polygons.only(first)
    if len(polygons) and (polygons.uses > 2).any():
        # Back-to-back faces that make a fin or an inner wall: neither copy is part of the surface.
        spare = polygons.sums(1.0 * (polygons.uses == 2)) == 0
        if not (spare & doubled).all():
            repairs[DUPLICATE] += int((spare & doubled).sum())
            polygons = polygons.only(~(spare & doubled))
        hanging = flat(points, polygons) & (polygons.sums(1.0 * (polygons.uses > 2)) > 0)
        hanging &= polygons.sums(1.0 * (polygons.uses == 2)) == 0
        repairs[FLAT] += int(hanging.sum())
        polygons = polygons.only(~hanging)
    surface = Surface(polygons)
    if len(polygons) and len(surface.rim) and (thin := flat(points, polygons)).any():
        stray = np.bincount(surface.patches, ~thin)[surface.patches] == 0
        if stray.any() and not stray.all() and Surface(polygons.only(~stray)).is_sphere:
            repairs[FLAT] += int(stray.sum())
            surface = Surface(polygons.only(~stray))
    check_enough(surface.vertices)
    return surface


def without_collapsed(polygons: Polygons, repairs: Repairs) -> Polygons:
    """Without corners that repeat the next one, or the faces that this leaves with no area."""
    keep = polygons.corners != polygons.heads
    sizes = np.bincount(polygons.owners[keep], minlength=len(polygons))
    repairs[FLAT] += int((sizes < 3).sum())
    return Polygons(polygons.corners[keep], sizes, polygons.sources).only(sizes >= 3)


def flat(points: Floats, polygons: Polygons) -> Bools:
    """Which polygons have no area, up to ``TOLERANCE``."""
    perimeters = polygons.sums(norm(points[polygons.corners] - points[polygons.heads]))
    return norm(polygons.normals(points)) <= TOLERANCE * perimeters / 4


def _originals(polygons: Polygons) -> Ints:
    """For each polygon, the first one that has the same edges."""
    originals = np.arange(len(polygons))
    for which, loops in polygons.by_size():
        codes = np.sort(edge_codes(loops, np.roll(loops, 1, axis=1)), axis=1)
        originals[which] = which[first_equal(codes)]
    return originals


def first_equal(rows: Floats | Ints) -> Ints:
    """For each row, the first row that equals it."""
    order = np.lexsort(rows.T)
    fresh = np.append(True, (rows[order[1:]] != rows[order[:-1]]).any(axis=1))
    firsts = np.empty_like(order)
    firsts[order] = order[fresh][np.cumsum(fresh) - 1]
    return firsts


def places(points: Floats, tolerance: float) -> Ints:
    """For each point, the first point that is in the same place."""
    names = first_equal(points)
    if tolerance:
        distinct = np.unique(names)
        tree = cKDTree(points[distinct])
        near = tree.query(points[distinct], k=8, distance_upper_bound=tolerance)[1]
        one, rank = np.nonzero(near < len(distinct))
        names = lowest_joined(len(points), distinct[one], distinct[near[one, rank]])[names]
    return names


def _seams(points: Floats, polygons: Polygons, tolerance: float) -> Ints:
    """New names for the vertices that sew each open edge to the edges in the same place.

    Vertices that merely touch are not joined, so sewing never pinches a surface.
    """
    place = places(points, tolerance)
    tails, heads = polygons.corners, polygons.heads
    swap = place[tails] > place[heads]
    tails, heads = np.where(swap, heads, tails), np.where(swap, tails, heads)
    _, first, seam = np.unique(
        edge_codes(place[tails], place[heads]), return_index=True, return_inverse=True
    )
    sewn = np.flatnonzero(np.bincount(seam, polygons.uses == 1)[seam] > 0)
    short = sewn[place[tails[sewn]] == place[heads[sewn]]]
    sewn = np.setdiff1d(sewn, short)
    mates = first[seam[sewn]]
    return lowest_joined(
        len(points),
        np.concatenate([tails[sewn], heads[sewn], tails[short]]),
        np.concatenate([tails[mates], heads[mates], heads[short]]),
    )

"""The faces, as a mesh whose triangles stay the same throughout a morph.

Each spherical triangle is a web: rings of points, from its sides in to its incentre. That serves an
everted triangle too. Neighbours cut their common side alike, so there are no cracks.
"""

import numpy as np

from ...geometry.arrays import Floats, Ints, angles, cross, dot, norm, pair_codes
from .poses import Parts, Pose, along_arcs, counted, safe_unit, starts

STEP = 0.14
"""The longest straight piece, in radians. It sags 0.0025 radii below the sphere."""

_MOST_CUTS = 96
"""For the sides of an everted sliver, which would ask for any number."""


class Surface:
    """Webs that are fine enough for every one of some poses.

    Attributes
    ----------
    triangles : (t, 3)
        Of the points that ``points`` gives.
    owners : (t,)
        The part that each belongs to.
    size
        The number of points.
    """

    def __init__(self, parts: Parts, poses: list[Pose]) -> None:
        self._parts = parts
        tails, heads = parts.rows.ravel(), np.roll(parts.rows, -1, axis=1).ravel()
        self._codes, edges = np.unique(_edge_codes(tails, heads), return_inverse=True)
        widths, depths = self._extents(poses)
        longest = np.zeros(len(self._codes))
        np.maximum.at(longest, edges, widths.ravel())
        self._cuts = np.minimum(_pieces(longest), _MOST_CUTS)

        cuts = self._cuts[edges]
        sides, ranks = counted(cuts)
        self._rim = tails[sides], heads[sides], ranks / cuts[sides]
        around, rings = cuts.reshape(-1, 3).sum(axis=1, dtype=np.int64), _pieces(depths)
        self._faces, places = counted(around * rings)
        count = around[self._faces]
        ring, spoke = np.divmod(places, count)
        self._spokes = starts(around)[self._faces] + spoke
        self._depths = ring / rings[self._faces]

        # The centres come after all the rings.
        here = np.arange(len(places), dtype=np.int64)
        beside = here - spoke + (spoke + 1) % count
        outer = ring < rings[self._faces] - 1
        inward = np.where(outer, here + count, len(here) + self._faces)
        first = np.column_stack([here, beside, inward])
        second = np.column_stack([beside, beside + count, inward])[outer]
        self.triangles = np.concatenate([first, second])
        self.owners = np.concatenate([self._faces, self._faces[outer]])
        self.size = len(here) + len(parts.rows)

    def cuts_of(self, edges: Ints) -> Ints:
        """Into how many pieces each of some sides is cut."""
        return self._cuts[np.searchsorted(self._codes, _edge_codes(*edges.T))]

    def points(self, pose: Pose) -> Floats:
        """(size, 3). A triangle that the pose's stages do not use is shrunk to the origin."""
        tails, heads, shares = self._rim
        centres = self._incentres(pose)[0]
        rim = along_arcs(pose.points[tails], pose.points[heads], shares)
        web = along_arcs(rim[self._spokes], centres[self._faces], self._depths)
        points = np.concatenate([web, centres])
        if pose.roundness < 1:
            centres = pose.model[self._parts.rows].mean(axis=1)
            rim = _between(pose.model[tails], pose.model[heads], shares)
            web = _between(rim[self._spokes], centres[self._faces], self._depths)
            points = pose.swollen(points, np.concatenate([web, centres]))
        shown = pose.shows(self._parts)
        return points * np.concatenate([shown[self._faces], shown])[:, None]

    def _incentres(self, pose: Pose) -> tuple[Floats, Ints]:
        """Each triangle's incentre, and the triangles that are everted."""
        corners = pose.points[self._parts.rows]
        a, b, c = corners.transpose(1, 0, 2)
        normals = cross(corners, np.roll(corners, -1, axis=1) - corners)
        areas = 2 * np.arctan2(dot(a, cross(b - a, c - a)), dot(a + b, a + c))
        # Signed areas sum to 4π, or to 0 if one is everted. A sliver's sign cannot mislead that.
        layouts = map(np.flatnonzero, self._parts.in_stage[pose.stages])
        outer = [used[areas[used].argmin()] for used in layouts if areas[used].sum() < 2 * np.pi]
        everted = np.unique(np.array(outer, dtype=np.int64))
        centres = (corners * np.roll(norm(normals), -1, axis=1)[..., None]).sum(axis=1)
        centres[everted] *= -1
        # That sum vanishes for an exact hemisphere, whose middle is along its sides' normals.
        return safe_unit(centres + 1e-9 * normals.sum(axis=1)), everted

    def _extents(self, poses: list[Pose]) -> tuple[Floats, Floats]:
        """Over all poses, the greatest width of the web behind each side, and its depth."""
        rows = self._parts.rows
        widths, depths = np.zeros(rows.shape), np.zeros(len(rows))
        for pose in poses:
            centres, everted = self._incentres(pose)
            corners = pose.points[rows]
            following = np.roll(corners, -1, axis=1)
            width, depth = angles(corners, following), angles(corners, centres[:, None]).max(axis=1)
            # An everted web's spokes spread out from its sides before they meet again.
            normals = safe_unit(cross(corners[everted], following[everted]))
            width[everted] /= np.maximum(dot(normals, centres[everted, None]), 1e-9)
            depth[everted] = np.pi
            shown = pose.shows(self._parts)
            widths = np.maximum(widths, width * shown[:, None])
            depths = np.maximum(depths, depth * shown)
        return np.minimum(widths, _MOST_CUTS * STEP), depths


def _edge_codes(tails: Ints, heads: Ints) -> Ints:
    return pair_codes(np.minimum(tails, heads), np.maximum(tails, heads))


def _pieces(lengths: Floats) -> Ints:
    return np.maximum(np.ceil(lengths / STEP), 1).astype(np.int64)


def _between(a: Floats, b: Floats, shares: Floats) -> Floats:
    return a + (b - a) * shares[:, None]

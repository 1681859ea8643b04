"""A model's own colours, and their way from its mesh onto its drawing."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from ... import core
    from .arrays import Array, MeshArrays

_INSET = 0.1
"""Corners at one vertex are told apart by going this far toward the middles of their faces."""

_SAME = 1e-4
"""Corners nearer than this share of the model's size are the same corner."""


@dataclass(frozen=True, eq=False)
class Paint:
    """A colour at each corner of each polygon.

    Attributes
    ----------
    corners : (k, 2)
        A polygon and one of its vertices.
    colours : (k, 3)
        Scene-linear.
    spots : (k, 3)
        The place in ``image``, and then 1; or zeros on a polygon that does not show it.
    image
        The ``session_uid`` of the texture that covers most of the model, if there is one.
    """

    corners: "Array"
    colours: "Array"
    spots: "Array"
    image: int | None = None

    def at(self, polygons: "Array", vertices: "Array") -> tuple["Array", "Array"]:
        """The colours and spots of some corners. One that is new gets its polygon's mean."""
        count = np.int64(max(vertices.max(), self.corners[:, 1].max()) + 1)
        owners, values = self.corners[:, 0], np.hstack([self.colours, self.spots])
        codes = owners.astype(np.int64) * count + self.corners[:, 1]
        wanted, order = polygons.astype(np.int64) * count + vertices, np.argsort(codes)
        rows = order[np.searchsorted(codes[order], wanted).clip(max=len(codes) - 1)]
        middles = means(owners, values, int(polygons.max()) + 1)
        found = np.where((codes[rows] == wanted)[:, None], values[rows], middles[polygons])
        return found[:, :3], found[:, 3:]


def means(owners: "Array", values: "Array", count: int = 0) -> "Array":
    """For each owner, the mean of its rows."""
    sums = np.column_stack([np.bincount(owners, column, count) for column in values.T])
    return sums / np.bincount(owners, minlength=count).clip(min=1)[:, None]


def transferred(mesh: "MeshArrays", t: "core.SphereTriangulation") -> Paint | None:
    """The paint of a mesh, for the drawing that was made of it.

    Repairs weld vertices and add and renumber faces, so corners are matched by where they are.
    A face that closes a hole gets plain colours from its rim.
    """
    from scipy.spatial import KDTree  # Not at the top: enabling the add-on loads no SciPy.

    if mesh.paint is None or t.provenance is None:
        return None
    sources, count = t.provenance.source_vertices, np.int64(len(t.vertices))
    codes = np.unique(np.repeat(t.face_polygons, 3).astype(np.int64) * count + t.faces.ravel())
    corners = np.column_stack(np.divmod(codes, count))
    corners = corners[sources[corners[:, 1]] >= 0]
    points = np.nan_to_num(mesh.vertices.astype(np.float64))

    def inset(polygons: "Array", vertices: "Array") -> "Array":
        spots = points[vertices]
        return spots + _INSET * (means(polygons, spots)[polygons] - spots)

    theirs = inset(*mesh.paint.corners.T)
    gaps, rows = KDTree(theirs).query(inset(corners[:, 0], sources[corners[:, 1]]))
    is_new = np.bincount(corners[:, 0], gaps > _SAME * np.ptp(theirs, axis=0).max()) > 0
    spots = np.where(is_new[corners[:, :1]], 0.0, mesh.paint.spots[rows])
    return Paint(corners, mesh.paint.colours[rows], spots, mesh.paint.image)

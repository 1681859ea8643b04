"""Meshes, their colours and directions as arrays, copied out of Blender."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import core

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.signedinteger[Any]]
Bools = NDArray[np.bool_]

UP = np.array([0.0, 0.0, 1.0])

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

    corners: Ints
    colours: Floats
    spots: Floats
    image: int | None = None

    def at(self, polygons: Ints, vertices: Ints) -> tuple[Floats, Floats]:
        """The colours and spots of some corners. One that is new gets its polygon's mean."""
        count = np.int64(max(vertices.max(), self.corners[:, 1].max()) + 1)
        owners, values = self.corners[:, 0], np.hstack([self.colours, self.spots])
        codes = owners.astype(np.int64) * count + self.corners[:, 1]
        wanted, order = polygons.astype(np.int64) * count + vertices, np.argsort(codes)
        rows = order[np.searchsorted(codes[order], wanted).clip(max=len(codes) - 1)]
        middles = means(owners, values, int(polygons.max()) + 1)
        found = np.where((codes[rows] == wanted)[:, None], values[rows], middles[polygons])
        return found[:, :3], found[:, 3:]


def means(owners: Ints, values: Floats, count: int = 0) -> Floats:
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

    def inset(polygons: Ints, vertices: Ints) -> Floats:
        spots = points[vertices]
        return spots + _INSET * (means(polygons, spots)[polygons] - spots)

    theirs = inset(*mesh.paint.corners.T)
    gaps, rows = KDTree(theirs).query(inset(corners[:, 0], sources[corners[:, 1]]))
    is_new = np.bincount(corners[:, 0], gaps > _SAME * np.ptp(theirs, axis=0).max()) > 0
    spots = np.where(is_new[corners[:, :1]], 0.0, mesh.paint.spots[rows])
    return Paint(corners, mesh.paint.colours[rows], spots, mesh.paint.image)


@dataclass(frozen=True, eq=False)
class MeshArrays:
    """A copy of a mesh. ``corners`` lists the faces' vertices, and ``sizes`` counts them."""

    vertices: Floats
    edges: Ints
    corners: Ints
    sizes: Ints
    paint: Paint | None = None

    def polygons(self, reverse: bool = False) -> Ints | Sequence[Sequence[int]]:
        """Each face's vertices, in order or reversed."""
        step = -1 if reverse else 1
        if len(self.sizes) and (self.sizes == self.sizes[0]).all():
            return self.corners.reshape(len(self.sizes), -1)[:, ::step]
        corners, ends = self.corners.tolist(), np.cumsum(self.sizes, dtype=np.int64).tolist()
        return [corners[a:b][::step] for a, b in zip([0, *ends], ends, strict=False)]

    def same_elements(self, other: "MeshArrays") -> bool:
        """Whether an index means the same vertex and face in both."""
        return (
            len(self.vertices) == len(other.vertices)
            and np.array_equal(self.sizes, other.sizes)
            and np.array_equal(self.corners, other.corners)
        )


@dataclass(frozen=True, eq=False)
class Layout:
    """Triangles, the polygon that each is part of, and the helper edges along a seam.

    Attributes
    ----------
    graph_edges
        The edges that are drawn, if they do not follow from the polygons.
    graph_vertices
        Vertices from this number on are helpers or bends.
    names
        Those of the graph's vertices, if they have any.
    """

    faces: Ints
    face_polygons: Ints
    seam: Ints = field(default_factory=lambda: np.empty((0, 2), dtype=np.int64))
    graph_edges: Ints | None = None
    graph_vertices: int = 0
    names: tuple[Hashable, ...] | None = None

    @classmethod
    def of(cls, t: "core.SphereTriangulation") -> "Layout":
        """All of a drawing but where its vertices are."""
        own = np.setdiff1d(np.arange(len(t.vertices), dtype=np.int64), t.added_vertices)
        plain = cls(t.faces, t.face_polygons, graph_vertices=int(own[-1]) + 1, names=t.names)
        return replace(plain, graph_edges=t.graph_edges) if t.general else plain

    def during(self, stage: "core.Stage") -> "Layout":
        """The same graph in the triangles of a morph's stage."""
        parts = ("faces", "face_polygons", "seam", "graph_edges")
        return replace(self, **{name: getattr(stage, name) for name in parts})

    def stage(self, name: str, first: int, last: int, **more: Any) -> "core.Stage":
        """A stage in these triangles. ``more`` is for ``core.Stage``."""
        more["graph_edges"] = self.graph_edges
        return core.Stage(name, first, last, self.faces, self.face_polygons, self.seam, **more)

    def drawing(self, vertices: Floats) -> "core.SphereTriangulation":
        """The layout on these vertices, without those that it does not use.

        Bends count as vertices of the graph, which then has no names.
        """
        kept = np.flatnonzero(np.bincount(self.faces.ravel(), minlength=len(vertices)))
        graph: dict[str, Any] = {}
        if self.graph_edges is not None:
            own = np.union1d(np.arange(self.graph_vertices, dtype=np.int64), self.graph_edges)
            kept = np.concatenate([own, np.setdiff1d(kept, own)])
        numbers = np.zeros(len(vertices), dtype=np.int64)
        numbers[kept] = np.arange(len(kept), dtype=np.int64)
        if self.graph_edges is not None:
            graph = {"graph_edges": numbers[self.graph_edges], "graph_vertices": len(own)}
        make = partial(
            core.SphereTriangulation,
            vertices[kept],
            numbers[self.faces],
            self.face_polygons,
            **graph,
        )
        t = make()
        return make(names=self.names) if self.names and len(self.names) == t.graph_vertices else t

    def is_inward(self, vertices: Floats) -> bool:
        """Whether every face is clockwise, as after mirroring, but for one that may be everted."""
        finite = np.isfinite(vertices).all()
        return bool(finite and (np.linalg.det(vertices.astype(float)[self.faces]) >= 0).sum() <= 1)


def unit(vectors: Floats) -> Floats:
    """Vectors scaled to length 1."""
    vectors = np.asarray(vectors, dtype=np.float64)
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def storable(vertices: Floats) -> Floats:
    """Float32 directions of length 1. Those that already are such do not move."""
    near = np.abs(np.linalg.norm(vertices, axis=1, keepdims=True) - 1) < 1e-6
    return np.where(near, vertices, unit(vertices)).astype(np.float32)


def arcs(ends: Floats, step: float) -> tuple[Floats, Ints]:
    """Arcs between pairs of unit vectors (a, 2, 3) as chains: points, and the pieces' ends."""
    tails, heads = ends[:, 0], ends[:, 1]
    cosines = (tails * heads).sum(axis=1, keepdims=True)
    ahead = heads - cosines * tails
    sines = np.maximum(np.linalg.norm(ahead, axis=1, keepdims=True), 1e-300)
    spans = np.arctan2(sines, cosines)
    counts = np.ceil(spans[:, 0] / step).astype(np.int64)
    owners = np.repeat(np.arange(len(ends), dtype=np.int64), counts + 1)
    places = np.arange(len(owners), dtype=np.int64) - np.searchsorted(owners, owners)
    turns = spans[owners] * (places / counts[owners])[:, None]
    later = np.flatnonzero(places)
    points = np.cos(turns) * tails[owners] + np.sin(turns) * (ahead / sines)[owners]
    return points, np.column_stack([later - 1, later])

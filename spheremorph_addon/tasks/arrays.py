"""Meshes and directions as arrays, copied out of Blender."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import core
from .paint import Paint

Array = NDArray[Any]
Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]

UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class MeshArrays:
    """A copy of a mesh. ``corners`` lists the faces' vertices, and ``sizes`` counts them."""

    vertices: Array
    edges: Array
    corners: Array
    sizes: Array
    paint: Paint | None = None

    def polygons(self, reverse: bool = False) -> Array | Sequence[Sequence[int]]:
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

    faces: Array
    face_polygons: Array
    seam: Array = field(default_factory=lambda: np.empty((0, 2), dtype=np.int64))
    graph_edges: Array | None = None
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

    def drawing(self, vertices: Array) -> "core.SphereTriangulation":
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

    def is_inward(self, vertices: Array) -> bool:
        """Whether every face is clockwise, as after mirroring, but for one that may be everted."""
        finite = np.isfinite(vertices).all()
        return bool(finite and (np.linalg.det(vertices.astype(float)[self.faces]) >= 0).sum() <= 1)


def unit(vectors: Array) -> Array:
    """Vectors scaled to length 1."""
    vectors = np.asarray(vectors, dtype=np.float64)
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def storable(vertices: Array) -> Array:
    """Float32 directions of length 1. Those that already are such do not move."""
    near = np.abs(np.linalg.norm(vertices, axis=1, keepdims=True) - 1) < 1e-6
    return np.where(near, vertices, unit(vertices)).astype(np.float32)


def arcs(ends: Array, step: float) -> tuple[Array, Array]:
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

"""Meshes and directions as arrays, copied out of Blender."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import core

Array = NDArray[Any]

UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class MeshArrays:
    """A copy of a mesh. ``corners`` lists the faces' vertices, and ``sizes`` counts them."""

    vertices: Array
    edges: Array
    corners: Array
    sizes: Array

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
    """Triangles, the polygon that each is part of, and the helper edges along a seam."""

    faces: Array
    face_polygons: Array
    seam: Array = field(default_factory=lambda: np.empty((0, 2), dtype=np.int64))

    def drawing(self, vertices: Array) -> "core.SphereTriangulation":
        """The layout on these vertices, without those that it does not use."""
        used = np.bincount(self.faces.ravel(), minlength=len(vertices)) > 0
        faces = (np.cumsum(used, dtype=np.int64) - 1)[self.faces]
        return core.SphereTriangulation(vertices[used], faces, self.face_polygons)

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

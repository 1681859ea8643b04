"""The Morph type: keys and stages, certified by construction."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError, MeshError, MorphError
from ..geometry.arrays import Floats, Ints, frozen
from ..geometry.triangulation import SphereTriangulation
from ..limits import check_keys
from ..progress import Progress, report
from .certificate import unsafe_faces


@dataclass(frozen=True, eq=False)
class Stage:
    """A named run of keys during which one triangulation stays valid.

    Attributes
    ----------
    first, last
        Key indices. One stage's last is the next one's first.
    faces : (f, 3)
        The triangles, which may leave out helper vertices that only other stages need.
    face_polygons : (f,)
        The graph's own face that each triangle is part of. Edges between two of them are drawn.
    seam : (s, 2)
        The helper edges along a one-bend morph's seam.
    """

    name: str
    first: int
    last: int
    faces: Ints
    face_polygons: Ints
    seam: Ints = field(default_factory=lambda: np.empty((0, 2), dtype=np.int64))


class Morph:
    """The linear blend from each key to the next, free of crossings at every instant.

    Making one runs the certificate on the float32 keys and raises ``MorphError`` if it fails.

    Attributes
    ----------
    keys : (k, m, 3) float32
        Homogeneous coordinates. The source's vertices come first; any others are helpers.
    stages
        The stages, in order.
    notes
        Sentences for the user, such as that the pole was nudged.
    """

    def __init__(
        self,
        keys: ArrayLike,
        stages: Iterable[Stage],
        notes: Iterable[str] = (),
        *,
        progress: Progress = None,
    ) -> None:
        given = np.asarray(keys)
        if given.ndim != 3 or given.shape[2] != 3 or given.dtype.kind not in "fiu":
            raise InputError(f"The keys must be numbers of shape (k, m, 3), not {given.shape}.")
        check_keys(*given.shape[:2])
        self.keys: Floats = frozen(given.astype(np.float32))
        self.stages = tuple(stages)
        self.notes = tuple(notes)
        count = self.keys.shape[1]
        if not all(0 <= np.min(s.faces) <= np.max(s.faces) < count for s in self.stages):
            raise InputError(f"The stages' faces must use only the keys' {count:,} vertices.")
        starts = [stage.first for stage in self.stages] + [len(self.keys) - 1]
        if starts != [0] + [stage.last for stage in self.stages] or not all(
            stage.first < stage.last for stage in self.stages
        ):
            raise InputError("The stages must follow each other from the first key to the last.")
        self._certify(progress)

    def __repr__(self) -> str:
        names = ", ".join(stage.name for stage in self.stages)
        return f"Morph({len(self.keys)} keys of {self.keys.shape[1]} vertices: {names})"

    def _certify(self, progress: Progress) -> None:
        """The first key of each triangulation is an embedding, and no face ever goes flat."""
        checked = None
        for stage in self.stages:
            if checked is None or not np.array_equal(stage.faces, checked):
                used, faces = np.unique(stage.faces, return_inverse=True)
                try:
                    SphereTriangulation(self.keys[stage.first, used], faces.reshape(-1, 3))
                except MeshError as error:
                    raise MorphError(
                        f"The stage “{stage.name}” does not start at an embedding in float32. "
                        f"{error}"
                    ) from error
                checked = stage.faces
            for key in range(stage.first, stage.last):
                report(progress, key / len(self.keys), "Certifying")
                unsafe = unsafe_faces(self.keys[key], self.keys[key + 1], stage.faces)
                if len(unsafe):
                    raise MorphError(
                        f"In the stage “{stage.name}”, {len(unsafe):,} of the faces would fold "
                        "in float32."
                    )

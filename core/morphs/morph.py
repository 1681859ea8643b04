"""The Morph type: keys and stages, certified by construction."""

from collections.abc import Hashable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.transform import Rotation

from ..arguments import check_instance, check_progress
from ..errors import InputError, MeshError, MorphError
from ..geometry.arrays import Floats, norm
from ..geometry.drawn import as_names, own_vertices
from ..geometry.poles import LONGEST_NUDGE
from ..geometry.rotations import best_rotation
from ..geometry.triangulation import SphereTriangulation
from ..limits import check_keys
from ..notebooks import Shown
from ..progress import Progress, report
from .certificate import unsafe_faces
from .stage import ROTATIONS, Stage, numbers, sealed

_Item = TypeVar("_Item")


class Morph(Shown):
    """The linear blend from each key to the next, free of crossings at every instant.

    Making one runs the certificate on the float32 keys, and nothing can change it afterwards.

    Parameters
    ----------
    keys : (k, m, 3)
        Homogeneous coordinates, kept as float32. The graph's vertices come first; any others are
        helpers, and need not be the source's.
    stages
        The stages, in order, from the first key to the last.
    notes
        Sentences for the user, such as that the pole was nudged.
    graph_vertices
        How many vertices are the graph's. It must be given if a stage has ``graph_edges``.
    names
        A different name for each of the graph's vertices.
    progress
        Called with the fraction done and a label. Returning ``False`` cancels.

    Raises
    ------
    MorphError
        If the certificate fails.

    References
    ----------
    Erickson and Howard, Section 2.3, for what a morph on the sphere is.
    """

    keys: Floats
    stages: tuple[Stage, ...]
    notes: tuple[str, ...]
    names: tuple[Hashable, ...] | None = None

    def __init__(
        self,
        keys: ArrayLike,
        stages: Iterable[Stage],
        notes: Iterable[str] = (),
        *,
        graph_vertices: int | None = None,
        names: Iterable[Hashable] | None = None,
        progress: Progress = None,
    ) -> None:
        check_progress(progress)
        given = numbers(keys, "keys")
        if given.ndim != 3 or given.shape[2] != 3:
            raise InputError(f"The keys must be numbers of shape (k, m, 3), not {given.shape}.")
        check_keys(*given.shape[:2])
        self.__dict__.update(
            keys=sealed(given, np.float32),
            stages=_all_of(Stage, stages, "stages"),
            notes=_all_of(str, notes, "notes"),
        )
        self._check_stages()
        if graph_vertices is not None:
            self.__dict__["graph_vertices"] = own_vertices(graph_vertices, given.shape[1])
        elif any(stage.graph_edges is not None for stage in self.stages):
            raise InputError("Stages with graph_edges need graph_vertices.")
        self._certify(progress)
        if names is not None:
            self.__dict__["names"] = as_names(names, self.graph_vertices)
        self.__dict__["stages"] = tuple(_with_turn(stage, self.keys) for stage in self.stages)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A Morph is immutable. Make a new one, which is certified anew.")

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pickled morph was certified when it was made; only the seal is lost on the way.
        self.__dict__.update(state, keys=sealed(state["keys"], np.float32))

    def __repr__(self) -> str:
        names = ", ".join(stage.name for stage in self.stages)
        return f"Morph({len(self.keys)} keys of {self.keys.shape[1]} vertices: {names})"

    @cached_property
    def graph_vertices(self) -> int:
        """How many vertices are drawn. They come first in every key."""
        stage = self.stages[0]
        # The vertices of a seam are bends, but for its first, which is the lowest.
        return int(np.setdiff1d(stage.drawn_edges, np.unique(stage.seam)[1:]).max(initial=0)) + 1

    def _check_stages(self) -> None:
        count = self.keys.shape[1]
        if any(max(s.faces.max(), s.seam.max(initial=0)) >= count for s in self.stages):
            raise InputError(f"The stages' faces must use only the keys' {count:,} vertices.")
        starts = [stage.first for stage in self.stages] + [len(self.keys) - 1]
        in_a_row = starts == [0] + [stage.last for stage in self.stages]
        if not self.stages or not in_a_row or any(s.first >= s.last for s in self.stages):
            raise InputError("The stages must follow each other from the first key to the last.")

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


def check_morph(morph: object) -> None:
    """Refuse anything but a ``Morph``."""
    check_instance(morph, Morph, "Make one with morph or sink.")


def _all_of(kind: type[_Item], values: Iterable[_Item], name: str) -> tuple[_Item, ...]:
    with suppress(TypeError):
        items = tuple(values)
        if not isinstance(values, str) and all(isinstance(item, kind) for item in items):
            return items
    raise InputError(f"The {name} must be a list of {kind.__name__}.")


def _with_turn(stage: Stage, keys: Floats) -> Stage:
    """A rotation known only by its name and keys, as format version 1 stores it, with its turn."""
    if stage.kind not in ROTATIONS or stage.turn is not None:
        return stage
    run = keys[stage.first : stage.last + 1, np.unique(stage.faces)]
    # Step by step, since the two ends of a half turn do not tell which way it went.
    steps = [best_rotation(before, after) for before, after in pairwise(run)]
    turn = Rotation.from_matrix(np.array(steps)).as_rotvec().sum(axis=0)
    # A sink nudges its pole at most twice: off an edge, and for more room in float32.
    slight = stage.kind == "rotate" and norm(turn) <= 2 * LONGEST_NUDGE
    return replace(stage, turn=turn, kind="nudge" if slight else stage.kind)

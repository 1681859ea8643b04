"""The Stage type: one named motion of a morph."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

from ..arguments import as_point, one_of, whole
from ..errors import InputError
from ..geometry.arrays import Floats, Ints
from ..geometry.polygons import edge_codes
from ..geometry.topology import topology_of

Kind = Literal["rotate", "nudge", "sink", "planar", "unsink", "rotate_back", "full", "other"]

NAMES: dict[Kind, str] = {
    "rotate": "Rotate",
    "nudge": "Rotate",
    "sink": "Sink",
    "planar": "Planar Morph",
    "unsink": "Unsink",
    "rotate_back": "Rotate Back",
    "full": "Stay Full",
}
"""What the library calls its own stages. A name stands for the first kind that has it."""

ROTATIONS = ("rotate", "nudge", "rotate_back")
"""The kinds of stage in which the sphere turns as a whole."""


@dataclass(frozen=True, eq=False)
class Stage:
    """A named run of keys during which one triangulation stays valid. It is immutable.

    Attributes
    ----------
    name
        What to call it on a timeline.
    first, last
        Key indices. One stage's last is the next one's first.
    faces : (f, 3)
        The triangles, which may leave out helper vertices that only other stages need.
    face_polygons : (f,)
        The graph's own face that each triangle is part of.
    seam : (s, 2)
        The helper edges along a one-bend morph's seam.
    kind
        What happens: ``"rotate"``, ``"sink"``, ``"planar"``, ``"unsink"``, ``"rotate_back"``,
        ``"full"`` or ``"other"``. A ``"nudge"`` is a rotation of a degree or two that only takes
        the pole off an edge. By default the kind follows from the name.
    turn : (3,)
        For a rotation, its axis times its angle in radians; the keys divide the angle evenly.
        Otherwise ``None``. A ``Morph`` fits it to the keys where a rotation has none.
    graph_edges : (e, 2)
        The edges that are drawn, for a ``general`` graph such as a tree. ``None`` for a graph of
        polygons, whose edges are those between two polygons. An edge with a bend is listed as its
        two halves, and the bend is a vertex that is not the graph's.

    References
    ----------
    Erickson and Howard, Section 2.4, for the stages of a morph through the southern hemisphere.
    """

    name: str
    first: int
    last: int
    faces: Ints
    face_polygons: Ints
    seam: Ints = field(default_factory=lambda: np.empty((0, 2), dtype=np.int64))
    kind: Kind | None = None
    turn: Floats | None = None
    graph_edges: Ints | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.name, str):
            raise InputError(f"A stage's name must be text, not {type(self.name).__name__}.")
        faces = _indices(self.faces, "faces", (-1, 3))
        if len(faces) == 0:
            raise InputError("A stage needs faces.")
        self.__dict__.update(
            first=whole(self.first, "first key", 0),
            last=whole(self.last, "last key", 0),
            faces=faces,
            face_polygons=_indices(self.face_polygons, "face_polygons", (len(faces),)),
            seam=_indices(self.seam, "seam", (-1, 2)),
            kind=_kind(self.kind, self.name),
            turn=None if self.turn is None else sealed(as_point(self.turn, "turn"), np.float64),
            graph_edges=None if self.graph_edges is None else _edges_of(faces, self.graph_edges),
        )

    def __reduce__(self) -> tuple[Any, ...]:
        # Unpickled arrays are writable, so a copy is made anew.
        return Stage, tuple(getattr(self, one.name) for one in fields(self))

    @cached_property
    def drawn_edges(self) -> Ints:
        """The edges to draw, (e, 2), for any graph: ``graph_edges``, or those between polygons."""
        if self.graph_edges is not None:
            return self.graph_edges
        sides = topology_of(self.faces)
        left, right = self.face_polygons[sides.edge_faces].T
        return sealed(sides.edges[left != right], np.int64)

    def rotation_at(self, key: float) -> Floats:
        """How far the stage has turned the sphere by a key.

        Parameters
        ----------
        key
            An index into the morph's keys, which may be fractional or outside the stage.

        Returns
        -------
        (3, 3)
            The rotation from the stage's first key; the identity if the stage is no rotation.
        """
        if not isinstance(key, int | float | np.integer | np.floating) or key != key:
            raise InputError(f"The key must be a number, not {key!r}.")
        if self.turn is None or key <= self.first:
            return np.eye(3)
        share = (min(key, self.last) - self.first) / max(self.last - self.first, 1)
        return Rotation.from_rotvec(share * self.turn).as_matrix()


def sealed(array: NDArray[Any], dtype: type) -> NDArray[Any]:
    """A copy that nobody can write to, not even after ``setflags``."""
    return np.ndarray(array.shape, dtype, array.astype(dtype, copy=False).tobytes())


def numbers(values: object, name: str) -> NDArray[Any]:
    """``values`` as an array of real numbers."""
    try:
        array = np.asarray(values)
    except (TypeError, ValueError) as error:
        raise InputError(f"The {name} must be an array of numbers.") from error
    if array.dtype.kind not in "fiu":
        raise InputError(f"The {name} must be an array of numbers.")
    return array


def _indices(values: object, name: str, shape: tuple[int, ...]) -> Ints:
    """Whole numbers from 0, in a shape whose first length is free if it is −1."""
    array = numbers(values, f"stage's {name}")
    if array.size == 0 and shape[0] < 0:
        array = np.empty((0, *shape[1:]), dtype=np.int64)
    fits = array.ndim == len(shape) and array.shape[1:] == shape[1:]
    if not fits or shape[0] not in (-1, len(array)) or array.dtype.kind == "f" or (array < 0).any():
        wanted = str(shape).replace("-1", "n")
        raise InputError(f"The stage's {name} must be whole numbers from 0, of shape {wanted}.")
    return sealed(array, np.int64)


def _edges_of(faces: Ints, values: object) -> Ints:
    """Edges of the triangles, which the certificate covers."""
    edges = _indices(values, "graph_edges", (-1, 2))
    if not np.isin(edge_codes(*edges.T), edge_codes(faces, faces[:, [1, 2, 0]])).all():
        raise InputError("The stage's graph_edges must be edges of its faces.")
    return edges


def _kind(kind: Kind | None, name: str) -> Kind:
    if kind is None:
        return next((kind for kind, ours in NAMES.items() if ours == name), "other")
    one_of(kind, "stage's kind", get_args(Kind))
    return kind

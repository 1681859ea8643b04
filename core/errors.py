"""Every refusal. A message names the cause and, where there is one, the next step."""

from collections.abc import Iterable

__all__ = [
    "AmbiguityError",
    "Cancelled",
    "InputError",
    "LimitError",
    "MatchError",
    "MeshError",
    "MorphError",
    "NotSinkableError",
    "SphereMorphError",
]


class SphereMorphError(Exception):
    """Base class of every refusal."""


class Cancelled(SphereMorphError):
    """The ``progress`` callback returned ``False``."""


class InputError(SphereMorphError, ValueError):
    """An argument has the wrong shape, type or range."""


class AmbiguityError(InputError):
    """A graph file can be read in several ways, which give different graphs.

    Attributes
    ----------
    readings
        For each: the ``format`` and ``header`` that ``read_graphs`` takes for it, and its name.
    """

    def __init__(
        self, message: str, *, readings: Iterable[tuple[str, bool | None, str]] = ()
    ) -> None:
        super().__init__(message)
        self.readings = tuple(readings)


class LimitError(SphereMorphError):
    """The work is past one of the sizes in ``limits``."""


class MeshError(SphereMorphError):
    """A mesh or a drawing is not what the call needs.

    Attributes
    ----------
    causes
        How many there are of each fault, such as ``{"holes": 4, "pieces": 3}``.
    vertices, edges, faces
        The elements at fault, numbered as the caller gave them. An edge is a pair of vertices.
    repairable
        Whether salvage leaves a sphere: it keeps the largest piece, closes its holes and cuts its
        handles.
    salvage_share
        The share of the vertices, from 0 to 1, that salvage would keep.
    """

    def __init__(
        self,
        message: str,
        *,
        causes: dict[str, int] | None = None,
        vertices: Iterable[int] = (),
        edges: Iterable[Iterable[int]] = (),
        faces: Iterable[int] = (),
        repairable: bool = False,
        salvage_share: float = 0.0,
    ) -> None:
        super().__init__(message)
        self.causes = dict(causes or {})
        self.vertices = tuple(map(int, vertices))
        self.edges = tuple(tuple(map(int, edge)) for edge in edges)
        self.faces = tuple(map(int, faces))
        self.repairable = repairable
        self.salvage_share = salvage_share


class NotSinkableError(SphereMorphError):
    """No longitudinal morph reaches the southern hemisphere.

    Attributes
    ----------
    faces
        The obstruction: down-faces that cannot all stay open below the equator.
    """

    def __init__(self, message: str, *, faces: Iterable[int] = ()) -> None:
        super().__init__(message)
        self.faces = tuple(map(int, faces))


class MatchError(SphereMorphError):
    """Two drawings are mirror images of each other, or draw different graphs."""


class MorphError(SphereMorphError):
    """A morph could not be certified free of crossings."""

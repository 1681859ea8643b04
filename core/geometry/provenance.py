"""Where a drawing came from."""

from dataclasses import dataclass
from typing import Literal

from .arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Provenance:
    """What ``from_mesh`` or ``from_graph`` did to make a triangulation.

    Attributes
    ----------
    method
        ``"origin"`` or ``"kernel"``: projected from that point. ``"map"``: the sphere map.
        ``"drawing"``: already drawn on a sphere, and taken as it is. ``"plane"``: a plane drawing,
        projected from the centre. ``"even"``: a graph with no positions, drawn evenly.
    repairs
        One short phrase for each repair.
    centre, radius
        A sphere that stands for the mesh, in the mesh's coordinates.
    model : (n, 3)
        Where each vertex is in the mesh, measured from ``centre`` in units of ``radius``.
    source_vertices : (n,)
        Each vertex's index in the mesh, or −1 if it was added.
    """

    method: Literal["origin", "kernel", "map", "drawing", "plane", "even"]
    repairs: tuple[str, ...]
    centre: Floats
    radius: float
    model: Floats
    source_vertices: Ints

"""The graph that is drawn inside a triangulation: checking it, and finding its faces."""

from collections.abc import Hashable, Iterable

import numpy as np

from ..arguments import Loops, as_edges, whole
from ..errors import InputError
from .arrays import Bools, Ints
from .polygons import among, components, edge_codes
from .topology import Topology


def drawn_edges(sides: Topology, graph_edges: Loops, own: int) -> Bools:
    """Which of the triangulation's edges are among a caller's ``graph_edges``."""
    given = as_edges(graph_edges, own)
    wanted, present = edge_codes(*given.T), edge_codes(*sides.edges.T)
    if len(missing := given[~among(wanted, present)]):
        a, b = missing[0].tolist()
        raise InputError(f"The graph's edge ({a}, {b}) is not an edge of the triangles.")
    return np.isin(present, wanted)


def own_vertices(graph_vertices: object, count: int) -> int:
    """How many of ``count`` vertices are the graph's: all, unless the caller says otherwise."""
    own = count if graph_vertices is None else whole(graph_vertices, "graph_vertices", 1)
    if own > count:
        raise InputError(f"The graph cannot have {own:,} of only {count:,} vertices.")
    return own


def regions(sides: Topology, drawn: Bools, numbering: Ints | None) -> Ints:
    """The graph's face for each triangle. A caller's own ``numbering`` is kept if it is true."""
    found = components(len(sides), *sides.edge_faces[~drawn].T)
    if numbering is None:
        return found
    firsts = np.unique(found, return_index=True)[1]
    if numbering.max() != found.max() or (numbering[firsts][found] != numbering).any():
        raise InputError("face_polygons must number the faces that graph_edges enclose.")
    return numbering


def as_names(names: Iterable[Hashable], count: int) -> tuple[Hashable, ...]:
    """A different name for each of ``count`` vertices."""
    problem = f"names must hold a different name for each of the graph's {count:,} vertices."
    if isinstance(names, str):
        raise InputError(problem)
    try:
        result = tuple(names)
        different = len(set(result))
    except TypeError as error:
        raise InputError(problem) from error
    if not len(result) == different == count or None in result:
        raise InputError(problem)
    return result

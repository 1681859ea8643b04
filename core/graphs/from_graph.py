"""From a NetworkX graph or a list of edges to a drawing."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Literal

import networkx as nx
import numpy as np

from ..arguments import as_vertices, check_progress, flag, has_exact_numbers
from ..errors import InputError, MeshError
from ..geometry.arrays import Floats, Ints, frozen, rescaled
from ..geometry.embedding import embedding_of, side_by_side
from ..geometry.provenance import Provenance
from ..geometry.rounding import ROUNDED_NOTE, rounded_directions
from ..geometry.triangulation import SphereTriangulation, labelled
from ..layout.even import even_drawing
from ..limits import check_vertices
from ..meshes.from_edges import drawing_in_plane, drawing_of_edges, is_polyhedral
from ..phrases import counted, listed
from ..progress import Progress, part, report
from .planarity import planar_neighbours

_FRONT = np.array([(1.0, 0.0, 0.0), (0.0, 0.0, 1.0), (0.0, -1.0, 0.0)])
"""A plane drawing faces −Y with its y upward, as Blender's front view sees it."""

_Method = Literal["drawing", "plane", "even"]


def from_graph(
    graph: "nx.Graph | Iterable[Sequence[Hashable]]",
    *,
    positions: bool = True,
    progress: Progress = None,
) -> SphereTriangulation:
    """Draw any planar graph on the sphere. Hidden helpers make it a triangulation.

    Directions, loops and repeated edges are dropped, and ``provenance.repairs`` says so.

    Parameters
    ----------
    graph
        A NetworkX graph, a ``PlanarEmbedding``, or pairs of names. A node's ``pos`` is three
        numbers, a direction; or two, a point of a plane drawing, which is projected from the
        centre so that its edges stay straight. With no ``pos`` the drawing is the even one, and
        keeps the embedding if there is one.
    positions
        With ``False``, any ``pos`` is ignored and the graph is drawn afresh.
    progress
        Called with the fraction done and a label; returning ``False`` cancels.

    Returns
    -------
    SphereTriangulation
        The graph's vertices come first, in its order, as float32 directions. ``names`` holds its
        nodes, and ``added_vertices`` and ``added_edges`` are exactly what is not the graph's.
        Directions given as fractions or integers over 2⁵³ are kept exactly instead, or refused.

    Raises
    ------
    MeshError
        If the graph is not planar, with the edges of a Kuratowski subgraph; or if its positions
        make edges cross, with those edges. Vertices are numbered in the graph's order.

    References
    ----------
    Erickson and Howard, Section 2.5, reduce 3-connected graphs to triangulations.

    Examples
    --------
    >>> t = sm.from_graph([("a", "b"), ("b", "c"), ("b", "d")])
    >>> t.names, t.graph_edges.tolist()
    (('a', 'b', 'c', 'd'), [[0, 1], [1, 2], [1, 3]])
    """
    check_progress(progress)
    graph = _as_graph(graph)
    names = tuple(graph)
    edges, dropped = _simple_edges(graph)
    spots = _positions(graph) if flag(positions, "positions") else None
    given = [] if spots is None else [spot for _, spot in graph.nodes(data="pos")]
    is_exact = has_exact_numbers(given)
    report(progress, 0.0, "Reading the graph")
    method: _Method
    flat = None
    try:
        if spots is None:
            around = _given_neighbours(graph) or planar_neighbours(names, edges, progress)
            method, t = "even", even_drawing(side_by_side(around), part(progress, 0.1, 1.0))
        elif spots.shape[1] == 2:
            method, (t, flat) = "plane", drawing_in_plane(spots, _FRONT, edges, progress)
            dropped += [ROUNDED_NOTE] * is_exact
        elif is_exact:
            directions = rescaled(as_vertices(given, directions=True))
            method, t = "drawing", drawing_of_edges(directions, edges, progress)
        else:
            known = _remembered(graph, spots, edges)
            method = "drawing"
            t = known or drawing_of_edges(rounded_directions(spots), edges, progress)
    except MeshError as error:
        if spots is None:
            raise
        planar_neighbours(names, edges, progress)  # If no drawing can work, say that instead.
        raise _by_name(error, names) from None
    return labelled(t, names, _provenance(t, method, (*_notes(graph), *dropped), flat))


def _as_graph(graph: Any) -> nx.Graph:
    if not isinstance(graph, nx.Graph):
        problem = "Expected a NetworkX graph, or pairs of names such as [('a', 'b'), ('b', 'c')]."
        try:
            rows = graph.tolist() if isinstance(graph, np.ndarray) else list(graph)
            if any(isinstance(row, str | bytes) or len(row) != 2 for row in rows):
                raise InputError(problem)
            graph = nx.MultiGraph()
            graph.add_edges_from(map(tuple, rows))
        except (TypeError, ValueError) as error:
            raise InputError(problem) from error
    if len(graph) == 0:
        raise InputError("The graph has no vertices.")
    check_vertices(len(graph))
    return graph


def _notes(graph: nx.Graph) -> list[str]:
    """What a file's reader dropped or assumed."""
    notes = graph.graph.get("notes")
    return [str(note) for note in notes] if isinstance(notes, list | tuple) else []


def _simple_edges(graph: nx.Graph) -> tuple[Ints, list[str]]:
    """Each edge once, by its vertices' numbers, and a phrase for each thing that was dropped."""
    numbers = {name: number for number, name in enumerate(graph)}
    pairs = np.array([(numbers[a], numbers[b]) for a, b in graph.edges()], dtype=np.int64)
    pairs = np.sort(pairs.reshape(-1, 2), axis=1)
    proper = pairs[pairs[:, 0] != pairs[:, 1]]
    edges = np.unique(proper, axis=0)
    if isinstance(graph, nx.PlanarEmbedding):  # It holds each edge in both directions.
        return edges, []
    dropped = ["dropped the edges' directions"] if graph.is_directed() and len(pairs) else []
    counts = {"loop": len(pairs) - len(proper), "repeated edge": len(proper) - len(edges)}
    return edges, dropped + [f"dropped {counted(n, noun)}" for noun, n in counts.items() if n]


def _positions(graph: nx.Graph) -> Floats | None:
    """(n, 2) or (n, 3); or ``None`` if no node has a position."""
    given = dict(graph.nodes(data="pos"))
    if all(spot is None for spot in given.values()):
        return None
    rows: list[Floats] = []
    for name, spot in given.items():
        try:
            row = np.array(spot, dtype=np.float64)
        except (TypeError, ValueError, OverflowError):
            row = np.zeros(0)
        if row.shape not in ((2,), (3,)) or not np.isfinite(row).all():
            fault = "no position" if spot is None else f"the position {spot!r:.60}"
            raise InputError(
                f"Vertex “{name}” has {fault}. Give every vertex two or three finite numbers, or "
                "draw the graph afresh."
            )
        if rows and len(row) != len(rows[0]):
            raise InputError(
                f"Vertex “{name}” has {len(row)} coordinates, and the first has {len(rows[0])}."
            )
        rows.append(row)
    return np.array(rows)


def _given_neighbours(graph: nx.Graph) -> list[list[int]] | None:
    """The counter-clockwise neighbours of a ``PlanarEmbedding``."""
    if not isinstance(graph, nx.PlanarEmbedding):
        return None
    try:
        graph.check_structure()
    except nx.NetworkXException as error:
        raise InputError(f"The embedding is not one on the sphere. {error}") from error
    numbers = {name: number for number, name in enumerate(graph)}
    return [[numbers[other] for other in graph.neighbors_cw_order(name)][::-1] for name in graph]


def _remembered(graph: nx.Graph, spots: Floats, edges: Ints) -> SphereTriangulation | None:
    """The drawing that came with the graph, hidden edges and all, if the two still agree."""
    t = graph.graph.get("drawing")
    if not (
        isinstance(t, SphereTriangulation)
        and np.array_equal(t.vertices[: t.graph_vertices], spots)
        and np.array_equal(t.graph_edges, edges)
    ):
        return None
    if is_polyhedral(embedding_of(t)):
        return SphereTriangulation(t.vertices, t.faces, t.face_polygons)
    return t


def _by_name(error: MeshError, names: Sequence[Hashable]) -> MeshError:
    """The same refusal, with the first few vertices or edges at fault in its message."""
    faults = [f"“{names[a]}”–“{names[b]}”" for a, b in error.edges[:4]]
    faults = faults or [f"“{names[vertex]}”" for vertex in error.vertices[:4]]
    if (count := len(error.edges or error.vertices)) > len(faults):
        faults.append(f"{count - len(faults):,} more")
    where = f" At fault: {listed(faults)}." if faults else ""
    return MeshError(
        f"{error}{where} The graph is planar, so it can be drawn afresh.",
        causes=error.causes,
        vertices=error.vertices,
        edges=error.edges,
    )


def _provenance(
    t: SphereTriangulation, method: _Method, notes: tuple[str, ...], flat: Floats | None
) -> Provenance:
    own, model = t.graph_vertices, t.vertices.copy()
    if flat is not None:
        model[:own] = flat
    numbers = np.arange(len(model), dtype=np.int64)
    return Provenance(
        method=method,
        repairs=notes,
        centre=frozen(np.zeros(3)),
        radius=1.0,
        model=frozen(model),
        source_vertices=frozen(np.where(numbers < own, numbers, -1)),
    )

"""The three directed graphs of Section 3.1."""

import heapq
from dataclasses import dataclass, field
from functools import cached_property

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from ..geometry.arrays import Floats, Ints, frozen, unit
from ..geometry.poles import UP, settle
from ..geometry.triangulation import SphereTriangulation, check_triangulation
from .components import arcs_of
from .down_faces import down_faces
from .shelling import dual_table

NORTH_FACE, SOUTH_FACE, UP_FACE, DOWN_FACE = range(4)


@dataclass(frozen=True, eq=False)
class DirectedGraphs:
    """The graphs that characterise shellability, each as rows of tail and head.

    Attributes
    ----------
    dual : (a, 2)
        Faces, from north to south across each edge that is not along a longitude. Acyclic exactly
        if the triangulation is shellable. No arc enters the north face.
    primal : (a, 2)
        Vertices, from west to east, and both ways along a longitude. Strongly connected exactly if
        it is shellable, unless an everted face holds both poles.
    legs : (a, 2)
        Vertices, along the legs of each down-face to its apex, and southward along a longitude.
        Acyclic exactly if it is shellable.
    face_kinds : (f,)
        0 for the north face, 1 for the south face, 2 for an up-face, 3 for a down-face. Of the two
        faces beside an edge along a longitude, one counts as up and one as down.
    pole : (3,)
        The pole that was used.
    """

    dual: Ints
    primal: Ints
    legs: Ints
    face_kinds: Ints
    pole: Floats
    _t: SphereTriangulation = field(repr=False)

    @cached_property
    def partial_order(self) -> Ints:
        """The faces that can be shelled, always taking the northernmost, until none is left."""
        count = len(self.face_kinds)
        depths = (-unit(self._t.vertices) @ unit(self.pole))[self._t.faces].sum(axis=1)
        # Numbered from north to south, the faces are their own priorities.
        faces = np.argsort(depths, kind="stable")
        numbers = np.argsort(faces)
        tails, heads = numbers[self.dual.T]
        waiting = np.bincount(heads, minlength=count).tolist()
        starts = np.append(0, np.cumsum(np.bincount(tails, minlength=count))).tolist()
        below = heads[np.argsort(tails)].tolist()
        ready = [int(numbers[self.face_kinds.argmin()])]
        order = []
        while ready:
            face = heapq.heappop(ready)
            order.append(face)
            for head in below[starts[face] : starts[face + 1]]:
                waiting[head] -= 1
                if not waiting[head]:
                    heapq.heappush(ready, head)
        return frozen(faces[order])

    @cached_property
    def turns(self) -> Ints:
        """Each face's turn in a shelling, from 1, or 0 if it never has one.

        The triangles of a polygon share a turn, if all its northern neighbours can go first.
        """
        order, polygons = self.partial_order, self._t.face_polygons
        turns = np.zeros(len(polygons), dtype=np.int64)
        turns[order] = 1 + np.arange(len(order), dtype=np.int64)
        if polygons.max() + 1 < len(polygons):
            turns = _whole_polygons_first(turns, self.dual, polygons)
        return frozen(turns)


def _whole_polygons_first(ranks: Ints, dual: Ints, polygons: Ints) -> Ints:
    """Turns that keep to the dual graph's arcs, as the triangles' ``ranks`` do.

    Polygons that wait for each other, or have a triangle that is stuck, go triangle by triangle.
    """
    count = len(ranks)
    arcs = polygons[dual]
    graph = csr_array((np.ones(len(arcs)), arcs.T.astype(np.int32)), shape=(count, count))
    labels = connected_components(graph, connection="strong")[1]
    is_split = (np.bincount(labels)[labels] > 1) | (np.bincount(polygons, ranks == 0, count) > 0)
    units = np.where(is_split[polygons], count + np.arange(count, dtype=np.int64), polygons)
    latest = np.zeros(2 * count, dtype=np.int64)
    np.maximum.at(latest, units, ranks)
    waits = nx.DiGraph([(a, b) for a, b in units[dual].tolist() if a != b and latest[b]])
    waits.add_nodes_from(units[ranks > 0].tolist())
    order = list(nx.lexicographical_topological_sort(waits, key=latest.__getitem__))
    turns = np.zeros(2 * count, dtype=np.int64)
    turns[order] = 1 + np.arange(len(order), dtype=np.int64)
    return turns[units]


def directed_graphs(t: SphereTriangulation, pole: ArrayLike = UP) -> DirectedGraphs:
    """The directed dual graph, the oriented primal graph and the graph of down-face legs.

    Parameters
    ----------
    t
        The triangulation.
    pole : (3,)
        North: any non-zero vector. It is nudged as in ``shellability``.

    Returns
    -------
    DirectedGraphs
        The three graphs, and which faces are up-faces and down-faces.

    References
    ----------
    Erickson and Howard, Lemma 3.1.

    Examples
    --------
    >>> graphs = sm.directed_graphs(sm.examples.schonhardt(0.3))
    >>> len(graphs.dual), len(graphs.primal), len(graphs.legs), len(graphs.partial_order)
    (12, 12, 6, 1)
    """
    check_triangulation(t)
    poles = settle(t, pole)
    system = down_faces(t, poles.pole[None], poles.eastward[None])
    kinds = np.full(len(t.faces), UP_FACE)
    kinds[system.corners[system.corners >= 0] // 3] = DOWN_FACE
    kinds[poles.south] = SOUTH_FACE
    kinds[poles.north] = NORTH_FACE
    primal = np.concatenate([t.edges[poles.eastward >= 0], t.edges[poles.eastward <= 0, ::-1]])
    return DirectedGraphs(
        dual=frozen(arcs_of(dual_table(t, poles.eastward, poles.north))),
        primal=frozen(primal),
        legs=frozen(arcs_of(system.bases)[:, ::-1].copy()),
        face_kinds=frozen(kinds),
        pole=poles.pole,
        _t=t,
    )

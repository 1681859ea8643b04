"""Longitudinal shellability (Section 3.1): is the directed dual graph acyclic?"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ..geometry.arrays import Floats, Ints, frozen
from ..geometry.poles import UP, settle
from ..geometry.polygons import edge_codes
from ..geometry.triangulation import SphereTriangulation, check_triangulation, side_signs, topology
from .components import cycle_through, on_cycles, ranks


@dataclass(frozen=True, eq=False)
class Verdict:
    """An answer that knows which triangulation it is about, so that it can be certified."""

    triangulation: SphereTriangulation | None = field(default=None, repr=False, kw_only=True)


@dataclass(frozen=True, eq=False)
class Shellability(Verdict):
    """Whether the faces can be laid down from north to south, with the witness.

    Attributes
    ----------
    shellable
        The verdict.
    order : (f,) or None
        If shellable, every face, each after all its northern neighbours.
    cycle : (c,) or None
        If not, faces of which each is just north of the next, and the last of the first.
    pole : (3,)
        The pole that was used.
    nudged
        Whether the pole was moved, because it or its antipode lay on a vertex or an edge.
    north_face, south_face
        The faces that hold the poles. An everted face may hold both.
    depends_on_hidden_edges
        Whether the answer is no and a face of the witness has a side that the graph does not
        draw. Other hidden edges may then give another answer.
    triangulation
        The drawing that it is about.
    """

    shellable: bool
    order: Ints | None
    cycle: Ints | None
    pole: Floats
    nudged: bool
    north_face: int
    south_face: int
    depends_on_hidden_edges: bool = False


def shellability(t: SphereTriangulation, pole: ArrayLike = UP) -> Shellability:
    """Test exactly, in linear time, whether ``t`` is longitudinally shellable from ``pole``.

    Parameters
    ----------
    t
        The triangulation.
    pole : (3,)
        North: any non-zero vector.

    Returns
    -------
    Shellability
        The verdict, with a shelling order or a directed cycle of faces.

    References
    ----------
    Erickson and Howard, Lemma 3.1.

    Examples
    --------
    >>> twisted = sm.examples.schonhardt(0.3)
    >>> verdict = sm.shellability(twisted)
    >>> verdict.shellable, len(verdict.cycle)
    (False, 6)
    >>> sm.shellability(twisted, (0, 1, 0)).shellable
    True
    """
    check_triangulation(t)
    poles = settle(t, pole)
    table = dual_table(t, poles.eastward, poles.north)
    count, labels = ranks(table)
    order = cycle = None
    if count == len(table):
        order = np.empty(count, dtype=np.int64)
        order[count - 1 - labels] = np.arange(count)
        frozen(order)
    else:
        northernmost = np.where(on_cycles(labels), labels, -1).argmax()
        cycle = frozen(cycle_through(table, int(northernmost)))
    hidden = cycle is not None and has_hidden_side(t, cycle)
    return Shellability(
        cycle is None,
        order,
        cycle,
        poles.pole,
        poles.nudged,
        poles.north,
        poles.south,
        hidden,
        triangulation=t,
    )


def has_hidden_side(t: SphereTriangulation, faces: Ints) -> bool:
    """Whether one of ``faces`` has a side that is not an edge of the graph itself."""
    corners = t.faces[faces]
    sides = edge_codes(corners, corners[:, [1, 2, 0]])
    return bool(np.isin(edge_codes(*t.added_edges.T), sides).any())


def dual_table(t: SphereTriangulation, eastward: Ints, source: int | None) -> Ints:
    """The directed dual graph, without the arcs into the face ``source``.

    An edge along a longitude gives no arc. Arcs enter the north face only if it is everted and
    holds the south pole too; they then enter its southern part, from which none leave.
    """
    neighbours = topology(t).neighbours
    southward = side_signs(t, eastward) > 0
    if source is not None:
        around = neighbours[source]
        southward[around] &= neighbours[around] != source
    return np.where(southward, neighbours, np.arange(len(neighbours))[:, None])

"""Section 5's linear program, and its solution: the weak southern drawing z′."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import splu

from ..errors import InputError, MorphError
from ..geometry.arrays import Floats, Ints, cross, dot, frozen, unit
from ..geometry.poles import UP, Poles, settle
from ..geometry.triangulation import SphereTriangulation, check_triangulation
from .components import ranks
from .down_faces import down_faces
from .sinking import check_sinkable, sinkability


@dataclass(frozen=True, eq=False)
class SinkingProgram:
    """Maximise the sum of the heights z′, with ``volumes @ z′ ≥ 0`` and z′ = −1 at ``fixed``.

    Heights are measured along the unit pole, and the vertices keep their other two coordinates.

    Attributes
    ----------
    volumes : (f − 2, n)
        A SciPy sparse array. Each row gives one face's determinant from the heights.
    faces : (f − 2,)
        The face of each row: all but the two polar faces.
    fixed : (3,)
        The north face's vertices.
    pole : (3,)
        The pole that was used.
    nudged
        Whether the pole was moved, because it or its antipode lay on a vertex or an edge.
    """

    volumes: csr_array
    faces: Ints
    fixed: Ints
    pole: Floats
    nudged: bool

    @property
    def bounds(self) -> Floats:
        """(n, 2): each height's least and greatest value, as ``scipy.optimize.linprog`` wants."""
        bounds = np.tile([-np.inf, np.inf], (self.volumes.shape[1], 1))
        bounds[self.fixed] = -1.0
        return bounds


def sinking_program(t: SphereTriangulation, pole: ArrayLike = UP) -> SinkingProgram:
    """The paper's linear program, which is feasible exactly when ``t`` is sinkable from ``pole``.

    It is for study, or for a solver of your own. ``sinkability`` decides it exactly, and
    ``weak_southern_drawing`` solves it, both much faster.

    Parameters
    ----------
    t
        The triangulation.
    pole : (3,)
        North: any non-zero vector.

    Returns
    -------
    SinkingProgram
        The constraints, in float64.

    Raises
    ------
    InputError
        If an everted face holds both poles, which the paper's program does not provide for.

    References
    ----------
    Erickson and Howard, Lemma 5.1.

    Examples
    --------
    >>> from scipy.optimize import linprog
    >>> program = sm.sinking_program(sm.examples.schonhardt(0.3))
    >>> linprog([-1] * 6, -program.volumes, [0] * 6, bounds=program.bounds).success
    True
    """
    check_triangulation(t)
    poles = settle(t, pole)
    if poles.north == poles.south:
        raise InputError(
            "One everted face holds both poles, so the drawing is sinkable and has no linear "
            "program. Choose a pole whose antipode is in another face."
        )
    faces = np.delete(np.arange(len(t.faces), dtype=np.int64), [poles.north, poles.south])
    corners = t.faces[faces]
    slopes = cross(t.vertices[corners[:, [1, 2, 0]]], t.vertices[corners[:, [2, 0, 1]]])
    rows = np.arange(len(faces)).repeat(3)
    volumes = csr_array(
        ((slopes @ unit(poles.pole)).ravel(), (rows, corners.ravel())),
        shape=(len(faces), len(t.vertices)),
    )
    return SinkingProgram(volumes, frozen(faces), t.faces[poles.north], poles.pole, poles.nudged)


def weak_southern_drawing(t: SphereTriangulation, pole: ArrayLike = UP) -> Floats:
    """The vertices at the paper's heights z′, which solve ``sinking_program``.

    The north face is at height −1 and every down-face is flat, so this is no embedding, but the
    limit of one. For a shellable ``t`` it is Awartani and Henderson's drawing. If an everted face
    holds both poles, every face is flat.

    Parameters
    ----------
    t
        The triangulation.
    pole : (3,)
        North: any non-zero vector. It is nudged as for ``sinkability``.

    Returns
    -------
    (n, 3)
        Each vertex, moved parallel to the pole, in float64. For the pole +Z, the last column is z′.

    Raises
    ------
    NotSinkableError
        If there is no such drawing.
    MorphError
        If there is one, but float64 cannot hold it.

    References
    ----------
    Erickson and Howard, Theorems 3.3 and 5.3.

    Examples
    --------
    >>> weak = sm.weak_southern_drawing(sm.examples.schonhardt(0.3))
    >>> float(weak[:, 2].max())
    -1.0
    """
    check_sinkable(sinkability(t, pole))
    poles = settle(t, pole)
    up = unit(poles.pole)
    return t.vertices - np.outer(t.vertices @ up, up) + np.outer(paper_heights(t, poles), up)


def paper_heights(t: SphereTriangulation, poles: Poles) -> Floats:
    """The paper's z′ along ``unit(poles.pole)``: the north face at −1, every down-face flat.

    ``t`` must be sinkable. If an everted face holds both poles, the paper's system does not apply;
    the heights are then a linear function of the vertices, so that every face is flat.
    """
    pole, points = unit(poles.pole), unit(t.vertices)
    lengths = dot(t.vertices, points)
    if poles.north == poles.south:
        return _shear(t, pole, t.faces[poles.north])
    system = down_faces(t, poles.pole[None], poles.eastward[None])
    count, levels = ranks(system.bases)
    size = len(levels)
    apexes = np.flatnonzero(system.corners >= 0)
    faces, place = np.divmod(system.corners[apexes], 3)
    i, j, k = (points[t.faces[faces, (place + step) % 3]] for step in range(3))
    base, first, second = (np.abs(cross(a, b - a) @ pole) for a, b in ((j, k), (k, i), (i, j)))
    bases = system.bases[apexes]
    used = bases != apexes[:, None]
    # From north to south the matrix is triangular but for its cycles, and factors with no fill.
    places = np.empty(size, dtype=np.int32)
    places[np.argsort(-levels)] = np.arange(size)
    rows = np.concatenate([places, places[apexes].repeat(used.sum(axis=1))])
    columns = np.concatenate([places, places[bases[used]]])
    right = np.zeros(size)
    right[places] = np.where(system.corners < 0, 1 / lengths, 0.0)
    with np.errstate(all="ignore"):
        entries = np.column_stack([first, second]) / base[:, None]
        values = np.concatenate([np.ones(size), -entries[used]])
        try:
            factors = splu(
                csc_array((values, (rows, columns)), shape=(size, size)),
                permc_spec="NATURAL" if size - count < 2000 else "COLAMD",
                diag_pivot_thresh=0.0,
                relax=1,
                panel_size=1,
            )
            depths = factors.solve(right)[places] * lengths
        except RuntimeError:
            depths = np.full(size, np.nan)
    if not (np.isfinite(depths) & (depths > 0)).all():
        raise MorphError(
            "The triangulation sinks from this pole, but only to depths that floating point cannot "
            "hold. Choose another pole, or use Find Sinking Direction."
        )
    depths[system.corners < 0] = 1.0
    return -depths


def _shear(t: SphereTriangulation, pole: Floats, corners: Ints) -> Floats:
    """Negative heights, linear in the vertices, for a drawing that lies between two longitudes."""
    headings = unit(cross(cross(pole, unit(t.vertices[corners])), pole))
    widest = int(dot(headings, np.roll(headings, -1, axis=0)).argmin())
    depths = t.vertices @ (headings[widest] + headings[(widest + 1) % 3])
    return -depths / depths[corners].max()

"""The paper's tests, written the plain way: baselines here, and second opinions in the tests."""

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import OptimizeResult, linprog
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import spsolve

import spheremorph as sm
from spheremorph.geometry.triangulation import topology


def side_volumes(t: sm.SphereTriangulation, pole: ArrayLike) -> NDArray[np.float64]:
    """(f, 3): the determinant of the pole with the side opposite each corner."""
    corners = t.vertices[t.faces]
    return np.cross(corners[:, [1, 2, 0]], corners[:, [2, 0, 1]]) @ np.asarray(pole, dtype=float)


def networkx_order(t: sm.SphereTriangulation, pole: ArrayLike) -> list[int] | None:
    """A topological order of the directed dual graph, or ``None`` if it has a cycle."""
    tails = np.repeat(np.arange(len(t.faces)), 3).reshape(-1, 3)
    southward = side_volumes(t, pole)[:, [2, 0, 1]] > 0
    arcs = np.column_stack([tails[southward], topology(t).neighbours[southward]])
    try:
        return list(nx.topological_sort(nx.DiGraph(arcs.tolist())))
    except nx.NetworkXUnfeasible:
        return None


def paper_program(t: sm.SphereTriangulation, pole: ArrayLike) -> OptimizeResult:
    """The linear program of Section 5 in HiGHS. Status 0 is sinkable, and 2 is not."""
    volumes = side_volumes(t, pole)
    north, south = (volumes > 0).all(axis=1), (volumes < 0).all(axis=1)
    rows = _rows(t, volumes, ~north & ~south)
    bounds = np.tile([-np.inf, np.inf], (len(t.vertices), 1))
    bounds[t.faces[north]] = -1
    return linprog(-np.ones(len(bounds)), -rows, np.zeros(rows.shape[0]), bounds=bounds)


def scipy_verdicts(t: sm.SphereTriangulation, pole: ArrayLike) -> tuple[bool, bool]:
    """Shellable and sinkable in floating point: strong components, then the paper's system."""
    volumes, count = side_volumes(t, pole), len(t.vertices)
    down = (volumes > 0).sum(axis=1) == 2
    apexes = t.faces[down][volumes[down] < 0]
    north = t.faces[(volumes > 0).all(axis=1)][0]
    where = np.append(apexes.repeat(3), north), np.append(t.faces[down], north)
    system = csr_array((np.append(volumes[down], np.ones(3)), where), shape=(count, count))
    shellable = connected_components(system, connection="strong")[0] == count
    right = np.zeros(count)
    right[north] = -1
    return shellable, bool((spsolve(system, right) < 0).all())


def _rows(
    t: sm.SphereTriangulation, volumes: NDArray[np.float64], chosen: NDArray[np.bool_]
) -> csr_array:
    values = volumes[chosen] / np.abs(volumes[chosen]).max(axis=1, keepdims=True)
    where = np.arange(len(values)).repeat(3), t.faces[chosen].ravel()
    return csr_array((values.ravel(), where), shape=(len(values), len(t.vertices)))

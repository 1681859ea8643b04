"""Chaining morphs: A to B, then B to C."""

import numpy as np

from ..errors import InputError
from ..geometry.arrays import Floats, Ints, norm, rescaled
from ..geometry.topology import polygon_loops, topology_of
from ..geometry.triangulation import SphereTriangulation, labelled
from ..meshes import from_drawing
from ..meshes.from_edges import drawing_of_edges
from ..meshes.triangulate.constrained import completed_afresh
from .morph import Morph, check_morph
from .segments import Segment, assemble
from .stage import Stage


def drawing_at(morph: Morph, key: int) -> SphereTriangulation:
    """The graph as the morph's first (``0``) or last (``-1``) key draws it, without bends.

    Parameters
    ----------
    morph
        Any morph.
    key
        ``0`` or ``-1``.

    Returns
    -------
    SphereTriangulation
        The drawing there, from which another morph can start.

    Examples
    --------
    >>> sm.drawing_at(sm.sink(sm.examples.schonhardt(0.3)), -1).everted is not None
    True
    """
    check_morph(morph)
    if not isinstance(key, int | np.integer) or key not in (0, -1):
        raise InputError("The key must be 0, the first, or -1, the last.")
    stage, own = morph.stages[key], morph.graph_vertices
    points = morph.keys[key, :own].astype(np.float64)
    if stage.graph_edges is not None:
        t = _general_drawing(morph, key)
    elif stage.faces.max() < own:
        t = SphereTriangulation(points, stage.faces, stage.face_polygons)
    else:
        t = from_drawing(points, _own_polygons(morph, key))
    return t if morph.names is None else labelled(t, morph.names, t.provenance)


def _general_drawing(morph: Morph, key: int) -> SphereTriangulation:
    """With helpers of its own, since the stage's were chosen to suit another drawing too."""
    stage, own = morph.stages[key], morph.graph_vertices
    used, faces = np.unique(stage.faces, return_inverse=True)
    points = rescaled(morph.keys[key, used].astype(np.float64))
    if stage.drawn_edges.max(initial=0) >= own:
        return drawing_of_edges(points[:own], _own_edges(morph, key))
    layout = faces.reshape(-1, 3), stage.face_polygons
    return completed_afresh(
        SphereTriangulation(points, *layout, graph_edges=stage.drawn_edges, graph_vertices=own)
    )


def _own_edges(morph: Morph, index: int) -> Ints:
    """A stage's drawn edges, sorted, with the two halves at each bend joined."""
    edges = np.sort(morph.stages[index].drawn_edges, axis=1)
    halves = edges[edges[:, 1] >= morph.graph_vertices]
    joined = halves[np.lexsort(halves.T), 0].reshape(-1, 2)
    return np.unique(np.vstack([edges[edges[:, 1] < morph.graph_vertices], joined]), axis=0)


def _own_polygons(morph: Morph, index: int) -> list[list[int]]:
    """A stage's polygons without the bends: the seam's vertices but its first, the lowest."""
    stage = morph.stages[index]
    bends = set(np.unique(stage.seam)[1:].tolist())
    loops = polygon_loops(stage.faces, topology_of(stage.faces).neighbours, stage.face_polygons)
    return [[vertex for vertex in loop if vertex not in bends] for loop in loops]


def chain(first: Morph, second: Morph) -> Morph:
    """``first``, then ``second``, which must start at ``drawing_at(first, -1)``.

    Parameters
    ----------
    first, second
        Morphs of one graph.

    Returns
    -------
    Morph
        The stages and notes of both, certified anew.

    Examples
    --------
    >>> there = sm.morph(sm.examples.shaddock(0.5), method="full")
    >>> back = sm.morph(sm.drawing_at(there, -1), sm.examples.shaddock(0.5), method="full")
    >>> len(sm.chain(there, back).stages)
    2
    """
    check_morph(first)
    check_morph(second)
    own, following = first.graph_vertices, second.keys.astype(np.float64)
    if not _same_graph(first, second):
        raise InputError("The second morph is of another graph than the first.")
    # A power of two for each vertex, in all keys, leaves the second morph as it is on the sphere.
    ratios = norm(first.keys[-1, :own].astype(np.float64)) / norm(following[0, :own])
    following[:, :own] *= np.exp2(np.rint(np.log2(ratios)))[:, None]
    if not np.array_equal(first.keys[-1, :own], following[0, :own]):
        raise InputError("The second morph does not start where the first one ends.")
    segments = [
        _segment(stage, keys)
        for morph, keys in ((first, first.keys), (second, following))
        for stage in morph.stages
    ]
    return assemble(segments, first, (*first.notes, *second.notes))


def _same_graph(first: Morph, second: Morph) -> bool:
    if first.stages[-1].graph_edges is None and second.stages[0].graph_edges is None:
        ours, theirs = _own_polygons(first, -1), _own_polygons(second, 0)
        return list(map(set, ours)) == list(map(set, theirs))
    same_edges = np.array_equal(_own_edges(first, -1), _own_edges(second, 0))
    return same_edges and first.graph_vertices == second.graph_vertices


def _segment(stage: Stage, keys: Floats) -> Segment:
    run = list(keys[stage.first : stage.last + 1])
    layout = stage.faces, stage.face_polygons, stage.seam
    return Segment(stage.kind or "other", run, *layout, stage.turn, stage.name, stage.graph_edges)

"""Chaining morphs: A to B, then B to C."""

import numpy as np

from ..errors import InputError
from ..geometry.arrays import Floats, norm
from ..geometry.topology import polygon_loops, topology_of
from ..geometry.triangulation import SphereTriangulation
from ..meshes import from_drawing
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
    stage = morph.stages[key]
    polygons = _own_polygons(morph, key)
    own = 1 + max(max(polygon) for polygon in polygons)
    if stage.faces.max() < own:
        return SphereTriangulation(morph.keys[key, :own], stage.faces, stage.face_polygons)
    return from_drawing(morph.keys[key, :own].astype(np.float64), polygons)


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
    polygons = _own_polygons(first, -1)
    own = 1 + max(max(polygon) for polygon in polygons)
    following = second.keys.astype(np.float64)
    if list(map(set, polygons)) != list(map(set, _own_polygons(second, 0))):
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
    return assemble(segments, own, (*first.notes, *second.notes))


def _segment(stage: Stage, keys: Floats) -> Segment:
    run = list(keys[stage.first : stage.last + 1])
    layout = stage.faces, stage.face_polygons, stage.seam
    return Segment(stage.kind or "other", run, *layout, stage.turn, stage.name)

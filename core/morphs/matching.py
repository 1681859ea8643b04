"""Which vertex of one drawing is which vertex of another."""

import numpy as np

from ..errors import InputError
from ..geometry.arrays import Ints, unit
from ..geometry.polygons import Polygons
from ..geometry.triangulation import SphereTriangulation, drawn_like, labelled
from ..progress import Progress
from .embeddings import mirror_images
from .isomorphisms import dart_map, isomorphisms, vertex_map
from .numbering import by_embeddings, by_names, different_graphs, renumbered


def match(
    source: SphereTriangulation, target: SphereTriangulation, *, progress: Progress = None
) -> SphereTriangulation:
    """``target``, with its vertices and polygons numbered as the source's.

    Names decide if both have them. The vertex order is kept if both have the same polygons, or
    for ``general`` graphs the same edges. Otherwise the match is the
    orientation-preserving isomorphism with the least sum of squared distances on the unit sphere.
    The target keeps its diagonals and its helper vertices, which come last. If its triangles turn
    out to be the source's, they are listed as the source lists them.

    Raises ``MatchError`` for mirror images and for different graphs.
    """
    if any((t.added_vertices < t.graph_vertices).any() for t in (source, target)):
        if np.array_equal(source.faces, target.faces) and source.polygons == target.polygons:
            return target
        raise InputError("Vertices inside polygons must come after the graph's own vertices.")
    general, images = source.general or target.general, by_names(source, target)
    if images is None and general:
        images = by_embeddings(source, target, progress)
    if images is not None:
        target = renumbered(source, target, images)
    if general:
        return drawn_like(target, source)
    target = _match_polygons(source, target, progress)
    return target if target.names == source.names else labelled(target, source.names)


def _match_polygons(
    source: SphereTriangulation, target: SphereTriangulation, progress: Progress
) -> SphereTriangulation:
    if np.array_equal(source.faces, target.faces) and np.array_equal(
        source.face_polygons, target.face_polygons
    ):
        return target
    ours, theirs = Polygons.of(source.polygons), Polygons.of(target.polygons)
    _check_sizes(ours, theirs)
    images = _by_number(ours, theirs)
    if images is None:
        images = _least_moving(source, target, ours, theirs, progress)
    polygons = np.empty(len(source.polygons), np.int64)
    polygons[theirs.owners[images]] = ours.owners
    owners = polygons[target.face_polygons]
    order = np.concatenate([vertex_map(ours, theirs, images), _helpers(source, target, owners)])
    faces = np.argsort(order)[target.faces]
    if np.array_equal(_as_set(faces), _as_set(source.faces)):
        faces, owners = source.faces, source.face_polygons
    return SphereTriangulation(target.vertices[order], faces, owners)


def _check_sizes(ours: Polygons, theirs: Polygons) -> None:
    source, target = (
        f"{d.corners.max() + 1:,} vertices and {len(d.corners) // 2:,} edges"
        for d in (ours, theirs)
    )
    if source != target:
        raise different_graphs(f"the source has {source}, and the target has {target}")


def _by_number(ours: Polygons, theirs: Polygons) -> Ints | None:
    """Each dart's image if both graphs have the same polygons, in any order."""
    same = np.flatnonzero((theirs.corners == ours.corners[0]) & (theirs.heads == ours.heads[0]))
    images = dart_map(ours, theirs, 0, same[0]) if len(same) else None
    if images is None or (theirs.corners[images] != ours.corners).any():
        return None
    return images


def _least_moving(
    source: SphereTriangulation,
    target: SphereTriangulation,
    ours: Polygons,
    theirs: Polygons,
    progress: Progress,
) -> Ints:
    """Each dart's image under the isomorphism that keeps the vertices closest."""
    starts, ends = unit(source.vertices[: ours.corners.max() + 1]), unit(target.vertices)
    best = max(
        isomorphisms(ours, theirs, progress),
        key=lambda found: float(np.einsum("ni,ni->", starts, ends.take(found[2], axis=0))),
        default=None,
    )
    if best is not None and (images := dart_map(ours, theirs, *best[:2])) is not None:
        return images
    if any(isomorphisms(ours, theirs.turned(np.ones(len(theirs), dtype=bool)), progress)):
        raise mirror_images()
    raise different_graphs(
        "they have as many vertices and edges, but their faces join up differently"
    )


def _helpers(source: SphereTriangulation, target: SphereTriangulation, owners: Ints) -> Ints:
    """The target's helper vertices, ordered as the source's are in the same polygons."""
    ranks = np.full(len(source.polygons), len(source.vertices))
    ranks[_homes(source, source.face_polygons)] = source.added_vertices
    return target.added_vertices[np.argsort(ranks[_homes(target, owners)], kind="stable")]


def _homes(t: SphereTriangulation, owners: Ints) -> Ints:
    """The polygon around each helper vertex, where face ``f`` is part of ``owners[f]``."""
    homes = np.empty(len(t.vertices), np.int64)
    homes[t.faces] = owners[:, None]
    return homes[t.added_vertices]


def _as_set(faces: Ints) -> Ints:
    corners = np.sort(faces, axis=1)
    return corners[np.lexsort(corners.T)]

"""Pairing the vertices of two drawings by their names, their numbers or their embeddings."""

from collections.abc import Hashable, Sequence

import numpy as np

from ..errors import MatchError
from ..geometry.arrays import Ints, unit
from ..geometry.embedding import Embedding, embedding_of
from ..geometry.polygons import edge_codes
from ..geometry.triangulation import SphereTriangulation, names_of
from ..phrases import counted
from ..progress import Progress
from .embeddings import check_same_edges, check_same_embedding, mirror_images, nearest_isomorphism


def by_names(source: SphereTriangulation, target: SphereTriangulation) -> Ints | None:
    """Each source vertex's namesake, or ``None`` if the names do not say which that is.

    Names that are all whole numbers may be mere row numbers, so they count only if the edges agree.
    """
    if source.names is None or target.names is None:
        return None
    ours, theirs = _comparable(source.names, target.names)
    mere_numbers = all(_is_number(name) for name in (*ours, *theirs))
    places = {name: place for place, name in enumerate(theirs)}
    if unmatched := set(ours) ^ set(theirs):
        if mere_numbers or places.keys().isdisjoint(ours):
            return None
        name = next(name for name in (*ours, *theirs) if name in unmatched)
        raise MatchError(
            f"The source and the target are different graphs: only the "
            f"{'target' if name in places else 'source'} has a vertex named “{name}”. "
            "Give the vertices the same names in both."
        )
    images = np.array([places[name] for name in ours], dtype=np.int64)
    return None if mere_numbers and not _same_edges(source, target, images) else images


def _comparable(
    ours: Sequence[Hashable], theirs: Sequence[Hashable]
) -> tuple[Sequence[Hashable], Sequence[Hashable]]:
    """As text, since one file's 7 is another's "7"; unless that would confuse two vertices."""
    first, second = list(map(str, ours)), list(map(str, theirs))
    distinct = len(set(first)) == len(first) and len(set(second)) == len(second)
    return (first, second) if distinct else (ours, theirs)


def _is_number(name: Hashable) -> bool:
    return str(name).isdecimal()


def _same_edges(source: SphereTriangulation, target: SphereTriangulation, images: Ints) -> bool:
    ours = np.sort(edge_codes(*images[source.graph_edges].T))
    return np.array_equal(ours, np.sort(edge_codes(*target.graph_edges.T)))


def by_embeddings(
    source: SphereTriangulation, target: SphereTriangulation, progress: Progress
) -> Ints:
    """Each source vertex's image: itself if the edges agree, else by the nearest isomorphism."""
    sizes = [
        f"{counted(t.graph_vertices, 'vertex')} and {counted(len(t.graph_edges), 'edge')}"
        for t in (source, target)
    ]
    if sizes[0] != sizes[1]:
        raise different_graphs(f"the source has {sizes[0]}, and the target has {sizes[1]}")
    numbers = np.arange(source.graph_vertices, dtype=np.int64)
    if _same_edges(source, target, numbers):
        return numbers
    ours, theirs = embedding_of(source), embedding_of(target)
    starts, ends = unit(source.vertices), unit(target.vertices)
    if images := nearest_isomorphism(ours, theirs, starts, ends, progress):
        return np.array(images, dtype=np.int64)
    if nearest_isomorphism(ours, _mirrored(theirs), starts, ends, progress):
        raise mirror_images()
    first = next(v for v in numbers.tolist() if set(ours.around[v]) != set(theirs.around[v]))
    raise MatchError(
        "The source and the target are different graphs, or different embeddings: no numbering of "
        f"the target's vertices makes them agree. As they are, they first differ at "
        f"“{names_of(source)[first]}”. Make the target by moving the vertices of a copy."
    )


def _mirrored(embedding: Embedding) -> Embedding:
    faces = [[rim[::-1] for rim in rims] for rims in embedding.faces]
    return Embedding([heads[::-1] for heads in embedding.around], faces)


def renumbered(
    source: SphereTriangulation, target: SphereTriangulation, images: Ints
) -> SphereTriangulation:
    """``target`` with ``images`` first, in order; refused unless it then has the same embedding."""
    order = np.append(images, target.added_vertices)
    numbers = np.argsort(order)
    t = SphereTriangulation(
        target.vertices[order],
        numbers[target.faces],
        target.face_polygons,
        graph_edges=numbers[target.graph_edges] if target.general else None,
        graph_vertices=target.graph_vertices if target.general else None,
    )
    ours, theirs, names = embedding_of(source), embedding_of(t), names_of(source)
    check_same_edges(ours, theirs, names)
    check_same_embedding(ours, theirs, names)
    return t


def different_graphs(reason: str) -> MatchError:
    """The refusal of two drawings that are not of one graph."""
    return MatchError(
        f"The source and the target are different graphs: {reason}. Make the target by moving "
        "the vertices of a copy of the source."
    )

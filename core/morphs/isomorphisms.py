"""Isomorphisms between graphs drawn on the sphere, worked out on their darts."""

from collections import deque
from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from ..geometry.arrays import Ints, pair_codes
from ..geometry.polygons import Polygons
from ..progress import Progress, report

LABEL = "Matching vertices"


def dart_map(source: Polygons, target: Polygons, root: int, image: int) -> Ints | None:
    """The one isomorphism that takes dart ``root`` to ``image``, or ``None`` if there is none."""
    moves = [
        (source.following.tolist(), target.following.tolist()),
        (source.twins.tolist(), target.twins.tolist()),
    ]
    images = [-1] * len(source.corners)
    images[root] = int(image)
    reached = [root]
    for dart in reached:
        for here, there in moves:
            step, wanted = here[dart], there[images[dart]]
            if images[step] < 0:
                images[step] = wanted
                reached.append(step)
            elif images[step] != wanted:
                return None
    return np.array(images)


def isomorphisms(
    source: Polygons, target: Polygons, progress: Progress
) -> Iterator[tuple[int, int, Ints]]:
    """Every orientation-preserving isomorphism, as a dart, its image, and each vertex's image.

    Both graphs have the same number of darts, and number their vertices with no gap. Only a few
    isomorphisms are traced dart by dart; the others are their products.
    """
    roots, images = _lookalikes(source, target, progress)
    if not len(roots) or (first := dart_map(source, target, roots[0], images[0])) is None:
        return
    symmetries: list[tuple[Ints, Ints]] = []
    orbit = [int(images[0])]
    seen = set(orbit)
    for image in images.tolist():
        if image not in seen and (found := dart_map(target, target, orbit[0], image)) is not None:
            symmetries.append((found, vertex_map(target, target, found)))
            for dart in orbit:
                fresh = {int(darts[dart]) for darts, _ in symmetries} - seen
                orbit += sorted(fresh)
                seen |= fresh
    waiting = deque([(orbit[0], vertex_map(source, target, first))])
    seen = {orbit[0]}
    while waiting:
        image, vertices = waiting.popleft()
        report(progress, len(seen) / len(orbit), LABEL)
        yield int(roots[0]), image, vertices
        for darts, moved in symmetries:
            if (onward := int(darts[image])) not in seen:
                seen.add(onward)
                waiting.append((onward, moved[vertices]))


def vertex_map(source: Polygons, target: Polygons, images: Ints) -> Ints:
    """From the image of each dart to the image of each vertex."""
    vertices = np.empty(source.corners.max() + 1, np.int64)
    vertices[source.corners] = target.corners[images]
    return vertices


def _lookalikes(source: Polygons, target: Polygons, progress: Progress) -> tuple[Ints, Ints]:
    """A small class of darts in each graph, such that any isomorphism takes one to the other.

    Colours start from degrees and polygon sizes and are refined by the neighbours' colours, and by
    the distance from the rarest colour, which crosses a large regular patch in one round. Both
    classes are empty if the colours tell the graphs apart.
    """
    count = len(source.corners)
    following = np.concatenate([source.following, target.following + count])
    twins = np.concatenate([source.twins, target.twins + count])
    steps = np.column_stack([following, twins]).ravel().astype(np.int32)
    starts = np.arange(0, len(steps) + 1, 2, dtype=np.int32)
    graph = csr_array((np.ones(len(steps)), steps, starts), shape=(2 * count, 2 * count))
    colours = _refined(
        np.concatenate([np.bincount(d.corners)[d.corners] for d in (source, target)]),
        np.concatenate([d.sizes[d.owners] for d in (source, target)]),
    )
    while True:
        report(progress, 0.0, LABEL)
        sizes = np.bincount(colours)
        if (sizes != 2 * np.bincount(colours[:count], minlength=len(sizes))).any():
            return colours[:0], colours[:0]
        rarest = np.flatnonzero(colours == sizes.argmin())
        if len(rarest) > 2:
            distances = dijkstra(graph, indices=rarest, min_only=True).astype(np.int64)
            colours = _refined(colours, distances, colours[following], colours[twins])
        if colours.max() < len(sizes):
            return rarest[rarest < count], rarest[rarest >= count] - count


def _refined(colours: Ints, *marks: Ints) -> Ints:
    """Colours from 0 that are equal only where the old colours and all the marks are."""
    for mark in marks:
        colours = np.unique(pair_codes(colours, mark), return_inverse=True)[1]
    return colours

"""Finding the faces of a graph that is drawn on a sphere with edges alone."""

from collections import Counter

import numpy as np
from scipy.sparse import coo_array, triu

from ..errors import MeshError
from ..geometry.arrays import Floats, Ints, dot, pair_codes, pairs_of, tangent_bases, unit
from ..geometry.polygons import Polygons, components, edge_codes, edge_ends
from ..geometry.rounding import rounded_directions
from ..phrases import counted
from ..progress import Progress, part, report
from .crossings import check_crossings
from .from_drawing import Triangulated, check_directions, triangulated
from .model import Frame
from .projection import Projection, edge_on, on_sphere, rays_from
from .repair.mending import DROPPED, LOOSE_EDGE, LOOSE_VERTEX, TOLERANCE, WELDED, Repairs, places
from .repair.points import check_enough
from .repair.surface import Surface


def from_edges(
    points: Floats, edges: Ints, origin: Floats, salvage: bool, progress: Progress
) -> tuple[Ints, Projection, Repairs]:
    """The vertices that are kept, their drawing, and the repairs that it took."""
    edges, repairs = _tidied(points, edges)
    pieces = components(len(points), edges[:, 0], edges[:, 1])[edges[:, 0]]
    sizes = np.bincount(pieces)
    main = pieces == np.argmax(sizes)
    repairs[LOOSE_EDGE] = int((sizes[pieces[~main]] == 1).sum())
    repairs[DROPPED] = len(np.unique(pieces[~main])) - repairs[LOOSE_EDGE]
    found = None
    try:
        found = _one_piece(points, edges[main], origin, progress)
    except MeshError:
        if salvage or not repairs[DROPPED]:
            raise
    if found is None or (repairs[DROPPED] and not salvage):
        raise MeshError(
            f"The edges make {repairs[DROPPED] + 1:,} separate pieces. Keep only one.",
            causes={"pieces": repairs[DROPPED] + 1},
            edges=edges[~main],
            repairable=found is not None,
        )
    return *found, repairs


def _tidied(points: Floats, edges: Ints) -> tuple[Ints, Repairs]:
    """Each edge once, with split vertices welded if some vertex has too few edges."""
    used = np.unique(edges)
    names = np.arange(len(points))
    if np.bincount(edges.ravel())[used].min() < 3:
        names[used] = used[places(Frame(points[used]).local(points[used]), TOLERANCE)]
    edges = edge_ends(np.unique(edge_codes(*names[edges].T)))
    edges = edges[edges[:, 0] != edges[:, 1]]
    check_enough(np.unique(edges))
    welded = len(used) - len(np.unique(names[used]))
    return edges, Counter({LOOSE_VERTEX: len(points) - len(used), WELDED: welded})


def _one_piece(
    points: Floats, edges: Ints, origin: Floats, progress: Progress
) -> tuple[Ints, Projection]:
    """The vertices of a connected graph, and its drawing about the first centre that works."""
    kept = np.unique(edges)
    check_enough(kept)
    failures = []
    for centre in _centres(points[kept], origin):
        directions = rounded_directions(rays_from(centre, points[kept]))
        try:
            drawing = _embedding(directions, np.searchsorted(kept, edges), progress)
        except MeshError as error:
            failures.append(error)
        else:
            return kept, Projection("drawing", drawing, centre, False)
    first = failures[0]
    raise MeshError(
        str(first),
        causes=first.causes,
        vertices=kept[list(first.vertices)],
        edges=kept[np.array(first.edges, dtype=np.int64)],
    )


def _centres(points: Floats, origin: Floats) -> list[Floats]:
    """Where the sphere's centre may be, the likeliest first."""
    if on_sphere(rays_from(origin, points)):
        return [origin]
    frame = Frame(points)
    local = frame.local(points)
    system = np.column_stack([2 * local, np.ones(len(local))])
    fitted = np.linalg.lstsq(system, dot(local, local), rcond=None)[0][:3]
    middle = frame.given(local.mean(axis=0))
    if np.abs(fitted).max() < 100 and on_sphere(local - fitted):
        return [frame.given(fitted), middle]
    inside = np.abs(frame.local(origin)).max() < 1
    return [origin, middle] if inside else [middle, origin]


def _embedding(directions: Floats, edges: Ints, progress: Progress) -> Triangulated:
    """The drawing with its faces, if no edges cross and the graph is 3-connected."""
    if edge_on(directions):
        raise MeshError(
            "The edges lie in one plane with their centre, so they are not drawn on a sphere. "
            "Move the origin off that plane, or give the mesh faces.",
            causes={"flat drawing": 1},
        )
    check_directions(directions)
    report(progress, 0.1, "Finding the faces")
    polygons = _faces(directions, edges)
    if len(directions) - len(edges) + len(polygons) == 2:
        report(progress, 0.3, "Finding the faces")
        if not len(cut := _cut_vertices(polygons)):
            try:
                return triangulated(directions, polygons, part(progress, 0.4, 0.7))
            except MeshError:
                pass
        else:
            check_crossings(directions, edges, part(progress, 0.7, 1.0))
            raise MeshError(
                f"The graph is not 3-connected: it has {counted(len(cut), 'vertex')} where it "
                "hangs by one or two. Add edges there, or give the mesh faces.",
                causes={"cut vertices": len(cut)},
                vertices=cut,
            )
    check_crossings(directions, edges, part(progress, 0.7, 1.0))
    raise MeshError(
        "Some edges are too close together to tell the faces apart. Spread the vertices out.",
        causes={"overlapping edges": 1},
    )


def _faces(directions: Floats, edges: Ints) -> Polygons:
    """The cycles that turn as far left as they can at each vertex."""
    tails, heads = edges.ravel(), edges[:, ::-1].ravel()
    up = unit(directions)
    west, south = tangent_bases(up).transpose(1, 0, 2)
    steps = up[heads] - up[tails]
    bearings = np.arctan2(-dot(steps, south[tails]), -dot(steps, west[tails]))
    around = np.lexsort((bearings, tails))
    stars = Polygons.of_sizes(around, np.bincount(tails))
    clockwise = np.empty_like(around)
    clockwise[stars.heads] = stars.corners
    following = clockwise[np.arange(len(tails)) ^ 1].tolist()

    walk: list[int] = []
    sizes = []
    for side in range(len(following)):
        start = len(walk)
        while following[side] >= 0:
            walk.append(side)
            following[walk[-1]], side = -1, following[side]
        if len(walk) > start:
            sizes.append(len(walk) - start)
    return Polygons.of_sizes(tails[walk], np.array(sizes))


def _cut_vertices(polygons: Polygons) -> Ints:
    """The vertices of a planar map that cut it apart, alone or in pairs, or have degree 2.

    Two vertices do so if they share two faces that are not the sides of an edge between them.
    Each such case is a 4-cycle of vertices and faces; they are counted as by Chiba and Nishizeki.
    """
    if len(Surface(polygons).faulty):
        visits, counts = np.unique(
            pair_codes(polygons.owners, polygons.corners), return_counts=True
        )
        return np.unique(pairs_of(visits[counts > 1])[1])
    degrees = np.bincount(polygons.corners)
    count, total = len(degrees), len(degrees) + len(polygons)
    nodes = np.argsort(-np.append(degrees, polygons.sizes), kind="stable")
    rank = np.argsort(nodes)
    ends = (rank[polygons.corners], rank[count + polygons.owners])
    touching = coo_array((np.ones(len(ends[0])), ends), shape=(total, total)).tocsr()
    touching = touching + touching.T
    cycles = triu(triu(touching, format="csr") @ touching, k=1, format="csr")
    cycles.data = cycles.data * (cycles.data - 1) / 2

    one, other = polygons.side_pairs.T
    pairs = np.sort([[end[one], end[other]] for end in ends], axis=1)
    leading = np.where(pairs[0, 0] < pairs[1, 0], pairs[0], pairs[1])
    proper = coo_array((np.ones(len(one)), tuple(leading)), shape=(total, total))
    first, second = ((cycles - proper.tocsr()) > 0).nonzero()
    shared = touching[first].multiply(touching[second]).nonzero()[1]
    found = nodes[np.concatenate([first, second, shared])]
    return np.union1d(found[found < count], np.flatnonzero(degrees < 3))

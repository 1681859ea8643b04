"""How the triangles of a closed oriented surface fit together."""

from dataclasses import dataclass

import numpy as np

from ..errors import MeshError
from .arrays import Ints, frozen


@dataclass(frozen=True, eq=False)
class Topology:
    """Edges and adjacency. Side ``s`` of a face runs from its corner ``s`` to corner ``s + 1``.

    Attributes
    ----------
    edges : (e, 2)
        Tail and head, with tail < head, sorted.
    edge_faces : (e, 2)
        The faces on the left and on the right of each edge.
    face_edges : (f, 3)
        The edge of each side.
    face_directions : (f, 3)
        +1 where the side runs from its edge's tail to its head, otherwise −1.
    neighbours : (f, 3)
        The face across each side.
    """

    edges: Ints
    edge_faces: Ints
    face_edges: Ints
    face_directions: Ints
    neighbours: Ints


def topology_of(faces: Ints) -> Topology:
    """Pair up the sides of ``faces``; refuse unless each edge is used once in each direction."""
    tails, heads = faces.ravel(), faces[:, [1, 2, 0]].ravel()
    low, high = np.minimum(tails, heads), np.maximum(tails, heads)
    codes = 2 * (low * (int(faces.max()) + 1) + high) + (tails > heads)
    order = np.argsort(codes)
    forward, backward = codes[order[0::2]], codes[order[1::2]]
    if (
        len(order) % 2
        or ((forward + 1 != backward) | (forward % 2 == 1)).any()
        or (forward[1:] == forward[:-1]).any()
    ):
        values, counts = np.unique(codes, return_counts=True)
        wrong = np.isin(codes, values[counts > 1]) | ~np.isin(codes ^ 1, values)
        edges = np.unique(np.column_stack([low, high])[wrong], axis=0)
        raise MeshError(
            f"The faces do not close up: {len(edges):,} edges are not used exactly once in each "
            "direction.",
            causes={"unpaired edges": len(edges)},
            edges=edges,
        )
    sides = order.reshape(-1, 2)
    face_edges, neighbours = np.empty_like(order), np.empty_like(order)
    face_edges[sides] = np.arange(len(sides))[:, None]
    neighbours[sides] = sides[:, ::-1] // 3
    return Topology(
        edges=frozen(np.column_stack([tails[sides[:, 0]], heads[sides[:, 0]]])),
        edge_faces=frozen(sides // 3),
        face_edges=frozen(face_edges.reshape(-1, 3)),
        face_directions=frozen(np.where(tails < heads, 1, -1).astype(np.int8).reshape(-1, 3)),
        neighbours=frozen(neighbours.reshape(-1, 3)),
    )


def polygon_loops(faces: Ints, neighbours: Ints, owners: Ints) -> tuple[tuple[int, ...], ...]:
    """The boundary of each polygon, where triangle ``f`` is part of polygon ``owners[f]``."""
    if np.array_equal(owners, np.arange(len(faces))):
        return tuple(map(tuple, faces.tolist()))
    face, side = np.nonzero(owners[neighbours] != owners[:, None])
    following: list[dict[int, int]] = [{} for _ in range(int(owners.max()) + 1)]
    steps = zip(faces[face, side].tolist(), faces[face, (side + 1) % 3].tolist(), strict=True)
    for owner, (tail, head) in zip(owners[face].tolist(), steps, strict=True):
        following[owner][tail] = head
    loops = []
    for owner, (after, size) in enumerate(
        zip(following, np.bincount(owners[face], minlength=len(following)), strict=True)
    ):
        loop = [next(iter(after))] if after else []
        while loop and after[loop[-1]] != loop[0] and len(loop) <= size:
            loop.append(after[loop[-1]])
        if size < 3 or len(loop) != size:
            raise MeshError(
                f"The triangles of polygon {owner} do not make one disc.",
                causes={"faulty faces": 1},
                faces=np.flatnonzero(owners == owner),
            )
        loops.append(tuple(loop))
    return tuple(loops)

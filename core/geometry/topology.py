"""How the triangles of a closed oriented surface fit together."""

from functools import cached_property

import numpy as np

from ..errors import MeshError
from .arrays import Ints, frozen
from .polygons import Polygons, edge_codes


class Topology(Polygons):
    """Triangles that use each edge once in each direction. ``topology_of`` makes one.

    Side ``s`` of face ``f`` runs from its corner ``s`` to the next, and is side ``3 f + s``.
    """

    @cached_property
    def heads(self) -> Ints:
        """The vertex at which each side ends."""
        return self.corners.reshape(-1, 3)[:, [1, 2, 0]].ravel()

    @cached_property
    def side_pairs(self) -> Ints:
        """(e, 2): the side along each edge, and the side against it."""
        return self.by_edge.reshape(-1, 2)

    @cached_property
    def edges(self) -> Ints:
        """(e, 2): tail and head, with tail < head, sorted."""
        return frozen(self.corners[self.side_pairs])

    @cached_property
    def edge_faces(self) -> Ints:
        """(e, 2): the faces on the left and on the right of each edge."""
        return frozen(self.side_pairs // 3)

    @cached_property
    def face_edges(self) -> Ints:
        """(f, 3): the edge of each side."""
        edges = np.empty_like(self.corners)
        edges[self.side_pairs] = np.arange(len(self.side_pairs))[:, None]
        return frozen(edges.reshape(-1, 3))

    @cached_property
    def face_directions(self) -> Ints:
        """(f, 3): +1 where the side runs from its edge's tail to its head, otherwise −1."""
        return frozen(np.where(self.corners < self.heads, 1, -1).astype(np.int8).reshape(-1, 3))

    @cached_property
    def neighbours(self) -> Ints:
        """(f, 3): the face across each side."""
        return frozen(self.twins.reshape(-1, 3) // 3)


def topology_of(faces: Ints) -> Topology:
    """Pair up the sides of ``faces``; refuse unless each edge is used once in each direction."""
    sides = Topology.of_rows(faces)
    tails, heads = sides.corners, sides.heads
    if len(tails) % 2 == 0:
        # Sorted by edge, the sides must come in opposite pairs, and no pair may come twice.
        low, high = sides.edges.T
        along, against = sides.side_pairs.T
        opposite = (low < high) & (heads[along] == high) & (heads[against] == low)
        if opposite.all() and np.diff(edge_codes(low, high)).all():
            return sides
    balance = np.bincount(sides.side_edges, np.sign(heads - tails))[sides.side_edges]
    wrong = (sides.uses != 2) | (balance != 0) | (tails == heads)
    edges = sides.edges_of(wrong)
    raise MeshError(
        f"The faces do not close up: {len(edges):,} edges are not used exactly once in each "
        "direction.",
        causes={"unpaired edges": len(edges)},
        edges=edges,
    )


def polygon_loops(faces: Ints, neighbours: Ints, owners: Ints) -> tuple[tuple[int, ...], ...]:
    """The boundary of each polygon, where triangle ``f`` is part of polygon ``owners[f]``."""
    if np.array_equal(owners, np.arange(len(faces))):
        return tuple(map(tuple, faces.tolist()))
    sizes = np.bincount(owners)
    loops: list[tuple[int, ...]] = [()] * len(sizes)
    alone = sizes[owners] == 1
    for owner, corners in zip(owners[alone].tolist(), faces[alone].tolist(), strict=True):
        loops[owner] = tuple(corners)
    face, side = np.nonzero((owners[neighbours] != owners[:, None]) & ~alone[:, None])
    following: dict[int, dict[int, int]] = {p: {} for p in np.flatnonzero(sizes != 1).tolist()}
    steps = zip(faces[face, side].tolist(), faces[face, (side + 1) % 3].tolist(), strict=True)
    for owner, (tail, head) in zip(owners[face].tolist(), steps, strict=True):
        following[owner][tail] = head
    lengths = np.bincount(owners[face], minlength=len(sizes)).tolist()
    for owner, after in following.items():
        size = lengths[owner]
        loop = [next(iter(after))] if after else []
        while loop and after[loop[-1]] != loop[0] and len(loop) <= size:
            loop.append(after[loop[-1]])
        if size < 3 or len(loop) != size:
            raise MeshError(
                f"The triangles of polygon {owner} do not make one disc.",
                causes={"faulty faces": 1},
                faces=np.flatnonzero(owners == owner),
            )
        loops[owner] = tuple(loop)
    return tuple(loops)

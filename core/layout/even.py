"""The even drawing of any planar graph, from its embedding alone or from another drawing."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np
from scipy.spatial.transform import Rotation

from ..errors import MeshError, MorphError
from ..geometry.arrays import Floats, Ints, norm, rounded, unit
from ..geometry.editable import Stuck
from ..geometry.embedding import Embedding, Rim, embedding_of
from ..geometry.relaxation import relaxation_steps
from ..geometry.rotations import best_rotation, upright
from ..geometry.triangulation import SphereTriangulation, drawn_like
from ..meshes.from_edges import drawing_of_edges, is_polyhedral
from ..meshes.sphere_map.mapping import sphere_map
from ..meshes.triangulate.constrained import completed, completed_afresh, delaunay_faces
from ..progress import Progress, part, report
from .drawing import round_embedding
from .tidying import spacings, tidied

_LABEL = "Drawing the graph"

_WORK = 30_000
"""Vertices times rounds. A small graph gets every round, and a large one only the first few."""

_ROUNDS = 12

_TILT = Rotation.from_euler("xy", [-0.35, 0.3]).as_matrix()
"""Takes a cycle or a path off the equator, which is drawn too and would hide it."""

_SMALL = 30
"""So few vertices are tidied where they stand. Spreading would pull their edges round the back."""

_LARGE = 1000
"""Past this many vertices, triangles change by flips alone. No face this large is made convex."""

_FEW = np.array([(-0.6, -1.0, -0.2), (0.6, -1.0, -0.2), (0.0, -1.0, 0.7)])
"""Where to start with too few vertices for a triangulation."""

_SPAN = 2.8
"""Radians. A path no longer than this is seen whole from one side."""

_Draft = tuple[Floats, Ints | None]
"""The graph's vertices and then any helpers, and triangles on them if some are known."""


def even_drawing(embedding: Embedding, progress: Progress = None) -> SphereTriangulation:
    """A tidy drawing with this embedding, in float32, which faces the front view."""
    with _refusing():
        points, faces = _draft(embedding, None, progress)
        if not _is_one_line(embedding):
            points = points @ _facing_front(points[: len(embedding.around)], embedding).T
        return _finished(points, faces, embedding)


def evened(t: SphereTriangulation, progress: Progress = None) -> SphereTriangulation:
    """The tidy drawing that ``t`` relaxes to, turned toward ``t``, with its names and faces."""
    embedding, own = embedding_of(t), t.graph_vertices
    with _refusing():
        points, faces = _draft(embedding, t, progress)
        points = points @ best_rotation(points[:own], t.vertices[:own]).T
        return drawn_like(_finished(points, faces, embedding), t)


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except (MeshError, Stuck) as error:
        raise MorphError(
            "The graph is nested too deeply for float32 to hold an even drawing. Simplify it."
        ) from error


def _finished(points: Floats, faces: Ints | None, embedding: Embedding) -> SphereTriangulation:
    """In float32. A large drawing keeps its triangles if it can, as finding others takes long."""
    points, own = rounded(unit(points)), len(embedding.around)
    if faces is not None and own > _LARGE:
        with suppress(MeshError):
            t = SphereTriangulation(points, faces, graph_edges=embedding.edges, graph_vertices=own)
            if t.everted is None:
                polygons = is_polyhedral(embedding)
                return SphereTriangulation(points, faces, t.face_polygons) if polygons else t
    return drawing_of_edges(points[:own], embedding.edges)


def _draft(embedding: Embedding, near: SphereTriangulation | None, progress: Progress) -> _Draft:
    count, edges = len(embedding.around), embedding.edges
    if _is_one_line(embedding):
        return _on_a_great_circle(embedding), None
    # Its faces can all be convex, and the round drawing has every symmetry of the graph.
    can_be_round = is_polyhedral(embedding) and all(len(r[0]) <= _LARGE for r in embedding.faces)
    if near is not None and not can_be_round:
        if count <= _SMALL:
            return _tidy(unit(near.vertices[:count]), None, embedding, progress)
        start = completed_afresh(near)
        points, faces = unit(start.vertices), start.faces
    elif count < 4:
        return _tidy(unit(_FEW[:count]), None, embedding, progress)
    else:
        faces, owners = _triangles(embedding)
        points = sphere_map(faces, progress=part(progress, 0.0, 0.25))
        if can_be_round:
            with suppress(MorphError):
                start = SphereTriangulation(points, faces, owners)
                return round_embedding(start, progress=part(progress, 0.25, 1.0)).vertices, faces
    points, faces = _spread(points, faces, edges, part(progress, 0.25, 0.6))
    return _tidy(points, faces, embedding, part(progress, 0.6, 1.0))


def _is_one_line(embedding: Embedding) -> bool:
    return embedding.is_connected and max(map(len, embedding.around)) <= 2


def _facing_front(points: Floats, embedding: Embedding) -> Floats:
    """The rotation that shows most: the middle of the graph in front, and its long way across.

    A wheel shows its hub, and a graph that fills the sphere evenly its largest face.
    """
    points, degrees = unit(points), np.array([len(heads) for heads in embedding.around], np.int64)
    weights = 1.0 + degrees
    front, beside = weights @ points / weights.sum(), points[:0]
    if degrees.max() > max(len(points) / 2, 2 * np.median(degrees)):
        front = points[degrees.argmax()]
    elif norm(front) < 0.02:
        rim = max((rims[0] for rims in embedding.faces), key=len)
        front, beside = points[rim].mean(axis=0), points[rim[:2]]
        front = front if len(rim) <= 12 else -front  # A long rim is the graph's outside.
    if norm(front) < 0.02:
        front = points[0]
    rotation = upright(front)
    flat = points @ rotation.T @ np.array([1, 1j, 0])
    # Squaring makes opposite sides agree, so the sum points twice as far round as the long way.
    turn = np.angle((flat**2).sum()) / 2
    if len(beside) == 2:
        turn = np.angle((beside[1] - beside[0]) @ rotation.T @ np.array([1, 1j, 0]))
    # The last small tilt keeps a mirror line of the drawing off the poles.
    return Rotation.from_euler("zxz", [-turn, np.pi / 2 - 0.12, 0.1]).as_matrix() @ rotation


def _on_a_great_circle(embedding: Embedding) -> Floats:
    """A cycle all the way round, or a path along the front, in equal steps."""
    count, rim = len(embedding.around), embedding.faces[0][0]
    if len(embedding.faces) == 2:
        order, step = rim, 2 * np.pi / count
    else:
        start = min(range(len(rim)), key=lambda place: len(embedding.around[rim[place]]))
        order, step = (rim + rim)[start : start + count], _SPAN / count
    turns = np.empty(count)
    turns[order] = step * (np.arange(count, dtype=np.float64) - (count - 1) / 2)
    return np.column_stack([np.sin(turns), -np.cos(turns), np.zeros(count)]) @ _TILT.T


def _triangles(embedding: Embedding) -> tuple[Ints, Ints]:
    """Triangles that fill the faces and repeat no edge, and the face of each.

    Every other corner is cut off in turn, so that no vertex gains many edges. Some corner can
    always go: one at a cut vertex, or else one of two neighbours, whose chords would cross outside.
    """
    joined = [set(heads) for heads in embedding.around]
    walks = [_one_walk(rims, 0, joined) for rims in embedding.faces]
    triangles: list[list[int]] = []
    owners: list[int] = []
    for face, walk in enumerate(walks):
        while len(walk) > 3:
            kept, left, just_cut = walk[:1], len(walk), False
            for b, c in zip(walk[1:], [*walk[2:], walk[0]], strict=True):
                a = kept[-1]
                just_cut = not just_cut and left > 3 and a != c and c not in joined[a]
                if just_cut:
                    triangles.append([a, b, c])
                    joined[a].add(c)
                    joined[c].add(a)
                    left -= 1
                else:
                    kept.append(b)
            walk = kept[1:] + kept[:1]  # The first corner gets its turn in the next pass.
        triangles.append(walk)
        owners += [face] * (len(triangles) - len(owners))
    return np.array(triangles, dtype=np.int64), np.array(owners, dtype=np.int64)


def _one_walk(rims: list[Rim], index: int, joined: list[set[int]]) -> list[int]:
    """One walk round a rim and those that hang from it, by new edges, as in a binary heap."""
    rim = rims[index]
    walk = list(rim)
    for child, place in ((2 * index + 2, len(rim) // 2), (2 * index + 1, 0)):
        if child < len(rims):
            inner = _one_walk(rims, child, joined)
            vertex = rim[place]
            # A walk returns to a vertex only if it has an edge to leave by.
            detour = [*inner, inner[0]] if len(inner) > 1 else inner
            walk[place + 1 : place + 1] = [*detour, vertex] if len(walk) > 1 else detour
            joined[vertex].add(inner[0])
            joined[inner[0]].add(vertex)
    return walk


def _spread(points: Floats, faces: Ints, edges: Ints, progress: Progress) -> tuple[Floats, Ints]:
    """Even out the vertices: flip the hidden edges toward Delaunay, relax, and again."""
    rounds = _rounds(len(points))
    for done in range(rounds):
        flipped = delaunay_faces(points, faces, edges)
        if done and np.array_equal(flipped, faces):
            break
        faces = flipped
        for relaxed in relaxation_steps(points, faces, tolerance=1e-3, max_steps=2):
            report(progress, done / rounds, _LABEL)
            points = relaxed
    return points, faces


def _tidy(points: Floats, faces: Ints | None, embedding: Embedding, progress: Progress) -> _Draft:
    """Tidy the graph itself. Hidden edges are renewed often, or they would hold it back."""
    own, edges, spacing = len(embedding.around), embedding.edges, spacings(embedding)
    rounds = _rounds(2 * own)
    for done in range(rounds):
        report(progress, done / rounds, _LABEL)
        if faces is None or own <= _LARGE:
            t = completed(points[:own], edges)
        else:
            faces = delaunay_faces(points, faces, edges)
            t = SphereTriangulation(points, faces, graph_edges=edges, graph_vertices=own)
        points, faces = tidied(t, spacing, steps=15), t.faces
    return points, faces


def _rounds(count: int) -> int:
    return min(max(_WORK // count, 1), _ROUNDS)

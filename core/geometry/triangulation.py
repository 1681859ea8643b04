"""The triangulation type: an embedding on the sphere that is valid by construction."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Loops, as_face_polygons, as_triangles, as_vertices, check_instance
from ..errors import InputError, MeshError
from ..notebooks import Shown
from .arrays import Bools, Floats, Ints, cross, frozen
from .drawn import as_names, drawn_edges, own_vertices, regions
from .embedding import embedding_of
from .predicates import GreatCircles, face_signs, integers
from .provenance import Provenance
from .topology import Topology, polygon_loops, topology_of


class SphereTriangulation(Shown):
    """A shortest-path triangulation of the sphere, validated exactly and immutable.

    Parameters
    ----------
    vertices : (n, 3)
        Homogeneous coordinates: only the direction of each vector counts. It is kept exactly, so
        a vector of fractions or large integers is rescaled to fit in float64, or else refused.
    faces : (2n − 4, 3)
        Counter-clockwise, seen from outside. One face may be everted.
    face_polygons : (2n − 4,), optional
        For a graph with larger faces, the polygon that each triangle is part of, numbered from 0.
        Edges and vertices inside a polygon are helpers, and are not drawn.
    provenance : optional
        Set by ``from_mesh`` and ``from_graph``.
    graph_edges : (e, 2), optional
        For any other planar graph, such as a tree: the edges that are drawn. Each is an edge of the
        triangles, and all other edges are helpers. ``face_polygons`` then follows from them.
    graph_vertices : optional
        With ``graph_edges``, how many vertices are the graph's. The helpers come after them.
    names : optional
        A different name for each of the graph's vertices.

    Raises
    ------
    MeshError
        If the faces do not close up into a sphere, or their drawing is not an embedding.

    References
    ----------
    Erickson and Howard, Section 2: homogeneous coordinates, and everted faces.

    Examples
    --------
    >>> corners = [(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]
    >>> sm.SphereTriangulation(corners, [(0, 1, 2), (0, 2, 3), (0, 3, 1), (1, 3, 2)])
    SphereTriangulation(4 vertices, 4 faces)
    """

    vertices: Floats
    faces: Ints
    face_polygons: Ints
    provenance: Provenance | None
    names: tuple[Hashable, ...] | None
    general: bool
    """Whether the graph was given by ``graph_edges``, so that its faces need not be polygons."""
    everted: int | None
    """The face that holds a hemisphere, if there is one."""
    _topology: Topology
    _face_signs: Ints

    def __init__(
        self,
        vertices: ArrayLike,
        faces: ArrayLike,
        face_polygons: ArrayLike | None = None,
        provenance: Provenance | None = None,
        *,
        graph_edges: Loops | None = None,
        graph_vertices: int | None = None,
        names: Iterable[Hashable] | None = None,
    ) -> None:
        points = as_vertices(vertices, directions=True)
        _check_points(points)
        triangles = as_triangles(faces, len(points))
        _check_faces(triangles, len(points))
        if provenance is not None:
            check_instance(provenance, Provenance, "Leave provenance out: from_mesh sets it.")
        signs = face_signs(points, triangles)
        outer = np.flatnonzero(signs <= 0)
        sides = topology_of(triangles)
        owners = as_face_polygons(face_polygons, len(triangles))
        if graph_edges is not None:
            own = own_vertices(graph_vertices, len(points))
            drawn = drawn_edges(sides, graph_edges, own)
            owners = regions(sides, drawn, None if face_polygons is None else owners)
            added = frozen(np.arange(own, len(points), dtype=np.int64))
            self.__dict__.update(_drawn=drawn, added_vertices=added)
        elif graph_vertices is not None:
            raise InputError("graph_vertices needs graph_edges.")
        self.__dict__.update(
            vertices=frozen(points),
            faces=frozen(triangles),
            face_polygons=frozen(owners),
            provenance=provenance,
            general=graph_edges is not None,
            everted=int(outer[0]) if len(outer) else None,
            _topology=sides,
            _face_signs=signs,
        )
        self.__dict__["names"] = None if names is None else as_names(names, self.graph_vertices)
        self._check_embedding(outer)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A SphereTriangulation is immutable.")

    def __repr__(self) -> str:
        return f"SphereTriangulation({len(self.vertices)} vertices, {len(self.faces)} faces)"

    @property
    def edges(self) -> Ints:
        """Every edge once, (3n − 6, 2), lower vertex first."""
        return self._topology.edges

    @cached_property
    def graph_edges(self) -> Ints:
        """The edges that are drawn, (e, 2), lower vertex first."""
        return frozen(self.edges[self._drawn])

    @property
    def graph_vertices(self) -> int:
        """How many vertices are drawn."""
        return len(self.vertices) - len(self.added_vertices)

    @cached_property
    def added_edges(self) -> Ints:
        """The edges inside polygons, which are not part of the graph."""
        return frozen(self.edges[~self._drawn])

    @cached_property
    def added_vertices(self) -> Ints:
        """The vertices inside polygons, which are not part of the graph."""
        count = len(self.vertices)
        added = np.bincount(self.added_edges.ravel(), minlength=count)
        return frozen(np.flatnonzero(added == np.bincount(self.edges.ravel(), minlength=count)))

    @cached_property
    def polygons(self) -> tuple[tuple[int, ...], ...]:
        """The graph's own faces, counter-clockwise.

        Of a ``general`` graph, each is the walk along the face's longest border, which passes both
        sides of an edge that has the face on both.
        """
        if self.general:
            return tuple(tuple(rims[0]) for rims in embedding_of(self).faces)
        return polygon_loops(self.faces, self._topology.neighbours, self.face_polygons)

    def moved(self, vertices: ArrayLike) -> "SphereTriangulation":
        """The same faces on other vertices, validated again.

        Parameters
        ----------
        vertices : (n, 3)
            A new direction for every vertex, helpers included.

        Returns
        -------
        SphereTriangulation
            With the same ``faces``, graph and ``names``, and no ``provenance``.
        """
        return SphereTriangulation(
            vertices,
            self.faces,
            self.face_polygons,
            graph_edges=self.graph_edges if self.general else None,
            graph_vertices=self.graph_vertices if self.general else None,
            names=self.names,
        )

    @cached_property
    def _drawn(self) -> Bools:
        left, right = self.face_polygons[self._topology.edge_faces].T
        return np.not_equal(left, right)

    @cached_property
    def _circles(self) -> GreatCircles:
        return GreatCircles(self.vertices[self.edges[:, 0]], self.vertices[self.edges[:, 1]])

    def _check_embedding(self, outer: Ints) -> None:
        """Positive faces cover the sphere a whole number of times; an embedding covers it once."""
        if len(outer) == len(self.faces) and self._face_signs.all():
            raise MeshError(
                "Every face is clockwise. Reverse the faces.",
                causes={"folded faces": len(outer)},
                faces=outer,
            )
        flat = len(outer) == 1 and self._face_signs[outer[0]] == 0
        if len(outer) > 1 or (flat and not _is_hemisphere(self.vertices[self.faces[outer[0]]])):
            raise _folded(outer)
        random = np.random.default_rng(0)
        # Count the faces over one point, which must be on no edge's great circle.
        signs = self._circles.sides(random.normal(size=3))
        while not signs.all():
            signs = self._circles.sides(random.normal(size=3))
        layers = int(faces_holding(self, side_signs(self, signs)).sum())
        if layers != 1 and len(outer):
            raise _folded(outer)
        if layers != 1:
            raise MeshError(
                f"The faces wrap around the sphere {layers} times, so edges cross.",
                causes={"layers": layers},
            )


# What the rest of the core may know of a triangulation. These are functions, and not attributes,
# so that they stay out of the public interface.


def check_triangulation(t: object) -> None:
    """Refuse anything but a ``SphereTriangulation``."""
    check_instance(t, SphereTriangulation, "Make one with from_mesh.")


def topology(t: SphereTriangulation) -> Topology:
    """How the faces fit together."""
    return t._topology


def names_of(t: SphereTriangulation) -> Sequence[Hashable]:
    """What the graph's vertices are called: their names, or else their numbers."""
    return t.names or range(t.graph_vertices)


def labelled(
    t: SphereTriangulation, names: Iterable[Hashable] | None, provenance: Provenance | None = None
) -> SphereTriangulation:
    """The same drawing under other names and another provenance. It needs no new validation."""
    copy = object.__new__(SphereTriangulation)
    checked = None if names is None else as_names(names, t.graph_vertices)
    copy.__dict__.update(t.__dict__, names=checked, provenance=provenance)
    return copy


def drawn_like(t: SphereTriangulation, like: SphereTriangulation) -> SphereTriangulation:
    """``t`` as a ``general`` drawing of the graph in ``like``, with its names and face numbers.

    The triangles of ``t`` must hold that graph's edges, in the same embedding.
    """
    sides = t._topology
    drawn = drawn_edges(sides, like.graph_edges, like.graph_vertices)
    found = regions(sides, drawn, None)
    numbers = np.zeros(found.max() + 1, dtype=np.int64)
    # Both list the graph's edges in one order, each with the face on its left and on its right.
    beside = like.face_polygons[like._topology.edge_faces[like._drawn]]
    numbers[found[sides.edge_faces[drawn]]] = beside
    return SphereTriangulation(
        t.vertices,
        t.faces,
        numbers[found],
        graph_edges=like.graph_edges,
        graph_vertices=like.graph_vertices,
        names=like.names,
    )


def edge_circles(t: SphereTriangulation) -> GreatCircles:
    """The great circle of each of ``t.edges``, for exact side tests."""
    return t._circles


def side_signs(t: SphereTriangulation, edge_signs: Ints) -> Ints:
    """From signs on edges (..., e) to signs on the sides of faces (..., f, 3)."""
    return edge_signs[..., t._topology.face_edges] * t._topology.face_directions


def faces_holding(t: SphereTriangulation, signs: Ints) -> Bools:
    """Which faces (..., f) hold a point in their interior, from the point's ``side_signs``."""
    left = signs > 0
    inside = left[..., 0] & left[..., 1] & left[..., 2]
    if t.everted is not None:
        inside[..., t.everted] = left[..., t.everted, :].any(axis=-1)
    return inside


def _folded(faces: Ints) -> MeshError:
    subject = "1 face is" if len(faces) == 1 else f"{len(faces):,} faces are"
    return MeshError(
        f"{subject} folded over or flat, so the drawing is not an embedding.",
        causes={"folded faces": len(faces)},
        faces=faces,
    )


def _is_hemisphere(corners: Floats) -> bool:
    """Whether three points of one great circle go all the way around it."""
    exact = integers(corners)
    normals = cross(exact, exact[[1, 2, 0]])
    return bool(((normals * normals[[1, 2, 0]]).sum(axis=1) > 0).all())


def _check_points(points: Floats) -> None:
    if len(points) < 4:
        raise MeshError(
            f"A sphere needs at least four vertices, not {len(points)}.",
            causes={"too few vertices": len(points)},
        )
    for cause, wrong in (
        ("non-finite coordinates", ~np.isfinite(points).all(axis=1)),
        ("no direction from the centre", ~points.any(axis=1)),
    ):
        if count := int(wrong.sum()):
            raise MeshError(
                f"{'1 vertex has' if count == 1 else f'{count:,} vertices have'} {cause}.",
                causes={cause: count},
                vertices=np.flatnonzero(wrong),
            )


def _check_faces(triangles: Ints, count: int) -> None:
    if len(triangles) != 2 * count - 4:
        raise MeshError(
            f"A triangulated sphere with {count:,} vertices has {2 * count - 4:,} faces, "
            f"not {len(triangles):,}."
        )
    loose = np.flatnonzero(np.bincount(triangles.ravel(), minlength=count) == 0)
    if len(loose):
        raise MeshError(
            f"Vertex {loose[0]} is in no face.",
            causes={"loose vertices": len(loose)},
            vertices=loose,
        )
